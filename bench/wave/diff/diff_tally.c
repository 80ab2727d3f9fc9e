#include "wave/diff/diff_tally.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* A value that both sides took. */
struct agreement {
    wave_time time;
    union {
        char near[sizeof(char *)];
        char *far; /* if there is a capacity */
    };
    unsigned size, capacity;
};

/* Until a pair differs, its last changes are kept in a ring, so that files are read only once. */
struct account {
    struct agreement recent[CHANGES_BEFORE];
    uint64_t recent_count; /* of those that have entered the ring */
    unsigned finding;      /* its index plus 1, or 0 */
    bool differs, known;
};

void tally_open(struct tally *tally, size_t pair_count)
{
    *tally = (struct tally){.accounts = allocate(pair_count, sizeof *tally->accounts),
                            .known_at = allocate(pair_count, sizeof *tally->known_at),
                            .pair_count = pair_count};
    for (size_t i = 0; i < pair_count; i++)
        tally->known_at[i] = WAVE_NEVER;
}

static void append(struct finding *finding, const struct change *change)
{
    if (finding->kept < CHANGES_KEPT &&
        (!finding->kept || !change_repeats(change, &finding->changes[finding->kept - 1].change)))
        change_keep(&finding->changes[finding->kept++], change);
}

static void add_finding(struct tally *tally, struct account *account, const struct change *first)
{
    tally->findings =
        reserve(tally->findings, &tally->capacity, tally->count + 1, sizeof *tally->findings);
    struct finding *const finding = &tally->findings[tally->count++];
    *finding = (struct finding){.pair = first->pair};
    const uint64_t end = account->recent_count;
    for (uint64_t i = end > CHANGES_BEFORE ? end - CHANGES_BEFORE : 0; i < end; i++) {
        const struct agreement *const recent = &account->recent[i % CHANGES_BEFORE];
        const char *const value = recent->capacity ? recent->far : recent->near;
        append(finding, &(struct change){.time = recent->time,
                                         .values = {value, value},
                                         .sizes = {recent->size, recent->size},
                                         .text = first->text});
    }
    finding->first = finding->kept;
    account->finding = (unsigned)tally->count;
}

__attribute__((noinline)) static void remember_any(struct agreement *recent, const char *value,
                                                   unsigned size)
{
    if (size > sizeof recent->near && size > recent->capacity) {
        recent->far = reserve(recent->capacity ? recent->far : NULL, &(size_t){0}, size, 1);
        recent->capacity = size;
    }
    recent->size = size;
    memcpy(recent->capacity ? recent->far : recent->near, value, size);
}

static void remember(struct account *account, const struct change *change)
{
    struct agreement *const recent = &account->recent[account->recent_count++ % CHANGES_BEFORE];
    recent->time = change->time;
    if (change->sizes[SIDE_A] == 1 && !recent->capacity) {
        recent->size = 1;
        *recent->near = *change->values[SIDE_A];
    } else {
        remember_any(recent, change->values[SIDE_A], change->sizes[SIDE_A]);
    }
}

/* Not inlined, so that the usual change, an agreement, saves no registers. */
__attribute__((noinline)) static void count_difference(struct tally *tally, struct account *account,
                                                       const struct change *change)
{
    if (!account->finding)
        add_finding(tally, account, change);
    struct finding *const finding = &tally->findings[account->finding - 1];
    finding->count += change->differs && !account->differs;
    account->differs = change->differs;
    append(finding, change);
}

static inline void enter(struct tally *tally, struct account *account, const struct change *change)
{
    if (account->finding || change->differs)
        count_difference(tally, account, change);
    else if (change->identical)
        remember(account, change);
    else
        account->recent_count = 0;
}

__attribute__((noinline)) static void enter_unknown(struct tally *tally, struct account *account,
                                                    const struct change *change)
{
    account->known = change_is_known(change);
    if (account->known)
        tally->known_at[change->pair] = change->time;
    enter(tally, account, change);
}

void tally_take(void *context, const struct change *change)
{
    struct tally *const tally = context;
    struct account *const account = &tally->accounts[change->pair];
    if (account->known)
        enter(tally, account, change);
    else
        enter_unknown(tally, account, change);
}

static int order_findings(const void *left, const void *right)
{
    const struct change *const a = first_difference(left), *const b = first_difference(right);
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return a->pair < b->pair ? -1 : 1;
}

void tally_sort(struct tally *tally)
{
    if (tally->count)
        qsort(tally->findings, tally->count, sizeof *tally->findings, order_findings);
}

void tally_close(struct tally *tally)
{
    for (size_t i = 0; i < tally->pair_count; i++)
        for (size_t j = 0; j < CHANGES_BEFORE; j++)
            if (tally->accounts[i].recent[j].capacity)
                free(tally->accounts[i].recent[j].far);
    for (size_t i = 0; i < tally->count; i++)
        for (size_t j = 0; j < tally->findings[i].kept; j++)
            free(tally->findings[i].changes[j].store);
    free(tally->accounts);
    free(tally->known_at);
    free(tally->findings);
}
