#include "wave/vcd/vcd_codes.h"

#include "base/memory.h"

#include <stdlib.h>
#include <sys/mman.h>

#define FIRST_SLOTS    64
#define SLOTS_PER_CODE 2
#define GOLDEN_RATIO   UINT64_C(0x9e3779b97f4a7c15)
#define LONG_CODE      (UINT64_C(1) << 63) /* no other key has this bit */

struct code {
    uint64_t key; /* a code under eight bytes long is its own key; 0 in a free slot */
    unsigned track;
    unsigned text; /* where a longer one is in `texts` */
};

static uint64_t key_of(struct token code)
{
    if (code.size < sizeof(uint64_t))
        return load_eight(code.text) & ((UINT64_C(1) << 8 * code.size) - 1);
    uint64_t hash = 0;
    for (size_t i = 0; i < code.size; i++)
        hash = (hash + (unsigned char)code.text[i]) * GOLDEN_RATIO;
    return LONG_CODE | (uint64_t)code.size << 32 | hash >> 32;
}

static size_t home_of(const struct codes *codes, uint64_t key)
{
    return (size_t)((key ^ key >> 29) * GOLDEN_RATIO >> 36) & codes->mask;
}

/* The code's slot, or the free one where it would go. */
static struct code *slot_of(const struct codes *codes, struct token code)
{
    const uint64_t key = key_of(code);
    for (size_t at = home_of(codes, key);; at = (at + 1) & codes->mask) {
        struct code *const slot = &codes->slots[at];
        if (!slot->key ||
            (slot->key == key &&
             (!(key & LONG_CODE) || !memcmp(codes->texts + slot->text, code.text, code.size))))
            return slot;
    }
}

unsigned codes_find_hashed(const struct codes *codes, struct token code)
{
    const struct code *const slot = slot_of(codes, code);
    return slot->key ? slot->track : NO_TRACK;
}

static void grow(struct codes *codes)
{
    struct code *const old = codes->slots;
    const size_t old_size = old ? codes->mask + 1 : 0;
    codes->mask = (old ? 2 * old_size : FIRST_SLOTS) - 1;
    codes->slots = allocate(codes->mask + 1, sizeof *codes->slots);
    for (size_t i = 0; i < old_size; i++) {
        if (!old[i].key)
            continue;
        size_t at = home_of(codes, old[i].key);
        while (codes->slots[at].key)
            at = (at + 1) & codes->mask;
        codes->slots[at] = old[i];
    }
    free(old);
}

unsigned codes_add(struct codes *codes, struct token code, unsigned track)
{
    if (!codes->direct)
        codes->direct = allocate_sparse(CODES_DIRECT * sizeof *codes->direct);
    if (!codes->slots || SLOTS_PER_CODE * codes->count > codes->mask)
        grow(codes);
    const unsigned known = codes_find(codes, code.text, &code.size);
    if (known != NO_TRACK)
        return known;
    const unsigned index = codes_index(code.text, &(size_t){0});
    if (index < CODES_DIRECT) {
        codes->direct[index] = track + 1;
        return track;
    }
    codes->count++;
    *slot_of(codes, code) = (struct code){key_of(code), track, (unsigned)codes->texts_size};
    codes->texts = reserve(codes->texts, &codes->texts_capacity, codes->texts_size + code.size, 1);
    memcpy(codes->texts + codes->texts_size, code.text, code.size);
    codes->texts_size += code.size;
    return track;
}

void codes_free(struct codes *codes)
{
    if (codes->direct)
        munmap(codes->direct, CODES_DIRECT * sizeof *codes->direct);
    free(codes->slots);
    free(codes->texts);
}
