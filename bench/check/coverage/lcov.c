/* The tracefile format of geninfo(1). */
#include "check/coverage/code_coverage.h"

#include "base/output.h"

#include <inttypes.h>
#include <stdlib.h>

static void put_source(FILE *out, const struct code *code, const struct source_file *source,
                       bool toggles)
{
    size_t lines = 0, lines_hit = 0;
    for (unsigned long line = 1; line <= source->lines.count; line++) {
        uint64_t hits = 0;
        if (!line_hits(source, line, toggles, &hits))
            continue;
        if (!lines++) {
            char *const path = realpath(source->path, NULL);
            fprintf(out, "TN:\nSF:%s\n", path ? path : source->path);
            free(path);
        }
        lines_hit += hits != 0;
        fprintf(out, "DA:%lu,%" PRIu64 "\n", line, hits);
    }
    if (!lines)
        return;
    const enum metric metric = toggles ? RTL_TOGGLE : RTL_BRANCH;
    for (size_t i = 0; i < source->count; i++) {
        const struct code_point *const point = &source->points[i];
        if (point->metric == metric && !point->waived)
            fprintf(out, "BRDA:%lu,0,%zu,%" PRIu64 "\n", point->line, i, point->hits);
    }
    const struct code_tally branches = code_tally(code, metric, source);
    fprintf(out, "BRF:%zu\nBRH:%zu\nLF:%zu\nLH:%zu\nend_of_record\n", branches.due, branches.hit,
            lines, lines_hit);
}

bool code_write_lcov(const struct code *code, const char *path, bool toggles, struct error *error)
{
    struct output output;
    if (!output_open(&output, path, error))
        return false;
    for (size_t i = 0; i < code->count; i++)
        put_source(output.file, code, &code->sources[i], toggles);
    return output_commit(&output, error);
}
