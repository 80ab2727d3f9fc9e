/* A user's design, as the command line gives it. */
#ifndef FLOWS_DESIGN_H
#define FLOWS_DESIGN_H

#include "dimmer.h"
#include "flows/conform/design/build_tool.h"

struct design {
    enum dimmer_kind kind;
    const char *top;
    struct arguments options; /* Verilator's -D, -I and -G */
    struct arguments files;
};

#endif
