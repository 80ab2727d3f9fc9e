#include "wave/wave_options.h"

#include "base/units.h"
#include "wave/csv/csv_labels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool parse_time_unit(const char *text, wave_time *unit, struct error *error)
{
    uint64_t ps; /* a multiple, such as 10ns */
    const bool multiple = *text >= '0' && *text <= '9' && parse_time(text, &ps, error);
    *unit = multiple ? ps * WAVE_PS : strpbrk(text, "0123456789") ? 0 : unit_in(text);
    return *unit || FAIL(error, "'%.40s' is not s, ms, us, ns, ps or fs", text);
}

bool parse_volts(const char *text, double *volts, struct error *error)
{
    char *unit;
    *volts = strtod(text, &unit);
    const bool number = unit != text && isfinite(*volts);
    unit += strspn(unit, " ");
    const bool milli = !strcasecmp(unit, "mV");
    *volts /= milli ? 1000 : 1;
    return (number && (milli || !*unit || !strcasecmp(unit, "V"))) ||
           FAIL(error, "'%.40s' is not a voltage, such as 1.65V", text);
}
