#include "check/coverage/cover_points.h"

#include "base/error.h"

#include <fnmatch.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_PATTERN 256

#define BITS       "{0,1,2,3,4,5,6,7}"
#define SIDES      "{1-less,exact,1-more}"
#define DUTIES     "{00,01,03,04,7f,80,fc,fe,ff}"
#define PRESCALERS "{00,01,02,03,04,08,10,20,40,7f,80,fe,ff}"
#define LED_MODES  "{off,on,pwm,dimming,fast-blink,slow-blink}"
#define LEVELS     "{PWM0,PWM1,PWM2,PWM3,GRPPWM,GRPFREQ,LEDOUT}"
#define GROUPS     "{all-call,sub1,sub2,sub3}"

/* Braces are expanded as by a shell. */
/* NOLINTBEGIN(bugprone-suspicious-missing-comma): the macros are parts of patterns */
static const char *const of_every_chip[] = {
    "rate.{standard,fast}",
    "phase.{0,1,2,3,4,5,6,7}",
    "limit.fast.{low,high,set-up}",
    "hold.{zero,early,limit}",
    "spike.{scl,sda}.{high,low}.{shorter,limit,longer}",
    "stall.{scl,sda}",
    "reset.long",
    "state.{idle,address,control,write,read}.{start,stop,reset}",
    "state.{address,control,write}.accepted",
    "state.address.refused",
    "state.read.{fetched,nack}",
    "abort.{start,stop}.{address,write,read}.{1,2,3,4,5,6,7,8}",
    "abort.{start,stop}.read.9",
    "abort.reset.{0,1,2,3,4,5,6,7,8,9}",
    "address.{own,other,general-call}.{write,read}",
    "neighbour.{0,1,2,3,4,5,6}",
    "control.{kept,past-end,unused-bits}",
    "step.{none,all}.{write,read}",
    "wrap.last.{write,read}",
    "landing.{before,on,after}",
    "filter.{scl,sda}.{high,low}." SIDES,
    "lead.sda-{rise,fall}." SIDES,
    "edge.{standard,fast}.{rise,fall}",
    "release.scl-{high,low}.sda-{high,low}.{1,2,3,4,5,6,7,8,9}",
    "restart.{0,1,2,3}",
    NULL,
};

static const char *const of_953x[] = {
    "reset.short",
    "control.from-0",
    "{write,read}.past-end",
    "wrap.past-end.{write,read}",
    "corner.PSC{0,1}." PRESCALERS,
    "corner.PWM{0,1}." DUTIES,
    "still.{address,control,write,read}.{scl,sda,both}-kept",
    NULL,
};

static const char *const of_pca9632[] = {
    "rate.plus",
    "limit.plus.{low,high,set-up}",
    "state.{key1,key2,armed}.{start,stop,reset,refused}",
    "state.{key1,key2}.accepted",
    "state.control.refused",
    "state.{address,control,write,read,key1,key2,armed}.time-out",
    "address." GROUPS "{,-off}.{write,read}",
    "address.reset.{write,read}",
    "control.reserved",
    "{step,wrap}.{individual,group,both}.{write,read}",
    "corner.GRPFREQ." PRESCALERS,
    "duty.{pwm,dimming,fast-blink,slow-blink}.PWM{0,1,2,3}." DUTIES,
    "duty.{dimming,fast-blink,slow-blink}.GRPPWM." DUTIES,
    "mode." LED_MODES ".on-{ack,stop}.{sleep,wake,time-out,software-reset,reset}",
    "drive." LED_MODES ".{awake,asleep}.{plain,inverted}-{open-drain,totem-pole}",
    "held." LEVELS ".{alone,start,refused,read,mode,time-out}",
    "shown." LEVELS ".{ack,stop,och,wake}",
    "near.{all-call,sub1,sub2,sub3,reset}.{write,read}.{0,1,2,3,4,5,6}",
    "reserved." GROUPS "{,-off}.{write,read}.{general-call,reset,own}",
    "key.key{1,2}." BITS,
    "still.{address,control,write,read,key1,key2,armed}.{scl,sda,both}-{kept,lost}",
    "timer.{scl-rise,scl-fall,scl-spike,sda-rise,sda-fall,sda-spike,sda-pulse,start}",
    "edge.plus.{rise,fall}",
    "bit.MODE1.{clear,set}.{0,1,2,3,4}",
    "bit.MODE2.{clear,set}.{2,3,4,5}",
    "readback.MODE1.{clear,set}." BITS,
    "readback.MODE2.{clear,set}.{0,1,2,3,4,5}",
    "{bit,readback}." LEVELS ".{clear,set}." BITS,
    "{bit,readback}.{SUBADR1,SUBADR2,SUBADR3,ALLCALLADR}.{clear,set}.{1,2,3,4,5,6,7}",
    "group.{dimming,fast-blink,slow-blink}",
    "output.{awake,asleep}.{plain,inverted}.{open-drain,totem-pole}",
    "change.{on-ack,on-stop,on-other-stop}",
    "sleep.{enter,write,leave}",
    NULL,
};

/* NOLINTEND(bugprone-suspicious-missing-comma) */

struct points {
    char names[MAX_POINTS][MAX_POINT_NAME];
    size_t count;
};

PRINTF_LIKE(2, 3) static void declare(struct points *points, const char *format, ...)
{
    char pattern[MAX_PATTERN];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(pattern, sizeof pattern, format, arguments);
    va_end(arguments);

    const char *const open = strchr(pattern, '{');
    if (!open) {
        if (points->count == MAX_POINTS || strlen(pattern) >= MAX_POINT_NAME)
            abort();
        memcpy(points->names[points->count++], pattern, strlen(pattern) + 1);
        return;
    }
    const char *const close = strchr(open, '}');
    for (const char *word = open + 1; word <= close; word += strcspn(word, ",}") + 1)
        declare(points, "%.*s%.*s%s", (int)(open - pattern), pattern, (int)strcspn(word, ",}"),
                word, close + 1);
}

static void declare_list(struct points *points, const char *const *patterns)
{
    while (*patterns)
        declare(points, "%s", *patterns++);
}

static int by_name(const void *a, const void *b)
{
    return strcmp(a, b);
}

static const struct points *points_of(enum dimmer_kind kind)
{
    static struct points of_kind[DIMMER_KINDS];
    struct points *const points = &of_kind[kind];
    if (points->count)
        return points;
    const struct dimmer_info *const info = dimmer_info(kind);
    declare_list(points, of_every_chip);
    declare_list(points, kind == DIMMER_PCA9632 ? of_pca9632 : of_953x);
    for (unsigned pins = 0; pins < 1u << info->address_pins; pins++)
        declare(points, "pins.%u", pins);
    for (unsigned pointer = 0; pointer < info->registers; pointer++) {
        const char *const name = info->register_names[pointer];
        declare(points, "{write,read}.%s", name);
        declare(points, "pointer.{none,all%s}.{write,read}.%s",
                info->inputs ? "" : ",individual,group,both", name);
        if (info->inputs)
            declare(points, "{readback%s}.%s.{clear,set}." BITS,
                    pointer < info->inputs ? "" : ",bit", name);
    }
    for (unsigned led = 0; led < info->leds; led++) {
        declare(points, "led.%u.{off,on,%s}", led, info->inputs ? "blink0,blink1" : "pwm,group");
        if (info->inputs)
            declare(points, "input.%u.{high,driven,pulled}", led);
    }
    qsort(points->names, points->count, MAX_POINT_NAME, by_name);
    return points;
}

size_t point_count(enum dimmer_kind kind)
{
    return points_of(kind)->count;
}

const char *point_name(enum dimmer_kind kind, size_t point)
{
    return points_of(kind)->names[point];
}

size_t point_find(enum dimmer_kind kind, const char *name)
{
    const struct points *const points = points_of(kind);
    const char *const found = bsearch(name, points->names, points->count, MAX_POINT_NAME, by_name);
    return found ? (size_t)(found - (const char *)points->names) / MAX_POINT_NAME : NO_POINT;
}

uint64_t *hits_find(struct hits *hits, enum dimmer_kind kind, const char *name)
{
    const size_t point = point_find(kind, name);
    return point == NO_POINT ? NULL : &hits->of[kind][point];
}

void hits_add(struct hits *sum, const struct hits *more)
{
    for (size_t kind = 0; kind < DIMMER_KINDS; kind++)
        for (size_t point = 0; point < MAX_POINTS; point++)
            sum->of[kind][point] += more->of[kind][point];
}

static void count_matches(const struct hits *hits, enum dimmer_kind kind, const char *pattern,
                          struct point_tally *tally)
{
    for (size_t point = 0; point < point_count(kind); point++) {
        if (fnmatch(pattern, point_name(kind, point), 0))
            continue;
        tally->all++;
        if (hits->of[kind][point])
            tally->hit++;
        else if (!tally->first_missed)
            tally->first_missed = point_name(kind, point);
    }
}

struct point_tally hits_tally(const struct hits *hits, enum dimmer_kind kind, const char *pattern)
{
    struct point_tally tally = {0};
    count_matches(hits, kind, pattern, &tally);
    return tally;
}

struct point_tally hits_total(const struct hits *hits)
{
    struct point_tally tally = {0};
    for (enum dimmer_kind kind = 0; kind < DIMMER_KINDS; kind++)
        count_matches(hits, kind, "*", &tally);
    return tally;
}
