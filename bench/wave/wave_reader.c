#include "wave/wave_reader.h"

#include "base/memory.h"
#include "wave/csv/csv_reader.h"
#include "wave/fst/fst_reader.h"
#include "wave/sigrok_reader.h"
#include "wave/table/byte_table.h"
#include "wave/vcd/vcd_reader.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum format { FORMAT_TEXT, FORMAT_FST, FORMAT_SIGROK };

/* A pipe cannot be read at an offset, and so counts as text, with nothing taken from it. */
static enum format detect_format(int descriptor)
{
    static const struct {
        const char *magic;
        size_t size;
        enum format format;
    } formats[] = {
        {"\0\0\0\0\0\0\0\x01\x49", 9, FORMAT_FST}, /* the header block, and its length */
        {"\xfe\0\0", 3, FORMAT_FST},               /* the block that wraps a whole file in gzip */
        {"PK\3\4", 4, FORMAT_SIGROK},
    };
    char start[16];
    const ssize_t size = pread(descriptor, start, sizeof start, 0);
    for (size_t i = 0; i < COUNT(formats); i++)
        if (size >= (ssize_t)formats[i].size && !memcmp(start, formats[i].magic, formats[i].size))
            return formats[i].format;
    return FORMAT_TEXT;
}

/* sigrok-cli puts "META samplerate: ..." in front of what it converts. */
static bool is_vcd(const char *text, size_t size)
{
    size_t at = 0;
    if (size > strlen(SIGROK_META) && !memcmp(text, SIGROK_META, strlen(SIGROK_META)))
        while (at < size && text[at] != '\n')
            at++;
    while (at < size && isspace((unsigned char)text[at]))
        at++;
    return at < size && text[at] == '$';
}

static bool open_text(struct wave_builder *builder, struct input *input, struct error *error)
{
    const char *text;
    size_t size;
    if (!input)
        return false;
    if (!input_peek(input, &text, &size, error) ||
        (!size && !FAIL(error, "%s: the file is empty", builder->wave.path))) {
        input_close(input);
        return false;
    }
    if (is_vcd(text, size))
        return vcd_open(builder, input, error);
    const struct table_format *const table = table_format_of(text, size);
    return table ? table_open(builder, input, table, error) : csv_open(builder, input, error);
}

static bool open_any(struct wave_builder *builder, struct error *error)
{
    const char *const path = builder->wave.path;
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return FAIL(error, "%s: %s", path, strerror(errno));
    const enum format format = detect_format(descriptor);
    if (format == FORMAT_TEXT)
        return open_text(builder, input_adopt(descriptor, path, error), error);
    if (format == FORMAT_FST)
        return fst_open(builder, descriptor, error);
    close(descriptor);
    return sigrok_open(builder, error);
}

struct wave *wave_open(const char *path, uint64_t rate, struct error *error)
{
    return wave_open_with(path, NULL, &(struct wave_options){.rate = rate}, error);
}

struct wave *wave_open_with(const char *path, struct input *input,
                            const struct wave_options *options, struct error *error)
{
    struct wave_builder *const builder = allocate(1, sizeof *builder);
    struct wave *const wave = &builder->wave;
    wave->path = format_text("%s", path);
    wave->rate = options->rate;
    builder->options = *options;
    if (!(input ? open_text(builder, input, error) : open_any(builder, error))) {
        wave_close(wave);
        return NULL;
    }
    builder_finish_tracks(builder);
    return wave;
}

void wave_close(struct wave *wave)
{
    struct wave_builder *const builder = (struct wave_builder *)wave;
    if (!builder)
        return;
    if (wave->state)
        wave->close(wave->state);
    for (size_t i = 0; i < wave->signal_count; i++)
        free(wave->signals[i].name);
    for (size_t i = 0; i < wave->track_count; i++)
        if (wave->tracks[i].kind != WAVE_BITS)
            free(wave->tracks[i].value);
    free(builder->values);
    free(wave->signals);
    free(wave->tracks);
    free(wave->changed);
    free(wave->path);
    free(builder);
}
