#include "check/pins/led_checker.h"

#include "base/units.h"

#include <math.h>

/* The group period in progress at a write can spoil the pulse before its gap, and the one after. */
#define EXCUSED_PULSES 2
/* A pattern that lasts no longer is a step on the way to another, not one that went unmeasured. */
#define BRIEF (2 * MS)

void report_finding(struct checker_core *core, struct finding finding)
{
    core->counts.findings++;
    if (core->setup.found)
        core->setup.found(core->setup.context, &finding);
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
static double at_least(const struct led_checker *checker, uint32_t ticks)
{
    return ticks * checker->core->shortest_tick - (double)checker->core->setup.resolution;
}

static double at_most(const struct led_checker *checker, uint32_t ticks)
{
    return ticks * checker->core->longest_tick + (double)checker->core->setup.resolution;
}

/* Whether a pulse of that many ticks is sure to be sampled. */
static bool shows(const struct led_checker *checker, uint32_t ticks)
{
    return at_least(checker, ticks) > 0;
}

static bool has_bursts(const struct led_checker *checker)
{
    return !always_on(checker->inner);
}

static uint32_t pulse_ticks(const struct led_checker *checker)
{
    return has_bursts(checker) ? checker->inner.on : checker->outer.on;
}

static void fail(struct led_checker *checker, enum finding_kind kind, uint64_t time,
                 double expected, double seen)
{
    if (checker->active)
        report_finding(checker->core,
                       (struct finding){kind, time, checker->led, (uint64_t)round(expected),
                                        (uint64_t)round(seen)});
    checker->active = false;
}

static double share(double part, double whole)
{
    return part / whole * PPM_WHOLE;
}

static bool period_fits(const struct led_checker *checker, struct dimmer_wave wave, double period,
                        uint32_t blur)
{
    return period >= at_least(checker, wave.period - blur) &&
           period <= at_most(checker, wave.period + blur);
}

/* Duty is judged against the period as measured, so it is exact however far the oscillator is off.
 */
static bool duty_fits(const struct led_checker *checker, struct dimmer_wave wave, double period,
                      double lit, uint32_t under, uint32_t over)
{
    const struct pin_checker_setup *setup = &checker->core->setup;
    const double tick = period / wave.period;
    const double slack = (double)setup->resolution + period * (double)setup->duty_ppm / PPM_WHOLE;
    return lit >= ((double)wave.on - under) * tick - slack &&
           lit <= (wave.on + over) * tick + slack;
}

/* A period from `begin` to `end`, lit until the pin last changed. */
static void check_period(struct led_checker *checker, struct dimmer_wave wave, bool of_group,
                         uint64_t begin, uint64_t end)
{
    const double period = (double)(end - begin), lit = (double)(checker->changed_at - begin);
    /* A burst may begin or end with a sliver of a pulse, which coarse samples can miss. */
    const uint32_t drift = checker->core->setup.free_group ? off(checker->inner) : 0;
    const uint32_t blur = !of_group ? 0 : shows(checker, 1) ? drift : checker->inner.period;
    struct led_counts *counts = &checker->core->counts.leds[checker->led];
    const double nominal = wave.period * checker->core->tick;
    struct wave_rate *const rate = &checker->core->counts.rates[of_group || checker->expected.wave];
    rate->periods++;
    rate->seen_time += period;
    rate->nominal_time += nominal;
    if (!checker->active) /* after a finding, periods are only measured */
        return;
    checker->measured |= of_group == has_bursts(checker);
    ++*(of_group ? &counts->group_periods : &counts->periods);

    if (!period_fits(checker, wave, period, blur)) {
        fail(checker, of_group ? FINDING_GROUP_PERIOD : FINDING_PERIOD, begin, nominal, period);
        return;
    }
    if (!of_group) {
        checker->core->counts.seen_time += period;
        checker->core->counts.nominal_time += nominal;
    }
    if (!duty_fits(checker, wave, period, lit, of_group ? checker->trim + 2 * blur : 0, blur))
        fail(checker, of_group ? FINDING_GROUP_DUTY : FINDING_DUTY, begin,
             share(wave.on, wave.period), share(lit, period));
}

static void begin_burst(struct led_checker *checker, uint64_t now)
{
    if (checker->seen.burst_begun)
        check_period(checker, checker->outer, true, checker->seen.burst_at, now);
    checker->seen.burst_begun = checker->seen.first_of_burst = true;
    checker->seen.burst_at = now;
}

static bool excuse_pulse(struct led_checker *checker)
{
    return !checker->seen.burst_begun && checker->seen.pulse_at < checker->expected.settled &&
           checker->seen.excused++ < EXCUSED_PULSES;
}

/*
 * A pulse and the dark after it are a whole inner period, or the cut first pulse of a burst, or
 * its last pulse and the gap. Lengths alone cannot tell which when the gap is short, but duty can.
 */
static void check_pulse_of_burst(struct led_checker *checker, uint64_t now)
{
    const struct dimmer_wave inner = checker->inner;
    const double dark = (double)(now - checker->changed_at);
    const double period = (double)(now - checker->seen.pulse_at), lit = period - dark;
    const bool whole =
        period_fits(checker, inner, period, 0) && duty_fits(checker, inner, period, lit, 0, 0);
    const bool cut = checker->seen.first_of_burst && dark <= at_most(checker, off(inner));
    checker->seen.first_of_burst = false;

    if (!whole && cut)
        return;
    const bool gap = dark >= at_least(checker, off(checker->outer));
    const bool short_gap = dark > at_most(checker, 2 * inner.period);
    if (!whole && (gap || (short_gap && !excuse_pulse(checker))))
        begin_burst(checker, now);
    else if (whole || (!short_gap && shows(checker, off(inner)) && !excuse_pulse(checker)))
        check_period(checker, inner, false, checker->seen.pulse_at, now);
}

static void begin_pulse(struct led_checker *checker, uint64_t now)
{
    if (!shows(checker, pulse_ticks(checker)) || !shows(checker, off(checker->outer)))
        return;
    if (!checker->seen.pulse_begun)
        checker->seen.first_of_burst = true;
    else if (has_bursts(checker))
        check_pulse_of_burst(checker, now);
    else
        check_period(checker, checker->outer, false, checker->seen.pulse_at, now);
    checker->seen.pulse_begun = true;
    checker->seen.pulse_at = now;
}

static uint64_t checked_from(const struct led_checker *checker)
{
    return most(checker->expected.from, checker->visible_since);
}

static uint64_t settled_from(const struct led_checker *checker)
{
    return most(checked_from(checker), checker->expected.settled);
}

/*
 * The most ticks that the pin may stay as it is, or 0 for no limit. While more edges may come, it
 * is a whole period, so that a wrong duty is reported as that.
 */
static uint32_t longest_stay(const struct led_checker *checker, bool last)
{
    const struct dimmer_wave outer = checker->outer, inner = checker->inner;
    const bool lit = checker->drive == checker->expected.pattern.lit;
    if (!lit && !shows(checker, pulse_ticks(checker)))
        return 0;
    if (!lit)
        return last || !shows(checker, off(outer)) ? off(outer) + 2 * off(inner) : outer.period;

    const struct dimmer_wave wave = shows(checker, off(inner)) ? inner : outer;
    if (!shows(checker, off(wave)))
        return 0;
    return last || !shows(checker, pulse_ticks(checker)) ? wave.on : wave.period;
}

static void check_stay(struct led_checker *checker, uint64_t now, bool last)
{
    const bool in_step =
        has_bursts(checker) ? checker->seen.burst_begun : checker->seen.pulse_begun;
    const uint64_t since =
        in_step ? checker->changed_at : most(checker->changed_at, settled_from(checker));
    const uint32_t limit = longest_stay(checker, last);
    if (limit && now > since && (double)(now - since) > at_most(checker, limit))
        fail(checker, FINDING_STUCK, since, at_most(checker, limit), (double)(now - since));
}

/* Pulses that go on for two group periods have no group wave on top. */
static void check_endless_burst(struct led_checker *checker, uint64_t now)
{
    const uint64_t since =
        checker->seen.burst_begun ? checker->seen.burst_at : settled_from(checker);
    const uint32_t limit = checker->outer.period + 2 * checker->inner.period;
    if (has_bursts(checker) && checker->seen.pulse_begun && checker->changed_at > since &&
        (double)(checker->changed_at - since) > at_most(checker, limit))
        fail(checker, checker->seen.burst_begun ? FINDING_GROUP_PERIOD : FINDING_GROUP_DUTY, since,
             checker->seen.burst_begun ? checker->outer.period * checker->core->tick
                                       : share(checker->outer.on, checker->outer.period),
             checker->seen.burst_begun ? (double)(now - since) : PPM_WHOLE);
}

/* Judges the level that has lasted until `now`. */
static void check_level(struct led_checker *checker, uint64_t now, bool last)
{
    if (!checker->active || !checker->visible)
        return;
    const struct dimmer_pattern *pattern = &checker->expected.pattern;
    const bool steady = pattern_is_steady(pattern);
    const uint64_t since =
        most(checker->changed_at, steady ? settled_from(checker) : checked_from(checker));
    if (now <= since)
        return;

    if (steady) {
        checker->core->counts.leds[checker->led].levels++;
        checker->core->counts.leds[checker->led].lows += pattern_drive(pattern) == DIMMER_LOW;
        if (checker->drive != pattern_drive(pattern))
            fail(checker, FINDING_LEVEL, since, pattern_drive(pattern), checker->drive);
    } else if (checker->drive != pattern->lit && checker->drive != pattern->dark) {
        fail(checker, FINDING_LEVEL, since,
             pattern->lit == DIMMER_LOW ? pattern->dark : pattern->lit, checker->drive);
    } else {
        check_stay(checker, now, last);
        check_endless_burst(checker, now);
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

static void lose_step(struct led_checker *checker)
{
    checker->seen.pulse_begun = checker->seen.burst_begun = false;
    checker->seen.excused = 0;
}

void led_checker_expect(struct led_checker *checker, uint64_t now, struct expectation next)
{
    check_level(checker, now, true);
    struct led_counts *const counts = &checker->core->counts.leds[checker->led];
    counts->ends_unmeasured = checker->active && checker->visible && !checker->measured &&
                              !pattern_is_steady(&checker->expected.pattern);
    counts->unmeasured += counts->ends_unmeasured && now > checked_from(checker) + BRIEF;
    checker->measured = false;
    lose_step(checker);
    checker->expected = next;
    checker->active = next.from != DIMMER_NEVER;

    const bool grouped = !always_on(next.pattern.group);
    checker->outer = grouped ? next.pattern.group : next.pattern.pwm;
    checker->inner = grouped ? next.pattern.pwm : (struct dimmer_wave){1, 1};
    checker->trim = has_bursts(checker) ? longest_trim(checker->outer, checker->inner) : 0;
}

void led_checker_see(struct led_checker *checker, uint64_t now, bool visible,
                     enum dimmer_drive drive)
{
    if (visible == checker->visible && (!visible || drive == checker->drive))
        return;
    check_level(checker, now, !visible);
    if (visible != checker->visible) {
        lose_step(checker);
        checker->visible_since = now;
    } else if (!pattern_is_steady(&checker->expected.pattern) &&
               drive == checker->expected.pattern.lit && now > checked_from(checker)) {
        begin_pulse(checker, now);
    }
    checker->visible = visible;
    checker->drive = drive;
    checker->changed_at = now;
}
