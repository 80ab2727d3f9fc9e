#include "flows/conform/design/port_role.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

const char *const role_names[ROLES] = {"clk",    "rst_n",  "addr",  "scl",   "scl_i",
                                       "scl_o",  "scl_oe", "sda",   "sda_i", "sda_o",
                                       "sda_oe", "led",    "led_i", "led_o", "led_oe"};

enum { OUT = 1, ENABLE = 2, NOT = 4, STRANGE = 8 };

/* `meaning` is a role for a stem, and else those flags. A longer word comes before its beginning.
 */
struct word {
    const char *text;
    unsigned meaning;
};

static const struct word stems[] = {{"clock", ROLE_CLK},
                                    {"clk", ROLE_CLK},
                                    {"osc", ROLE_CLK},
                                    {"reset", ROLE_RST_N},
                                    {"rst", ROLE_RST_N},
                                    {"por", ROLE_RST_N},
                                    {"scl", ROLE_SCL},
                                    {"sda", ROLE_SDA},
                                    {"leds", ROLE_LED},
                                    {"led", ROLE_LED},
                                    {"address", ROLE_ADDR},
                                    {"addr", ROLE_ADDR},
                                    {"adr", ROLE_ADDR},
                                    {"straps", ROLE_ADDR},
                                    {"strap", ROLE_ADDR},
                                    {"a", ROLE_ADDR},
                                    {0}};

static const struct word prefixes[] = {
    {"i2c", 0},     {"iic", 0},   {"twi", 0},  {"smbus", 0}, {"smb", 0},    {"system", 0},
    {"sys", 0},     {"core", 0},  {"main", 0}, {"ext", 0},   {"fpga", 0},   {"board", 0},
    {"chip", 0},    {"dev", 0},   {"hw", 0},   {"slave", 0}, {"target", 0}, {"pad", 0},
    {"pin", 0},     {"async", 0}, {"io", 0},   {"in", 0},    {"i", 0},      {"out", OUT},
    {"oe", ENABLE}, {"o", OUT},   {"n", NOT},  {"a", 0},     {"h", 0},      {"m", 0},
    {"p", 0},       {"s", 0},     {0}};

static const struct word suffixes[] = {{"input", 0},
                                       {"inout", 0},
                                       {"in", 0},
                                       {"io", 0},
                                       {"i", 0},
                                       {"pads", 0},
                                       {"pad", 0},
                                       {"pins", 0},
                                       {"pin", 0},
                                       {"sel", 0},
                                       {"sys", 0},
                                       {"output", OUT},
                                       {"out", OUT},
                                       {"oe", ENABLE},
                                       {"on", ENABLE},
                                       {"o", OUT},
                                       {"enable", ENABLE},
                                       {"en", ENABLE},
                                       {"drive", ENABLE},
                                       {"drv", ENABLE},
                                       {"pulldown", ENABLE},
                                       {"pull", ENABLE},
                                       {"low", ENABLE},
                                       {"stretch", ENABLE},
                                       {"hold", ENABLE},
                                       {"tristate", ENABLE | NOT},
                                       {"tri", ENABLE | NOT},
                                       {"t", ENABLE | NOT},
                                       {"mhz", 0},
                                       {"m", 0},
                                       {"p", 0},
                                       {"n", NOT},
                                       {"b", NOT},
                                       {"l", NOT},
                                       {0}};

static const struct word *word_at(const struct word *words, const char *text)
{
    while (words->text && strncasecmp(text, words->text, strlen(words->text)) != 0)
        words++;
    return words->text ? words : NULL;
}

static size_t token_length(const char *text, const char *end)
{
    size_t length = 0;
    while (text + length < end && isalnum((unsigned char)text[length]))
        length++;
    return length;
}

/* Whether all up to `end` is words, numbers and separators. A whole token may be strange. */
static bool read_affixes(const struct word *words, const char *name, const char *text,
                         const char *end, unsigned *flags, int *bit)
{
    while (text < end) {
        const char *const begin = text, *const last = text + token_length(text, end);
        unsigned found = 0;
        for (const struct word *word; text < last;) {
            char *after;
            if (isdigit((unsigned char)*text) && words == suffixes) {
                *bit = (int)(strtoul(text, &after, 10) & 0xffff);
                text = after;
            } else if ((word = word_at(words, text)) && text + strlen(word->text) <= last &&
                       (words == suffixes || word->text[1] ||
                        text + 1 == last)) { /* spi is not s, p and i */
                found |= word->meaning;
                text += strlen(word->text);
            } else {
                break;
            }
        }
        const bool whole = (begin == name || !isalnum((unsigned char)begin[-1]) ||
                            isupper((unsigned char)*begin)) &&
                           (!isalnum((unsigned char)*last) ||
                            (isupper((unsigned char)*last) && islower((unsigned char)last[-1])));
        if (text < last && !whole)
            return false;
        *flags |= text < last ? STRANGE : found;
        text = last + 1;
    }
    return true;
}

static struct reading interpret(const struct port *port, unsigned line, unsigned flags, int bit)
{
    struct reading reading = {line, flags & NOT, flags & STRANGE, port->width == 1 ? bit : -1};
    if (line != ROLE_ADDR && line != ROLE_LED)
        reading.bit = -1;
    if (port->direction != OUTPUT && flags & ENABLE)
        reading.role = ROLES;
    else if (line < ROLE_SCL)
        reading.role = port->direction == INPUT ? line : ROLES;
    else if (port->direction == INPUT)
        reading.role += AS_INPUT;
    else if (port->direction == OUTPUT)
        reading.role += flags & ENABLE                    ? AS_ENABLE
                        : flags & OUT || line != ROLE_LED ? AS_OUTPUT
                                                          : AS_PAD;
    /* The roles rst_n and led are active low themselves. */
    if (line == ROLE_RST_N)
        reading.inverted = !reading.inverted;
    if (line == ROLE_CLK || (line == ROLE_LED && !(flags & ENABLE)))
        reading.inverted = false;
    return reading;
}

struct reading read_port_name(const struct port *port)
{
    char name[sizeof port->name];
    memcpy(name, port->name, sizeof name);
    /* In Vivado's led_tri_i, _o and _t, only the last letter tells. */
    char *const tri = strcasestr(name, "_tri_");
    if (tri && strlen(tri) == strlen("_tri_i"))
        memmove(tri, tri + strlen("_tri"), sizeof "_i");
    const char *const end = name + strlen(name);
    struct reading best = {.role = ROLES};
    for (const char *at = name; at < end; at++) {
        const struct word *const stem = word_at(stems, at);
        unsigned before = 0, after = 0;
        int bit = -1;
        if (!stem || !read_affixes(prefixes, name, name, at, &before, &bit) ||
            !read_affixes(suffixes, name, at + strlen(stem->text), end, &after, &bit))
            continue;
        /* sda_debug and a_count are something else, but clk_main and rst_button are not. */
        if ((after & STRANGE && stem->meaning > ROLE_RST_N) || (!stem->text[1] && before & STRANGE))
            continue;
        const struct reading reading = interpret(port, stem->meaning, before | after, bit);
        if (best.role == ROLES || (best.partial && !reading.partial && reading.role != ROLES))
            best = reading;
    }
    return best;
}
