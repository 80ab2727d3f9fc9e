/* The points that an address byte hits. Each is seen in its acknowledge, or the lack of one. */
#include "check/coverage/covered_chip.h"

static const char *way_of(const struct dimmer_event *event)
{
    return event->byte & 1 ? "read" : "write";
}

static unsigned group_address(const struct dimmer *chip, unsigned group)
{
    return dimmer_peek(chip, AT_SUBADR1 + group) >> 1u;
}

static const char *reserved_name(const struct dimmer *chip, unsigned address)
{
    if (address == chip->address)
        return "own";
    return address == SOFTWARE_RESET_ADDRESS ? "reset" : address ? "" : "general-call";
}

static void cover_group(const struct covered_chip *covered, const struct dimmer_event *event,
                        unsigned group, unsigned answering)
{
    static const char *const names[GROUP_ADDRESSES] = {"sub1", "sub2", "sub3", "all-call"};
    const struct dimmer *const chip = covered->chip;
    const unsigned address = event->byte >> 1u, apart = address ^ group_address(chip, group);
    const unsigned enable = SUB1_BIT >> group;
    const bool enabled = covered->mode1 & enable;
    const char *const off = enabled ? "" : "-off";
    if (!apart)
        cover_hit(covered, "reserved.%s%s.%s.%s", names[group], off, way_of(event),
                  reserved_name(chip, address));
    if (address == chip->address || address == SOFTWARE_RESET_ADDRESS || answering & ~enable)
        return;
    if (!apart) {
        cover_hit(covered, "address.%s%s.%s", names[group], off, way_of(event));
        cover_bit(covered, chip, AT_MODE1, (unsigned)__builtin_ctz(enable));
    } else if (enabled && __builtin_popcount(apart) == 1) {
        cover_hit(covered, "near.%s.%s.%d", names[group], way_of(event), __builtin_ctz(apart));
        cover_bit(covered, chip, AT_SUBADR1 + group, (unsigned)__builtin_ctz(apart) + 1);
    }
}

static void cover_groups(const struct covered_chip *covered, const struct dimmer_event *event)
{
    const unsigned from_reset = event->byte >> 1u ^ SOFTWARE_RESET_ADDRESS;
    unsigned answering = 0;
    for (unsigned group = 0; group < GROUP_ADDRESSES; group++)
        if (group_address(covered->chip, group) == event->byte >> 1u)
            answering |= covered->mode1 & (unsigned)SUB1_BIT >> group;
    for (unsigned group = 0; group < GROUP_ADDRESSES; group++)
        cover_group(covered, event, group, answering);
    if (!covered->addressed && __builtin_popcount(from_reset) == 1)
        cover_hit(covered, "near.reset.%s.%d", way_of(event), __builtin_ctz(from_reset));
}

void cover_address(struct covered_chip *covered, const struct dimmer_event *event)
{
    const struct dimmer *const chip = covered->chip;
    const unsigned address = event->byte >> 1u, apart = address ^ chip->address;
    const bool is_pca9632 = chip->kind == DIMMER_PCA9632;
    covered->addressed = event->kind == DIMMER_ON_ACCEPTED;
    if (!apart) {
        cover_hit(covered, "address.own.%s", way_of(event));
        cover_hit(covered, "pins.%d", chip->address - dimmer_info(chip->kind)->base_address);
    } else if (is_pca9632 && address == SOFTWARE_RESET_ADDRESS) {
        cover_hit(covered, "address.reset.%s", way_of(event));
    } else if (!covered->addressed) {
        cover_hit(covered, "address.%s.%s", address ? "other" : "general-call", way_of(event));
        if (__builtin_popcount(apart) == 1)
            cover_hit(covered, "neighbour.%d", __builtin_ctz(apart));
    }
    if (is_pca9632)
        cover_groups(covered, event);
}
