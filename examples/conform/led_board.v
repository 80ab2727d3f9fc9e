// An ordinary top, for `dimsim conform`: inout pads, an active-high reset and a 27 MHz clock.
module led_board (
    input wire       sys_clk,
    input wire       rst,
    input wire [2:0] a,
    inout wire       i2c_scl,
    inout wire       i2c_sda,
    inout wire [7:0] leds
);
  wire       pull_sda;
  wire [7:0] pull_leds;

  pca9531 #(
      .CLK_HZ(27_000_000)
  ) u_dimmer (
      .clk   (sys_clk),
      .rst_n (!rst),
      .addr  (a),
      .scl_i (i2c_scl),
      .sda_i (i2c_sda),
      .sda_oe(pull_sda),
      .led_i (leds),
      .led_oe(pull_leds)
  );

  assign i2c_sda = pull_sda ? 1'b0 : 1'bz;
  for (genvar i = 0; i < 8; i = i + 1) begin : g_led
    assign leds[i] = pull_leds[i] ? 1'b0 : 1'bz;
  end
endmodule
