`default_nettype none

// All of a PCA9531, PCA9532 or CAT9532, which differ only in these parameters.
module dimsim_953x #(
    parameter CLK_HZ       = 12_000_000,
    parameter LEDS         = 16,          // 8 or 16
    parameter PWM_RESTARTS = 0            // 1: a write to PWMx restarts that channel's period
) (
    input  wire               clk,
    input  wire               rst_n,
    input  wire [        2:0] addr,
    input  wire               scl_i,
    input  wire               sda_i,
    output wire               sda_oe,
    input  wire [   LEDS-1:0] led_i,
    output reg  [   LEDS-1:0] led_oe,
    output wire [        7:0] control,
    output reg  [2*LEDS+31:0] stored    // the registers after INPUT
);

  localparam [3:0] ADDRESS_PREFIX = 4'b1100;
  localparam FILTER_NS = 300, HOLD_NS = 300;
  localparam TICK_HZ = 152 * 256;

  // Registers by their byte in `stored`. The INPUT registers come before them on the bus.
  localparam PSC0 = 0, PWM0 = 1, PSC1 = 2, PWM1 = 3, LS0 = 4;
  localparam STORED = LS0 + LEDS / 4;
  localparam INPUTS = LEDS / 8;
  localparam LAST = INPUTS + STORED - 1;
  localparam [7:0] PWM_RESET = 8'h80;

  localparam AI = 4;  // the control byte's auto-increment bit
  localparam POINTER_BITS = $clog2(LAST + 1);
  localparam ABSENT = 2 ** POINTER_BITS - 1 - LAST;  // pointers past the last register

  wire rst, waking, sda, rise, fall, start, stop, tick, unused_scl;
  wire at_address, at_control, at_data, take, fetch, blink0, blink1;
  wire [7:0] rx_byte;

  reg increment_q;
  reg [POINTER_BITS-1:0] pointer_q;

  wire [8*2**POINTER_BITS-1:0] readable = {{ABSENT{8'hff}}, stored, led_i};
  wire accept = at_control || at_data || (at_address && rx_byte[7:1] == {ADDRESS_PREFIX, addr});
  wire write = take && at_data;

  assign control = {3'b000, increment_q, {(AI - POINTER_BITS) {1'b0}}, pointer_q};

  dimsim_reset u_reset (
      .clk    (clk),
      .rst_n  (rst_n),
      .request(1'b0),
      .rst    (rst),
      .waking (waking)
  );

  dimsim_i2c_events #(
      .CLK_HZ   (CLK_HZ),
      .FILTER_NS(FILTER_NS),
      .HOLD_NS  (HOLD_NS)
  ) u_events (
      .clk   (clk),
      .waking(waking),
      .scl_i (scl_i),
      .sda_i (sda_i),
      .scl   (unused_scl),
      .sda   (sda),
      .rise  (rise),
      .fall  (fall),
      .start (start),
      .stop  (stop)
  );

  dimsim_i2c_target u_target (
      .clk       (clk),
      .rst       (rst),
      .sda       (sda),
      .rise      (rise),
      .fall      (fall),
      .start     (start),
      .quit      (stop),
      .sda_oe    (sda_oe),
      .at_address(at_address),
      .at_control(at_control),
      .at_data   (at_data),
      .rx_byte   (rx_byte),
      .accept    (accept),
      .take      (take),
      .fetch     (fetch),
      .tx_byte   (readable[8*pointer_q+:8])
  );

  always @(posedge clk or posedge rst) begin
    if (rst) begin
      increment_q <= 1'b0;
      pointer_q   <= 0;
    end else if (take && at_control) begin
      increment_q <= rx_byte[AI];
      pointer_q   <= rx_byte[POINTER_BITS-1:0];
    end else if (increment_q && (write || fetch)) begin
      pointer_q <= pointer_q == LAST[POINTER_BITS-1:0] ? 0 : pointer_q + 1'b1;
    end
  end

  function points_at(input [POINTER_BITS-1:0] pointer, input integer index);
    points_at = {{(32 - POINTER_BITS) {1'b0}}, pointer} == INPUTS + index;
  endfunction

  always @(posedge clk or posedge rst) begin : registers
    integer i;
    if (rst) begin
      stored            <= 0;
      stored[8*PWM0+:8] <= PWM_RESET;
      stored[8*PWM1+:8] <= PWM_RESET;
    end else if (write) begin
      for (i = 0; i < STORED; i = i + 1) if (points_at(pointer_q, i)) stored[8*i+:8] <= rx_byte;
    end
  end

  dimsim_oscillator #(
      .CLK_HZ (CLK_HZ),
      .TICK_HZ(TICK_HZ)
  ) u_oscillator (
      .clk (clk),
      .rst (rst),
      .tick(tick)
  );

  dimsim_pwm u_blink0 (
      .clk     (clk),
      .rst     (rst),
      .tick    (tick),
      .restart (PWM_RESTARTS != 0 && write && points_at(pointer_q, PWM0)),
      .prescale(stored[8*PSC0+:8]),
      .duty    (stored[8*PWM0+:8]),
      .on      (blink0)
  );

  dimsim_pwm u_blink1 (
      .clk     (clk),
      .rst     (rst),
      .tick    (tick),
      .restart (PWM_RESTARTS != 0 && write && points_at(pointer_q, PWM1)),
      .prescale(stored[8*PSC1+:8]),
      .duty    (stored[8*PWM1+:8]),
      .on      (blink1)
  );

  // Each LS field selects one of four sources: released, low, BLINK0 or BLINK1.
  function [LEDS-1:0] select(input [2*LEDS-1:0] fields, input [3:0] sources);
    integer i;
    for (i = 0; i < LEDS; i = i + 1) select[i] = sources[fields[2*i+:2]];
  endfunction

  // Only a write or a tick can change a pin. Waiting for one makes simulation much faster.
  reg stale_q;

  initial led_oe = 0;

  always @(posedge clk or posedge rst) begin
    if (rst) begin
      stale_q <= 1'b0;
      led_oe  <= 0;
    end else begin
      stale_q <= write || tick;
      if (stale_q) led_oe <= select(stored[8*LS0+:2*LEDS], {blink1, blink0, 1'b1, 1'b0});
    end
  end

endmodule

`default_nettype wire
