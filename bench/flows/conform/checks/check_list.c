#include "flows/conform/checks/check_list.h"

#include "base/memory.h"
#include "flows/conform/checks/sequence.h"
#include "test/script_fit.h"

#include <stdlib.h>
#include <string.h>

#define RANDOM_SCRIPTS 24

enum { SCL_INPUT, SDA_OPEN_DRAIN, LED_OPEN_DRAIN, RANDOM_TRAFFIC };

const struct requirement own_requirements[OWN_REQUIREMENTS] = {
    [SCL_INPUT] = {"scl-input-only", "The chip never drives SCL, so it never stretches the clock.",
                   "Pads", .sections = {"Block diagram", "Block diagram", "Block Diagram", "5"}},
    [SDA_OPEN_DRAIN] = {"sda-open-drain",
                        "The chip pulls SDA low or releases it, and never drives it high.", "Pads",
                        .sections = {"Characteristics of the I2C-bus",
                                     "Characteristics of the I2C-bus", "I2C Bus Protocol", "8"}},
    [LED_OPEN_DRAIN] = {"led-open-drain",
                        "The chip pulls an LED pin low or releases it, and never drives it high.",
                        "Pads", .sections = {"Features", "Features", "Features"}},
    [RANDOM_TRAFFIC] = {"random-traffic", "Random legal traffic is answered as the datasheet says.",
                        "Everything together", .sections = {"All", "All", "All", "All"}},
};

uint32_t check_forgives(const struct requirement *requirement)
{
    if (requirement == &own_requirements[SCL_INPUT] || !strcmp(requirement->id, "bus-rate"))
        return ~MISDRIVES_SCL;
    if (requirement == &own_requirements[SDA_OPEN_DRAIN])
        return ~MISDRIVES_SDA;
    if (requirement == &own_requirements[LED_OPEN_DRAIN])
        return ~MISDRIVES_LEDS;
    return requirement == &own_requirements[RANDOM_TRAFFIC] ? 0 : UINT32_MAX;
}

static const struct check *find_check(const char *id)
{
    static const struct check *const lists[] = {drive_checks,    timing_checks, protocol_checks,
                                                register_checks, led_checks,    pca9632_led_checks,
                                                reset_checks,    wire_checks};
    for (size_t i = 0; i < COUNT(lists); i++)
        for (const struct check *check = lists[i]; check->id; check++)
            if (!strcmp(check->id, id))
                return check;
    return NULL;
}

unsigned check_parts(const struct requirement *requirement, const struct conform_config *config)
{
    if (requirement == &own_requirements[RANDOM_TRAFFIC])
        return RANDOM_SCRIPTS;
    const struct check *const check = find_check(requirement->id);
    if (!check || check->parts != EACH_STRAP)
        return check ? check->parts : 0;
    return config->one_strap ? 1 : 1u << dimmer_info(config->chip.kind)->address_pins;
}

static char *random_part(unsigned part, const struct conform_config *config)
{
    struct allowance allowance = datasheet_allowance(config->chip.kind);
    allowance.period_ppm = config->period_ppm;
    allowance.latency = config->latency;
    const struct random_test test = {
        config->seed, config->chip.kind,       part,
        JUDGED,       .allowance = &allowance, .chips = &(struct chip_list){{config->chip}, 1}};
    return fitting_random_script(&test, config->dut ? config->dut : dut_built_in(0));
}

static char *write_script(const struct requirement *requirement, const struct check *check,
                          unsigned part, const struct conform_config *config)
{
    const struct dimmer_info *const info = dimmer_info(config->chip.kind);
    const bool strapped = check->parts == EACH_STRAP && !config->one_strap;
    char *body, *whole;
    size_t size;
    struct sequence seq = {
        .config = config,
        .info = info,
        .pca9632 = config->chip.kind == DIMMER_PCA9632,
        .address = strapped ? (uint8_t)(info->base_address + part) : config->chip.address,
        .part = part,
        .out = text_stream(&body, &size),
    };
    if (config->dut)
        seq.missing = config->dut->types[config->chip.kind]->missing;
    hold_defaults(&seq);
    check->write(&seq);
    fclose(seq.out);

    FILE *const out = text_stream(&whole, &size);
    fprintf(out, "# %s: %s\n", requirement->id, requirement->text);
    script_write_chips(out, &(struct chip_list){{{config->chip.kind, seq.address}}, 1});
    if (seq.judged)
        SCRIPT_WRITE(out, .kind = STEP_JUDGE, .allowance = seq.allowance);
    fprintf(out, "speed 100kHz\nwait 100us\n%s", body);
    fclose(out);
    free(body);
    return whole;
}

char *check_script(const struct requirement *requirement, unsigned part,
                   const struct conform_config *config)
{
    if (requirement == &own_requirements[RANDOM_TRAFFIC])
        return random_part(part, config);
    return write_script(requirement, find_check(requirement->id), part, config);
}

static void answer(struct sequence *seq)
{
    emit(seq, "# Nothing can be checked unless the design answers\nexpect sda z\nw0@ ");
}

static void light(struct sequence *seq)
{
    emit(seq, "# That cannot be checked unless the design turns its LEDs on");
    expect_leds(seq, 0);
    light_all(seq);
}

char *life_script(const struct requirement *requirement, bool leds,
                  const struct conform_config *config)
{
    return write_script(requirement, &(struct check){NULL, leds ? light : answer, 1}, 0, config);
}
