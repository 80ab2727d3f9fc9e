/* The arithmetic of `measure`. */
#ifndef CHECK_LED_METER_H
#define CHECK_LED_METER_H

#include "base/units.h"

enum quantity { PERIOD, DUTY, MEAN, GAP, QUANTITIES };
extern const char *const quantity_names[QUANTITIES];

/* Times in picoseconds, and shares in parts per million. */
struct quantities {
    uint64_t value[QUANTITIES];
    bool present[QUANTITIES];
};

static inline bool is_share(enum quantity quantity)
{
    return quantity == DUTY || quantity == MEAN;
}

struct meter {
    uint64_t began, since; /* the window, and the present level */
    bool low;
    uint64_t low_time, gap;
    uint64_t falls, first_fall, last_fall;
    uint64_t low_before_first, low_before_last;
};

struct meter meter_begin(uint64_t now, bool low);
void meter_level(struct meter *meter, uint64_t now, bool low);
/* Period and duty are present only if the pin fell twice. */
struct quantities meter_end(struct meter *meter, uint64_t now);

/* Times within 1 %, shares within 0.1 point. */
bool quantity_agrees(enum quantity quantity, uint64_t measured, uint64_t wanted);
struct figure format_quantity(enum quantity quantity, uint64_t value);

#endif
