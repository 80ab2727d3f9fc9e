#include "flows/regress/regress_report.h"

#include "base/escape.h"
#include "base/memory.h"
#include "report/coverage_html.h"
#include "report/failure_html.h"
#include "report/html_page.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define UNFOLDED_FAILURES 3

static const char style[] =
    ".source "
    "i{display:inline-block;width:19ch;margin-right:2ch;font-style:normal;user-select:none}\n"
    "details{margin:.2rem 0}details>table{margin:.3rem 0 1rem 1.1rem}\n"
    ".line{user-select:none}\n"
    "table.grid{display:block;overflow-x:auto;white-space:nowrap}.grid th,.grid td{padding:.25rem "
    ".6rem}"
    ".hole{background:var(--fail);color:var(--page);font-weight:700}\n"
    ".tiles{display:flex;flex-wrap:wrap;gap:.6rem;margin:.6rem 0}\n"
    ".tiles a{flex:1 1 8rem;padding:.5rem .8rem;border:1px solid var(--line);border-radius:6px;"
    "background:var(--panel);color:var(--muted);text-decoration:none;white-space:nowrap}\n"
    ".tiles b{display:block;font-size:1.15rem}\n";

static void put_tile(FILE *out, const char *anchor, const char *title, uint64_t part,
                     uint64_t whole, const char *if_short)
{
    fprintf(out, "<a href='#%s'>%s<b class='%s'>%s of %s</b></a>\n", anchor, title,
            part == whole ? "pass" : if_short, format_count(part).text, format_count(whole).text);
}

PRINTF_LIKE(3, 4) static void put_fact(FILE *out, const char *name, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *const text = vformat_text(format, values);
    va_end(values);
    page_fact(out, name, text);
    free(text);
}

/* A row for each chip that a test had, with the parameters of each of its builds. */
static void put_chips(FILE *out, const struct results *results)
{
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        const char *const chip = dimmer_info(kind)->name;
        struct text_list builds = {0};
        for (size_t i = 0; i < results->tested.count; i++)
            if (!strncmp(results->tested.at[i], chip, strlen(chip)))
                text_list_add(&builds, "%s", results->tested.at[i] + strlen(chip));
        char *const joined = text_list_join(&builds, ",");
        if (builds.count)
            put_fact(out, chip, "at%s", joined);
        free(joined);
        text_list_free(&builds);
    }
    if (!results->tested.count)
        put_fact(out, "Clock", "%s Hz", results->settings[SETTING_CLOCK]);
}

static void put_facts(FILE *out, const struct results *results)
{
    char *const *const settings = results->settings;
    fputs("<table class='head'>", out);
    page_fact(out, "Device", settings[SETTING_DUT]);
    put_chips(out, results);
    page_fact(out, "Seed", settings[SETTING_SEED]);
    put_fact(out, "Sources", "dimsim %s, commit %s, checksum %s; scripts' checksum %s",
             settings[SETTING_RELEASE], settings[SETTING_COMMIT], settings[SETTING_SOURCES],
             settings[SETTING_SCRIPTS]);
    put_fact(out, "Tools", "%s; compiler %s", settings[SETTING_BUILT_BY],
             settings[SETTING_COMPILER]);
    if (results->shards > 1)
        put_fact(out, "Command", "%s --shard %" PRIu64 "/%" PRIu64, settings[SETTING_COMMAND],
                 results->shard, results->shards);
    else
        page_fact(out, "Command", settings[SETTING_COMMAND]);
    fputs("</table>\n", out);
}

static void put_head(FILE *out, const struct plan_status *plan_status)
{
    const struct results *const results = plan_status->results;
    const struct totals *const totals = &results->totals;
    const struct point_tally points = hits_total(&results->hits);
    const enum verdict verdict = run_verdict(plan_status);
    char *const run = describe_run(results);
    fprintf(out, "<h1><span class='badge %s'>%s</span> dimsim regression</h1>\n<p>",
            verdict == VERDICT_PASS         ? "pass"
            : verdict == VERDICT_INCOMPLETE ? "warn"
                                            : "fail",
            verdict_word(plan_status));
    put_markup(out, run);
    free(run);
    fputc('.', out);
    if (plan_status->falls_short)
        fputs(" <span class='fail'>Coverage falls short.</span>", out);
    for (size_t i = 0; i < results->left_out.count; i++) {
        fputs("</p>\n<p class='warn'>Left out: ", out);
        put_markup(out, results->left_out.at[i]);
    }
    fputs("</p>\n", out);
    put_facts(out, results);
    fputs("<div class='tiles'>\n", out);
    put_tile(out, "tests", "Tests passed", totals->tests - totals->failed, totals->tests, "fail");
    put_tile(out, "plan", "Requirements met", plan_status->met, plan_status->plan->count, "warn");
    put_tile(out, "points", "Cover points hit", points.hit, points.all, "warn");
    if (plan_status->code)
        fputs("</div>\n<div class='tiles'>\n", out);
    for (enum metric metric = 0; plan_status->code && metric < METRICS; metric++) {
        const struct code_tally tally = code_tally(plan_status->code, metric, NULL);
        put_tile(out, "code", metric_titles[metric], tally.hit, tally.due, "warn");
    }
    fputs("</div>\n", out);
}

static void put_failures(FILE *out, const struct results *results, const char *folder)
{
    size_t shown = 0;
    if (results->totals.failed)
        fputs("<h2>Failures</h2>\n", out);
    for (size_t i = 0; i < results->count; i++) {
        if (!results->at[i].failure)
            continue;
        fprintf(out, "<details id='test%zu'%s><summary class='fail'>", i,
                shown++ < UNFOLDED_FAILURES ? " open=''" : "");
        put_markup(out, results->at[i].name);
        fputs("</summary>\n", out);
        put_failure(out, results->at[i].failure, folder);
        fputs("</details>\n", out);
    }
}

static void put_test(FILE *out, const struct result *result, size_t place)
{
    fputs("<tr><td>", out);
    put_markup(out, result->name);
    if (result->tests > 1)
        fprintf(out, " (%s tests)", format_count(result->tests).text);
    if (result->failure)
        fprintf(out, "</td><td><a class='fail' href='#test%zu'>%s</a>", place,
                test_state_names[result->state]);
    else
        fputs("</td><td class='pass'>passed", out);
    fprintf(out, "</td><td class='number'>%s</td><td class='number'>%.2f</td></tr>\n",
            format_count(result->clocks).text, (double)result->ms / 1000);
}

static void put_tests(FILE *out, const struct results *results)
{
    fputs("<h2 id='tests'>Tests</h2>\n<details><summary>Every test</summary>\n<table><tr>"
          "<th>Test</th><th>Verdict</th><th class='number'>Clocks compared</th>"
          "<th class='number'>CPU seconds</th></tr>\n",
          out);
    for (size_t i = 0; i < results->count; i++)
        put_test(out, &results->at[i], i);
    fputs("</table></details>\n", out);
}

static void put_body(FILE *out, const void *subject, const char *folder)
{
    const struct plan_status *const plan_status = subject;
    put_head(out, plan_status);
    put_failures(out, plan_status->results, folder);
    fputs("<h2 id='plan'>Test plan</h2>\n", out);
    put_plan_table(out, plan_status->plan, plan_status->statuses);
    fputs("<h2 id='points'>Functional coverage</h2>\n", out);
    put_points_table(out, &plan_status->results->hits);
    fputs("<h2 id='code'>Code coverage</h2>\n", out);
    if (plan_status->code)
        put_code(out, plan_status->code);
    else
        fputs("<p class='muted'>Only <code>make coverage</code> measures it.</p>\n", out);
    put_tests(out, plan_status->results);
}

bool write_page(const struct plan_status *plan_status, const char *folder, struct error *error)
{
    char title[32];
    snprintf(title, sizeof title, "%s: dimsim regression", verdict_word(plan_status));
    return publish_page(folder, &(struct page){title, style, put_body, plan_status}, error);
}
