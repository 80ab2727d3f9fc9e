/* Where a script has `bits`, the controller plays the part of a faulty chip. */
#include "analyser.h"
#include "test.h"

/* The chip of the script is elsewhere, so that only `bits` answer at 0x60. */
static struct judgement judged_as(enum dimmer_kind kind, const char *script)
{
    return judged_with(played(script), pin_checker_defaults(kind, 0x60));
}

static struct judgement judged_from(uint64_t time, const char *script)
{
    const struct trace trace = cut(played(script), time, SECOND);
    struct pin_checker_setup setup = setup_for(&trace);
    setup.unknown_state = true;
    return judged_with(trace, setup);
}

TEST(PinCheckerBus, FindsAMissingAck)
{
    assert_finds(judged_as(DIMMER_PCA9532, "chip pca9532 0x67\nr1@0x60 = nack\n"),
                 "address 0x60 (read) was not acknowledged");
    assert_finds(judged_as(DIMMER_PCA9532,
                           "chip pca9532 0x67\nstart\nbits 110000000\nsend 6 = nack\nstop\n"),
                 "byte 0x06 was not acknowledged");
}

TEST(PinCheckerBus, FindsAnAckThatShouldBeRefused)
{
    assert_finds(judged_as(DIMMER_PCA9632, "chip pca9532 0x60\nw1@0x60 0x0d\n"),
                 "byte 0x0d was acknowledged, expected NACK");
}

TEST(PinCheckerBus, LeavesOtherAddressesAloneUnlessTheChipIsAlone)
{
    const char *const script = "chip pca9532\nstart\nbits 101000010\nbits 010101011\nstop\n";
    const struct judgement shared = judged(played(script));
    assert_clean(shared);
    assert_int_equal(shared.counts.other_messages, 1);
    assert_int_equal(shared.counts.acks, 0);

    struct pin_checker_setup setup = pin_checker_defaults(DIMMER_PCA9532, 0x60);
    setup.alone = true;
    assert_finds(judged_with(played(script), setup), "address 0x50 (read) was acknowledged");
}

TEST(PinCheckerBus, FindsAWrongByte)
{
    assert_finds(
        judged(played("chip pca9531\nw1@0x60 2\nstart\nsend 0xc1\nbits 011111111\nstop\n")),
        "PWM0 read 0x00, expected 0x80");
}

TEST(PinCheckerBus, ChecksInputAgainstThePins)
{
    assert_clean(judged(played("chip pca9532\npull led9\nw1@0x60 1 r1 = 0xfd\n")));
    assert_finds(judged(played("chip pca9532\nstart\nsend 0xc1\nbits 111111101\nstop\n")),
                 "INPUT0 read 0xfe, expected 0xff");
}

TEST(PinCheckerBus, LetsOtherDevicesPullBitsLowAtAGroupAddress)
{
    assert_clean(judged(played("chip pca9632 0x62\nchip pca9632 0x63\nw2@0x62 2 0xff\n"
                               "w2@0x63 2 0x0f\nw1@0x70 2 r1 = 0x0f\n")));
}

TEST(PinCheckerBus, IgnoresSpikesAndSlowFalls)
{
    const char *const script = "chip pca9532\ntiming low 1.3us high 600ns hold 0ns fall 300ns\n"
                               "w2@0x60 3 0x55\nstart\nsend 0xc1\nwait 700ns\n"
                               "scl 1\nwait 50ns\nscl 0\nrecv nack = 0x55\nstop\n";
    static const uint64_t rates[] = {8000000, 24000000, 25000000, 100000000};
    for (size_t i = 0; i < COUNT(rates); i++) {
        const struct judgement judgement = judged(sampled(played(script), rates[i]));
        assert_clean(judgement);
        assert_int_equal(judgement.counts.reads, 1);
    }
}

TEST(PinCheckerBus, KnowsThatOnlyThePca9632TimesOut)
{
    const char *const patient = "chip pca9532\nstart\nsend 0xc0\nwait 65ms\nsend 2\nstop\n";
    assert_clean(judged(played(patient)));
    assert_finds(judged_as(DIMMER_PCA9632, patient), "byte 0x02 was acknowledged");
    assert_clean(
        judged(played("chip pca9632\nstart\nsend 0xc4\nwait 36ms\nsend 2 = nack\nstop\n")));
}

TEST(PinCheckerBus, AllowsTheTimeOutFrom25To35Milliseconds)
{
    assert_clean(judged(played("chip pca9632\nstart\nsend 0xc4\nwait 29ms\nsend 2\nstop\n")));
    assert_clean(
        judged(played("chip pca9632\nstart\nsend 0xc4\nwait 32ms\nsend 2 = nack\nstop\n")));
    assert_finds(judged_as(DIMMER_PCA9632,
                           "chip pca9632\nstart\nbits 110000000\nwait 24ms\nsend 2 = nack\nstop\n"),
                 "byte 0x02 was not acknowledged");
}

#define EARLIER "chip pca9532\nw2@0x60 3 0x55\nwait 2ms\n"

TEST(PinCheckerBus, LearnsAnUnknownRegisterFromItsFirstRead)
{
    const struct judgement good = judged_from(MS, EARLIER "r1@0x60\nw1@0x60 3 r3\n");
    assert_clean(good);
    assert_int_equal(good.counts.unchecked_reads, 2);
    assert_int_equal(good.counts.reads, 2);
    assert_finds(judged_from(MS, EARLIER "w1@0x60 3 r1\nstart\nsend 0xc1\nbits 111111101\nstop\n"),
                 "PWM0 read 0x54, expected 0x55");
}

TEST(PinCheckerBus, KnowsEveryRegisterAfterAReset)
{
    const struct judgement judgement = judged_from(MS, EARLIER "reset 1us\nw1@0x60 0x12 r8\n");
    assert_clean(judgement);
    assert_int_equal(judgement.counts.reads, 8);
}

TEST(PinCheckerBus, ForgetsWhatAGroupAddressMayHaveChanged)
{
    assert_clean(judged_from(MS, "chip pca9632\nw2@0x62 0 0x08\nwait 2ms\n"
                                 "w2@0x62 2 1\nw2@0x71 2 2\nw1@0x62 2 r1 = 2\n"));
    assert_clean(judged_from(MS, "chip pca9632 0x62\nchip pca9632 0x63\nw2@0x62 0 0\nwait 2ms\n"
                                 "w2@0x62 2 1\nw2@0x70 2 2\nw1@0x62 2 r1 = 1\n"));
}

TEST(PinCheckerBus, PassesOnHostWarnings)
{
    assert_int_equal(judged(played("chip pca9532\nw1@0x60 0x0c\n")).warnings,
                     1u << DIMMER_POINTER_PAST_END);
    assert_int_equal(judged(played("chip pca9632\nw2@0x62 8 1\n")).warnings,
                     1u << DIMMER_LEFT_ASLEEP);
    assert_int_equal(judged_from(0, "chip pca9632\nw2@0x62 8 1\n").warnings,
                     1u << DIMMER_LEFT_ASLEEP);
    assert_int_equal(judged_from(MS, "chip pca9632\nwait 2ms\nw2@0x62 8 1\n").warnings, 0);
}
