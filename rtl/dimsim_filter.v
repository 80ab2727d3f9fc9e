`default_nettype none

// Synchronises a bus line and removes its spikes: the level changes once SAMPLES samples in a row
// disagree with it. It has no reset, because it must know the line when a reset ends.
module dimsim_filter #(
    parameter SAMPLES = 2
) (
    input  wire clk,
    input  wire restart,  // the level takes this sample as it is
    input  wire line_i,
    output reg  level,
    output wire flips     // the level changes at this edge, restarts aside
);

  localparam BITS = $clog2(SAMPLES);
  localparam [BITS-1:0] LAST = SAMPLES[BITS-1:0] - 1'b1;

  reg newest_q;  // it may be metastable, so no logic reads it
  reg sample_q;
  reg [BITS-1:0] count_q;  // how many samples before this one disagreed

  // The count never passes LAST, so only its ones are compared.
  assign flips = sample_q != level && (count_q & LAST) == LAST;

  // Low, so that a line that is low at the first edge of all has not just fallen.
  initial newest_q = 1'b0;

  always @(posedge clk) begin
    newest_q <= line_i;
    sample_q <= newest_q;
    if (restart || sample_q == level || flips) begin
      level   <= sample_q;
      count_q <= 0;
    end else begin
      count_q <= count_q + 1'b1;
    end
  end

endmodule

`default_nettype wire
