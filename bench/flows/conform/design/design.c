#include "flows/conform/design/design.h"

#include "flows/conform/design/verilog_number.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { SLOWEST_HZ = 1000000, FASTEST_HZ = 200000000 };

bool design_set_clock(struct design *design, uint64_t hz, struct error *error)
{
    if (hz < SLOWEST_HZ || hz > FASTEST_HZ)
        return FAIL(error, "the clock must be from 1MHz to 200MHz");
    if (design->clock_hz && design->clock_hz != hz)
        return FAIL(error,
                    "--clock and -G" CLOCK_PARAMETER " give two clocks, %.9g MHz and %.9g MHz",
                    design->clock_hz / 1e6, (double)hz / 1e6);
    design->clock_hz = (uint32_t)hz;
    return true;
}

bool design_set_parameter(struct design *design, const char *setting, struct error *error)
{
    const size_t length = strcspn(setting, "=");
    if (!length || !setting[length] || !setting[length + 1])
        return FAIL(error, "'%.80s' is not NAME=VALUE", setting);
    char *text = NULL;
    uint64_t hz;
    if (strncasecmp(setting, CLOCK_PARAMETER "=", length + 1) != 0)
        text = text_list_add(&design->parameters, "%s", setting);
    else if (!parse_verilog_number(setting + length + 1, &hz))
        return FAIL(error, "%.80s: that is not a whole number", setting);
    else if (design_set_clock(design, hz, error))
        text =
            text_list_add(&design->parameters, "%.*s=%u", (int)length, setting, design->clock_hz);
    else
        return false;
    design->clock_is_parameter |= !strncasecmp(text, CLOCK_PARAMETER "=", length + 1);

    /* The last value of a name wins. */
    struct text_list *const all = &design->parameters;
    for (size_t i = 0; i + 1 < all->count; i++) {
        if (strncmp(all->at[i], text, length + 1) != 0)
            continue;
        free(all->at[i]);
        all->at[i] = text;
        all->at[--all->count] = NULL;
    }
    return true;
}

void note_tool(struct design *design, const char *version)
{
    char line[128];
    snprintf(line, sizeof line, "%.*s", (int)strcspn(version, "\n"), version);
    text_list_add_once(&design->tools, line);
}

void note_no_clock_parameter(struct design *design)
{
    text_list_add(&design->warnings,
                  "%s has no parameter " CLOCK_PARAMETER
                  ", so it must be built for the %.9g MHz of --clock",
                  design->top, design->clock_hz / 1e6);
}

void design_free(struct design *design)
{
    struct text_list *const lists[] = {
        &design->parameters, &design->pins,        &design->options, &design->files,
        &design->libraries,  &design->listed_tops, &design->mapping, &design->tools,
        &design->warnings,   &design->file_sums,   &design->left_out};
    for (size_t i = 0; i < COUNT(lists); i++)
        text_list_free(lists[i]);
}
