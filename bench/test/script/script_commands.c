#include "test/script/script_commands.h"

#include "base/memory.h"
#include "test/script/script_transfers.h"

#include <stdlib.h>
#include <string.h>

#define MAX_BUS_HZ 100000000

struct line {
    struct words *words;
    const struct script_context *context;
    struct step *step;
    struct error *error;
};

static bool take_time(struct words *words, uint64_t *time)
{
    return words_quantity(words, "a time such as 5ms", parse_time, time);
}

static bool take_answer(const struct line *line)
{
    static const char *const answers[] = {"ack", "nack"};
    size_t answer;
    const bool taken = words_choice(line->words, answers, COUNT(answers), &answer);
    line->step->ack = answer == 0;
    return taken;
}

static bool parse_send(const struct line *line)
{
    line->step->ack = true;
    return words_byte(line->words, &line->step->byte) &&
           (!words_accept(line->words, "=") || take_answer(line));
}

static bool parse_recv(const struct line *line)
{
    if (!take_answer(line))
        return false;
    line->step->checked = words_accept(line->words, "=");
    return !line->step->checked || words_byte(line->words, &line->step->byte);
}

static bool parse_bits(const struct line *line)
{
    char *end = line->step->bits = allocate(strlen(line->words->typed), 1);
    do {
        char *word;
        if (!words_take(line->words, "bits such as 0101", &word))
            return false;
        if (word[strspn(word, "01")])
            return FAIL(line->error, "bits are 0 and 1, not '%.40s'", word);
        end = stpcpy(end, word);
    } while (*words_peek(line->words, 0));
    return true;
}

static bool parse_level(const struct line *line)
{
    static const char *const levels[] = {"0", "1"};
    size_t level;
    const bool taken = words_choice(line->words, levels, COUNT(levels), &level);
    line->step->level = level == 1;
    return taken;
}

static bool parse_speed(const struct line *line)
{
    uint64_t hz;
    if (!words_quantity(line->words, "a frequency such as 400kHz", parse_frequency, &hz))
        return false;
    if (!hz || hz > MAX_BUS_HZ)
        return FAIL(line->error, "the speed must be from 1 Hz to 100 MHz");
    line->step->timing = bus_timing_at(hz);
    line->step->speed = hz;
    return true;
}

static bool parse_timing(const struct line *line)
{
    static const char *const names[] = {"low", "high", "hold", "fall"};
    struct bus_timing *const timing = &line->step->timing;
    uint64_t *const fields[] = {&timing->low, &timing->high, &timing->hold, &timing->fall};
    *timing = line->context->timing;
    do {
        size_t field;
        if (!words_choice(line->words, names, COUNT(names), &field) ||
            !take_time(line->words, fields[field]))
            return false;
    } while (*words_peek(line->words, 0));
    return (timing->low && timing->high) || FAIL(line->error, "low and high must be more than 0");
}

static bool parse_duration(const struct line *line)
{
    return take_time(line->words, &line->step->time);
}

/* Cuts "@ADDRESS" off `word`, and finds that chip. */
static bool take_chip(const struct line *line, char *word)
{
    const struct chip_list *const chips = line->context->chips;
    uint64_t address;
    strsep(&word, "@");
    if (!word)
        return true;
    if (!parse_number(word, UINT8_MAX, &address, line->error))
        return false;
    for (line->step->chip = 0; line->step->chip < chips->count; line->step->chip++)
        if (chips->at[line->step->chip].address == address)
            return true;
    return FAIL(line->error, "there is no chip at address 0x%02x", (unsigned)address);
}

static bool parse_led(const struct line *line)
{
    char *word;
    if (!words_take(line->words, "a pin such as led0", &word) || !take_chip(line, word))
        return false;
    const size_t prefix = strlen("led");
    if (strncmp(word, "led", prefix) != 0 || !word[prefix] ||
        word[prefix + strspn(word + prefix, "0123456789")])
        return FAIL(line->error, "expected a pin such as led0, not '%.40s'", word);

    const struct dimmer_info *const info =
        dimmer_info(line->context->chips->at[line->step->chip].kind);
    const unsigned long led = strtoul(word + prefix, NULL, 10);
    line->step->led = (uint8_t)led;
    return led < info->leds || FAIL(line->error, "a %s has no %.40s, only led0 to led%d",
                                    info->name, word, info->leds - 1);
}

static bool parse_expect(const struct line *line)
{
    const char *const pin = words_peek(line->words, 0);
    const bool sda = !strcmp(pin, "sda") || !strncmp(pin, "sda@", strlen("sda@"));
    if (sda) {
        line->step->kind = STEP_EXPECT_SDA;
        line->step->chip = ANY_CHIP;
    }
    size_t drive;
    if (!(sda ? take_chip(line, line->words->at[line->words->next++].text) : parse_led(line)) ||
        !words_choice(line->words, drive_names, COUNT(drive_names) - sda, &drive))
        return false;
    line->step->drive = (enum dimmer_drive)drive;
    return true;
}

static bool take_share(const struct line *line, uint64_t *share)
{
    return words_quantity(line->words, "a share such as 50%", parse_share, share) &&
           (*share <= PPM_WHOLE || FAIL(line->error, "a share cannot be over 100%%"));
}

static bool parse_measure(const struct line *line)
{
    struct quantities *const wanted = &line->step->wanted;
    if (!parse_led(line) || !parse_duration(line))
        return false;
    if (!line->step->time)
        return FAIL(line->error, "there is nothing to measure in no time");
    while (*words_peek(line->words, 0)) {
        size_t which;
        if (!words_choice(line->words, quantity_names, QUANTITIES, &which))
            return false;
        if (wanted->present[which])
            return FAIL(line->error, "%s is given twice", quantity_names[which]);
        wanted->present[which] = true;
        if (!(is_share((enum quantity)which) ? take_share(line, &wanted->value[which])
                                             : take_time(line->words, &wanted->value[which])))
            return false;
    }
    return true;
}

static bool parse_judge(const struct line *line)
{
    struct allowance *const allowance = &line->step->allowance;
    *allowance = DEFAULT_ALLOWANCE;
    if (words_accept(line->words, "period") && !take_share(line, &allowance->period_ppm))
        return false;
    if (words_accept(line->words, "latency") && !take_time(line->words, &allowance->latency))
        return false;
    if (words_accept(line->words, "valid") && !take_time(line->words, &allowance->valid))
        return false;
    return (allowance->period_ppm <= MAX_PERIOD_PPM && allowance->latency <= SECOND) ||
           FAIL(line->error, "judge allows a period at most 50%% off, and a latency of 1s");
}

bool parse_step(struct words *words, const struct script_context *context, struct step *step)
{
    static const struct {
        const char *name;
        enum step_kind kind;
        bool (*parse)(const struct line *line);
    } commands[] = {
        {"start", STEP_START, NULL},
        {"stop", STEP_STOP, NULL},
        {"send", STEP_SEND, parse_send},
        {"recv", STEP_RECV, parse_recv},
        {"bits", STEP_BITS, parse_bits},
        {"scl", STEP_SCL, parse_level},
        {"sda", STEP_SDA, parse_level},
        {"speed", STEP_TIMING, parse_speed},
        {"timing", STEP_TIMING, parse_timing},
        {"wait", STEP_WAIT, parse_duration},
        {"reset", STEP_RESET, parse_duration},
        {"pull", STEP_PULL, parse_led},
        {"release", STEP_RELEASE, parse_led},
        {"expect", STEP_EXPECT_LED, parse_expect},
        {"measure", STEP_MEASURE, parse_measure},
        {"judge", STEP_JUDGE, parse_judge},
    };
    if (is_transfer(words)) {
        step->kind = STEP_TRANSFER;
        return parse_transfer(words, step) && words_end(words);
    }
    const struct line line = {words, context, step, words->error};
    for (size_t i = 0; i < COUNT(commands); i++) {
        if (words_accept(words, commands[i].name)) {
            step->kind = commands[i].kind;
            return (!commands[i].parse || commands[i].parse(&line)) && words_end(words);
        }
    }
    char names[BUFSIZ] = "";
    for (size_t i = 0, used = 0; i < COUNT(commands); i++)
        used += (size_t)snprintf(names + used, sizeof names - used, "%s, ", commands[i].name);
    return FAIL(words->error, "unknown command '%.40s': use %sor a transfer such as w2@0x60 6 0x55",
                words_peek(words, 0), names);
}
