#include "check/pins/bus_monitor.h"

#define END_OF_TIME UINT64_MAX

static uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* Sampling stretches a time by up to a sample. Allowing for coarse ones would hide real edges. */
static uint64_t as_sampled(const struct decoder *decoder, uint64_t limit)
{
    return limit && 2 * decoder->sampling <= decoder->hold ? limit + decoder->sampling : limit;
}

static void tell(struct decoder *decoder, enum decoded_kind kind, uint64_t time)
{
    decoder->frame.kind = kind;
    decoder->frame.time = time;
    decoder->frame.stall = decoder->stall;
    decoder->stall = 0;
    decoder->tell(decoder->context, &decoder->frame);
}

/* Decides on START or STOP, given that neither line has moved before `now`. */
static void settle_doubt(struct decoder *decoder, uint64_t now)
{
    if (!decoder->in_doubt || now - decoder->doubt_at <= as_sampled(decoder, decoder->hold))
        return;
    decoder->in_doubt = false;
    decoder->in_transfer = !decoder->sda.level;
    tell(decoder, decoder->in_transfer ? DECODED_START : DECODED_STOP, decoder->doubt_at);
    decoder->frame = (struct decoded){0};
}

static void clock_edge(struct decoder *decoder, uint64_t time)
{
    struct decoded *frame = &decoder->frame;
    if (!decoder->scl.level) {
        tell(decoder, DECODED_FALL, time);
        if (frame->rises == ACK_BIT)
            *frame = (struct decoded){0};
        return;
    }
    if (++frame->rises == ACK_BIT)
        frame->acked = !decoder->sda.level;
    else
        frame->byte = (uint8_t)(frame->byte << 1 | decoder->sda.level);
    tell(decoder, DECODED_RISE, time);
}

static uint64_t move_time(const struct decoder_line *line)
{
    return line->moved ? line->moved_at : END_OF_TIME;
}

static uint64_t next_move(const struct decoder *decoder)
{
    return earlier(move_time(&decoder->scl), move_time(&decoder->sda));
}

static bool accept_move(struct decoder_line *line, uint64_t time)
{
    if (move_time(line) != time)
        return false;
    *line = (struct decoder_line){.level = !line->level};
    return true;
}

static void accept_moves(struct decoder *decoder, uint64_t time)
{
    settle_doubt(decoder, time);
    const bool was_free = decoder->scl.level && decoder->sda.level;
    const bool clocked = accept_move(&decoder->scl, time);
    accept_move(&decoder->sda, time);

    if (!was_free && time - decoder->still_since > decoder->stall)
        decoder->stall = time - decoder->still_since;
    if (was_free || clocked)
        decoder->still_since = time;

    decoder->in_doubt = !clocked && decoder->scl.level;
    decoder->doubt_at = time;
    if (clocked && decoder->in_transfer)
        clock_edge(decoder, time);
}

static void advance(struct decoder *decoder, uint64_t now)
{
    uint64_t time;
    while ((time = next_move(decoder)) < now && now - time > as_sampled(decoder, decoder->spike))
        accept_moves(decoder, time);
    settle_doubt(decoder, earlier(time, now));
}

static void set_line(struct decoder_line *line, uint64_t time, bool level)
{
    if (!line->moved)
        line->moved_at = time;
    line->moved = level != line->level;
}

void decoder_feed(struct decoder *decoder, uint64_t time, bool scl, bool sda)
{
    if (!decoder->begun) {
        decoder->begun = true;
        decoder->scl.level = scl;
        decoder->sda.level = sda;
        decoder->still_since = time;
    }
    advance(decoder, time);
    set_line(&decoder->scl, time, scl);
    set_line(&decoder->sda, time, sda);
}

uint64_t decoder_horizon(const struct decoder *decoder)
{
    return decoder->in_doubt ? decoder->doubt_at : next_move(decoder);
}

void decoder_finish(struct decoder *decoder)
{
    advance(decoder, END_OF_TIME);
}
