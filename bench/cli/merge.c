#include "flows/regress/shard_merge.h"
#include "cli/command.h"
#include "flows/regress/regress_report.h"

#include <sys/stat.h>

static bool same_folder(const char *a, const char *b)
{
    struct stat first, second;
    return !stat(a, &first) && !stat(b, &second) && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static int merge(char *const *shards, size_t count, const char *folder, const char *plan_path)
{
    struct error error;
    struct plan plan;
    if (!plan_load(&plan, plan_path, &error))
        return error_print(&error);
    struct results results = {0};
    const int status = merge_shards(&results, shards, count, folder, &error)
                           ? publish(&results, &plan, folder)
                           : error_print(&error);
    results_free(&results);
    plan_free(&plan);
    return status;
}

static int run(int argc, char **argv)
{
    static const struct option options[] = {
        {"out", required_argument, NULL, 'o'},
        {"plan", required_argument, NULL, 'p'},
        {0},
    };
    const char *folder = "", *plan = NULL;
    for (int option; (option = getopt_long(argc, argv, "", options, NULL)) != -1;) {
        if (option == 'o')
            folder = optarg;
        else if (option == 'p')
            plan = optarg;
        else
            return usage_hint();
    }
    if (!*folder)
        return usage_error("name a folder for the result, with --out");
    if (optind == argc)
        return usage_error("name the folder of each shard");
    for (int i = optind; i < argc; i++)
        if (same_folder(folder, argv[i]))
            return usage_error("--out would write over the shard in %s", argv[i]);
    return merge(argv + optind, (size_t)(argc - optind), folder, plan);
}

const struct command merge_command = {
    "merge",
    "Join the shards of a regression into one result",
    "Usage: dimsim merge --out DIR [--plan FILE] SHARD_DIR...\n"
    "\n"
    "Joins the folders that 'dimsim regress --shard K/N' wrote, as if they were one run.\n"
    "It refuses a shard that is missing, repeated, or from another run or build.\n"
    "\n"
    "  --out DIR     For index.html, junit.xml and results.tsv\n"
    "  --plan FILE   Report against this test plan (default: verif/plan.txt)\n"
    "\n"
    "Example: dimsim merge --out build/merged build/shard-1 build/shard-2\n",
    run,
};
