/* The pin checker finds nothing wrong with the model, however it is watched. */
#include "analyser.h"
#include "test.h"

#include "base/memory.h"
#include "test/random/random_test.h"

#include <stdlib.h>
#include <string.h>

#define TESTS_A_BUS 12u

/* The first chip of each is watched, and the others are strangers to it. */
static const struct chip_list buses[] = {
    {{{DIMMER_PCA9531, 0x67}}, 1},
    {{{DIMMER_PCA9532, 0x60}}, 1},
    {{{DIMMER_CAT9532, 0x63}}, 1},
    {{{DIMMER_PCA9632, 0x62}}, 1},
    {{{DIMMER_PCA9532, 0x61}, {DIMMER_CAT9532, 0x62}, {DIMMER_PCA9531, 0x60}}, 3},
    {{{DIMMER_PCA9632, 0x61}, {DIMMER_PCA9632, 0x60}}, 2},
};

/* Slow enough for any of the sample rates below to catch every edge. */
static char *slowed(const char *script)
{
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    bool begun = false;
    for (const char *line = script; *line; line = strchr(line, '\n') + 1) {
        if (!begun && !strchr("#\n", *line) && strncmp(line, "chip", strlen("chip")) != 0) {
            fputs("speed 20kHz\nwait 50us\n", out);
            begun = true;
        }
        if (!strncmp(line, "reset", strlen("reset")))
            fputs("wait 20us\nreset 20us\nwait 20us\n", out);
        else if (strncmp(line, "timing", strlen("timing")) != 0)
            fprintf(out, "%.*s\n", (int)strcspn(line, "\n"), line);
    }
    fclose(out);
    return text;
}

static void check_random_tests(struct judgement (*watch)(const char *script, unsigned index))
{
    uint64_t reads = 0, periods = 0;
    for (unsigned bus = 0; bus < COUNT(buses); bus++) {
        for (unsigned index = 0; index < TESTS_A_BUS; index++) {
            char *const script = random_script(&(struct random_test){.seed = 1,
                                                                     .bus = bus % RANDOM_BUSES,
                                                                     .index = index,
                                                                     .legal = true,
                                                                     .chips = &buses[bus]});
            const struct judgement judgement = watch(script, index);
            if (judgement.counts.findings)
                puts(script);
            assert_clean(judgement);
            reads += judgement.counts.reads;
            for (unsigned led = 0; led < DIMMER_MAX_LEDS; led++)
                periods += judgement.counts.leds[led].periods;
            free(script);
        }
    }
    assert_true(reads > 100 && periods > 10);
}

static struct judgement as_played(const char *script, unsigned index)
{
    return judged(index % 2 ? played(script) : sampled(played(script), 200000000));
}

static struct judgement drifting(const char *script, unsigned index)
{
    const unsigned percent = index % 2 ? 80 : 120;
    const struct trace trace = at_speed(played(script), percent);
    struct pin_checker_setup setup = setup_for(&trace);
    setup.hold = setup.hold * 100 / percent;
    return judged_with(trace, setup);
}

static struct judgement coarsely(const char *script, unsigned index)
{
    static const unsigned speeds[] = {80, 100, 120};
    static const uint64_t rates[] = {100000, 250000, 500000, 1000000};
    char *const slow = slowed(script);
    const struct trace trace = at_speed(played(slow), speeds[index % COUNT(speeds)]);
    free(slow);
    return judged(sampled(trace, rates[index % COUNT(rates)]));
}

static struct judgement from_midway(const char *script, unsigned index)
{
    const struct trace trace = played(script);
    struct pin_checker_setup setup = setup_for(&trace);
    setup.unknown_state = true;
    /* Group addresses that the checker has not seen count as the stock ones. */
    const uint64_t from = trace.at[trace.stock / (2 + index % 5)].time;
    return judged_with(cut(trace, from, trace.at[trace.stock - 1].time), setup);
}

TEST(PinCheckerRandom, AtTheLimitsOfBusTiming)
{
    check_random_tests(as_played);
}

TEST(PinCheckerRandom, WithTheOscillatorOffEitherWay)
{
    check_random_tests(drifting);
}

TEST(PinCheckerRandom, SampledCoarsely)
{
    check_random_tests(coarsely);
}

TEST(PinCheckerRandom, FromMidwayInAnUnknownState)
{
    check_random_tests(from_midway);
}
