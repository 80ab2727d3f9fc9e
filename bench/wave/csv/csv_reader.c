/*
 * Columns of samples, as logic analysers, oscilloscopes and Vivado export them: a row a sample or a
 * row a change. sigrok's comments give the channels and the sample rate.
 */
#include "wave/csv/csv_reader.h"

#include "base/memory.h"
#include "base/units.h"
#include "wave/csv/csv_cells.h"
#include "wave/csv/csv_labels.h"
#include "wave/csv/csv_rows.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Times with no unit are seconds only if some step is finer than this, as I2C's are. */
#define FINE_STEP (WAVE_SECOND / 1000)
#define MAX_TWINS 256 /* the columns that are searched for a repeated label */
#define NO_UNIT   "the time column names no unit: give it, as in --time-unit ns"

/* What gives the time. */
enum clock {
    CLOCK_NONE,    /* nothing: each row is the next sample */
    CLOCK_SAMPLES, /* the sample's number */
    CLOCK_TIME,    /* in `unit`s */
    CLOCK_DATE,    /* ISO 8601 */
    CLOCK_SIGROK,  /* time, but only as a rounded sign of the sample's number */
};

struct csv {
    struct wave_builder *builder;
    struct csv_rows file;   /* its row is read ahead: that of `wave.next` */
    struct column *columns; /* one a track */
    size_t width, clock_place;
    uint64_t rows;
    enum clock clock;
    wave_time unit, origin;
    bool unit_in_doubt;
};

static const char *cell_of(const struct fields *fields, size_t place)
{
    return place < fields->count ? fields->items[place] : "";
}

static void find_clock(struct csv *csv, size_t named_channels)
{
    const struct csv_rows *const file = &csv->file;
    enum column_role best = COLUMN_CHANNEL;
    for (size_t i = 0; i < file->labels.count; i++) {
        const enum column_role role = role_of(file->labels.items[i], !i);
        if (role > best) {
            best = role;
            csv->clock_place = i;
        }
    }
    csv->unit = unit_in(cell_of(&file->units, csv->clock_place));
    const bool unlabelled =
        !file->labels.count && named_channels && csv->width == named_channels + 1;
    if (best == COLUMN_CHANNEL && (unlabelled || csv->unit || csv->builder->options.time_unit))
        best = COLUMN_TIME;
    if (best != COLUMN_CHANNEL)
        csv->clock = best == COLUMN_TIME ? CLOCK_TIME : CLOCK_SAMPLES;
    if (!csv->unit)
        csv->unit = unit_in(cell_of(&file->labels, csv->clock_place));
}

/* Columns that share a label get their numbers, as in "Value#2". The caller frees it. */
static char *unique_label(const struct csv *csv, size_t place)
{
    const struct fields *const labels = &csv->file.labels;
    for (size_t i = 0; i < least(labels->count, MAX_TWINS); i++)
        if (i != place && !strcmp(labels->items[i], labels->items[place]))
            return format_text("%s#%zu", labels->items[place], place + 1);
    return format_text("%s", labels->items[place]);
}

static bool add_channels(struct csv *csv, const struct fields *named, struct error *error)
{
    const struct wave *const wave = &csv->builder->wave;
    csv->columns = allocate(csv->width, sizeof *csv->columns);
    for (size_t i = 0; i < csv->width; i++) {
        const char *const label = cell_of(&csv->file.labels, i);
        const size_t number = wave->track_count;
        if ((csv->clock != CLOCK_NONE && i == csv->clock_place) ||
            (*label && role_of(label, !i) != COLUMN_CHANNEL && role_of(label, !i) != COLUMN_TIME))
            continue;
        char *const name = *label && strcasecmp(label, "logic") != 0 ? unique_label(csv, i)
                           : number < named->count ? format_text("%s", named->items[number])
                                                   : format_text("%zu", number);
        csv->columns[number].place = i;
        const bool added = column_open(&csv->columns[number], csv->builder, name,
                                       cell_of(&csv->file.units, i), error);
        free(name);
        if (!added)
            return false;
    }
    return wave->track_count || FAIL(error, "there is no channel: " NOT_A_WAVE);
}

static bool read_labels(struct csv *csv, struct error *error)
{
    struct csv_rows *const file = &csv->file;
    if (!csv_read_head(file, error))
        return false;
    struct fields named = {0};
    if (file->channels) {
        const char separator = find_separator(file->channels);
        split_fields(&named, file->channels, (char)(separator == ' ' ? ',' : separator));
    }
    csv->width = file->labels.count ? file->labels.count : file->row.count;
    find_clock(csv, named.count);
    const bool added = add_channels(csv, &named, error);
    free(named.items);
    return added;
}

/* sigrok counts in the largest of s, ms, us... that is no longer than a sample. */
static wave_time sigrok_unit(uint64_t rate)
{
    wave_time unit = WAVE_SECOND;
    while (unit > 1 && unit * rate > WAVE_SECOND)
        unit /= 1000;
    return unit;
}

/* Settles, from the first row, how the clock column gives times. */
static bool choose_clock(struct csv *csv, struct error *error)
{
    struct wave_builder *const builder = csv->builder;
    const char *const first = cell_of(&csv->file.row, csv->clock_place);
    const bool whole = !first[strspn(first, "0123456789")];
    if (csv->clock == CLOCK_TIME && csv->file.channels && whole &&
        (csv->file.stated_rate || !csv->unit))
        csv->clock = csv->file.stated_rate ? CLOCK_SIGROK : CLOCK_SAMPLES;
    else if (csv->clock == CLOCK_TIME && parse_date(first, &csv->origin))
        csv->clock = CLOCK_DATE;

    if (csv->clock != CLOCK_TIME && csv->clock != CLOCK_DATE) {
        if (csv->clock == CLOCK_SIGROK && !csv->unit)
            csv->unit = sigrok_unit(csv->file.stated_rate);
        builder_set_rate(builder, csv->file.stated_rate);
        return builder->wave.rate <= WAVE_SECOND || FAIL(error, "the sample rate is too high");
    }
    builder->wave.rate = 0;
    builder->wave.unit = WAVE_PS;
    if (!csv->unit)
        csv->unit = builder->options.time_unit;
    csv->unit_in_doubt = !csv->unit && csv->clock == CLOCK_TIME && is_number(first);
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
    const wave_time divisor = csv->unit * csv->file.stated_rate;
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
    const char *const field = cell_of(&csv->file.row, csv->clock_place);
    if (csv->clock == CLOCK_DATE || csv->clock == CLOCK_TIME) {
        if (!(csv->clock == CLOCK_DATE ? parse_date(field, time)
                                       : parse_cell_time(field, csv->unit, time)))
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
    if (csv->file.channels && !sample) {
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

static bool judge_unit(struct csv *csv, struct error *error)
{
    const struct wave *const wave = &csv->builder->wave;
    const char *const cell = csv->file.row.items[csv->clock_place];
    if (!is_number(cell)) { /* the cells name their own */
        csv->unit_in_doubt = false;
    } else if (csv->rows && wave->next > wave->time && wave->next - wave->time < FINE_STEP) {
        csv->unit_in_doubt = false;
        builder_doubt(csv->builder,
                      "the time column names no unit, so seconds are assumed: see --time-unit");
    }
    return !csv->unit_in_doubt || cell[strspn(cell, "-0123456789")] || !cell[strspn(cell, "-0")] ||
           FAIL(error, NO_UNIT);
}

static bool wrong_width(const struct csv *csv, struct error *error)
{
    return FAIL(error, "the row has %zu columns, not %zu%s", csv->file.row.count, csv->width,
                csv->rows ? "" : ": " NOT_A_WAVE);
}

static bool time_row(struct csv *csv, struct error *error)
{
    struct wave *const wave = &csv->builder->wave;
    if (csv->file.row.count > csv->width || csv->file.row.count <= csv->clock_place)
        return wrong_width(csv, error);
    if (!parse_row_time(csv, &wave->next))
        return FAIL(error, "'%.40s' is not a time", csv->file.row.items[csv->clock_place]);
    if (csv->unit_in_doubt && !judge_unit(csv, error))
        return false;
    if (csv->rows++ && wave->next < wave->time)
        return FAIL(error, "time runs backwards: %s comes after %s",
                    format_wave_time(wave->next).text, format_wave_time(wave->time).text);
    return true;
}

static bool apply_row(struct csv *csv, struct error *error)
{
    const struct wave *const wave = &csv->builder->wave;
    for (unsigned i = 0; i < wave->track_count; i++) {
        struct column *const column = &csv->columns[i];
        if (wave->tracks[i].unwanted)
            continue;
        if (column->place >= csv->file.row.count)
            return wrong_width(csv, error);
        if (!column_take(column, csv->builder, i, csv->file.row.items[column->place], error))
            return false;
    }
    return true;
}

static bool end_columns(const struct csv *csv, struct error *error)
{
    for (unsigned i = 0; i < csv->builder->wave.track_count; i++)
        if (!column_end(&csv->columns[i], csv->builder, i, error))
            return false;
    return !csv->unit_in_doubt || FAIL(error, NO_UNIT);
}

static bool read_instant(struct csv *csv, struct error *error)
{
    struct wave *const wave = &csv->builder->wave;
    if (!csv->file.row.count) {
        wave->next = WAVE_NEVER;
        return true;
    }
    while (wave->next == wave->time) {
        if (!apply_row(csv, error) || !csv_read_row(&csv->file, error))
            return false;
        if (!csv->file.row.count) /* the last sample lasts as long as the others */
            wave->next = wave->rate ? wave->time + wave->unit : WAVE_NEVER;
        else if (!time_row(csv, error))
            return false;
    }
    return csv->file.row.count || end_columns(csv, error);
}

static bool locate(const struct csv *csv, struct error *error)
{
    if (!csv->file.located)
        error_locate(error, csv->builder->wave.path, csv->file.line);
    return false;
}

static bool advance(void *state, struct error *error)
{
    return read_instant(state, error) || locate(state, error);
}

static void close_csv(void *state)
{
    struct csv *const csv = state;
    csv_rows_close(&csv->file);
    free(csv->columns);
    free(csv);
}

bool csv_open(struct wave_builder *builder, struct input *input, struct error *error)
{
    struct csv *const csv = allocate(1, sizeof *csv);
    csv->builder = builder;
    csv->file.input = input;
    builder->wave.state = csv;
    builder->wave.advance = advance;
    builder->wave.close = close_csv;
    return (read_labels(csv, error) && choose_clock(csv, error) && time_row(csv, error)) ||
           locate(csv, error);
}
