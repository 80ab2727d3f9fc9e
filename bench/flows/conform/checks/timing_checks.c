/* Checks of the bus at the limits of the AC tables. */
#include "flows/conform/checks/sequence.h"

#define PHASES 32

/* Where spikes are aimed in each half of a 100 kHz bit: all the time that a design may look at. */
#define FIRST_SPIKE (100 * NS)
#define SPIKE_STEP  (23 * NS)
#define LAST_SPIKE  (1200 * NS)
#define HALF_BIT    (5 * US)

/* Both registers get one value, so that auto-increment does not matter. */
static void exchange(struct sequence *seq)
{
    const unsigned pointer = scratch_register(seq), value = fresh_value(seq, pointer);
    set_register(seq, pointer, value);
    set_register(seq, pointer + 1, value);
    emit(seq, "w1@ 0x%02x r2 = 0x%02x=", pointer, value);
}

static void exercise(struct sequence *seq, struct bus_timing timing)
{
    set_timing(seq, timing);
    for (unsigned i = 0; i < PHASES; i++) {
        shift_phase(seq);
        exchange(seq);
    }
}

static struct bus_timing shortest_low(const struct bus_limits *mode)
{
    return (struct bus_timing){mode->low, mode->period - mode->low, mode->low / 2, 0, 0};
}

/* While a design is measured, all but the time in question is slack. */
static uint64_t or_slack(const struct sequence *seq, uint64_t time)
{
    return seq->config->limits ? HALF_BIT : time;
}

static void exercise_shortest(struct sequence *seq, const struct bus_limits *mode)
{
    const uint64_t low = time_limit(seq, "it needs SCL low for", mode->low, HALF_BIT);
    const uint64_t high = time_limit(seq, "it needs SCL high for", mode->high, HALF_BIT);
    exercise(seq, (struct bus_timing){low, or_slack(seq, mode->period - mode->low), low / 2, 0, 0});
    exercise(seq, (struct bus_timing){or_slack(seq, mode->period - mode->high), high, mode->low / 2,
                                      0, 0});
}

static void bus_rate(struct sequence *seq)
{
    /* Only a judge sees the clock stretched. */
    if (seq->config->dut && seq->config->dut->types[seq->config->chip.kind]->misdrives)
        check_pins(seq);
    exercise(seq, bus_timing_at(SECOND / time_limit(seq, "it needs an SCL period of",
                                                    fast_mode.period, 2 * HALF_BIT)));
    for (uint64_t hz = 100000; hz >= 1000; hz /= 10) {
        set_timing(seq, bus_timing_at(hz));
        exchange(seq);
    }
}

static void bus_rate_plus(struct sequence *seq)
{
    exercise_shortest(seq, &fast_mode_plus);
}

static void bus_low_high(struct sequence *seq)
{
    exercise_shortest(seq, &fast_mode);
}

static void bus_set_up(struct sequence *seq)
{
    const struct bus_limits *const mode = fastest_mode(seq);
    const uint64_t set_up = time_limit(seq, "it needs SDA set up for", mode->set_up, HALF_BIT / 2);
    exercise(seq, (struct bus_timing){HALF_BIT, HALF_BIT, HALF_BIT - set_up, 0, 0});
    if (seq->config->limits)
        return;
    struct bus_timing timing = shortest_low(mode);
    timing.hold = timing.low - set_up;
    exercise(seq, timing);
}

static void bus_hold(struct sequence *seq)
{
    const struct bus_limits *const mode = fastest_mode(seq);
    const uint64_t fall = time_limit(seq, "it bridges a fall of SCL of up to", mode->fall, 0);
    for (uint64_t halves = 0; halves <= 2; halves++)
        exercise(seq, (struct bus_timing){HALF_BIT, HALF_BIT, 0, fall * halves / 2, 0});
    exercise(seq, (struct bus_timing){or_slack(seq, mode->period - mode->high - mode->fall),
                                      or_slack(seq, mode->high), 0, fall, 0});
}

static void bus_valid(struct sequence *seq)
{
    check_pins(seq);
    seq->allowance.valid = datasheet_allowance(seq->config->chip.kind).valid;
    exercise(seq, (struct bus_timing){HALF_BIT + 7 * NS, HALF_BIT, HALF_BIT / 2, 0, 0});
}

static void bus_sda_steady(struct sequence *seq)
{
    check_pins(seq);
    seq->allowance.valid = HALF_BIT;
    exercise(seq, (struct bus_timing){HALF_BIT, HALF_BIT, HALF_BIT / 2, 0, 0});
}

struct spikes {
    const char *line;
    uint64_t offset;
};

/*
 * Half a bit, in which the line leaves `level` once: near the start in the first part, and near the
 * end in the second. No datasheet says how close together spikes may come.
 */
static void spiked_half(struct sequence *seq, struct spikes spikes, bool level)
{
    const uint64_t width = time_limit(seq, "it ignores spikes of up to", SPIKE_LIMIT, 0);
    const uint64_t rest = HALF_BIT - spikes.offset - width;
    wait_time(seq, seq->part ? rest : spikes.offset);
    emit(seq, "%s %d", spikes.line, !level);
    wait_time(seq, width);
    emit(seq, "%s %d", spikes.line, level);
    wait_time(seq, seq->part ? spikes.offset : rest);
}

/* The controller sends `out`, and the chip must send `in`. */
static void spiked_byte(struct sequence *seq, struct spikes spikes, unsigned out, unsigned in)
{
    const bool on_scl = spikes.line[1] == 'c';
    for (unsigned mask = 0x80; mask; mask >>= 1) {
        const bool level = out & mask;
        emit(seq, "wait 1us\nsda %d", level);
        shift_phase(seq);
        spiked_half(seq, spikes, !on_scl && level);
        emit(seq, "scl 1");
        spiked_half(seq, spikes, on_scl || level);
        emit(seq, "expect sda %s\nscl 0", in & mask ? "z" : "low");
    }
}

static void bus_spikes(struct sequence *seq, const char *line)
{
    const unsigned pointer = scratch_register(seq);
    for (uint64_t offset = FIRST_SPIKE; offset <= LAST_SPIKE; offset += SPIKE_STEP) {
        const struct spikes spikes = {line, offset};
        seq->held[pointer] = fresh_value(seq, pointer);
        spiked_half(seq, spikes, true);
        begin_write(seq, pointer);
        spiked_byte(seq, spikes, seq->held[pointer], 0xff);
        emit(seq, "wait 2us\nexpect sda low\nbits 1\nstop");
        check_register(seq, pointer);
        begin_write(seq, pointer);
        begin_read(seq);
        spiked_byte(seq, spikes, 0xff, seq->held[pointer]);
        emit(seq, "bits 1\nstop");
    }
}

static void bus_spike_scl(struct sequence *seq)
{
    bus_spikes(seq, "scl");
}

static void bus_spike_sda(struct sequence *seq)
{
    bus_spikes(seq, "sda");
}

/* A transfer must outlast a stall with SCL low, and one in which the chip holds SDA low. */
static void survive_stalls(struct sequence *seq, uint64_t time)
{
    const struct figure figure =
        format_exact_time(time_limit(seq, "it outlasts a stall of", time, 100 * US));
    const char *const stall = figure.text;
    const unsigned pointer = scratch_register(seq);
    begin_write(seq, pointer);
    emit(seq, "wait %s\nsend 0x35", stall);
    begin_write(seq, pointer);
    begin_read(seq);
    emit(seq, "wait 5us\nscl 1\nwait %s\nexpect sda low\nscl 0\nbits 11111111\nstop", stall);
    emit(seq, "w1@ 0x%02x r1 = 0x35", pointer);
}

static void bus_static(struct sequence *seq)
{
    survive_stalls(seq, 110 * MS);
}

/* A design for DC operation has no time-out, so only an early one fails. */
static void time_out(struct sequence *seq)
{
    survive_stalls(seq, 24900 * US);
}

static void time_out_length(struct sequence *seq)
{
    fill_registers(seq);
    set_register(seq, AT_PWM0, 0);
    begin_write(seq, AT_PWM0);
    emit(seq, "wait 35ms\nsend 0x35 = nack\nstop");
    begin_write(seq, AT_PWM0);
    begin_read(seq);
    emit(seq, "wait 5us\nscl 1\nwait 35ms\nexpect sda z");
    check_registers(seq);
}

const struct check timing_checks[] = {
    {"bus-rate", bus_rate, 1},
    {"bus-rate-plus", bus_rate_plus, 1},
    {"bus-low-high", bus_low_high, 1},
    {"bus-set-up", bus_set_up, 1},
    {"bus-hold", bus_hold, 1},
    {"bus-valid", bus_valid, 1},
    {"bus-sda-steady", bus_sda_steady, 1},
    {"bus-spike-scl", bus_spike_scl, 2},
    {"bus-spike-sda", bus_spike_sda, 2},
    {"bus-static", bus_static, 1},
    {"time-out", time_out, 1},
    {"time-out-length", time_out_length, 1},
    {0},
};
