#include "flows/conform/checks/sequence.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const struct check *find_check(const char *id)
{
    static const struct check *const lists[] = {timing_checks, protocol_checks,    register_checks,
                                                led_checks,    pca9632_led_checks, reset_checks,
                                                traffic_checks};
    for (size_t i = 0; i < COUNT(lists); i++)
        for (const struct check *check = lists[i]; check->id; check++)
            if (!strcmp(check->id, id))
                return check;
    return NULL;
}

unsigned check_parts(const struct requirement *requirement, const struct terms *terms)
{
    const struct check *const check = find_check(requirement->id);
    if (!check || check->parts != EACH_STRAP)
        return check ? check->parts : 0;
    return terms->one_strap ? 1 : 1u << dimmer_info(terms->chip.kind)->address_pins;
}

static void put_judge(FILE *out, const struct allowance *allowance)
{
    fprintf(out, "judge period %" PRIu64 ".%04" PRIu64 "%% latency %s",
            allowance->period_ppm / PPM_PER_PERCENT, allowance->period_ppm % PPM_PER_PERCENT,
            format_exact_time(allowance->latency).text);
    if (allowance->valid)
        fprintf(out, " valid %s", format_exact_time(allowance->valid).text);
    fputc('\n', out);
}

char *check_script(const struct requirement *requirement, unsigned part, const struct terms *terms)
{
    const struct check *const check = find_check(requirement->id);
    const struct dimmer_info *const info = dimmer_info(terms->chip.kind);
    const bool strapped = check->parts == EACH_STRAP && !terms->one_strap;
    char *body, *whole;
    size_t size;
    struct sheet sheet = {
        .terms = terms,
        .info = info,
        .pca9632 = terms->chip.kind == DIMMER_PCA9632,
        .address = strapped ? (uint8_t)(info->base_address + part) : terms->chip.address,
        .part = part,
        .out = text_stream(&body, &size),
    };
    hold_defaults(&sheet);
    check->write(&sheet);
    fclose(sheet.out);

    FILE *const out = text_stream(&whole, &size);
    fprintf(out, "# %s: %s\nchip %s 0x%02x\n", requirement->id, requirement->text, info->name,
            sheet.address);
    if (sheet.judged)
        put_judge(out, &sheet.allowance);
    fprintf(out, "speed 100kHz\nwait 100us\n%s", body);
    fclose(out);
    free(body);
    return whole;
}
