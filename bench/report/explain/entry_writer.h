/* Puts one entry of the timeline into words, as its bytes pass. A long one is cut short. */
#ifndef REPORT_ENTRY_WRITER_H
#define REPORT_ENTRY_WRITER_H

#include "report/explain/timeline.h"

#define SHOWN_BYTES 16 /* of a message */

/* Zero it to begin. */
struct entry_writer {
    struct entry entry;
    bool open, names_chips;
    FILE *head, *body;
    uint64_t lines, messages;
    /* The message in progress, whose length comes first in i2ctransfer's syntax. */
    bool in_message;
    uint8_t address_byte, data[SHOWN_BYTES];
    uint64_t length;
};

void entry_begin(struct entry_writer *writer, uint64_t time, uint64_t number);
void entry_end(struct entry_writer *writer);

/* Entries with other marks are not alike, so a fold does not hide one. */
void entry_mark(struct entry_writer *writer, unsigned mark);
void entry_address(struct entry_writer *writer, uint8_t byte);
void entry_data(struct entry_writer *writer, uint8_t byte);
/*
 * A stream for one line of meaning, with its end, or NULL if there are too many. `chip` may be
 * NULL. Entries are alike if their lines have the same topics.
 */
FILE *entry_line(struct entry_writer *writer, const struct dimmer *chip, unsigned topic);
/* A whole line that is its own topic. */
void entry_say(struct entry_writer *writer, const struct dimmer *chip, const char *text);

#endif
