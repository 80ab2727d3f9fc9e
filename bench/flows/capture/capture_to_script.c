#include "flows/capture/capture_to_script.h"

#include "check/pins/bus_monitor.h"

#define SHORTEST_PAUSE MS /* within a transfer, that is worth a wait */
#define MODEL_HZ       1000000u

struct transcript {
    const struct capture *capture;
    FILE *out;
    /* The named chips follow the bus, to tell which messages are theirs. */
    struct dimmer chips[MAX_CHIPS];
    size_t chip_count;
    uint64_t messages, bytes;

    bool in_transfer, addressed, reading, foreign, in_reset;
    uint64_t idle_since, reset_at, pause;
    char bits[ACK_BIT + 1]; /* of the byte in progress, not yet written */
    unsigned bit_count;
};

static void put_wait(const struct transcript *transcript, uint64_t time)
{
    if (time >= NS)
        fprintf(transcript->out, "wait %s\n", format_exact_time(time - time % NS).text);
}

static void put_idle(const struct transcript *transcript, uint64_t until)
{
    if (transcript->messages && !transcript->in_transfer && until > transcript->idle_since)
        put_wait(transcript, until - transcript->idle_since);
}

static void put_pause(struct transcript *transcript)
{
    if (transcript->pause >= SHORTEST_PAUSE)
        put_wait(transcript, transcript->pause);
    transcript->pause = 0;
}

static void put_bits(struct transcript *transcript)
{
    put_pause(transcript);
    if (transcript->bit_count)
        fprintf(transcript->out, "bits %.*s\n", (int)transcript->bit_count, transcript->bits);
    transcript->bit_count = 0;
}

static void tell_chips(struct transcript *transcript, void (*tell)(struct dimmer *chip))
{
    for (size_t i = 0; i < transcript->chip_count; i++)
        tell(&transcript->chips[i]);
}

static bool chips_accept(struct transcript *transcript, uint8_t byte)
{
    bool accepted = false;
    for (size_t i = 0; i < transcript->chip_count; i++)
        accepted |= dimmer_write(&transcript->chips[i], byte);
    return accepted;
}

/* Lets the chips send a byte. Returns the name of its register if that is an INPUT, or NULL. */
static const char *chips_send(struct transcript *transcript)
{
    const char *input = NULL;
    for (size_t i = 0; i < transcript->chip_count; i++) {
        struct dimmer *const chip = &transcript->chips[i];
        const struct dimmer_info *const info = dimmer_info(chip->kind);
        if (dimmer_state(chip) == DIMMER_READING && dimmer_pointer(chip) < info->inputs)
            input = info->register_names[dimmer_pointer(chip)];
        dimmer_read(chip);
    }
    return input;
}

/* INPUT shows the board's wiring and the phase of each wave, which a script does not repeat. */
static void put_read(struct transcript *transcript, const struct decoded *event)
{
    const char *const input = chips_send(transcript);
    fprintf(transcript->out, "recv %s", event->acked ? "ack" : "nack");
    if (input)
        fprintf(transcript->out, "  # %s", input);
    fprintf(transcript->out, " = 0x%02x\n", event->byte);
}

static void put_byte(struct transcript *transcript, const struct decoded *event)
{
    const bool sent = !transcript->addressed || !transcript->reading;
    const bool accepted = sent && chips_accept(transcript, event->byte);
    if (!transcript->addressed) {
        transcript->reading = event->byte & 1;
        transcript->foreign = transcript->chip_count && event->acked && !accepted;
    }
    transcript->addressed = true;
    if (transcript->bit_count < ACK_BIT) {
        put_bits(transcript);
        return;
    }

    put_pause(transcript);
    transcript->bit_count = 0;
    transcript->bytes++;
    /* No chip of the script will play the other device's part, so the controller does. */
    if (transcript->foreign)
        fprintf(transcript->out, "bits %s  # ", transcript->bits);
    if (sent)
        fprintf(transcript->out, "send 0x%02x%s\n", event->byte, event->acked ? "" : " = nack");
    else
        put_read(transcript, event);
}

static void put_condition(struct transcript *transcript, const struct decoded *event)
{
    const bool start = event->kind == DECODED_START;
    if (!start && !transcript->in_transfer)
        return;
    /* The last rise of SCL was the condition's own. */
    transcript->bit_count -= transcript->bit_count > 0;
    put_bits(transcript);
    put_idle(transcript, event->time);
    if (start && !transcript->in_transfer)
        fprintf(transcript->out, "# at %s\n", capture_time(transcript->capture, event->time).text);
    fputs(start ? "start\n" : "stop\n", transcript->out);

    tell_chips(transcript, start ? dimmer_start : dimmer_stop);
    transcript->messages += start;
    transcript->in_transfer = start;
    transcript->addressed = false;
    transcript->idle_since = event->time;
}

static void on_event(void *context, const struct decoded *event)
{
    struct transcript *const transcript = context;
    if (transcript->in_transfer && event->stall > transcript->pause)
        transcript->pause = event->stall;
    if (event->kind == DECODED_START || event->kind == DECODED_STOP) {
        put_condition(transcript, event);
    } else if (event->kind == DECODED_RISE) {
        const bool high = event->rises == ACK_BIT ? !event->acked : event->byte & 1;
        transcript->bits[transcript->bit_count++] = high ? '1' : '0';
        if (event->rises == ACK_BIT)
            put_byte(transcript, event);
    }
}

/* A script begins with a reset of its own, so those before any traffic are left out. */
static void follow_reset(struct transcript *transcript, const struct tolerant_pins *pins)
{
    if (pins->in_reset && !transcript->in_reset)
        transcript->reset_at = pins->time;
    if (!pins->in_reset && transcript->in_reset && transcript->messages) {
        put_bits(transcript);
        put_idle(transcript, transcript->reset_at);
        fprintf(transcript->out, "reset %s\n",
                format_exact_time(pins->time - transcript->reset_at).text);
        tell_chips(transcript, dimmer_reset);
        transcript->idle_since = pins->time;
    }
    transcript->in_reset = pins->in_reset;
}

bool transcribe(struct capture *capture, const struct capture_options *options, FILE *out,
                uint64_t *bytes, struct error *error)
{
    struct transcript transcript = {
        .capture = capture, .out = out, .chip_count = options->chips.count};
    for (size_t i = 0; i < transcript.chip_count; i++) {
        const struct chip_id chip = options->chips.at[i];
        dimmer_init(&transcript.chips[i], chip.kind, chip.address, MODEL_HZ);
        fprintf(out, "chip %s 0x%02x\n", dimmer_info(chip.kind)->name, chip.address);
    }

    struct decoder decoder = {
        .spike = options->spike, .hold = options->hold, .tell = on_event, .context = &transcript};
    for (;;) {
        const struct tolerant_pins *pins;
        if (!capture_next(capture, &pins, error))
            return false;
        if (!pins)
            break;
        decoder.sampling = capture->resolution;
        decoder_feed(&decoder, pins->time, pins->scl, pins->sda);
        follow_reset(&transcript, pins);
    }
    decoder_finish(&decoder);
    if (transcript.in_transfer)
        fputs("# The capture ends inside this transfer.\n", out);
    *bytes = transcript.bytes;
    return true;
}
