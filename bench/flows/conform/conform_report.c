#include "flows/conform/conform_report.h"

#include "base/escape.h"
#include "base/memory.h"
#include "flows/result_folder.h"
#include "report/failure_html.h"

#include <stdlib.h>
#include <string.h>

/* To a CI server, a skipped test is no fault. That suits a note, but not a run cut short. */
static const struct look {
    const char *word, *counted, *class;
    enum junit_state state;
} looks[GRADES] = {
    [GRADE_PASS] = {"PASS", "passed", "pass", JUNIT_PASSED},
    [GRADE_FAIL] = {"FAIL", "failed", "fail", JUNIT_FAILED},
    [GRADE_NOTE] = {"NOTE", "chosen otherwise", "warn", JUNIT_SKIPPED},
    [GRADE_ERROR] = {"ERROR", "could not be simulated", "fail", JUNIT_ERROR},
    [GRADE_SKIP] = {"SKIP", "not checked", "muted", JUNIT_ERROR},
};

static size_t count_grade(const struct conformance *conformance, enum grade grade)
{
    size_t count = 0;
    for (size_t i = 0; i < conformance->count; i++)
        count += conformance->rows[i].grade == grade;
    return count;
}

enum exit_status conform_exit_status(const struct conformance *conformance)
{
    if (count_grade(conformance, GRADE_ERROR) || count_grade(conformance, GRADE_SKIP))
        return EXIT_BAD_INPUT;
    return count_grade(conformance, GRADE_FAIL) ? EXIT_DIFFERS : EXIT_AGREED;
}

/* The caller frees it. */
static char *summarize(const struct conformance *conformance)
{
    static const char *const verbs[] = {[EXIT_AGREED] = "conforms",
                                        [EXIT_DIFFERS] = "does not conform",
                                        [EXIT_BAD_INPUT] = "was not checked to the end"};
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    fprintf(out, "%s as a %s %s", conformance->top,
            dimmer_info(conformance->config.chip.kind)->name,
            verbs[conform_exit_status(conformance)]);
    for (enum grade grade = 0; grade < GRADES; grade++)
        if (grade <= GRADE_FAIL || count_grade(conformance, grade))
            fprintf(out, "%s %zu %s", grade ? "," : ":", count_grade(conformance, grade),
                    looks[grade].counted);
    if (conformance->left_out)
        fprintf(out, ", %zu left out by --only", conformance->left_out);
    fclose(out);
    return text;
}

static const char *section_of(const struct conformance *conformance, const struct row *row)
{
    return row->requirement->sections[conformance->config.chip.kind];
}

/* A report starts with the word FAIL, which would not do for a note. */
static const char *report_of(const struct row *row)
{
    return row->failure->report + strlen("FAIL ");
}

void conform_report_print(FILE *out, const struct conformance *conformance)
{
    const struct row *const end = conformance->rows + conformance->count;
    fprintf(out, "%-6s%-24s%s\n", "", "Requirement", "Datasheet section");
    for (const struct row *row = conformance->rows; row < end; row++)
        fprintf(out, "%-6s%-23s %s\n", looks[row->grade].word, row->requirement->id,
                section_of(conformance, row));
    for (const struct row *row = conformance->rows; row < end; row++)
        if (row->failure)
            fprintf(out, "\n%s %s: %s\n  %s", looks[row->grade].word, row->requirement->id,
                    row->requirement->text, report_of(row));
    char *const summary = summarize(conformance);
    fprintf(out, "\n%s\nReports: %s/" PAGE_FILE ", " JUNIT_FILE "\n", summary, conformance->folder);
    free(summary);
}

static bool save_junit(const struct conformance *conformance, struct error *error)
{
    const char *const chip = dimmer_info(conformance->config.chip.kind)->name;
    struct junit_case *const cases = allocate(conformance->count, sizeof *cases);
    char **const messages = allocate(conformance->count, sizeof *messages);
    for (size_t i = 0; i < conformance->count; i++) {
        const struct row *const row = &conformance->rows[i];
        messages[i] = format_text("%s: %s (datasheet section: %s)", looks[row->grade].counted,
                                  row->requirement->text, section_of(conformance, row));
        cases[i] = (struct junit_case){chip,
                                       row->requirement->id,
                                       looks[row->grade].state,
                                       messages[i],
                                       row->failure ? report_of(row) : NULL,
                                       (double)row->ms / 1000};
    }
    const bool saved =
        publish_junit(conformance->folder,
                      &(struct junit_suite){conformance->top, cases, conformance->count}, error);
    for (size_t i = 0; i < conformance->count; i++)
        free(messages[i]);
    free(messages);
    free(cases);
    return saved;
}

static void put_cell(FILE *out, const char *text)
{
    fputs("<td>", out);
    put_markup(out, text);
    fputs("</td>", out);
}

static void put_table(FILE *out, const struct conformance *conformance)
{
    fputs("<h2>Requirements</h2>\n<table><tr><th>Result</th><th>Id</th><th>Requirement</th>"
          "<th>Datasheet section</th></tr>\n",
          out);
    for (size_t i = 0; i < conformance->count; i++) {
        const struct row *const row = &conformance->rows[i];
        const struct look *const look = &looks[row->grade];
        if (row->failure)
            fprintf(out, "<tr><td><a class='%s' href='#row%zu'>%s</a></td>", look->class, i,
                    look->word);
        else
            fprintf(out, "<tr><td class='%s'>%s</td>", look->class, look->word);
        put_cell(out, row->requirement->id);
        put_cell(out, row->requirement->text);
        put_cell(out, section_of(conformance, row));
        fputs("</tr>\n", out);
    }
    fputs("</table>\n", out);
}

static void put_failures(FILE *out, const struct conformance *conformance, const char *folder)
{
    for (size_t i = 0; i < conformance->count; i++) {
        const struct row *const row = &conformance->rows[i];
        const struct look *const look = &looks[row->grade];
        if (!row->failure)
            continue;
        struct failure shown = *row->failure;
        snprintf(shown.report, sizeof shown.report, "%s", report_of(row));
        fprintf(out, "<details id='row%zu'%s><summary><b class='%s'>%s</b> ", i,
                row->grade == GRADE_NOTE ? "" : " open=''", look->class, look->word);
        put_markup(out, row->requirement->text);
        fputs("</summary>\n", out);
        put_failure(out, &shown, folder);
        fputs("</details>\n", out);
    }
}

static void put_body(FILE *out, const void *subject, const char *folder)
{
    const struct conformance *const conformance = subject;
    const struct look *const look =
        &looks[conform_exit_status(conformance) ? GRADE_FAIL : GRADE_PASS];
    char *const summary = summarize(conformance);
    fprintf(out, "<h1><span class='badge %s'>%s</span> dimsim conform</h1>\n<p>", look->class,
            look->word);
    put_markup(out, summary);
    fprintf(out, ". Periods may be %s off, and LEDs %s late. The clock is %g MHz.</p>\n",
            format_share(conformance->config.period_ppm).text,
            format_time(conformance->config.latency).text, CLK_HZ / 1e6);
    put_table(out, conformance);
    put_failures(out, conformance, folder);
    free(summary);
}

bool conform_report_save(const struct conformance *conformance, struct error *error)
{
    static const char style[] = "td:nth-child(-n+2){white-space:nowrap}details{margin:.6rem 0}"
                                "pre{max-height:24rem}.line{user-select:none}\n";
    char *const summary = summarize(conformance);
    const bool saved = save_junit(conformance, error) &&
                       publish_page(conformance->folder,
                                    &(struct page){summary, style, put_body, conformance}, error);
    free(summary);
    return saved;
}
