/* The points that bytes and conditions hit: states, addresses, the pointer and registers. */
#include "check/coverage/covered_chip.h"

enum { POINTER_BITS = 0x0f, AI_953X = 0x10, AI_SHIFT = 5, SUB1_BIT = 0x08, LEDS_AN_INPUT = 8 };

static bool is_pca9632(const struct covered_chip *covered)
{
    return covered->chip->kind == DIMMER_PCA9632;
}

static void cover_address(struct covered_chip *covered, const struct dimmer_event *event)
{
    static const char *const groups[GROUP_ADDRESSES] = {"sub1", "sub2", "sub3", "all-call"};
    const struct dimmer *const chip = covered->chip;
    const struct dimmer_info *const info = dimmer_info(chip->kind);
    const unsigned address = event->byte >> 1u, apart = address ^ chip->address;
    const bool reads = event->byte & 1;
    const char *const way = reads ? "read" : "write";

    covered->addressed = event->kind == DIMMER_ON_ACCEPTED;
    if (!apart) {
        cover_hit(covered, "address.own.%s", way);
        cover_hit(covered, "pins.%d", chip->address - info->base_address);
    } else if (is_pca9632(covered) && address == SOFTWARE_RESET_ADDRESS) {
        cover_hit(covered, "address.reset.%s", way);
        return;
    } else if (!covered->addressed) {
        cover_hit(covered, "address.%s.%s", address ? "other" : "general-call", way);
        if (__builtin_popcount(apart) == 1)
            cover_hit(covered, "neighbour.%d", __builtin_ctz(apart));
    }
    for (unsigned i = 0; is_pca9632(covered) && apart && i < GROUP_ADDRESSES; i++) {
        const bool enabled = covered->mode1 & SUB1_BIT >> i;
        if (dimmer_peek(chip, AT_SUBADR1 + i) >> 1u == address && enabled == covered->addressed)
            cover_hit(covered, "address.%s%s.%s", groups[i], enabled ? "" : "-off", way);
    }
    if (covered->addressed && reads && !covered->control_is_new && dimmer_pointer(chip))
        cover_hit(covered, "control.kept");
    if (covered->addressed && reads && dimmer_control(chip) == AI_953X)
        cover_hit(covered, "control.from-0");
}

static void cover_control(struct covered_chip *covered, const struct dimmer_event *event)
{
    const bool accepted = event->kind == DIMMER_ON_ACCEPTED;
    const unsigned pointer = accepted ? dimmer_pointer(covered->chip) : event->byte & POINTER_BITS;
    covered->control_is_new |= accepted;
    if (pointer >= dimmer_info(covered->chip->kind)->registers)
        cover_hit(covered, "control.past-end");
    else if (!accepted)
        cover_hit(covered, "control.reserved");
    if (accepted && event->byte != dimmer_control(covered->chip))
        cover_hit(covered, "control.unused-bits");
}

static void cover_access(const struct covered_chip *covered, uint8_t control, const char *way)
{
    static const char *const codes[] = {"none", "", "", "", "all", "individual", "group", "both"};
    const struct dimmer_info *const info = dimmer_info(covered->chip->kind);
    const unsigned from = control & POINTER_BITS, to = dimmer_pointer(covered->chip);
    const bool past_end = from >= info->registers;
    const char *const code = control & AI_953X ? "all" : codes[control >> AI_SHIFT];
    cover_hit(covered, "%s.%s", way, past_end ? "past-end" : info->register_names[from]);
    if (to >= from)
        cover_hit(covered, "step.%s.%s", code, way);
    else
        cover_hit(covered, "wrap.%s.%s", to ? code : past_end ? "past-end" : "last", way);
}

static void cover_input(const struct covered_chip *covered, const struct dimmer_event *event)
{
    const unsigned pointer = event->control & POINTER_BITS;
    if (pointer >= dimmer_info(covered->chip->kind)->inputs)
        return;
    for (unsigned bit = 0; bit < LEDS_AN_INPUT; bit++) {
        const unsigned led = pointer * LEDS_AN_INPUT + bit;
        const char *const low = dimmer_led(covered->chip, led) == DIMMER_LOW ? "driven" : "pulled";
        cover_hit(covered, "input.%u.%s", led, event->byte >> bit & 1 ? "high" : low);
    }
}

static void cover_pca9632_write(struct covered_chip *covered, unsigned pointer)
{
    const bool slept = covered->mode1 & SLEEP_BIT;
    const bool sleeps = dimmer_peek(covered->chip, AT_MODE1) & SLEEP_BIT;
    if (slept != sleeps)
        cover_hit(covered, "sleep.%s", sleeps ? "enter" : "leave");
    if (pointer < AT_PWM0 || pointer > AT_LEDOUT)
        return;
    if (sleeps)
        cover_hit(covered, "sleep.write");
    else if (dimmer_peek(covered->chip, AT_MODE2) & OCH_BIT)
        cover_hit(covered, "change.on-ack");
    else
        covered->awaits_stop = true;
}

static void cover_byte(struct covered_chip *covered, const struct dimmer_event *event)
{
    if (event->before == DIMMER_ADDRESS) {
        cover_address(covered, event);
    } else if (event->before == DIMMER_CONTROL) {
        cover_control(covered, event);
    } else if (event->before == DIMMER_WRITING) {
        covered->wrote = true;
        cover_access(covered, event->control, "write");
        if (is_pca9632(covered))
            cover_pca9632_write(covered, event->control & POINTER_BITS);
    }
}

static void cover_end(struct covered_chip *covered, const struct dimmer_event *event)
{
    if (event->kind == DIMMER_ON_STOP) {
        cover_settings(covered);
        if (covered->awaits_stop)
            cover_hit(covered, "change.on-%s", covered->addressed ? "stop" : "other-stop");
    } else if (event->before != DIMMER_IDLE) {
        cover_hit(covered, "abort.reset.%u", event->rises);
    }
    covered->awaits_stop = covered->control_is_new = false;
    covered->stopped = true;
}

void cover_event(void *context, const struct dimmer *chip, const struct dimmer_event *event)
{
    static const char *const states[DIMMER_STATES] = {"idle", "address", "control", "write",
                                                      "read", "key1",    "key2",    "armed"};
    static const char *const kinds[] = {"start",   "stop", "accepted", "refused",
                                        "fetched", "nack", "time-out", "reset"};
    struct covered_chip *const covered = context;
    cover_hit(covered, "state.%s.%s", states[event->before], kinds[event->kind]);
    if (event->kind == DIMMER_ON_START || event->kind == DIMMER_ON_STOP)
        cover_hit(covered, "abort.%s.%s.%u", kinds[event->kind], states[event->before],
                  event->rises);
    if (event->kind == DIMMER_ON_STOP || event->kind == DIMMER_ON_RESET)
        cover_end(covered, event);
    if (event->kind == DIMMER_ON_ACCEPTED || event->kind == DIMMER_ON_REFUSED)
        cover_byte(covered, event);
    if (event->kind == DIMMER_ON_FETCHED) {
        cover_access(covered, event->control, "read");
        cover_input(covered, event);
    }
    covered->timed_out |= event->kind == DIMMER_ON_TIME_OUT;
    covered->mode1 = dimmer_peek(chip, AT_MODE1);
}
