#include "flows/capture/capture.h"

#include "check/pins/register_roles.h"

#include <inttypes.h>

#define MAX_DAYS     100
#define MAX_TIME     (WAVE_SECOND * 86400 * MAX_DAYS)
#define SLOWEST_RATE 1000u /* nobody captures I2C at less; such a rate is a file's mistake */
#define GUESSED_RATE 1000000u

/* False if the pin has no level, in which case `*high` stays as it is. */
static bool read_pin(const struct capture *capture, unsigned pin, bool *high)
{
    const struct channel *const channel = &capture->channels[pin];
    if (!channel->found)
        return false;
    const char value = wave_value(capture->wave, channel->signal)[channel->offset];
    const bool low = value == '0' || value == 'l';
    if (!low && value != '1' && value != 'h' && value != 'z')
        return false;
    *high = !low;
    return true;
}

/* Returns whether any has changed. */
static bool read_pins(struct capture *capture)
{
    struct pin_sample *const pins = &capture->pins;
    const struct pin_sample before = *pins;
    bool high = true;
    const bool has_scl = read_pin(capture, PIN_SCL, &pins->scl);
    const bool has_sda = read_pin(capture, PIN_SDA, &pins->sda);
    capture->bus_seen |= has_scl && has_sda;
    if (capture->bus_seen && !(has_scl && has_sda) && !capture->gap_at)
        capture->gap_at = pins->time;
    pins->in_reset = read_pin(capture, PIN_RESET, &high) && !high;
    pins->visible = pins->low = 0;
    for (unsigned led = 0; capture->leds >> led; led++) {
        if (read_pin(capture, PIN_LED0 + led, &high)) {
            pins->visible |= bit(led);
            pins->low |= high ? 0 : bit(led);
        }
    }
    return pins->scl != before.scl || pins->sda != before.sda || pins->low != before.low ||
           pins->in_reset != before.in_reset || pins->visible != before.visible;
}

/*
 * A file that gives times does not say how often they were sampled, but no two changes can be
 * closer than that. The first instant is no edge, and need not fall on a sample.
 */
static void note_change(struct capture *capture)
{
    const uint64_t gap = capture->pins.time - capture->changed_at;
    if (capture->changes++ > 1 && !capture->resolution_known && gap < capture->resolution)
        capture->resolution = gap;
    capture->changed_at = capture->pins.time;
}

bool capture_next(struct capture *capture, const struct pin_sample **pins, struct error *error)
{
    struct wave *const wave = capture->wave;
    *pins = NULL;
    while (wave->next != WAVE_NEVER) {
        if (!wave_advance(wave, error))
            return false;
        if (wave->time - capture->origin > MAX_TIME)
            return FAIL(error, "%s: it lasts over %d days: is its timescale or sample rate right?",
                        wave->path, MAX_DAYS);
        capture->pins.time = (uint64_t)((wave->time - capture->origin) / WAVE_PS);
        if ((read_pins(capture) || !capture->changes) && capture->bus_seen) {
            note_change(capture);
            *pins = &capture->pins;
            break;
        }
    }
    return true;
}

static bool open_wave(struct capture *capture, const char *path, struct input *input,
                      struct wave_options reading, struct error *error)
{
    capture->wave = wave_open_with(path, input, &reading, error);
    if (!capture->wave)
        return false;
    if (capture->wave->rate_missing)
        snprintf(capture->rate_doubt, sizeof capture->rate_doubt, "it states no sample rate");
    if (reading.rate || !capture->wave->rate || capture->wave->rate >= SLOWEST_RATE)
        return true;
    snprintf(capture->rate_doubt, sizeof capture->rate_doubt,
             "its sample rate of %" PRIu64 " Hz is too low to be true", capture->wave->rate);
    wave_close(capture->wave);
    reading.rate = GUESSED_RATE;
    return open_wave(capture, path, NULL, reading, error);
}

/* Other columns may hold anything. */
static void want_only_pins(const struct capture *capture)
{
    const struct wave *const wave = capture->wave;
    for (size_t i = 0; i < wave->track_count; i++)
        wave->tracks[i].unwanted = true;
    for (const struct channel *pin = capture->channels; pin < capture->channels + PINS; pin++)
        if (pin->found)
            wave->tracks[wave->signals[pin->signal].track].unwanted = false;
}

bool capture_open(struct capture *capture, const char *path,
                  const struct capture_settings *settings, struct error *error)
{
    *capture = (struct capture){0};
    if (!open_wave(capture, path, settings->input, settings->reading, error) ||
        !channels_find(capture->wave, &settings->names, capture->channels, error))
        return false;
    const struct wave *const wave = capture->wave;
    want_only_pins(capture);
    if (settings->reading.rate && !wave->rate)
        return FAIL(error, "%s: it gives times, not samples, so --rate does not apply", path);
    for (unsigned led = 0; led < DIMMER_MAX_LEDS; led++) {
        capture->leds |= capture->channels[PIN_LED0 + led].found ? bit(led) : 0;
        capture->named_leds |= settings->names.given[PIN_LED0 + led] ? capture->leds & bit(led) : 0;
    }
    capture->origin = wave->next == WAVE_NEVER ? 0 : wave->next;
    capture->resolution = wave->rate || wave->bytes_only
                              ? (uint64_t)((wave->unit + WAVE_PS - 1) / WAVE_PS)
                              : SECOND / SLOWEST_RATE;
    if (settings->resolution)
        capture->resolution = settings->resolution;
    capture->resolution_known = wave->rate || wave->bytes_only || settings->resolution;
    return true;
}

void capture_close(struct capture *capture)
{
    wave_close(capture->wave);
}

void capture_warn(FILE *out, const struct capture *capture)
{
    if (*capture->rate_doubt)
        fprintf(out, "%s: warning: %s, so times are for 1 MHz: give --rate\n", capture->wave->path,
                capture->rate_doubt);
    if (*capture->wave->caveat)
        fprintf(out, "%s: warning: %s\n", capture->wave->path, capture->wave->caveat);
    if (capture->gap_at)
        fprintf(out, "%s: warning: at %s: SCL or SDA is X, so traffic may be missing\n",
                capture->wave->path, capture_time(capture, capture->gap_at).text);
}

void addresses_print(FILE *out, const bool answered[MAX_ADDRESS + 1])
{
    bool any = false;
    for (unsigned address = 0; address <= MAX_ADDRESS; address++) {
        if (answered[address]) {
            fprintf(out, "%s0x%02x", any ? " " : "", address);
            any = true;
        }
    }
    fputs(any ? "" : "no address at all", out);
}

struct figure capture_time(const struct capture *capture, uint64_t time)
{
    const wave_time shown = capture->origin + time * WAVE_PS;
    const wave_time size = shown < 0 ? -shown : shown;
    struct figure figure;
    snprintf(figure.text, sizeof figure.text, "%s%" PRIu64 ".%09" PRIu64 " s", shown < 0 ? "-" : "",
             (uint64_t)(size / WAVE_SECOND), (uint64_t)(size % WAVE_SECOND / WAVE_PS / NS));
    return figure;
}
