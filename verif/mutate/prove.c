#include "mutants.h"

#include "base/memory.h"
#include "base/process.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Induction merges what the two sides share, and PDR takes on what is left. */
#define NO_HINTS "logic; cof hinting 0; strash; scleanup; "
#define HINTED   "scleanup; scorr -F 3; " NO_HINTS
static const char *const engines[] = {
    [BRIEF] = NO_HINTS "&get; &scorr; &put; pdr -F 2",
    [DEEPER] = HINTED "pdr -F 4",
    [THOROUGH] = HINTED "pdr -T 5",
};

static void choose(FILE *out, const char *stem, unsigned number)
{
    fprintf(out, "read \"%s.aig\"; logic; ", stem);
    for (unsigned bit = 0; bit < NUMBER_BITS; bit++)
        fprintf(out, "cof number[%u] %u; ", bit, number >> bit & 1);
    fputs("strash; ", out);
}

/* A later ABC's pdr leaves a miter that is already constant undecided, and iprove then settles it.
 */
static char *commands(const char *stem, unsigned number, enum effort effort)
{
    char *text;
    size_t size;
    FILE *const out = text_stream(&text, &size);
    choose(out, stem, 0);
    fprintf(out, "write \"%s-0.aig\"; ", stem);
    choose(out, stem, number);
    fprintf(out, "miter \"%s-0.aig\"; %s; print_status; iprove; print_status", stem,
            engines[effort]);
    fclose(out);
    return text;
}

/* ABC's status is whether an output of the miter can be 1: 1 never, 0 yes, -1 unknown. */
static bool read_status(FILE *log, enum proof *proof)
{
    static const char start[] = "Status = ";
    char line[256];
    bool found = false;
    while (fgets(line, sizeof line, log)) {
        if (strncmp(line, start, strlen(start)) != 0)
            continue;
        const long status = strtol(line + strlen(start), NULL, 10);
        *proof = status == 1 ? PROVED_EQUIVALENT : status == 0 ? PROVED_DIFFERENT : UNDECIDED;
        found = true;
    }
    return found;
}

bool prove(const char *stem, unsigned number, enum effort effort, enum proof *proof,
           struct error *error)
{
    char *const path = format_text("%s.log", stem);
    char *const script = commands(stem, number, effort);
    FILE *const log = fopen(path, "w+");
    pid_t pid;
    bool good = log ? process_start((const char *[]){"yosys-abc", "-s", "-c", script, NULL},
                                    fileno(log), fileno(log), "yosys", &pid, error)
                    : FAIL(error, "%s: %s", path, strerror(errno));
    if (good && (process_wait(pid) || fseek(log, 0, SEEK_SET) || !read_status(log, proof)))
        good = FAIL(error, "ABC failed on mutant %u: see %s", number, path);
    if (log)
        fclose(log);
    free(script);
    free(path);
    return good;
}
