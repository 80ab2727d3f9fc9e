/* The signals of a file that is being read, and their values at one instant. */
#ifndef WAVE_H
#define WAVE_H

#include "base/error.h"
#include "wave/wave_options.h"

#include <stddef.h>
#include <stdint.h>

#define WAVE_MAX_SIGNALS (1u << 22)
#define WAVE_MAX_WIDTH   (1u << 20) /* also of a string, in bytes */
#define WAVE_MAX_BITS    (1u << 30) /* of all signals together */
#define WAVE_MAX_NAME    (1u << 14) /* with its scopes */

enum wave_kind {
    WAVE_BITS, /* `width` of 0, 1, x, z and VHDL's u, w, l, h and -, the leftmost first */
    WAVE_REAL, /* as %.16g prints it */
    WAVE_STRING,
    WAVE_EVENT, /* how often it has fired, in decimal */
};

/* A value. Signals that are one net under several names share a track. */
struct wave_track {
    char *value;    /* ends in NUL; all x until the file gives it. That of bits never moves. */
    unsigned width; /* 1 unless the kind is WAVE_BITS */
    uint8_t kind;
    bool listed;   /* in `changed` */
    bool unwanted; /* set it before the first wave_advance(), and the value need not be read */
};

struct wave_signal {
    char *name;    /* "top.dut.count", without a range; "top.led[3]" for one bit of a vector */
    unsigned stem; /* the length of the name without such a bit number */
    unsigned track;
    int32_t left, right; /* the numbers of its first and last bit */
};

struct wave {
    char *path;
    struct wave_signal *signals;
    struct wave_track *tracks;
    size_t signal_count, track_count;
    wave_time unit;    /* the timescale, or the time between samples, rounded */
    uint64_t rate;     /* in Hz, for a capture that counts samples; otherwise 0 */
    bool rate_missing; /* such a capture states none and none was given: 1 MHz is assumed */
    bool bytes_only;   /* a table of bytes: its SCL and SDA are made up */
    bool untimed;      /* and so are the times of its transfers */
    char caveat[256];  /* the first thing that had to be guessed, or "" */
    unsigned long gaps, first_gap_line; /* where a table's traffic had to be left out */

    wave_time time;    /* of the values. After the last instant, it is when the file ends. */
    wave_time next;    /* of the next instant, always later; WAVE_NEVER after the last */
    unsigned *changed; /* the tracks written at `time`, once each, perhaps with the same value */
    size_t changed_count;

    /* The format's own. `advance` writes the values of `time`, and sets `next`. */
    void *state;
    bool (*advance)(void *state, struct error *error);
    void (*close)(void *state);
};

static inline const struct wave_track *wave_track(const struct wave *wave, size_t signal)
{
    return &wave->tracks[wave->signals[signal].track];
}

/* Valid until the next wave_advance(). */
static inline const char *wave_value(const struct wave *wave, size_t signal)
{
    return wave_track(wave, signal)->value;
}

#endif
