#include "flows/conform/conformance.h"

#include "base/memory.h"
#include "flows/conform/check_job.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#define SHOWN_LINES 5 /* of what the design prints */

static bool matches(const char *patterns, const char *id)
{
    char *const copy = format_text("%s", patterns);
    bool any = false;
    for (char *rest = copy; rest && !any;)
        any = !fnmatch(strsep(&rest, ","), id, FNM_CASEFOLD);
    free(copy);
    return any;
}

static bool check_patterns(const struct conformance *conformance, const char *only,
                           struct error *error)
{
    char *const copy = format_text("%s", only);
    bool found = true;
    for (char *rest = copy; rest && found;) {
        const char *const pattern = strsep(&rest, ",");
        size_t i = 0;
        while (i < conformance->count && !matches(pattern, conformance->rows[i].requirement->id))
            i++;
        found = i < conformance->count ||
                FAIL(error, "a %s has no requirement '%s'",
                     dimmer_info(conformance->config.chip.kind)->name, pattern);
    }
    free(copy);
    return found;
}

bool conformance_select(struct conformance *conformance, const struct plan *plan, const char *only,
                        struct error *error)
{
    conformance->rows = allocate(plan->count + 1, sizeof *conformance->rows);
    for (size_t i = 0; i <= plan->count; i++) {
        const struct requirement *const requirement =
            i < plan->count ? &plan->requirements[i] : &random_traffic;
        if (!requirement->sections[conformance->config.chip.kind])
            continue;
        if (matches(only, requirement->id))
            conformance->rows[conformance->count++] = (struct row){
                requirement, GRADE_SKIP, .parts = check_parts(requirement, &conformance->config)};
        else
            conformance->left_out++;
    }
    return check_patterns(conformance, only, error);
}

void conformance_free(struct conformance *conformance)
{
    for (size_t i = 0; i < conformance->count; i++)
        free(conformance->rows[i].failure);
    free(conformance->rows);
}

struct progress {
    struct conformance *conformance;
    const struct dut *dut;
    struct row *row; /* and `part`: the next to start */
    unsigned part;
    bool design_spoke;
    int no_log; /* errno, if a file for that could not be made */
};

static void prepare(struct check_job *job, const struct progress *progress, const struct row *row,
                    unsigned part)
{
    *job =
        (struct check_job){.run = {.dut = progress->dut, .folder = progress->conformance->folder},
                           .config = &progress->conformance->config,
                           .requirement = row->requirement,
                           .part = part};
    check_job_prepare(job);
}

static bool next(void *context, void *slot)
{
    struct progress *const progress = context;
    const struct row *const end = progress->conformance->rows + progress->conformance->count;
    while (progress->row < end &&
           (progress->row->failure || progress->part == progress->row->parts)) {
        progress->row++;
        progress->part = 0;
    }
    if (progress->row == end)
        return false;
    struct check_job *const job = slot;
    prepare(job, progress, progress->row, progress->part++);
    job->log = tmpfile();
    progress->no_log = job->log ? 0 : errno;
    return job->log;
}

static void work(void *context, void *slot)
{
    (void)context;
    check_job_play(slot);
}

static void tick(void *context)
{
    const struct progress *const progress = context;
    const struct conformance *const conformance = progress->conformance;
    size_t graded = 0;
    for (size_t i = 0; i < conformance->count; i++)
        graded += conformance->rows[i].grade != GRADE_SKIP;
    progress_show("%zu of %zu requirements", graded, conformance->count);
}

/* A design says much the same in every script, so only the first is heard. */
static void pass_on_log(struct progress *progress, FILE *log)
{
    char line[256];
    rewind(log);
    unsigned shown = 0;
    for (; !progress->design_spoke && shown < SHOWN_LINES && fgets(line, sizeof line, log);
         shown++) {
        progress_clear();
        fprintf(stderr, "design: %.*s\n", (int)strcspn(line, "\n"), line);
    }
    progress->design_spoke |= shown > 0;
}

static bool done(void *context, void *slot, struct job_end end)
{
    struct check_job *const job = slot;
    struct row *row = ((struct progress *)context)->conformance->rows;
    while (row->requirement != job->requirement)
        row++;
    check_job_conclude(job, end);
    const enum grade failed = row->requirement->choice ? GRADE_NOTE : GRADE_FAIL;
    const enum grade grade = job->run.state == TEST_PASSED  ? GRADE_PASS
                             : job->run.state == TEST_ERROR ? GRADE_ERROR
                                                            : failed;
    if (grade != GRADE_ERROR)
        pass_on_log(context, job->log);
    fclose(job->log);
    row->ms += end.ms;
    if (grade == GRADE_PASS) {
        if (++row->passed == row->parts)
            row->grade = GRADE_PASS;
    } else if (!row->failure || job->part < row->failed_part || grade == GRADE_ERROR) {
        row->failure = row->failure ? row->failure : allocate(1, sizeof *row->failure);
        *row->failure = job->run.failure;
        row->failed_part = job->part;
        row->grade = grade;
    }
    return grade != GRADE_ERROR;
}

bool conformance_run(struct conformance *conformance, const struct dut *dut, int *interrupt,
                     struct error *error)
{
    struct progress progress = {conformance, dut, .row = conformance->rows};
    /* A failure or a stop leaves parts unplayed, and their old files must go too. */
    for (struct row *row = conformance->rows; row < conformance->rows + conformance->count; row++)
        for (unsigned part = 0; part < row->parts; part++)
            prepare(&(struct check_job){0}, &progress, row, part);

    /* The design's own watchdog tells a hang from a slow design. */
    const struct pool pool = {conformance->workers,
                              sizeof(struct check_job),
                              UINT64_MAX,
                              &progress,
                              next,
                              work,
                              done,
                              tick};
    const bool ran = pool_run(&pool, interrupt, error);
    progress_clear();
    return ran &&
           (!progress.no_log || FAIL(error, "no temporary file: %s", strerror(progress.no_log)));
}
