// A second PCA9632, for testing conform. It is quicker on the bus than ours, staggers its LEDs,
// dims at 190 Hz, blinks in units of 1/24 s, takes 400 us to wake, and goes dark when it sleeps.
`include "faults.svh"

module clone_dimmer
  import faults::*;
#(
    parameter int CLK_HZ = 12_000_000
) (
    input logic clk,
    /* verilator lint_off SYNCASYNCNET */
    input logic rst_n,
    input logic [1:0] addr,
    input logic scl_i,
    input logic sda_i,
    output logic sda_oe,
    output logic [3:0] led_o,
    output logic [3:0] led_oe
);
  localparam int TICK_HZ = 400_000;
  localparam int MODE1 = 0, MODE2 = 1, PWM0 = 2, GRPPWM = 6, GRPFREQ = 7, LEDOUT = 8, SUBADR1 = 9;
  localparam int ALLCALLADR = 12;
  localparam logic [12:0][7:0] DEFAULTS = 104'he0_e8_e4_e2_00_00_ff_00_00_00_00_01_11;

  logic [12:0][7:0] file;
  logic [LEDOUT:PWM0][7:0] shown;
  logic [2:0] increment;
  logic [3:0] pointer;
  logic resetting, armed, ours;
  logic [1:0] straps;
  logic tick, gated_clk;
  int waking, stall, dim_phase, blink_phase;
  logic [7:0] count, dim_count, blink_count, blink_divided;

  logic started, stopped, taken, refused, sent, stalled, acceptable;
  logic [1:0] position;
  logic [7:0] received, to_send;

  clone_clock #(CLK_HZ) clock (
      .*,
      .tick_hz(TICK_HZ),
      .watched(18'({scl_i, sda_i}))
  );

  clone_port #(
      .CLK_HZ (CLK_HZ),
      .HOLD_NS(120),
      .LAG_NS (90)
  ) port (
      .*,
      .clk(gated_clk),
      .abandon(stall == TICK_HZ / 1000 * (fault == TIME_OUT_10_MS ? 10 : 26))
  );

  function automatic logic answers(logic [6:0] address);
    logic any = address == {5'b11000, straps};
    any |= address == file[ALLCALLADR][7:1] && (file[MODE1][0] || fault == ALL_CALL_ALWAYS_ON);
    for (int i = 0; i < 3; i++)
    any |= address == file[SUBADR1+i][7:1] && file[MODE1][fault==SUB_CALL_BITS_REVERSED?1+i : 3-i];
    return any;
  endfunction

  always_comb begin
    to_send = file[pointer];
    if (pointer == 0 && fault != MODE1_STORES_AI_BITS) to_send[7:5] = increment;
    if (pointer == 1) to_send[7:6] = 0;
    if (pointer >= 9 && fault != ADDRESS_BIT_0_STORED) to_send[0] = 0;

    if (position == 0) acceptable = received == 8'h06 || answers(received[7:1]);
    else if (resetting && position == 1) acceptable = received == 8'ha5;
    else if (resetting) acceptable = position == 2 && (received == 8'h5a || fault == RESET_KEY_UNCHECKED);
    else if (position > 1) acceptable = 1;
    else
      acceptable = (received[3:0] <= 12 || fault == BAD_POINTER_ACCEPTED) &&
          (received[7] || received[6:5] == 0);
  end

  function automatic logic [3:0] after(logic [3:0] at);
    case ({increment, at})
      {3'b101, 4'd5}, {3'b111, 4'd7}: return 2;
      {3'b110, 4'd7}: return fault == GLOBAL_INCREMENT_WRAPS_TO_0 ? 0 : 6;
      default: return !increment[2] ? at : at == 12 ? 0 : at + 1;
    endcase
  endfunction

  wire asleep = file[MODE1][4] && fault != SLEEP_IGNORED && fault != SLEEP_ONLY_HOLDS_WRITES;
  wire holds_writes = file[MODE1][4] && fault == SLEEP_ONLY_HOLDS_WRITES;
  wire blinks = file[MODE2][5], inverts = file[MODE2][4], totem_pole = file[MODE2][2];
  wire at_ack = (file[MODE2][3] && fault != ALWAYS_WAITS_FOR_STOP) || fault == OCH_IGNORED;
  wire [7:0] blink_last = shown[GRPFREQ] & (fault == GRPFREQ_FIVE_BITS ? 8'h1f : 8'hff);
  wire coarse = shown[GRPFREQ] < 3 && fault != FAST_BLINK_USES_ALL_BITS;
  wire group_on = blinks ? blink_count < (shown[GRPPWM] & (coarse ? 8'hfc : 8'hff)) :
      dim_count < (shown[GRPPWM] & 8'hf0);

  function automatic logic lit(int led);
    logic [7:0] own = count + 8'(37 * led), pwm = shown[PWM0+led];
    case (shown[LEDOUT][2*led+:2])
      0: return 0;
      1: return 1;
      2: return own < pwm || (fault == PWM_LESS_OR_EQUAL && own == pwm);
      default:
      return group_on && (blinks ? own < pwm :
          own[5:0] < (fault == DIMMING_USES_LOW_BITS ? pwm[5:0] : pwm[7:2]));
    endcase
  endfunction

  task automatic set_defaults();
    file <= DEFAULTS;
    if (fault == MODE1_STORES_AI_BITS) file[MODE1] <= 8'h91;
    shown <= DEFAULTS[LEDOUT:PWM0];
    {increment, pointer, armed} <= {3'b100, 4'd0, 1'b0};
  endtask

  task automatic follow_bus();
    if (taken && position == 0) {resetting, ours} <= {received == 8'h06, 1'b1};
    if (taken && position == 1 && !resetting) {increment, pointer} <= {received[7:5], received[3:0]};
    if (taken && position > 1 && !resetting) file[pointer] <= received;
    if (sent || (taken && position > 1 && !resetting)) pointer <= after(pointer);
    if (taken && position == 2 && resetting) armed <= 1;
    if (refused) armed <= 0;
    if (stopped) ours <= 0;
    if ((at_ack || (stopped && ours)) && !holds_writes) shown <= file[LEDOUT:PWM0];
    if (armed && (stopped || started || fault == RESET_WITHOUT_STOP)) set_defaults();
  endtask

  task automatic count_tick();
    count <= count + 1;
    dim_phase <= (dim_phase + 190 * 256) % TICK_HZ;
    if (dim_phase + 190 * 256 >= TICK_HZ) dim_count <= dim_count + 1;
    blink_phase <= (blink_phase + 24 * 256) % TICK_HZ;
    if (blink_phase + 24 * 256 >= TICK_HZ) begin
      blink_divided <= blink_divided >= blink_last ? 0 : blink_divided + 1;
      if (blink_divided >= blink_last) blink_count <= blink_count + 1;
    end
  endtask

  // Not always_ff: see clone_port.
  always @(posedge gated_clk or negedge rst_n)
    if (!rst_n) begin
      set_defaults();
      {resetting, ours, straps, waking, stall, dim_phase, blink_phase, led_o, led_oe} <= '0;
      {count, dim_count, blink_count, blink_divided} <= {8'd90, 8'd150, 8'd33, 8'd0};
    end else begin
      follow_bus();
      straps <= addr;
      stall <= stalled ? stall + int'(tick) : 0;
      if (asleep) waking <= TICK_HZ / 2500;
      else if (tick && waking != 0) waking <= waking - 1;
      else if (tick) count_tick();
      for (int led = 0; led < 4; led++) begin
        automatic logic low = (!asleep && waking == 0 && lit(led)) ^ inverts;
        led_o[led]  <= !low && (totem_pole || fault == OPEN_DRAIN_DRIVES_HIGH);
        led_oe[led] <= low || totem_pole || (inverts && fault == OPEN_DRAIN_DRIVES_HIGH);
      end
    end
endmodule
