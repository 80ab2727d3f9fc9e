/* A user's design, as the command line gives it, and what building it has found. */
#ifndef FLOWS_DESIGN_H
#define FLOWS_DESIGN_H

#include "dimmer.h"
#include "flows/conform/design/build_tool.h"

#define CLOCK_PARAMETER "CLK_HZ"

struct design {
    enum dimmer_kind kind;
    uint8_t address; /* if it turns out to have no address pins */
    const char *top;
    uint32_t clock_hz;           /* 0 until something gives it */
    bool clock_is_parameter;     /* -G gave it, so the design must have that parameter */
    struct text_list parameters; /* NAME=VALUE */
    struct text_list pins;       /* ROLE=[~]PORT */
    struct text_list options;    /* Verilator's: macros, folders and languages */
    struct text_list files, libraries;
    struct text_list listed_tops; /* by --top-module in file lists */

    struct text_list file_sums; /* of each file that was read, */
    uint32_t checksum;          /* and all of them added up */

    /* Each of these is for the user to read. */
    struct text_list mapping, tools, warnings, left_out;
};

/* Takes the NAME=VALUE of -G. */
bool design_set_parameter(struct design *design, const char *setting, struct error *error);
bool design_set_clock(struct design *design, uint64_t hz, struct error *error);
/* From the first line of what a tool says of its version. */
void note_tool(struct design *design, const char *version);
void note_no_clock_parameter(struct design *design);
void design_free(struct design *design);

#endif
