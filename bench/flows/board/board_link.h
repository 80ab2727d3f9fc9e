/*
 * The host's side of the protocol in docs/boards.md. Commands are queued, and cross the cable
 * together when link_wait() asks for a report.
 */
#ifndef FLOWS_BOARD_LINK_H
#define FLOWS_BOARD_LINK_H

#include "flows/board/serial_port.h"
#include "dimmer.h"

#define LINK_BURST 4096 /* bytes, after which a report is due */
/* Up to here, clocks are cheaper to spell out than to wait for a report on. */
#define LINK_LONGEST_RUN 4096

struct link {
    struct serial port;
    enum dimmer_kind kind; /* of the core on the board */
    uint64_t timeout;      /* milliseconds for an exchange */
    /* The board's clocks that one exchange may take. It follows the pace of the board. */
    uint32_t budget;
    uint16_t crc;
    size_t queued;
    uint8_t queue[2 * LINK_BURST];
};

/* The core's outputs are packed by link_pins(). */
struct link_report {
    uint32_t pins, signature;
};

/* Finds out what the board holds, whatever state an earlier run left it in. */
bool link_open(struct link *link, const char *path, uint64_t timeout_ms, struct error *error);
void link_close(struct link *link);

/* Holds the core in reset, lets go of its LEDs and clears the signature. */
void link_restart(struct link *link);
void link_straps(struct link *link, bool rst_n, unsigned address_pins);
void link_pull(struct link *link, uint16_t leds);
/* Up to LINK_LONGEST_RUN clocks, with the lines at these levels. */
void link_run(struct link *link, bool scl, bool sda, uint32_t clocks);
/* The same for up to `budget` clocks, and then a report. */
bool link_wait(struct link *link, bool scl, bool sda, uint32_t clocks, struct link_report *report,
               struct error *error);
/* If so, the next clocks must go by link_wait(). */
bool link_is_full(const struct link *link);

uint32_t link_pins(const struct dimmer_view *view);
void link_unpack_pins(uint32_t pins, struct dimmer_view *view);
/* What the board's signature becomes if the core shows `pins` for that many clocks. */
uint32_t link_sign(uint32_t signature, uint32_t pins, uint32_t clocks);

#endif
