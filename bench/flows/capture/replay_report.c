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
    bool any = false;
    fprintf(out, ROW, "answering");
    for (unsigned address = 0; address < COUNT(replay->counts.answered); address++) {
        if (replay->counts.answered[address]) {
            fprintf(out, "%s0x%02x", any ? " " : "", address);
            any = true;
        }
    }
    fputs(any ? "\n" : "no address at all\n", out);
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
    if (!replay->counts.answered[setup->address]) {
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
    if (!unchecked)
        return;
    fprintf(out, ROW, "not measured");
    for (unsigned led = 0; led < DIMMER_MAX_LEDS; led++)
        if (has(unchecked, led))
            fprintf(out, "led%u ", led);
    fputs("(a setting that was unknown, too fine, or not seen for a whole period)\n", out);
}

static void put_oscillator(FILE *out, const struct pin_counts *counts)
{
    if (counts->seen_time > 0)
        fprintf(out, ROW "%.1f %% of its nominal frequency\n", "oscillator",
                100 * counts->nominal_time / counts->seen_time);
}

void replay_report(FILE *out, const struct replay *replay, const struct capture *capture)
{
    const struct pin_counts *const counts = &replay->counts;
    const struct figure chip =
        chip_name((struct chip_id){replay->setup.kind, replay->setup.address});
    fprintf(out, "%s %s   ", replay_passed(replay) ? "PASS" : "FAIL", capture->wave->path);
    if (!counts->acks) {
        fprintf(out, "no traffic for %s in %s\n", chip.text, format_time(capture->pins.time).text);
        put_answering(out, replay);
        if (capture->pins.in_reset)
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
    put_bus_counts(out, counts);
    put_led_counts(out, replay, capture);
    put_oscillator(out, counts);
}

void replay_report_warnings(FILE *out, const struct replay *replay, const struct capture *capture)
{
    for (unsigned warning = 0; warning < DIMMER_WARNINGS; warning++) {
        const uint64_t count = replay->warnings[warning].count;
        if (!count)
            continue;
        fprintf(out, "%s: warning: at %s: %s", capture->wave->path,
                capture_time(capture, replay->warnings[warning].first).text,
                dimmer_warning_text((enum dimmer_warning)warning));
        if (count > 1)
            fprintf(out, " (%s times)", format_count(count).text);
        fputc('\n', out);
    }
}
