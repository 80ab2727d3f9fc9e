`default_nettype none

// All that a proof of equivalence assumes: a reset comes first. Every input is free at every step.
// A step is a clock edge, or else a moment of reset with no edge in it.
module surroundings (
    input  wire         clk,
    input  wire [ 15:0] number,
    input  wire         hinting,
    input  wire         reset,
    input  wire         no_edge,
    input  wire [  2:0] addr,
    input  wire         scl_i,
    input  wire         sda_i,
    input  wire [ 15:0] led_i,
    output wire         sda_oe,
    output wire [ 15:0] led_o,
    output wire [ 15:0] led_oe,
    output wire [  7:0] control,
    output wire [103:0] stored,
    output wire [ 93:0] hints
);

  reg powered_q = 1'b0;
  always @(posedge clk) powered_q <= 1'b1;

  wire rst_n = powered_q && !reset;

  any_chip u_netlist (
      .clk(rst_n || !no_edge),
      .*
  );

  // Induction tries each signal that it finds as constant, or as equal on both sides, and keeps
  // what it can prove. So it is shown these: states that never occur, the target's state less the
  // bits that do not matter at the time, and other codes in which a mutant may count.
  // They assume nothing, and are switched off again before the verdict.
  `define ANY_CHIP u_netlist
  `include "peek.vh"

  `PEEK(1, waking, `CORE.waking)
  `PEEK(1, scl, `CORE.u_events.scl)
  `PEEK(4, events, `CORE.u_events.event_q)

  wire rise = events[3], fall = events[2];
  wire high = scl && !rise || fall;  // as far as the events that have acted show
  wire receiving = |state[2:0], sending = state[3];
  wire [7:0] live = slot[3] ? 8'h00 : receiving ? {~(7'h7f << slot), high}
                  : sending ? 8'hfe << slot : 8'h00;

`ifdef PUSH_PULL
  `PEEK(1, call, `CORE.u_access.reset_call_q)
  `PEEK($clog2((`CLK_HZ + 200_000) / 400_000 - 1) + 1, count, `CORE.u_oscillator.count_q)
  wire [63:0] moments = 64'd1 << count;
  wire [1:0] bad_pointer = {control[3:0] > 12, high && ack && state[1] && !call && rx_byte[3:0] > 12};
`else
  wire [63:0] moments = 0;
  wire [1:0] bad_pointer = 0;
`endif

  wire [9:0] never = {
    bad_pointer, slot > 8, |(state & (state - 4'd1)), |(events & (events - 4'd1)),
    rise && !scl, fall && scl, state == 0 && sda_oe,
    high && ack && !(slot == 7 && receiving), high && send && !(slot == 8 && sending)
  };
  wire [13:0] matters = {rx_byte & live, state != 0 ? slot : 4'd0, high && ack, high && send};

  wire [5:0] recoded = {slot[3:1] ^ slot[2:0], slot[3:2] ^ slot[1:0], slot[3] ^ slot[0]};

  // The bus events have no reset of their own, so they may be anything until waking ends.
  assign hints = hinting && !waking ? {never, matters, recoded, moments} : 0;

endmodule

`default_nettype wire
