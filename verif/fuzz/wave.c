/* The readers of waves. What they accept must keep the promises of wave.h, and equal itself. */
#include "fuzz.h"

#include "base/memory.h"
#include "wave/diff/comparison.h"
#include "wave/wave_reader.h"

#include <stdlib.h>
#include <string.h>

static void check_instant(const struct wave *wave)
{
    fuzz_require(wave->next > wave->time, "time goes forward");
    for (size_t i = 0; i < wave->changed_count; i++) {
        const struct wave_track *const track = &wave->tracks[wave->changed[i]];
        fuzz_require(track->kind != WAVE_BITS ||
                         (strlen(track->value) == track->width &&
                          strspn(track->value, "01xzuwlh-") == track->width),
                     "a value has its width");
    }
}

static const struct wave_options reading = {.has_threshold = true, .threshold = 1.65};

/* Whether it can be read, and has levels of its own. */
static bool is_comparable(const char *path)
{
    struct error error;
    struct wave *const wave = wave_open_with(path, NULL, &reading, &error);
    bool read = wave;
    while (read && wave->next != WAVE_NEVER) {
        read = wave_advance(wave, &error);
        if (read)
            check_instant(wave);
    }
    const bool has_levels = read && !wave->bytes_only;
    wave_close(wave);
    if (!read)
        fuzz_check_error(&error, path);
    return has_levels;
}

/* A tab at the end of each line keeps a VCD off the reader's short cut, so one checks the other. */
static const char *write_with_tabs(const uint8_t *data, size_t size)
{
    uint8_t *const copy = allocate(2, size), *to = copy;
    for (size_t i = 0; i < size; i++) {
        if (data[i] == '\n')
            *to++ = '\t';
        *to++ = data[i];
    }
    const char *const path = fuzz_file(1, copy, (size_t)(to - copy));
    free(copy);
    return path;
}

static void require_agreement(void *context, const struct change *change)
{
    (void)context;
    fuzz_require(!change->differs, "a file equals itself");
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* A .sr goes to another process. */
    if (size >= 3 && !memcmp(data, "PK\3", 3))
        return 0;
    const char *const path = fuzz_file(0, data, size);
    if (!is_comparable(path))
        return 0;
    const bool plain_vcd = *data == '$' && !memchr(data, '\0', size);
    const struct diff_options options = {
        .paths = {path, plain_vcd ? write_with_tabs(data, size) : path},
        .reading = reading,
        .from = -WAVE_NEVER,
        .to = WAVE_NEVER};
    struct comparison comparison;
    struct error error;
    fuzz_require(comparison_open(&comparison, &options, &error) &&
                     comparison_run(&comparison, (struct sink){require_agreement, NULL}, &error) &&
                     !comparison.pairing.stray_count,
                 "a file that can be read can be compared");
    comparison_close(&comparison);
    return 0;
}
