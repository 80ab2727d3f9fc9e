/* Decides the fate of each mutant of one chip, and prints a line for each, for report.awk. */
#include "mutants.h"

#include "base/memory.h"
#include "base/paths.h"

#include <stdlib.h>

/* Most mutants die at once. For the rest, proofs and tests take turns, each costing more. */
static const struct round {
    uint64_t clocks;
    enum effort effort;
} rounds[] = {{500000, BRIEF}, {1500000, DEEPER}, {12000000, THOROUGH}, {UINT64_MAX, NO_PROOF}};

struct fate {
    const char *verdict, *reason;
};

static bool decide(struct trials *trials, const char *stem, const struct mutant *mutant,
                   struct fate *fate, struct error *error)
{
    enum proof proof = UNDECIDED;
    for (const struct round *round = rounds; round < rounds + COUNT(rounds); round++) {
        const char *killer;
        if (!trials_play(trials, mutant, round->clocks, &killer, error))
            return false;
        if (killer) {
            *fate = (struct fate){"killed", killer};
            return true;
        }
        if (proof == UNDECIDED && round->effort != NO_PROOF &&
            !prove(stem, mutant->number, round->effort, &proof, error))
            return false;
        if (proof == PROVED_EQUIVALENT) {
            *fate = (struct fate){"equivalent", "proved by ABC"};
            return true;
        }
    }
    *fate = (struct fate){"surviving", proof == PROVED_DIFFERENT
                                           ? "ABC finds a difference that no test reaches"
                                           : "no test fails, and ABC cannot decide"};
    return true;
}

static bool judge(const struct mutants *mutants, const char *stem, struct error *error)
{
    char *const device = format_text("%s.so", stem);
    struct trials trials;
    bool good = trials_open(&trials, device, error);
    free(device);
    if (!good)
        return false;
    char *const chip = path_stem(stem);
    for (size_t i = 0; good && i < mutants->count; i++) {
        const struct mutant *const mutant = &mutants->at[i];
        struct fate fate;
        good = decide(&trials, stem, mutant, &fate, error);
        if (good)
            printf("%s\t%s\t%u\t%s\t%s\t%s\n", fate.verdict, chip, mutant->number, mutant->source,
                   mutant->change, fate.reason);
        fflush(stdout);
    }
    free(chip);
    trials_close(&trials);
    return good;
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("Usage: judge FOLDER/CHIP\nReads CHIP.list, CHIP.so and CHIP.aig there.\n", stderr);
        return EXIT_BAD_INPUT;
    }
    struct error error;
    struct mutants mutants;
    char *const list = format_text("%s.list", argv[1]);
    const bool good = mutants_load(&mutants, list, &error) && judge(&mutants, argv[1], &error);
    mutants_free(&mutants);
    free(list);
    return good ? EXIT_AGREED : error_print(&error);
}
