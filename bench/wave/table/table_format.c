#include "wave/table/table_format.h"

#include "base/memory.h"

#include <string.h>

#define BUS_PREFIX  "i2c-"
#define NAMED_BUSES 8

void table_put(struct table *table, struct symbol symbol)
{
    table->symbols = reserve(table->symbols, &table->capacity, table->count + 1, sizeof symbol);
    table->symbols[table->count++] = symbol;
}

void table_leave_out(struct table *table, const char *what)
{
    builder_doubt(table->builder, "line %lu: %s is left out", table->line, what);
    struct wave *const wave = &table->builder->wave;
    if (!wave->gaps++)
        wave->first_gap_line = table->line;
}

bool table_wants_bus(struct table *table, const char *name, bool *wanted, struct error *error)
{
    const char *const chosen = table->builder->options.bus;
    if (!table->buses.count || (chosen && table->buses.count < NAMED_BUSES))
        text_list_add_once(&table->buses, name);
    const bool numbered = !strncmp(name, BUS_PREFIX, strlen(BUS_PREFIX));
    *wanted = !chosen || !strcmp(name, chosen) ||
              (numbered && !strcmp(name + strlen(BUS_PREFIX), chosen));
    return chosen || !strcmp(name, *table->buses.at) ||
           FAIL(error, "it holds more than one bus, '%.40s' and '%.40s': choose with --bus",
                *table->buses.at, name);
}

bool table_address_byte(struct table *table, uint8_t shown, bool read, uint8_t *byte,
                        struct error *error)
{
    const uint64_t bits = table->builder->options.address_bits;
    const bool wide = shown > INT8_MAX;
    if (wide && bits == 7)
        return FAIL(error, "address 0x%02x has more than the 7 bits of --address-bits", shown);
    if (wide && !bits && table->narrow_seen && !table->wide_seen)
        return FAIL(error,
                    "address 0x%02x includes the R/W bit, so earlier ones were misread: give "
                    "--address-bits 8",
                    shown);
    table->wide_seen |= wide;
    table->narrow_seen |= !wide;
    *byte = (uint8_t)((bits == 8 || table->wide_seen ? shown & ~1 : shown << 1) | read);
    return true;
}
