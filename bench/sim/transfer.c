#include "sim/transfer.h"

#include "base/units.h"

#define LOW_PERCENT 52 /* so that 400 kHz meets t_LOW, 1.3 us */

struct bus_timing bus_timing_at(uint64_t hz)
{
    const uint64_t period = SECOND / hz, low = period * LOW_PERCENT / 100;
    return (struct bus_timing){.low = low, .high = period - low, .hold = low / 2};
}

void transfer_print(FILE *out, const struct transfer *transfer)
{
    for (size_t i = 0; i < transfer->count; i++) {
        const struct message *const message = &transfer->messages[i];
        fprintf(out, "%s%c%u", i ? " " : "", message->read ? 'r' : 'w', message->length);
        if (!i || message->address != message[-1].address)
            fprintf(out, "@0x%02x", message->address);
        for (size_t byte = 0; !message->read && byte < message->length; byte++)
            fprintf(out, " 0x%02x", message->data[byte]);
    }
}
