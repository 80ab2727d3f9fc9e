// The mistakes that the test clone can be told to make. The environment variable CLONE_FAULT names
// one when the simulation starts, so that one build serves them all.
`ifndef FAULTS_SVH
`define FAULTS_SVH

package faults;
  typedef enum {
    NONE,
    // The bus
    A1_IGNORED,
    ADDRESS_PINS_REVERSED,
    ANSWERS_GENERAL_CALL,
    LISTENS_AFTER_OTHER_ADDRESS,
    NO_SCL_FILTER,
    NO_SDA_FILTER,
    NO_INNER_HOLD,
    SAMPLES_OLD_SDA,
    SLOW_SDA,
    ACK_ENDS_EARLY,
    SLOW_START_DETECTOR,
    START_KEEPS_BIT_COUNT,
    STOP_STORES_PARTIAL_BYTE,
    SENDS_ON_AFTER_NACK,
    STOP_CLEARS_POINTER,
    LAST_BYTE_DOES_NOT_STEP,
    SYNCHRONOUS_RESET,
    SLOW_TO_LEAVE_RESET,
    RESET_INVENTS_START,
    // The PCA9532 and CAT9532
    ALWAYS_INCREMENTS,
    NO_ROLL_OVER,
    PWM_RESETS_TO_ZERO,
    RESET_MISSES_PSC1,
    INPUT_INVERTED,
    INPUT_READS_OWN_DRIVE,
    INPUT_WRITE_REFUSED,
    LED5_CHANNELS_SWAPPED,
    LEDS_WAIT_FOR_STOP,
    PWM_LESS_OR_EQUAL,
    PRESCALER_NOT_PLUS_ONE,
    PSC1_SEVEN_BITS,
    OSCILLATOR_160_HZ,
    NO_RESTART,
    // The PCA9632
    MODE1_STORES_AI_BITS,
    ADDRESS_BIT_0_STORED,
    GLOBAL_INCREMENT_WRAPS_TO_0,
    BAD_POINTER_ACCEPTED,
    SUB_CALL_BITS_REVERSED,
    ALL_CALL_ALWAYS_ON,
    RESET_WITHOUT_STOP,
    RESET_KEY_UNCHECKED,
    OCH_IGNORED,
    ALWAYS_WAITS_FOR_STOP,
    OPEN_DRAIN_DRIVES_HIGH,
    SLEEP_IGNORED,
    SLEEP_ONLY_HOLDS_WRITES,
    DIMMING_USES_LOW_BITS,
    FAST_BLINK_USES_ALL_BITS,
    GRPFREQ_FIVE_BITS,
    TIME_OUT_10_MS
  } fault_e;

  function automatic fault_e chosen();
    string wanted = "";
    fault_e fault = NONE;
    $c("if (const char *name = std::getenv(\"CLONE_FAULT\")) ", wanted, " = name;");
    if (wanted == "") return NONE;
    repeat (fault.num()) begin
      if (fault.name() == wanted) return fault;
      fault = fault.next();
    end
    $c("std::abort();");
    return NONE;
  endfunction

  fault_e fault = chosen();
endpackage

`endif
