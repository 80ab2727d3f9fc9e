/*
 * Usage: wires DUT...
 * Prints what each core loses on the RC bus, and its margins. docs/rtl.md has the method. It fails
 * on a lost transfer or a negative margin that is not one of the stated limits.
 */
#include "base/evidence.h"
#include "rc_controller.h"
#include "sim/device/dut.h"

#include <math.h>

#define TRANSFERS      100
#define HYSTERESIS     0.06
#define NOISE          0.09
#define STATED_LOSS    10
#define PLAIN_REGISTER 3 /* on every chip */
#define MHZ            1000000u

static const struct mode {
    const char *name;
    const struct bus_limits *limits;
    double valid;       /* t_VD of the I2C bus */
    uint32_t lowest_hz; /* from which the slowest chip that has the mode meets it */
} modes[] = {
    {"Standard", &standard_mode, 3450, 12 * MHZ},
    {"Fast", &fast_mode, 900, 15 * MHZ},
    {"Fast Plus", &fast_mode_plus, 450, 26 * MHZ},
};

/* Each takes five thresholds in turn, from these pads' to as far above 50 % as that is below. */
enum { QUIET, NOISY_MIDDLE, NOISY, CASES };
static const struct pads first_pads[CASES] = {
    {V_IL, HYSTERESIS, 0}, {0.5 - HYSTERESIS / 2, HYSTERESIS, NOISE}, {V_IL, HYSTERESIS, NOISE}};

static unsigned count_lost(struct rc_bus *bus, const struct mode *mode, struct pads first)
{
    const double span = 1 - HYSTERESIS - 2 * first.threshold;
    struct rng rng = {1};
    unsigned lost = 0;
    for (unsigned transfer = 0; transfer < TRANSFERS; transfer++) {
        bus->pads = first;
        bus->pads.threshold += span * (transfer % 5) / 4;
        rc_bus_wait(bus, bus->clock_period * (double)below(&rng, 1000) / 1000);
        lost +=
            !rc_exchange(bus, mode->limits, transfer % 2, PLAIN_REGISTER, (uint8_t)rng_next(&rng));
    }
    return lost;
}

static bool put_margin(double margin, bool stated)
{
    printf(" %+7.0f%c", floor(margin), margin < 0 && stated ? '*' : ' ');
    return margin >= 0 || stated;
}

/* Margins are taken with no noise, as the datasheets' times are. */
static void measure(const struct device_type *type, enum dimmer_kind kind, const struct mode *mode,
                    struct evidence *evidence)
{
    const double fall = (double)mode->limits->fall / NS;
    struct rc_bus bus;
    rc_bus_open(&bus, type, (double)mode->limits->rise / NS, fall);
    unsigned lost[CASES] = {count_lost(&bus, mode, first_pads[QUIET])};
    const double hold = bus.hold, valid = bus.valid;
    for (size_t i = NOISY_MIDDLE; i < CASES; i++)
        lost[i] = count_lost(&bus, mode, first_pads[i]);
    rc_bus_close(&bus);

    const double promised = dimmer_info(kind)->hold_ns;
    /* Fast-mode Plus keeps its filter too short for the slowest rise at the highest threshold. */
    const bool short_filter =
        kind == DIMMER_PCA9632 && mode->limits == &standard_mode && lost[NOISY] <= STATED_LOSS;
    printf("%-8s %-9s %5g %6u %6u %6u%c", dimmer_info(kind)->name, mode->name,
           type->parameters.clock_hz / 1e6, lost[QUIET], lost[NOISY_MIDDLE], lost[NOISY],
           lost[NOISY] && short_filter ? '*' : ' ');
    bool good = put_margin(hold - fall, hold >= promised) && isfinite(hold);
    good &= put_margin(mode->valid - valid, type->parameters.clock_hz < mode->lowest_hz);
    good &= !lost[QUIET] && !lost[NOISY_MIDDLE] && (!lost[NOISY] || short_filter);
    puts(good ? "" : " FAIL");
    evidence->compared[COMPARED_BYTES] += CASES * TRANSFERS;
    evidence->differences += !good;
}

/* By the timing contract, at every whole MHz: the lowest from which none misses t_VD. */
static void check_lowest_clock(const struct mode *mode, struct evidence *evidence)
{
    const enum dimmer_kind kind = mode->limits == &fast_mode_plus ? DIMMER_PCA9632 : DIMMER_PCA9532;
    const double rise = (double)mode->limits->rise / NS * log(1 / (1 - V_IH)) / log(V_IH / V_IL);
    uint32_t hz = 100 * MHZ;
    while (hz >= 12 * MHZ && (double)acting_clocks(kind, hz) * 1e9 / hz + rise <= mode->valid)
        hz -= MHZ;
    printf("%s meets t_VD from %u MHz%s\n", mode->name, hz / MHZ + 1,
           hz + MHZ == mode->lowest_hz ? "" : " FAIL");
    evidence->differences += hz + MHZ != mode->lowest_hz;
}

int main(int argc, char **argv)
{
    struct evidence evidence = {0};
    printf("%26sLost of %d, with\n%26squiet  noise  noise     Margin, ns\n", "", TRANSFERS, "");
    puts("Chip     Mode        MHz  30-70     50  30-70     hold    valid");
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        for (const struct mode *mode = modes; mode < modes + COUNT(modes); mode++) {
            for (int i = 1;
                 i < argc && SECOND / mode->limits->period <= dimmer_info(kind)->max_bus_hz; i++) {
                struct dut dut;
                struct error error;
                if (!dut_open(&dut, argv[i], &error))
                    return error_print(&error);
                if (dut.supplied[kind] && dut.types[kind])
                    measure(dut.types[kind], kind, mode, &evidence);
            }
        }
    }
    puts("* a stated limit");
    for (const struct mode *mode = modes; mode < modes + COUNT(modes); mode++)
        check_lowest_clock(mode, &evidence);
    const enum verdict verdict = verdict_of(&evidence);
    printf("%s wires, in simulation\n", verdict == VERDICT_PASS ? "PASS" : "FAIL");
    return verdict_status(verdict);
}
