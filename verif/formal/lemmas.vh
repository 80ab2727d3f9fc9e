// How the RTL's state goes with the observer's. These are proved along with the properties, never
// assumed, and are there only to make the whole inductive. Without them ABC must search hundreds of
// clocks deep. Nothing else in the proofs looks inside the chip, but for the moment of a time-out.

`PEEK(1, waking, `CORE.waking)
`PEEK(1, rtl_scl, `CORE.u_events.scl)
`PEEK(1, rtl_sda, `CORE.u_events.sda)
`PEEK(HOLD + 2, scl_levels, u_observer.scl)
`PEEK(HOLD + 2, sda_levels, u_observer.sda)
`PEEK(1, started, u_observer.started_q)
`PEEK(1, busy, u_observer.busy_q)
`PEEK(4, seen_slot, u_observer.slot_q)

localparam [3:0] IDLE = 4'b0000, ADDRESS = 4'b0001, CONTROL = 4'b0010, WRITE = 4'b0100;
localparam [3:0] READ = 4'b1000;

wire high = scl_levels[1];  // as far as the events that have acted show
wire [7:0] received = {~(7'h7f << slot), high};
wire accepting = high && ack;
wire writing = addressed_q && !reading_q;

reg in_step;

always @* begin
  case (state)
    IDLE: in_step = !sda_oe && !accepting;
    ADDRESS: in_step = index_q == 0 && !in_ack && !sda_oe && (!accepting || is_ours || is_reset_call);
    CONTROL: in_step = writing && index_q == !in_ack;
    WRITE: in_step = writing && index_q > !in_ack;
    READ: in_step = addressed_q && reading_q && (in_ack || index_q != 0) && !accepting;
    default: in_step = 1'b0;
  endcase
  if (state != IDLE) begin
    in_step = in_step && started && slot == seen_slot && slot <= 8;
    in_step = in_step && (busy || state == ADDRESS && slot == 8 && high);
  end
  if (state != IDLE && state != READ && slot < 8) in_step = in_step && !((rx_byte ^ data) & received);
  if (accepting) in_step = in_step && slot == 7;
  if (high && send) in_step = in_step && slot == 8 && state == READ;
  if (sda_oe) in_step = in_step && pulses_q <= (in_ack ? 0 : slot + 1) + high;
end

`ifdef PUSH_PULL
`PEEK(1, call, `CORE.u_access.reset_call_q)
`PEEK(1, armed, `CORE.u_access.armed_q)
`PEEK(32, pwm_copy, `CORE.u_leds.pwm_q)
`PEEK(8, ledout_copy, `CORE.u_leds.ledout_q)
`PEEK(4, rtl_lit, `CORE.u_leds.lit_q)

wire keyed = index_q == 3 || index_q == 2 && in_ack;
wire next_key = !accepting || !keyed && data == (state == CONTROL ? 8'ha5 : 8'h5a);
wire call_agrees = state != CONTROL && state != WRITE
    || call == reset_call_q && armed == (call && keyed) && (!call || keys_right_q && next_key);

wire [3:0] copy_dark;

for (i = 0; i < 4; i = i + 1) begin : g_copy
  assign copy_dark[i] = ledout_copy[2*i+:2] == 0 || ledout_copy[2*i+1] && pwm_copy[8*i+:8] == 0;
end

wire chip_agrees = call_agrees && !(copy_zero_q & ~copy_dark) && !(lit_zero_q & rtl_lit);
wire all_off = {stored[8*LEDOUT+:8], ledout_copy, rtl_lit, stored[15:9]} == 0;
`else
wire chip_agrees = 1'b1;
wire all_off = stored[8*LS0+:2*`LEDS] == 0;
`endif

// The twin's levels differ from the chip's only while waking. The twin is merged with the chip by
// finding equal flip-flops, so there must be some that show this.
`PEEK(1, twin_rtl_scl, u_twin.`INSIDE.u_events.scl)
`PEEK(1, twin_rtl_sda, u_twin.`INSIDE.u_events.sda)

wire [1:0] levels = waking ? 2'b00 : {rtl_scl, rtl_sda};
wire [1:0] twin_levels = waking ? 2'b00 : {twin_rtl_scl, twin_rtl_sda};
reg [1:0] levels_q = 0, twin_levels_q = 0;

always @(posedge clk) {levels_q, twin_levels_q} <= {levels, twin_levels};

wire twin_agrees = levels == twin_levels && levels_q == twin_levels_q;
wire lines_agree = waking || rtl_scl == scl_levels[0] && rtl_sda == sda_levels[0];
wire reset_agrees = !untouched_q || (state == IDLE || state == ADDRESS) && all_off;
wire start_agrees = !started || real_start_q;

wire lemmas_hold = twin_agrees && lines_agree && in_step && chip_agrees && reset_agrees
    && start_agrees && !broken[`ADDRESSED];

assign unproved = broken | {10{!lemmas_hold}};
assign any_unproved = |unproved;
