#include "flows/conform/vital_signs.h"

#include "base/memory.h"
#include "base/worker_pool.h"
#include "check/led_meter.h"
#include "sim/controller.h"
#include "sim/datasheet.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#define READY_TIME     (100 * US) /* as in every check */
#define LATE           (100 * MS)
#define USUAL_HZ       100000
#define SLOW_HZ        2000
#define LIGHTING_TIME  (20 * MS)
#define SLOWEST_RATIO  40 /* of a period to the datasheet's, that is still waited for */
#define ALIKE          0.01
#define LISTED_ANSWERS 8

struct bench {
    const struct conform_config *config;
    const struct dut *dut;
    struct vital_signs *signs;
    bool started;
    struct sim sim;
    struct controller controller;
};

static void power_on(struct bench *bench, uint64_t bus_hz, uint64_t wait)
{
    sim_close(&bench->sim);
    sim_open(&bench->sim, &(struct chip_list){{bench->config->chip}, 1}, bench->dut);
    sim_power_on(&bench->sim);
    bench->controller = controller_on(&bench->sim);
    controller_set_timing(&bench->controller, bus_timing_at(bus_hz));
    controller_wait(&bench->controller, wait);
}

static bool answers(struct bench *bench, unsigned address)
{
    const bool idle = bench->sim.sda;
    controller_start(&bench->controller);
    const bool acknowledged = controller_send(&bench->controller, (uint8_t)(address << 1));
    controller_stop(&bench->controller);
    return idle && acknowledged;
}

static void look_for_answers(struct bench *bench, struct vital_signs *signs)
{
    const uint8_t own = bench->config->chip.address;
    signs->holds_sda = !bench->sim.sda;
    bench->sim.chips[0].pulled_sda = false;
    for (unsigned address = 0; address <= MAX_ADDRESS; address++)
        signs->answered[address] = answers(bench, address) && address != own;
    const struct sim_chip *const chip = &bench->sim.chips[0];
    signs->pulled_sda = chip->pulled_sda;
    signs->drives_sda_high =
        chip->type->misdrives && chip->type->misdrives(chip->device) & MISDRIVES_SDA;

    power_on(bench, USUAL_HZ, READY_TIME);
    sim_reset(&bench->sim, false);
    controller_wait(&bench->controller, READY_TIME);
    signs->answers_in_reset = answers(bench, own);
    power_on(bench, USUAL_HZ, LATE);
    signs->answers_late = answers(bench, own);
    power_on(bench, SLOW_HZ, READY_TIME);
    signs->answers_slowly = !signs->answers_late && answers(bench, own);
}

static void set_register(struct bench *bench, unsigned pointer, uint8_t value)
{
    struct message write = {(uint8_t[]){(uint8_t)pointer, value}, 2, bench->config->chip.address,
                            false};
    controller_transfer(&bench->controller, &(struct transfer){&write, 1}, &(struct refusal){0});
}

static unsigned lit_leds(const struct bench *bench)
{
    return (uint16_t)~sim_led_levels(&bench->sim, 0);
}

static void look_for_light(struct bench *bench, struct vital_signs *signs)
{
    const enum dimmer_kind kind = bench->config->chip.kind;
    const unsigned before = lit_leds(bench);
    if (kind == DIMMER_PCA9632) {
        set_register(bench, AT_MODE1, 0x01);
        controller_wait(&bench->controller, WAKE_TIME);
    }
    for (unsigned led = 0; led < dimmer_info(kind)->leds; led += LEDS_A_SELECTOR)
        set_register(bench, selector_of(kind, led), SELECTS_ON * 0x55);
    controller_wait(&bench->controller, LIGHTING_TIME);
    signs->dark = !(lit_leds(bench) & ~before);
    signs->lit_at_first = before != 0;
    signs->goes_out = (before & ~lit_leds(bench)) != 0;
}

static void feed_meter(void *context, const struct sim *sim)
{
    meter_level(context, sim->now, !(sim_led_levels(sim, 0) & 1));
}

/* LED0's period over that many ticks, or 0. The first periods may be of an earlier setting. */
static double time_period(struct bench *bench, unsigned ticks)
{
    const uint64_t nominal = ticks * SECOND / dimmer_info(bench->config->chip.kind)->oscillator_hz;
    struct sim *const sim = &bench->sim;
    struct meter meter = {0};
    sim_watch(sim, (struct observer){feed_meter, &meter});
    for (unsigned round = 0; round < 2; round++) {
        meter = meter_begin(sim->now, lit_leds(bench) & 1);
        for (unsigned waits = 0; waits < 2 * SLOWEST_RATIO && meter.falls < 2; waits++)
            controller_wait(&bench->controller, nominal);
        if (meter.falls < 2)
            break;
    }
    sim_unwatch_last(sim);
    const struct quantities measured = meter_end(&meter, sim->now);
    return measured.present[PERIOD] ? (double)measured.value[PERIOD] / (double)nominal : 0;
}

/* Two settings tell a wrong clock from a wrong prescaler. */
static double time_periods(struct bench *bench)
{
    const enum dimmer_kind kind = bench->config->chip.kind;
    const bool pca9632 = kind == DIMMER_PCA9632;
    if (pca9632)
        set_register(bench, AT_PWM0, 0x80);
    set_register(bench, selector_of(kind, 0), SELECTS_FIRST_WAVE);
    const double first = time_period(bench, PWM_STEPS);
    /* With GRPPWM at FFh, a blinking PCA9632 shows plain PWM but for a short gap. */
    if (pca9632) {
        set_register(bench, AT_MODE2, DMBLNK_BIT | 0x01);
        set_register(bench, AT_GRPFREQ, 0xff);
        set_register(bench, AT_LEDOUT, SELECTS_SECOND_WAVE);
    } else {
        set_register(bench, dimmer_info(kind)->inputs + PAST_INPUT_PSC0, 1);
    }
    const double second = first > 0 ? time_period(bench, pca9632 ? PWM_STEPS : 2 * PWM_STEPS) : 0;
    return fabs(second - first) <= ALIKE * first ? first : 0;
}

static void work(void *context, void *slot)
{
    struct bench *const bench = context;
    struct vital_signs *const signs = slot;
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    power_on(bench, USUAL_HZ, READY_TIME);
    signs->dead = !answers(bench, bench->config->chip.address);
    if (signs->dead)
        look_for_answers(bench, signs);
    else
        look_for_light(bench, signs);
    if (!signs->dead && !signs->dark)
        signs->period_ratio = time_periods(bench);
    sim_close(&bench->sim);
}

static bool next(void *context, void *slot)
{
    struct bench *const bench = context;
    (void)slot;
    return !bench->started && (bench->started = true);
}

static bool done(void *context, void *slot, struct job_end end)
{
    if (!end.status)
        *((struct bench *)context)->signs = *(struct vital_signs *)slot;
    return true;
}

static void tick(void *context)
{
    (void)context;
}

bool vital_signs_take(struct vital_signs *signs, const struct conform_config *config,
                      const struct dut *dut, struct error *error)
{
    *signs = (struct vital_signs){0};
    struct bench bench = {config, dut, .signs = signs};
    const struct pool pool = {1, sizeof *signs, UINT64_MAX, &bench, next, work, done, tick};
    int interrupt = 0;
    const bool ran = pool_run(&pool, &interrupt, error);
    pass_on_interrupt(interrupt);
    return ran;
}

uint8_t vital_signs_address(const struct vital_signs *signs, enum dimmer_kind kind)
{
    const struct dimmer_info *const info = dimmer_info(kind);
    unsigned count = 0, found = 0;
    for (unsigned pins = 0; pins < 1u << info->address_pins; pins++) {
        count += signs->answered[info->base_address + pins];
        found = signs->answered[info->base_address + pins] ? info->base_address + pins : found;
    }
    return (uint8_t)(count == 1 ? found : 0);
}

static bool list_answers(const struct vital_signs *signs, struct text_list *sentences)
{
    char list[LISTED_ANSWERS * sizeof ", 0x00" + sizeof " and more"] = "";
    unsigned count = 0;
    FILE *const out = buffer_stream(list, sizeof list);
    for (unsigned address = 0; address <= MAX_ADDRESS; address++)
        if (signs->answered[address] && count++ < LISTED_ANSWERS)
            fprintf(out, "%s0x%02x", count > 1 ? ", " : "", address);
    fputs(count > LISTED_ANSWERS ? " and more" : "", out);
    fclose(out);
    if (count)
        text_list_add(sentences, "It answered at %s instead.", list);
    return count;
}

static void explain_death(const struct vital_signs *signs, const struct conform_config *config,
                          struct text_list *sentences)
{
    text_list_add(sentences, "The design does not acknowledge its address, 0x%02x.",
                  config->chip.address);
    if (signs->answers_in_reset)
        text_list_add(sentences, "It answers while it should be in reset, so the reset seems "
                                 "inverted: try --pin rst_n=PORT, or rst_n=~PORT.");
    else if (signs->holds_sda)
        text_list_add(sentences, "It holds SDA low on an idle bus, so its enable seems inverted: "
                                 "try --pin sda_oe=PORT, or sda_oe=~PORT.");
    else if (signs->drives_sda_high)
        text_list_add(sentences, "It drives SDA high, where it should release it.");
    else if (signs->answers_late)
        text_list_add(sentences, "It answers %s after power-on, but the checks begin after %s.",
                      format_time(LATE).text, format_time(READY_TIME).text);
    else if (signs->answers_slowly)
        text_list_add(sentences, "It answers on a bus of 2 kHz, but not of 100 kHz: it may need a "
                                 "faster --clock.");
    else if (!list_answers(signs, sentences))
        text_list_add(sentences, signs->pulled_sda
                                     ? "It pulled SDA, but never as an acknowledge."
                                     : "It never pulled SDA, at any of the 128 addresses.");
}

/* A divider is a whole number, so a clock that is nearly round is taken to be that. */
static double round_megahertz(double mhz)
{
    return fabs(mhz - round(mhz)) <= ALIKE * mhz ? round(mhz) : mhz;
}

void vital_signs_explain(const struct vital_signs *signs, const struct conform_config *config,
                         struct text_list *sentences)
{
    if (signs->dead)
        explain_death(signs, config, sentences);
    if (signs->dark && signs->goes_out)
        text_list_add(sentences, "The LEDs are lit after reset and go out when they are turned on, "
                                 "so they seem inverted: add or drop a ~ in their --pin.");
    else if (signs->dark)
        text_list_add(sentences, "The design never lights an LED%s.",
                      signs->lit_at_first ? " that is not lit all the time" : "");
    if (signs->period_ratio == 0 ||
        fabs(signs->period_ratio - 1) * PPM_WHOLE <= (double)config->period_ppm)
        return;
    const double mhz = round_megahertz(config->clock_hz / 1e6 * signs->period_ratio);
    text_list_add(sentences,
                  "Periods are %.3g times the datasheet's, at each of two settings. The design "
                  "seems built for a clock of %.3g MHz: try --clock %.3gMHz.",
                  signs->period_ratio, mhz, mhz);
}
