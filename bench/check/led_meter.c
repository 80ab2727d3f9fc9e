#include "check/led_meter.h"

const char *const quantity_names[] = {"period", "duty", "mean", "gap"};

struct meter meter_begin(uint64_t now, bool low)
{
    return (struct meter){.began = now, .since = now, .low = low};
}

static void end_level(struct meter *meter, uint64_t now)
{
    const uint64_t lasted = now - meter->since;
    if (meter->low)
        meter->low_time += lasted;
    else if (lasted > meter->gap)
        meter->gap = lasted;
    meter->since = now;
}

void meter_level(struct meter *meter, uint64_t now, bool low)
{
    if (low == meter->low)
        return;
    end_level(meter, now);
    meter->low = low;
    if (!low)
        return;
    meter->last_fall = now;
    meter->low_before_last = meter->low_time;
    if (!meter->falls++) {
        meter->first_fall = now;
        meter->low_before_first = meter->low_time;
    }
}

static uint64_t share(uint64_t part, uint64_t whole)
{
    return whole ? (uint64_t)(((__uint128_t)part * PPM_WHOLE + whole / 2) / whole) : 0;
}

struct quantities meter_end(struct meter *meter, uint64_t now)
{
    end_level(meter, now);
    const bool periodic = meter->falls > 1;
    const uint64_t span = meter->last_fall - meter->first_fall;
    return (struct quantities){
        .present = {[PERIOD] = periodic, [DUTY] = periodic, [MEAN] = true, [GAP] = true},
        .value[PERIOD] = periodic ? span / (meter->falls - 1) : 0,
        .value[DUTY] = share(meter->low_before_last - meter->low_before_first, span),
        .value[MEAN] = share(meter->low_time, now - meter->began),
        .value[GAP] = meter->gap,
    };
}

bool quantity_agrees(enum quantity quantity, uint64_t measured, uint64_t wanted)
{
    const uint64_t error = measured > wanted ? measured - wanted : wanted - measured;
    return error <= (is_share(quantity) ? PPM_PER_PERCENT / 10 : wanted / 100);
}

struct figure format_quantity(enum quantity quantity, uint64_t value)
{
    return is_share(quantity) ? format_share(value) : format_time(value);
}
