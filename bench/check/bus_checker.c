#include "check/bus_checker.h"

#include "check/pins/pin_checker.h"

static void note(const struct judged_chip *chip, uint64_t time, const char *cause)
{
    struct judging *const judging = chip->judging;
    if (judging->found)
        return;
    judging->found = true;
    judging->time = time;
    error_set(&judging->cause, "%s: %s", chip_name(chip->id).text, cause);
}

static void note_finding(void *context, const struct finding *finding)
{
    const struct judged_chip *const chip = context;
    /* A wrong wave is dated from its beginning, but shows only at its end. */
    note(chip, finding->kind < FINDING_STUCK ? finding->time : chip->judging->sim->now,
         finding_describe(finding, chip->id.kind).text);
}

static void judge_sda(struct judged_chip *chip, bool pulls, uint64_t now)
{
    const struct judging *const judging = chip->judging;
    const bool moved = pulls != chip->pulls_sda;
    chip->pulls_sda = pulls;
    if (!moved || !judging->valid || now - judging->reset_at <= judging->valid)
        return;
    if (judging->scl) {
        note(chip, now,
             pulls ? "SDA was pulled while SCL was high" : "SDA was released while SCL was high");
    } else if (now - judging->fell_at > judging->valid) {
        struct error late;
        error_set(&late, "SDA moved %s after SCL fell, expected within %s",
                  format_time(now - judging->fell_at).text, format_time(judging->valid).text);
        note(chip, now, late.text);
    }
}

static void feed(void *context, const struct sim *sim)
{
    struct judging *const judging = context;
    if (judging->scl && !sim->scl)
        judging->fell_at = sim->now;
    if (judging->rst_n && !sim->rst_n)
        judging->reset_at = sim->now;
    judging->scl = sim->scl;
    judging->rst_n = sim->rst_n;
    for (size_t i = 0; i < sim->count; i++) {
        const struct dimmer_view *const view = sim_view(sim, i);
        const struct tolerant_pins pins = {
            .time = sim->now,
            .scl = sim->scl,
            .sda = sim->sda,
            .in_reset = !sim->rst_n,
            .visible = UINT16_MAX,
            .low = (uint16_t)(view->led_oe & ~view->led_o),
            .high = view->led_oe & view->led_o,
            .pulled = sim->chips[i].pulled,
        };
        tolerant_feed(judging->chips[i].checker, &pins);
        judge_sda(&judging->chips[i], view->sda_oe, sim->now);
    }
}

void judging_open(struct judging *judging, struct sim *sim, struct allowance allowance)
{
    *judging = (struct judging){.sim = sim, .valid = allowance.valid};
    for (size_t i = 0; i < sim->count; i++) {
        const struct chip_id id = sim->chips[i].id;
        struct tolerant_setup setup = tolerant_defaults(id.kind, id.address);
        setup.period_ppm = allowance.period_ppm;
        setup.latency = allowance.latency;
        setup.resolution = clock_time(1);
        setup.alone = sim->count == 1;
        setup.sees_drive = setup.knows_pulls = setup.free_group = true;
        setup.found = note_finding;
        setup.context = &judging->chips[i];
        judging->chips[i] = (struct judged_chip){judging, id, tolerant_open(&setup), false};
    }
    sim_watch(sim, (struct observer){feed, judging});
}

void judging_close(struct judging *judging)
{
    sim_unwatch_last(judging->sim);
    for (size_t i = 0; i < judging->sim->count; i++)
        tolerant_close(judging->chips[i].checker, judging->sim->now);
}

bool judge_allows(const struct script *script, uint64_t measured, uint64_t wanted)
{
    const uint64_t error = measured > wanted ? measured - wanted : wanted - measured;
    return script->steps[0].kind == STEP_JUDGE &&
           (__uint128_t)error * PPM_WHOLE <=
               (__uint128_t)wanted * script->steps[0].allowance.period_ppm;
}
