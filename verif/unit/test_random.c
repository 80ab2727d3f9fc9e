#include "test.h"

#include "sim/datasheet.h"
#include "test/player.h"
#include "test/random/random_test.h"
#include "test/random/rng.h"
#include "test/script/script_reader.h"

#include <stdlib.h>
#include <string.h>

#define SEED 7

static void load(struct script *script, struct random_test test)
{
    struct error error;
    char *const text = random_script(&test);
    if (!script_parse(script, "random", text, &error))
        fail_msg("%s", error.text);
    free(text);
}

static bool same_traffic(struct random_test a, struct random_test b)
{
    char *const first = random_script(&a), *const second = random_script(&b);
    const bool same = !strcmp(strchr(first, '\n'), strchr(second, '\n'));
    free(first);
    free(second);
    return same;
}

/* The first outputs of the reference implementation, splitmix64.c, from a state of 0. */
TEST(Random, DiceAreSplitMix64)
{
    struct rng rng = {0};
    assert_int_equal(rng_next(&rng), UINT64_C(0xe220a8397b1dcdaf));
    assert_int_equal(rng_next(&rng), UINT64_C(0x6e789e6aa1b965f4));
}

TEST(Random, ATestDependsOnItsSeedBusAndIndexAlone)
{
    const struct random_test test = {.seed = 1, .bus = DIMMER_PCA9532, .index = 2};
    assert_true(same_traffic(test, test));
    assert_false(same_traffic(test, (struct random_test){2, DIMMER_PCA9532, 2, false, NULL}));
    assert_false(same_traffic(test, (struct random_test){1, DIMMER_PCA9532, 3, false, NULL}));
    assert_false(same_traffic(test, (struct random_test){2, DIMMER_PCA9532, 1, false, NULL}));
}

TEST(Random, UsesTheChipsThatItIsGiven)
{
    const struct chip_list chips = {{{DIMMER_CAT9532, 0x65}}, 1};
    struct script script;
    load(&script, (struct random_test){.seed = SEED, .chips = &chips});
    assert_int_equal(script.chips.count, 1);
    assert_string_equal(chip_name(script.chips.at[0]).text, "cat9532@0x65");
    script_free(&script);
}

static void assert_within(const struct bus_timing *timing, const struct bus_limits *limits)
{
    assert_true(timing->low >= limits->low && timing->high >= limits->high);
    assert_true(timing->fall <= limits->fall);
    assert_true(timing->fall + timing->low + timing->high >= limits->period);
    assert_true(timing->fall + timing->low - timing->hold >= limits->set_up);
}

TEST(Random, LegalTestsKeepTheTimingAndTheRulesForTheHost)
{
    struct dut dut;
    struct error error;
    assert_true(dut_open(&dut, "model", &error));
    FILE *const warnings = fopen(scratch_path("warnings"), "w");
    for (unsigned i = 0; i < 40 * RANDOM_BUSES; i++) {
        const unsigned bus = i % RANDOM_BUSES;
        struct script script;
        load(&script, (struct random_test){SEED, bus, i, true, NULL});
        for (const struct step *step = script.steps; step < script.steps + script.count; step++) {
            assert_true(step->kind == STEP_TRANSFER || step->kind >= STEP_TIMING);
            if (step->kind == STEP_TIMING && bus == MIXED_BUS)
                assert_true(step->timing.fall <= step->timing.hold + fast_mode_plus.fall);
            if (step->kind == STEP_TIMING)
                assert_within(&step->timing, bus == DIMMER_PCA9632 ? &fast_mode_plus : &fast_mode);
        }
        assert_int_equal(
            play(&script, &dut, (struct play_outputs){.results = NULL, .warnings = warnings})
                .verdict,
            PASSED);
        script_free(&script);
    }
    fclose(warnings);
    const char *const text = file_text(scratch_path("warnings"));
    for (enum dimmer_warning warning = 0; warning < DIMMER_LEFT_ASLEEP; warning++)
        assert_lacks(text, dimmer_warning_text(warning));
}

TEST(Random, HostileTestsPassInLockstep)
{
    struct dut dut;
    struct error error;
    assert_true(dut_open(&dut, "rtl", &error));
    for (unsigned i = 0; i < 4 * RANDOM_BUSES; i++) {
        struct script script;
        load(&script, (struct random_test){SEED, i % RANDOM_BUSES, i, false, NULL});
        assert_int_equal(play(&script, &dut, (struct play_outputs){0}).verdict, PASSED);
        script_free(&script);
    }
}
