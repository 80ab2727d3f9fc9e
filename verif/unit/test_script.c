#include "test.h"

#include "test/script/script_reader.h"

#include <stdio.h>
#include <string.h>

static struct script script;
static struct error error;

/* The last command of a script for a PCA9532 at 60h and a PCA9632 at 62h. */
static const struct step *parsed(const char *lines)
{
    char text[256];
    snprintf(text, sizeof text, "chip pca9532\nchip pca9632\n%s", lines);
    script_free(&script);
    if (!script_parse(&script, "s", text, &error))
        fail_msg("%s", error.text);
    return &script.steps[script.count - 1];
}

static void assert_message(const struct step *step, size_t index, char direction, uint8_t address,
                           const char *data, size_t length)
{
    assert_int_equal(step->kind, STEP_TRANSFER);
    const struct message *const message = &step->transfer.messages[index];
    assert_int_equal(message->read, direction == 'r');
    assert_int_equal(message->address, address);
    assert_int_equal(message->length, length);
    assert_memory_equal(message->data, data, length);
}

TEST(Script, OneTransferTypedManyWays)
{
    static const char *const ways[] = {
        "w1@0x60 0x12 r2 = 0x97 0x80",
        "W1@0X60 0X12 R2@60H = 97H 80h",
        "\tw1@96   18 r2=151 128  # comment",
        "w1 @ 0x60\u00a0022 r0x2 =0x97 0x80",
        "i2ctransfer -y 1 w1@0x60 0x12 r2 = 0x97 0x80",
        "sudo /usr/sbin/i2ctransfer -f -y i2c-1 w1@0x60 0x12= r2= 0x97 0x80",
    };
    for (size_t i = 0; i < COUNT(ways); i++) {
        const struct step *const step = parsed(ways[i]);
        assert_int_equal(step->transfer.count, 2);
        assert_message(step, 0, 'w', 0x60, "\x12", 1);
        assert_message(step, 1, 'r', 0x60, "\x97\x80", 2);
        assert_true(step->checked && step->ack);
    }
}

/* The sequences are those of i2ctransfer(8). */
TEST(Script, FillSuffixes)
{
    assert_message(parsed("w4@0x60 0x12 0x55="), 0, 'w', 0x60, "\x12\x55\x55\x55", 4);
    assert_message(parsed("w3@0x60 0xfe+"), 0, 'w', 0x60, "\xfe\xff\x00", 3);
    assert_message(parsed("w3@0x60 1-"), 0, 'w', 0x60, "\x01\x00\xff", 3);
    assert_message(parsed("w3@0x60 0p"), 0, 'w', 0x60, "\x00\x50\xb0", 3);
    assert_message(parsed("w2@0x60 7= r3 = 0xff="), 1, 'r', 0x60, "\xff\xff\xff", 3);
}

TEST(Script, AnEqualsSignAfterTheLastByteIsNoFill)
{
    assert_false(parsed("w1@0x61 0x00=nack")->ack);
    assert_false(parsed("w2@0x61 0x00= = nack")->ack);
    assert_message(parsed("r1@0x60 w1 5= 0x80"), 0, 'r', 0x60, "\x80", 1);
    assert_false(parsed("r1@0x60")->checked);
}

TEST(Script, SpeedSetsAllFourTimesAndTimingSome)
{
    const struct step *step = parsed("timing fall 1us\nspeed 400 KHZ");
    assert_memory_equal(&step->timing, (&(struct bus_timing){1300 * NS, 1200 * NS, 650 * NS, 0}),
                        sizeof step->timing);
    step = parsed("speed 1MHz\ntiming hold 0 ns fall 0.12\xc2\xb5s");
    assert_memory_equal(&step->timing, (&(struct bus_timing){520 * NS, 480 * NS, 0, 120 * NS}),
                        sizeof step->timing);
}

TEST(Script, PinsAndMeasurements)
{
    const struct step *const step = parsed("MEASURE LED3@0x62 5 ms duty 12.5 % Period 640us");
    assert_int_equal(step->chip, 1);
    assert_int_equal(step->led, 3);
    assert_int_equal(step->time, 5 * MS);
    assert_int_equal(step->wanted.value[DUTY], 125000);
    assert_int_equal(step->wanted.value[PERIOD], 640 * US);
    assert_false(step->wanted.present[MEAN] || step->wanted.present[GAP]);
    assert_int_equal(parsed("expect sda low")->chip, ANY_CHIP);
    assert_int_equal(parsed("expect led15 z")->drive, DIMMER_RELEASED);
    assert_string_equal(parsed("bits 0101 1")->bits, "01011");
}

TEST(Script, BadLinesNameLineAndCause)
{
    static const char *const cases[][2] = {
        {"blink led0", "unknown command 'blink': use start, stop,"},
        {"wait 5", "no unit"},
        {"wait", "expected a time"},
        {"wait 5ms 6ms", "unexpected '6ms'"},
        {"w1@0x60 256", "over 255"},
        {"send 0x100", "over 255"},
        {"w2@0x60 1", "wrong byte count"},
        {"w1@0x60 1 2", "wrong byte count"},
        {"w3@0x60 1+ 2", "wrong byte count"},
        {"r2@0x60 = 1", "wrong byte count"},
        {"w1@0x60 1 =", "wrong byte count"},
        {"r1@0x60 5", "expected a message"},
        {"w1 0", "needs an address"},
        {"w@0x60 0", "needs a byte count"},
        {"w1@0xc0 0", "do you mean 0x60"},
        {"r?@0x60", "block read"},
        {"i2ctransfer -y 1", "expected a message"},
        {"expect led16 low", "has no led16"},
        {"expect led4@0x62 low", "a pca9632 has no led4"},
        {"pull led0@0x61", "no chip at address 0x61"},
        {"pull scl", "expected a pin"},
        {"expect sda high", "expected z or low"},
        {"recv", "expected ack or nack"},
        {"bits 012", "0 and 1"},
        {"scl 2", "expected 0 or 1"},
        {"speed 0Hz", "from 1 Hz"},
        {"timing low 0ns", "more than 0"},
        {"measure led0 1ms duty 101%", "over 100"},
        {"measure led0 1ms gap 1ms gap 2ms", "twice"},
        {"measure led0 0s", "no time"},
        {"wait 86401s", "limit of 24 hours"},
        {"chip pca9531 0x62", "two chips at address 0x62"},
        {"chip pca9632 0x64", "only 0x60 to 0x63"},
        {"chip pca9531 0x68", "only 0x60 to 0x67"},
        {"chip pca9685", "unknown chip"},
        {"chip pca9532 0xc2", "includes the R/W bit: write 0x61"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        char text[128];
        snprintf(text, sizeof text, "chip pca9532\nchip pca9632\n%s\n", cases[i][0]);
        assert_false(script_parse(&script, "s", text, &error));
        assert_contains(error.text, "s:3: ");
        assert_contains(error.text, cases[i][1]);
    }
}

TEST(Script, BadScriptsNameLineAndCause)
{
    static const char *const cases[][2] = {
        {"", "s:1: the script is empty"},
        {"# nothing\n\n", "s:2: the script is empty"},
        {"chip pca9532", "s:1: the script is empty"},
        {"wait 1ms", "s:1: a script starts with"},
        {"chip pca9532\nstop\nchip pca9632", "s:3: chip lines must come before"},
        {"chip pca9532\ntiming hold 2us\nsend 0", "s:3: SDA would move after SCL rises"},
        {"chip pca9532\nwait 23h\nspeed 1Hz\nr500@0x60", "s:4: the script passes the limit"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_false(script_parse(&script, "s", cases[i][0], &error));
        assert_contains(error.text, cases[i][1]);
    }
}

static void assert_waits_5us_on_line_3(const void *bytes, size_t size)
{
    if (!script_load(&script, scratch_bytes("s.i2c", bytes, size), &error))
        fail_msg("%s", error.text);
    assert_int_equal(script.count, 1);
    assert_int_equal(script.steps[0].line, 3);
    assert_int_equal(script.steps[0].time, 5 * US);
    script_free(&script);
}

TEST(Script, FilesAsEditorsSaveThem)
{
    static const char *const texts[] = {
        "\ufeffchip pca9532\r\n\r\nwait 5\xce\xbcs\r\n",
        "chip pca9532\r\rwait 5\xb5s",
    };
    for (size_t i = 0; i < COUNT(texts); i++)
        assert_waits_5us_on_line_3(texts[i], strlen(texts[i]));

    uint16_t wide[] = u"\ufeffchip pca9532\r\n\r\nwait 5\u00b5s";
    for (int order = 0; order < 2; order++) {
        assert_waits_5us_on_line_3(wide, sizeof wide - 2);
        assert_waits_5us_on_line_3(wide + 1, sizeof wide - 4);
        for (size_t i = 0; i < COUNT(wide); i++)
            wide[i] = (uint16_t)(wide[i] << 8 | wide[i] >> 8);
    }
}

TEST(Script, FilesThatAreNoScripts)
{
    assert_false(script_load(&script, scratch_path("absent"), &error));
    assert_contains(error.text, "absent: No such file");
    assert_false(script_load(&script, scratch_path(""), &error));
    assert_contains(error.text, "Is a directory");
    assert_false(script_load(&script, scratch_bytes("binary", "# \n\177ELF\0", 8), &error));
    assert_contains(error.text, "binary:2: a NUL byte");
    assert_false(script_load(&script, scratch_bytes("odd", "\xff\xfe#\0#", 5), &error));
    assert_contains(error.text, "not valid UTF-16LE");
}
