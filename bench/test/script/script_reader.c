#include "test/script/script_reader.h"

#include "base/input.h"
#include "base/memory.h"
#include "test/script/script_commands.h"

#include <stdlib.h>
#include <string.h>

#define BITS_A_BYTE      9
#define BITS_A_CONDITION 2 /* at most */

struct reader {
    struct script *script;
    size_t capacity;
    struct words words;
    struct script_context context;
    unsigned long line;
    __uint128_t time;
    uint64_t bytes;
};

static bool parse_chip(struct reader *reader)
{
    struct words *const words = &reader->words;
    char *name;
    if (reader->script->count)
        return FAIL(words->error, "chip lines must come before every other command");
    if (!words_take(words, "a name such as pca9532", &name))
        return false;
    const char *const address = words_peek(words, 0);
    words->next += *address != '\0';
    char *const chip = format_text("%s%s%s", name, *address ? "@" : "", address);
    const bool added = chip_list_add(&reader->script->chips, chip, words->error);
    free(chip);
    return added && words_end(words);
}

/* How long the step keeps the bus busy, at most. */
static uint64_t bit_times(const struct step *step)
{
    uint64_t bits = BITS_A_CONDITION;
    switch (step->kind) {
    case STEP_TRANSFER:
        for (size_t i = 0; i < step->transfer.count; i++)
            bits += BITS_A_CONDITION + BITS_A_BYTE * (step->transfer.messages[i].length + 1u);
        return bits;
    case STEP_START:
    case STEP_STOP:
        return bits;
    case STEP_SEND:
    case STEP_RECV:
        return BITS_A_BYTE;
    case STEP_BITS:
        return strlen(step->bits);
    default:
        return 0;
    }
}

static bool check_limits(struct reader *reader, const struct step *step, struct error *error)
{
    const struct bus_timing *const timing = &reader->context.timing;
    const __uint128_t until_rise = (__uint128_t)timing->fall + timing->low;
    const uint64_t bits = bit_times(step);
    if (bits && timing->hold > until_rise)
        return FAIL(error, "SDA would move after SCL rises: hold is %s, but fall + low is %s",
                    format_time(timing->hold).text, format_time((uint64_t)until_rise).text);
    reader->time += step->time + bits * (until_rise + timing->high);
    reader->bytes += bits / BITS_A_BYTE;
    if (reader->time > MAX_SCRIPT_HOURS * 3600 * SECOND)
        return FAIL(error, "the script passes the limit of %u hours of simulated time",
                    MAX_SCRIPT_HOURS);
    if (reader->bytes > MAX_SCRIPT_BYTES)
        return FAIL(error, "the script passes the limit of %s bytes on the bus",
                    format_count(MAX_SCRIPT_BYTES).text);
    return reader->script->count <= MAX_SCRIPT_STEPS ||
           FAIL(error, "the script passes the limit of %s commands",
                format_count(MAX_SCRIPT_STEPS).text);
}

static bool add_step(struct reader *reader)
{
    struct script *const script = reader->script;
    struct words *const words = &reader->words;
    if (!script->chips.count)
        return FAIL(words->error, "a script starts with a line such as 'chip pca9532', not '%.40s'",
                    words_peek(words, 0));
    script->steps =
        reserve(script->steps, &reader->capacity, script->count + 1, sizeof *script->steps);
    struct step *const step = &script->steps[script->count++];
    memset(step, 0, sizeof *step);
    step->line = (uint32_t)reader->line;
    step->text = format_text("%s", words->typed);
    if (!parse_step(words, &reader->context, step))
        return false;
    if (step->kind == STEP_JUDGE && script->count > 1)
        return FAIL(words->error, "judge must come straight after the chip lines");
    if (step->kind == STEP_TIMING)
        reader->context.timing = step->timing;
    return check_limits(reader, step, words->error);
}

static bool read_line(struct reader *reader, const char *line)
{
    struct words *const words = &reader->words;
    reader->line++;
    words_split(words, line);
    if (!words->count || (words_accept(words, "chip") ? parse_chip(reader) : add_step(reader)))
        return true;
    error_locate(words->error, reader->script->path, reader->line);
    return false;
}

static struct reader begin(struct script *script, const char *path, struct error *error)
{
    *script = (struct script){.path = format_text("%s", path)};
    return (struct reader){
        .script = script,
        .words.error = error,
        .context = {&script->chips, bus_timing_at(DEFAULT_BUS_HZ)},
    };
}

static bool finish(struct reader *reader, bool good)
{
    struct script *const script = reader->script;
    if (good && !script->count)
        good = FAIL(reader->words.error, "%s:%lu: the script is empty: it %s", script->path,
                    reader->line ? reader->line : 1,
                    script->chips.count ? "does nothing with its chips" : "has no commands");
    words_free(&reader->words);
    if (!good)
        script_free(script);
    return good;
}

bool script_load(struct script *script, const char *path, struct error *error)
{
    struct reader reader = begin(script, path, error);
    struct input *const input = input_open(path, error);
    bool good = input != NULL;
    for (char *line; good && (good = input_line(input, &line, error)) && line;)
        good = read_line(&reader, line);
    input_close(input);
    return finish(&reader, good);
}

bool script_parse(struct script *script, const char *path, const char *text, struct error *error)
{
    struct reader reader = begin(script, path, error);
    char *const copy = format_text("%s", text);
    bool good = true;
    for (char *rest = copy; good && rest && *rest;)
        good = read_line(&reader, strsep(&rest, "\n"));
    free(copy);
    return finish(&reader, good);
}

void script_free(struct script *script)
{
    for (size_t i = 0; i < script->count; i++) {
        struct step *const step = &script->steps[i];
        if (step->kind == STEP_TRANSFER) {
            for (size_t message = 0; message < step->transfer.count; message++)
                free(step->transfer.messages[message].data);
            free(step->transfer.messages);
        }
        if (step->kind == STEP_BITS)
            free(step->bits);
        free(step->text);
    }
    free(script->steps);
    free(script->path);
    *script = (struct script){0};
}
