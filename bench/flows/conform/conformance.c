#include "flows/conform/conformance.h"

#include "base/memory.h"
#include "flows/conform/check_job.h"
#include "test/script_fit.h"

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

/* Each pattern must match a requirement that can be checked. */
static bool check_patterns(const struct conformance *conformance, struct error *error)
{
    char *const copy = format_text("%s", conformance->only);
    bool found = true;
    for (char *rest = copy; rest && found;) {
        const char *const pattern = strsep(&rest, ",");
        const struct row *row = conformance->rows, *const end = row + conformance->count;
        while (row < end && (row->grade == GRADE_NO_PIN || !matches(pattern, row->requirement->id)))
            row++;
        found = row < end || FAIL(error, "a %s has no requirement '%s'",
                                  dimmer_info(conformance->config.chip.kind)->name, pattern);
    }
    free(copy);
    return found;
}

bool conformance_select(struct conformance *conformance, const struct plan *plan, const char *only,
                        struct error *error)
{
    conformance->only = only;
    conformance->rows = allocate(plan->count + OWN_REQUIREMENTS, sizeof *conformance->rows);
    for (size_t i = 0; i < plan->count + OWN_REQUIREMENTS; i++) {
        const struct requirement *const requirement =
            i < plan->count ? &plan->requirements[i] : &own_requirements[i - plan->count];
        if (!requirement->sections[conformance->config.chip.kind])
            continue;
        if (matches(only, requirement->id))
            conformance->rows[conformance->count++] =
                (struct row){requirement, .grade = GRADE_SKIP};
        else
            text_list_add(&conformance->unselected, "%s", requirement->id);
    }
    return check_patterns(conformance, error);
}

void conformance_free(struct conformance *conformance)
{
    for (size_t i = 0; i < conformance->count; i++)
        free(conformance->rows[i].failure);
    free(conformance->rows);
    text_list_free(&conformance->unselected);
    text_list_free(&conformance->head);
    text_list_free(&conformance->left_out);
}

struct evidence conformance_evidence(const struct conformance *conformance)
{
    struct evidence sum = {.differences = conformance->signs.dead,
                           .incomplete = conformance->unmet};
    for (const struct row *row = conformance->rows; row < conformance->rows + conformance->count;
         row++) {
        struct evidence own = row->evidence;
        own.differences = row->grade == GRADE_FAIL;
        own.incomplete = row->grade == GRADE_ERROR || row->grade == GRADE_SKIP;
        evidence_add(&sum, &own);
    }
    return sum;
}

static bool fits(const struct conformance *conformance, const struct row *row, struct error *cause)
{
    /* A check's parts are alike in the pins that they use. */
    char *const text = check_script(row->requirement, 0, &conformance->config);
    const bool fit = script_text_fits(text, conformance->config.dut, cause);
    free(text);
    return fit;
}

static void leave_out_missing_pins(struct conformance *conformance)
{
    const struct conform_config *const config = &conformance->config;
    const struct missing_pins missing = config->dut->types[config->chip.kind]->missing;
    if (config->one_strap)
        text_list_add(&conformance->left_out, "every address but 0x%02x: %s", config->chip.address,
                      missing.fixed_address ? "the design has no address pins"
                                            : "--chip names that one");
    if (missing.reset)
        text_list_add(&conformance->left_out,
                      "every reset but power-on: the design has no reset pin");
    if (missing.led_inputs)
        text_list_add(&conformance->left_out,
                      "pulls on the LED pins: the design has no inputs from them");
    struct error cause;
    for (struct row *row = conformance->rows; row < conformance->rows + conformance->count; row++) {
        row->parts = check_parts(row->requirement, config);
        if (row->parts && (missing.reset || missing.led_inputs) &&
            !fits(conformance, row, &cause)) {
            row->grade = GRADE_NO_PIN;
            text_list_add(&conformance->left_out, "%s: %s", row->requirement->id, cause.text);
        }
    }
    conformance->unmet = !check_patterns(conformance, &cause);
}

/* A design that does not answer fails one requirement, and the run stops there. */
static const struct row *only_row_of_dead(const struct conformance *conformance)
{
    const struct row *chosen = NULL;
    for (const struct row *row = conformance->rows; row < conformance->rows + conformance->count;
         row++)
        if (row->grade != GRADE_NO_PIN && (!chosen || !strcmp(row->requirement->id, "address-own")))
            chosen = row;
    return chosen;
}

struct progress {
    struct conformance *conformance;
    struct row *row; /* and `part`: the next to start */
    unsigned part;
    bool design_spoke;
    int no_log; /* errno, if a file for that could not be made */
};

static void prepare(struct check_job *job, const struct progress *progress, const struct row *row,
                    unsigned part)
{
    *job = (struct check_job){
        .run = {.dut = progress->conformance->config.dut, .folder = progress->conformance->folder},
        .config = &progress->conformance->config,
        .requirement = row->requirement,
        .part = part,
        .signs = &progress->conformance->signs};
    check_job_prepare(job);
}

static bool has_part(const struct conformance *conformance, const struct row *row, unsigned part)
{
    if (conformance->signs.dead)
        return row == only_row_of_dead(conformance) && !part;
    return !row->failure && row->grade != GRADE_NO_PIN && part < row->parts;
}

static bool next(void *context, void *slot)
{
    struct progress *const progress = context;
    const struct row *const end = progress->conformance->rows + progress->conformance->count;
    while (progress->row < end && !has_part(progress->conformance, progress->row, progress->part)) {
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
    const enum grade failed = row->requirement->choice && !job->lifeless ? GRADE_NOTE : GRADE_FAIL;
    const enum grade grade = job->run.state == TEST_PASSED  ? GRADE_PASS
                             : job->run.state == TEST_ERROR ? GRADE_ERROR
                                                            : failed;
    if (grade != GRADE_ERROR)
        pass_on_log(context, job->log);
    fclose(job->log);
    row->ms += end.ms;
    evidence_add(&row->evidence, &job->run.evidence);
    if (grade == GRADE_PASS) {
        if (!job->lifeless && ++row->passed == row->parts)
            row->grade = GRADE_PASS;
    } else if (!row->failure || job->part < row->failed_part || grade == GRADE_ERROR) {
        row->failure = row->failure ? row->failure : allocate(1, sizeof *row->failure);
        *row->failure = job->run.failure;
        row->failed_part = job->part;
        row->grade = grade;
    }
    return grade != GRADE_ERROR;
}

bool conformance_run(struct conformance *conformance, int *interrupt, struct error *error)
{
    conformance->built_by = dut_built_by(conformance->config.dut);
    leave_out_missing_pins(conformance);
    struct progress progress = {conformance, .row = conformance->rows};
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
