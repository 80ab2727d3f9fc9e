#include "check/pins/led_checker.h"

#include "base/units.h"

#include <math.h>

/* The group period in progress at a write can spoil the pulse before its gap, and the one after. */
#define EXCUSED_PULSES 2
/* A pattern that lasts no longer is a step on the way to another, not one that went unmeasured. */
#define BRIEF (2 * MS)

void judge_report(struct judge *judge, struct finding finding)
{
    judge->counts.findings++;
    if (judge->setup.found)
        judge->setup.found(judge->setup.context, &finding);
}

static bool always_on(struct dimmer_wave wave)
{
    return wave.on >= wave.period;
}

bool pattern_is_steady(const struct dimmer_pattern *pattern)
{
    return !pattern->pwm.on || !pattern->group.on ||
           (always_on(pattern->pwm) && always_on(pattern->group));
}

enum dimmer_drive pattern_drive(const struct dimmer_pattern *pattern)
{
    return pattern->pwm.on && pattern->group.on ? pattern->lit : pattern->dark;
}

static uint32_t off(struct dimmer_wave wave)
{
    return wave.period - wave.on;
}

/* The bounds on how long that many ticks can look. */
static double at_least(const struct watch *watch, uint32_t ticks)
{
    return ticks * watch->judge->shortest_tick - (double)watch->judge->setup.resolution;
}

static double at_most(const struct watch *watch, uint32_t ticks)
{
    return ticks * watch->judge->longest_tick + (double)watch->judge->setup.resolution;
}

/* Whether a pulse of that many ticks is sure to be sampled. */
static bool shows(const struct watch *watch, uint32_t ticks)
{
    return at_least(watch, ticks) > 0;
}

static bool has_bursts(const struct watch *watch)
{
    return !always_on(watch->inner);
}

static uint32_t pulse_ticks(const struct watch *watch)
{
    return has_bursts(watch) ? watch->inner.on : watch->outer.on;
}

static void fail(struct watch *watch, enum finding_kind kind, uint64_t time, double expected,
                 double seen)
{
    if (watch->active)
        judge_report(watch->judge,
                     (struct finding){kind, time, watch->led, (uint64_t)round(expected),
                                      (uint64_t)round(seen)});
    watch->active = false;
}

static double share(double part, double whole)
{
    return part / whole * PPM_WHOLE;
}

static bool period_fits(const struct watch *watch, struct dimmer_wave wave, double period,
                        uint32_t blur)
{
    return period >= at_least(watch, wave.period - blur) &&
           period <= at_most(watch, wave.period + blur);
}

/* Duty is judged against the period as measured, so it is exact however far the oscillator is off.
 */
static bool duty_fits(const struct watch *watch, struct dimmer_wave wave, double period, double lit,
                      uint32_t under, uint32_t over)
{
    const struct tolerant_setup *setup = &watch->judge->setup;
    const double tick = period / wave.period;
    const double slack = (double)setup->resolution + period * (double)setup->duty_ppm / PPM_WHOLE;
    return lit >= ((double)wave.on - under) * tick - slack &&
           lit <= (wave.on + over) * tick + slack;
}

/* A period from `begin` to `end`, lit until the pin last changed. */
static void judge_period(struct watch *watch, struct dimmer_wave wave, bool of_group,
                         uint64_t begin, uint64_t end)
{
    const double period = (double)(end - begin), lit = (double)(watch->changed_at - begin);
    /* A burst may begin or end with a sliver of a pulse, which coarse samples can miss. */
    const uint32_t drift = watch->judge->setup.free_group ? off(watch->inner) : 0;
    const uint32_t blur = !of_group ? 0 : shows(watch, 1) ? drift : watch->inner.period;
    struct tolerant_led_counts *counts = &watch->judge->counts.leds[watch->led];
    watch->measured |= of_group == has_bursts(watch);
    ++*(of_group ? &counts->group_periods : &counts->periods);

    const double nominal = wave.period * watch->judge->tick;
    if (!period_fits(watch, wave, period, blur)) {
        fail(watch, of_group ? FINDING_GROUP_PERIOD : FINDING_PERIOD, begin, nominal, period);
        return;
    }
    if (!of_group) {
        watch->judge->counts.seen_time += period;
        watch->judge->counts.nominal_time += nominal;
    }
    if (!duty_fits(watch, wave, period, lit, of_group ? watch->trim + 2 * blur : 0, blur))
        fail(watch, of_group ? FINDING_GROUP_DUTY : FINDING_DUTY, begin,
             share(wave.on, wave.period), share(lit, period));
}

static void begin_burst(struct watch *watch, uint64_t now)
{
    if (watch->seen.burst_begun)
        judge_period(watch, watch->outer, true, watch->seen.burst_at, now);
    watch->seen.burst_begun = watch->seen.first_of_burst = true;
    watch->seen.burst_at = now;
}

static bool excuse_pulse(struct watch *watch)
{
    return !watch->seen.burst_begun && watch->seen.pulse_at < watch->expected.settled &&
           watch->seen.excused++ < EXCUSED_PULSES;
}

/*
 * A pulse and the dark after it are a whole inner period, or the cut first pulse of a burst, or
 * its last pulse and the gap. Lengths alone cannot tell which when the gap is short, but duty can.
 */
static void judge_pulse_of_burst(struct watch *watch, uint64_t now)
{
    const struct dimmer_wave inner = watch->inner;
    const double dark = (double)(now - watch->changed_at);
    const double period = (double)(now - watch->seen.pulse_at), lit = period - dark;
    const bool whole =
        period_fits(watch, inner, period, 0) && duty_fits(watch, inner, period, lit, 0, 0);
    const bool cut = watch->seen.first_of_burst && dark <= at_most(watch, off(inner));
    watch->seen.first_of_burst = false;

    if (!whole && cut)
        return;
    const bool gap = dark >= at_least(watch, off(watch->outer));
    const bool short_gap = dark > at_most(watch, 2 * inner.period);
    if (!whole && (gap || (short_gap && !excuse_pulse(watch))))
        begin_burst(watch, now);
    else if (whole || (!short_gap && shows(watch, off(inner)) && !excuse_pulse(watch)))
        judge_period(watch, inner, false, watch->seen.pulse_at, now);
}

static void begin_pulse(struct watch *watch, uint64_t now)
{
    if (!shows(watch, pulse_ticks(watch)) || !shows(watch, off(watch->outer)))
        return;
    if (!watch->seen.pulse_begun)
        watch->seen.first_of_burst = true;
    else if (has_bursts(watch))
        judge_pulse_of_burst(watch, now);
    else
        judge_period(watch, watch->outer, false, watch->seen.pulse_at, now);
    watch->seen.pulse_begun = true;
    watch->seen.pulse_at = now;
}

static uint64_t judged_from(const struct watch *watch)
{
    return later(watch->expected.from, watch->visible_since);
}

static uint64_t settled_from(const struct watch *watch)
{
    return later(judged_from(watch), watch->expected.settled);
}

/*
 * The most ticks that the pin may stay as it is, or 0 for no limit. While more edges may come, it
 * is a whole period, so that a wrong duty is reported as that.
 */
static uint32_t longest_stay(const struct watch *watch, bool last)
{
    const struct dimmer_wave outer = watch->outer, inner = watch->inner;
    const bool lit = watch->drive == watch->expected.pattern.lit;
    if (!lit && !shows(watch, pulse_ticks(watch)))
        return 0;
    if (!lit)
        return last || !shows(watch, off(outer)) ? off(outer) + 2 * off(inner) : outer.period;

    const struct dimmer_wave wave = shows(watch, off(inner)) ? inner : outer;
    if (!shows(watch, off(wave)))
        return 0;
    return last || !shows(watch, pulse_ticks(watch)) ? wave.on : wave.period;
}

static void judge_stay(struct watch *watch, uint64_t now, bool last)
{
    const bool in_step = has_bursts(watch) ? watch->seen.burst_begun : watch->seen.pulse_begun;
    const uint64_t since =
        in_step ? watch->changed_at : later(watch->changed_at, settled_from(watch));
    const uint32_t limit = longest_stay(watch, last);
    if (limit && now > since && (double)(now - since) > at_most(watch, limit))
        fail(watch, FINDING_STUCK, since, at_most(watch, limit), (double)(now - since));
}

/* Pulses that go on for two group periods have no group wave on top. */
static void judge_endless_burst(struct watch *watch, uint64_t now)
{
    const uint64_t since = watch->seen.burst_begun ? watch->seen.burst_at : settled_from(watch);
    const uint32_t limit = watch->outer.period + 2 * watch->inner.period;
    if (has_bursts(watch) && watch->seen.pulse_begun && watch->changed_at > since &&
        (double)(watch->changed_at - since) > at_most(watch, limit))
        fail(watch, watch->seen.burst_begun ? FINDING_GROUP_PERIOD : FINDING_GROUP_DUTY, since,
             watch->seen.burst_begun ? watch->outer.period * watch->judge->tick
                                     : share(watch->outer.on, watch->outer.period),
             watch->seen.burst_begun ? (double)(now - since) : PPM_WHOLE);
}

/* Judges the level that has lasted until `now`. */
static void judge_level(struct watch *watch, uint64_t now, bool last)
{
    if (!watch->active || !watch->visible)
        return;
    const struct dimmer_pattern *pattern = &watch->expected.pattern;
    const bool steady = pattern_is_steady(pattern);
    const uint64_t since =
        later(watch->changed_at, steady ? settled_from(watch) : judged_from(watch));
    if (now <= since)
        return;

    if (steady) {
        watch->judge->counts.leds[watch->led].levels++;
        if (watch->drive != pattern_drive(pattern))
            fail(watch, FINDING_LEVEL, since, pattern_drive(pattern), watch->drive);
    } else if (watch->drive != pattern->lit && watch->drive != pattern->dark) {
        fail(watch, FINDING_LEVEL, since, pattern->lit == DIMMER_LOW ? pattern->dark : pattern->lit,
             watch->drive);
    } else {
        judge_stay(watch, now, last);
        judge_endless_burst(watch, now);
    }
}

static uint32_t longest_trim(struct dimmer_wave outer, struct dimmer_wave inner)
{
    uint32_t longest = 0;
    for (uint32_t first = 0; first < inner.period; first++) {
        const uint32_t last = (first + outer.on - 1) % inner.period;
        const uint32_t head = first < inner.on ? 0 : inner.period - first;
        const uint32_t tail = last < inner.on ? 0 : last - inner.on + 1;
        if (head + tail > longest)
            longest = head + tail;
    }
    return longest;
}

static void lose_step(struct watch *watch)
{
    watch->seen.pulse_begun = watch->seen.burst_begun = false;
    watch->seen.excused = 0;
}

void watch_expect(struct watch *watch, uint64_t now, struct expectation next)
{
    judge_level(watch, now, true);
    if (watch->active && watch->visible && !watch->measured &&
        !pattern_is_steady(&watch->expected.pattern) && now > judged_from(watch) + BRIEF)
        watch->judge->counts.leds[watch->led].unmeasured++;
    watch->measured = false;
    lose_step(watch);
    watch->expected = next;
    watch->active = next.from != DIMMER_NEVER;

    const bool grouped = !always_on(next.pattern.group);
    watch->outer = grouped ? next.pattern.group : next.pattern.pwm;
    watch->inner = grouped ? next.pattern.pwm : (struct dimmer_wave){1, 1};
    watch->trim = has_bursts(watch) ? longest_trim(watch->outer, watch->inner) : 0;
}

void watch_see(struct watch *watch, uint64_t now, bool visible, enum dimmer_drive drive)
{
    if (visible == watch->visible && (!visible || drive == watch->drive))
        return;
    judge_level(watch, now, !visible);
    if (visible != watch->visible) {
        lose_step(watch);
        watch->visible_since = now;
    } else if (watch->active && !pattern_is_steady(&watch->expected.pattern) &&
               drive == watch->expected.pattern.lit && now > judged_from(watch)) {
        begin_pulse(watch, now);
    }
    watch->visible = visible;
    watch->drive = drive;
    watch->changed_at = now;
}
