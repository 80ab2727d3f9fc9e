#include "report/plan_table.h"

#include "base/escape.h"

static const struct {
    const char *class, *word;
} looks[] = {
    [REQUIREMENT_MET] = {"pass", "met"},
    [REQUIREMENT_OPEN] = {"warn", "open"},
    [REQUIREMENT_FAILED] = {"fail", "failed"},
};

static void put_names(FILE *out, const char *title, const struct names *names)
{
    if (names->count)
        fprintf(out, "<br/>%s:", title);
    for (size_t i = 0; i < names->count; i++) {
        fputc(' ', out);
        put_markup(out, names->at[i]);
    }
}

/* Neighbours with one section share its name. */
static void put_sections(FILE *out, const struct requirement *requirement)
{
    const char *separator = "";
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        const char *const section = requirement->sections[kind];
        if (!section)
            continue;
        fprintf(out, "%s%s", separator, dimmer_info(kind)->name);
        separator = ", ";
        if (kind + 1 < DIMMER_KINDS && requirement->sections[kind + 1] == section)
            continue;
        fputs(" &#167; ", out);
        put_markup(out, section);
        separator = "; ";
    }
}

static void put_row(FILE *out, const struct requirement *requirement,
                    const struct requirement_status *status)
{
    fprintf(out, "<tr><td class='number %s'>%s</td><td><code>", looks[status->state].class,
            looks[status->state].word);
    put_markup(out, requirement->id);
    fputs("</code> ", out);
    put_markup(out, requirement->text);
    fprintf(out, "%s<br/><small class='muted'>", requirement->choice ? " <em>(choice)</em>" : "");
    put_sections(out, requirement);
    put_names(out, "scenarios", &requirement->scenarios);
    put_names(out, "cover", &requirement->points);
    fprintf(out, "</small><div class='%s'>", looks[status->state].class);
    put_markup(out, status->note);
    fputs("</div></td></tr>\n", out);
}

static void put_topic(FILE *out, const struct requirement *requirements,
                      const struct requirement_status *statuses, size_t count)
{
    size_t met = 0;
    enum requirement_state worst = REQUIREMENT_MET;
    for (size_t i = 0; i < count; i++) {
        met += statuses[i].state == REQUIREMENT_MET;
        worst = statuses[i].state > worst ? statuses[i].state : worst;
    }
    fprintf(out, "<details%s><summary>", worst == REQUIREMENT_FAILED ? " open=''" : "");
    put_markup(out, requirements->topic);
    fprintf(out, " <span class='%s'>%zu of %zu met</span></summary>\n<table>\n", looks[worst].class,
            met, count);
    for (size_t i = 0; i < count; i++)
        put_row(out, &requirements[i], &statuses[i]);
    fputs("</table></details>\n", out);
}

void put_plan_table(FILE *out, const struct plan *plan, const struct requirement_status *statuses)
{
    const struct requirement *const requirements = plan->requirements;
    for (size_t first = 0, end = 0; first < plan->count; first = end) {
        while (end < plan->count && requirements[end].topic == requirements[first].topic)
            end++;
        put_topic(out, requirements + first, statuses + first, end - first);
    }
}
