/* The declarations of a VCD (IEEE 1364-2005, 18.2), with GTKWave's extensions. */
#include "wave/vcd/vcd_reader.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#define DEFAULT_UNIT (1000 * WAVE_PS) /* as GTKWave has it */
#define MAX_CODE     255
#define MAX_DEPTH    4096
#define MAX_UNIT     (1000 * WAVE_SECOND)

struct header {
    struct vcd *vcd;
    char name[WAVE_MAX_NAME + 2]; /* the open scopes, each with its dot, then what was last read */
    size_t depth, scope_ends[MAX_DEPTH + 1];
};

bool vcd_cut_short(const struct vcd *vcd, const char *cause, struct error *error)
{
    return !vcd->words.failed && FAIL(error, "the file is cut short: %s", cause);
}

bool vcd_skip_section(struct vcd *vcd, struct error *error)
{
    for (;;) {
        const struct word word = words_next(&vcd->words, error);
        if (!word.size)
            return vcd_cut_short(vcd, "$end is missing", error);
        if (word_is(word, "$end"))
            return true;
    }
}

/* Reads up to $end, as one text after the open scopes. Gives its start, or NULL on failure. */
static char *read_text(struct header *header, struct error *error)
{
    char *const start = header->name + header->scope_ends[header->depth];
    for (char *end = start;;) {
        struct word word = words_next(&header->vcd->words, error);
        *end = '\0';
        if (word_is(word, "$end"))
            return start;
        if (!word.size) {
            vcd_cut_short(header->vcd, "$end is missing", error);
            return NULL;
        }
        if (word_is(word, "$var") || word_is(word, "$scope") || word_is(word, "$upscope")) {
            error_set(error, "$end is missing before %.*s", QUOTED(word));
            return NULL;
        }
        /* The backslash of an escaped identifier is not part of its name. */
        if (end == start && word.size > 1 && *word.text == '\\')
            word = (struct word){word.text + 1, word.size - 1};
        const bool spaced = end != start && !strchr("[:]", *word.text) && !strchr("[:", end[-1]);
        if ((size_t)(end - header->name) + spaced + word.size > WAVE_MAX_NAME) {
            error_set(error, "a name is longer than the limit of %u bytes", WAVE_MAX_NAME);
            return NULL;
        }
        if (spaced)
            *end++ = ' ';
        end = mempcpy(end, word.text, word.size);
    }
}

static bool read_field(struct header *header, const char *what, struct word *word,
                       struct error *error)
{
    *word = words_next(&header->vcd->words, error);
    if (!word->size)
        return vcd_cut_short(header->vcd, "a declaration is incomplete", error);
    return !what || !word_is(*word, "$end") || FAIL(error, "the %s is missing", what);
}

static bool read_scope(struct header *header, struct error *error)
{
    struct word type;
    if (!read_field(header, "scope's type", &type, error))
        return false;
    char *const name = read_text(header, error);
    if (!name)
        return false;
    if (header->depth == MAX_DEPTH)
        return FAIL(error, "scopes nest deeper than the limit of %u", MAX_DEPTH);
    char *end = name + strlen(name);
    if (end != name)
        *end++ = '.';
    header->scope_ends[++header->depth] = (size_t)(end - header->name);
    return true;
}

static enum wave_kind kind_of(struct word type)
{
    if (word_is(type, "real") || word_is(type, "realtime") || word_is(type, "shortreal") ||
        word_is(type, "real_parameter"))
        return WAVE_REAL;
    if (word_is(type, "string"))
        return WAVE_STRING;
    return word_is(type, "event") ? WAVE_EVENT : WAVE_BITS;
}

static bool read_variable(struct header *header, struct error *error)
{
    struct source *const source = header->vcd->source;
    struct word word;
    if (!read_field(header, "variable's type", &word, error))
        return false;
    const enum wave_kind kind = kind_of(word);

    if (!read_field(header, "variable's width", &word, error))
        return false;
    char *end;
    const uint64_t width = strtoull(word.text, &end, 10);
    if (!isdigit((unsigned char)*word.text) || end != word.text + word.size)
        return FAIL(error, "'%.*s' is not a width", QUOTED(word));

    if (!read_field(header, NULL, &word, error))
        return false;
    if (word.size > MAX_CODE)
        return FAIL(error, "an identifier code is longer than the limit of %u bytes", MAX_CODE);
    const unsigned track = codes_add(&header->vcd->codes, word, (unsigned)source->wave.track_count);
    if (track == source->wave.track_count && !source_add_track(source, kind, width, error))
        return false;
    if (kind == WAVE_BITS && width && width != source->wave.tracks[track].width)
        return FAIL(error, "the code '%.*s' was declared before with another width", QUOTED(word));

    const char *const name = read_text(header, error);
    return name && (*name || FAIL(error, "the variable's name is missing")) &&
           source_add_signal(source, header->name, track, error);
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
        header->vcd->source->wave.unit = unit;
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

static bool read_declaration(struct header *header, struct word keyword, struct error *error)
{
    if (word_is(keyword, "$var"))
        return read_variable(header, error);
    if (word_is(keyword, "$scope"))
        return read_scope(header, error);
    if (word_is(keyword, "$timescale"))
        return read_timescale(header, error);
    if (word_is(keyword, "$timezero"))
        return read_timezero(header, error);
    if (*keyword.text != '$' || word_is(keyword, "$end"))
        return FAIL(error, "'%.*s' is not a declaration", QUOTED(keyword));
    if (word_is(keyword, "$upscope")) {
        if (!header->depth)
            return FAIL(error, "$upscope without a $scope");
        header->depth--;
    }
    return vcd_skip_section(header->vcd, error);
}

static bool read_declarations(struct header *header, struct error *error)
{
    struct words *const words = &header->vcd->words;
    for (;;) {
        const struct word word = words_next(words, error);
        if (!word.size)
            return vcd_cut_short(header->vcd, "$enddefinitions is missing", error);
        if (word_is(word, "$enddefinitions"))
            return vcd_skip_section(header->vcd, error);
        /* Migen writes no $enddefinitions. */
        if (word_is(word, "$dumpvars") || *word.text == '#') {
            words->at = word.text;
            return true;
        }
        if (words_line(words) == 1 && !strncmp(word.text, SIGROK_META, strlen(SIGROK_META))) {
            words_next(words, error); /* its key and value */
            words_next(words, error);
        } else if (!read_declaration(header, word, error)) {
            return false;
        }
    }
}

bool vcd_read_header(struct vcd *vcd, struct error *error)
{
    struct header *const header = allocate(1, sizeof *header);
    header->vcd = vcd;
    vcd->source->wave.unit = DEFAULT_UNIT;
    const bool read = read_declarations(header, error);
    free(header);
    return read && (vcd->source->wave.signal_count || FAIL(error, "no signal is declared"));
}
