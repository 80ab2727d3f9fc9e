#include "report/explain/explainer.h"

#include "base/memory.h"
#include "base/output.h"
#include "report/explain/register_words.h"
#include "sim/datasheet.h"

#include <limits.h>
#include <stdlib.h>

#define MODEL_HZ       100000000u
#define MODEL_PERIOD   (SECOND / MODEL_HZ)
#define TIME_OUT       (30720 * US)
#define ENTRY_MESSAGES 4 /* a transfer with more goes on in another entry */
#define TOPIC_CONTROL  DIMMER_MAX_REGISTERS

static struct moment moment_at(const struct explainer *explainer, uint64_t line)
{
    return (struct moment){explainer->now, line};
}

static void catch_up(struct explainer *explainer, uint64_t time)
{
    explainer->now = most(explainer->now, time);
    const uint64_t clocks = explainer->now / MODEL_PERIOD;
    for (size_t i = 0; i < explainer->count; i++)
        dimmer_advance(&explainer->chips[i], clocks - explainer->clocks);
    explainer->clocks = clocks;
}

static void look_at_leds(struct explainer *explainer, bool all)
{
    for (uint32_t chip = 0; chip < explainer->count; chip++) {
        for (uint32_t led = 0; led < dimmer_info(explainer->chips[chip].kind)->leds; led++) {
            const struct look look = look_of(&explainer->chips[chip], led);
            if (explainer->changes && (all || !same_look(look, explainer->looks.of[chip][led])))
                fwrite(&(struct look_change){explainer->now, look, chip, led},
                       sizeof(struct look_change), 1, explainer->changes);
            explainer->looks.of[chip][led] = look;
        }
    }
}

static void take_warnings(struct explainer *explainer, uint64_t line, bool run_ends)
{
    for (size_t i = 0; i < explainer->count; i++)
        warnings_take(&explainer->warnings, &explainer->chips[i], moment_at(explainer, line),
                      run_ends);
}

static void tell_chips(struct explainer *explainer, void (*tell)(struct dimmer *chip))
{
    for (size_t i = 0; i < explainer->count; i++)
        tell(&explainer->chips[i]);
}

static void say_control(struct explainer *explainer, const struct dimmer *chip)
{
    FILE *const out = entry_line(&explainer->writer, chip, TOPIC_CONTROL + dimmer_control(chip));
    if (!out)
        return;
    fputs("control byte: ", out);
    control_print(out, chip);
    fputc('\n', out);
}

/* A control byte with no auto-increment needs no line of its own if data follows. */
static void end_message(struct explainer *explainer)
{
    for (size_t i = 0; i < explainer->count; i++)
        if (explainer->message.unsaid >> i & 1)
            say_control(explainer, &explainer->chips[i]);
    explainer->message.unsaid = 0;
}

static void end_entry(struct explainer *explainer)
{
    struct entry_writer *const writer = &explainer->writer;
    if (!writer->open)
        return;
    if (!writer->messages && !ftell(writer->head))
        fputs("START, and no whole byte", writer->head);
    entry_end(writer);
    look_at_leds(explainer, false);
    writer->entry.looks = explainer->looks;
    timeline_add(&explainer->timeline, &writer->entry);
}

static void say_write(struct explainer *explainer, const struct dimmer *chip, unsigned pointer,
                      uint8_t byte)
{
    if (chip->kind == DIMMER_PCA9632 && pointer <= AT_MODE2) /* a change of mode is no fade */
        entry_mark(&explainer->writer, byte);
    FILE *const out = entry_line(&explainer->writer, chip, pointer);
    if (!out)
        return;
    fprintf(out, "%s = 0x%02x: ", register_word(chip, pointer), byte);
    if (pointer < dimmer_info(chip->kind)->inputs)
        fputs("ignored, as it is read-only", out);
    else
        meaning_print(out, chip, pointer, byte);
    fputc('\n', out);
}

/* Something outside may pull any pin low, so of INPUT only the LEDs that are steadily on are known.
 */
static uint8_t expected_read(const struct explainer *explainer, size_t index, uint8_t byte)
{
    const struct dimmer *const chip = &explainer->chips[index];
    const unsigned pointer = explainer->message.pointers[index];
    if (pointer >= dimmer_info(chip->kind)->inputs)
        return explainer->message.bytes[index];
    for (unsigned pin = 0; pin < CHAR_BIT; pin++)
        if (led_source(chip, pointer * CHAR_BIT + pin) == SELECTS_ON)
            byte &= (uint8_t) ~(1u << pin);
    return byte;
}

static void say_read(struct explainer *explainer, size_t index, uint8_t byte)
{
    const struct dimmer *const chip = &explainer->chips[index];
    const unsigned pointer = explainer->message.pointers[index];
    const uint8_t expected = expected_read(explainer, index, byte);
    entry_mark(&explainer->writer, byte != expected);
    FILE *const out = entry_line(&explainer->writer, chip, pointer);
    if (!out)
        return;
    fprintf(out, "%s reads 0x%02x", register_word(chip, pointer), byte);
    if (byte != expected)
        fprintf(out, ", where the model has 0x%02x", expected);
    fputs(": ", out);
    meaning_print(out, chip, pointer, byte);
    fputc('\n', out);
}

/* Returns whether the chip took it. A byte that the wire shows as refused did not reach it. */
static bool offer(struct explainer *explainer, size_t index, const struct bus_event *event)
{
    struct dimmer *const chip = &explainer->chips[index];
    const struct dimmer before = *chip;
    if (!dimmer_write(chip, event->byte))
        return false;
    if (!event->acked) {
        *chip = before;
        dimmer_abandon(chip);
        return false;
    }
    const enum dimmer_state state = dimmer_state(&before);
    explainer->message.unsaid &= (uint8_t) ~(1u << index);
    if (state == DIMMER_WRITING)
        say_write(explainer, chip, dimmer_pointer(&before), event->byte);
    else if (state == DIMMER_CONTROL && dimmer_control(chip) != dimmer_pointer(chip))
        say_control(explainer, chip);
    else if (state == DIMMER_CONTROL)
        explainer->message.unsaid |= (uint8_t)(1u << index);
    else if (state == DIMMER_ADDRESS && dimmer_state(chip) == DIMMER_RESET_KEY1)
        entry_say(&explainer->writer, chip, "the software reset address");
    else if (state == DIMMER_ADDRESS && event->byte >> 1 != chip->address)
        entry_say(&explainer->writer, chip, "a group address");
    return true;
}

static bool offer_to_all(struct explainer *explainer, const struct bus_event *event)
{
    bool taken = false;
    for (size_t i = 0; i < explainer->count; i++)
        taken |= offer(explainer, i, event);
    return taken;
}

static void take_address(struct explainer *explainer, const struct bus_event *event)
{
    const uint8_t address = event->byte >> 1;
    entry_address(&explainer->writer, event->byte);
    explainer->message.addressed = true;
    explainer->message.address = address;
    explainer->message.read = event->byte & 1;
    explainer->message.refused = !event->acked;
    explainer->message.ours = offer_to_all(explainer, event);
    explainer->addressed |= explainer->message.ours;
    if (explainer->in_reset) {
        entry_say(&explainer->writer, NULL,
                  event->acked ? "acknowledged, yet RESET is low, so it is ignored: see --reset"
                               : "ignored, as RESET is low");
    } else if (!event->acked) {
        struct bus_models models = {.count = explainer->count};
        for (size_t i = 0; i < explainer->count; i++)
            models.at[i] = &explainer->chips[i];
        entry_say(&explainer->writer, NULL, "the address is not acknowledged");
        warnings_refused_address(&explainer->warnings, models, address,
                                 moment_at(explainer, explainer->line));
    } else if (!explainer->message.ours) {
        entry_say(&explainer->writer, NULL, "another device answers");
        explainer->warnings.foreign[address] = true;
    }
}

static void take_data(struct explainer *explainer, const struct bus_event *event)
{
    entry_data(&explainer->writer, event->byte);
    if (explainer->message.read) {
        for (size_t i = 0; i < explainer->count; i++)
            if (dimmer_state(&explainer->chips[i]) == DIMMER_READING)
                say_read(explainer, i, event->byte);
        return;
    }
    const bool taken = offer_to_all(explainer, event);
    if (taken && explainer->changes)
        look_at_leds(explainer, false);
    if (taken || !explainer->message.ours || explainer->message.refused)
        return;
    explainer->message.refused = true;
    if (event->acked) {
        entry_say(&explainer->writer, NULL, "a byte is acknowledged that the model refuses");
        return;
    }
    entry_say(&explainer->writer, NULL, "a byte is not acknowledged, and the rest is ignored");
    warnings_refused_byte(&explainer->warnings, explainer->message.address, event->byte,
                          moment_at(explainer, explainer->line));
}

static void end_ack(struct explainer *explainer, bool acked)
{
    for (size_t i = 0; i < explainer->count; i++) {
        struct dimmer *const chip = &explainer->chips[i];
        if (dimmer_state(chip) == DIMMER_READING && !acked)
            dimmer_abandon(chip);
        explainer->message.pointers[i] = (uint8_t)dimmer_pointer(chip);
        explainer->message.bytes[i] = dimmer_read(chip);
    }
}

static void take_condition(struct explainer *explainer, const struct bus_event *event)
{
    struct entry_writer *const writer = &explainer->writer;
    const bool start = event->kind == BUS_START;
    end_message(explainer);
    if (writer->open && event->rises > 1 && event->rises < ACK_BIT)
        entry_say(writer, NULL, start ? "a START inside a byte" : "a STOP inside a byte");
    for (size_t i = 0; i < explainer->count; i++) {
        struct dimmer *const chip = &explainer->chips[i];
        if (!start && dimmer_state(chip) == DIMMER_RESET_ARMED)
            entry_say(writer, chip, "software reset: every register is as at power-on");
        dimmer_note_condition(chip, event->rises);
    }
    if (!explainer->in_reset)
        tell_chips(explainer, start ? dimmer_start : dimmer_stop);
    take_warnings(explainer, explainer->condition_line, false);

    /* A repeated START that comes much later is shown at its own time. */
    if (start && writer->open && (writer->messages >= ENTRY_MESSAGES || event->stall > MS)) {
        entry_say(writer, NULL, "no STOP: a repeated START follows");
        end_entry(explainer);
    }
    if (!start)
        end_entry(explainer);
    explainer->transfers += start && !explainer->in_transfer;
    if (start && !writer->open)
        entry_begin(writer, explainer->now, explainer->transfers);
    explainer->in_transfer = start;
    explainer->message.addressed = false;
}

static void on_event(void *context, const struct bus_event *event)
{
    struct explainer *const explainer = context;
    catch_up(explainer, event->time);
    for (size_t i = 0; event->stall > TIME_OUT && i < explainer->count; i++) {
        struct dimmer *const chip = &explainer->chips[i];
        if (chip->kind == DIMMER_PCA9632 && dimmer_state(chip) != DIMMER_IDLE) {
            entry_say(&explainer->writer, chip, "bus time-out: the rest of the message is ignored");
            dimmer_abandon(chip);
        }
    }
    if (event->kind == BUS_START || event->kind == BUS_STOP) {
        take_condition(explainer, event);
    } else if (event->rises == ACK_BIT && explainer->writer.open) {
        if (event->kind == BUS_FALL)
            end_ack(explainer, event->acked);
        else
            (explainer->message.addressed ? take_data : take_address)(explainer, event);
        explainer->bytes += event->kind == BUS_RISE;
        take_warnings(explainer, explainer->line, false);
    }
}

static void take_reset(struct explainer *explainer, uint64_t time)
{
    struct entry_writer *const writer = &explainer->writer;
    catch_up(explainer, time);
    end_message(explainer);
    end_entry(explainer);
    tell_chips(explainer, dimmer_reset);
    if (!explainer->transfers)
        return;
    entry_begin(writer, explainer->now, explainer->transfers);
    fputs("RESET", writer->head);
    entry_say(writer, NULL, "every register is as at power-on");
    end_entry(explainer);
}

void explainer_feed(struct explainer *explainer, uint64_t time, bool scl, bool sda, bool in_reset)
{
    bus_monitor_feed(&explainer->monitor, time, scl, sda);
    /* The monitor tells of a START or a STOP only later. */
    if (scl && sda != explainer->sda)
        explainer->condition_line = explainer->line;
    explainer->sda = sda;
    if (in_reset && !explainer->in_reset)
        take_reset(explainer, time);
    explainer->in_reset = in_reset;
}

void explainer_observe(void *context, const struct sim *sim)
{
    explainer_feed(context, sim->now, sim->scl, sim->sda, !sim->rst_n);
}

void explainer_finish(struct explainer *explainer, uint64_t time, const struct sim *sim)
{
    bus_monitor_finish(&explainer->monitor);
    end_message(explainer);
    if (explainer->writer.open)
        entry_say(&explainer->writer, NULL, "no STOP follows");
    end_entry(explainer);
    timeline_finish(&explainer->timeline);
    catch_up(explainer, time);
    take_warnings(explainer, explainer->line, true);
    for (size_t i = 0; sim && i < explainer->count; i++)
        explainer->chips[i] = sim->chips[i].model.chip;
    look_at_leds(explainer, false);
}

struct explainer_setup explainer_setup_for(const struct sim *sim)
{
    struct explainer_setup setup = {.chips.count = sim->count, .spike = SECOND, .hold = SECOND};
    for (size_t i = 0; i < sim->count; i++) {
        const struct chip_id chip = setup.chips.at[i] = sim->chips[i].id;
        const uint64_t surely_filtered = filter_clocks(chip.kind, sim->clock_hz) - 1;
        setup.spike = least(setup.spike, surely_filtered * SECOND / sim->clock_hz);
        setup.hold = least(setup.hold, dimmer_info(chip.kind)->hold_ns * NS);
    }
    return setup;
}

struct explainer *explainer_open(const struct explainer_setup *setup, struct error *error)
{
    struct explainer *const explainer = allocate(1, sizeof *explainer);
    struct timeline *const timeline = &explainer->timeline;
    timeline->text = spool_open(error);
    if (setup->for_page) {
        timeline->rows = spool_open(error);
        explainer->changes = spool_open(error);
    }
    if (!timeline->text || (setup->for_page && !(timeline->rows && explainer->changes))) {
        explainer_close(explainer);
        return NULL;
    }
    explainer->monitor = (struct bus_monitor){
        .spike = setup->spike, .hold = setup->hold, .tell = on_event, .context = explainer};
    explainer->count = setup->chips.count;
    explainer->writer.names_chips = explainer->count > 1;
    for (size_t i = 0; i < explainer->count; i++)
        dimmer_init(&explainer->chips[i], setup->chips.at[i].kind, setup->chips.at[i].address,
                    MODEL_HZ);
    look_at_leds(explainer, true);
    timeline->chips = setup->chips;
    timeline->origin = setup->origin;
    timeline->untimed = setup->untimed;
    timeline->unfolded = setup->unfolded;
    timeline->shown = explainer->looks;
    return explainer;
}

void explainer_close(struct explainer *explainer)
{
    if (!explainer)
        return;
    if (explainer->writer.open)
        entry_end(&explainer->writer);
    FILE *const spools[] = {explainer->timeline.text, explainer->timeline.rows, explainer->changes};
    for (size_t i = 0; i < COUNT(spools); i++)
        if (spools[i])
            fclose(spools[i]);
    free(explainer);
}
