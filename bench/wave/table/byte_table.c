#include "wave/table/byte_table.h"

#include "base/memory.h"
#include "wave/table/table_format.h"

#include <stdlib.h>

#define HALF_BIT (WAVE_SECOND / 2000000)
/* Where a table has no times, no rule of the chips' timing is to seem broken. */
#define UNTIMED_GAP (WAVE_SECOND / 1000)
#define BYTE_STEPS  18

enum { SCL, SDA };
enum { SCL_HIGH = 1 << SCL, SDA_HIGH = 1 << SDA, IDLE = SCL_HIGH | SDA_HIGH };

struct player {
    struct table table;
    struct input *input;
    const struct table_format *format;
    void *state;
    bool ended, in_transfer;
    size_t played;    /* symbols */
    wave_time stated; /* the last time that the file gave */
    /* The levels of the symbol in progress, half a bit apart. */
    uint8_t steps[BYTE_STEPS];
    unsigned step, step_count;
};

const struct table_format *table_format_of(const char *text, size_t size)
{
    static const struct table_format *const formats[] = {
        &saleae_packets, &saleae_results, &saleae_frames, &sigrok_annotations, &linux_trace};
    char *const head = format_text("%.*s", (int)size, text);
    const struct table_format *found = NULL;
    for (size_t i = 0; !found && i < COUNT(formats); i++)
        found = formats[i]->recognises(head) ? formats[i] : NULL;
    free(head);
    return found;
}

static bool locate(const struct player *player, struct error *error)
{
    error_locate(error, player->table.builder->wave.path, player->table.line);
    return false;
}

/* Leaves none to play only at the end. */
static bool read_symbols(struct player *player, struct error *error)
{
    struct table *const table = &player->table;
    while (player->played == table->count && !player->ended) {
        char *line;
        player->played = table->count = 0;
        if (!input_line(player->input, &line, error))
            return false;
        table->line = input_line_number(player->input);
        player->ended = !line;
        if (!player->format->read(player->state, table, line, error))
            return locate(player, error);
    }
    return true;
}

static void add_step(struct player *player, unsigned levels)
{
    player->steps[player->step_count++] = (uint8_t)levels;
}

static void add_bit(struct player *player, bool high)
{
    add_step(player, high ? SDA_HIGH : 0);
    add_step(player, high ? IDLE : SCL_HIGH);
}

static void spell(struct player *player, const struct symbol *symbol)
{
    player->step = player->step_count = 0;
    if (symbol->kind == SYMBOL_BYTE) {
        if (!player->in_transfer)
            table_leave_out(&player->table, "a byte with no START");
        for (unsigned mask = 0x80; mask; mask >>= 1)
            add_bit(player, symbol->byte & mask);
        add_bit(player, !symbol->acked);
        player->in_transfer = true;
        return;
    }
    const bool start = symbol->kind == SYMBOL_START;
    if (!start || player->in_transfer)
        add_bit(player, start);
    add_step(player, start ? SCL_HIGH : IDLE);
    player->in_transfer = start;
}

static bool plan_next(struct player *player, struct error *error)
{
    struct wave *const wave = &player->table.builder->wave;
    wave->next = wave->time + HALF_BIT;
    if (player->step < player->step_count)
        return true;
    if (!read_symbols(player, error))
        return false;
    if (player->played == player->table.count) {
        wave->next = WAVE_NEVER;
        return true;
    }
    const struct symbol *const symbol = &player->table.symbols[player->played++];
    if (symbol->time != AT_ONCE && symbol->time < player->stated) {
        error_set(error, "time runs backwards: %s comes after %s",
                  format_wave_time(symbol->time).text, format_wave_time(player->stated).text);
        return locate(player, error);
    }
    player->stated = later(player->stated, symbol->time);
    wave->next = later(wave->next, symbol->time);
    if (wave->untimed && !player->in_transfer)
        wave->next += UNTIMED_GAP;
    spell(player, symbol);
    return true;
}

static bool advance(void *state, struct error *error)
{
    struct player *const player = state;
    const uint8_t levels = player->steps[player->step++];
    for (unsigned line = SCL; line <= SDA; line++)
        builder_set_channel(&player->table.builder->wave, line, levels >> line & 1 ? '1' : '0');
    return plan_next(player, error);
}

static void close_table(void *state)
{
    struct player *const player = state;
    input_close(player->input);
    free(player->table.row.items);
    free(player->table.symbols);
    text_list_free(&player->table.buses);
    free(player->state);
    free(player);
}

bool table_open(struct wave_builder *builder, struct input *input,
                const struct table_format *format, struct error *error)
{
    struct wave *const wave = &builder->wave;
    struct player *const player = allocate(1, sizeof *player);
    *player = (struct player){.table.builder = builder,
                              .input = input,
                              .format = format,
                              .state = allocate(1, format->state_size),
                              .stated = AT_ONCE,
                              .steps = {IDLE},
                              .step_count = 1};
    wave->state = player;
    wave->advance = advance;
    wave->close = close_table;
    wave->bytes_only = true;
    wave->rate = 0;
    wave->unit = WAVE_PS;
    if (!builder_add_channel(builder, "SCL", error) ||
        !builder_add_channel(builder, "SDA", error) || !read_symbols(player, error))
        return false;
    if (!player->table.count && builder->options.bus && player->table.buses.count) {
        char *const buses = text_list_join(&player->table.buses, "', '");
        error_set(error, "%s: it has nothing of --bus %.40s, but has '%.200s'", wave->path,
                  builder->options.bus, buses);
        free(buses);
        return false;
    }
    if (!player->table.count)
        return FAIL(error, "%s: the table holds no I2C traffic%s%s", wave->path,
                    wave->gaps ? ": " : "", wave->gaps ? wave->caveat : "");
    wave->next = wave->untimed ? 0 : player->table.symbols[0].time - HALF_BIT;
    return true;
}
