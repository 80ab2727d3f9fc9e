/* Writes a capture's bus traffic as a script. */
#ifndef FLOWS_CAPTURE_TO_SCRIPT_H
#define FLOWS_CAPTURE_TO_SCRIPT_H

#include "flows/capture/capture_options.h"

#include <stdio.h>

/* What a script was made from. */
struct traffic {
    uint64_t bytes;                 /* whole ones */
    uint64_t bytes_in_reset;        /* those of them that came while RESET was low */
    bool answered[MAX_ADDRESS + 1]; /* the addresses that any device acknowledged */
};

bool capture_to_script(struct capture *capture, const struct capture_options *options, FILE *out,
                       struct traffic *traffic, struct error *error);
/* Of a script that checks less than it seems to. */
void traffic_warn(FILE *out, const char *path, const struct traffic *traffic,
                  const struct chip_list *chips);

#endif
