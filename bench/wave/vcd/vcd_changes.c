#include "wave/vcd/vcd_changes.h"

#include "base/memory.h"
#include "wave/vcd/vcd_value.h"

static bool apply(struct vcd *vcd, char type, struct token value, struct token code,
                  struct error *error)
{
    struct wave *const wave = &vcd->builder->wave;
    if (!code.size)
        return tokens_cut_short(&vcd->tokens, "a value has no identifier code", error);
    const unsigned track = codes_find(&vcd->codes, code.text, &code.size);
    if (track == NO_TRACK)
        return FAIL(error, "the identifier code '%.*s' is not declared", QUOTED(code));
    if (!vcd_set_value(&wave->tracks[track], type, value, error))
        return false;
    builder_touch(wave, track);
    return true;
}

/* Reads a value's code when that is a token of its own, which may move the buffer. */
static struct token read_code(struct vcd *vcd, struct token *value, struct error *error)
{
    if (!tokens_close_by(&vcd->tokens)) {
        vcd->held = reserve(vcd->held, &vcd->held_capacity, value->size + sizeof(uint64_t), 1);
        value->text = memcpy(vcd->held, value->text, value->size);
        memset(vcd->held + value->size, 0, sizeof(uint64_t));
    }
    return tokens_next(&vcd->tokens, error);
}

static bool parse_stamp(const struct vcd *vcd, struct token token, wave_time *time,
                        struct error *error)
{
    const char *at = token.text + 1;
    uint64_t ticks = 0;
    for (; *at >= '0' && *at <= '9'; at++)
        if (__builtin_mul_overflow(ticks, 10, &ticks) ||
            __builtin_add_overflow(ticks, (unsigned)(*at - '0'), &ticks))
            return FAIL(error, "the time '%.*s' does not fit in 64 bits", QUOTED(token));
    wave_time unit = vcd->builder->wave.unit;
    *time = (ticks + vcd->zero) * unit;
    /* Migen writes fractions. */
    if (*at == '.' && at != token.text + 1)
        for (at++; *at >= '0' && *at <= '9'; at++)
            *time += (*at - '0') * (unit /= 10);
    return (token.size > 1 && at == token.text + token.size) ||
           FAIL(error, "'%.*s' is not a time", QUOTED(token));
}

static bool read_keyword(struct vcd *vcd, struct token token, struct error *error)
{
    const bool opens = token_is(token, "$dumpvars") || token_is(token, "$dumpall") ||
                       token_is(token, "$dumpon") || token_is(token, "$dumpoff");
    if (opens || token_is(token, "$end")) {
        vcd->in_dump = opens;
        return true;
    }
    if (token_is(token, "$comment") || token_is(token, "$vcdclose"))
        return tokens_skip_section(&vcd->tokens, error);
    return FAIL(error, "'%.*s' does not belong among the value changes", QUOTED(token));
}

static bool read_stamp(struct vcd *vcd, struct token token, struct error *error)
{
    struct wave *const wave = &vcd->builder->wave;
    vcd->in_dump = false; /* some writers never close it */
    return parse_stamp(vcd, token, &wave->next, error) &&
           (wave->next >= wave->time ||
            FAIL(error, "time runs backwards: %.*s comes after #%llu", QUOTED(token),
                 (unsigned long long)(wave->time / wave->unit - vcd->zero)));
}

static bool read_change(struct vcd *vcd, struct token token, struct error *error)
{
    enum { OTHER, SCALAR = 1 };
    static const char types[UINT8_MAX + 1] = {
        ['0'] = SCALAR, ['1'] = SCALAR, ['x'] = SCALAR, ['X'] = SCALAR, ['z'] = SCALAR,
        ['Z'] = SCALAR, ['u'] = SCALAR, ['U'] = SCALAR, ['w'] = SCALAR, ['W'] = SCALAR,
        ['l'] = SCALAR, ['L'] = SCALAR, ['h'] = SCALAR, ['H'] = SCALAR, ['-'] = SCALAR,
        ['b'] = 'b',    ['B'] = 'b',    ['r'] = 'r',    ['R'] = 'r',    ['s'] = 's',
        ['S'] = 's',    ['p'] = 'b', /* GTKWave's letter for a port */
    };
    char type = types[(unsigned char)*token.text];
    struct token value = {token.text + 1, token.size - 1}, code = value;
    if (type == OTHER)
        return FAIL(error, "'%.*s' is not a value change", QUOTED(token));
    if (type == SCALAR) {
        value = (struct token){token.text, 1};
        type = 'b';
    }
    if (value.text != token.text || !code.size)
        code = read_code(vcd, &value, error);
    return apply(vcd, type, value, code, error);
}

static bool read_token(struct vcd *vcd, struct error *error)
{
    const struct token token = tokens_next(&vcd->tokens, error);
    if (!token.size) {
        vcd->builder->wave.next = WAVE_NEVER;
        return vcd->in_dump ? tokens_cut_short(&vcd->tokens, "$end is missing", error)
                            : !vcd->tokens.failed;
    }
    return (*token.text == '#'   ? read_stamp
            : *token.text == '$' ? read_keyword
                                 : read_change)(vcd, token, error);
}

bool vcd_read_token(struct vcd *vcd, struct error *error)
{
    return read_token(vcd, error) || tokens_locate(&vcd->tokens, error);
}

/* Values that come before any time are those of time 0. */
bool vcd_find_first_instant(struct vcd *vcd, struct error *error)
{
    struct wave *const wave = &vcd->builder->wave;
    for (;;) {
        const struct token token = tokens_next(&vcd->tokens, error);
        if (!token.size)
            return tokens_cut_short(&vcd->tokens, "no value follows the declarations", error);
        if (*token.text == '#')
            return parse_stamp(vcd, token, &wave->next, error);
        if (*token.text != '$') {
            vcd->tokens.at = token.text;
            wave->next = vcd->origin;
            return true;
        }
        if (!read_keyword(vcd, token, error))
            return false;
    }
}
