/* The points that bytes and conditions hit: states, the pointer and registers. */
#include "check/coverage/covered_chip.h"

enum { AI_953X = 0x10, AI_SHIFT = 5, KEY1 = 0xa5, KEY2 = 0x5a, LEDS_AN_INPUT = 8 };

static bool is_pca9632(const struct covered_chip *covered)
{
    return covered->chip->kind == DIMMER_PCA9632;
}

static void cover_read_start(const struct covered_chip *covered)
{
    if (!covered->control_is_new && dimmer_pointer(covered->chip))
        cover_hit(covered, "control.kept");
    if (dimmer_control(covered->chip) == AI_953X)
        cover_hit(covered, "control.from-0");
}

static void cover_key(const struct covered_chip *covered, const struct dimmer_event *event)
{
    const unsigned apart = event->byte ^ (event->before == DIMMER_RESET_KEY1 ? KEY1 : KEY2);
    if (__builtin_popcount(apart) == 1)
        cover_hit(covered, "key.%s.%d", state_names[event->before], __builtin_ctz(apart));
}

/* Once in a test for each bit and value, as reads are many. */
static void cover_read_back(struct covered_chip *covered, const struct dimmer_event *event)
{
    const unsigned pointer = event->control & POINTER_BITS;
    const char *const name = dimmer_info(covered->chip->kind)->register_names[pointer];
    for (unsigned bit = 0; name && bit < BYTE_BITS; bit++) {
        const bool set = event->byte >> bit & 1;
        if (!(covered->read_back[pointer][set] >> bit & 1))
            cover_hit(covered, "readback.%s.%s.%u", name, set ? "set" : "clear", bit);
        covered->read_back[pointer][set] |= (uint8_t)(1u << bit);
    }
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
    if (!past_end)
        cover_hit(covered, "pointer.%s.%s.%s", code, way, info->register_names[from]);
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
    const bool on_ack = dimmer_peek(covered->chip, AT_MODE2) & OCH_BIT;
    if (on_ack)
        covered->awaits_stop = covered->awaits_stop_asleep = false;
    if (pointer < AT_PWM0 || pointer > AT_LEDOUT)
        return;
    covered->awaits_stop_asleep |= sleeps && !on_ack;
    if (sleeps)
        cover_hit(covered, "sleep.write");
    else if (on_ack)
        cover_hit(covered, "change.on-ack");
    else
        covered->awaits_stop = true;
}

static void cover_byte(struct covered_chip *covered, const struct dimmer_event *event)
{
    if (event->before == DIMMER_ADDRESS) {
        cover_address(covered, event);
        if (event->after == DIMMER_READING)
            cover_read_start(covered);
    } else if (event->before == DIMMER_RESET_KEY1 || event->before == DIMMER_RESET_KEY2) {
        cover_key(covered, event);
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
    covered->awaits_stop = covered->awaits_stop_asleep = covered->control_is_new = false;
    covered->stopped = true;
}

void cover_event(void *context, const struct dimmer *chip, const struct dimmer_event *event)
{
    static const char *const kinds[] = {"start",   "stop", "accepted", "refused",
                                        "fetched", "nack", "time-out", "reset"};
    struct covered_chip *const covered = context;
    watch_event(covered, event);
    stall_event(covered, event);
    reset_event(covered, event);
    cover_hit(covered, "state.%s.%s", state_names[event->before], kinds[event->kind]);
    if (event->kind == DIMMER_ON_START || event->kind == DIMMER_ON_STOP)
        cover_hit(covered, "abort.%s.%s.%u", kinds[event->kind], state_names[event->before],
                  event->rises);
    if (event->kind == DIMMER_ON_STOP || event->kind == DIMMER_ON_RESET)
        cover_end(covered, event);
    if (event->kind == DIMMER_ON_ACCEPTED || event->kind == DIMMER_ON_REFUSED)
        cover_byte(covered, event);
    if (event->kind == DIMMER_ON_FETCHED) {
        cover_access(covered, event->control, "read");
        cover_input(covered, event);
        cover_read_back(covered, event);
    }
    covered->mode1 = dimmer_peek(chip, AT_MODE1);
}
