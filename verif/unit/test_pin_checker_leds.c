/* Each fault is the LEDs of one run under the bus of another. */
#include "analyser.h"
#include "test.h"

#include "test/random/rng.h"

#include <stdio.h>

PRINTF_LIKE(1, 2) static struct trace played_with(const char *format, ...)
{
    char script[BUFSIZ];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(script, sizeof script, format, arguments);
    va_end(arguments);
    return played(script);
}

/* BLINK0 as given, and the selector of LED0 to LED3. */
static struct trace blinking(unsigned psc, unsigned pwm, unsigned selector)
{
    return played_with("chip pca9532\nspeed 100kHz\nw6@0x60 0x12 %u %u 0 0x80 %u\nwait 70ms\n", psc,
                       pwm, selector);
}

/* A PCA9632 whose LED0 has both its own PWM and the group's. */
static struct trace grouped(unsigned mode2, unsigned pwm, unsigned grppwm, unsigned grpfreq)
{
    return played_with(
        "chip pca9632\nspeed 20kHz\nw10@0x62 0x80 0 %u %u 0 0 0 %u %u 3\nwait %ums\n", mode2, pwm,
        grppwm, grpfreq, mode2 & 0x20 ? 200 * (grpfreq + 1) : 30);
}

TEST(PinCheckerLeds, FindsAWrongLevel)
{
    assert_finds(judged(with_leds_of(blinking(0, 64, 0x04), blinking(0, 64, 0x00))),
                 "led1 is not low, expected low");
    assert_finds(judged(with_leds_of(blinking(0, 64, 0x00), blinking(0, 64, 0x08))),
                 "led1 is low, expected not low");
}

TEST(PinCheckerLeds, FindsAPinThatDoesNotBlink)
{
    for (unsigned stuck = 0; stuck < 2; stuck++)
        assert_finds(judged(with_leds_of(blinking(0, 64, 2), blinking(0, 64, stuck))),
                     "led0 stood still");
}

TEST(PinCheckerLeds, FindsAWrongPeriod)
{
    assert_finds(judged(with_leds_of(blinking(1, 128, 2), blinking(0, 128, 2))),
                 "expected 13.16 ms");
}

TEST(PinCheckerLeds, FindsEveryDutyThatIsOneStepOff)
{
    for (unsigned pwm = 0; pwm < UINT8_MAX; pwm++) {
        const unsigned speed = pwm % 2 ? 80 : 120;
        const struct trace less = with_leds_of(blinking(0, pwm + 1, 2), blinking(0, pwm, 2));
        const struct trace more = with_leds_of(blinking(0, pwm, 2), blinking(0, pwm + 1, 2));
        assert_finds(judged(sampled(at_speed(less, speed), 1000000)),
                     pwm ? "led0 has a duty" : "led0 stood still");
        assert_finds(judged(sampled(at_speed(more, speed), 1000000)),
                     pwm ? "led0 has a duty" : "led0 is low");
    }
}

TEST(PinCheckerLeds, FindsAWrongGroupWave)
{
    assert_finds(judged(with_leds_of(grouped(0x01, 128, 0x80, 0), grouped(0x01, 128, 0x70, 0))),
                 "led0 has a group duty");
    assert_finds(judged(with_leds_of(grouped(0x21, 128, 0x80, 1), grouped(0x21, 128, 0x80, 0))),
                 "expected 81.92 ms");
    assert_finds(judged(with_leds_of(grouped(0x21, 128, 0x80, 0), grouped(0x21, 129, 0x80, 0))),
                 "led0 has a duty of 50.39 %, expected 50 %");
}

TEST(PinCheckerLeds, FindsAMissingGroupWave)
{
    const struct trace ungrouped =
        played("chip pca9632\nspeed 20kHz\nw10@0x62 0x80 0 0x21 128 0 0 0 0x80 0 2\nwait 200ms\n");
    assert_finds(judged(with_leds_of(grouped(0x21, 128, 0x80, 0), ungrouped)),
                 "led0 has a group duty of 100 %");
}

TEST(PinCheckerLeds, AllowsThePeriodToBeOffByTheToleranceAndNoMore)
{
    assert_clean(judged(at_speed(blinking(0, 64, 2), 78)));
    assert_clean(judged(at_speed(blinking(0, 64, 2), 141)));
    assert_finds(judged(at_speed(blinking(0, 64, 2), 76)), "led0 has a period");
    assert_finds(judged(at_speed(blinking(0, 64, 2), 144)), "led0 has a period");
}

TEST(PinCheckerLeds, PassesAnyGroupWaveAtAnySpeedAndRate)
{
    static const uint64_t rates[] = {100000, 200000, 500000, 1000000, 24000000};
    struct rng rng = {0};
    unsigned measured = 0;
    for (unsigned i = 0; i < 200; i++) {
        const unsigned mode2 = (unsigned)below(&rng, 64), pwm = (unsigned)below(&rng, 256);
        const unsigned grppwm = (unsigned)below(&rng, 256), grpfreq = (unsigned)below(&rng, 5);
        const unsigned speed = (unsigned)between(&rng, 80, 120);
        const uint64_t rate = rates[i % COUNT(rates)];
        const struct judgement judgement =
            judged(sampled(at_speed(grouped(mode2, pwm, grppwm, grpfreq), speed), rate));
        printf("MODE2 %u PWM %u GRPPWM %u GRPFREQ %u\n", mode2, pwm, grppwm, grpfreq);
        assert_clean(judgement);
        measured += judgement.counts.leds[0].group_periods > 0;
    }
    assert_in_range(measured, 150, 200);
}

TEST(PinCheckerLeds, AllowsAnLedToFollowFromTheLastBitUntilTheLatencyEnds)
{
    /* At 100 kHz the eighth bit is high for 4.8 us, and the ACK slot lasts 10 us. */
    const char *const format = "chip pca9532\nspeed 100kHz\nwait %uns\nw2@0x60 6 1\nwait 1ms\n";
    static const struct {
        unsigned start;
        uint64_t findings;
    } cases[] = {{14000, 1}, {16000, 0}, {34000, 0}, {36000, 1}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const struct trace trace =
            with_leds_of(played_with(format, 20000u), played_with(format, cases[i].start));
        assert_int_equal(judged(trace).counts.findings, cases[i].findings);
    }
}

TEST(PinCheckerLeds, AllowsANewPhaseFromAnotherChannel)
{
    assert_clean(judged(played("chip cat9532\nw2@0x60 3 0x80\nwait 2ms\nw2@0x60 5 0x80\n"
                               "w2@0x60 6 2\nwait 30ms\nw2@0x60 6 3\nwait 30ms\n")));
}

TEST(PinCheckerLeds, AllowsAGlitchWhenMode2CommitsAndInverts)
{
    assert_clean(judged(played("chip pca9632\nw2@0x62 0 0\nw2@0x62 8 1\nwait 1ms\n"
                               "w2@0x62 8 0 w2 1 0x18\nwait 1ms\n")));
}

TEST(PinCheckerLeds, ExcusesAnInputUnlessTheChipShouldHoldItLow)
{
    assert_clean(judged(played("chip pca9532\nw2@0x60 6 0\npull led0\nwait 1ms\n")));
    struct trace trace = with_leds_of(blinking(0, 64, 1), blinking(0, 64, 0));
    trace.pulled = 1;
    assert_finds(judged(trace), "led0 is not low");
}

TEST(PinCheckerLeds, JudgesNoLedUntilItsRegistersAreKnown)
{
    static const char *const reads[] = {"w1@0x60 0x16 r1", "w1@0x60 0x12 r5"};
    const char *const format = "chip pca9532\nw6@0x60 0x12 0 %u 0 0 2\nwait 2ms\n%s\nwait 50ms\n";
    for (size_t i = 0; i < COUNT(reads); i++) {
        const struct trace trace =
            with_leds_of(played_with(format, 64u, reads[i]), played_with(format, 32u, reads[i]));
        struct pin_checker_setup setup = setup_for(&trace);
        setup.unknown_state = true;
        assert_int_equal(judged_with(cut(trace, MS, SECOND), setup).counts.findings, i);
    }
}
