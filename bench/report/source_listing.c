#include "report/source_listing.h"

#include "base/escape.h"
#include "base/units.h"

/* Points that follow each other with one fate share a note. */
static void put_notes(FILE *out, const struct source_file *source, unsigned long line)
{
    const struct code_point *last = NULL;
    for (size_t i = 0; i < source->count; i++) {
        const struct code_point *const point = &source->points[i];
        if (point->line != line || point->hits)
            continue;
        if (!last || last->waived != point->waived) {
            fprintf(out, "%s<i></i><span class='%s", last ? "</span>\n" : "",
                    point->waived ? "warn'>^ waived. " : "fail'>^ never hit.");
            put_markup(out, point->waived ? point->waived : "");
        }
        fputc(' ', out);
        put_markup(out, point->name);
        last = point;
    }
    fputs(last ? "</span>\n" : "", out);
}

static void put_line(FILE *out, const struct source_file *source, unsigned long line)
{
    uint64_t hits = 0;
    const bool counted =
        line_hits(source, line, false, &hits) || line_hits(source, line, true, &hits);
    fprintf(out, "<i class='%s'>%4lu %14s</i>",
            !counted ? "muted"
            : hits   ? "pass"
                     : "fail",
            line, counted ? format_count(hits).text : "");
    put_markup(out, source->lines.at[line - 1]);
    fputc('\n', out);
    put_notes(out, source, line);
}

static void put_source(FILE *out, const struct code *code, const struct source_file *source)
{
    static const char *const words[METRICS] = {"lines", "branches", "toggles", "lines"};
    fputs("<details><summary><code>", out);
    put_markup(out, source->path);
    fputs("</code>", out);
    for (enum metric metric = 0; metric < METRICS; metric++) {
        const struct code_tally tally = code_tally(code, metric, source);
        if (tally.due + tally.waived)
            fprintf(out, " &#183; <span class='%s'>%zu of %zu %s</span>",
                    tally.hit == tally.due ? "pass" : "fail", tally.hit, tally.due, words[metric]);
        if (tally.waived)
            fprintf(out, " <span class='warn'>and %zu waived</span>", tally.waived);
    }
    fputs("</summary>\n<pre class='source'>", out);
    for (unsigned long line = 1; line <= source->lines.count; line++)
        put_line(out, source, line);
    fputs("</pre></details>\n", out);
}

void put_code(FILE *out, const struct code *code)
{
    for (size_t i = 0; i < code->count; i++)
        put_source(out, code, &code->sources[i]);
}
