`default_nettype none

// Gives a bus line twice, a clock late: as it is, and with spikes wherever `wanted` asks for one and
// may have it. A spike covers up to SPIKE samples, at least FILTER after a real edge and at least
// one before the next. Any closer, and it merely moves that edge. None comes in a reset, whose last
// sample is not filtered.
module spiker #(
    parameter SPIKE  = 1,
    parameter FILTER = 2
) (
    input  wire clk,
    input  wire rst_n,
    input  wire line,
    input  wire wanted,
    output reg  clean,
    output wire spiked
);

  reg [FILTER-1:0] before_q;
  reg [SPIKE-1:0] spikes_q;  // a 1 for each sample of the spike so far

  wire steady = {before_q, line} == {(FILTER + 1) {clean}};
  wire spike = wanted && rst_n && steady && !(&spikes_q);

  assign spiked = clean ^ spike;

  always @(posedge clk) begin
    clean    <= line;
    before_q <= rst_n ? {before_q[FILTER-2:0], clean} : {FILTER{clean}};
    spikes_q <= spike ? ~(~spikes_q << 1) : 0;
  end

endmodule

`default_nettype wire
