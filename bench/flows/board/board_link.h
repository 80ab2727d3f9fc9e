/*
 * The board link, version 2, and the host's side of it.
 *
 * A command is one byte. The host sends a batch that ends in WAIT, and then nothing until it has
 * the report. The core takes a clock only when a command gives it one, so a stall changes nothing.
 *
 *   RUN      1cdnnnnn  Sets SCL to c and the bus's SDA to d, and gives n clocks. They are over
 *                      before the next byte is.
 *   DIGIT    01nnnnnn  Shifts six bits into a 24-bit number, which RUN, WAIT, PULL and RESTART
 *                      leave at 0.
 *   WAIT     00000001  Gives that number of clocks at 12 MHz, and then reports.
 *   PULL     00000010  Holds low the LED pins whose bits are set in the number.
 *   STRAPS   0010raaa  Sets rst_n and addr.
 *   RESTART  00000011  Ends any wait or report, lowers rst_n, lets go of the LED pins, and starts
 *                      the signature and the CRC afresh.
 *
 * The core sees its own pull on SDA and on the LED pins as well. A report has these bytes, the
 * lowest of each field first:
 *
 *    0 to 6   The chip's name. Every version keeps this field and the next.
 *    7        The version. Version 1 has the same layout, but its cores keep an older timing.
 *    8 to 11  CLK_HZ
 *   12 to 14  The outputs after the last clock: led_oe in bits 0 to 15, sda_oe in 16, and led_o
 *             in 17 to 20
 *   15 to 18  The signature: those 21 bits for every clock since RESTART, written in a row with
 *             the first highest, modulo x^32 + x^7 + x^6 + x^2 + 1
 *   19, 20    CRC-16/MCRF4XX of all bytes in both directions since RESTART. One damaged byte
 *             always changes it.
 *
 * These commands give a PCA9632 a clock in reset, a START, its All Call address and eight clocks
 * of the ACK slot. It pulls SDA for the last four, and answers with the second line.
 *
 *   03 e1 28 c8 a4 e4 a4 e4 a4 e4 84 c4 84 c4 84 c4 84 c4 84 c4 a8 01
 *   70 63 61 39 36 33 32 02 00 1b b7 00 00 00 01 ef 99 09 3c 38 88
 *
 * Bus traffic costs a byte for each change of a line, or for 31 clocks. A longer quiet stretch
 * than LINK_LONGEST_RUN is a WAIT, in pieces of up to 0.7 s.
 */
#ifndef FLOWS_BOARD_LINK_H
#define FLOWS_BOARD_LINK_H

#include "dimmer.h"
#include "flows/board/serial_port.h"

#define LINK_BURST 4096 /* bytes, after which a report is due */
/* Up to here, clocks are cheaper to spell out than to wait for a report on. */
#define LINK_LONGEST_RUN 4096

struct link {
    struct serial port;
    enum dimmer_kind kind; /* of the core on the board */
    uint32_t clock_hz;     /* that the core must have been built for */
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
bool link_open(struct link *link, const char *path, uint32_t clock_hz, uint64_t timeout_ms,
               struct error *error);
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
