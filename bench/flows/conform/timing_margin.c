#include "flows/conform/timing_margin.h"

#include "report/failure_text.h"
#include "test/script/script_reader.h"

#include <stdlib.h>

struct trial {
    const struct requirement *requirement;
    unsigned part;
    struct conform_config config;
    const struct dut *dut;
    struct time_limits limits;
};

static bool passes(struct trial *trial, size_t limit, uint64_t time)
{
    struct script script;
    struct error error;
    trial->limits.at[limit].tried = time;
    char *const text = check_script(trial->requirement, trial->part, &trial->config);
    if (!script_parse(&script, "", text, &error))
        abort();
    const bool passed = play(&script, trial->dut, (struct play_outputs){0}).ending == PASSED;
    script_free(&script);
    free(text);
    return passed;
}

/* To the nanosecond, or to one part in 200. */
static uint64_t bisect(struct trial *trial, size_t limit)
{
    uint64_t bad = trial->limits.at[limit].datasheet / NS;
    uint64_t good = trial->limits.at[limit].easiest / NS;
    while (most(bad, good) - least(bad, good) > most(1, good / 200)) {
        const uint64_t middle = (bad + good) / 2;
        *(passes(trial, limit, middle * NS) ? &good : &bad) = middle;
    }
    return good * NS;
}

void measure_margins(FILE *out, const struct requirement *requirement, unsigned part,
                     const struct conform_config *config, const struct dut *dut)
{
    struct trial trial = {requirement, part, *config, .dut = dut};
    trial.config.limits = &trial.limits;
    free(check_script(requirement, part, &trial.config));
    if (!trial.limits.count || !passes(&trial, 0, trial.limits.at[0].easiest))
        return;
    for (size_t i = 0; i < trial.limits.count; i++) {
        struct time_limit *const limit = &trial.limits.at[i];
        if (!passes(&trial, i, limit->datasheet))
            fprintf(out, REPORT_FIELD "%s %s; the limit is %s\n", "measured", limit->wording,
                    format_time(bisect(&trial, i)).text, format_time(limit->datasheet).text);
        limit->tried = limit->easiest;
    }
}
