#include "wave/diff/diff_overlay.h"

#include "base/memory.h"
#include "wave/wave_writer.h"

#include <stdlib.h>
#include <string.h>

#define FEMTOSECONDS (-15)
#define ANY_MARKER   0 /* the number of `differs` */

enum { MARKERS = SIDES, SCOPES };

struct overlay {
    struct wave_writer *writer;
    wave_time unit;
    size_t count, differing;
    bool *differs; /* of each pair */
    struct kept_change scratch;
};

/* Picoseconds, unless the times need finer units or are too long for those. */
static int choose_unit(const struct comparison *comparison, wave_time *unit)
{
    const bool fine = comparison->waves[SIDE_A]->unit % WAVE_PS ||
                      comparison->waves[SIDE_B]->unit % WAVE_PS ||
                      comparison->options->offset % WAVE_PS;
    int timescale = FEMTOSECONDS;
    for (*unit = 1; *unit < WAVE_SECOND; *unit *= 10, timescale++)
        if ((fine || *unit >= WAVE_PS) && comparison->end / *unit <= INT64_MAX)
            break;
    return timescale;
}

static void declare(struct wave_writer *writer, const struct pairing *pairing)
{
    static const char *const scopes[SCOPES] = {"A", "B", "diff"};
    wave_declare(writer, "differs", 1);
    for (size_t scope = 0; scope < SCOPES; scope++) {
        for (const struct pair *pair = pairing->pairs; pair < pairing->pairs + pairing->count;
             pair++) {
            char *const name = format_text("%s.%s", scopes[scope], pair->name);
            for (char *space = name; (space = strchr(space, ' '));)
                *space = '_';
            if (scope != MARKERS && !pair->width)
                wave_declare_text(writer, name);
            else
                wave_declare(writer, name, scope == MARKERS ? 1 : pair->width);
            free(name);
        }
    }
}

static void take(void *context, const struct change *change)
{
    struct overlay *const overlay = context;
    const uint64_t time = (uint64_t)(change->time / overlay->unit);
    overlay->differing += (size_t)change->differs - overlay->differs[change->pair];
    overlay->differs[change->pair] = change->differs;
    change_keep(&overlay->scratch, change);
    const char *const *const sides = overlay->scratch.change.values;
    const char *const values[SCOPES] = {sides[SIDE_A], sides[SIDE_B], change->differs ? "1" : "0"};
    for (size_t scope = 0; scope < SCOPES; scope++)
        wave_change(overlay->writer, time, (unsigned)(1 + scope * overlay->count + change->pair),
                    values[scope]);
    wave_change(overlay->writer, time, ANY_MARKER, overlay->differing ? "1" : "0");
}

bool write_overlay(const char *path, const struct comparison *comparison, struct error *error)
{
    struct overlay overlay = {.count = comparison->pairing.count};
    const int timescale = choose_unit(comparison, &overlay.unit);
    if (comparison->start < 0 || comparison->end / overlay.unit > INT64_MAX)
        return FAIL(error, "%s: a wave file cannot hold these times: set --from and --to", path);
    overlay.writer = wave_create(path, timescale, error);
    if (!overlay.writer)
        return false;
    declare(overlay.writer, &comparison->pairing);
    overlay.differs = allocate(overlay.count, sizeof *overlay.differs);
    const bool read = comparison_repeat(comparison, (struct sink){take, &overlay}, error);
    free(overlay.differs);
    free(overlay.scratch.store);
    if (read)
        return wave_commit(overlay.writer, (uint64_t)(comparison->end / overlay.unit), error);
    wave_discard(overlay.writer);
    return false;
}
