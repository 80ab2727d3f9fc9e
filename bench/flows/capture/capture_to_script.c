#include "flows/capture/capture_to_script.h"

#include "base/memory.h"
#include "check/pins/bus_monitor.h"
#include "test/script/script_writer.h"

#include <stdlib.h>

#define SHORTEST_PAUSE MS /* within a transfer, that is worth a wait */
#define MODEL_HZ       1000000u

struct decoding {
    const struct capture *capture;
    FILE *out;
    /* The named chips follow the bus, to tell which messages are theirs. */
    struct dimmer chips[MAX_CHIPS];
    size_t chip_count;
    uint64_t messages;
    struct traffic traffic;

    bool in_transfer, addressed, reading, foreign, in_reset;
    uint64_t idle_since, reset_at, pause;
    char bits[ACK_BIT + 1]; /* of the byte in progress, not yet written */
    unsigned bit_count;
};

static void put_wait(const struct decoding *decoding, uint64_t time)
{
    if (time >= NS)
        SCRIPT_WRITE(decoding->out, .kind = STEP_WAIT, .time = time - time % NS);
}

static void put_idle(const struct decoding *decoding, uint64_t until)
{
    if (decoding->messages && !decoding->in_transfer && until > decoding->idle_since)
        put_wait(decoding, until - decoding->idle_since);
}

static void put_pause(struct decoding *decoding)
{
    if (decoding->pause >= SHORTEST_PAUSE)
        put_wait(decoding, decoding->pause);
    decoding->pause = 0;
}

static void put_bits(struct decoding *decoding)
{
    put_pause(decoding);
    decoding->bits[decoding->bit_count] = '\0';
    if (decoding->bit_count)
        SCRIPT_WRITE(decoding->out, .kind = STEP_BITS, .bits = decoding->bits);
    decoding->bit_count = 0;
}

static void tell_chips(struct decoding *decoding, void (*tell)(struct dimmer *chip))
{
    for (size_t i = 0; i < decoding->chip_count; i++)
        tell(&decoding->chips[i]);
}

static bool chips_accept(struct decoding *decoding, uint8_t byte)
{
    bool accepted = false;
    for (size_t i = 0; i < decoding->chip_count; i++)
        accepted |= dimmer_write(&decoding->chips[i], byte);
    return accepted;
}

/* Lets the chips send a byte. Returns the name of its register if that is an INPUT, or NULL. */
static const char *chips_send(struct decoding *decoding)
{
    const char *input = NULL;
    for (size_t i = 0; i < decoding->chip_count; i++) {
        struct dimmer *const chip = &decoding->chips[i];
        const struct dimmer_info *const info = dimmer_info(chip->kind);
        if (dimmer_state(chip) == DIMMER_READING && dimmer_pointer(chip) < info->inputs)
            input = info->register_names[dimmer_pointer(chip)];
        dimmer_read(chip);
    }
    return input;
}

/* INPUT shows the board's wiring and the phase of each wave, which a script does not repeat. */
static void put_read(struct decoding *decoding, const struct bus_event *event)
{
    const char *const input = chips_send(decoding);
    const struct step step = {
        .kind = STEP_RECV, .ack = event->acked, .checked = !input, .byte = event->byte};
    char *const comment = input ? format_text("%s = 0x%02x", input, event->byte) : NULL;
    script_write(decoding->out, NULL, &step, comment);
    free(comment);
}

static void put_byte(struct decoding *decoding, const struct bus_event *event)
{
    const bool sent = !decoding->addressed || !decoding->reading;
    const bool accepted = sent && chips_accept(decoding, event->byte);
    if (!decoding->addressed) {
        decoding->reading = event->byte & 1;
        decoding->traffic.answered[event->byte >> 1] |= event->acked;
        decoding->foreign = decoding->chip_count && event->acked && !accepted;
    }
    decoding->addressed = true;
    if (decoding->bit_count < ACK_BIT) {
        put_bits(decoding);
        return;
    }

    put_pause(decoding);
    decoding->bit_count = 0;
    decoding->traffic.bytes++;
    decoding->traffic.bytes_in_reset += decoding->in_reset;
    /* No chip of the script will play the other device's part, so the controller does. */
    if (decoding->foreign) {
        step_print(decoding->out, NULL, &(struct step){.kind = STEP_BITS, .bits = decoding->bits});
        fputs("  # ", decoding->out);
    }
    if (sent)
        SCRIPT_WRITE(decoding->out, .kind = STEP_SEND, .byte = event->byte, .ack = event->acked);
    else
        put_read(decoding, event);
}

static void put_condition(struct decoding *decoding, const struct bus_event *event)
{
    const bool start = event->kind == BUS_START;
    if (!start && !decoding->in_transfer)
        return;
    /* The last rise of SCL was the condition's own. */
    decoding->bit_count -= decoding->bit_count > 0;
    put_bits(decoding);
    put_idle(decoding, event->time);
    if (start && !decoding->in_transfer)
        fprintf(decoding->out, "# at %s\n", capture_time(decoding->capture, event->time).text);
    SCRIPT_WRITE(decoding->out, .kind = start ? STEP_START : STEP_STOP);

    tell_chips(decoding, start ? dimmer_start : dimmer_stop);
    decoding->messages += start;
    decoding->in_transfer = start;
    decoding->addressed = false;
    decoding->idle_since = event->time;
}

static void on_event(void *context, const struct bus_event *event)
{
    struct decoding *const decoding = context;
    if (decoding->in_transfer && event->stall > decoding->pause)
        decoding->pause = event->stall;
    if (event->kind == BUS_START || event->kind == BUS_STOP) {
        put_condition(decoding, event);
    } else if (event->kind == BUS_RISE) {
        const bool high = event->rises == ACK_BIT ? !event->acked : event->byte & 1;
        decoding->bits[decoding->bit_count++] = high ? '1' : '0';
        if (event->rises == ACK_BIT)
            put_byte(decoding, event);
    }
}

/* A script begins with a reset of its own, so those before any traffic are left out. */
static void follow_reset(struct decoding *decoding, const struct pin_sample *pins)
{
    if (pins->in_reset && !decoding->in_reset)
        decoding->reset_at = pins->time;
    if (!pins->in_reset && decoding->in_reset && decoding->messages) {
        put_bits(decoding);
        put_idle(decoding, decoding->reset_at);
        SCRIPT_WRITE(decoding->out, .kind = STEP_RESET, .time = pins->time - decoding->reset_at);
        tell_chips(decoding, dimmer_reset);
        decoding->idle_since = pins->time;
    }
    decoding->in_reset = pins->in_reset;
}

bool capture_to_script(struct capture *capture, const struct capture_options *options, FILE *out,
                       struct traffic *traffic, struct error *error)
{
    struct decoding decoding = {.capture = capture, .out = out, .chip_count = options->chips.count};
    for (size_t i = 0; i < decoding.chip_count; i++) {
        const struct chip_id chip = options->chips.at[i];
        dimmer_init(&decoding.chips[i], chip.kind, chip.address, MODEL_HZ);
    }
    script_write_chips(out, &options->chips);

    struct bus_monitor monitor = {
        .spike = options->spike, .hold = options->hold, .tell = on_event, .context = &decoding};
    for (;;) {
        const struct pin_sample *pins;
        if (!capture_next(capture, &pins, error))
            return false;
        if (!pins)
            break;
        monitor.sampling = capture->resolution;
        bus_monitor_feed(&monitor, pins->time, pins->scl, pins->sda);
        follow_reset(&decoding, pins);
    }
    bus_monitor_finish(&monitor);
    if (decoding.in_transfer)
        fputs("# The capture ends inside this transfer.\n", out);
    *traffic = decoding.traffic;
    return true;
}

void traffic_warn(FILE *out, const char *path, const struct traffic *traffic,
                  const struct chip_list *chips)
{
    if (!traffic->bytes) {
        fprintf(out, "%s: warning: " NO_BYTES "\n", path);
        return;
    }
    if (traffic->bytes_in_reset)
        fprintf(out,
                "%s: warning: RESET was low during traffic, which the script plays to chips that "
                "are not in reset: see --reset\n",
                path);
    for (const struct chip_id *chip = chips->at; chip < chips->at + chips->count; chip++) {
        if (traffic->answered[chip->address])
            continue;
        fprintf(out, "%s: warning: %s never answered at its address; what answered is ", path,
                chip_name(*chip).text);
        addresses_print(out, traffic->answered);
        fputc('\n', out);
    }
}
