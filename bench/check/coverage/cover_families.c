/* What each family of cover points counts, for the report. A family is a name's first word. */
#include "check/coverage/cover_points.h"

#include "base/memory.h"

#include <string.h>

static const struct {
    const char *name, *meaning;
} families[] = {
    {"abort", "A START, STOP or reset cuts a byte after so many rises of SCL."},
    {"address", "That kind of address comes. With -off, the group is disabled and it is refused."},
    {"bit", "That bit of a register, clear or set, decides a pin: with it flipped, the LEDs or an "
            "acknowledge would have differed. Bits that do nothing are under readback alone."},
    {"change",
     "A write reaches the outputs at its acknowledge, its STOP, or another message's STOP."},
    {"control", "A control byte is past the end, reserved or has unused bits; or a read uses a "
                "pointer kept over a STOP, or increments from 0."},
    {"corner", "An LED follows a register with that value: a duty for a whole period, or a "
               "prescaler until one more and one less would both have shown."},
    {"drive", "An LED in that mode is watched for 256 ticks, awake or asleep, with each setting of "
              "INVRT and OUTDRV."},
    {"duty", "An LED in that mode shows that value: PWMx until the next duty up and down would "
             "both have shown, and GRPPWM for a whole group period."},
    {"edge",
     "At that mode's rate, the lines rise as slowly as it allows, or SDA moves as far ahead "
     "of a slow fall of SCL as the chip bridges."},
    {"filter",
     "In a transfer, a pulse lasts FILTER samples, or one less or more. On SDA, SCL is high."},
    {"group", "A pin moves by itself in that group mode."},
    {"held",
     "With OCH = 0, a write to that register stays off the pins, where it would have shown, "
     "after a repeated START, a refused byte, a read, a write to a mode or a time-out."},
    {"hold", "SDA moves as SCL reads low, before that, or as long before as the chip allows."},
    {"input", "INPUT is read while that pin is high, or held low by the chip or from outside."},
    {"key", "A key of the software reset is wrong in that bit alone."},
    {"landing", "A write acts a clock before, on or after a counter's step that moves an LED."},
    {"lead", "SDA moves HOLD samples before SCL falls, or one less or more."},
    {"led", "A write turns that pin off or on, or it moves by itself in that mode."},
    {"limit", "SCL's low or high time, or SDA's set-up, is exactly that mode's minimum."},
    {"mode", "An LED in that mode, with outputs that change on the acknowledge or the STOP, meets "
             "that event, and is then watched for 256 ticks before it is written again."},
    {"near", "An address is refused that differs in that bit alone from an enabled group's, or "
             "from the software reset's."},
    {"neighbour", "An address is refused that differs from the chip's own in that bit alone."},
    {"output", "At a STOP, the chip is awake or asleep with that setting of INVRT and OUTDRV."},
    {"phase", "SCL falls in that eighth of a clock."},
    {"pins", "The chip is addressed with its address pins at that value."},
    {"pointer", "That register is written or read under that auto-increment setting."},
    {"rate", "A period of SCL is that of up to 100 kHz, 400 kHz or 1 MHz."},
    {"read", "That register, or one past the end, is read."},
    {"readback", "That bit of a register goes out on SDA, clear or set."},
    {"release", "A reset ends in that bit of a transfer's byte, with the lines so, and a whole "
                "byte follows with no START."},
    {"reserved", "A group, enabled or not, has been given that address, and it comes."},
    {"reset", "A reset is shorter than a clock, or not."},
    {"restart", "A START comes so many clocks after a reset, and its address is acknowledged."},
    {"shown", "A write to that register changes the pins: at its acknowledge, at the STOP, when "
              "OCH is set, or on waking."},
    {"sleep", "SLEEP is set, an LED's register is written while it is, or it is cleared."},
    {"spike", "A pulse is under 50 ns, exactly that, or up to FILTER + 1 clocks."},
    {"stall", "That line holds the bus low for 25 ms."},
    {"state", "The bus interface meets that event. key1, key2 and armed are a software reset's."},
    {"step", "A byte moves the pointer on under that auto-increment setting, or leaves it."},
    {"still", "In that state, those lines are held low and the message then goes on, kept or lost: "
              "after 25 ms or more, or on the PCA9632 within a tick of its time-out."},
    {"timer", "That comes part of the way through a stall which, in all, lasts the time-out."},
    {"wrap", "The pointer turns back: from the last register, from past the end, or as that "
             "auto-increment setting says."},
    {"write", "That register, or one past the end, is written."},
};

const char *family_meaning(const char *name)
{
    const size_t length = strcspn(name, ".");
    for (size_t i = 0; i < COUNT(families); i++)
        if (strlen(families[i].name) == length && !strncmp(families[i].name, name, length))
            return families[i].meaning;
    return "";
}
