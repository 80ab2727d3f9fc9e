/*
 * Greedy passes, repeated until none helps. Each candidate is written out afresh on the model, so
 * that what it expects stays true whatever was taken away.
 */
#include "test/random/shrinker.h"

#include "base/memory.h"
#include "test/random/script_builder.h"
#include "test/script/script_reader.h"

#include <stdlib.h>
#include <string.h>

#define CLOCK_BUDGET  (10 * (uint64_t)CLK_HZ) /* for all the candidates of one test */
#define SHORTEST_TAIL (100 * US)
#define MAX_PARTS     24 /* messages or bytes of a transfer that is worth editing */

struct shrinker {
    const struct dut *dut;
    const char *title;
    enum verdict verdict;
    uint64_t spent;
    /* The best so far. */
    char *text;
    struct script script;
    uint64_t fails_at;
    size_t needed; /* steps, up to the one that fails */
};

/* Steps `from` up to `to` of the best script give way to `with`, which may be NULL. */
struct edit {
    size_t from, to;
    const struct step *with;
};

/* Steps name chips by their place, so those after the one left out move down. */
static char *write_candidate(const struct shrinker *shrinker, struct edit edit, size_t left_out)
{
    const struct script *const script = &shrinker->script;
    struct chip_list chips = {0};
    for (size_t i = 0; i < script->chips.count; i++)
        if (i != left_out)
            chips.at[chips.count++] = script->chips.at[i];

    struct script_builder builder;
    script_builder_open(&builder, &chips, shrinker->title);
    for (size_t i = 0; i <= script->count; i++) {
        if (i == edit.from && edit.with)
            script_builder_step(&builder, edit.with);
        if (i == script->count || (i >= edit.from && i < edit.to))
            continue;
        struct step step = script->steps[i];
        const bool pulls = step.kind == STEP_PULL || step.kind == STEP_RELEASE;
        if (pulls && step.chip == left_out)
            continue;
        if (pulls && step.chip > left_out)
            step.chip--;
        script_builder_step(&builder, &step);
    }
    return script_builder_close(&builder);
}

/* Takes the text, and keeps it as the best if it still fails. */
static bool try_text(struct shrinker *shrinker, char *text)
{
    struct script script;
    struct error error;
    if (shrinker->spent > CLOCK_BUDGET || !script_parse(&script, "", text, &error)) {
        free(text);
        return false;
    }
    const struct outcome outcome = play(&script, shrinker->dut, (struct play_outputs){0});
    shrinker->spent += outcome.clock * script.chips.count;
    if (outcome.verdict != shrinker->verdict) {
        script_free(&script);
        free(text);
        return false;
    }
    if (shrinker->text)
        script_free(&shrinker->script);
    free(shrinker->text);
    shrinker->text = text;
    shrinker->script = script;
    shrinker->fails_at = outcome.time;
    shrinker->needed = outcome.step ? (size_t)(outcome.step - script.steps) + 1 : 1;
    return true;
}

static bool try_edit(struct shrinker *shrinker, size_t from, size_t to, const struct step *with)
{
    return try_text(shrinker, write_candidate(shrinker, (struct edit){from, to, with}, MAX_CHIPS));
}

static void drop_end(struct shrinker *shrinker)
{
    if (shrinker->needed < shrinker->script.count)
        try_edit(shrinker, shrinker->needed, shrinker->script.count, NULL);
}

static void drop_chips(struct shrinker *shrinker)
{
    for (size_t i = shrinker->script.chips.count; i-- && shrinker->script.chips.count > 1;)
        try_text(shrinker, write_candidate(shrinker, (struct edit){0}, i));
}

/* Runs of steps, ever shorter. The last step stays. */
static void drop_steps(struct shrinker *shrinker)
{
    for (size_t run = shrinker->script.count / 2; run; run = run > 4 ? run / 2 : run - 1)
        for (size_t at = 0; at + run < shrinker->script.count;)
            if (!try_edit(shrinker, at, at + run, NULL))
                at += run > 4 ? run : 1;
}

/* Where steps are needed only because they take time, one wait at the end can stand for them. */
static void trade_steps_for_time(struct shrinker *shrinker)
{
    const size_t end = shrinker->script.count;
    const uint64_t time = (shrinker->fails_at / SHORTEST_TAIL + 1) * SHORTEST_TAIL;
    if (try_edit(shrinker, end, end, &(struct step){.kind = STEP_WAIT, .time = time}))
        drop_steps(shrinker);
    drop_end(shrinker);
}

/* A message that is spelled out from `start` on becomes one line. */
static void fold_message(struct shrinker *shrinker, size_t at)
{
    const struct step *const steps = shrinker->script.steps;
    const size_t count = shrinker->script.count;
    if (at + 1 == count || steps[at + 1].kind != STEP_SEND)
        return;
    uint8_t data[MAX_PARTS] = {0};
    struct message message = {data, 0, steps[at + 1].byte >> 1, steps[at + 1].byte & 1};
    size_t end = at + 2;
    while (end < count && message.length < MAX_PARTS &&
           steps[end].kind == (message.read ? STEP_RECV : STEP_SEND))
        data[message.length++] = steps[end++].byte;
    end += end < count && steps[end].kind == STEP_STOP;
    if (message.read && !message.length)
        message.length = 1;
    const struct step step = {.kind = STEP_TRANSFER, .checked = true, .transfer = {&message, 1}};
    try_edit(shrinker, at, end, &step);
}

enum cut { WHOLE_MESSAGE, LAST_BYTE, FIRST_DATA_BYTE, CUTS };

static bool cut_message(struct shrinker *shrinker, size_t at, size_t index, enum cut cut)
{
    struct step step = shrinker->script.steps[at];
    struct transfer *const transfer = &step.transfer;
    struct message messages[MAX_PARTS];
    uint8_t data[MAX_PARTS];
    if (index >= transfer->count || transfer->count > MAX_PARTS)
        return false;
    transfer->messages = memcpy(messages, transfer->messages, transfer->count * sizeof *messages);
    struct message *const message = &messages[index];
    if (cut == WHOLE_MESSAGE && transfer->count > 1) {
        memmove(message, message + 1, (--transfer->count - index) * sizeof *message);
    } else if (cut == LAST_BYTE && message->length > 1) {
        message->length--;
    } else if (cut == FIRST_DATA_BYTE && !message->read && message->length > 2 &&
               message->length <= MAX_PARTS) {
        /* With auto-increment, the other bytes still reach their registers. */
        memcpy(data, message->data + 1, --message->length);
        data[0] = (uint8_t)(message->data[0] + 1);
        message->data = data;
    } else {
        return false;
    }
    return try_edit(shrinker, at, at + 1, &step);
}

static void cut_transfer(struct shrinker *shrinker, size_t at)
{
    for (enum cut cut = 0; cut < CUTS; cut++)
        for (size_t index = 0; index < shrinker->script.steps[at].transfer.count; index++)
            while (cut_message(shrinker, at, index, cut))
                continue;
}

static void cut_wait(struct shrinker *shrinker, size_t at)
{
    struct step wait = {.kind = STEP_WAIT, .time = shrinker->script.steps[at].time};
    while (at + 1 < shrinker->script.count && shrinker->script.steps[at + 1].kind == STEP_WAIT) {
        wait.time += shrinker->script.steps[at + 1].time;
        if (!try_edit(shrinker, at, at + 2, &wait))
            return;
    }
    do
        wait.time = wait.time / 2 / US * US;
    while (wait.time && try_edit(shrinker, at, at + 1, &wait));
}

static void simplify_steps(struct shrinker *shrinker)
{
    for (size_t at = 0; at < shrinker->script.count; at++) {
        if (shrinker->script.steps[at].kind == STEP_START)
            fold_message(shrinker, at);
        if (shrinker->script.steps[at].kind == STEP_TRANSFER)
            cut_transfer(shrinker, at);
        if (shrinker->script.steps[at].kind == STEP_WAIT)
            cut_wait(shrinker, at);
    }
}

char *shrink(const struct script *script, const struct dut *dut, const struct outcome *outcome,
             const char *title)
{
    /* The caller's script is only borrowed, until the first candidate takes its place. */
    struct shrinker shrinker = {dut, title, outcome->verdict, .script = *script};
    if (!try_edit(&shrinker, 0, 0, NULL))
        return NULL;
    size_t size;
    do {
        size = strlen(shrinker.text);
        drop_end(&shrinker);
        drop_chips(&shrinker);
        drop_steps(&shrinker);
        trade_steps_for_time(&shrinker);
        simplify_steps(&shrinker);
    } while (strlen(shrinker.text) < size);
    drop_end(&shrinker);
    script_free(&shrinker.script);
    return shrinker.text;
}
