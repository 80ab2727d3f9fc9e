`default_nettype none

// Makes the reset for everything behind the bus events. It is asserted without a clock, because a
// RESET pulse can be shorter than one, and released on a clock edge.
module dimsim_reset (
    input  wire clk,
    input  wire rst_n,
    input  wire request,  // resets for one clock, from this edge
    output reg  rst,
    output reg  waking    // as rst, but for rst_n alone
);

  reg settling_q;

  // An FPGA leaves its configuration as it leaves a reset. rst itself has no initial value: were it
  // high from the start, a two-state simulator would miss its edge when rst_n first falls.
  initial settling_q = 1'b1;

  always @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {settling_q, waking, rst} <= 3'b111;
    end else begin
      settling_q <= 1'b0;
      waking     <= settling_q;
      rst        <= settling_q || request;
    end
  end

endmodule

`default_nettype wire
