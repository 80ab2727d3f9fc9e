/* The value changes of a VCD, in every form. vcd_plain.c is the short cut for the usual ones. */
#include "wave/vcd/vcd_reader.h"

#include "base/memory.h"

#include <stdlib.h>

static bool apply(struct vcd *vcd, char type, struct word value, struct word code,
                  struct error *error)
{
    struct wave *const wave = &vcd->source->wave;
    if (!code.size)
        return vcd_cut_short(vcd, "a value has no identifier code", error);
    const unsigned track = codes_find(&vcd->codes, code.text, &code.size);
    if (track == NO_TRACK)
        return FAIL(error, "the identifier code '%.*s' is not declared", QUOTED(code));
    if (!vcd_set_value(&wave->tracks[track], type, value, error))
        return false;
    source_touch(wave, track);
    return true;
}

/* Reads a value's code when that is a word of its own, which may move the buffer. */
static struct word read_code(struct vcd *vcd, struct word *value, struct error *error)
{
    if (!words_close_by(&vcd->words)) {
        vcd->held = reserve(vcd->held, &vcd->held_capacity, value->size + sizeof(uint64_t), 1);
        memset(mempcpy(vcd->held, value->text, value->size), 0, sizeof(uint64_t));
        value->text = vcd->held;
    }
    return words_next(&vcd->words, error);
}

static bool parse_stamp(const struct vcd *vcd, struct word word, wave_time *time,
                        struct error *error)
{
    const char *at = word.text + 1;
    uint64_t ticks = 0;
    for (; *at >= '0' && *at <= '9'; at++)
        if (__builtin_mul_overflow(ticks, 10, &ticks) ||
            __builtin_add_overflow(ticks, (unsigned)(*at - '0'), &ticks))
            return FAIL(error, "the time '%.*s' does not fit in 64 bits", QUOTED(word));
    wave_time unit = vcd->source->wave.unit;
    *time = (ticks + vcd->zero) * unit;
    /* Migen writes fractions. */
    if (*at == '.' && at != word.text + 1)
        for (at++; *at >= '0' && *at <= '9'; at++)
            *time += (*at - '0') * (unit /= 10);
    return (word.size > 1 && at == word.text + word.size) ||
           FAIL(error, "'%.*s' is not a time", QUOTED(word));
}

static bool read_keyword(struct vcd *vcd, struct word word, struct error *error)
{
    const bool opens = word_is(word, "$dumpvars") || word_is(word, "$dumpall") ||
                       word_is(word, "$dumpon") || word_is(word, "$dumpoff");
    if (opens || word_is(word, "$end")) {
        vcd->in_dump = opens;
        return true;
    }
    if (word_is(word, "$comment") || word_is(word, "$vcdclose"))
        return vcd_skip_section(vcd, error);
    return FAIL(error, "'%.*s' does not belong among the value changes", QUOTED(word));
}

static bool read_stamp(struct vcd *vcd, struct word word, struct error *error)
{
    struct wave *const wave = &vcd->source->wave;
    vcd->in_dump = false; /* some writers never close it */
    return parse_stamp(vcd, word, &wave->next, error) &&
           (wave->next >= wave->time ||
            FAIL(error, "time runs backwards: %.*s comes after #%llu", QUOTED(word),
                 (unsigned long long)(wave->time / wave->unit - vcd->zero)));
}

static bool read_change(struct vcd *vcd, struct word word, struct error *error)
{
    enum { OTHER, SCALAR = 1 };
    static const char types[UINT8_MAX + 1] = {
        ['0'] = SCALAR, ['1'] = SCALAR, ['x'] = SCALAR, ['X'] = SCALAR, ['z'] = SCALAR,
        ['Z'] = SCALAR, ['u'] = SCALAR, ['U'] = SCALAR, ['w'] = SCALAR, ['W'] = SCALAR,
        ['l'] = SCALAR, ['L'] = SCALAR, ['h'] = SCALAR, ['H'] = SCALAR, ['-'] = SCALAR,
        ['b'] = 'b',    ['B'] = 'b',    ['r'] = 'r',    ['R'] = 'r',    ['s'] = 's',
        ['S'] = 's',    ['p'] = 'b', /* GTKWave's letter for a port */
    };
    char type = types[(unsigned char)*word.text];
    struct word value = {word.text + 1, word.size - 1}, code = value;
    if (type == OTHER)
        return FAIL(error, "'%.*s' is not a value change", QUOTED(word));
    if (type == SCALAR) {
        value = (struct word){word.text, 1};
        type = 'b';
    }
    if (value.text != word.text || !code.size)
        code = read_code(vcd, &value, error);
    return apply(vcd, type, value, code, error);
}

static bool read_instant(struct vcd *vcd, struct error *error)
{
    struct wave *const wave = &vcd->source->wave;
    while (!vcd_read_plain(vcd)) {
        const struct word word = words_next(&vcd->words, error);
        if (!word.size) {
            wave->next = WAVE_NEVER;
            return vcd->in_dump ? vcd_cut_short(vcd, "$end is missing", error) : !vcd->words.failed;
        }
        if (*word.text == '#') {
            if (!read_stamp(vcd, word, error))
                return false;
            if (wave->next != wave->time)
                return true;
        } else if (!(*word.text == '$' ? read_keyword(vcd, word, error)
                                       : read_change(vcd, word, error))) {
            return false;
        }
    }
    return true;
}

/* Values that come before any time are those of time 0. */
static bool find_first_instant(struct vcd *vcd, struct error *error)
{
    struct wave *const wave = &vcd->source->wave;
    for (;;) {
        const struct word word = words_next(&vcd->words, error);
        if (!word.size)
            return vcd_cut_short(vcd, "no value follows the declarations", error);
        if (*word.text == '#')
            return parse_stamp(vcd, word, &wave->next, error);
        if (*word.text != '$') {
            vcd->words.at = word.text;
            wave->next = vcd->zero * wave->unit;
            return true;
        }
        if (!read_keyword(vcd, word, error))
            return false;
    }
}

static bool locate(const struct vcd *vcd, struct error *error)
{
    if (!vcd->words.failed)
        error_locate(error, vcd->words.path, words_line(&vcd->words));
    return false;
}

static bool advance(void *state, struct error *error)
{
    return read_instant(state, error) || locate(state, error);
}

static void close_vcd(void *state)
{
    struct vcd *const vcd = state;
    words_close(&vcd->words);
    codes_free(&vcd->codes);
    free(vcd->held);
    free(vcd);
}

bool vcd_open(struct source *source, struct input *input, struct error *error)
{
    struct vcd *const vcd = allocate(1, sizeof *vcd);
    vcd->source = source;
    words_open(&vcd->words, input, source->wave.path);
    source->state = vcd;
    source->advance = advance;
    source->close = close_vcd;
    source->wave.rate = 0;
    return (vcd_read_header(vcd, error) && find_first_instant(vcd, error)) || locate(vcd, error);
}
