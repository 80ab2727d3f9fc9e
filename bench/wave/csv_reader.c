/*
 * The digital CSV exports of sigrok and Saleae Logic: comments, a row of labels, then a row a
 * sample or a row a change. sigrok's comments give the channels and the sample rate.
 */
#include "wave/csv_reader.h"

#include "base/memory.h"
#include "base/units.h"
#include "wave/csv_fields.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#define CHANNELS_COMMENT "Channels ("
#define RATE_COMMENT     "Samplerate:"
#define SEPARATOR_HINT   "sep=" /* for Excel; the labels show the separator too */
#define NOT_A_WAVE       "this is not a VCD, an FST, a .sr capture or a digital CSV export"

/* What the first column is. */
enum clock {
    CLOCK_NONE,    /* a channel: each row is the next sample */
    CLOCK_SAMPLES, /* the sample's number */
    CLOCK_TIME,    /* in `unit`s */
    CLOCK_DATE,    /* ISO 8601 */
    CLOCK_SIGROK,  /* time, but only as a rounded sign of the sample's number */
};

struct csv {
    struct wave_builder *builder;
    struct input *input;
    bool located;      /* the error already names the file */
    struct fields row; /* read ahead: that of `wave.next`. It has no fields at the end. */
    char separator;
    char *channels; /* from sigrok's comment */
    uint64_t stated_rate, rows;
    enum clock clock;
    wave_time unit, origin;
};

static bool starts_with(const char *text, const char *start)
{
    return !strncasecmp(text, start, strlen(start));
}

static bool read_comment(struct csv *csv, char *text, struct error *error)
{
    text += strspn(text, "\";# \t");
    if (starts_with(text, CHANNELS_COMMENT) && strchr(text, ':')) {
        free(csv->channels);
        csv->channels = format_text("%s", strchr(text, ':') + 1);
        /* A spreadsheet takes the names for cells, and quotes the first from the line's start. */
        for (char *quote = csv->channels; (quote = strchr(quote, '"'));)
            *quote = ' ';
    }
    if (starts_with(text, SIGROK_META RATE_COMMENT))
        csv->stated_rate = strtoull(text + strlen(SIGROK_META RATE_COMMENT), NULL, 10);
    if (!starts_with(text, RATE_COMMENT))
        return true;
    text += strlen(RATE_COMMENT);
    text[strcspn(text, ",;\"\t")] = '\0';
    return parse_frequency(trim(text), &csv->stated_rate, error);
}

/* Among the rows a comment needs its space, so that #N/A or an empty cell is not taken for one. */
static bool is_comment(const struct csv *csv, const char *line)
{
    if (!csv->separator && starts_with(line, SEPARATOR_HINT))
        return true;
    line += strspn(line, "\" ");
    if (*line == ';' || *line == '#')
        return !csv->separator || !line[1] || line[1] == ' ';
    return !strncmp(line, SIGROK_META, strlen(SIGROK_META));
}

static bool read_row(struct csv *csv, struct error *error)
{
    for (csv->row.count = 0; !csv->row.count;) {
        char *line;
        csv->located = !input_line(csv->input, &line, error);
        if (csv->located || !line)
            return !csv->located;
        if (is_comment(csv, line)) {
            if (!csv->rows && !read_comment(csv, line, error))
                return false;
            continue;
        }
        const char separator = (char)(csv->separator ? csv->separator : find_separator(line));
        split_fields(&csv->row, line, separator);
        if (csv->row.count)
            csv->separator = separator;
    }
    return true;
}

/* From a label such as "Time [s]", "time_us" or "nanoseconds"; 0 if it names none. */
static wave_time unit_in(const char *label)
{
    static const char *const names[][2] = {{"s", "seconds"},       {"ms", "milliseconds"},
                                           {"us", "microseconds"}, {"ns", "nanoseconds"},
                                           {"ps", "picoseconds"},  {"fs", "femtoseconds"}};
    if (starts_with(label, "time"))
        label += strlen("time");
    else if (!strcasestr(label, "seconds"))
        return 0;
    label += strspn(label, " [(_");
    const size_t length = strcspn(label, "])");
    wave_time unit = WAVE_SECOND;
    for (size_t i = 0; i < COUNT(names); i++, unit /= 1000)
        for (size_t j = 0; j < COUNT(names[i]); j++)
            if (length == strlen(names[i][j]) && !strncasecmp(label, names[i][j], length))
                return unit;
    return 0;
}

static enum clock clock_in(const char *label)
{
    if (!strcasecmp(label, "sample") || !strcasecmp(label, "samples"))
        return CLOCK_SAMPLES;
    return !strcasecmp(label, "time") || !strcasecmp(label, "timestamp") || unit_in(label)
               ? CLOCK_TIME
               : CLOCK_NONE;
}

static bool is_level(const char *field)
{
    return *field && strchr("01xXzZ", *field) && !field[1];
}

/* Channels may be named 0 and 1, so a row is one of labels only if it cannot be one of levels. */
static bool is_label_row(const struct fields *row)
{
    wave_time time;
    for (size_t i = 0; i < row->count; i++)
        if (!is_level(row->items[i]) && (i || !parse_wave_time(row->items[i], 1, &time)))
            return true;
    return false;
}

static bool add_channels(struct csv *csv, const struct fields *named, bool labelled,
                         struct error *error)
{
    const size_t first = csv->clock != CLOCK_NONE;
    for (size_t i = first; i < csv->row.count; i++) {
        const bool has_label = labelled && strcasecmp(csv->row.items[i], "logic") != 0;
        char *const name = has_label                  ? format_text("%s", csv->row.items[i])
                           : i - first < named->count ? format_text("%s", named->items[i - first])
                                                      : format_text("%zu", i - first);
        const bool added = builder_add_channel(csv->builder, name, error);
        free(name);
        if (!added)
            return false;
    }
    return csv->row.count > first || FAIL(error, "there is no channel: " NOT_A_WAVE);
}

static bool read_labels(struct csv *csv, struct error *error)
{
    if (!read_row(csv, error))
        return false;
    if (!csv->row.count)
        return FAIL(error, "there are no samples: " NOT_A_WAVE);
    struct fields named = {0};
    if (csv->channels)
        split_fields(&named, csv->channels, find_separator(csv->channels));
    const bool labelled = is_label_row(&csv->row);
    if (labelled) {
        csv->clock = clock_in(csv->row.items[0]);
        csv->unit = unit_in(csv->row.items[0]);
    } else if (named.count && csv->row.count == named.count + 1) {
        csv->clock = CLOCK_TIME;
    }
    const bool added = add_channels(csv, &named, labelled, error);
    free(named.items);
    return added && (!labelled || read_row(csv, error)) &&
           (csv->row.count || FAIL(error, "there are no samples: " NOT_A_WAVE));
}

static bool parse_date(const char *text, wave_time *time)
{
    struct tm date = {0};
    const char *const seconds = strptime(text, "%Y-%m-%dT%H:%M:", &date);
    if (!seconds)
        return false;
    char digits[32];
    snprintf(digits, sizeof digits, "%.*s", (int)strspn(seconds, "0123456789.,"), seconds);
    if (!parse_wave_time(digits, WAVE_SECOND, time))
        return false;
    *time += timegm(&date) * WAVE_SECOND;
    return true;
}

/* sigrok counts in the largest of s, ms, us... that is no longer than a sample. */
static wave_time sigrok_unit(uint64_t rate)
{
    wave_time unit = WAVE_SECOND;
    while (unit > 1 && unit * rate > WAVE_SECOND)
        unit /= 1000;
    return unit;
}

/* Settles, from the first row, how the first column gives times. */
static bool choose_clock(struct csv *csv, struct error *error)
{
    struct wave_builder *const builder = csv->builder;
    const char *const first = csv->row.items[0];
    const bool whole = !first[strspn(first, "0123456789")];
    if (csv->clock == CLOCK_TIME && csv->channels && whole && (csv->stated_rate || !csv->unit))
        csv->clock = csv->stated_rate ? CLOCK_SIGROK : CLOCK_SAMPLES;
    else if (csv->clock == CLOCK_TIME && parse_date(first, &csv->origin))
        csv->clock = CLOCK_DATE;

    if (csv->clock != CLOCK_TIME && csv->clock != CLOCK_DATE) {
        if (csv->clock == CLOCK_SIGROK && !csv->unit)
            csv->unit = sigrok_unit(csv->stated_rate);
        builder_set_rate(builder, csv->stated_rate);
        return builder->wave.rate <= WAVE_SECOND || FAIL(error, "the sample rate is too high");
    }
    builder->wave.rate = 0;
    builder->wave.unit = WAVE_PS;
    if (csv->clock == CLOCK_TIME && !csv->unit && whole && strcmp(first, "0") != 0)
        return FAIL(error, "the time column names no unit: label it as in 'Time [ns]'");
    if (!csv->unit)
        csv->unit = WAVE_SECOND;
    return true;
}

/*
 * libsigrok 0.5 starts at one period and adds periods that it has rounded down. Later versions
 * start at 0 and round each time down.
 */
static wave_time sigrok_sample(struct csv *csv, wave_time count)
{
    const wave_time divisor = csv->unit * csv->stated_rate;
    if (!csv->rows && count == WAVE_SECOND / divisor)
        csv->origin = count;
    if (csv->origin)
        return count / csv->origin - 1;
    wave_time product;
    if (__builtin_mul_overflow(count, divisor, &product) || product > WAVE_NEVER)
        return WAVE_NEVER;
    return (product + WAVE_SECOND - 1) / WAVE_SECOND;
}

static bool parse_row_time(struct csv *csv, wave_time *time)
{
    const char *const field = csv->row.items[0];
    if (csv->clock == CLOCK_DATE || csv->clock == CLOCK_TIME) {
        if (!(csv->clock == CLOCK_DATE ? parse_date(field, time)
                                       : parse_wave_time(field, csv->unit, time)))
            return false;
        /* Times before a trigger are negative; such a capture is moved to start at 0. */
        if (!csv->rows && *time < 0)
            csv->origin = *time;
        *time -= csv->origin;
        return true;
    }
    wave_time sample = csv->rows;
    if (csv->clock != CLOCK_NONE && !parse_wave_time(field, 1, &sample))
        return false;
    if (csv->channels && !sample) {
        sample = csv->rows; /* sigrok numbers every sample 0 if it learns the rate late, or never */
    } else if (csv->clock == CLOCK_SIGROK) {
        sample = sigrok_sample(csv, sample);
    } else {
        if (!csv->rows && sample < 0)
            csv->origin = sample;
        sample -= csv->origin;
    }
    *time = builder_sample_time(csv->builder, (uint64_t)sample);
    return sample >= 0 && sample <= UINT64_MAX;
}

static bool time_row(struct csv *csv, struct error *error)
{
    struct wave *const wave = &csv->builder->wave;
    const size_t columns = wave->track_count + (csv->clock != CLOCK_NONE);
    if (csv->row.count != columns)
        return FAIL(error, "the row has %zu columns, not %zu%s", csv->row.count, columns,
                    csv->rows ? "" : ": " NOT_A_WAVE);
    if (!parse_row_time(csv, &wave->next))
        return FAIL(error, "'%.40s' is not a time", csv->row.items[0]);
    if (csv->rows++ && wave->next < wave->time)
        return FAIL(error, "time runs backwards: %s comes after %s",
                    format_wave_time(wave->next).text, format_wave_time(wave->time).text);
    return true;
}

static bool apply_row(struct csv *csv, struct error *error)
{
    struct wave *const wave = &csv->builder->wave;
    for (unsigned i = 0; i < wave->track_count; i++) {
        const char *const field = csv->row.items[i + (csv->clock != CLOCK_NONE)];
        if (!is_level(field))
            return FAIL(error, "'%.40s' under '%.40s' is not 0 or 1: export digital channels only",
                        field, wave->signals[i].name);
        builder_set_channel(wave, i, (char)tolower((unsigned char)*field));
    }
    return true;
}

static bool read_instant(struct csv *csv, struct error *error)
{
    struct wave *const wave = &csv->builder->wave;
    if (!csv->row.count) {
        wave->next = WAVE_NEVER;
        return true;
    }
    while (wave->next == wave->time) {
        if (!apply_row(csv, error) || !read_row(csv, error))
            return false;
        if (!csv->row.count) /* the last sample lasts as long as the others */
            wave->next = wave->rate ? wave->time + wave->unit : WAVE_NEVER;
        else if (!time_row(csv, error))
            return false;
    }
    return true;
}

static bool locate(const struct csv *csv, struct error *error)
{
    if (!csv->located)
        error_locate(error, csv->builder->wave.path, input_line_number(csv->input));
    return false;
}

static bool advance(void *state, struct error *error)
{
    return read_instant(state, error) || locate(state, error);
}

static void close_csv(void *state)
{
    struct csv *const csv = state;
    input_close(csv->input);
    free(csv->row.items);
    free(csv->channels);
    free(csv);
}

bool csv_open(struct wave_builder *builder, struct input *input, struct error *error)
{
    struct csv *const csv = allocate(1, sizeof *csv);
    csv->builder = builder;
    csv->input = input;
    builder->wave.state = csv;
    builder->wave.advance = advance;
    builder->wave.close = close_csv;
    return (read_labels(csv, error) && choose_clock(csv, error) && time_row(csv, error)) ||
           locate(csv, error);
}
