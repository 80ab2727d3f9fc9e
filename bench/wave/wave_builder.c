#include "wave/wave_builder.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define ASSUMED_RATE   1000000
#define MAX_NAME_BYTES (1u << 30) /* of all signals together */

bool builder_add_track(struct wave_builder *builder, enum wave_kind kind, uint64_t width,
                       struct error *error)
{
    struct wave *const wave = &builder->wave;
    if (kind != WAVE_BITS || !width)
        width = 1;
    if (width > WAVE_MAX_WIDTH)
        return FAIL(error, "a width of %" PRIu64 " is over the limit of %u", width, WAVE_MAX_WIDTH);
    builder->bits += width;
    if (builder->bits > WAVE_MAX_BITS)
        return FAIL(error, "the signals have more than the limit of %u bits", WAVE_MAX_BITS);
    wave->tracks = reserve(wave->tracks, &builder->track_capacity, wave->track_count + 1,
                           sizeof *wave->tracks);
    char *const value = kind == WAVE_BITS ? NULL : format_text(kind == WAVE_EVENT ? "0" : "x");
    wave->tracks[wave->track_count++] =
        (struct wave_track){.value = value, .width = (unsigned)width, .kind = (uint8_t)kind};
    return true;
}

static size_t room_for(const struct wave_track *track)
{
    return track->kind != WAVE_BITS ? 0 : track->width + (track->width > 1 ? WAVE_SLACK : 1);
}

void builder_finish_tracks(struct wave_builder *builder)
{
    struct wave *const wave = &builder->wave;
    size_t size = 0;
    for (size_t i = 0; i < wave->track_count; i++)
        size += room_for(&wave->tracks[i]);
    char *at = builder->values = allocate(size + 1, 1);
    for (struct wave_track *track = wave->tracks; track < wave->tracks + wave->track_count;
         track++) {
        if (track->kind == WAVE_BITS)
            track->value = memset(at, 'x', track->width);
        at += room_for(track);
    }
    wave->changed = allocate(wave->track_count, sizeof *wave->changed);
}

static bool parse_index(const char **text, int32_t *index)
{
    char *end;
    const long long number = strtoll(*text, &end, 10);
    const bool valid = end != *text && number > INT32_MIN / 2 && number < INT32_MAX / 2;
    *index = (int32_t)number;
    *text = end;
    return valid;
}

/* Takes "[7:0]" off the name. "[3]" is a bit number on one bit, and else part of the name. */
static void split_range(struct wave_signal *signal, const struct wave_track *track)
{
    char *const bracket = strrchr(signal->name, '[');
    int32_t left, right;
    if (!bracket || bracket == signal->name)
        return;
    const char *at = bracket + 1;
    if (!parse_index(&at, &left))
        return;
    const bool ranged = *at == ':';
    right = left;
    at += ranged;
    if ((ranged && !parse_index(&at, &right)) || strcmp(at, "]") != 0)
        return;
    const bool fits = track->kind == WAVE_BITS && (unsigned)abs(left - right) + 1 == track->width;
    if (fits) {
        signal->left = left;
        signal->right = right;
    }
    if (ranged || fits)
        signal->stem = (unsigned)(bracket - signal->name);
    if (ranged)
        *bracket = '\0';
}

bool builder_add_signal(struct wave_builder *builder, const char *name, unsigned track,
                        struct error *error)
{
    struct wave *const wave = &builder->wave;
    const size_t length = strlen(name);
    builder->name_bytes += length;
    if (length > WAVE_MAX_NAME)
        return FAIL(error, "a name is longer than the limit of %u bytes", WAVE_MAX_NAME);
    if (builder->name_bytes > MAX_NAME_BYTES)
        return FAIL(error, "the names have more than the limit of %u bytes", MAX_NAME_BYTES);
    if (wave->signal_count == WAVE_MAX_SIGNALS)
        return FAIL(error, "there are more than the limit of %u signals", WAVE_MAX_SIGNALS);
    wave->signals = reserve(wave->signals, &builder->signal_capacity, wave->signal_count + 1,
                            sizeof *wave->signals);
    struct wave_signal *const signal = &wave->signals[wave->signal_count++];
    *signal = (struct wave_signal){.name = format_text("%s", name),
                                   .stem = (unsigned)length,
                                   .track = track,
                                   .left = (int32_t)wave->tracks[track].width - 1};
    split_range(signal, &wave->tracks[track]);
    return true;
}

bool builder_add_channel(struct wave_builder *builder, const char *name, struct error *error)
{
    return builder_add_track(builder, WAVE_BITS, 1, error) &&
           builder_add_signal(builder, name, (unsigned)builder->wave.track_count - 1, error);
}

void builder_doubt(struct wave_builder *builder, const char *format, ...)
{
    if (*builder->wave.caveat)
        return;
    va_list values;
    va_start(values, format);
    vsnprintf(builder->wave.caveat, sizeof builder->wave.caveat, format, values);
    va_end(values);
}

void builder_set_rate(struct wave_builder *builder, uint64_t stated)
{
    struct wave *const wave = &builder->wave;
    wave->rate_missing = !wave->rate && !stated;
    if (!wave->rate)
        wave->rate = stated ? stated : ASSUMED_RATE;
    wave->unit = builder_sample_time(builder, 1);
}

wave_time builder_sample_time(const struct wave_builder *builder, uint64_t sample)
{
    return (sample * WAVE_SECOND + builder->wave.rate / 2) / builder->wave.rate;
}
