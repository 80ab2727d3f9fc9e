`default_nettype none

// What is proved of each chip. Nothing is assumed but that a reset comes first and `addr` is steady:
// every input is free on every clock, and a flip-flop with no initial value powers up at either.
//
// A property's bit of `broken` must never be 1. Its bit of `reached` is 1 when it is put to the
// test. prove.sh reads this list.
`define ADDRESSED 0  // SDA is pulled only while addressed, and in the chip's turn
`define SCL_LOW   1  // SDA starts to be pulled only while SCL is low
`define FREED     2  // SDA is let go within nine SCL pulses
`define REGISTERS 3  // A register changes only by an acknowledged write to it, or a reset
`define CONTROL   4  // The control register changes only so, or by auto-increment
`define RESET     5  // Reset releases every output, without a clock
`define PWM_ZERO  6  // PWM 0 never lights an LED
`define SPIKES    7  // A spike of up to 50 ns changes nothing
`define HOLD_TIME 8  // SDA is held for 300 ns (PCA9632: 120 ns) after SCL reads low
`define STARTED   9  // Nothing is acknowledged without a START since reset

module properties (
    input  wire        clk,
    input  wire        reset,
    input  wire [ 2:0] straps,
    input  wire        scl,
    input  wire        sda,
    input  wire [ 1:0] spikes,
    input  wire [15:0] led_i,
    output wire [ 9:0] unproved,  // it, or a lemma, is broken
    output wire        any_unproved,
    output wire [ 9:0] broken,
    output wire [ 9:0] reached,
    output wire        sda_oe
);

`ifdef PUSH_PULL
  localparam PCA9632 = 1, FILTER_NS = 160, HOLD_NS = 120, LOW_NS = 500, INPUTS = 0, AI = 7;
`else
  localparam PCA9632 = 0, FILTER_NS = 300, HOLD_NS = 300, LOW_NS = 1300, INPUTS = `LEDS / 8, AI = 4;
`endif
  localparam [63:0] HZ = `CLK_HZ, NS_PER_S = 1_000_000_000;
  localparam integer SPIKE = 50 * HZ / NS_PER_S + 1;  // the most samples that 50 ns can cover
  localparam integer FILTER = FILTER_NS * HZ < 2 * NS_PER_S ? 2 : FILTER_NS * HZ / NS_PER_S;
  localparam integer HOLD = (HOLD_NS * HZ + NS_PER_S - 1) / NS_PER_S;
  localparam integer LOW = LOW_NS * HZ / NS_PER_S;  // the fewest that t_LOW can

  reg powered_q = 1'b0;
  reg [2:0] addr;

  wire rst_n = powered_q && !reset;

  always @(posedge clk) begin
    powered_q <= 1'b1;
    if (!powered_q) addr <= straps;
  end

  // The chip, and a twin that gets the spikes too.

  wire scl_i, sda_i, twin_scl, twin_sda, twin_sda_oe;
  wire [15:0] led_o, led_oe, twin_led_o, twin_led_oe;
  wire [7:0] control, twin_control;
  wire [103:0] stored, twin_stored;

  spiker #(SPIKE, FILTER)
      u_scl (.line(scl), .wanted(spikes[0]), .clean(scl_i), .spiked(twin_scl), .*),
      u_sda (.line(sda), .wanted(spikes[1]), .clean(sda_i), .spiked(twin_sda), .*);

  any_chip u_chip (.*);

  `define ANY_CHIP u_chip
  `include "peek.vh"

  any_chip u_twin (
      .scl_i  (twin_scl),
      .sda_i  (twin_sda),
      .sda_oe (twin_sda_oe),
      .led_o  (twin_led_o),
      .led_oe (twin_led_oe),
      .control(twin_control),
      .stored (twin_stored),
      .*
  );

  assign broken[`SPIKES] = {sda_oe, led_o, led_oe, control, stored}
                      != {twin_sda_oe, twin_led_o, twin_led_oe, twin_control, twin_stored};
  assign reached[`SPIKES] = sda_oe && twin_scl != scl_i && twin_sda != sda_i;

  // Whom the transfer is for.

  wire rise, fall, start, stop, byte_ends, in_ack;
  wire [1:0] index_q;
  wire [7:0] data;

  observer #(.FILTER(FILTER), .HOLD(HOLD)) u_observer (.*);

  // MODE1 enables SUBADR1 to 3 and ALLCALLADR, which are registers 9 to C.
  wire [3:0] groups = {
    data[7:1] == stored[8*9+1+:7], data[7:1] == stored[8*10+1+:7],
    data[7:1] == stored[8*11+1+:7], data[7:1] == stored[8*12+1+:7]
  };
  wire is_reset_call = PCA9632 && data == 8'h06;
  wire is_ours = PCA9632 ? data[7:1] == {5'b11000, addr[1:0]} || |(groups & stored[3:0])
                         : data[7:1] == {4'b1100, addr};

  reg addressed_q, reading_q, reset_call_q;
  reg keys_right_q, soft_reset_q;

  always @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {addressed_q, reading_q, reset_call_q, keys_right_q, soft_reset_q} <= 0;
    end else begin
      soft_reset_q <= stop && keys_right_q && (index_q == 3 || index_q == 2 && in_ack);
      if (start || stop) begin
        {addressed_q, reading_q, reset_call_q, keys_right_q} <= 0;
      end else if (byte_ends && index_q == 0) begin
        addressed_q <= is_ours || is_reset_call;
        reading_q <= data[0];
        {reset_call_q, keys_right_q} <= {2{is_reset_call}};
      end else if (byte_ends) begin
        keys_right_q <= keys_right_q && index_q != 3 && data == (index_q == 1 ? 8'ha5 : 8'h5a);
      end
    end
  end

  // Values from before the last edge, and what acted at it.

  reg was_sda_oe, was_scl, was_sda, fell_q, byte_ended_q, ack_ended_q;
  reg [7:0] was_control, was_data;
  reg [103:0] was_stored;

  always @(posedge clk) begin
    {was_sda_oe, was_scl, was_sda} <= {sda_oe, scl_i, sda_i};
    {was_control, was_stored, was_data} <= {control, stored, data};
    {fell_q, byte_ended_q, ack_ended_q} <= {fall, byte_ends, fall && in_ack};
  end

  // SDA. The chip's turn is the ACK of a byte that it receives, and the bits of one that it sends.

  wire sending = reading_q && index_q != 0;

  assign broken[`ADDRESSED]  = sda_oe && !(addressed_q && in_ack != sending);
  assign reached[`ADDRESSED] = sda_oe && sending;

  // The pin itself is still low, unless the controller has cut t_LOW short.
  reg [$clog2(LOW+1)-1:0] low_for_q = LOW;
  reg hurried_q = 1'b0;

  always @(posedge clk) begin
    if (scl_i) begin
      low_for_q <= 0;
      if (low_for_q != 0) hurried_q <= low_for_q != LOW;
    end else if (low_for_q != LOW) begin
      low_for_q <= low_for_q + 1'b1;
    end
  end

  wire starts_pulling = sda_oe && !was_sda_oe;

  assign broken[`SCL_LOW]  = starts_pulling && !(fell_q && (!was_scl || hurried_q));
  assign reached[`SCL_LOW] = starts_pulling && !hurried_q;

  // SDA moves only if SCL read low HOLD_NS earlier, and at every edge from then until its samples
  // entered the synchroniser. START, STOP and the time-out let go of SDA whatever SCL does.
  localparam LATENCY = 3;
  localparam OLDEST = HOLD > LATENCY ? HOLD : LATENCY;

  reg [OLDEST:0] scl_history_q;  // bit n is from n edges before the last
  reg dropped_q;

`ifdef PUSH_PULL
  `PEEK(1, timed_out, `CORE.timed_out)
`else
  wire timed_out = 1'b0;
`endif

  always @(posedge clk) begin
    scl_history_q <= {scl_history_q[OLDEST-1:0], scl_i};
    dropped_q <= start || stop || timed_out;
  end

  assign reached[`HOLD_TIME] = rst_n && sda_oe != was_sda_oe && (sda_oe || !dropped_q);
  assign broken[`HOLD_TIME]  = reached[`HOLD_TIME] && |scl_history_q[OLDEST:LATENCY];

  // A START as the pins show it, with no help from the observer: SDA falls, and SCL is high but for
  // a pulse too short for the filter.
  reg sda_fell_q, real_start_q;
  wire sda_fell = sda_fell_q || was_sda && !sda_i;  // since SCL last read high

  always @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {sda_fell_q, real_start_q} <= 0;
    end else begin
      sda_fell_q <= sda_fell && !scl_i;
      if (sda_fell && scl_i && low_for_q < FILTER) real_start_q <= 1'b1;
    end
  end

  assign broken[`STARTED]  = sda_oe && !real_start_q;
  assign reached[`STARTED] = fall && is_ours && !real_start_q;

  reg [3:0] pulses_q;

  always @(posedge clk) pulses_q <= sda_oe ? pulses_q + {3'b000, rise} : 4'd0;

  assign broken[`FREED]  = sda_oe && pulses_q > 9;
  assign reached[`FREED] = sda_oe && pulses_q == 9;

  // Registers. MODE1's top bits show the control register's, and count as those.

  wire resetting = !rst_n || soft_reset_q;
  wire acknowledged = byte_ended_q && sda_oe && addressed_q && !reading_q && !reset_call_q;
  wire wrote_control = acknowledged && index_q == 1;
  wire wrote_data = acknowledged && index_q > 1;

  wire [103:0] changed = (stored ^ was_stored) & ~(PCA9632 ? 104'he0 : 104'h0);
  wire [12:0] wrongly_changed;

  genvar i;
  for (i = 0; i < 13; i = i + 1) begin : g_register
    wire written = wrote_data && was_control[3:0] == INPUTS + i;
    wire [7:0] may_change = written ? was_stored[8*i+:8] ^ was_data : 8'h00;
    assign wrongly_changed[i] = |(changed[8*i+:8] & ~may_change);
  end

  assign broken[`REGISTERS]  = !resetting && |wrongly_changed;
  assign reached[`REGISTERS] = !resetting && |changed;

  wire stepped = was_control[AI] && control[7:4] == was_control[7:4]
              && (wrote_data || ack_ended_q && addressed_q && reading_q);

  assign reached[`CONTROL] = !resetting && control != was_control;
  assign broken[`CONTROL]  = reached[`CONTROL] && !wrote_control && !stepped;

  // Reset, and the time from it to the end of the first byte.

  reg untouched_q, was_lit;

  always @(posedge clk or negedge rst_n) begin
    if (!rst_n) untouched_q <= 1'b1;
    else if (byte_ends) untouched_q <= 1'b0;
  end

  always @(posedge clk) was_lit <= |led_oe;

  assign broken[`RESET]  = untouched_q && (sda_oe || |led_oe);
  assign reached[`RESET] = powered_q && !rst_n && was_sda_oe && was_lit;

  // PWM 0. `dark` marks the LEDs whose pins now show a source with a duty of 0.

  wire [`LEDS-1:0] zero, lit;
  reg  [`LEDS-1:0] dark;

`ifdef PUSH_PULL
  // The working copy, then `lit`, then the pins.
  localparam PWM0 = 2, LEDOUT = 8, SLEEP = 4, INVRT = 8 + 4, OCH = 8 + 3;

  reg [3:0] copy_zero_q, lit_zero_q;

  for (i = 0; i < 4; i = i + 1) begin : g_led
    assign zero[i] = stored[8*LEDOUT+2*i+1] && stored[8*(PWM0+i)+:8] == 0;
    assign lit[i] = (led_oe[i] && !led_o[i]) != was_stored[INVRT];
  end

  always @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {copy_zero_q, lit_zero_q, dark} <= 0;
    end else begin
      if (stop || stored[OCH]) copy_zero_q <= zero;
      if (!stored[SLEEP]) lit_zero_q <= copy_zero_q;
      dark <= lit_zero_q;
    end
  end
`else
  localparam PWM0 = 1, PWM1 = 3, LS0 = 4;  // in `stored`

  for (i = 0; i < `LEDS; i = i + 1) begin : g_led
    wire [1:0] source = stored[8*LS0+2*i+:2];
    assign zero[i] = source[1] && (source[0] ? stored[8*PWM1+:8] : stored[8*PWM0+:8]) == 0;
    assign lit[i]  = led_oe[i];
  end

  always @(posedge clk) dark <= zero;
`endif

  assign broken[`PWM_ZERO]  = !resetting && |(dark & lit);
  assign reached[`PWM_ZERO] = !resetting && |dark;

  `include "lemmas.vh"

endmodule

`default_nettype wire
