/* Code coverage in a page: each file's counts, and its source with the hits of each line. */
#ifndef REPORT_SOURCE_LISTING_H
#define REPORT_SOURCE_LISTING_H

#include "check/coverage/code_coverage.h"

#include <stdio.h>

#define SOURCE_STYLE                                                                               \
    ".source i{display:inline-block;width:19ch;margin-right:2ch;font-style:normal;"                \
    "user-select:none}\n"

void put_code(FILE *out, const struct code *code);

#endif
