#include "wave/diff/clock_sampler.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

struct sample {
    struct kept_change kept;
    bool waiting;
};

struct sampler {
    const struct wave_track *clock;
    char level;
    enum edge edge;
    struct sample *samples; /* one a pair */
    unsigned *waiting;
    size_t count, waiting_count;
};

/* By its whole name, or else by its last parts: the match that is nearest the top. */
static struct wave_track *find_clock(const struct wave *wave, const char *name)
{
    struct wave_track *best = NULL;
    size_t best_length = SIZE_MAX;
    for (size_t i = 0; i < wave->signal_count; i++) {
        const char *const full = wave->signals[i].name;
        const size_t length = strlen(full);
        if (length < strlen(name) || length >= best_length)
            continue;
        const char *const tail = full + length - strlen(name);
        if (!strcmp(tail, name) && (tail == full || tail[-1] == '.')) {
            best = &wave->tracks[wave->signals[i].track];
            best_length = length;
        }
    }
    return best;
}

struct sampler *sampler_open(struct wave *const waves[SIDES], size_t pair_count,
                             const struct diff_options *options, struct error *error)
{
    struct wave_track *clock = find_clock(waves[SIDE_A], options->clock);
    if (!clock)
        clock = find_clock(waves[SIDE_B], options->clock);
    if (!clock || clock->kind != WAVE_BITS || clock->width != 1) {
        error_set(error, "--clock %s: %s", options->clock,
                  clock ? "the signal is not a single bit" : "neither file has such a signal");
        return NULL;
    }
    clock->unwanted = false;
    struct sampler *const sampler = allocate(1, sizeof *sampler);
    *sampler = (struct sampler){.clock = clock,
                                .edge = options->edge,
                                .samples = allocate(pair_count, sizeof *sampler->samples),
                                .waiting = allocate(pair_count, sizeof *sampler->waiting),
                                .count = pair_count};
    return sampler;
}

void sampler_take(void *context, const struct change *change)
{
    struct sampler *const sampler = context;
    struct sample *const sample = &sampler->samples[change->pair];
    change_keep(&sample->kept, change);
    if (!sample->waiting)
        sampler->waiting[sampler->waiting_count++] = change->pair;
    sample->waiting = true;
}

bool sampler_sees_edge(struct sampler *sampler)
{
    const char was = sampler->level, value = *sampler->clock->value;
    const char now = (char)(value == 'h' ? '1' : value == 'l' ? '0' : value);
    sampler->level = now;
    return (sampler->edge & EDGE_RISING && was == '0' && now == '1') ||
           (sampler->edge & EDGE_FALLING && was == '1' && now == '0');
}

void sampler_release(struct sampler *sampler, wave_time time, struct sink sink)
{
    for (size_t i = 0; i < sampler->waiting_count; i++) {
        struct sample *const sample = &sampler->samples[sampler->waiting[i]];
        sample->waiting = false;
        sample->kept.change.time = time;
        sink.take(sink.context, &sample->kept.change);
    }
    sampler->waiting_count = 0;
}

void sampler_close(struct sampler *sampler)
{
    for (size_t i = 0; i < sampler->count; i++)
        free(sampler->samples[i].kept.store);
    free(sampler->samples);
    free(sampler->waiting);
    free(sampler);
}
