#include "check/bus_checker.h"

#include "check/pins/pin_checker.h"

static void note(const struct checked_chip *chip, uint64_t time, const char *cause)
{
    struct bus_checker *const bus_checker = chip->bus_checker;
    if (bus_checker->found)
        return;
    bus_checker->found = true;
    bus_checker->time = time;
    error_set(&bus_checker->cause, "%s: %s", chip_name(chip->id).text, cause);
}

static void note_finding(void *context, const struct finding *finding)
{
    const struct checked_chip *const chip = context;
    /* A wrong wave is dated from its beginning, but shows only at its end. */
    note(chip, finding->kind < FINDING_STUCK ? finding->time : chip->bus_checker->sim->now,
         finding_describe(finding, chip->id.kind).text);
}

static void check_sda(struct checked_chip *chip, bool pulls, uint64_t now)
{
    const struct bus_checker *const bus_checker = chip->bus_checker;
    const bool moved = pulls != chip->pulls_sda;
    chip->pulls_sda = pulls;
    if (!moved || !bus_checker->valid || now - bus_checker->reset_at <= bus_checker->valid)
        return;
    if (bus_checker->scl) {
        note(chip, now,
             pulls ? "SDA was pulled while SCL was high" : "SDA was released while SCL was high");
    } else if (now - bus_checker->fell_at > bus_checker->valid) {
        struct error late;
        error_set(&late, "SDA moved %s after SCL fell, expected within %s",
                  format_time(now - bus_checker->fell_at).text,
                  format_time(bus_checker->valid).text);
        note(chip, now, late.text);
    }
}

static void feed(void *context, const struct sim *sim)
{
    struct bus_checker *const bus_checker = context;
    if (bus_checker->scl && !sim->scl)
        bus_checker->fell_at = sim->now;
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
        pin_checker_feed(bus_checker->chips[i].checker, &pins);
        check_sda(&bus_checker->chips[i], view->sda_oe, sim->now);
    }
}

void bus_checker_open(struct bus_checker *bus_checker, struct sim *sim, struct allowance allowance)
{
    *bus_checker = (struct bus_checker){.sim = sim, .valid = allowance.valid};
    for (size_t i = 0; i < sim->count; i++) {
        const struct chip_id id = sim->chips[i].id;
        struct pin_checker_setup setup = pin_checker_defaults(id.kind, id.address);
        setup.period_ppm = allowance.period_ppm;
        setup.latency = allowance.latency;
        setup.resolution = clock_time(1);
        setup.alone = sim->count == 1;
        setup.sees_drive = setup.knows_pulls = setup.free_group = true;
        setup.found = note_finding;
        setup.context = &bus_checker->chips[i];
        bus_checker->chips[i] =
            (struct checked_chip){bus_checker, id, pin_checker_open(&setup), false};
    }
    sim_watch(sim, (struct observer){feed, bus_checker});
}

void bus_checker_close(struct bus_checker *bus_checker)
{
    sim_unwatch_last(bus_checker->sim);
    for (size_t i = 0; i < bus_checker->sim->count; i++)
        pin_checker_close(bus_checker->chips[i].checker, bus_checker->sim->now);
}
