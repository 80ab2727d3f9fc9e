#include "flows/capture/channels.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_LISTED 32u

/* Where several signals fit, each of these outweighs all that follow it. */
enum { RANK_CHIP = 1 << 20, RANK_CASE = 1 << 19, RANK_SCALAR = 1 << 18, RANK_TOP = 1 << 17 };

struct search {
    const struct wave *wave;
    char chip_scope[sizeof "_ff."]; /* as `dimsim run` ends a chip's scope; "" for no preference */
    bool case_counts;
    struct channel best, rival;
    int rank;
};

/* Whether the first `length` characters of `name` are `wanted`, with or without scopes in front. */
static bool ends_with(const char *name, size_t length, const char *wanted, size_t wanted_length)
{
    if (wanted_length > length)
        return false;
    const char *const tail = name + length - wanted_length;
    return (tail == name || tail[-1] == '.' || tail[-1] == '/') &&
           !strncasecmp(tail, wanted, wanted_length);
}

static void offer(struct search *search, size_t index, unsigned offset, int rank)
{
    const struct wave_signal *const signals = search->wave->signals;
    for (const char *dot = signals[index].name; (dot = strpbrk(dot, "./")); dot++)
        rank--;
    rank += RANK_TOP;
    if (*search->chip_scope && strstr(signals[index].name, search->chip_scope))
        rank += RANK_CHIP;

    const struct channel channel = {true, index, offset};
    if (rank > search->rank) {
        search->rank = rank;
        search->best = channel;
        search->rival.found = false;
    } else if (rank == search->rank && signals[index].track != signals[search->best.signal].track) {
        search->rival = channel;
    }
}

/* `wanted` names a signal of one bit, or one bit of a vector as NAME[BIT]. */
static void look_for(struct search *search, const char *wanted)
{
    const char *const bracket = strrchr(wanted, '[');
    char *end = NULL;
    const long number = bracket ? strtol(bracket + 1, &end, 10) : 0;
    const bool of_vector = bracket && !strcmp(end, "]");

    for (size_t i = 0; i < search->wave->signal_count; i++) {
        const struct wave_signal *const signal = &search->wave->signals[i];
        const struct wave_track *const track = wave_track(search->wave, i);
        const size_t length = strlen(signal->name);
        if (track->kind != WAVE_BITS)
            continue;
        if (track->width == 1 && ends_with(signal->name, length, wanted, strlen(wanted))) {
            const bool exact = !strcmp(signal->name + length - strlen(wanted), wanted);
            offer(search, i, 0, RANK_SCALAR + (exact && search->case_counts ? RANK_CASE : 0));
        } else if (of_vector && track->width > 1 && number >= 0 && number <= INT32_MAX &&
                   ends_with(signal->name, length, wanted, (size_t)(bracket - wanted))) {
            const long offset =
                signal->left > signal->right ? signal->left - number : number - signal->left;
            if (offset >= 0 && offset < (long)track->width)
                offer(search, i, (unsigned)offset, 0);
        }
    }
}

static void look_for_usual(struct search *search, enum pin pin)
{
    static const char *const resets[] = {"RESET", "RESET_N", "RESETN", "nRESET", "/RESET", "RST_N"};
    static const struct {
        const char *before, *after;
    } leds[] = {{"LED", ""}, {"LED ", ""}, {"LED_", ""}, {"LED[", "]"}};

    if (pin < PIN_RESET)
        look_for(search, pin == PIN_SCL ? "SCL" : "SDA");
    for (size_t i = 0; pin == PIN_RESET && i < COUNT(resets); i++)
        look_for(search, resets[i]);
    for (size_t i = 0; pin >= PIN_LED0 && i < COUNT(leds); i++) {
        char name[sizeof "LED[4294967295]"];
        snprintf(name, sizeof name, "%s%u%s", leds[i].before, pin - PIN_LED0, leds[i].after);
        look_for(search, name);
    }
}

static void append(struct error *error, const char *joint, const char *text)
{
    const size_t used = strlen(error->text);
    snprintf(error->text + used, sizeof error->text - used, "%s%.56s", joint, text);
}

static void append_channels(const struct wave *wave, struct error *error)
{
    append(error, "", wave->signal_count ? "\nIts channels are" : "\nIt has no channels");
    for (size_t i = 0; i < wave->signal_count && i < MAX_LISTED; i++)
        append(error, i ? ", " : ": ", wave->signals[i].name);
    if (wave->signal_count > MAX_LISTED)
        append(error, " ", "and more");
}

static bool find_pin(const struct wave *wave, const struct channel_names *names, enum pin pin,
                     struct channel *channel, struct error *error)
{
    static const char *const options[] = {"--scl NAME", "--sda NAME", "--reset NAME",
                                          "--led N=NAME"};
    const char *const option = options[pin < PIN_LED0 ? pin : PIN_LED0];
    const char *const given = names->given[pin];
    struct search search = {.wave = wave, .case_counts = given};
    if (pin >= PIN_LED0)
        snprintf(search.chip_scope, sizeof search.chip_scope, "_%02x.", names->address);
    if (given)
        look_for(&search, given);
    else
        look_for_usual(&search, pin);

    *channel = search.best;
    if (search.rival.found)
        return FAIL(error, "%s: both %.200s and %.200s fit: choose with %s", wave->path,
                    wave->signals[search.best.signal].name, wave->signals[search.rival.signal].name,
                    option);
    if (channel->found || (!given && pin >= PIN_RESET))
        return true;
    const char *const usual = pin == PIN_SCL ? "SCL" : "SDA";
    error_set(error, "%s: no channel is named %.100s: choose one with %s", wave->path,
              given ? given : usual, option);
    append_channels(wave, error);
    return false;
}

static bool same_wire(const struct wave *wave, struct channel a, struct channel b)
{
    return a.found && b.found && a.offset == b.offset &&
           wave->signals[a.signal].track == wave->signals[b.signal].track;
}

bool channels_find(const struct wave *wave, const struct channel_names *names,
                   struct channel channels[PINS], struct error *error)
{
    for (unsigned pin = 0; pin < PINS; pin++) {
        const char *const given = names->given[pin];
        const bool left_out = pin >= PIN_RESET && given && !strcmp(given, NO_CHANNEL);
        channels[pin].found = false;
        if (pin < PIN_LED0 + names->leds && !left_out &&
            !find_pin(wave, names, (enum pin)pin, &channels[pin], error))
            return false;
    }
    return !same_wire(wave, channels[PIN_SCL], channels[PIN_SDA]) ||
           FAIL(error, "%s: SCL and SDA cannot both be %.200s", wave->path,
                wave->signals[channels[PIN_SCL].signal].name);
}
