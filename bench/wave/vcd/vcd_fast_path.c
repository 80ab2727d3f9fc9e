/*
 * The loop that `dimsim diff` spends its time in. It refuses nothing: what it does not know, it
 * leaves unread for vcd_reader.c. Each reader here returns the end of its tokens, or NULL to leave
 * them.
 */
#include "wave/vcd/vcd_fast_path.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define MAX_DIGITS    19 /* of a time that surely fits in 64 bits */

/* Copies, which the compiler need not load again after each value that is stored. */
struct scan {
    const struct codes *codes;
    const char *limit;
    struct wave_track *tracks;
    unsigned *changed; /* the end of the list */
};

/* Gives the track of the identifier code at `*text`, if it can take `count` bits, and lists it. */
ALWAYS_INLINE struct wave_track *read_code(struct scan *scan, const char **text, size_t count)
{
    size_t size = 0;
    const unsigned number = codes_find(scan->codes, *text, &size);
    if (number == NO_TRACK)
        return NULL;
    struct wave_track *const track = &scan->tracks[number];
    if (track->kind != WAVE_BITS || (count > 1 && track->width < count))
        return NULL;
    *scan->changed = number;
    scan->changed += !track->listed;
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
                                     const char *code)
{
    const struct wave_track *const track = read_code(scan, &code, count);
    if (!track)
        return NULL;
    if (track->width == 1) {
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

static inline const char *read_vector(struct scan *scan, const char *text)
{
    const char *const bits = text + 1;
    const size_t count = count_binary(bits);
    const char *const code = bits + count + 1;
    return count && code[-1] == ' ' && code < scan->limit ? read_value(scan, bits, count, code)
                                                          : NULL;
}

/* Sums neighbouring digits, then pairs, then fours. */
static inline uint64_t join_digits(uint64_t digits)
{
    digits = (digits * 10 + (digits >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
    digits = (digits * 100 + (digits >> 16)) & UINT64_C(0x0000ffff0000ffff);
    return (digits * 10000 + (digits >> 32)) & UINT32_MAX;
}

static inline const char *read_time(const struct vcd *vcd, struct wave *wave, const char *text)
{
    const char *end = text + 1;
    uint64_t ticks = 0;
    const uint64_t digits = load_eight(end) ^ EACH_BYTE('0');
    if (!((digits | (digits + EACH_BYTE(6))) & EACH_BYTE(0xf0))) {
        ticks = join_digits(digits);
        end += sizeof digits;
    }
    for (unsigned digit; (digit = (unsigned char)*end - (unsigned)'0') < 10; end++)
        ticks = 10 * ticks + digit;
    if (!is_space(*end) || end == text + 1 || end > text + 1 + MAX_DIGITS)
        return NULL;
    /* A unit fits in 64 bits, and saying so saves a multiplication. */
    const wave_time time = (ticks + vcd->zero) * (uint64_t)wave->unit;
    if (time <= wave->time)
        return NULL;
    wave->next = time;
    return end;
}

bool vcd_read_plain(struct vcd *vcd)
{
    struct wave *const wave = &vcd->builder->wave;
    struct scan scan = {&vcd->codes, vcd->tokens.limit, wave->tracks,
                        wave->changed + wave->changed_count};
    const char *at = vcd->tokens.at;
    unsigned long lines = 0;
    bool stamped = false;
    for (const char *end; at + 2 < scan.limit; at = end) {
        const char *text = at + 1;
        if (*at != '\n' && *at != ' ' && !(*at == '\r' && *text++ == '\n'))
            break;
        if (*text == '0' || *text == '1') {
            end = read_value(&scan, text, 1, text + 1);
        } else if (*text == 'b') {
            end = read_vector(&scan, text);
        } else {
            end = *text == '#' ? read_time(vcd, wave, text) : NULL;
            stamped = end;
            if (stamped) {
                lines += *at != ' ';
                at = end;
            }
            break;
        }
        if (!end)
            break;
        lines += *at != ' ';
    }
    wave->changed_count = (size_t)(scan.changed - wave->changed);
    vcd->tokens.at = at;
    vcd->tokens.line_feeds += lines;
    vcd->in_dump &= !stamped;
    return stamped;
}
