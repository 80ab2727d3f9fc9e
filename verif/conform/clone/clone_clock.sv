// The test clone's oscillator, a fractional divider, and its clock gate. The rest of the clone runs
// on the falling edge, and only around a tick or a change of `watched`, so it simulates quickly.
module clone_clock #(
    parameter int CLK_HZ = 12_000_000
) (
    input logic clk,
    input logic rst_n,
    input int tick_hz,
    input logic [17:0] watched,
    output logic tick,
    output logic gated_clk
);
  /* verilator lint_off SYNCASYNCNET */  // it reaches a clock through the gate, on purpose
  int phase, left;
  /* verilator lint_on SYNCASYNCNET */
  logic [17:0] seen;

  assign tick = phase >= CLK_HZ;
  assign gated_clk = !clk && (tick || left != 0 || watched != seen);

  always_ff @(posedge clk) begin
    phase <= phase + tick_hz - (tick ? CLK_HZ : 0);
    seen  <= watched;
    if (!rst_n || watched != seen) left <= 100;
    else if (left != 0 || tick) left <= left + int'(tick) - int'(left != 0);
  end
endmodule
