#include "flows/conform/conform_run.h"

#include "base/input.h"
#include "base/memory.h"
#include "base/worker_pool.h"
#include "flows/conform/design/design_build.h"
#include "flows/result_folder.h"

#include <inttypes.h>
#include <stdlib.h>

static void add_list(struct text_list *head, const char *name, const struct text_list *items)
{
    if (!items->count)
        return;
    char *const joined = text_list_join(items, ", ");
    text_list_add(head, "%s", name);
    text_list_add(head, "%s", joined);
    free(joined);
}

#define ADD_FACT(head, name, ...) (text_list_add(head, name), text_list_add(head, __VA_ARGS__))

static void write_head(struct conform_run *run)
{
    const struct conform_config *const config = &run->conformance.config;
    struct text_list *const head = &run->conformance.head;
    ADD_FACT(head, "Chip", "%s",
             config->one_strap ? chip_name(config->chip).text
                               : dimmer_info(config->chip.kind)->name);
    ADD_FACT(head, "Design", "%s", run->design.top);
    ADD_FACT(head, "Sources", "%zu read, checksum %08" PRIx32, run->design.file_sums.count,
             run->design.checksum);
    add_list(head, "Parameters", &run->design.parameters);
    add_list(head, "Pins", &run->design.mapping);
    ADD_FACT(head, "Clock", "%.9g MHz", config->clock_hz / 1e6);
    ADD_FACT(head, "Allowed", "periods %s off, LEDs %s late", format_share(config->period_ppm).text,
             format_time(config->latency).text);
    ADD_FACT(head, "Seed", "%" PRIu64, config->seed);
    add_list(head, "Tools", &run->design.tools);
    ADD_FACT(head, "Command", "%s", run->command);
}

/*
 * A design with no address pins is where it answers, unless --chip says where it must be. The
 * address is a fact of the device file, which is therefore made again.
 */
static bool build_and_look(struct conform_run *run, const char *cache, const char *device,
                           struct dut *dut, bool *compiled, struct error *error)
{
    struct conform_config *const config = &run->conformance.config;
    struct vital_signs *const signs = &run->conformance.signs;
    run->design.address = config->chip.address;
    char *const cached = design_build(&run->design, cache, compiled, error);
    const bool opened =
        cached && output_copy(cached, device, error) && dut_open(dut, cached, error);
    free(cached);
    if (!opened)
        return false;
    dut->name = device; /* which was not opened, because the loader would remember the first */
    const bool fixed = dut->types[config->chip.kind]->missing.fixed_address;
    const bool seeks = fixed && !config->one_strap;
    config->one_strap |= fixed;
    if (run->build_only && !seeks)
        return true;
    if (!vital_signs_take(signs, config, dut, error))
        return false;
    if (!seeks || !vital_signs_address(signs, config->chip.kind))
        return true;
    config->chip.address = vital_signs_address(signs, config->chip.kind);
    return build_and_look(run, cache, device, dut, compiled, error);
}

static int check(struct conformance *conformance)
{
    struct error error;
    int interrupt = 0;
    if (!conformance_run(conformance, &interrupt, &error))
        return error_print(&error);
    conform_report_print(stdout, conformance);
    int status = (int)conform_exit_status(conformance);
    if (conform_report_save(conformance, &error))
        printf("Reports: %s/" PAGE_FILE ", " JUNIT_FILE "\n", conformance->folder);
    else
        status = error_print(&error);
    fflush(stdout);
    pass_on_interrupt(interrupt);
    return status;
}

int conform_run(struct conform_run *run)
{
    char *const own_cache = format_text("%s/cache", run->conformance.folder);
    char *const device = format_text("%s/" DEVICE_FILE, run->conformance.folder);
    struct error error;
    struct dut dut;
    bool compiled;
    int status = EXIT_AGREED;
    if (build_and_look(run, run->cache ? run->cache : own_cache, device, &dut, &compiled, &error)) {
        for (size_t i = 0; i < run->design.warnings.count; i++)
            fprintf(stderr, "warning: %s\n", run->design.warnings.at[i]);
        text_list_append(&run->conformance.left_out, &run->design.left_out);
        write_head(run);
        conform_report_head(stdout, &run->conformance);
        printf("%-12s%s%s\n", compiled ? "Built" : "Unchanged:", device,
               run->build_only ? ", and checked nothing" : "");
        fflush(stdout);
        run->conformance.config.dut = &dut;
        if (!run->build_only)
            status = check(&run->conformance);
        run->conformance.config.dut = NULL;
    } else {
        status = error_print(&error);
    }
    free(device);
    free(own_cache);
    return status;
}
