/* The points that bytes and conditions hit: states, addresses, the pointer and registers. */
#include "check/coverage/covered_chip.h"

enum { POINTER_BITS = 0x0f, AI_953X = 0x10, AI_SHIFT = 5, SUB1_BIT = 0x08, LEDS_AN_INPUT = 8 };

static bool is_pca9632(const struct watched *watched)
{
    return watched->chip->kind == DIMMER_PCA9632;
}

static void cover_address(struct watched *watched, const struct dimmer_event *event)
{
    static const char *const groups[GROUP_ADDRESSES] = {"sub1", "sub2", "sub3", "all-call"};
    const struct dimmer *const chip = watched->chip;
    const struct dimmer_info *const info = dimmer_info(chip->kind);
    const unsigned address = event->byte >> 1u, apart = address ^ chip->address;
    const bool reads = event->byte & 1;
    const char *const way = reads ? "read" : "write";

    watched->addressed = event->kind == DIMMER_ON_ACCEPTED;
    if (!apart) {
        cover_hit(watched, "address.own.%s", way);
        cover_hit(watched, "pins.%d", chip->address - info->base_address);
    } else if (is_pca9632(watched) && address == SOFTWARE_RESET_ADDRESS) {
        cover_hit(watched, "address.reset.%s", way);
        return;
    } else if (!watched->addressed) {
        cover_hit(watched, "address.%s.%s", address ? "other" : "general-call", way);
        if (__builtin_popcount(apart) == 1)
            cover_hit(watched, "neighbour.%d", __builtin_ctz(apart));
    }
    for (unsigned i = 0; is_pca9632(watched) && apart && i < GROUP_ADDRESSES; i++) {
        const bool enabled = watched->mode1 & SUB1_BIT >> i;
        if (dimmer_peek(chip, AT_SUBADR1 + i) >> 1u == address && enabled == watched->addressed)
            cover_hit(watched, "address.%s%s.%s", groups[i], enabled ? "" : "-off", way);
    }
    if (watched->addressed && reads && !watched->control_is_new && dimmer_pointer(chip))
        cover_hit(watched, "control.kept");
    if (watched->addressed && reads && dimmer_control(chip) == AI_953X)
        cover_hit(watched, "control.from-0");
}

static void cover_control(struct watched *watched, const struct dimmer_event *event)
{
    const bool accepted = event->kind == DIMMER_ON_ACCEPTED;
    const unsigned pointer = accepted ? dimmer_pointer(watched->chip) : event->byte & POINTER_BITS;
    watched->control_is_new |= accepted;
    if (pointer >= dimmer_info(watched->chip->kind)->registers)
        cover_hit(watched, "control.past-end");
    else if (!accepted)
        cover_hit(watched, "control.reserved");
    if (accepted && event->byte != dimmer_control(watched->chip))
        cover_hit(watched, "control.unused-bits");
}

static void cover_access(const struct watched *watched, uint8_t control, const char *way)
{
    static const char *const codes[] = {"none", "", "", "", "all", "individual", "group", "both"};
    const struct dimmer_info *const info = dimmer_info(watched->chip->kind);
    const unsigned from = control & POINTER_BITS, to = dimmer_pointer(watched->chip);
    const bool past_end = from >= info->registers;
    const char *const code = control & AI_953X ? "all" : codes[control >> AI_SHIFT];
    cover_hit(watched, "%s.%s", way, past_end ? "past-end" : info->register_names[from]);
    if (to >= from)
        cover_hit(watched, "step.%s.%s", code, way);
    else
        cover_hit(watched, "wrap.%s.%s", to ? code : past_end ? "past-end" : "last", way);
}

static void cover_input(const struct watched *watched, const struct dimmer_event *event)
{
    const unsigned pointer = event->control & POINTER_BITS;
    if (pointer >= dimmer_info(watched->chip->kind)->inputs)
        return;
    for (unsigned bit = 0; bit < LEDS_AN_INPUT; bit++) {
        const unsigned led = pointer * LEDS_AN_INPUT + bit;
        const char *const low = dimmer_led(watched->chip, led) == DIMMER_LOW ? "driven" : "pulled";
        cover_hit(watched, "input.%u.%s", led, event->byte >> bit & 1 ? "high" : low);
    }
}

static void cover_pca9632_write(struct watched *watched, unsigned pointer)
{
    const bool slept = watched->mode1 & SLEEP_BIT;
    const bool sleeps = dimmer_peek(watched->chip, AT_MODE1) & SLEEP_BIT;
    if (slept != sleeps)
        cover_hit(watched, "sleep.%s", sleeps ? "enter" : "leave");
    if (pointer < AT_PWM0 || pointer > AT_LEDOUT)
        return;
    if (sleeps)
        cover_hit(watched, "sleep.write");
    else if (dimmer_peek(watched->chip, AT_MODE2) & OCH_BIT)
        cover_hit(watched, "change.on-ack");
    else
        watched->awaits_stop = true;
}

static void cover_byte(struct watched *watched, const struct dimmer_event *event)
{
    if (event->before == DIMMER_ADDRESS) {
        cover_address(watched, event);
    } else if (event->before == DIMMER_CONTROL) {
        cover_control(watched, event);
    } else if (event->before == DIMMER_WRITING) {
        watched->wrote = true;
        cover_access(watched, event->control, "write");
        if (is_pca9632(watched))
            cover_pca9632_write(watched, event->control & POINTER_BITS);
    }
}

static void cover_end(struct watched *watched, const struct dimmer_event *event)
{
    if (event->kind == DIMMER_ON_STOP) {
        cover_settings(watched);
        if (watched->awaits_stop)
            cover_hit(watched, "change.on-%s", watched->addressed ? "stop" : "other-stop");
    } else if (event->before != DIMMER_IDLE) {
        cover_hit(watched, "abort.reset.%u", event->rises);
    }
    watched->awaits_stop = watched->control_is_new = false;
    watched->stopped = true;
}

void cover_event(void *context, const struct dimmer *chip, const struct dimmer_event *event)
{
    static const char *const states[DIMMER_STATES] = {"idle", "address", "control", "write",
                                                      "read", "key1",    "key2",    "armed"};
    static const char *const kinds[] = {"start",   "stop", "accepted", "refused",
                                        "fetched", "nack", "time-out", "reset"};
    struct watched *const watched = context;
    cover_hit(watched, "state.%s.%s", states[event->before], kinds[event->kind]);
    if (event->kind == DIMMER_ON_START || event->kind == DIMMER_ON_STOP)
        cover_hit(watched, "abort.%s.%s.%u", kinds[event->kind], states[event->before],
                  event->rises);
    if (event->kind == DIMMER_ON_STOP || event->kind == DIMMER_ON_RESET)
        cover_end(watched, event);
    if (event->kind == DIMMER_ON_ACCEPTED || event->kind == DIMMER_ON_REFUSED)
        cover_byte(watched, event);
    if (event->kind == DIMMER_ON_FETCHED) {
        cover_access(watched, event->control, "read");
        cover_input(watched, event);
    }
    watched->timed_out |= event->kind == DIMMER_ON_TIME_OUT;
    watched->mode1 = dimmer_peek(chip, AT_MODE1);
}
