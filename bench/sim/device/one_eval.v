`default_nettype none

// The shim raises clk, and it falls by itself. A clock then costs one eval() and not two.
// mk/device.mk has the macros.
module one_eval (
    input  wire             rst_n,
`ifdef PUSH_PULL
    input  wire [      1:0] addr,
    output wire [`LEDS-1:0] led_o,
`else
    input  wire [      2:0] addr,
    input  wire [`LEDS-1:0] led_i,
`endif
    input  wire             scl_i,
    input  wire             sda_i,
    output wire             sda_oe,
    output wire [`LEDS-1:0] led_oe
);

  reg clk  /* verilator public_flat_rw */;

  initial clk = 1'b0;
  always @(posedge clk) clk <= 1'b0;

  `CHIP
`ifndef DEFAULTS
  #(
`ifdef BUS_TIMEOUT
      .BUS_TIMEOUT(`BUS_TIMEOUT),
`endif
      .CLK_HZ(`CLK_HZ)
  )
`endif
  u_core (
      .clk   (clk),
      .rst_n (rst_n),
      .addr  (addr),
`ifdef PUSH_PULL
      .led_o (led_o),
`else
      .led_i (led_i),
`endif
      .scl_i (scl_i),
      .sda_i (sda_i),
      .sda_oe(sda_oe),
      .led_oe(led_oe)
  );

endmodule

`default_nettype wire
