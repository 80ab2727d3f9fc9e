#include "flows/conform/conformance.h"

#include "base/memory.h"
#include "flows/conform/check_job.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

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

static bool check_patterns(const struct audit *audit, const char *only, struct error *error)
{
    char *const copy = format_text("%s", only);
    bool found = true;
    for (char *rest = copy; rest && found;) {
        const char *const pattern = strsep(&rest, ",");
        size_t i = 0;
        while (i < audit->count && !matches(pattern, audit->rows[i].requirement->id))
            i++;
        found = i < audit->count || FAIL(error, "a %s has no requirement '%s'",
                                         dimmer_info(audit->terms.chip.kind)->name, pattern);
    }
    free(copy);
    return found;
}

bool audit_select(struct audit *audit, const struct plan *plan, const char *only,
                  struct error *error)
{
    audit->rows = allocate(plan->count + 1, sizeof *audit->rows);
    for (size_t i = 0; i <= plan->count; i++) {
        const struct requirement *const requirement =
            i < plan->count ? &plan->requirements[i] : &random_traffic;
        if (!requirement->sections[audit->terms.chip.kind])
            continue;
        if (matches(only, requirement->id))
            audit->rows[audit->count++] = (struct row){
                requirement, GRADE_SKIP, .parts = check_parts(requirement, &audit->terms)};
        else
            audit->left_out++;
    }
    return check_patterns(audit, only, error);
}

void audit_free(struct audit *audit)
{
    for (size_t i = 0; i < audit->count; i++)
        free(audit->rows[i].failure);
    free(audit->rows);
}

struct progress {
    struct audit *audit;
    const struct dut *dut;
    struct row *row; /* and `part`: the next to start */
    unsigned part;
    bool design_spoke;
    int no_log; /* errno, if a file for that could not be made */
};

static bool next(void *context, void *slot)
{
    struct progress *const progress = context;
    const struct row *const end = progress->audit->rows + progress->audit->count;
    while (progress->row < end &&
           (progress->row->failure || progress->part == progress->row->parts)) {
        progress->row++;
        progress->part = 0;
    }
    if (progress->row == end)
        return false;
    struct hearing *const hearing = slot;
    *hearing = (struct hearing){progress->audit, progress->dut, progress->row, progress->part++,
                                .log = tmpfile()};
    progress->no_log = hearing->log ? 0 : errno;
    return hearing->log;
}

static void work(void *context, void *slot)
{
    (void)context;
    hearing_play(slot);
}

static void show_progress(const char *text)
{
    if (isatty(STDERR_FILENO))
        fprintf(stderr, "\r\033[K%s", text);
}

static void tick(void *context)
{
    const struct progress *const progress = context;
    const struct audit *const audit = progress->audit;
    size_t graded = 0;
    for (size_t i = 0; i < audit->count; i++)
        graded += audit->rows[i].grade != GRADE_SKIP;
    char *const text = format_text("%zu of %zu requirements", graded, audit->count);
    show_progress(text);
    free(text);
}

/* A design says much the same in every script, so only the first is heard. */
static void pass_on_log(struct progress *progress, FILE *log)
{
    char line[256];
    rewind(log);
    unsigned shown = 0;
    for (; !progress->design_spoke && shown < SHOWN_LINES && fgets(line, sizeof line, log);
         shown++) {
        show_progress("");
        fprintf(stderr, "design: %.*s\n", (int)strcspn(line, "\n"), line);
    }
    progress->design_spoke |= shown > 0;
}

static bool done(void *context, void *slot, struct job_end end)
{
    struct hearing *const hearing = slot;
    struct row *const row = hearing->row;
    const enum grade grade = hearing_conclude(hearing, end);
    if (grade != GRADE_ERROR)
        pass_on_log(context, hearing->log);
    fclose(hearing->log);
    row->ms += end.ms;
    if (grade == GRADE_PASS) {
        if (++row->passed == row->parts)
            row->grade = GRADE_PASS;
    } else if (!row->failure || hearing->part < row->failed_part || grade == GRADE_ERROR) {
        row->failure = row->failure ? row->failure : allocate(1, sizeof *row->failure);
        *row->failure = hearing->failure;
        row->failed_part = hearing->part;
        row->grade = grade;
    }
    return grade != GRADE_ERROR;
}

bool audit_run(struct audit *audit, const struct dut *dut, int *interrupt, struct error *error)
{
    for (struct row *row = audit->rows; row < audit->rows + audit->count; row++)
        for (unsigned part = 0; part < row->parts; part++)
            hearing_forget(&(struct hearing){audit, dut, row, .part = part});

    struct progress progress = {audit, dut, .row = audit->rows};
    /* The design's own watchdog tells a hang from a slow design. */
    const struct pool pool = {
        audit->workers, sizeof(struct hearing), UINT64_MAX, &progress, next, work, done, tick};
    const bool ran = pool_run(&pool, interrupt, error);
    show_progress("");
    return ran &&
           (!progress.no_log || FAIL(error, "no temporary file: %s", strerror(progress.no_log)));
}
