`default_nettype none

// Gives one pulse, in the second half of the period, for each period in which `step` is high.
//
//   clk     /‾‾‾\___/‾‾‾\___/‾‾‾\___/‾‾‾\___
//   step    /‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\_______________
//   gated   ____/‾‾‾\___/‾‾‾\_______________
//
// The XOR's inputs change half a period apart, so no routing can make it glitch. Signals that cross
// between the two clocks have half a period of both set-up and hold, less this module's delay.
module dimsim_clock_gate (
    input  wire clk,
    input  wire step,
    output wire gated
);

  reg lead_q, trail_q;

  initial {lead_q, trail_q} = 0;

  always @(negedge clk) lead_q <= lead_q ^ step;
  always @(posedge clk) trail_q <= lead_q;

  assign gated = lead_q ^ trail_q;

endmodule

`default_nettype wire
