#include "check/bus_checker.h"

#include "base/memory.h"
#include "check/pins/pin_checker.h"
#include "sim/datasheet.h"

/* The longest time that a datasheet gives a chip to see SCL fall, and then t_PV. */
#define BLINKER_LATENCY (1100 * NS)
/* The PCA9632's gives no limit. This is four ticks of its oscillator. */
#define PCA9632_LATENCY (10 * US)
#define CAT9532_VALID   (900 * NS) /* its t_AA; the model keeps to NXP's shorter limit */
#define RESET_TO_SDA    (400 * NS)
#define WAKING_CLOCKS   4

struct allowance datasheet_allowance(enum dimmer_kind kind)
{
    return (struct allowance){
        DEFAULT_ALLOWANCE.period_ppm, kind == DIMMER_PCA9632 ? PCA9632_LATENCY : BLINKER_LATENCY,
        kind == DIMMER_CAT9532 ? CAT9532_VALID : dimmer_info(kind)->valid_ns * NS};
}

static void note(const struct checked_chip *chip, uint64_t time, int led, const char *cause)
{
    struct bus_checker *const bus_checker = chip->bus_checker;
    if (bus_checker->found)
        return;
    bus_checker->found = true;
    bus_checker->time = time;
    bus_checker->chip = (size_t)(chip - bus_checker->chips);
    bus_checker->led = led;
    error_set(&bus_checker->cause, "%s: %s", chip_name(chip->id).text, cause);
}

static void note_finding(void *context, const struct finding *finding)
{
    const struct checked_chip *const chip = context;
    struct error cause;
    error_set(&cause,
              finding->kind == FINDING_PERIOD || finding->kind == FINDING_GROUP_PERIOD
                  ? "%s within %s"
                  : "%s",
              finding_describe(finding, chip->id.kind).text,
              format_share(chip->bus_checker->allowance.period_ppm).text);
    /* A wrong wave is dated from its beginning, but shows only at its end. */
    note(chip, finding->kind < FINDING_STUCK ? finding->time : chip->bus_checker->sim->now,
         finding->kind >= FINDING_LEVEL ? (int)finding->index : -1, cause.text);
}

static void check_sda(struct checked_chip *chip, bool pulls, uint64_t now)
{
    const struct bus_checker *const bus_checker = chip->bus_checker;
    const bool moved = pulls != chip->pulls_sda;
    chip->pulls_sda = pulls;
    if (!moved || !bus_checker->allowance.valid ||
        now - bus_checker->reset_at <= bus_checker->allowance.valid)
        return;
    if (bus_checker->scl) {
        note(chip, now, -1,
             pulls ? "SDA was pulled while SCL was high" : "SDA was released while SCL was high");
    } else if (now - bus_checker->fell_at > bus_checker->allowance.valid) {
        struct error late;
        error_set(&late, "SDA moved %s after SCL fell, expected within %s",
                  format_time(now - bus_checker->fell_at).text,
                  format_time(bus_checker->allowance.valid).text);
        note(chip, now, -1, late.text);
    }
}

/* As SCL falls. The wires alone do not show who has pulled SDA through that bit. */
static void check_turn(const struct checked_chip *chip, uint64_t now)
{
    const struct bus_checker *const bus_checker = chip->bus_checker;
    if (chip->pulls_sda && now - bus_checker->rose_at > 2 * SPIKE_LIMIT &&
        now - bus_checker->reset_at > most(RESET_TO_SDA, bus_checker->allowance.valid) &&
        !pin_checker_owns_bit(chip->checker))
        note(chip, now, -1, "SDA was pulled in a bit that is not the chip's to send");
}

/* A design whose reset is sampled needs a few clocks to let go of its pads. */
static void check_pads(const struct checked_chip *chip, const struct sim *sim,
                       const struct sim_chip *device)
{
    if (!device->device || !device->type->misdrives || sim->now <= POWER_ON_RESET ||
        sim->clock < WAKING_CLOCKS)
        return;
    const uint32_t made = device->type->misdrives(device->device) & ~device->type->forgiven;
    if (made & MISDRIVES_SCL) {
        note(chip, sim->now, -1,
             made & HOLDS_SCL_LOW ? "the design pulls SCL low, which is clock stretching"
                                  : "the design drives SCL high");
    } else if (made & MISDRIVES_SDA) {
        note(chip, sim->now, -1, "the design drives SDA high, where it should release it");
    } else if (made) {
        struct error cause;
        error_set(&cause, "the design drives led%d high, where it should release it",
                  __builtin_ctz(made));
        note(chip, sim->now, __builtin_ctz(made), cause.text);
    }
}

static void feed(void *context, const struct sim *sim)
{
    struct bus_checker *const bus_checker = context;
    const bool falls = bus_checker->scl && !sim->scl;
    if (sim->scl != bus_checker->scl)
        *(falls ? &bus_checker->fell_at : &bus_checker->rose_at) = sim->now;
    if (bus_checker->rst_n && !sim->rst_n)
        bus_checker->reset_at = sim->now;
    bus_checker->scl = sim->scl;
    bus_checker->rst_n = sim->rst_n;
    for (size_t i = 0; i < sim->count; i++) {
        const struct dimmer_view *const view = sim_view(sim, i);
        const struct pin_sample pins = {
            .time = sim->now,
            .scl = sim->scl,
            .sda = sim->sda,
            .in_reset = !sim->rst_n,
            .visible = UINT16_MAX,
            .low = (uint16_t)(view->led_oe & ~view->led_o),
            .high = view->led_oe & view->led_o,
            .pulled = sim->chips[i].pulled,
        };
        check_pads(&bus_checker->chips[i], sim, &sim->chips[i]);
        pin_checker_feed(bus_checker->chips[i].checker, &pins);
        if (falls)
            check_turn(&bus_checker->chips[i], sim->now);
        check_sda(&bus_checker->chips[i], view->sda_oe, sim->now);
    }
}

void bus_checker_open(struct bus_checker *bus_checker, struct sim *sim, struct allowance allowance)
{
    *bus_checker = (struct bus_checker){.sim = sim, .allowance = allowance};
    for (size_t i = 0; i < sim->count; i++) {
        const struct chip_id id = sim->chips[i].id;
        struct pin_checker_setup setup = pin_checker_defaults(id.kind, id.address);
        setup.period_ppm = allowance.period_ppm;
        setup.latency = allowance.latency;
        setup.resolution = clock_time(sim, 1);
        setup.alone = sim->count == 1;
        setup.sees_drive = setup.knows_pulls = setup.free_group = true;
        setup.found = note_finding;
        setup.context = &bus_checker->chips[i];
        bus_checker->chips[i] =
            (struct checked_chip){bus_checker, id, pin_checker_open(&setup), false, 0};
    }
    sim_watch(sim, (struct observer){feed, bus_checker});
}

uint64_t bus_checker_run_out(const struct bus_checker *bus_checker)
{
    return bus_checker->allowance.latency + US + clock_time(bus_checker->sim, WAKING_CLOCKS);
}

void bus_checker_close(struct bus_checker *bus_checker, struct evidence *evidence)
{
    struct sim *const sim = bus_checker->sim;
    sim_unwatch_last(sim);
    for (size_t i = 0; i < sim->count; i++) {
        const struct pin_counts counts = pin_checker_close(bus_checker->chips[i].checker, sim->now);
        if (!sim->chips[i].under_test)
            continue;
        /* It has seen every ACK and byte that the script's lines have counted, and those of `bits`.
         */
        evidence->compared[COMPARED_ACKS] = most(evidence->compared[COMPARED_ACKS], counts.acks);
        evidence->compared[COMPARED_BYTES] = most(evidence->compared[COMPARED_BYTES], counts.reads);
        for (unsigned number = 0; number < DIMMER_MAX_LEDS; number++) {
            const struct led_counts *const led = &counts.leds[number];
            evidence->compared[COMPARED_PINS] += led->levels + led->periods + led->group_periods;
            bus_checker->chips[i].unmeasured |= (uint16_t)(led->ends_unmeasured << number);
        }
    }
}

struct error bus_checker_left_out(const struct bus_checker *bus_checker)
{
    struct error left_out = {0};
    FILE *const out = buffer_stream(left_out.text, sizeof left_out.text);
    for (const struct checked_chip *chip = bus_checker->chips;
         chip < bus_checker->chips + MAX_CHIPS; chip++)
        for (unsigned led = 0; chip->unmeasured >> led; led++)
            if (chip->unmeasured >> led & 1)
                fprintf(out, "%sled%u@0x%02x ", ftell(out) ? "" : "the last wave of ", led,
                        chip->id.address);
    if (ftell(out))
        fputs("(the run ends before a whole period)", out);
    fclose(out);
    return left_out;
}
