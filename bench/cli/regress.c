#include "cli/command.h"
#include "flows/regress/regress_report.h"
#include "flows/regress/regression.h"

#include <string.h>

#define DEFAULT_COUNT      32
#define DEFAULT_TIMEOUT_MS (10 * 60 * 1000)
#define MAX_COUNT          1000000000u

struct request {
    struct regression regression;
    const char *dut, *plan;
    bool counted;
};

static bool parse_positive(const char *text, uint64_t max, uint64_t *value, struct error *error)
{
    return parse_number(text, max, value, error) && *value;
}

static bool parse_shard(const char *text, struct selection *selection, struct error *error)
{
    char shard[32];
    const size_t length = strcspn(text, "/");
    snprintf(shard, sizeof shard, "%.*s", (int)length, text);
    return (text[length] &&
            parse_positive(text + length + 1, MAX_SHARDS, &selection->shards, error) &&
            parse_positive(shard, selection->shards, &selection->shard, error)) ||
           FAIL(error, "'%.40s' is not K/N, with K from 1 to N and N up to %u", text, MAX_SHARDS);
}

static bool parse_ms(const char *text, uint64_t *ms, struct error *error)
{
    uint64_t ps;
    if (!parse_time(text, &ps, error))
        return false;
    *ms = ps / MS;
    return *ms || FAIL(error, "'%.40s' is less than 1ms", text);
}

static bool take_option(struct request *request, int option, struct error *error)
{
    struct regression *const regression = &request->regression;
    struct selection *const selection = &regression->selection;
    switch (option) {
    case 's':
        return parse_number(optarg, UINT64_MAX, &selection->seed, error);
    case 'c':
        request->counted = true;
        return parse_number(optarg, MAX_COUNT, &selection->count, error);
    case 'j':
        return parse_workers(optarg, &regression->workers, error);
    case 'k':
        return parse_shard(optarg, selection, error);
    case 't':
        selection->quickest_first = true;
        return parse_ms(optarg, &regression->budget_ms, error);
    case 'T':
        return parse_ms(optarg, &regression->timeout_ms, error);
    case 'o':
        regression->folder = optarg;
        return *optarg || FAIL(error, "name a folder");
    case 'f':
        selection->filter = optarg;
        break;
    case 'd':
        request->dut = optarg;
        break;
    case 'p':
        request->plan = optarg;
        break;
    case 'x':
        regression->fail_fast = selection->quickest_first = true;
        break;
    default:
        regression->shrinks = false;
    }
    return true;
}

static int carry_out(const struct request *request)
{
    struct error error;
    struct dut dut;
    struct plan plan;
    if (!dut_open(&dut, request->dut, &error) || !plan_load(&plan, request->plan, &error))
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
    static const struct option options[] = {
        {"seed", required_argument, NULL, 's'},
        {"count", required_argument, NULL, 'c'},
        {"jobs", required_argument, NULL, 'j'},
        {"shard", required_argument, NULL, 'k'},
        {"out", required_argument, NULL, 'o'},
        {"filter", required_argument, NULL, 'f'},
        {"time", required_argument, NULL, 't'},
        {"timeout", required_argument, NULL, 'T'},
        {"dut", required_argument, NULL, 'd'},
        {"plan", required_argument, NULL, 'p'},
        {"fail-fast", no_argument, NULL, 'x'},
        {"no-shrink", no_argument, NULL, 'n'},
        {0},
    };
    struct request request = {
        .regression = {.selection = {.seed = 1, .filter = "", .shard = 1, .shards = 1},
                       .folder = "build/regress",
                       .shrinks = true,
                       .release = VERSION,
                       .workers = count_cores(),
                       .timeout_ms = DEFAULT_TIMEOUT_MS},
        .dut = "rtl",
    };
    struct error error;
    for (int option; (option = getopt_long(argc, argv, "j:", options, NULL)) != -1;) {
        const struct option *known = options;
        while (known->name && known->val != option)
            known++;
        if (!known->name)
            return usage_hint();
        if (!take_option(&request, option, &error))
            return usage_error("--%s: %s", known->name, error.text);
    }
    struct selection *const selection = &request.regression.selection;
    if (!request.counted)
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
    "  --count N              How many for each chip, and for a mixed bus (default: 32)\n"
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
