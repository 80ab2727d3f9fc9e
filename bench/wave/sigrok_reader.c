/*
 * sigrok's session files, through sigrok-cli: first the channels, then the raw samples. Its
 * VCD output would be simpler, but mixes up channels whose numbers have gaps.
 */
#include "wave/sigrok_reader.h"

#include "base/memory.h"
#include "base/process.h"
#include "base/units.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_SAMPLE_SIZE 128 /* bytes */
#define MAX_CHANNELS    (8 * MAX_SAMPLE_SIZE)
#define BLOCK           (1u << 16)

struct sigrok {
    struct wave_builder *builder;
    pid_t child; /* 0 when none runs */
    FILE *pipe;
    size_t sample_size;
    uint16_t bits[MAX_CHANNELS];  /* where each track is in a sample */
    uint64_t stated_count, count; /* `count` is the number of the sample at `at` */
    /* sigrok-cli prints analog channels as text, after the last logic sample. */
    bool has_analog;
    uint64_t taken;
    unsigned char block[BLOCK];
    size_t at, size;
};

static bool start(struct sigrok *sigrok, const char *option, struct error *error)
{
    const char *const path = sigrok->builder->wave.path;
    const char *const argv[] = {"sigrok-cli", "--input-file", path, option, NULL};
    int ends[2];
    if (pipe(ends))
        return FAIL(error, "%s: %s", path, strerror(errno));
    for (size_t i = 0; i < COUNT(ends); i++)
        fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    const int quiet = open("/dev/null", O_WRONLY | O_CLOEXEC);
    const bool started = process_start(argv, ends[1], quiet, "sigrok-cli", &sigrok->child, error);
    close(quiet);
    close(ends[1]);
    sigrok->pipe = fdopen(ends[0], "r");
    return started && (sigrok->pipe || FAIL(error, "%s: %s", path, strerror(errno)));
}

/* Returns whether the program succeeded. */
static bool finish(struct sigrok *sigrok)
{
    if (sigrok->pipe)
        fclose(sigrok->pipe);
    const bool succeeded = sigrok->child && !process_wait(sigrok->child);
    sigrok->pipe = NULL;
    sigrok->child = 0;
    return succeeded;
}

static void read_number(const char *line, const char *key, uint64_t *number)
{
    if (!strncmp(line, key, strlen(key)))
        *number = strtoull(line + strlen(key), NULL, 10);
}

static void stop(struct sigrok *sigrok)
{
    if (sigrok->child)
        kill(sigrok->child, SIGKILL);
    finish(sigrok);
}

/* --show lists every channel of the analyser. The head of a CSV lists those that were on. */
static char *read_enabled(struct sigrok *sigrok)
{
    char *line = NULL, *names = NULL;
    size_t capacity = 0;
    while (!names && getline(&line, &capacity, sigrok->pipe) > 0 && *line == ';')
        if (strstr(line, "; Channels (") == line && strchr(line, ':'))
            names = format_text("%s", strchr(line, ':'));
    free(line);
    stop(sigrok);
    return names;
}

/* `*enabled` is what is left of ": SDA, SCL\n", or NULL to take all. */
static bool add_channel(struct sigrok *sigrok, const char *name, size_t bit, const char **enabled,
                        struct error *error)
{
    const size_t length = strlen(name), gap = strlen(", ");
    if (*enabled) {
        if (strlen(*enabled) <= gap + length || strncmp(*enabled + gap, name, length) != 0 ||
            !strchr(",\n", (*enabled)[gap + length]))
            return true;
        *enabled += gap + length;
    }
    if (bit >= MAX_CHANNELS)
        return FAIL(error, "there are more than the limit of %u channels", MAX_CHANNELS);
    sigrok->bits[sigrok->builder->wave.track_count] = (uint16_t)bit;
    return builder_add_channel(sigrok->builder, name, error);
}

static bool read_description(struct sigrok *sigrok, const char *enabled, struct error *error)
{
    char *line = NULL;
    size_t capacity = 0, bit = 0;
    uint64_t rate = 0, size = 0;
    bool read = true;
    while (read && getline(&line, &capacity, sigrok->pipe) > 0) {
        read_number(line, "Samplerate: ", &rate);
        read_number(line, "Logic unitsize: ", &size);
        read_number(line, "Logic sample count: ", &sigrok->stated_count);
        char *const type = strrchr(line, ':');
        sigrok->has_analog |= type && !strcmp(type, ": analog\n");
        if (strncmp(line, "- ", 2) != 0 || !type || strcmp(type, ": logic\n") != 0)
            continue;
        *type = '\0';
        read = add_channel(sigrok, line + 2, bit++, &enabled, error);
    }
    free(line);
    sigrok->sample_size = size;
    builder_set_rate(sigrok->builder, rate);
    if (read && finish(sigrok) && sigrok->builder->wave.track_count && size &&
        size <= MAX_SAMPLE_SIZE && sigrok->builder->wave.unit)
        return true;
    const struct error cause = *error;
    return FAIL(error, "%s: %s", sigrok->builder->wave.path,
                read
                    ? "sigrok-cli finds no logic samples: it is damaged, cut short or not a capture"
                    : cause.text);
}

/* Returns whether there is a sample at `at`. */
static bool have_sample(struct sigrok *sigrok)
{
    if (sigrok->at < sigrok->size)
        return true;
    const size_t size = sigrok->sample_size;
    sigrok->at = 0;
    const uint64_t left = sigrok->has_analog ? sigrok->stated_count - sigrok->taken : UINT64_MAX;
    const size_t count = fread(sigrok->block, size, least(left, BLOCK / size), sigrok->pipe);
    sigrok->taken += count;
    sigrok->size = size * count;
    return sigrok->size;
}

static bool check_end(struct sigrok *sigrok, struct error *error)
{
    return ((sigrok->has_analog || finish(sigrok)) && sigrok->count >= sigrok->stated_count) ||
           FAIL(error, "%s: the capture is damaged: it stops after sample %" PRIu64 " of %" PRIu64,
                sigrok->builder->wave.path, sigrok->count, sigrok->stated_count);
}

/* Skips the samples that equal `sample`, the one before `at`. */
static void skip_repeats(struct sigrok *sigrok, const unsigned char *sample)
{
    const size_t size = sigrok->sample_size;
    while (have_sample(sigrok) && !memcmp(sigrok->block + sigrok->at, sample, size)) {
        size_t end = sigrok->at + size;
        while (end < sigrok->size && sigrok->block[end] == sigrok->block[end - size])
            end++;
        sigrok->count += (end - sigrok->at) / size;
        sigrok->at = end - end % size;
    }
}

static bool advance(void *state, struct error *error)
{
    struct sigrok *const sigrok = state;
    struct wave *const wave = &sigrok->builder->wave;
    if (!have_sample(sigrok)) {
        wave->next = WAVE_NEVER;
        return check_end(sigrok, error);
    }
    unsigned char sample[MAX_SAMPLE_SIZE] = {0};
    memcpy(sample, sigrok->block + sigrok->at, sigrok->sample_size);
    for (unsigned i = 0; i < wave->track_count; i++)
        builder_set_channel(wave, i,
                            sample[sigrok->bits[i] / 8] >> sigrok->bits[i] % 8 & 1 ? '1' : '0');
    skip_repeats(sigrok, sample);
    wave->next = builder_sample_time(sigrok->builder, sigrok->count);
    return true;
}

static void close_sigrok(void *state)
{
    struct sigrok *const sigrok = state;
    stop(sigrok);
    free(sigrok);
}

/* A session is a zip file, and sigrok reads on where its checksums fail. */
static bool check_archive(const char *path, struct error *error)
{
    const int file = open(path, O_RDONLY); /* unzip would take the name for a pattern */
    const int quiet = open("/dev/null", O_WRONLY | O_CLOEXEC);
    char *const name = format_text("/dev/fd/%d", file);
    const char *const argv[] = {"unzip", "-t", "-P", "", name, NULL};
    pid_t child;
    const bool started = process_start(argv, quiet, quiet, "unzip", &child, error);
    free(name);
    close(quiet);
    close(file);
    return started &&
           (!process_wait(child) ||
            FAIL(error, "%s: the capture is damaged or cut short: see 'unzip -t'", path));
}

bool sigrok_open(struct wave_builder *builder, struct error *error)
{
    struct sigrok *const sigrok = allocate(1, sizeof *sigrok);
    sigrok->builder = builder;
    builder->wave.state = sigrok;
    builder->wave.advance = advance;
    builder->wave.close = close_sigrok;
    if (!check_archive(builder->wave.path, error) || !start(sigrok, "--output-format=csv", error))
        return false;
    char *const enabled = read_enabled(sigrok);
    const bool described =
        start(sigrok, "--show", error) && read_description(sigrok, enabled, error);
    free(enabled);
    return described && start(sigrok, "--output-format=binary", error);
}
