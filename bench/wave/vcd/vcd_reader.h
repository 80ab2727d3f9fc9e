/* What the parts of the VCD reader share. Their errors get the file and line in vcd.c. */
#ifndef WAVE_VCD_H
#define WAVE_VCD_H

#include "wave/vcd/vcd_codes.h"
#include "wave/wave_builder.h"

/* The arguments for "%.*s" that quote a word in an error. */
#define QUOTED(word) (int)((word).size < 40 ? (word).size : 40), (word).text

struct vcd {
    struct source *source;
    struct words words;
    struct codes codes;
    wave_time zero; /* $timezero, in units */
    bool in_dump;   /* between $dumpvars or its like, and $end */
    char *held;     /* a value, while the buffer moves on to its code */
    size_t held_capacity;
};

/* Leaves the first word after the declarations to be read. */
bool vcd_read_header(struct vcd *vcd, struct error *error);
/* Skips to the next $end. */
bool vcd_skip_section(struct vcd *vcd, struct error *error);
/* Sets `cause` as the error, unless the file ended because reading it failed. */
bool vcd_cut_short(const struct vcd *vcd, const char *cause, struct error *error);

/*
 * Reads on while the text is plain: times that go forward, and values of 0 and 1. Returns true at
 * the next instant, and false before a word that needs a closer look.
 */
bool vcd_read_plain(struct vcd *vcd);
/* Any value on any track. `type` is the letter before it: b for bits, r or s. */
bool vcd_set_value(struct wave_track *track, char type, struct word value, struct error *error);

#endif
