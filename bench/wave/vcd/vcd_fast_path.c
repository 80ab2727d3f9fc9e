/*
 * The loop that `dimsim diff` spends its time in: times that go forward, and values of 0 and 1.
 * It refuses nothing: what it does not know, it leaves unread for vcd_changes.c. Each reader here
 * returns the end of its tokens, or NULL to leave them.
 */
#include "wave/vcd/vcd_fast_path.h"

#include "wave/vcd/vcd_changes.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* Copies, which the compiler need not load again after each value that is stored. */
struct scan {
    const struct codes *codes;
    const char *limit;
    struct wave_track *tracks;
    unsigned *changed; /* the end of the list */
};

/* Gives the track of the identifier code at `*text`, if it can take `count` bits, and lists it. */
ALWAYS_INLINE struct wave_track *read_code(struct scan *scan, const char **text, size_t count,
                                           bool full)
{
    size_t size = 0;
    const unsigned number =
        full ? codes_find(scan->codes, *text, &size) : codes_find_short(scan->codes, *text, &size);
    if (number == NO_TRACK)
        return NULL;
    struct wave_track *const track = &scan->tracks[number];
    if (track->kind != WAVE_BITS || (count > 1 && track->width < count) ||
        (!full && track->width > 1))
        return NULL;
    if (!track->listed)
        *scan->changed++ = number;
    track->listed = true;
    *text += size;
    return track;
}

static inline size_t count_binary(const char *text)
{
    for (size_t count = 0;; count += 8) {
        const uint64_t others = (load_eight(text + count) & ~EACH_BYTE(1)) ^ EACH_BYTE('0');
        if (others)
            return count + (size_t)__builtin_ctzll(others) / 8;
    }
}

ALWAYS_INLINE const char *read_value(struct scan *scan, const char *bits, size_t count,
                                     const char *code, bool full)
{
    const struct wave_track *const track = read_code(scan, &code, count, full);
    if (!track)
        return NULL;
    if (!full || track->width == 1) {
        *track->value = *bits;
        return code;
    }
    char *const value = track->value, *const end = value + track->width, *const start = end - count;
    for (char *to = value; to < start; to += WAVE_SLACK)
        memset(to, '0', WAVE_SLACK);
    for (char *to = start; to < end; to += WAVE_SLACK, bits += WAVE_SLACK)
        memcpy(to, bits, WAVE_SLACK);
    *end = '\0';
    return code;
}

ALWAYS_INLINE const char *read_vector(struct scan *scan, const char *text)
{
    const char *const bits = text + 1;
    const size_t count = count_binary(bits);
    const char *const code = bits + count + 1;
    return count && code[-1] == ' ' && code < scan->limit
               ? read_value(scan, bits, count, code, true)
               : NULL;
}

/* Reads up to eight digits. It sums neighbouring digits, then pairs, then fours. */
ALWAYS_INLINE uint64_t read_digits(const char *text, unsigned *count)
{
    uint64_t digits = load_eight(text) ^ EACH_BYTE('0');
    const uint64_t others = (digits | (digits + EACH_BYTE(6))) & EACH_BYTE(0xf0);
    *count = 8;
    if (others) {
        *count = (unsigned)__builtin_ctzll(others) / 8;
        digits = digits << 8 << (56 - 8 * *count);
    }
    digits = (digits * (1 + (10 << 8)) >> 8) & UINT64_C(0x00ff00ff00ff00ff);
    digits = (digits * (1 + (100 << 16)) >> 16) & UINT64_C(0x0000ffff0000ffff);
    return digits * (1 + (UINT64_C(10000) << 32)) >> 32;
}

/* Of up to 19 digits, which surely fit in 64 bits. */
ALWAYS_INLINE const char *read_time(const struct vcd *vcd, struct wave *wave, const char *text)
{
    static const unsigned powers[] = {1,      10,      100,      1000,     10000,
                                      100000, 1000000, 10000000, 100000000};
    unsigned count;
    uint64_t ticks = read_digits(text, &count);
    if (!count)
        return NULL;
    const char *end = text + count;
    while (!is_space(*end)) {
        const uint64_t more = read_digits(end, &count);
        end += count;
        if (!count || end > text + 19)
            return NULL;
        ticks = ticks * powers[count] + more;
    }
    /* A unit fits in 64 bits, and saying so saves two multiplications. */
    const wave_time time = (wave_time)ticks * (uint64_t)wave->unit + vcd->origin;
    if (time <= wave->time)
        return NULL;
    wave->next = time;
    return end;
}

/*
 * Returns true at the next instant, and false before a token that needs a closer look. Unless it is
 * `full`, it takes only single bits with short codes, one a line.
 */
ALWAYS_INLINE bool read_plain(struct vcd *vcd, bool full)
{
    struct wave *const wave = &vcd->builder->wave;
    struct scan scan = {&vcd->codes, vcd->tokens.limit, wave->tracks,
                        wave->changed + wave->changed_count};
    const char *at = vcd->tokens.at;
    bool stamped = false;
    while (!stamped && at + 2 < scan.limit) {
        const char *text = at + 1;
        if (*at != '\n' && (!full || (*at != ' ' && !(*at == '\r' && *text++ == '\n'))))
            break;
        if (*text == '0' || *text == '1')
            text = read_value(&scan, text, 1, text + 1, full);
        else if (*text == '#')
            stamped = (text = read_time(vcd, wave, text + 1));
        else
            text = full && *text == 'b' ? read_vector(&scan, text) : NULL;
        if (!text)
            break;
        vcd->tokens.line_feeds += !full || *at != ' ';
        at = text;
    }
    wave->changed_count = (size_t)(scan.changed - wave->changed);
    vcd->tokens.at = at;
    if (stamped)
        vcd->in_dump = false;
    return stamped;
}

__attribute__((noinline)) static bool finish_instant(struct vcd *vcd, struct error *error)
{
    const struct wave *const wave = &vcd->builder->wave;
    while (wave->next == wave->time && !read_plain(vcd, true))
        if (!vcd_read_token(vcd, error))
            return false;
    return true;
}

/* Most instants of most files are a clock's edge alone, and a loop for those starts up faster. */
bool vcd_advance(void *state, struct error *error)
{
    return read_plain(state, false) || finish_instant(state, error);
}
