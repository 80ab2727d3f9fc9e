#include "check/pins/finding.h"

#include "base/units.h"

#include <stdio.h>

static const char *const drive_names[] = {
    [DIMMER_RELEASED] = "not low", [DIMMER_LOW] = "low", [DIMMER_HIGH] = "driven high"};

static const char *drive_name(uint64_t drive, uint64_t other)
{
    return drive == DIMMER_RELEASED && other == DIMMER_HIGH ? "released" : drive_names[drive];
}

static const char *register_name(enum dimmer_kind chip, unsigned pointer)
{
    const struct dimmer_info *info = dimmer_info(chip);
    return pointer < info->registers ? info->register_names[pointer] : "a pointer past the end";
}

struct finding_text finding_describe(const struct finding *finding, enum dimmer_kind chip)
{
    struct finding_text out = {""};
    char *const text = out.text;
    const size_t size = sizeof out.text;
    const unsigned index = finding->index;
    const uint64_t seen = finding->seen, expected = finding->expected;
    const char *answer = seen ? "acknowledged, expected NACK" : "not acknowledged";
    const char *group = finding->kind >= FINDING_GROUP_PERIOD ? "group " : "";

    switch (finding->kind) {
    case FINDING_ADDRESS_ACK:
        snprintf(text, size, "address 0x%02x (%s) was %s", index >> 1, index & 1 ? "read" : "write",
                 answer);
        break;
    case FINDING_DATA_ACK:
        snprintf(text, size, "byte 0x%02x was %s", index, answer);
        break;
    case FINDING_ACK_IN_RESET:
        snprintf(text, size, "byte 0x%02x was acknowledged while RESET was low", index);
        break;
    case FINDING_READ:
        snprintf(text, size, "%s read 0x%02x, expected 0x%02x", register_name(chip, index),
                 (unsigned)seen, (unsigned)expected);
        break;
    case FINDING_LEVEL:
        snprintf(text, size, "led%u is %s, expected %s", index, drive_name(seen, expected),
                 drive_name(expected, seen));
        break;
    case FINDING_STUCK:
        snprintf(text, size, "led%u stood still for %s, expected an edge within %s", index,
                 format_time(seen).text, format_time(expected).text);
        break;
    case FINDING_PERIOD:
    case FINDING_GROUP_PERIOD:
        snprintf(text, size, "led%u has a %speriod of %s, expected %s", index, group,
                 format_time(seen).text, format_time(expected).text);
        break;
    case FINDING_DUTY:
    case FINDING_GROUP_DUTY:
        snprintf(text, size, "led%u has a %sduty of %s, expected %s", index, group,
                 format_share(seen).text, format_share(expected).text);
        break;
    }
    return out;
}
