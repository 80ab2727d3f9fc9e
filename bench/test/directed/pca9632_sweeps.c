/* The PCA9632's waves, and each LED mode with sleep, output change, time-out and the resets. */
#include "test/directed/directed_steps.h"

enum group_mode { DIMMING, FAST_BLINK, SLOW_BLINK, GROUP_MODES };
enum { LOOK_TICKS = PWM_STEPS + 16, OTHER_DEVICE = 0x2a };

struct settings {
    unsigned mode1, mode2, pwm[4], grppwm, grpfreq, ledout;
};

static struct settings settings_for(enum group_mode mode)
{
    return (struct settings){.mode2 = mode == DIMMING ? 0 : DMBLNK_BIT,
                             .pwm = {0xff, 0x85, 0x4a, 0xc7},
                             .grppwm = UINT8_MAX,
                             .grpfreq = mode == SLOW_BLINK ? FIRST_SLOW_GRPFREQ : 0,
                             .ledout = ALL_SECOND_WAVE};
}

/* MODE1 comes last, so that after a reset the counters start from 0 with these values. */
static void apply(struct sequencer *sequencer, const struct settings *set)
{
    PUT(sequencer, AI_ALL | AT_MODE2, set->mode2, set->pwm[0], set->pwm[1], set->pwm[2],
        set->pwm[3], set->grppwm, set->grpfreq, set->ledout);
    PUT(sequencer, AT_MODE1, set->mode1);
}

static void restart(struct sequencer *sequencer, const struct settings *set)
{
    put_software_reset(sequencer);
    apply(sequencer, set);
}

/* Every PWMx on every LED, alone and under each group mode. */
void sweep_brightness(struct sequencer *sequencer)
{
    for (unsigned mode = 0; mode <= GROUP_MODES; mode++) {
        struct settings set = settings_for(mode % GROUP_MODES);
        set.ledout = mode == GROUP_MODES ? ALL_FIRST_WAVE : ALL_SECOND_WAVE;
        for (unsigned value = 0; value < BYTE_VALUES; value++) {
            for (unsigned led = 0; led < COUNT(set.pwm); led++)
                set.pwm[led] = value + 0x47 * led;
            restart(sequencer, &set);
            wait_ticks(sequencer, LOOK_TICKS);
        }
    }
}

/* In each step of one period, the duty that has just ended and the next, which has not. */
static void chase_count(struct sequencer *sequencer, struct settings set)
{
    const struct sim *const sim = &sequencer->builder.sim;
    restart(sequencer, &set);
    const uint64_t began = sim->clock;
    wait_ticks(sequencer, BLINK_STEP_TICKS);
    const uint64_t first_step = sim->clock - began;
    for (unsigned count = 1; count < BYTE_VALUES; count++) {
        PUT(sequencer, AT_GRPPWM, count);
        PUT(sequencer, AT_GRPPWM, count + 1);
        wait_clocks(sequencer, began + first_step * (1 + count * (set.grpfreq + 1)) - sim->clock);
    }
}

void sweep_group_duties(struct sequencer *sequencer)
{
    static const uint8_t corners[] = {0x00, 0x01, 0x03, 0x04, 0x7f, 0x80, 0xfc, 0xfe, 0xff};
    struct settings set = settings_for(DIMMING);
    for (set.grppwm = 0; set.grppwm < BYTE_VALUES; set.grppwm++) {
        set.grpfreq = set.grppwm * 5; /* which dimming must ignore */
        apply(sequencer, &set);
        wait_ticks(sequencer, DIMMING_TICKS + 1);
    }
    set = settings_for(FAST_BLINK);
    for (set.grpfreq = 0; set.grpfreq <= FIRST_SLOW_GRPFREQ; set.grpfreq++) {
        const bool is_end = !set.grpfreq || set.grpfreq == FIRST_SLOW_GRPFREQ;
        for (size_t i = is_end ? 0 : COUNT(corners) - 1; i < COUNT(corners); i++) {
            set.grppwm = corners[i];
            set.ledout = i % 2 ? 0xe7 : ALL_SECOND_WAVE;
            restart(sequencer, &set);
            wait_ticks(sequencer, BLINK_TICKS * (set.grpfreq + 1) + LOOK_TICKS);
        }
        if (is_end)
            chase_count(sequencer, set);
    }
    /* One bit alone, where each decides whether the LED is lit. */
    for (unsigned turn = 0; turn < 8; turn++) {
        set = settings_for(SLOW_BLINK);
        set.grppwm = 1u << turn;
        restart(sequencer, &set);
        wait_ticks(sequencer, LOOK_TICKS);
    }
}

/*
 * One step of every GRPFREQ: the count is 1 for that long, and a duty of 2 ends with it, or is dark
 * if the blink is fast. Then the longest periods where the count wraps.
 */
void sweep_group_periods(struct sequencer *sequencer)
{
    static const uint8_t duties[] = {0x00, 0xfe, 0xff};
    struct settings set = settings_for(FAST_BLINK);
    for (set.grpfreq = 0; set.grpfreq < BYTE_VALUES; set.grpfreq++) {
        const bool fast = set.grpfreq <= LAST_FAST_GRPFREQ;
        set.grppwm = fast ? 7 : 2;
        restart(sequencer, &set);
        wait_ticks(sequencer, BLINK_STEP_TICKS * (fast ? 8u : 1u) * (set.grpfreq + 1) + LOOK_TICKS);
    }
    for (size_t i = 0; i < COUNT(duties); i++) {
        set.grppwm = duties[i];
        set.grpfreq = 0;
        restart(sequencer, &set);
        wait_ticks(sequencer, BLINK_STEP_TICKS * (PWM_STEPS - 3));
        PUT(sequencer, AT_GRPFREQ, UINT8_MAX);
        wait_ticks(sequencer, 2 * BLINK_TICKS + 2 * LOOK_TICKS);
    }
}

enum upset { SLEEP, SOFTWARE_RESET, RESET, CHANGE_OF_MODE, TIME_OUT, TIME_OUT_ASLEEP, UPSETS };

static void look(struct sequencer *sequencer)
{
    wait_ticks(sequencer, LOOK_TICKS);
}

/* The LEDs are watched before the STOP too, as a STOP refreshes what they work from. */
static void write_and_look(struct sequencer *sequencer, unsigned pointer, unsigned value)
{
    PUT_OPEN(sequencer, pointer, value);
    look(sequencer);
    free_bus(sequencer);
}

static void time_out(struct sequencer *sequencer)
{
    wait_for(sequencer, 31 * MS);
    look(sequencer);
    look(sequencer);
}

static void upset_with(struct sequencer *sequencer, const struct settings *set, enum upset upset)
{
    if (upset == SLEEP || upset == TIME_OUT_ASLEEP)
        write_and_look(sequencer, AT_MODE1, SLEEP_BIT);
    if (upset == SLEEP) {
        write_and_look(sequencer, AT_LEDOUT, ~set->ledout);
        write_and_look(sequencer, AT_MODE2, set->mode2 ^ INVRT_BIT ^ DMBLNK_BIT);
        write_and_look(sequencer, AT_MODE2, set->mode2 ^ OUTDRV_BIT);
        PUT(sequencer, AT_MODE2, set->mode2);
        PUT(sequencer, AT_LEDOUT, set->ledout);
    } else if (upset == SOFTWARE_RESET) {
        put_software_reset(sequencer);
        look(sequencer);
    } else if (upset == RESET) {
        put_reset(sequencer, US);
        look(sequencer);
    } else if (upset == CHANGE_OF_MODE) {
        write_and_look(sequencer, AT_MODE2, set->mode2 ^ DMBLNK_BIT);
        write_and_look(sequencer, AT_LEDOUT, 0);
    } else {
        PUT_OPEN(sequencer, AT_LEDOUT);
        time_out(sequencer);
    }
    write_and_look(sequencer, AT_MODE1, 0);
    apply(sequencer, set);
}

/* Each upset comes while the group is on, and its next edge shows what became of the counters. */
void cross_modes(struct sequencer *sequencer)
{
    static const uint8_t ledouts[] = {ONE_OF_EACH, 0x39, 0x4e, 0x93};
    static const uint8_t soon[GROUP_MODES] = {0xd7, 0x1f, 0x06}, late[] = {0xd7, 0xe7, 0x2e};
    for (unsigned turn = 0; turn < 8 * GROUP_MODES * UPSETS; turn++) {
        const enum group_mode mode = turn / 8 % GROUP_MODES;
        const enum upset upset = turn / 8 / GROUP_MODES;
        struct settings set = settings_for(mode);
        set.mode2 |= turn % 8 * OUTDRV_BIT; /* and OCH and INVRT */
        set.grppwm = upset == TIME_OUT ? late[mode] : soon[mode];
        for (unsigned i = 0; i < (upset == SLEEP ? COUNT(ledouts) : 1); i++) {
            set.ledout = ledouts[(i + turn + turn / 8) % COUNT(ledouts)];
            restart(sequencer, &set);
            wait_ticks(sequencer, LOOK_TICKS + 23 * i);
            upset_with(sequencer, &set, upset);
            wait_for(sequencer, 5 * MS);
        }
    }
}

enum interlude {
    NOTHING,
    REPEATED_START,
    OTHER_ADDRESS,
    READ,
    MODE_WRITE,
    STALL,
    WAKE,
    SET_OCH,
    RESET_CALL,
    INTERLUDES
};

static void put_interlude(struct sequencer *sequencer, const struct settings *set,
                          enum interlude interlude)
{
    if (interlude == REPEATED_START)
        put_start(sequencer);
    else if (interlude == OTHER_ADDRESS)
        put_open(sequencer, message_of(OTHER_DEVICE, NULL, 0));
    else if (interlude == READ)
        put_open(sequencer, read_of(target(sequencer)->address, 1));
    else if (interlude == MODE_WRITE)
        PUT_OPEN(sequencer, AT_MODE2, set->mode2 ^ OUTDRV_BIT);
    else if (interlude == SET_OCH)
        PUT_OPEN(sequencer, AT_MODE2, set->mode2 ^ OCH_BIT);
    else if (interlude == WAKE)
        PUT_OPEN(sequencer, AT_MODE1, 0);
    else if (interlude == RESET_CALL)
        put_open(sequencer, MESSAGE_TO(SOFTWARE_RESET_ADDRESS, KEY1, KEY2));
    else if (interlude == STALL)
        time_out(sequencer);
}

/* A write to each of registers 2 to 8, and whatever can come between it and its STOP. */
void cross_changes(struct sequencer *sequencer)
{
    static const uint8_t values[AT_SUBADR1] = {[AT_PWM0] = 0x11, 0x22, 0xee, 0x33, 0, 8, 0x1b};
    for (unsigned turn = 0; turn < 2 * INTERLUDES; turn++) {
        const enum interlude interlude = turn / 2;
        for (unsigned pointer = AT_PWM0; pointer <= AT_LEDOUT; pointer++) {
            struct settings set = settings_for(FAST_BLINK);
            set.mode1 = interlude == WAKE ? SLEEP_BIT : 0;
            set.mode2 |= turn % 2 ? OCH_BIT : 0;
            /* This duty is dark in a fast blink, and lit in a slow one. */
            set.grppwm = pointer != AT_GRPFREQ ? UINT8_MAX : interlude == STALL ? 0xc8 : 3;
            restart(sequencer, &set);
            PUT_OPEN(sequencer, pointer, values[pointer]);
            put_interlude(sequencer, &set, interlude);
            look(sequencer);
            free_bus(sequencer);
            look(sequencer);
        }
    }
}

/* From each MODE2 to each, just after a reset, when the lowest bits of GRPPWM decide what is lit.
 */
void cross_mode_changes(struct sequencer *sequencer)
{
    enum { MODE2S = 16 }; /* OUTDRV, OCH, INVRT and DMBLNK */
    static const uint8_t groups[][2] = {
        {0x03, 0}, {0x03, LAST_FAST_GRPFREQ}, {0x03, FIRST_SLOW_GRPFREQ}, {0x17, 0}};
    for (unsigned turn = 0; turn < MODE2S * MODE2S * COUNT(groups); turn++) {
        struct settings set = settings_for(DIMMING);
        set.mode2 = turn % MODE2S * OUTDRV_BIT;
        set.grppwm = groups[turn / MODE2S / MODE2S][0];
        set.grpfreq = groups[turn / MODE2S / MODE2S][1];
        restart(sequencer, &set);
        write_and_look(sequencer, AT_MODE2, turn / MODE2S % MODE2S * OUTDRV_BIT);
    }
}

static unsigned corner_for(struct sequencer *sequencer, unsigned pointer)
{
    static const uint8_t corners[] = {0x00, 0x01, 0x03, 0x04, 0x07, 0x0f,
                                      0x10, 0x7f, 0x80, 0xfc, 0xff};
    if (pointer == AT_MODE1)
        return one_in(&sequencer->rng, 3) ? SLEEP_BIT : 0;
    if (pointer == AT_MODE2 || pointer == AT_LEDOUT)
        return (unsigned)below(&sequencer->rng, BYTE_VALUES);
    return PICK(&sequencer->rng, corners);
}

/* Chains of writes with no STOP between them, of values at the registers' corners. */
void chain_corners(struct sequencer *sequencer)
{
    enum { CHAINS = 600, WRITES = 4 };
    for (unsigned chain = 0; chain < CHAINS; chain++) {
        struct item item = MESSAGE(sequencer, AI_ALL);
        for (unsigned pointer = AT_MODE1; pointer <= AT_LEDOUT; pointer++)
            item.data[item.length++] = (uint8_t)corner_for(sequencer, pointer);
        if (chain % 2)
            put_software_reset(sequencer);
        put(sequencer, item);
        for (unsigned write = 0; write < WRITES; write++) {
            const unsigned pointer = (unsigned)below(&sequencer->rng, AT_LEDOUT + 1);
            PUT_OPEN(sequencer, pointer, corner_for(sequencer, pointer));
            look(sequencer);
        }
        free_bus(sequencer);
        look(sequencer);
    }
}
