/* A capture or waveform file, as a stream of changes to the pins of one chip. */
#ifndef FLOWS_CAPTURE_H
#define FLOWS_CAPTURE_H

#include "base/units.h"
#include "check/pins/pin_checker.h"
#include "flows/capture/channels.h"
#include "sim/transfer.h"

#include <stdio.h>

#define NO_BYTES                                                                                   \
    "there is no whole byte: are SCL and SDA swapped, or sampled too slowly? For volts, see "      \
    "--threshold"

struct capture_settings {
    struct channel_names names;
    struct wave_options reading;
    struct input *input; /* the file, if it is already open as text; the capture takes it over */
    uint64_t resolution; /* replaces what the file shows, unless it is 0 */
};

/* Times are picoseconds from the file's first instant. */
struct capture {
    struct wave *wave;
    struct channel channels[PINS];
    uint16_t leds;          /* those that have a channel */
    uint16_t named_leds;    /* those whose channel the user named */
    uint64_t resolution;    /* an edge is seen up to this late; it may shrink during reading */
    char rate_doubt[80];    /* why times rest on a guessed sample rate, or "" */
    struct pin_sample pins; /* as far as the file has been read */

    wave_time origin;
    uint64_t gap_at; /* when SCL or SDA first lost its level, or 0 */
    bool bus_seen, resolution_known;
    uint64_t changes, changed_at;
};

/* Whether or not it fails, close the capture. */
bool capture_open(struct capture *capture, const char *path,
                  const struct capture_settings *settings, struct error *error);
/* `*pins` is NULL at the end, and otherwise valid until the next call. */
bool capture_next(struct capture *capture, const struct pin_sample **pins, struct error *error);
void capture_close(struct capture *capture);

/* Of what may have spoiled the reading. */
void capture_warn(FILE *out, const struct capture *capture);
/* "0x50 0x62", or "no address at all" */
void addresses_print(FILE *out, const bool answered[MAX_ADDRESS + 1]);
/* As a viewer shows that time, to the nanosecond. */
struct figure capture_time(const struct capture *capture, uint64_t time);

#endif
