/* Checks of what a board does and ideal wires do not: slow edges, noise, and waking in
 * mid-transfer. */
#include "flows/conform/checks/sequence.h"

#define PHASES       16
#define HALF_BIT     (5 * US)
#define SHORT_SPIKE  (20 * NS)
#define OTHER_DEVICE 0xa0 /* its address byte */

static void exchange(struct sequence *seq)
{
    set_register(seq, scratch_register(seq), fresh_value(seq, scratch_register(seq)));
    check_register(seq, scratch_register(seq));
}

/* With SDA moving as early as the chip must bridge, and then as late as it may. */
static void bus_slow_edges(struct sequence *seq)
{
    const struct bus_limits *const modes[] = {&standard_mode, &fast_mode, &fast_mode_plus};
    for (size_t i = 0; i < (seq->pca9632 ? 3u : 2u); i++) {
        const struct bus_limits *const mode = modes[i];
        const uint64_t holds[] = {mode->fall - fastest_mode(seq)->fall,
                                  mode->fall + mode->low - mode->set_up};
        for (unsigned phase = 0; phase < PHASES; phase++) {
            set_timing(seq, (struct bus_timing){mode->low, mode->high, holds[phase % 2], mode->fall,
                                                mode->rise});
            shift_phase(seq);
            exchange(seq);
        }
    }
}

/* The acknowledge must neither begin nor end too soon. */
static void bus_data_hold(struct sequence *seq)
{
    const uint64_t hold =
        time_limit(seq, "it holds SDA for", seq->info->hold_ns * NS, NS) - NS / 10;
    for (unsigned phase = 0; phase < PHASES; phase++) {
        shift_phase(seq);
        emit(seq, "start");
        send_bits(seq, (unsigned)seq->address << 1, 8);
        wait_time(seq, hold);
        emit(seq, "expect sda z\nbits 1");
        wait_time(seq, hold);
        emit(seq, "expect sda low\nstop");
    }
}

/* A filter of two samples takes two spikes a clock apart for a pulse of SCL. */
static void bus_spike_pairs(struct sequence *seq)
{
    const unsigned pointer = scratch_register(seq);
    const uint64_t gap = most(SECOND / seq->config->clock_hz, 2 * SHORT_SPIKE) - SHORT_SPIKE;
    for (unsigned phase = 0; phase < 2 * PHASES; phase++) {
        const uint8_t value = seq->held[pointer] = fresh_value(seq, pointer);
        begin_write(seq, pointer);
        send_bits(seq, value, 4);
        wait_time(seq, HALF_BIT);
        shift_phase(seq);
        for (unsigned spike = 0; spike < 2; spike++) {
            emit(seq, "scl 1");
            wait_time(seq, SHORT_SPIKE);
            emit(seq, "scl 0");
            wait_time(seq, gap);
        }
        send_bits(seq, (unsigned)value << 4, 4);
        emit(seq, "bits 1\nstop");
        check_register(seq, pointer);
    }
}

static void time_out_sda(struct sequence *seq)
{
    begin_write(seq, AT_PWM0);
    emit(seq, "speed 200Hz\nbits 000000000\nspeed 100kHz\nsend 0x35\nstop");
    seq->held[AT_PWM0] = 0x35;
    check_register(seq, AT_PWM0);
}

/*
 * The reset ends in each slot of another device's byte, with each line at each level. What follows
 * would be a write to the chip, had it seen a START.
 */
static void reset_no_start(struct sequence *seq)
{
    enum { SLOTS = 9, LEVELS = 4 };
    const unsigned pointer = scratch_register(seq);
    for (unsigned point = 0; point < SLOTS * LEVELS; point++) {
        const unsigned slot = point / LEVELS, scl = point & 1, sda = point >> 1 & 1;
        emit(seq, "# Slot %u, SCL %u, SDA %u\nstart", slot, scl, sda);
        send_bits(seq, OTHER_DEVICE, slot);
        emit(seq, "wait 2us\nsda %u\nwait 3us\nscl %u\nwait 1us", sda, scl);
        shift_phase(seq);
        emit(seq, "reset 2us\nwait 100us\nscl 1\nwait 5us\nscl 0");
        emit(seq, "send 0x%02x = nack\nsend 0x%02x = nack\nsend 0x35 = nack\nstop",
             seq->address << 1, pointer);
        check_register(seq, pointer);
    }
}

const struct check wire_checks[] = {
    {"bus-slow-edges", bus_slow_edges, 1},   {"bus-data-hold", bus_data_hold, 1},
    {"bus-spike-pairs", bus_spike_pairs, 1}, {"time-out-sda", time_out_sda, 1},
    {"reset-no-start", reset_no_start, 1},   {0},
};
