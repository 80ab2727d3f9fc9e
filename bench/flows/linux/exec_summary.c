#include "flows/linux/i2c_adapter.h"

#include "base/output.h"
#include "report/explain/led_reason.h"

static void print_leds(FILE *out, const struct adapter *adapter)
{
    const struct sim *const sim = adapter->controller.sim;
    fprintf(out, "dimsim: %s transfer%s in %s of simulated time, %s\n",
            format_count(adapter->transfers).text, adapter->transfers == 1 ? "" : "s",
            format_time(sim->now).text,
            sim->mode == SIM_LOCKSTEP ? "in lockstep"
            : sim->mode == SIM_MODEL  ? "on the model alone"
                                      : "judged at the pins; the LEDs are the model's");
    for (size_t i = 0; i < sim->count; i++)
        leds_print(out, &sim->chips[i].model.chip,
                   adapter->settings->explain ? EVERY_REASON : REASONS_IF_DARK);
}

static void print_timeline(FILE *out, struct adapter *adapter)
{
    if (adapter->explainer)
        spool_copy(adapter->explainer->timeline.text, out, &adapter->unexplained);
    if (*adapter->unexplained.text)
        fprintf(out, "warning: no explanation: %s\n", adapter->unexplained.text);
    explainer_close(adapter->explainer);
    adapter->explainer = NULL;
}

static void print_warnings(FILE *out, struct warning_log *log)
{
    for (const struct host_warning *warning; (warning = warnings_next(log, true));) {
        fprintf(out, "warning: %s", warning->text);
        if (warning->kind != DIMMER_LEFT_ASLEEP)
            fprintf(out, " (first in transfer %s, at %s)", format_count(warning->first.place).text,
                    format_time(warning->first.time).text);
        fputc('\n', out);
    }
}

void summary_print(FILE *out, struct adapter *adapter)
{
    print_timeline(out, adapter);
    if (!adapter->settings->quiet && !adapter->controller.sim->differs)
        print_leds(out, adapter);
    print_warnings(out, &adapter->warnings);
}
