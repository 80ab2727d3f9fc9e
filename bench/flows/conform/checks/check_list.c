#include "flows/conform/checks/check_list.h"

#include "base/memory.h"
#include "flows/conform/checks/sequence.h"
#include "test/random/random_test.h"

#include <stdlib.h>
#include <string.h>

#define RANDOM_SCRIPTS 24

const struct requirement random_traffic = {
    .id = "random-traffic",
    .text = "Random legal traffic is answered as the datasheet says.",
    .topic = "Everything together",
    .sections = {"All", "All", "All", "All"},
};

static const struct check *find_check(const char *id)
{
    static const struct check *const lists[] = {timing_checks, protocol_checks,    register_checks,
                                                led_checks,    pca9632_led_checks, reset_checks,
                                                wire_checks};
    for (size_t i = 0; i < COUNT(lists); i++)
        for (const struct check *check = lists[i]; check->id; check++)
            if (!strcmp(check->id, id))
                return check;
    return NULL;
}

unsigned check_parts(const struct requirement *requirement, const struct conform_config *config)
{
    if (requirement == &random_traffic)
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
    return random_script(&(struct random_test){config->seed, config->chip.kind, part, JUDGED,
                                               .allowance = &allowance,
                                               .chips = &(struct chip_list){{config->chip}, 1}});
}

char *check_script(const struct requirement *requirement, unsigned part,
                   const struct conform_config *config)
{
    if (requirement == &random_traffic)
        return random_part(part, config);
    const struct check *const check = find_check(requirement->id);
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
