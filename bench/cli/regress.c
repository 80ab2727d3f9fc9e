#include "base/system.h"
#include "cli/command.h"
#include "flows/regress/regress_report.h"
#include "flows/regress/regression.h"

#include <string.h>

#define DEFAULT_COUNT      35
#define DEFAULT_TIMEOUT_MS (10 * 60 * 1000)
#define MAX_COUNT          1000000000u

struct request {
    struct regression regression;
    const char *dut;
};

static bool parse_positive(const char *text, uint64_t max, uint64_t *value, struct error *error)
{
    return parse_number(text, max, value, error) && *value;
}

static bool flag_shard(const struct flag *flag, const char *text, struct error *error)
{
    struct selection *const selection = flag->value;
    char shard[32];
    const size_t length = strcspn(text, "/");
    snprintf(shard, sizeof shard, "%.*s", (int)length, text);
    return (text[length] &&
            parse_positive(text + length + 1, MAX_SHARDS, &selection->shards, error) &&
            parse_positive(shard, selection->shards, &selection->shard, error)) ||
           FAIL(error, "'%.40s' is not K/N, with K from 1 to N and N up to %u", text, MAX_SHARDS);
}

static bool flag_ms(const struct flag *flag, const char *text, struct error *error)
{
    uint64_t ps, *const ms = flag->value;
    if (!parse_time(text, &ps, error))
        return false;
    *ms = ps / MS;
    return *ms || FAIL(error, "'%.40s' is less than 1ms", text);
}

static int carry_out(const struct request *request)
{
    struct error error;
    struct dut dut;
    struct plan plan;
    if (!dut_open(&dut, request->dut, &error) ||
        !plan_load(&plan, request->regression.plan, &error))
        return error_print(&error);
    struct regression regression = request->regression;
    regression.dut = &dut;
    struct results results = {0};
    int interrupt = 0;
    const bool ran = regress(&regression, &results, &interrupt, &error);
    int status = ran || results.count ? publish(&results, &plan, regression.folder) : 0;
    if (!ran)
        status = error_print(&error);
    results_free(&results);
    plan_free(&plan);
    pass_on_interrupt(interrupt);
    return status;
}

static int run(int argc, char **argv)
{
    struct request request = {
        .regression = {.selection = {.seed = 1, .filter = "", .shard = 1, .shards = 1},
                       .folder = "build/regress",
                       .release = VERSION,
                       .workers = count_cores(),
                       .timeout_ms = DEFAULT_TIMEOUT_MS},
        .dut = "rtl",
    };
    struct regression *const regression = &request.regression;
    struct selection *const selection = &regression->selection;
    bool counted = false;
    const struct flag flags[] = {
        FLAG("seed", flag_number, &selection->seed),
        FLAG("count", flag_number, &selection->count, .most = MAX_COUNT, .given = &counted),
        FLAG("time", flag_ms, &regression->budget_ms, .given = &selection->quickest_first),
        FLAG("filter", flag_text, &selection->filter),
        WORKERS_FLAG("jobs", &regression->workers),
        FLAG("shard", flag_shard, selection),
        FLAG("out", flag_name, &regression->folder),
        FLAG("dut", flag_text, &request.dut),
        FLAG("fail-fast", NULL, &regression->fail_fast, .given = &selection->quickest_first),
        FLAG("no-shrink", NULL, &regression->no_shrink),
        FLAG("timeout", flag_ms, &regression->timeout_ms),
        FLAG("plan", flag_text, &regression->plan),
        {0},
    };
    struct error error;
    const bool parsed = flags_parse(argc, argv, flags, false);
    if (!result_folder_claim(regression->folder, false, &error))
        return error_print(&error);
    if (!parsed)
        return EXIT_BAD_INPUT;
    if (!counted)
        selection->count = request.regression.budget_ms ? ENDLESS : DEFAULT_COUNT;
    selection->paths = argv + optind;
    selection->path_count = (size_t)(argc - optind);
    return carry_out(&request);
}

const struct command regress_command = {
    "regress",
    "Run the scenarios and random tests, and write a report",
    "Usage: dimsim regress [OPTION...] [SCRIPT|FOLDER...]\n"
    "\n"
    "Runs the scenarios, or the scripts that are named, and seeded random tests in lockstep.\n"
    "A random test that fails is shrunk to a few lines, and saved with its waves.\n"
    "\n"
    "  --seed N               Chooses the random tests (default: 1)\n"
    "  --count N              How many for each chip, and for a mixed bus (default: 35)\n"
    "  --time T               Soak: start tests until this time is up, as in 8h\n"
    "  --filter PATTERN       Only tests with this in their name, as in random/pca9632\n"
    "  -j, --jobs N           Tests at once (default: one for each core)\n"
    "  --shard K/N            Only share K of N, from 1; 'dimsim merge' joins them\n"
    "  --out DIR              For index.html, junit.xml and results.tsv (default: build/regress)\n"
    "  --dut rtl|model|FILE   As for 'dimsim run'. Tests with none of its chips are left out\n"
    "  --fail-fast            Start the quickest tests first, and stop at the first failure\n"
    "  --no-shrink            Save a failed random test as it is\n"
    "  --timeout T            Fail a test that takes longer (default: 10min)\n"
    "  --plan FILE            Report against this test plan (default: verif/plan.txt)\n"
    "\n"
    "Example: dimsim regress --seed 7 --count 10 --filter pca9632\n",
    run,
};
