#include "wave/fst/fst_chains.h"

#include "base/memory.h"
#include "wave/eight_bytes.h"
#include "wave/fst/fst_unpack.h"
#include "wave/track_value.h"

#include <math.h>
#include <stdlib.h>

#define MAX_MEMORY    (1u << 30) /* for the chains of one block */
#define FEWEST_SLOTS  1024
#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Chains of one form are played together, which makes branches predictable here and later. */
enum form { ONE_BIT, ONE_BYTE, BYTES, OTHER, FORMS };

struct chain {
    struct fst_stream stream;
    uint64_t step;      /* of its next change */
    struct chain *next; /* in its slot */
    struct fst_shape shape;
    unsigned track;
    uint8_t form;
    uint8_t code; /* the low bits of that change's varint */
};

/*
 * A chain waits in the slot of its next step, modulo their count. A slot for every step would take
 * more memory than all else. There is at least one for every chain, so few are passed over.
 */
struct fst_chains {
    struct wave *wave;
    struct chain *all; /* one a track */
    struct chain *(*slots)[FORMS];
    size_t mask;
    uint64_t steps;
    bool little_endian;
    char *letters; /* room for the longest value */
};

struct fst_chains *fst_chains_open(struct wave *wave, const struct fst_shape *shapes,
                                   bool little_endian)
{
    struct fst_chains *const chains = allocate(1, sizeof *chains);
    *chains = (struct fst_chains){.wave = wave,
                                  .all = allocate(wave->track_count, sizeof *chains->all),
                                  .mask = FEWEST_SLOTS - 1,
                                  .little_endian = little_endian};
    size_t longest = 0;
    for (unsigned i = 0; i < wave->track_count; i++) {
        const struct fst_shape shape = shapes[i];
        const bool plain = wave->tracks[i].kind == WAVE_BITS && shape.length && !shape.port;
        chains->all[i] = (struct chain){.shape = shape,
                                        .track = i,
                                        .form = !plain              ? OTHER
                                                : shape.length == 1 ? ONE_BIT
                                                : shape.length <= 8 ? ONE_BYTE
                                                                    : BYTES};
        longest = shape.length > longest ? shape.length : longest;
    }
    while (chains->mask < wave->track_count)
        chains->mask = 2 * chains->mask + 1;
    chains->slots = allocate(chains->mask + 1, sizeof *chains->slots);
    chains->letters = allocate(longest + sizeof(uint64_t), 1);
    return chains;
}

static double real_of(const struct fst_chains *chains, const char *bytes)
{
    const uint64_t bits =
        chains->little_endian ? load_eight(bytes) : __builtin_bswap64(load_eight(bytes));
    double number;
    memcpy(&number, &bits, sizeof number);
    return number;
}

/* The states of an extended VCD (IEEE 1364-2005, 18.4.3), without direction and strength. */
static char level_of_port(char state)
{
    static const char *const states[] = {"0DdLl", "1UuHh"};
    for (size_t i = 0; i < COUNT(states); i++)
        if (state && strchr(states[i], state))
            return *states[i];
    return state && strchr("ZTFf", state) ? 'z' : 'x';
}

/* Takes a value of the chain's fixed length. */
static bool set_letters(struct fst_chains *chains, const struct chain *chain, const char *letters,
                        struct error *error)
{
    struct wave_track *const track = &chains->wave->tracks[chain->track];
    if (track->kind == WAVE_REAL)
        return track_set_real(track, real_of(chains, letters), error);
    if (!chain->shape.port || letters[track->width] != ' ')
        return track_set_bits(track, letters, chain->shape.length, error);
    for (unsigned i = 0; i < track->width; i++)
        chains->letters[i] = level_of_port(letters[i]);
    return track_set_bits(track, chains->letters, track->width, error);
}

/* A frame has NaN for a real without a value yet, and something other than 1 for such an event. */
static bool is_given(const struct fst_chains *chains, const struct wave_track *track,
                     const char *letters)
{
    return track->kind == WAVE_REAL ? !isnan(real_of(chains, letters))
                                    : track->kind == WAVE_BITS || *letters == '1';
}

bool fst_chains_apply_frame(struct fst_chains *chains, struct fst_block *block, struct error *error)
{
    for (const struct chain *chain = chains->all; chain < chains->all + block->frame_tracks;
         chain++) {
        const struct wave_track *const track = &chains->wave->tracks[chain->track];
        const char *const letters = (const char *)fst_bytes(&block->frame, chain->shape.length);
        if (!letters)
            return FAIL(error, "the first values cannot be unpacked");
        if (!chain->shape.length || track->unwanted || !is_given(chains, track, letters))
            continue;
        if (!set_letters(chains, chain, letters, error))
            return false;
        builder_touch(chains->wave, chain->track);
    }
    return true;
}

static bool refuse(const struct fst_chains *chains, const struct chain *chain, const char *cause,
                   struct error *error)
{
    const struct wave_signal *signal = chains->wave->signals;
    while (signal->track != chain->track)
        signal++;
    return FAIL(error, "the changes of %.200s %s", signal->name,
                chain->stream.failed ? "cannot be unpacked" : cause);
}

/*
 * Reads when the next change is. Below the steps, its varint has a bit that is set for letters
 * other than 0 and 1. For one bit, the level comes between the two: in one bit, or in three.
 */
ALWAYS_INLINE bool schedule(struct fst_chains *chains, struct chain *chain, enum form form,
                            struct error *error)
{
    struct fst_stream *const stream = &chain->stream;
    if (!fst_held(stream) && !fst_left(stream) && !stream->failed)
        return fst_stream_close(stream);
    const uint64_t code = fst_varint(stream);
    const bool one_bit = form == OTHER ? chain->shape.length == 1 : form == ONE_BIT;
    const uint64_t steps = code >> (one_bit ? 2u << (code & 1) : 1);
    if (stream->failed || steps >= chains->steps - chain->step)
        return refuse(chains, chain, "go on after the last time", error);
    chain->code = (uint8_t)code;
    chain->step += steps;
    struct chain **const slot = &chains->slots[chain->step & chains->mask][form];
    chain->next = *slot;
    *slot = chain;
    return true;
}

bool fst_chains_load(struct fst_chains *chains, const struct fst_block *block, struct error *error)
{
    chains->steps = block->steps;
    uint64_t memory = 0;
    for (size_t i = 0; i < block->count; i++) {
        struct chain *const chain = &chains->all[block->places[i].track];
        if (chains->wave->tracks[chain->track].unwanted)
            continue;
        chain->stream = fst_block_chain(block, &block->places[i]);
        chain->step = 0;
        const uint64_t size = fst_left(&chain->stream);
        const uint64_t most =
            FST_UNPACK_MEMORY + (chain->shape.length ? chain->shape.length : WAVE_MAX_WIDTH);
        memory += size < most ? size : most;
        if (memory > MAX_MEMORY)
            return FAIL(error, "a block needs more than the limit of %u bytes", MAX_MEMORY);
        if (!schedule(chains, chain, chain->form, error))
            return false;
    }
    return true;
}

/* Spells out bits that are stored eight to a byte. It writes up to eight letters too many. */
ALWAYS_INLINE bool read_bits(struct chain *chain, enum form form, char *to)
{
    const unsigned length = chain->shape.length, size = form == ONE_BYTE ? 1 : (length + 7) / 8;
    const uint8_t *const bytes = fst_bytes(&chain->stream, size);
    if (!bytes)
        return false;
    /* The product holds eight copies, nine bits apart: each byte's top bit is another of them. */
    for (size_t i = 0; i < size; i++)
        store_eight(to + 8 * i,
                    (bytes[i] * UINT64_C(0x8040201008040201) >> 7 & EACH_BYTE(1)) | EACH_BYTE('0'));
    to[length] = '\0';
    return true;
}

static bool read_any_value(struct fst_chains *chains, struct chain *chain, struct error *error)
{
    struct wave_track *const track = &chains->wave->tracks[chain->track];
    const bool binary = !(chain->code & 1);
    uint64_t size = chain->shape.length;
    const char *letters = chains->letters;
    if (size == 1) {
        letters = binary ? &"01"[chain->code >> 1 & 1] : &FST_OTHER_LEVELS[chain->code >> 1 & 7];
    } else if (size && binary) {
        read_bits(chain, OTHER, chains->letters);
    } else {
        if (!size && (size = fst_varint(&chain->stream)) > WAVE_MAX_WIDTH)
            return FAIL(error, "a string is longer than the limit of %u bytes", WAVE_MAX_WIDTH);
        letters = (const char *)fst_bytes(&chain->stream, (size_t)size);
    }
    if (!letters || chain->stream.failed)
        return refuse(chains, chain, "are cut short", error);
    return chain->shape.length ? set_letters(chains, chain, letters, error)
                               : track_set_text(track, letters, (size_t)size, error);
}

ALWAYS_INLINE bool read_value(struct fst_chains *chains, struct chain *chain, enum form form,
                              struct error *error)
{
    char *const value = chains->wave->tracks[chain->track].value;
    if (form == OTHER || chain->code & 1)
        return read_any_value(chains, chain, error);
    if (form != ONE_BIT)
        return read_bits(chain, form, value) || refuse(chains, chain, "are cut short", error);
    *value = (char)('0' + (chain->code >> 1 & 1));
    return true;
}

ALWAYS_INLINE bool play_form(struct fst_chains *chains, struct chain **slot, enum form form,
                             uint64_t step, struct error *error)
{
    if (!slot[form])
        return true;
    struct chain *later = NULL; /* those that wait for another round of the slots */
    for (struct chain *chain; (chain = slot[form]);) {
        slot[form] = chain->next;
        if (chain->next)
            __builtin_prefetch(chain->next->stream.at);
        if (chain->step != step) {
            chain->next = later;
            later = chain;
            continue;
        }
        if (!read_value(chains, chain, form, error) || !schedule(chains, chain, form, error))
            return false;
        builder_touch(chains->wave, chain->track);
    }
    slot[form] = later;
    return true;
}

bool fst_chains_play(struct fst_chains *chains, uint64_t step, struct error *error)
{
    struct chain **const slot = chains->slots[step & chains->mask];
    return play_form(chains, slot, ONE_BIT, step, error) &&
           play_form(chains, slot, ONE_BYTE, step, error) &&
           play_form(chains, slot, BYTES, step, error) &&
           play_form(chains, slot, OTHER, step, error);
}

void fst_chains_close(struct fst_chains *chains)
{
    if (!chains)
        return;
    for (size_t i = 0; i < chains->wave->track_count; i++)
        fst_stream_close(&chains->all[i].stream);
    free(chains->all);
    free(chains->slots);
    free(chains->letters);
    free(chains);
}
