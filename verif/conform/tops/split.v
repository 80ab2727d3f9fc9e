// A PCA9531 with triples, a reset whose name hides its polarity, and LEDs that it cannot read.
module split (input clk, reset, input [2:0] addr, input scl_i, output scl_o, scl_t,
    input sda_i, output sda_o, sda_t, sda_seen, output [7:0] lamps);
  wire pull;
  assign sda_seen = sda_i;
  assign {scl_o, scl_t, sda_o, sda_t} = {2'b11, !pull, !pull};
  pca9531 #(50_000_000) core (clk, reset, addr, scl_i, sda_i, pull, ~lamps, lamps);
endmodule
