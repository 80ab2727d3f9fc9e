// A second PCA9532, for testing conform: as slow on the bus as is allowed, with an oscillator that
// is 1 % fast, and with counters that start elsewhere and take new settings a period late.
// -DRESTARTS makes it a CAT9532, which restarts a channel when its PWM is written.
`include "faults.svh"

module clone_blinker
  import faults::*;
#(
    parameter int CLK_HZ = 12_000_000,
    localparam int LEDS = 16
) (
    input logic clk,
    /* verilator lint_off SYNCASYNCNET */
    input logic rst_n,
    input logic [2:0] addr,
    input logic scl_i,
    input logic sda_i,
    output logic sda_oe,
    input logic [LEDS-1:0] led_i,
    output logic [LEDS-1:0] led_oe
);
  localparam logic [3:0] PSC0 = 4'(LEDS / 8), LS0 = PSC0 + 4, LAST = LS0 + 4'(LEDS / 4 - 1);
`ifdef RESTARTS
  wire restarts = fault != NO_RESTART;
`else
  wire restarts = 0;
`endif

  typedef struct packed {logic [7:0] psc, pwm, divided, count;} channel_t;

  logic [7:0] file[16];
  logic [3:0] pointer;
  logic increments;
  logic [2*LEDS-1:0] selectors;
  logic [15:0] pins;
  logic [2:0] straps;
  logic tick, gated_clk;
  channel_t channels[2];

  // Some designs have these instead of the asynchronous reset that the datasheet needs.
  logic sampled_rst_n;
  logic [15:0] recovery;
  always_ff @(posedge clk) sampled_rst_n <= rst_n;
  always_ff @(posedge clk or negedge rst_n) recovery <= rst_n ? {recovery[14:0], 1'b1} : '0;
  wire running = fault == SYNCHRONOUS_RESET ? sampled_rst_n :
      fault == SLOW_TO_LEAVE_RESET ? recovery[15] : rst_n;

  logic stopped, taken, sent, acceptable;
  logic [1:0] position;
  logic [7:0] received;
  wire [3:0] named = received[3:0];

  clone_clock #(CLK_HZ) clock (
      .*,
      .tick_hz(fault == OSCILLATOR_160_HZ ? 160 * 256 : 152 * 256 * 101 / 100),
      .watched({scl_i, sda_i, 16'(led_i)})
  );

  clone_port #(
      .CLK_HZ (CLK_HZ),
      .HOLD_NS(300),
      .LAG_NS (CLK_HZ < 20_000_000 ? 340 : 400)
  ) port (
      .*,
      .clk(gated_clk),
      .rst_n(running),
      .abandon(1'b0),
      .to_send(pointer < PSC0 ? pins[8*pointer[0]+:8] : file[pointer]),
      /* verilator lint_off PINCONNECTEMPTY */
      .stalled(),
      .started(),
      .refused()
      /* verilator lint_on PINCONNECTEMPTY */
  );

  always_ff @(posedge gated_clk) begin
    pins <= 16'(fault == INPUT_INVERTED ? ~led_i : fault == INPUT_READS_OWN_DRIVE ? ~led_oe : led_i);
    straps <= fault == ADDRESS_PINS_REVERSED ? {addr[0], addr[1], addr[2]} : addr;
  end

  always_comb
    case (position)
      0:
      acceptable = received[7:1] == {4'b1100, straps} ||
          (fault == A1_IGNORED && received[7:1] == {4'b1100, straps ^ 3'b010}) ||
          (fault == ANSWERS_GENERAL_CALL && received == 0);
      1: acceptable = named <= LAST;
      default: acceptable = pointer >= PSC0 || fault != INPUT_WRITE_REFUSED;
    endcase

  wire writes = taken && position > 1;

  function automatic channel_t stepped(channel_t now, logic [3:0] at);
    channel_t next = now;
    logic [7:0] last = now.psc;
    if (fault == PRESCALER_NOT_PLUS_ONE && last != 0) last--;
    if (fault == PSC1_SEVEN_BITS && at != PSC0) last[7] = 0;
    next.divided = now.divided == last ? 0 : now.divided + 1;
    if (next.divided == 0) next.count++;
    if (next.divided == 0 && next.count == 0) {next.psc, next.pwm} = {file[at], file[at+1]};
    return next;
  endfunction

  function automatic logic lit(logic [7:0] count, logic [7:0] pwm);
    return count < pwm || (fault == PWM_LESS_OR_EQUAL && count == pwm);
  endfunction

  wire [3:0] sources = {
    lit(channels[1].count, channels[1].pwm), lit(channels[0].count, channels[0].pwm), 2'b10
  };

  always_ff @(posedge gated_clk or negedge running)
    if (!running) begin
      // Each once: Verilator 5.032 may swap two assignments to one element.
      for (int i = 0; i < 16; i++)
      if (4'(i) == PSC0 + 1 || 4'(i) == PSC0 + 3) file[i] <= fault == PWM_RESETS_TO_ZERO ? 0 : 128;
      else if (4'(i) != PSC0 + 2 || fault != RESET_MISSES_PSC1) file[i] <= 0;
      {pointer, increments, selectors, led_oe} <= '0;
      channels[0] <= '{psc: 0, pwm: 128, divided: 0, count: 77};
      channels[1] <= '{psc: 0, pwm: 128, divided: 0, count: 201};
    end else begin
      if (tick) for (int i = 0; i < 2; i++) channels[i] <= stepped(channels[i], PSC0 + 4'(2 * i));

      if (taken && position == 1) {increments, pointer} <= {received[4], named};
      if (stopped && fault == STOP_CLEARS_POINTER) pointer <= 0;
      if ((writes || sent) && (increments || fault == ALWAYS_INCREMENTS))
        pointer <= pointer != LAST ? pointer + 1 : fault == NO_ROLL_OVER ? LAST : 0;
      if (writes) file[pointer] <= received;
      for (int i = 0; i < 2; i++)
      if (writes && restarts && pointer == PSC0 + 4'(2 * i + 1))
        channels[i] <= '{psc: file[pointer-1], pwm: received, divided: 0, count: 0};

      if (stopped || fault != LEDS_WAIT_FOR_STOP)
        for (int i = 0; i < LEDS / 4; i++) selectors[8*i+:8] <= file[LS0+4'(i)];
      for (int i = 0; i < LEDS; i++) led_oe[i] <= sources[selectors[2*i+:2]];
      if (fault == LED5_CHANNELS_SWAPPED && selectors[11]) led_oe[5] <= sources[{1'b1, !selectors[10]}];
    end
endmodule
