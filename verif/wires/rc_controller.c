#include "rc_controller.h"

#include <math.h>

#define ADDRESS_BYTE 0xc0

struct rc_controller {
    struct rc_bus *bus;
    double low, high, set_up;
    bool late;
    bool sound; /* SDA has had the right level wherever it was looked at */
};

static void wait_for(struct rc_bus *bus, const struct rc_line *line, double target)
{
    rc_bus_wait(bus, rc_time_to(bus, line->volts, line->released, target));
}

/* From SCL at V_IH on its way down, to V_IH on its way up. t_LOW lies between its two V_IL. */
static void low_half(struct rc_controller *controller, bool level)
{
    struct rc_bus *const bus = controller->bus;
    wait_for(bus, &bus->scl, V_IL);
    const double ends = bus->now + controller->low;
    const double swing = rc_time_to(bus, !level, level, level ? V_IH : V_IL);
    const double released = ends - rc_time_to(bus, 0, true, V_IL);
    if (controller->late)
        rc_bus_wait(bus, fmin(ends - controller->set_up - swing, released) - bus->now);
    bus->sda.released = level;
    rc_bus_wait(bus, released - bus->now);
    rc_bus_drive_scl(bus, true);
    wait_for(bus, &bus->scl, V_IH);
}

/* SCL is pulled so early that it is down at V_IH after t_HIGH. How early depends on how high it
 * gets. */
static void high_half(const struct rc_controller *controller)
{
    struct rc_bus *const bus = controller->bus;
    double lead = 0;
    for (unsigned round = 0; round < 8; round++) {
        const double peak =
            1 - (1 - bus->scl.volts) * exp((lead - controller->high) / bus->rise_tau);
        lead = rc_time_to(bus, peak, false, V_IH);
    }
    rc_bus_wait(bus, controller->high - lead);
    rc_bus_drive_scl(bus, false);
    rc_bus_wait(bus, lead);
}

/* The controller puts out `level`, and the line must be at `wanted` once SCL is high. */
static void exchange_bit(struct rc_controller *controller, bool level, bool wanted)
{
    low_half(controller, level);
    controller->sound &=
        wanted ? controller->bus->sda.volts > V_IH : controller->bus->sda.volts < V_IL;
    high_half(controller);
}

static void send(struct rc_controller *controller, unsigned byte)
{
    for (unsigned mask = 0x80; mask; mask >>= 1)
        exchange_bit(controller, byte & mask, byte & mask);
    exchange_bit(controller, true, false);
}

/* With SCL high. The set-up is t_LOW, which is also t_BUF, and a START's hold is t_HIGH. */
static void condition(struct rc_controller *controller, bool level)
{
    struct rc_bus *const bus = controller->bus;
    rc_bus_wait(bus, controller->low);
    bus->sda.released = level;
    wait_for(bus, &bus->sda, level ? V_IH : V_IL);
    if (!level)
        high_half(controller);
}

bool rc_exchange(struct rc_bus *bus, const struct bus_limits *mode, bool late, uint8_t pointer,
                 uint8_t value)
{
    struct rc_controller controller = {
        bus, (double)mode->low / NS, (double)mode->high / NS, (double)mode->set_up / NS, late,
        true};
    condition(&controller, false);
    send(&controller, ADDRESS_BYTE);
    send(&controller, pointer);
    send(&controller, value);
    low_half(&controller, true);
    condition(&controller, false);
    send(&controller, ADDRESS_BYTE | 1);
    for (unsigned mask = 0x80; mask; mask >>= 1)
        exchange_bit(&controller, true, value & mask);
    exchange_bit(&controller, true, true);

    /* Nine clocks free a chip that has lost count. */
    for (unsigned clock = 0; !controller.sound && clock < 9; clock++)
        exchange_bit(&controller, true, true);
    low_half(&controller, false);
    condition(&controller, true);
    return controller.sound;
}
