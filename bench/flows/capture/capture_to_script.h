/* Writes a capture's bus traffic as a script. */
#ifndef FLOWS_CAPTURE_TO_SCRIPT_H
#define FLOWS_CAPTURE_TO_SCRIPT_H

#include "flows/capture/capture_options.h"

#include <stdio.h>

/* `*bytes` is how many whole ones there were. */
bool capture_to_script(struct capture *capture, const struct capture_options *options, FILE *out,
                       uint64_t *bytes, struct error *error);

#endif
