#include "flows/conform/conformance.h"

#include "base/escape.h"
#include "base/memory.h"
#include "flows/result_folder.h"
#include "report/failure_html.h"
#include "report/html_page.h"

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
    [GRADE_NO_PIN] = {"N/A", "left out for lack of a pin", "muted", JUNIT_SKIPPED},
};

static size_t count_grade(const struct conformance *conformance, enum grade grade)
{
    size_t count = 0;
    for (size_t i = 0; i < conformance->count; i++)
        count += conformance->rows[i].grade == grade;
    return count;
}

static enum verdict verdict_on(const struct conformance *conformance)
{
    const struct evidence evidence = conformance_evidence(conformance);
    return verdict_of(&evidence);
}

/* By a design that could not be simulated, or by a signal. */
static bool was_cut_short(const struct conformance *conformance)
{
    return count_grade(conformance, GRADE_ERROR) ||
           (count_grade(conformance, GRADE_SKIP) && !conformance->signs.dead);
}

enum exit_status conform_exit_status(const struct conformance *conformance)
{
    return was_cut_short(conformance) ? EXIT_BAD_INPUT
                                      : (enum exit_status)verdict_status(verdict_on(conformance));
}

/* The caller frees it. */
static char *summarize(const struct conformance *conformance)
{
    static const char *const verbs[] = {[VERDICT_PASS] = "conforms",
                                        [VERDICT_FAIL] = "does not conform",
                                        [VERDICT_INCOMPLETE] = "could not be checked as asked",
                                        [VERDICT_NOTHING_COMPARED] = "was not checked"};
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    fprintf(
        out, "%s as a %s %s", conformance->top, dimmer_info(conformance->config.chip.kind)->name,
        was_cut_short(conformance) ? "was not checked to the end" : verbs[verdict_on(conformance)]);
    for (enum grade grade = 0; grade < GRADES; grade++)
        if (grade <= GRADE_FAIL || count_grade(conformance, grade))
            fprintf(out, "%s %zu %s", grade ? "," : ":", count_grade(conformance, grade),
                    looks[grade].counted);
    if (conformance->unselected.count)
        fprintf(out, ", %zu left out by --only", conformance->unselected.count);
    fputs("; ", out);
    const struct evidence evidence = conformance_evidence(conformance);
    evidence_print(out, &evidence);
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

/* What the vital signs say, unless the design has passed in spite of them. */
static struct text_list diagnose(const struct conformance *conformance)
{
    struct text_list sentences = {0};
    if (verdict_on(conformance) == VERDICT_FAIL)
        vital_signs_explain(&conformance->signs, &conformance->config, &sentences);
    return sentences;
}

static struct text_list list_left_out(const struct conformance *conformance)
{
    struct text_list lines = {0};
    text_list_append(&lines, &conformance->left_out);
    if (!conformance->unselected.count)
        return lines;
    char *const ids = text_list_join(&conformance->unselected, " ");
    text_list_add(&lines, "by --only: %s", ids);
    free(ids);
    return lines;
}

/* Frees them. */
static void print_lines(FILE *out, const char *title, struct text_list lines)
{
    for (size_t i = 0; i < lines.count; i++)
        fprintf(out, "%s  %s\n", i ? "" : title, lines.at[i]);
    text_list_free(&lines);
}

void conform_report_head(FILE *out, const struct conformance *conformance)
{
    for (size_t i = 0; i < conformance->head.count; i += 2)
        fprintf(out, "%-12s%s\n", conformance->head.at[i], conformance->head.at[i + 1]);
}

void conform_report_print(FILE *out, const struct conformance *conformance)
{
    const struct row *const end = conformance->rows + conformance->count;
    fprintf(out, "\n%-6s%-24s%s\n", "", "Requirement", "Datasheet section");
    for (const struct row *row = conformance->rows; row < end; row++)
        if (row->grade != GRADE_SKIP || !conformance->signs.dead)
            fprintf(out, "%-6s%-23s %s\n", looks[row->grade].word, row->requirement->id,
                    section_of(conformance, row));
    for (const struct row *row = conformance->rows; row < end; row++)
        if (row->failure)
            fprintf(out, "\n%s %s: %s\n  %s", looks[row->grade].word, row->requirement->id,
                    row->requirement->text, report_of(row));
    print_lines(out, "\nLeft out:\n", list_left_out(conformance));
    print_lines(out, "\nWhat was seen:\n", diagnose(conformance));
    char *const summary = summarize(conformance);
    fprintf(out, "\n%s\n", summary);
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
    const bool saved = publish_junit(
        conformance->folder,
        &(struct junit_suite){conformance->top, conformance->built_by, cases, conformance->count},
        error);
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
    fputs("<h2>Requirements</h2>\n<table "
          "class='rows'><tr><th>Result</th><th>Id</th><th>Requirement</th>"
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

/* Frees them. */
static void put_lines(FILE *out, const char *title, struct text_list lines)
{
    if (lines.count)
        fprintf(out, "<h2>%s</h2>\n<ul>", title);
    for (size_t i = 0; i < lines.count; i++) {
        fputs("<li>", out);
        put_markup(out, lines.at[i]);
        fputs(i + 1 < lines.count ? "</li>\n" : "</li></ul>\n", out);
    }
    text_list_free(&lines);
}

static void put_head(FILE *out, const struct text_list *head)
{
    fputs("<table class='head'>", out);
    for (size_t i = 0; i < head->count; i += 2)
        page_fact(out, head->at[i], head->at[i + 1]);
    fputs("</table>\n", out);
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
    fputs(".</p>\n", out);
    put_head(out, &conformance->head);
    put_lines(out, "What was seen", diagnose(conformance));
    put_lines(out, "Left out", list_left_out(conformance));
    put_table(out, conformance);
    put_failures(out, conformance, folder);
    free(summary);
}

bool conform_report_save(const struct conformance *conformance, struct error *error)
{
    static const char style[] =
        "th,td:nth-child(-n+2){white-space:nowrap}details{margin:.6rem 0}"
        ".head td{white-space:normal}"
        "pre{max-height:24rem}.line{user-select:none}\n"
        "@media(max-width:44rem){.rows tr:first-child{display:none}"
        ".rows tr{display:block;padding:.3rem 0;border-bottom:1px solid var(--line)}"
        ".rows td{display:block;padding:0 .6rem 0 0;border:0}.rows "
        "td:nth-child(-n+2){display:inline}"
        ".rows td:last-child{color:var(--muted)}}\n";
    char *const summary = summarize(conformance);
    const bool saved =
        (!output_ran_out_of_room() || FAIL(error, "%s: the disk is full", conformance->folder)) &&
        save_junit(conformance, error) &&
        publish_page(conformance->folder, &(struct page){summary, style, put_body, conformance},
                     error);
    if (!saved)
        result_folder_clear(conformance->folder);
    free(summary);
    return saved;
}
