// A PCA9632 behind SB_IO pads, with no reset pin and no address pins, as in the 8-pin package.
module ice40 #(parameter CLK_HZ = 12000000, ADDRESS = 2, SWAPPED = 0) (
    input clk_i, inout scl_io, sda_io, output led0, led1, led2, led3);
  wire scl, sda, pull;
  wire [3:0] level, drive;
  reg [1:0] age = 0;
  always @(posedge clk_i) age <= {age[0], 1'b1};

  SB_IO #(.PIN_TYPE(6'b0000_01)) scl_pad (.PACKAGE_PIN(scl_io), .D_IN_0(scl));
  SB_IO #(.PIN_TYPE(6'b1010_01)) sda_pad (.PACKAGE_PIN(sda_io), .OUTPUT_ENABLE(pull), .D_OUT_0(1'b0), .D_IN_0(sda));
  SB_IO #(.PIN_TYPE(6'b1010_01)) led_pads[3:0] (
      .PACKAGE_PIN({led3, led2, led1, led0}), .OUTPUT_ENABLE(drive), .D_OUT_0(SWAPPED ? ~level : level));
  pca9632 #(.CLK_HZ(CLK_HZ)) core (.clk(clk_i), .rst_n(age[1]), .addr(ADDRESS[1:0]), .scl_i(scl), .sda_i(sda),
      .sda_oe(pull), .led_o(level), .led_oe(drive));
endmodule
