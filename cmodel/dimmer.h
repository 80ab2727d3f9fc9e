/*
 * libdimmer: a reference model of the PCA9531, PCA9532, CAT9532 and PCA9632 I2C LED dimmers.
 *
 * It has no heap, globals or I/O. The caller owns each struct, and may copy it to save a state.
 * Firmware tests need only the chip layer:
 *
 *     struct dimmer chip;
 *     dimmer_init(&chip, DIMMER_PCA9532, 0x60, 12000000);
 *     dimmer_start(&chip);
 *     dimmer_write(&chip, 0x60 << 1);  // true: acknowledged
 *     dimmer_write(&chip, 0x06);       // LS0
 *     dimmer_write(&chip, 0x01);       // LED0 on
 *     dimmer_stop(&chip);
 *     dimmer_advance(&chip, 12);       // a microsecond
 *     assert(dimmer_led(&chip, 0) == DIMMER_LOW);
 */
#ifndef DIMMER_H
#define DIMMER_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define DIMMER_MAX_LEDS      16
#define DIMMER_MAX_REGISTERS 16
#define DIMMER_NEVER         UINT64_MAX

/* The chips */

enum dimmer_kind { DIMMER_PCA9531, DIMMER_PCA9532, DIMMER_CAT9532, DIMMER_PCA9632, DIMMER_KINDS };

struct dimmer_info {
    const char *name; /* "pca9532" */
    const char *register_names[DIMMER_MAX_REGISTERS];
    uint8_t registers; /* how many, INPUT included */
    uint8_t inputs;    /* how many of them, from 0, are INPUT registers */
    uint8_t leds;
    uint8_t base_address; /* with every address pin low */
    uint8_t address_pins;
    uint8_t default_address;
    uint16_t hold_ns;  /* how long before SCL reads low SDA may move */
    uint16_t valid_ns; /* t_VD: from SCL low to SDA valid, at most */
    uint16_t reset_ns; /* the shortest RESET pulse; 0 if there is no RESET pin */
    uint32_t max_bus_hz;
    uint32_t oscillator_hz;
};

/* NULL for an unknown kind. */
const struct dimmer_info *dimmer_info(enum dimmer_kind kind);

/* The chip layer: bytes and time */

enum dimmer_drive { DIMMER_RELEASED, DIMMER_LOW, DIMMER_HIGH };

/* Rules for the host. Breaking one fails nothing. */
enum dimmer_warning {
    DIMMER_UNUSED_CONTROL_BITS,
    DIMMER_POINTER_PAST_END,
    DIMMER_INCREMENT_FROM_INPUT0,
    DIMMER_RESERVED_INCREMENT,
    DIMMER_ACCESS_WHILE_WAKING,
    DIMMER_LEFT_ASLEEP,
    DIMMER_REGISTER_OVERWRITTEN,
    DIMMER_READ_ONLY_WRITTEN,
    DIMMER_BYTE_CUT_SHORT,
    DIMMER_WARNINGS
};

/* Bytes of one message that all went to one register. The count stops at 255. */
struct dimmer_overwrite {
    uint8_t pointer, bytes;
};

/* A wave that is on for the first `on` oscillator ticks of every `period`. */
struct dimmer_wave {
    uint32_t period, on;
};

/*
 * What an LED is set to do, phase aside. It is lit while both waves are on; a steady wave has
 * period 1. While the chip is asleep, `pwm` is steady at the state that the LED keeps.
 */
struct dimmer_pattern {
    struct dimmer_wave pwm, group;
    enum dimmer_drive lit, dark;
};

/* What the next byte on the bus means to a chip. */
enum dimmer_state {
    DIMMER_IDLE,
    DIMMER_ADDRESS,
    DIMMER_CONTROL,
    DIMMER_WRITING,
    DIMMER_READING,
    DIMMER_RESET_KEY1, /* software reset: A5h is due */
    DIMMER_RESET_KEY2, /* 5Ah is due */
    DIMMER_RESET_ARMED,
    DIMMER_STATES
};

/* Private: a prescaled counter of docs/timing.md. */
struct dimmer_counter {
    uint8_t left, count;
};

/* Private: the oscillator and the LEDs as they were `elapsed` clocks ago. */
struct dimmer_outputs {
    uint64_t elapsed;
    uint64_t horizon;      /* the pins are right while `elapsed` is below this */
    uint64_t steady_ticks; /* until `wanted` changes, or DIMMER_NEVER */
    uint32_t to_tick;      /* clocks until the next tick */
    uint32_t waking;       /* clocks left of the oscillator's start-up time */
    struct dimmer_counter counters[2];
    uint16_t phase;
    uint16_t wanted, lit;   /* what the waves ask for, and what has reached the output stage */
    uint16_t driven, level; /* the pins */
    uint8_t working[DIMMER_MAX_REGISTERS]; /* the PCA9632's working copy, laid out as `stored` */
    bool copy_due;                         /* it is taken at the next edge */
    bool set_asleep; /* an LED's setting has changed since the chip was last awake */
};

struct dimmer {
    enum dimmer_kind kind;
    uint8_t address;
    /* The rest is private. */
    uint8_t control;
    uint16_t pulled;
    enum dimmer_state state;
    unsigned warnings : 12;
    unsigned streak : 8; /* data bytes written to one register since the control byte */
    unsigned overwrite_bytes : 8, overwrite_pointer : 4;
    uint32_t divider, wake_clocks;
    uint8_t stored[DIMMER_MAX_REGISTERS];
    struct dimmer_outputs out;
};

/*
 * Powers the chip on. Time is counted in clocks of `clock_hz`, 1 MHz or more, which also feed the
 * oscillator. False if the chip cannot have that address or clock.
 */
bool dimmer_init(struct dimmer *chip, enum dimmer_kind kind, uint8_t address, uint32_t clock_hz);
void dimmer_reset(struct dimmer *chip);

/* START, or a repeated START. The next byte written is an address. */
void dimmer_start(struct dimmer *chip);
/* True if the chip acknowledges. After a refusal it ignores the bus until the next START. */
bool dimmer_write(struct dimmer *chip, uint8_t byte);
/* FFh, the idle bus, unless the chip is addressed for reading. */
uint8_t dimmer_read(struct dimmer *chip);
void dimmer_stop(struct dimmer *chip);
/* Forgets the transfer in progress with no STOP, as the bus time-out does. */
void dimmer_abandon(struct dimmer *chip);

/*
 * For a caller that sees bits: call it just before a START or STOP, with the rises of SCL in the
 * byte in progress, the condition's own included. It may warn, and does nothing else.
 */
void dimmer_note_condition(struct dimmer *chip, unsigned rises);

/* Lets time pass, at a cost that does not depend on `clocks`. */
void dimmer_advance(struct dimmer *chip, uint64_t clocks);
/* No LED changes during this many more clocks if the bus is left alone, or DIMMER_NEVER. */
uint64_t dimmer_quiet(const struct dimmer *chip);

/* Sets which LED pins an outside circuit pulls low, a bit each. */
void dimmer_pull(struct dimmer *chip, uint16_t leds);
/* Pins follow a write up to three clocks later. */
enum dimmer_drive dimmer_led(const struct dimmer *chip, unsigned led);
struct dimmer_pattern dimmer_pattern(const struct dimmer *chip, unsigned led);

/* What a read of that register would give, with no side effect. */
uint8_t dimmer_peek(const struct dimmer *chip, unsigned pointer);
/* Sets a register behind the bus's back. The LEDs take it up with no STOP. */
void dimmer_poke(struct dimmer *chip, unsigned pointer, uint8_t value);
enum dimmer_state dimmer_state(const struct dimmer *chip);
uint8_t dimmer_control(const struct dimmer *chip);
/* The register that the next data byte reads or writes. */
unsigned dimmer_pointer(const struct dimmer *chip);

/*
 * The rules broken since the last call, as bits 1 << warning. A reset does not clear them.
 * DIMMER_LEFT_ASLEEP is judged only when `run_ends`.
 */
unsigned dimmer_take_warnings(struct dimmer *chip, bool run_ends);
const char *dimmer_warning_text(enum dimmer_warning warning);
/* The latest cause of DIMMER_REGISTER_OVERWRITTEN. */
struct dimmer_overwrite dimmer_last_overwrite(const struct dimmer *chip);

/* The pin layer: levels and clock edges, exact to docs/timing.md */

/* Everything that lockstep compares. Unused bits and bytes are 0. */
struct dimmer_view {
    uint8_t stored[DIMMER_MAX_REGISTERS]; /* stored[0] is the first register after INPUT */
    uint16_t led_oe;
    uint16_t led_o; /* 0 while the outputs are open-drain */
    uint8_t control;
    bool sda_oe;
};

enum dimmer_event_kind {
    DIMMER_ON_START,
    DIMMER_ON_STOP,
    DIMMER_ON_ACCEPTED, /* a byte was received and acknowledged */
    DIMMER_ON_REFUSED,
    DIMMER_ON_FETCHED,  /* a byte was fetched for sending */
    DIMMER_ON_NACK,     /* the controller ended a read */
    DIMMER_ON_TIME_OUT, /* only if the interface was not idle */
    DIMMER_ON_RESET     /* rst_n fell */
};

/* Told to a listener just after it has acted. */
struct dimmer_event {
    enum dimmer_event_kind kind;
    enum dimmer_state before, after;
    uint8_t byte;
    uint8_t control; /* the control register before the event */
    uint8_t rises;   /* of SCL, in the byte in progress before the event: 0 to 9 */
};

/* Private: SCL or SDA, and the edges at which its coming changes act. */
struct dimmer_line {
    /*
     * Soonest first, then DIMMER_NEVER. One change can be in the filter, and two in the three
     * clocks of latency behind it, as they leave it two or more clocks apart.
     */
    uint64_t due[3];
    uint64_t dropped_at, dropped_due; /* the last change that was taken back as a spike */
    uint8_t changes;
    bool input; /* at the pin */
    bool level; /* after the last change that has acted; in reset, the last sample */
};

struct dimmer_pins {
    struct dimmer chip;      /* for the chip layer's queries, dimmer_pull() and its warnings */
    struct dimmer_view view; /* always current */
    bool bus_timeout;        /* as the RTL's BUS_TIMEOUT; true after init */
    /* Optional, for coverage. */
    void (*listener)(void *context, const struct dimmer *chip, const struct dimmer_event *event);
    void *context;
    /* The rest is private. */
    uint64_t now, due; /* the last edge taken, and the next at which anything acts */
    uint64_t condition_due, timer_due;
    struct dimmer_line scl, sda;
    uint32_t delay, hold, timer_span;
    uint8_t rises, received, sending;
    bool in_reset, timer_expiring, has_run;
};

/* Starts with rst_n low and both lines high. The clock is from 12 MHz to 100 MHz. */
bool dimmer_pins_init(struct dimmer_pins *pins, enum dimmer_kind kind, uint8_t address,
                      uint32_t clock_hz);
/* Sets the levels that the following edges sample. `sda` is the wire, the chip's pull included. */
void dimmer_pins_set(struct dimmer_pins *pins, bool scl, bool sda);
/*
 * Sets rst_n. Low acts at once. When it rises, each line starts at the level that the last edge
 * sampled, or at its present level if there has been none.
 */
void dimmer_pins_set_reset(struct dimmer_pins *pins, bool rst_n);
/* Takes that many edges with the inputs held, at a cost that does not depend on `clocks`. */
void dimmer_pins_advance(struct dimmer_pins *pins, uint64_t clocks);
/*
 * With the inputs held, `view` stays as it is through this many more edges, or DIMMER_NEVER. It may
 * stay so for longer.
 */
uint64_t dimmer_pins_quiet(const struct dimmer_pins *pins);
/* The same for all of `view` but the LEDs. */
uint64_t dimmer_pins_bus_quiet(const struct dimmer_pins *pins);

#ifdef __cplusplus
}
#endif
#endif
