#include "flows/capture/replay_check.h"

#include "check/pins/register_roles.h"
#include "sim/chip.h"

#define ROW "  %-15s "

static void put_count(FILE *out, const char *joint, uint64_t count, const char *thing)
{
    fprintf(out, "%s%s %s%s", joint, format_count(count).text, thing, count == 1 ? "" : "s");
}

static void put_findings(FILE *out, const struct replay *replay, const struct capture *capture)
{
    for (const struct finding *it = replay->findings; it < replay->findings + replay->kept; it++)
        fprintf(out, ROW "%s\n", capture_time(capture, it->time).text,
                finding_describe(it, replay->setup.kind).text);
    if (replay->counts.findings > replay->kept)
        fprintf(out, ROW "and %s more\n", "",
                format_count(replay->counts.findings - replay->kept).text);
}

static void put_answering(FILE *out, const struct replay *replay)
{
    fprintf(out, ROW, "answering");
    addresses_print(out, replay->counts.answered);
    fputc('\n', out);
}

static void put_leds(FILE *out, const char *label, uint16_t leds, const char *cause)
{
    if (!leds)
        return;
    fprintf(out, ROW, label);
    for (unsigned led = 0; led < DIMMER_MAX_LEDS; led++)
        if (has(leds, led))
            fprintf(out, "led%u ", led);
    fprintf(out, "(%s)\n", cause);
}

/* A fault spoils a few bytes. A stranger gets many wrong, or refuses what the chip never would. */
static bool looks_like_a_stranger(const struct replay *replay)
{
    const uint64_t wrong_reads = replay->of_kind[FINDING_READ];
    const uint64_t wrong_acks =
        replay->of_kind[FINDING_ADDRESS_ACK] + replay->of_kind[FINDING_DATA_ACK];
    return (wrong_reads > 2 && 2 * wrong_reads >= replay->counts.reads) ||
           (wrong_acks > 2 && 4 * wrong_acks >= replay->counts.messages);
}

static void put_causes(FILE *out, const struct replay *replay)
{
    const struct pin_checker_setup *const setup = &replay->setup;
    const char *const label = "likely cause";
    if (replay->of_kind[FINDING_ACK_IN_RESET])
        fprintf(out, ROW "RESET does not reach the chip, or is the wrong channel: see --reset\n",
                label);
    if (!replay->counts.answered[setup->address] && !replay->counts.reads) {
        fprintf(out, ROW "nothing answers at 0x%02x: is the address right?\n", label,
                setup->address);
        put_answering(out, replay);
        return;
    }
    if (looks_like_a_stranger(replay))
        fprintf(out, ROW "another kind of chip sits at 0x%02x: it does not answer as a %s does\n",
                label, setup->address, dimmer_info(setup->kind)->name);
    if (!setup->unknown_state && (replay->of_kind[FINDING_READ] || replay->of_kind[FINDING_LEVEL]))
        fprintf(out, ROW "if the chip was not just reset, give --unknown-state\n", "note");
    if (replay->of_kind[FINDING_PERIOD] || replay->of_kind[FINDING_GROUP_PERIOD])
        fprintf(out, ROW "if all periods are off alike, see --rate and --tolerance\n", "note");
    if (replay->low_unasked)
        fprintf(out, ROW "if something else pulls a pin low, give --input N\n", "note");
}

static void put_bus_counts(FILE *out, const struct pin_counts *counts)
{
    fprintf(out, ROW, "checked");
    put_count(out, "", counts->messages, "message");
    put_count(out, ", ", counts->acks, "ACK");
    put_count(out, ", ", counts->reads, "byte");
    fputs(" read\n", out);
    if (counts->messages_in_reset) {
        fprintf(out, ROW, "in reset");
        put_count(out, "", counts->messages_in_reset, "message");
        fputs(" while RESET was low\n", out);
    }
    if (counts->ends_in_transfer)
        fprintf(out, ROW "the capture ends inside a transfer\n", "cut short");
    if (!counts->unchecked_reads && !counts->other_messages)
        return;
    fprintf(out, ROW, "not checked");
    put_count(out, "", counts->other_messages, "message");
    put_count(out, " to other addresses, ", counts->unchecked_reads, "byte");
    fputs(" read\n", out);
}

static void put_led_counts(FILE *out, const struct replay *replay, const struct capture *capture)
{
    struct led_counts sum = {0};
    uint16_t unchecked = 0;
    for (unsigned led = 0; led < DIMMER_MAX_LEDS; led++) {
        const struct led_counts *const counts = &replay->counts.leds[led];
        sum.levels += counts->levels;
        sum.periods += counts->periods;
        sum.group_periods += counts->group_periods;
        if (has(capture->leds, led) && (counts->unmeasured || !(counts->levels + counts->periods)))
            unchecked |= bit(led);
    }
    if (capture->wave->bytes_only)
        fprintf(out, ROW "a table of bytes has no pins, so no timing was checked\n", "timing");
    fprintf(out, ROW, "LEDs");
    if (!capture->leds) {
        fputs("not captured\n", out);
        return;
    }
    put_count(out, "", (uint64_t)__builtin_popcount(capture->leds), "pin");
    put_count(out, ": ", sum.levels, "steady level");
    put_count(out, ", ", sum.periods, "period");
    if (replay->setup.kind == DIMMER_PCA9632)
        put_count(out, ", ", sum.group_periods, "group period");
    fprintf(out, "; edges to %s\n", format_time(capture->resolution).text);
    put_leds(out, "not captured",
             (uint16_t)(((1u << dimmer_info(replay->setup.kind)->leds) - 1) & ~capture->leds),
             "no channel");
    put_leds(out, "not measured", unchecked & (uint16_t)~replay->setup.inputs,
             "a setting that was unknown, too fine, or not seen for a whole period");
    put_leds(out, "not measured", unchecked & replay->setup.inputs,
             "an input is judged only while the chip holds it low");
    put_leds(out, "incomplete", replay->unmet, "named by --led, but not measured");
}

static void put_rates(FILE *out, const struct replay *replay)
{
    static const char *const names[][WAVES] = {{"BLINK0", "BLINK1"}, {"PWM wave", "group wave"}};
    const bool grouped = replay->setup.kind == DIMMER_PCA9632;
    const struct wave_rate *const rates = replay->counts.rates;
    const double seen = rates[0].seen_time + (grouped ? 0 : rates[1].seen_time);
    const double nominal = rates[0].nominal_time + (grouped ? 0 : rates[1].nominal_time);
    if (seen > 0)
        fprintf(out, ROW "%.1f %% of its nominal frequency\n", "oscillator", 100 * nominal / seen);
    for (const struct wave_rate *rate = rates; rate < rates + WAVES; rate++)
        if (rate->seen_time > 0)
            fprintf(out, ROW "%.4g Hz, %.1f %% of nominal\n", names[grouped][rate - rates],
                    (double)rate->periods * SECOND / rate->seen_time,
                    100 * rate->nominal_time / rate->seen_time);
}

void replay_report(FILE *out, const struct replay *replay, const struct capture *capture)
{
    const struct pin_counts *const counts = &replay->counts;
    const struct figure chip =
        chip_name((struct chip_id){replay->setup.kind, replay->setup.address});
    fprintf(out, "%s %s   ", verdict_of(&replay->evidence) == VERDICT_PASS ? "PASS" : "FAIL",
            capture->wave->path);
    if (!counts->acks && !replay->of_kind[FINDING_ACK_IN_RESET]) {
        fprintf(out, "no traffic for %s in %s\n", chip.text, format_time(capture->pins.time).text);
        put_answering(out, replay);
        if (counts->messages_in_reset)
            fprintf(out, ROW "RESET is low during traffic; --reset none ignores it\n", "note");
        else if (capture->pins.in_reset)
            fprintf(out, ROW "RESET is low at the end; --reset none ignores it\n", "note");
        else if (!counts->messages && !counts->other_messages)
            fprintf(out, ROW NO_BYTES "\n", "note");
        return;
    }
    fprintf(out, "%s, %s", chip.text, format_time(capture->pins.time).text);
    if (counts->findings)
        put_count(out, ", ", counts->findings, "difference");
    fputc('\n', out);
    put_findings(out, replay, capture);
    if (counts->findings)
        put_causes(out, replay);
    if (!counts->findings && !replay->chip_seen) {
        fprintf(out,
                ROW "nothing went to 0x%02x, and any chip may answer a group or reset address\n",
                "incomplete", replay->setup.address);
        put_answering(out, replay);
    }
    put_bus_counts(out, counts);
    if (capture->wave->gaps) {
        fprintf(out, ROW, "left out");
        put_count(out, "traffic that is lost or cannot be played, in ", capture->wave->gaps,
                  "place");
        fprintf(out, " from line %lu\n", capture->wave->first_gap_line);
    }
    put_led_counts(out, replay, capture);
    put_rates(out, replay);
}

void replay_report_warnings(FILE *out, struct replay *replay, const struct capture *capture)
{
    for (const struct host_warning *warning; (warning = warnings_next(&replay->warnings, true));) {
        fprintf(out, "%s: warning: at %s: %s", capture->wave->path,
                capture_time(capture, warning->first.time).text, warning->text);
        if (warning->count > 1)
            fprintf(out, " (%s times)", format_count(warning->count).text);
        fputc('\n', out);
    }
}
