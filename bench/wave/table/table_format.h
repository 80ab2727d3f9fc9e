/* What byte_table.c asks of the reader of a format, and what it offers it. */
#ifndef WAVE_TABLE_FORMAT_H
#define WAVE_TABLE_FORMAT_H

#include "base/text_list.h"
#include "wave/csv/csv_fields.h"
#include "wave/wave_builder.h"

#define AT_ONCE (-WAVE_NEVER) /* as a time: straight after what came before */

enum symbol_kind { SYMBOL_START, SYMBOL_STOP, SYMBOL_BYTE };

struct symbol {
    wave_time time;
    enum symbol_kind kind;
    uint8_t byte;
    bool acked;
};

struct table {
    struct wave_builder *builder;
    unsigned long line;
    struct fields row;      /* for the format to split lines into */
    struct symbol *symbols; /* of the last line, not all played yet */
    size_t count, capacity;
    struct text_list buses;      /* the first few that were seen */
    bool narrow_seen, wide_seen; /* addresses that fit in 7 bits, and that do not */
};

struct table_format {
    bool (*recognises)(const char *head);
    size_t state_size; /* it starts zeroed */
    /* `line` is NULL at the end. The error does not name the file. */
    bool (*read)(void *state, struct table *table, char *line, struct error *error);
};

extern const struct table_format saleae_packets, saleae_results, saleae_frames, sigrok_annotations,
    linux_trace;

void table_put(struct table *table, struct symbol symbol);
void table_leave_out(struct table *table, const char *what);
/* Whether a line of that bus is to be read. Fails if there are several, and none was chosen. */
bool table_wants_bus(struct table *table, const char *name, bool *wanted, struct error *error);
/* The byte on the wire, from an address that may be shown with its R/W bit or without. */
bool table_address_byte(struct table *table, uint8_t shown, bool read, uint8_t *byte,
                        struct error *error);

#endif
