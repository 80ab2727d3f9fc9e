/*
 * The pin layer. A change of input books the edge at which it will act, and a spike takes that
 * booking back. Advancing visits only the booked edges.
 */
#include "private.h"

#include <string.h>

enum { MIN_CLOCK_HZ = 12000000, MAX_CLOCK_HZ = 100000000, NS_PER_SECOND = 1000000000 };
enum { MIN_FILTER = 2, LATENCY = 3, TIME_OUT_TICKS = 12288 };
enum { DATA_RISES = 8, ACK_RISES = 9, TOP_BIT = 0x80 };

/* Nothing is booked this far ahead, so `now` need count no more of one advance, and cannot wrap. */
enum { BOOKING_LIMIT = 1 << 24 };

static void clear_line(struct dimmer_line *line)
{
    *line = (struct dimmer_line){.due = {DIMMER_NEVER, DIMMER_NEVER, DIMMER_NEVER},
                                 .dropped_at = DIMMER_NEVER,
                                 .input = line->input,
                                 .level = line->level};
}

/* A spike may leave `pins->due` early: visiting an edge with nothing booked is harmless. */
static void book_change(struct dimmer_pins *pins, struct dimmer_line *line)
{
    if (line->changes && line->due[line->changes - 1] > pins->now + LATENCY) {
        line->changes--;
        line->dropped_at = pins->now;
        line->dropped_due = line->due[line->changes];
        line->due[line->changes] = DIMMER_NEVER;
        return;
    }
    /* A pulse that no edge sampled does not restart the filter. */
    const bool unseen = line->dropped_at == pins->now;
    const uint64_t due = unseen ? line->dropped_due : pins->now + pins->delay;
    line->due[line->changes++] = due;
    pins->due = sooner(pins->due, due);
}

/*
 * What the last edge sampled: the input, unless a change has been booked or taken back since.
 * Working that out here spares every advance the cost of storing it.
 */
static bool last_sample(const struct dimmer_pins *pins, const struct dimmer_line *line)
{
    const uint64_t unsampled = pins->now + pins->delay;
    const uint64_t newest = line->changes ? line->due[line->changes - 1] : DIMMER_NEVER;
    const bool taken_back = line->dropped_at == pins->now && line->dropped_due != unsampled &&
                            line->dropped_due != newest;
    return line->input != (newest == unsampled || taken_back);
}

static void take_change(struct dimmer_line *line)
{
    line->level = !line->level;
    line->changes--;
    line->due[0] = line->due[1];
    line->due[1] = line->due[2];
    line->due[2] = DIMMER_NEVER;
}

static void show_registers(struct dimmer_pins *pins)
{
    memcpy(pins->view.stored, pins->chip.stored, sizeof pins->view.stored);
    pins->view.control = pins->chip.control;
}

static void show_leds(struct dimmer_pins *pins)
{
    pins->view.led_oe = pins->chip.out.driven;
    pins->view.led_o = pins->chip.out.level;
}

static void bring_chip_to(struct dimmer_pins *pins, uint64_t edge)
{
    dimmer_advance(&pins->chip, edge - pins->now);
    pins->now = edge;
}

static struct dimmer_event begin_event(struct dimmer_pins *pins, uint64_t edge,
                                       enum dimmer_event_kind kind)
{
    bring_chip_to(pins, edge);
    return (struct dimmer_event){.kind = kind,
                                 .before = pins->chip.state,
                                 .control = pins->chip.control,
                                 .rises = pins->rises};
}

static void end_event(struct dimmer_pins *pins, struct dimmer_event *event, bool sda_oe)
{
    pins->view.sda_oe = sda_oe;
    show_registers(pins);
    if (event->kind != DIMMER_ON_ACCEPTED)
        pins->rises = 0;
    event->after = pins->chip.state;
    if (pins->listener)
        pins->listener(pins->context, &pins->chip, event);
}

/* An event that cuts a byte short and releases SDA. */
static void interrupt(struct dimmer_pins *pins, uint64_t edge, enum dimmer_event_kind kind,
                      void (*action)(struct dimmer *chip))
{
    struct dimmer_event event = begin_event(pins, edge, kind);
    action(&pins->chip);
    end_event(pins, &event, false);
}

static void judge_byte(struct dimmer_pins *pins, uint64_t edge)
{
    struct dimmer_event event = begin_event(pins, edge, DIMMER_ON_ACCEPTED);
    event.byte = pins->received;
    const bool accepted = dimmer_write(&pins->chip, event.byte);
    if (!accepted)
        event.kind = DIMMER_ON_REFUSED;
    end_event(pins, &event, accepted);
}

static void fetch_byte(struct dimmer_pins *pins, uint64_t edge)
{
    /* INPUT samples the pins as they were before this edge. */
    struct dimmer_event event = begin_event(pins, edge - 1, DIMMER_ON_FETCHED);
    event.byte = pins->sending = dimmer_read(&pins->chip);
    bring_chip_to(pins, edge);
    end_event(pins, &event, !(event.byte & TOP_BIT));
}

/* While sending, whether SDA is pulled after the fall that follows rises 1 to 8. */
static bool next_bit_pulls(const struct dimmer_pins *pins)
{
    return pins->rises < DATA_RISES && !(pins->sending << pins->rises & TOP_BIT);
}

static void on_fall(struct dimmer_pins *pins, uint64_t edge)
{
    if (pins->chip.state != DIMMER_READING) {
        if (pins->rises == DATA_RISES) {
            judge_byte(pins, edge);
        } else if (pins->rises == ACK_RISES) {
            pins->view.sda_oe = false;
            pins->rises = 0;
        }
    } else if (pins->rises < ACK_RISES) {
        pins->view.sda_oe = next_bit_pulls(pins);
    } else if (pins->received & 1) {
        interrupt(pins, edge, DIMMER_ON_NACK, dimmer_abandon);
    } else {
        fetch_byte(pins, edge);
    }
}

static void on_rise(struct dimmer_pins *pins)
{
    if (pins->chip.state == DIMMER_IDLE)
        return;
    pins->received = (uint8_t)(pins->received << 1 | pins->sda.level);
    pins->rises++;
}

static bool has_timer(const struct dimmer_pins *pins)
{
    return is_pca9632(&pins->chip) && pins->bus_timeout;
}

/* The timer is looked at once only its last tick is left, as few transfers get that far. */
static void restart_timer(struct dimmer_pins *pins, uint64_t last_cleared)
{
    const bool runs = has_timer(pins) && !(pins->scl.level && pins->sda.level);
    pins->timer_due = runs ? last_cleared + pins->timer_span : DIMMER_NEVER;
    pins->timer_expiring = false;
}

static void on_timer(struct dimmer_pins *pins, uint64_t edge)
{
    pins->timer_due = DIMMER_NEVER;
    if (pins->chip.state == DIMMER_IDLE)
        return;
    if (pins->timer_expiring) {
        interrupt(pins, edge, DIMMER_ON_TIME_OUT, dimmer_abandon);
        return;
    }
    bring_chip_to(pins, edge);
    pins->timer_due = edge + dimmer_outputs_to_tick(&pins->chip) + 1;
    pins->timer_expiring = true;
}

static void on_sda(struct dimmer_pins *pins, uint64_t edge)
{
    take_change(&pins->sda);
    if (pins->scl.level) {
        pins->condition_due = edge + pins->hold;
        restart_timer(pins, edge - 1);
    }
}

static void on_scl(struct dimmer_pins *pins, uint64_t edge)
{
    take_change(&pins->scl);
    pins->condition_due = DIMMER_NEVER;
    restart_timer(pins, edge);
    if (pins->scl.level)
        on_rise(pins);
    else
        on_fall(pins, edge);
}

static void on_condition(struct dimmer_pins *pins, uint64_t edge)
{
    pins->condition_due = DIMMER_NEVER;
    dimmer_note_condition(&pins->chip, pins->rises);
    if (pins->sda.level)
        interrupt(pins, edge, DIMMER_ON_STOP, dimmer_stop);
    else
        interrupt(pins, edge, DIMMER_ON_START, dimmer_start);
}

/* In this order a time-out beats SCL, a rise carries the new SDA, and either undoes a condition. */
static void act(struct dimmer_pins *pins, uint64_t edge)
{
    if (pins->timer_due == edge)
        on_timer(pins, edge);
    if (pins->sda.due[0] == edge)
        on_sda(pins, edge);
    if (pins->scl.due[0] == edge)
        on_scl(pins, edge);
    if (pins->condition_due == edge)
        on_condition(pins, edge);
    pins->due = sooner(sooner(pins->scl.due[0], pins->sda.due[0]),
                       sooner(pins->condition_due, pins->timer_due));
}

void dimmer_pins_advance(struct dimmer_pins *pins, uint64_t clocks)
{
    pins->has_run |= clocks != 0;
    if (pins->in_reset) {
        if (clocks) {
            pins->scl.level = pins->scl.input;
            pins->sda.level = pins->sda.input;
        }
        return;
    }
    const uint64_t start = pins->now;
    const uint64_t end = start + sooner(clocks, BOOKING_LIMIT);
    while (pins->due <= end)
        act(pins, pins->due);
    dimmer_advance(&pins->chip, clocks - (pins->now - start));
    pins->now = end;
    show_leds(pins);
}

static void set_line(struct dimmer_pins *pins, struct dimmer_line *line, bool level)
{
    if (line->input == level)
        return;
    line->input = level;
    if (!pins->in_reset)
        book_change(pins, line);
}

void dimmer_pins_set(struct dimmer_pins *pins, bool scl, bool sda)
{
    set_line(pins, &pins->scl, scl);
    set_line(pins, &pins->sda, sda);
}

static void enter_reset(struct dimmer_pins *pins)
{
    pins->in_reset = true;
    clear_line(&pins->scl);
    clear_line(&pins->sda);
    pins->due = pins->condition_due = pins->timer_due = DIMMER_NEVER;
    interrupt(pins, pins->now, DIMMER_ON_RESET, dimmer_reset);
    show_leds(pins);
}

/* The timer can wait: only a START ends idleness, and the high lines before it clear the timer. */
static void leave_reset(struct dimmer_pins *pins)
{
    pins->in_reset = false;
    if (!pins->has_run) {
        pins->scl.level = pins->scl.input;
        pins->sda.level = pins->sda.input;
    }
    if (pins->scl.input != pins->scl.level)
        book_change(pins, &pins->scl);
    if (pins->sda.input != pins->sda.level)
        book_change(pins, &pins->sda);
}

void dimmer_pins_set_reset(struct dimmer_pins *pins, bool rst_n)
{
    if (rst_n && pins->in_reset) {
        leave_reset(pins);
    } else if (!rst_n && !pins->in_reset) {
        pins->scl.level = last_sample(pins, &pins->scl);
        pins->sda.level = last_sample(pins, &pins->sda);
        enter_reset(pins);
    }
}

bool dimmer_pins_init(struct dimmer_pins *pins, enum dimmer_kind kind, uint8_t address,
                      uint32_t clock_hz)
{
    struct dimmer chip;
    if (clock_hz < MIN_CLOCK_HZ || clock_hz > MAX_CLOCK_HZ ||
        !dimmer_init(&chip, kind, address, clock_hz))
        return false;
    const uint64_t hz = clock_hz;
    const uint32_t filter = (uint32_t)(variant_of(&chip)->filter_ns * hz / NS_PER_SECOND);
    *pins = (struct dimmer_pins){
        .chip = chip,
        .bus_timeout = true,
        .scl.input = true,
        .sda.input = true,
        .delay = (filter < MIN_FILTER ? MIN_FILTER : filter) + LATENCY,
        .hold = (uint32_t)((dimmer_info(kind)->hold_ns * hz + NS_PER_SECOND - 1) / NS_PER_SECOND),
        .timer_span = (TIME_OUT_TICKS - 1) * chip.divider,
    };
    enter_reset(pins);
    return true;
}

/* Whether the booked changes of SCL might show. A lone rise never does, nor do most falls. */
static bool scl_may_show(const struct dimmer_pins *pins)
{
    if (pins->scl.changes != 1 || !pins->scl.level)
        return pins->scl.changes > 1;
    if (pins->chip.state != DIMMER_READING)
        return pins->rises >= DATA_RISES;
    return pins->rises == ACK_RISES || next_bit_pulls(pins) != pins->view.sda_oe;
}

/* The first edge at which a START or STOP might show, unless SCL shows first. */
static uint64_t condition_may_show_at(const struct dimmer_pins *pins)
{
    uint64_t edge = pins->condition_due;
    if (pins->sda.changes &&
        (pins->scl.level || pins->scl.due[0] < pins->sda.due[pins->sda.changes - 1]))
        edge = sooner(edge, pins->sda.due[0] + pins->hold);
    const bool shows =
        edge != DIMMER_NEVER && (pins->view.sda_oe || pins->chip.state == DIMMER_RESET_ARMED ||
                                 dimmer_outputs_await_stop(&pins->chip));
    return shows ? edge : DIMMER_NEVER;
}

uint64_t dimmer_pins_bus_quiet(const struct dimmer_pins *pins)
{
    uint64_t edge = condition_may_show_at(pins);
    if (scl_may_show(pins))
        edge = sooner(edge, pins->scl.due[0]);
    /* A booked change may yet start the timer. */
    if (pins->view.sda_oe && has_timer(pins))
        edge = sooner(edge, sooner(pins->timer_due, pins->now + pins->timer_span));
    return edge == DIMMER_NEVER ? DIMMER_NEVER : edge - pins->now - 1;
}

uint64_t dimmer_pins_quiet(const struct dimmer_pins *pins)
{
    return sooner(dimmer_pins_bus_quiet(pins), dimmer_quiet(&pins->chip));
}
