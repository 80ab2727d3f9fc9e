#include "sim/controller.h"

struct controller controller_on(struct sim *sim)
{
    return (struct controller){.sim = sim, .timing = bus_timing_at(DEFAULT_BUS_HZ)};
}

static void drive_scl(struct controller *controller, bool level)
{
    controller->falling = false;
    sim_drive(controller->sim, level, controller->sim->controller_sda);
}

static void drive_sda(struct controller *controller, bool level)
{
    sim_drive(controller->sim, controller->sim->scl, level);
}

void controller_wait(struct controller *controller, uint64_t ps)
{
    if (controller->falling && controller->fall_left <= ps) {
        sim_wait(controller->sim, controller->fall_left);
        ps -= controller->fall_left;
        drive_scl(controller, false);
    } else if (controller->falling) {
        controller->fall_left -= ps;
    }
    sim_wait(controller->sim, ps);
}

void controller_reset(struct controller *controller, uint64_t ps)
{
    sim_reset(controller->sim, false);
    controller_wait(controller, ps);
    sim_reset(controller->sim, true);
}

void controller_scl(struct controller *controller, bool level)
{
    if (level && !controller->sim->scl)
        controller->start_allowed = controller->sim->now + controller->timing.high;
    drive_scl(controller, level);
}

void controller_sda(struct controller *controller, bool level)
{
    if (level && !controller->sim->controller_sda)
        controller->start_allowed = controller->sim->now + controller->timing.high;
    drive_sda(controller, level);
}

static void begin_fall(struct controller *controller)
{
    const uint64_t fall = controller->timing.fall;
    if (!controller->sim->scl || (controller->falling && controller->fall_left <= fall))
        return;
    controller->falling = true;
    controller->fall_left = fall;
    if (!fall)
        drive_scl(controller, false);
}

/* A bit, up to the end of SCL's high time. */
static bool pulse(struct controller *controller, bool level)
{
    const struct bus_timing *const timing = &controller->timing;
    uint64_t until_rise = timing->fall + timing->low;
    begin_fall(controller);
    if (level != controller->sim->controller_sda) {
        controller_wait(controller, timing->hold);
        until_rise -= timing->hold;
        drive_sda(controller, level);
    }
    controller_wait(controller, until_rise);
    drive_scl(controller, true);
    const bool sampled = controller->sim->sda;
    controller_wait(controller, timing->high);
    return sampled;
}

bool controller_bit(struct controller *controller, bool level)
{
    const bool sampled = pulse(controller, level);
    begin_fall(controller);
    return sampled;
}

void controller_start(struct controller *controller)
{
    const struct sim *const sim = controller->sim;
    if (!sim->scl || controller->falling || !sim->controller_sda)
        pulse(controller, true);
    else if (sim->now < controller->start_allowed)
        controller_wait(controller, controller->start_allowed - sim->now);
    drive_sda(controller, false);
    controller_wait(controller, controller->timing.high);
    begin_fall(controller);
}

void controller_stop(struct controller *controller)
{
    pulse(controller, false);
    drive_sda(controller, true);
    controller_wait(controller, controller->timing.low);
}

static uint8_t exchange(struct controller *controller, uint8_t byte)
{
    for (unsigned bit = 0; bit < 8; bit++)
        byte = (uint8_t)(byte << 1 | controller_bit(controller, byte >> 7));
    return byte;
}

bool controller_send(struct controller *controller, uint8_t byte)
{
    exchange(controller, byte);
    return !controller_bit(controller, true);
}

uint8_t controller_receive(struct controller *controller, bool ack)
{
    const uint8_t byte = exchange(controller, UINT8_MAX);
    controller_bit(controller, !ack);
    return byte;
}

static bool play_message(struct controller *controller, const struct message *message, size_t *byte)
{
    controller_start(controller);
    *byte = 0;
    if (!controller_send(controller, (uint8_t)(message->address << 1 | message->read)))
        return false;
    while (*byte < message->length) {
        uint8_t *const data = &message->data[(*byte)++];
        if (message->read)
            *data = controller_receive(controller, *byte < message->length);
        else if (!controller_send(controller, *data))
            return false;
    }
    return true;
}

bool controller_transfer(struct controller *controller, const struct transfer *transfer,
                         struct refusal *refusal)
{
    bool accepted = true;
    for (size_t i = 0; accepted && i < transfer->count; i++) {
        refusal->message = i;
        accepted = play_message(controller, &transfer->messages[i], &refusal->byte);
    }
    controller_stop(controller);
    return accepted;
}
