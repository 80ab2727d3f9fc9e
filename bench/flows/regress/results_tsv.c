/* Writes and reads results.tsv. */
#include "flows/regress/results.h"

#include "base/input.h"
#include "base/memory.h"
#include "flows/result_folder.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define FORMAT     "dimsim-results"
#define VERSION_1  "1"
#define COMPARED   "compared"
#define LEFT_OUT   "left-out"
#define TESTED     "tested"
#define MAX_FIELDS 12

enum { PASSED_FIELDS = 6, FAILED_FIELDS = MAX_FIELDS };

static const char escaped[] = "\t\n\r\\", escapes[] = "tnr\\";

static void put_field(FILE *out, const char *text)
{
    fputc('\t', out);
    for (; *text; text++) {
        const char *const special = strchr(escaped, *text);
        if (special)
            fputc('\\', out);
        fputc(special ? escapes[special - escaped] : *text, out);
    }
}

static void put_setting(FILE *out, const char *name, const char *value)
{
    fprintf(out, "setting\t%s", name);
    put_field(out, value);
    fputc('\n', out);
}

static void put_result(FILE *out, const struct result *result)
{
    fputs("test", out);
    put_field(out, result->name);
    fprintf(out, "\t%s\t%" PRIu64 "\t%" PRIu64 "\t%" PRIu64, test_state_names[result->state],
            result->tests, result->clocks, result->ms);
    const struct failure *const failure = result->failure;
    if (failure) {
        put_field(out, failure->stem);
        fprintf(out, "\t%" PRIu64 "\t%" PRIu64, failure->time, failure->span);
        put_field(out, failure->label);
        put_field(out, failure->signals);
        put_field(out, failure->report);
    }
    fputc('\n', out);
}

bool results_save(const struct results *results, const char *folder, struct error *error)
{
    struct output output;
    if (!result_file_open(&output, folder, RESULTS_FILE, error))
        return false;
    FILE *const out = output.file;
    fputs(FORMAT "\t" VERSION_1 "\n", out);
    for (size_t i = 0; i < SETTINGS; i++)
        put_setting(out, setting_names[i], results->settings[i]);
    fprintf(out, "shard\t%" PRIu64 "\t%" PRIu64 "\n", results->shard, results->shards);
    for (size_t i = 0; i < results->count; i++)
        put_result(out, &results->at[i]);
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++)
        for (size_t point = 0; point < point_count(kind); point++)
            fprintf(out, "cover\t%s\t%s\t%" PRIu64 "\n", dimmer_info(kind)->name,
                    point_name(kind, point), results->hits.of[kind][point]);
    for (size_t i = 0; i < results->left_out.count; i++)
        put_setting(out, LEFT_OUT, results->left_out.at[i]);
    for (size_t i = 0; i < results->tested.count; i++)
        put_setting(out, TESTED, results->tested.at[i]);
    fputs("setting\t" COMPARED, out);
    for (size_t kind = 0; kind < COMPARED_KINDS; kind++)
        fprintf(out, "\t%" PRIu64, results->evidence.compared[kind]);
    fprintf(out, "\nend\t%s\n", results->stopped ? "stopped" : "complete");
    return output_commit(&output, error);
}

struct reader {
    struct results *results;
    struct error *error;
    const char *fields[MAX_FIELDS]; /* "" past the last */
    size_t count;
    bool begun, counted, ended;
};

static void unescape(char *text)
{
    char *to = text;
    for (const char *from = text; *from; from++) {
        const char *const escape = *from == '\\' && from[1] ? strchr(escapes, from[1]) : NULL;
        from += escape != NULL;
        *to++ = *(escape ? &escaped[escape - escapes] : from);
    }
    *to = '\0';
}

static void split(struct reader *reader, char *line)
{
    for (reader->count = 0; line && reader->count < MAX_FIELDS;) {
        char *const field = strsep(&line, "\t");
        unescape(field);
        reader->fields[reader->count++] = field;
    }
    for (size_t i = reader->count; i < MAX_FIELDS; i++)
        reader->fields[i] = "";
}

static bool take_number(const struct reader *reader, size_t field, uint64_t *value)
{
    return parse_number(reader->fields[field], UINT64_MAX, value, reader->error);
}

/* `count` if it is none of them. */
static size_t find_word(const char *word, const char *const *words, size_t count)
{
    size_t i = 0;
    while (i < count && strcmp(word, words[i]) != 0)
        i++;
    return i;
}

static bool read_counts(struct reader *reader)
{
    reader->counted = true;
    for (size_t kind = 0; kind < COMPARED_KINDS; kind++)
        if (!take_number(reader, 2 + kind, &reader->results->evidence.compared[kind]))
            return false;
    return true;
}

static bool read_setting(struct reader *reader)
{
    if (!strcmp(reader->fields[1], COMPARED))
        return read_counts(reader);
    const size_t setting = find_word(reader->fields[1], setting_names, SETTINGS);
    if (!strcmp(reader->fields[1], LEFT_OUT))
        text_list_add_once(&reader->results->left_out, reader->fields[2]);
    if (!strcmp(reader->fields[1], TESTED))
        text_list_add_once(&reader->results->tested, reader->fields[2]);
    if (setting < SETTINGS) {
        free(reader->results->settings[setting]);
        reader->results->settings[setting] = format_text("%s", reader->fields[2]);
    }
    return true;
}

static bool read_shard(const struct reader *reader)
{
    struct results *const results = reader->results;
    return parse_number(reader->fields[2], MAX_SHARDS, &results->shards, reader->error) &&
           parse_number(reader->fields[1], results->shards, &results->shard, reader->error);
}

static bool read_failure(const struct reader *reader, struct failure *failure)
{
    const char *const *const fields = reader->fields + PASSED_FIELDS;
    if (reader->count < FAILED_FIELDS || strchr(fields[0], '/'))
        return FAIL(reader->error, "the failure is not described in full");
    snprintf(failure->stem, sizeof failure->stem, "%s", fields[0]);
    snprintf(failure->label, sizeof failure->label, "%s", fields[3]);
    snprintf(failure->signals, sizeof failure->signals, "%s", fields[4]);
    snprintf(failure->report, sizeof failure->report, "%s", fields[5]);
    return take_number(reader, PASSED_FIELDS + 1, &failure->time) &&
           take_number(reader, PASSED_FIELDS + 2, &failure->span);
}

static bool read_test(const struct reader *reader)
{
    struct failure failure;
    struct result result = {
        .name = (char *)reader->fields[1],
        .state = (enum test_state)find_word(reader->fields[2], test_state_names, TEST_STATES),
    };
    if (result.state == TEST_STATES)
        return FAIL(reader->error, "unknown verdict '%.40s'", reader->fields[2]);
    result.failure = result.state == TEST_PASSED ? NULL : &failure;
    if (!take_number(reader, 3, &result.tests) || !take_number(reader, 4, &result.clocks) ||
        !take_number(reader, 5, &result.ms) || (result.failure && !read_failure(reader, &failure)))
        return false;
    results_add(reader->results, &result);
    return true;
}

static bool read_cover(const struct reader *reader)
{
    struct chip_list chip = {0};
    uint64_t count;
    if (!chip_list_add(&chip, reader->fields[1], reader->error) || !take_number(reader, 3, &count))
        return false;
    uint64_t *const hits = hits_find(&reader->results->hits, chip.at[0].kind, reader->fields[2]);
    if (hits)
        *hits = count;
    return true;
}

/* A file with no counts has its clocks, and of each scenario at least one ACK was compared. */
static void read_end(const struct reader *reader)
{
    struct results *const results = reader->results;
    results->stopped = strcmp(reader->fields[1], "complete") != 0;
    if (reader->counted)
        return;
    results->evidence.compared[COMPARED_CLOCKS] = results->totals.clocks;
    results->evidence.compared[COMPARED_ACKS] =
        results->totals.clocks ? 0 : results->totals.scenarios;
}

/* Settings, points and fields that a later release has added are passed over. */
static bool read_record(void *context, char *line, struct error *error)
{
    struct reader *const reader = context;
    split(reader, line);
    const char *const record = reader->fields[0];
    if (!*record && reader->count == 1)
        return true;
    if (!reader->begun) {
        reader->begun = true;
        if (strcmp(record, FORMAT) != 0)
            return FAIL(error, "these are not results of dimsim regress");
        return !strcmp(reader->fields[1], VERSION_1) ||
               FAIL(reader->error, "version '%.20s' needs a later dimsim", reader->fields[1]);
    }
    if (reader->ended)
        return FAIL(reader->error, "there is more after the end");
    if (!strcmp(record, "setting"))
        return read_setting(reader);
    if (!strcmp(record, "shard"))
        return read_shard(reader);
    if (!strcmp(record, "test"))
        return read_test(reader);
    if (!strcmp(record, "cover"))
        return read_cover(reader);
    reader->ended = !strcmp(record, "end");
    read_end(reader);
    return reader->ended || FAIL(reader->error, "unknown record '%.40s'", record);
}

static bool is_whole(const struct reader *reader)
{
    const struct results *const results = reader->results;
    bool whole = reader->ended && results->shard &&
                 results->totals.clocks == results->evidence.compared[COMPARED_CLOCKS];
    for (size_t i = 0; i < SETTING_BUILT_BY; i++)
        whole &= results->settings[i] != NULL;
    return whole;
}

bool results_load(struct results *results, const char *folder, struct error *error)
{
    *results = (struct results){0};
    struct reader reader = {.results = results, .error = error};
    char *const path = format_text("%s/" RESULTS_FILE, folder);
    const bool good = input_each_line(path, read_record, &reader, error) &&
                      (is_whole(&reader) || FAIL(error, "%s: part of the file is missing", path));
    free(path);
    for (size_t i = SETTING_BUILT_BY; i < SETTINGS; i++)
        if (!results->settings[i])
            results->settings[i] = format_text(NOT_RECORDED);
    if (!good)
        results_free(results);
    return good;
}
