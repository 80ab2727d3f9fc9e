#include "sim/transfer.h"

#include "base/units.h"

#define LOW_PERCENT 52 /* so that 400 kHz meets t_LOW, 1.3 us */

struct bus_timing bus_timing_at(uint64_t hz)
{
    const uint64_t period = SECOND / hz, low = period * LOW_PERCENT / 100;
    return (struct bus_timing){.low = low, .high = period - low, .hold = low / 2};
}
