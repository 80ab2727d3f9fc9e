#include "wave/csv/csv_rows.h"

#include "base/memory.h"
#include "base/units.h"
#include "wave/csv/csv_cells.h"
#include "wave/csv/csv_labels.h"

#include <stdlib.h>
#include <string.h>

#define CHANNELS_COMMENT "Channels ("
#define RATE_COMMENT     "Samplerate:"
#define SEPARATOR_HINT   "sep=" /* for Excel; the labels show the separator too */
#define MAX_HEAD_LINES   1000

static void keep(char **kept, const char *text)
{
    free(*kept);
    *kept = text ? format_text("%s", text) : NULL;
}

static bool read_comment(struct csv_rows *rows, char *text, struct error *error)
{
    text += strspn(text, "\";# \t");
    keep(&rows->comment, text);
    const char *const colon = strchr(text, ':');
    if (starts_with(text, CHANNELS_COMMENT) && colon) {
        free(rows->channels);
        rows->channels = format_text("%s", colon + 1);
        /* A spreadsheet takes the names for cells, and quotes the first from the line's start. */
        for (char *quote = rows->channels; (quote = strchr(quote, '"'));)
            *quote = ' ';
    }
    if (starts_with(text, SIGROK_META RATE_COMMENT))
        rows->stated_rate = strtoull(text + strlen(SIGROK_META RATE_COMMENT), NULL, 10);
    if (!starts_with(text, RATE_COMMENT))
        return true;
    text += strlen(RATE_COMMENT);
    text[strcspn(text, ",;\"\t")] = '\0';
    return parse_frequency(trim(text), &rows->stated_rate, error);
}

/* Among the rows a comment needs its space, so that #N/A or an empty cell is not taken for one. */
static bool is_comment(const struct csv_rows *rows, const char *line)
{
    if (!rows->separator && starts_with(line, SEPARATOR_HINT))
        return true;
    line += strspn(line, "\" ");
    if (*line == ';' || *line == '#')
        return !rows->separator || !line[1] || line[1] == ' ';
    return !strncmp(line, SIGROK_META, strlen(SIGROK_META));
}

static bool read_line(struct csv_rows *rows, char **line, struct error *error)
{
    rows->located = !input_line(rows->input, line, error);
    rows->line += !rows->located && *line;
    return !rows->located;
}

/* Keysight's oscilloscopes may begin and end with rows that have a time and no values. */
static bool is_blank(const struct csv_rows *rows, const char *line)
{
    const char *const cells = strchr(line, ',');
    return rows->label_line && starts_with(rows->label_line, "x-axis") && cells &&
           !cells[strspn(cells, ", ")];
}

bool csv_read_row(struct csv_rows *rows, struct error *error)
{
    for (rows->row.count = 0; !rows->row.count;) {
        char *line;
        if (!read_line(rows, &line, error) || !line)
            return !rows->located;
        if (!is_comment(rows, line) && !is_blank(rows, line))
            split_fields(&rows->row, line, rows->separator);
    }
    return true;
}

static bool is_value(const char *cell)
{
    wave_time time;
    return is_level(cell) || parse_cell_time(cell, 1, &time) || parse_date(cell, &time);
}

/* Channels may be named 0, 1, 2 and so on. */
static bool numbers_channels(const struct fields *row)
{
    for (size_t i = 1; i < row->count; i++)
        if (!is_level(row->items[i]) && !row->items[i][strspn(row->items[i], "0123456789")])
            return true;
    return false;
}

static bool names_clock(const struct fields *row)
{
    for (size_t i = 0; i < row->count; i++)
        if (*row->items[i] && role_of(row->items[i], !i) != COLUMN_CHANNEL)
            return true;
    return false;
}

/* So a row that begins with words, or with a spoilt time, is not taken for the labels. */
static bool lies_under_clock(const struct csv_rows *rows, const struct fields *row, char separator)
{
    struct fields labels = {0};
    char *const line = format_text("%s", rows->label_line);
    split_fields(&labels, line, separator);
    const bool found = labels.count >= row->count && names_clock(&labels) && !names_clock(row);
    free(labels.items);
    free(line);
    return found;
}

/* Under "X,CH1,Start,Increment", as "Sequence,Volt,-6e-4,1e-6". */
static bool is_rigol_units(const struct csv_rows *rows, const struct fields *row)
{
    return starts_with(row->items[0], "Sequence") && strcasestr(rows->label_line, "Increment");
}

enum row_kind { ROW_EMPTY, ROW_WORDS, ROW_UNITS, ROW_SAMPLES };

static enum row_kind kind_of(const struct csv_rows *rows, const char *line, char separator)
{
    struct fields row = {0};
    char *const copy = format_text("%s", line);
    split_fields(&row, copy, separator);
    size_t values = 0, units = 0;
    for (size_t i = 0; i < row.count; i++) {
        values += is_value(row.items[i]);
        units += is_unit(row.items[i]);
    }
    enum row_kind kind = row.count ? ROW_WORDS : ROW_EMPTY;
    if (row.count && !rows->label_line)
        kind = values == row.count && !numbers_channels(&row) ? ROW_SAMPLES : ROW_WORDS;
    else if (row.count && (units == row.count || starts_with(row.items[0], "Radix - ") ||
                           is_rigol_units(rows, &row)))
        kind = ROW_UNITS;
    else if (row.count &&
             (is_value(row.items[0]) ? values > 1 || row.count == 1
                                     : values > 1 && lies_under_clock(rows, &row, separator)))
        kind = ROW_SAMPLES;
    free(row.items);
    free(copy);
    return kind;
}

/* That of the labels comes first, since the row may have decimal commas. */
static char separator_for(const struct csv_rows *rows, const char *line)
{
    const char above = (char)(rows->label_line ? find_separator(rows->label_line) : '\0');
    const bool fits = above && strchr(line, above) && (above == ';' || !strchr(line, ';'));
    return (char)(fits ? above : find_separator(line));
}

/* NumPy writes its labels as a comment. */
static void split_labels(struct csv_rows *rows)
{
    const bool commented = !rows->label_line && rows->comment && !rows->channels;
    char *const line = commented ? rows->comment : rows->label_line;
    if (line)
        split_fields(&rows->labels, line, rows->separator);
    if (commented && rows->labels.count != rows->row.count)
        rows->labels.count = 0;
    if (rows->unit_line)
        split_fields(&rows->units, rows->unit_line, rows->separator);
    wave_time period;
    for (size_t i = 0; i < rows->labels.count && i < rows->units.count; i++)
        if (starts_with(rows->labels.items[i], "Increment") &&
            parse_cell_time(rows->units.items[i], WAVE_SECOND, &period) && period > 0)
            rows->stated_rate = (uint64_t)((WAVE_SECOND + period / 2) / period);
}

bool csv_read_head(struct csv_rows *rows, struct error *error)
{
    for (unsigned count = 0; count < MAX_HEAD_LINES;) {
        char *line;
        if (!read_line(rows, &line, error))
            return false;
        if (!line)
            break;
        if (is_comment(rows, line)) {
            if (!read_comment(rows, line, error))
                return false;
            continue;
        }
        const char separator = separator_for(rows, line);
        const enum row_kind kind =
            is_blank(rows, line) ? ROW_EMPTY : kind_of(rows, line, separator);
        count += kind != ROW_EMPTY;
        if (kind == ROW_WORDS)
            keep(&rows->label_line, line);
        if (kind == ROW_WORDS || kind == ROW_UNITS)
            keep(&rows->unit_line, kind == ROW_UNITS ? line : NULL);
        if (kind != ROW_SAMPLES)
            continue;
        split_fields(&rows->row, line, separator);
        /* The label of a lone column may have spaces. */
        rows->separator = (char)(rows->row.count == 1 && separator == ' ' ? ',' : separator);
        split_labels(rows);
        return true;
    }
    return FAIL(error, "there are no samples: " NOT_A_WAVE);
}

void csv_rows_close(struct csv_rows *rows)
{
    input_close(rows->input);
    free(rows->row.items);
    free(rows->labels.items);
    free(rows->units.items);
    free(rows->channels);
    free(rows->label_line);
    free(rows->unit_line);
    free(rows->comment);
}
