#include "report/coverage_html.h"

#include "base/units.h"

#include <string.h>

/* Walks the kinds' sorted lists side by side. */
struct walk {
    size_t next[DIMMER_KINDS];
};

static const char *name_at(const struct walk *walk, enum dimmer_kind kind)
{
    return walk->next[kind] < point_count(kind) ? point_name(kind, walk->next[kind]) : NULL;
}

/* NULL at the end. */
static const char *next_name(const struct walk *walk)
{
    const char *least = NULL;
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        const char *const name = name_at(walk, kind);
        if (name && (!least || strcmp(name, least) < 0))
            least = name;
    }
    return least;
}

static void put_row(FILE *out, const struct hits *hits, struct walk *walk, const char *name)
{
    fprintf(out, "<tr><td><code>%s</code></td>", name);
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        const char *const own = name_at(walk, kind);
        if (!own || strcmp(own, name) != 0) {
            fputs("<td></td>", out);
            continue;
        }
        const uint64_t count = hits->of[kind][walk->next[kind]++];
        fprintf(out, "<td class='number%s'>%s</td>", count ? "" : " fail",
                format_count(count).text);
    }
    fputs("</tr>\n", out);
}

/* The points whose first word is that of `first`. */
static void put_family(FILE *out, const struct hits *hits, struct walk *walk, const char *first)
{
    const size_t length = strcspn(first, ".");
    char pattern[MAX_POINT_NAME + sizeof ".*"];
    snprintf(pattern, sizeof pattern, "%.*s.*", (int)length, first);
    size_t hit = 0, all = 0;
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        const struct point_tally tally = hits_tally(hits, kind, pattern);
        hit += tally.hit;
        all += tally.all;
    }
    fprintf(out,
            "<details><summary>%.*s <span class='%s'>%zu of %zu hit</span></summary>\n"
            "<table><tr><th>Point</th>",
            (int)length, first, hit == all ? "pass" : "warn", hit, all);
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++)
        fprintf(out, "<th class='number'>%s</th>", dimmer_info(kind)->name);
    fputs("</tr>\n", out);
    for (const char *name; (name = next_name(walk)) && !strncmp(name, first, length + 1);)
        put_row(out, hits, walk, name);
    fputs("</table></details>\n", out);
}

void put_points_table(FILE *out, const struct hits *hits)
{
    struct walk walk = {0};
    for (const char *name; (name = next_name(&walk));)
        put_family(out, hits, &walk, name);
}
