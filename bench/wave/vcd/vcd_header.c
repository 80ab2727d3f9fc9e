/* The declarations of a VCD (IEEE 1364-2005, 18.2), with GTKWave's extensions. */
#include "wave/vcd/vcd_header.h"

#include "base/memory.h"
#include "wave/scoped_name.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#define DEFAULT_UNIT (1000 * WAVE_PS) /* as GTKWave has it */
#define MAX_CODE     255
#define MAX_UNIT     (1000 * WAVE_SECOND)

struct header {
    struct vcd *vcd;
    struct scoped_name name;
};

/* Reads up to $end, as one text after the open scopes. Gives its start, or NULL on failure. */
static const char *read_text(struct header *header, struct error *error)
{
    const char *const start = name_begin_part(&header->name);
    for (;;) {
        const struct token token = tokens_next(&header->vcd->tokens, error);
        if (token_is(token, "$end"))
            return start;
        if (!token.size) {
            tokens_cut_short(&header->vcd->tokens, "$end is missing", error);
            return NULL;
        }
        if (token_is(token, "$var") || token_is(token, "$scope") || token_is(token, "$upscope")) {
            error_set(error, "$end is missing before %.*s", QUOTED(token));
            return NULL;
        }
        if (!name_add_word(&header->name, token.text, token.size, error))
            return NULL;
    }
}

static bool read_field(struct header *header, const char *what, struct token *token,
                       struct error *error)
{
    *token = tokens_next(&header->vcd->tokens, error);
    if (!token->size)
        return tokens_cut_short(&header->vcd->tokens, "a declaration is incomplete", error);
    return !what || !token_is(*token, "$end") || FAIL(error, "the %s is missing", what);
}

static bool read_scope(struct header *header, struct error *error)
{
    struct token type;
    return read_field(header, "scope's type", &type, error) && read_text(header, error) &&
           name_enter_scope(&header->name, error);
}

static enum wave_kind kind_of(struct token type)
{
    if (token_is(type, "real") || token_is(type, "realtime") || token_is(type, "shortreal") ||
        token_is(type, "real_parameter"))
        return WAVE_REAL;
    if (token_is(type, "string"))
        return WAVE_STRING;
    return token_is(type, "event") ? WAVE_EVENT : WAVE_BITS;
}

static bool read_variable(struct header *header, struct error *error)
{
    struct wave_builder *const builder = header->vcd->builder;
    struct token token;
    if (!read_field(header, "variable's type", &token, error))
        return false;
    const enum wave_kind kind = kind_of(token);

    if (!read_field(header, "variable's width", &token, error))
        return false;
    char *end;
    const uint64_t width = strtoull(token.text, &end, 10);
    if (!isdigit((unsigned char)*token.text) || end != token.text + token.size)
        return FAIL(error, "'%.*s' is not a width", QUOTED(token));

    if (!read_field(header, NULL, &token, error))
        return false;
    if (token.size > MAX_CODE)
        return FAIL(error, "an identifier code is longer than the limit of %u bytes", MAX_CODE);
    const unsigned track =
        codes_add(&header->vcd->codes, token, (unsigned)builder->wave.track_count);
    if (track == builder->wave.track_count && !builder_add_track(builder, kind, width, error))
        return false;
    if (kind == WAVE_BITS && width && width != builder->wave.tracks[track].width)
        return FAIL(error, "the code '%.*s' was declared before with another width", QUOTED(token));

    const char *const name = read_text(header, error);
    return name && (*name || FAIL(error, "the variable's name is missing")) &&
           builder_add_signal(builder, header->name.text, track, error);
}

static bool read_timescale(struct header *header, struct error *error)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    const char *const text = read_text(header, error);
    if (!text)
        return false;
    char *name;
    const double count = strtod(text, &name);
    name += *name == ' ';
    wave_time unit = 1;
    for (size_t i = 0; i < COUNT(units); i++, unit *= 1000) {
        if (strcasecmp(name, units[i]) != 0 || !(count >= 1 && count <= UINT32_MAX))
            continue;
        unit *= (uint32_t)count;
        header->vcd->builder->wave.unit = unit;
        if (count == (uint32_t)count && unit <= MAX_UNIT)
            return true;
    }
    return FAIL(error, "'%.40s' is not a timescale from 1 fs to 1000 s", text);
}

static bool read_timezero(struct header *header, struct error *error)
{
    const char *const text = read_text(header, error);
    if (!text)
        return false;
    char *end;
    header->vcd->zero = strtoll(text, &end, 10);
    return (end != text && !*end) || FAIL(error, "'%.40s' is not a time", text);
}

static bool read_declaration(struct header *header, struct token keyword, struct error *error)
{
    if (token_is(keyword, "$var"))
        return read_variable(header, error);
    if (token_is(keyword, "$scope"))
        return read_scope(header, error);
    if (token_is(keyword, "$timescale"))
        return read_timescale(header, error);
    if (token_is(keyword, "$timezero"))
        return read_timezero(header, error);
    if (*keyword.text != '$' || token_is(keyword, "$end"))
        return FAIL(error, "'%.*s' is not a declaration", QUOTED(keyword));
    if (token_is(keyword, "$upscope") && !name_leave_scope(&header->name, error))
        return false;
    return tokens_skip_section(&header->vcd->tokens, error);
}

static bool read_declarations(struct header *header, struct error *error)
{
    struct tokens *const tokens = &header->vcd->tokens;
    for (;;) {
        const struct token token = tokens_next(tokens, error);
        if (!token.size)
            return tokens_cut_short(&header->vcd->tokens, "$enddefinitions is missing", error);
        if (token_is(token, "$enddefinitions"))
            return tokens_skip_section(&header->vcd->tokens, error);
        /* Migen writes no $enddefinitions. */
        if (token_is(token, "$dumpvars") || *token.text == '#') {
            tokens->at = token.text;
            return true;
        }
        if (tokens_line(tokens) == 1 && !strncmp(token.text, SIGROK_META, strlen(SIGROK_META))) {
            tokens_next(tokens, error); /* its key and value */
            tokens_next(tokens, error);
        } else if (!read_declaration(header, token, error)) {
            return false;
        }
    }
}

bool vcd_read_header(struct vcd *vcd, struct error *error)
{
    struct header *const header = allocate(1, sizeof *header);
    header->vcd = vcd;
    vcd->builder->wave.unit = DEFAULT_UNIT;
    const bool read = read_declarations(header, error);
    free(header);
    vcd->origin = vcd->zero * vcd->builder->wave.unit;
    return read && (vcd->builder->wave.signal_count || FAIL(error, "no signal is declared"));
}
