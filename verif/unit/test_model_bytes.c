/* The chip layer's registers, addresses and warnings, against the datasheets. */
#include "test_model.h"

static void expect_read(struct dimmer *chip, const uint8_t *bytes, size_t count)
{
    assert_int_equal(offer(chip, BYTES(READ_ADDRESS)), 1);
    for (size_t i = 0; i < count; i++)
        assert_int_equal(dimmer_read(chip), bytes[i]);
    dimmer_stop(chip);
}

#define EXPECT(chip, control, ...) (WRITE(chip, control), expect_read(chip, BYTES(__VA_ARGS__)))

static void expect_warning(struct dimmer *chip, enum dimmer_warning warning)
{
    assert_int_equal(dimmer_take_warnings(chip, false), 1U << warning);
}

TEST(ModelBytes, InitRefusesWhatTheChipCannotHave)
{
    struct dimmer chip;
    for (unsigned address = 0; address < 256; address++) {
        assert_int_equal(dimmer_init(&chip, DIMMER_PCA9531, (uint8_t)address, MHZ),
                         address >= 0x60 && address <= 0x67);
        assert_int_equal(dimmer_init(&chip, DIMMER_PCA9632, (uint8_t)address, UINT32_MAX),
                         address >= 0x60 && address <= 0x63);
    }
    assert_false(dimmer_init(&chip, DIMMER_PCA9532, ADDRESS, MHZ - 1));
    assert_false(dimmer_init(&chip, DIMMER_KINDS, ADDRESS, MHZ));
}

TEST(ModelBytes, InfoNamesEveryRegister)
{
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        const struct dimmer_info *info = dimmer_info(kind);
        for (unsigned i = 0; i < DIMMER_MAX_REGISTERS; i++)
            assert_int_equal(info->register_names[i] != NULL, i < info->registers);
    }
    assert_string_equal(dimmer_info(DIMMER_CAT9532)->register_names[9], "LS3");
    assert_null(dimmer_info(DIMMER_KINDS));
}

TEST(ModelBytes, DefaultsAndRollOver)
{
    struct dimmer chip = new_chip(DIMMER_PCA9531);
    assert_int_equal(dimmer_control(&chip), 0x00);
    EXPECT(&chip, 0x11, 0x00, 0x80, 0x00, 0x80, 0x00, 0x00, 0xff, 0x00, 0x80);
    for (enum dimmer_kind kind = DIMMER_PCA9532; kind <= DIMMER_CAT9532; kind++) {
        chip = new_chip(kind);
        EXPECT(&chip, 0x12, 0x00, 0x80, 0x00, 0x80, 0, 0, 0, 0, 0xff, 0xff, 0x00, 0x80);
    }
    chip = new_chip(DIMMER_PCA9632);
    expect_read(&chip, BYTES(0x91, 0x01, 0, 0, 0, 0, 0xff, 0, 0, 0xe2, 0xe4, 0xe8, 0xe0, 0x91));
}

TEST(ModelBytes, PointerStepsOnlyWithAutoIncrementAndSurvivesStop)
{
    struct dimmer chip = new_chip(DIMMER_PCA9532);
    WRITE(&chip, 0x02, 0x11, 0x22);
    expect_read(&chip, BYTES(0x22, 0x22));
    EXPECT(&chip, 0x12, 0x22);
    assert_int_equal(dimmer_pointer(&chip), 3);
    expect_read(&chip, BYTES(0x80));
}

TEST(ModelBytes, PointerPastTheEndReadsFFAndWraps)
{
    struct dimmer chip = new_chip(DIMMER_PCA9532);
    WRITE(&chip, 0x1e, 1, 2, 3, 4, 5);
    EXPECT(&chip, 0x1e, 0xff, 0xff, 0xff, 0xff, 5, 0x80);
    chip = new_chip(DIMMER_PCA9531);
    WRITE(&chip, 0xff, 1, 2, 3);
    assert_int_equal(dimmer_control(&chip), 0x12);
    EXPECT(&chip, 0x17, 0xff, 0xff, 3);
}

TEST(ModelBytes, InputShowsThePinWhoeverPullsIt)
{
    struct dimmer chip = new_chip(DIMMER_CAT9532);
    WRITE(&chip, 0x19, 0x40, 0x00, 0x00);
    dimmer_pull(&chip, 0x0108);
    dimmer_advance(&chip, 1);
    EXPECT(&chip, 0x10, 0xf7, 0x7e);
}

TEST(ModelBytes, ARefusalLastsUntilStart)
{
    struct dimmer chip = new_chip(DIMMER_PCA9532);
    assert_int_equal(offer(&chip, BYTES(0xc0, WRITE_ADDRESS, 0x02)), 0);
    assert_int_equal(dimmer_read(&chip), 0xff);
    assert_int_equal(offer(&chip, BYTES(0x06, 0xa5)), 0);
    assert_int_equal(offer(&chip, BYTES(0xe0)), 0);
    assert_int_equal(offer(&chip, BYTES(WRITE_ADDRESS, 0x02)), 2);
    assert_int_equal(dimmer_state(&chip), DIMMER_WRITING);
    dimmer_abandon(&chip);
    assert_false(dimmer_write(&chip, 0x55));
    assert_int_equal(dimmer_peek(&chip, 2), 0x00);
}

TEST(ModelBytes, Pca9632AnswersEveryControlByteAsSiliconDid)
{
    const uint8_t registers[] = {0x11, 0x01, 0, 0, 0, 0, 0xff, 0, 0, 0xe2, 0xe4, 0xe8, 0xe0};
    struct dimmer chip = new_chip(DIMMER_PCA9632);
    for (unsigned control = 0; control < 256; control++) {
        const unsigned pointer = control & 0x0f;
        if (pointer > 0x0c || (control >= 0x20 && control < 0x80)) {
            const uint8_t before = dimmer_control(&chip);
            assert_int_equal(offer(&chip, BYTES(WRITE_ADDRESS, (uint8_t)control)), 1);
            assert_int_equal(dimmer_control(&chip), before);
        } else {
            const uint8_t mirrored = pointer ? 0 : control & 0xe0;
            EXPECT(&chip, (uint8_t)control, registers[pointer] | mirrored);
        }
    }
}

TEST(ModelBytes, Pca9632ReadOnlyBits)
{
    struct dimmer chip = new_chip(DIMMER_PCA9632);
    WRITE(&chip, 0x89, 0xff, 0xff, 0xff, 0xff, 0x7f, 0xff);
    EXPECT(&chip, 0x89, 0xfe, 0xfe, 0xfe, 0xfe, 0x9f, 0x3f);
}

TEST(ModelBytes, Pca9632AutoIncrementRanges)
{
    struct dimmer chip = new_chip(DIMMER_PCA9632);
    WRITE(&chip, 0x82, 2, 3, 4, 5, 6, 7, 8);
    EXPECT(&chip, 0xa4, 4, 5, 2, 3);
    EXPECT(&chip, 0xa6, 6, 7, 8);
    EXPECT(&chip, 0xc5, 5, 6, 7, 6);
    EXPECT(&chip, 0xe8, 8, 0xe2, 0xe4, 0xe8, 0xe0, 0xf1, 0x01, 2, 3, 4, 5, 6, 7, 2);
}

TEST(ModelBytes, GroupAddressesAnswerWhileEnabled)
{
    const uint8_t by_mode1_bit[] = {0xe0, 0xe8, 0xe4, 0xe2};
    struct dimmer chip = new_chip(DIMMER_PCA9632);
    for (uint8_t mode1 = 0; mode1 < 16; mode1++) {
        WRITE(&chip, 0x00, mode1);
        for (unsigned bit = 0; bit < 4; bit++) {
            assert_int_equal(offer(&chip, BYTES(by_mode1_bit[bit])), mode1 >> bit & 1);
            assert_int_equal(offer(&chip, BYTES(by_mode1_bit[bit] | 1)), mode1 >> bit & 1);
        }
    }
}

TEST(ModelBytes, OnlyTheExactSequenceResets)
{
    struct dimmer chip = new_chip(DIMMER_PCA9632);
    WRITE(&chip, 0x0c, 0x06); /* All Call at 03h changes nothing */
    assert_int_equal(offer(&chip, BYTES(0x07)), 0);
    assert_int_equal(offer(&chip, BYTES(0x06, 0x02, 0x5a)), 1);
    assert_int_equal(offer(&chip, BYTES(0x06, 0xa5, 0x5b)), 2);
    dimmer_stop(&chip);
    assert_int_equal(offer(&chip, BYTES(0x06, 0xa5, 0x5a, 0x00)), 3);
    dimmer_stop(&chip);
    write_bytes(&chip, BYTES(0x06, 0xa5));
    assert_int_equal(offer(&chip, BYTES(0x06, 0xa5, 0x5a)), 3);
    dimmer_start(&chip);
    dimmer_stop(&chip);
    assert_int_equal(dimmer_peek(&chip, 0x0c), 0x06);
    write_bytes(&chip, BYTES(0x06, 0xa5, 0x5a));
    assert_int_equal(dimmer_peek(&chip, 0x0c), 0xe0);
    assert_int_equal(dimmer_control(&chip), 0x80);
}

TEST(ModelWarnings, ControlByte)
{
    struct dimmer chip = new_chip(DIMMER_PCA9531);
    WRITE(&chip, 0x16);
    assert_int_equal(dimmer_take_warnings(&chip, true), 0);
    WRITE(&chip, 0x09);
    expect_warning(&chip, DIMMER_UNUSED_CONTROL_BITS);
    WRITE(&chip, 0x07);
    dimmer_reset(&chip);
    expect_warning(&chip, DIMMER_POINTER_PAST_END);

    chip = new_chip(DIMMER_PCA9632);
    WRITE(&chip, 0x10);
    expect_warning(&chip, DIMMER_UNUSED_CONTROL_BITS);
    offer(&chip, BYTES(WRITE_ADDRESS, 0x0d));
    expect_warning(&chip, DIMMER_POINTER_PAST_END);
    offer(&chip, BYTES(WRITE_ADDRESS, 0x60));
    expect_warning(&chip, DIMMER_RESERVED_INCREMENT);
}

TEST(ModelWarnings, IncrementFromInputOnNxpPartsOnly)
{
    for (enum dimmer_kind kind = DIMMER_PCA9531; kind <= DIMMER_CAT9532; kind++) {
        struct dimmer chip = new_chip(kind);
        EXPECT(&chip, 0x00, 0xff);
        WRITE(&chip, 0x10, 0x00);
        expect_warning(&chip, DIMMER_READ_ONLY_WRITTEN);
        EXPECT(&chip, 0x10, 0xff);
        assert_int_equal(dimmer_take_warnings(&chip, false),
                         kind == DIMMER_CAT9532 ? 0 : 1U << DIMMER_INCREMENT_FROM_INPUT0);
    }
}

TEST(ModelWarnings, AccessWithin500usOfWaking)
{
    struct dimmer chip = new_chip(DIMMER_PCA9632);
    WRITE(&chip, 0x02, 0x10);
    WRITE(&chip, 0x80, 0x00, 0x00);
    WRITE(&chip, 0x08, 0x02);
    assert_int_equal(dimmer_take_warnings(&chip, false), 0);
    WRITE(&chip, 0x02, 0x20);
    expect_warning(&chip, DIMMER_ACCESS_WHILE_WAKING);
    dimmer_advance(&chip, 500 * 12 - 1);
    EXPECT(&chip, 0x07, 0x00);
    expect_warning(&chip, DIMMER_ACCESS_WHILE_WAKING);
    dimmer_advance(&chip, 1);
    WRITE(&chip, 0x80, 0x00, 0x00, 0x30);
    assert_int_equal(dimmer_take_warnings(&chip, true), 0);
}

TEST(ModelWarnings, LeftAsleep)
{
    struct dimmer chip = new_chip(DIMMER_PCA9632);
    assert_int_equal(dimmer_take_warnings(&chip, true), 0);
    WRITE(&chip, 0x08, 0x01);
    assert_int_equal(dimmer_take_warnings(&chip, false), 0);
    assert_int_equal(dimmer_take_warnings(&chip, true), 1U << DIMMER_LEFT_ASLEEP);
}

TEST(ModelWarnings, SleepOnPurposeIsNoMistake)
{
    struct dimmer chip = new_chip(DIMMER_PCA9632);
    WRITE(&chip, 0x08, 0x01);
    WRITE(&chip, 0x00, 0x01);
    WRITE(&chip, 0x00, 0x11);
    WRITE(&chip, 0x08, 0x01);
    assert_int_equal(dimmer_take_warnings(&chip, true), 0);
    WRITE(&chip, 0x08, 0x05);
    assert_int_equal(dimmer_take_warnings(&chip, true), 1U << DIMMER_LEFT_ASLEEP);
}

TEST(ModelWarnings, BytesThatOverwriteOneRegister)
{
    struct dimmer chip = new_chip(DIMMER_PCA9532);
    WRITE(&chip, 0x16, 1, 2, 3);
    WRITE(&chip, 0x06, 1);
    WRITE(&chip, 0x06, 2);
    assert_int_equal(dimmer_take_warnings(&chip, false), 0);
    WRITE(&chip, 0x07, 1, 2, 3);
    WRITE(&chip, 0x08, 1);
    expect_warning(&chip, DIMMER_REGISTER_OVERWRITTEN);
    assert_int_equal(dimmer_last_overwrite(&chip).pointer, 7);
    assert_int_equal(dimmer_last_overwrite(&chip).bytes, 3);

    offer(&chip, BYTES(WRITE_ADDRESS, 0x06));
    for (unsigned i = 0; i < 257; i++)
        dimmer_write(&chip, 0);
    assert_int_equal(dimmer_last_overwrite(&chip).bytes, 255);
}

TEST(ModelWarnings, AWriteToInput)
{
    struct dimmer chip = new_chip(DIMMER_PCA9531);
    WRITE(&chip, 0x00);
    WRITE(&chip, 0x01, 0);
    assert_int_equal(dimmer_take_warnings(&chip, false), 0);
    WRITE(&chip, 0x16, 0, 0);
    expect_warning(&chip, DIMMER_READ_ONLY_WRITTEN);
}

TEST(ModelWarnings, AConditionInsideAByte)
{
    struct dimmer chip = new_chip(DIMMER_PCA9532);
    dimmer_note_condition(&chip, 4);
    assert_int_equal(dimmer_take_warnings(&chip, false), 0);
    dimmer_start(&chip);
    for (unsigned rises = 0; rises <= 9; rises++) {
        dimmer_note_condition(&chip, rises);
        assert_int_equal(dimmer_take_warnings(&chip, false),
                         rises >= 2 && rises <= 8 ? 1U << DIMMER_BYTE_CUT_SHORT : 0);
    }
}

TEST(ModelWarnings, EachHasAText)
{
    for (enum dimmer_warning warning = 0; warning < DIMMER_WARNINGS; warning++)
        assert_non_null(dimmer_warning_text(warning));
    assert_null(dimmer_warning_text(DIMMER_WARNINGS));
}
