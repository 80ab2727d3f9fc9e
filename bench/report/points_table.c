/*
 * A point's name is FAMILY.ROW.COLUMN, where the row is any number of words. Each family is drawn
 * as a grid, in which each row is there once for every chip that has it.
 */
#include "report/coverage_html.h"

#include "base/escape.h"
#include "base/input.h"
#include "base/text_list.h"
#include "base/units.h"

#include <stdlib.h>
#include <string.h>

struct grid {
    const char *family;    /* with its dot */
    struct text_list rows; /* each as the start of its points' names */
    struct text_list columns;
};

static void add_once(struct text_list *list, const char *text, size_t length)
{
    for (size_t i = list->count; i--;)
        if (strlen(list->at[i]) == length && !strncmp(list->at[i], text, length))
            return;
    text_list_add(list, "%.*s", (int)length, text);
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static int by_number_or_text(const void *a, const void *b)
{
    return natural_order(*(char *const *)a, *(char *const *)b);
}

static struct grid grid_of(const char *family)
{
    struct grid grid = {.family = family};
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        for (size_t point = 0; point < point_count(kind); point++) {
            const char *const name = point_name(kind, point), *const last = strrchr(name, '.') + 1;
            if (strncmp(name, family, strlen(family)) != 0)
                continue;
            add_once(&grid.rows, name, (size_t)(last - name));
            add_once(&grid.columns, last, strlen(last));
        }
    }
    qsort(grid.rows.at, grid.rows.count, sizeof *grid.rows.at, by_number_or_text);
    qsort(grid.columns.at, grid.columns.count, sizeof *grid.columns.at, by_text);
    return grid;
}

static void put_cell(FILE *out, const struct hits *hits, enum dimmer_kind kind, const char *name)
{
    const size_t point = point_find(kind, name);
    if (point == NO_POINT)
        fputs("<td></td>", out);
    else if (hits->of[kind][point])
        fprintf(out, "<td class='number pass' title='%s'>%s</td>", name,
                format_count(hits->of[kind][point]).text);
    else
        fprintf(out, "<td class='number hole' title='%s'>0</td>", name);
}

static bool has_row(const struct grid *grid, enum dimmer_kind kind, const char *row)
{
    char name[2 * MAX_POINT_NAME];
    for (size_t column = 0; column < grid->columns.count; column++) {
        snprintf(name, sizeof name, "%s%s", row, grid->columns.at[column]);
        if (point_find(kind, name) != NO_POINT)
            return true;
    }
    return false;
}

static void put_rows(FILE *out, const struct hits *hits, const struct grid *grid,
                     enum dimmer_kind kind)
{
    const char *chip = dimmer_info(kind)->name;
    for (size_t i = 0; i < grid->rows.count; i++) {
        const char *const row = grid->rows.at[i], *const words = row + strlen(grid->family);
        if (!has_row(grid, kind, row))
            continue;
        fprintf(out, "<tr><th>%s</th><th><code>%.*s</code></th>", chip,
                (int)(strlen(words) - (*words != '\0')), words);
        chip = "";
        for (size_t column = 0; column < grid->columns.count; column++) {
            char name[2 * MAX_POINT_NAME];
            snprintf(name, sizeof name, "%s%s", row, grid->columns.at[column]);
            put_cell(out, hits, kind, name);
        }
        fputs("</tr>\n", out);
    }
}

static void put_summary(FILE *out, const struct hits *hits, const char *family)
{
    char pattern[MAX_POINT_NAME + sizeof "*"];
    snprintf(pattern, sizeof pattern, "%s*", family);
    size_t hit = 0, all = 0;
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++) {
        const struct point_tally tally = hits_tally(hits, kind, pattern);
        hit += tally.hit;
        all += tally.all;
    }
    fprintf(out, "<summary><b>%.*s</b> <span class='%s'>%zu of %zu hit</span> <span class='muted'>",
            (int)strlen(family) - 1, family, hit == all ? "pass" : "warn", hit, all);
    put_markup(out, family_meaning(family));
    fputs("</span></summary>\n", out);
}

static void put_family(FILE *out, const struct hits *hits, const char *family)
{
    struct grid grid = grid_of(family);
    fputs("<details>", out);
    put_summary(out, hits, family);
    fputs("<table class='grid'><tr><th></th><th></th>", out);
    for (size_t column = 0; column < grid.columns.count; column++)
        fprintf(out, "<th class='number'><code>%s</code></th>", grid.columns.at[column]);
    fputs("</tr>\n", out);
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++)
        put_rows(out, hits, &grid, kind);
    fputs("</table></details>\n", out);
    text_list_free(&grid.rows);
    text_list_free(&grid.columns);
}

void put_points_table(FILE *out, const struct hits *hits)
{
    struct text_list families = {0};
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++)
        for (size_t point = 0; point < point_count(kind); point++)
            add_once(&families, point_name(kind, point), strcspn(point_name(kind, point), ".") + 1);
    qsort(families.at, families.count, sizeof *families.at, by_text);
    for (size_t i = 0; i < families.count; i++)
        put_family(out, hits, families.at[i]);
    text_list_free(&families);
}
