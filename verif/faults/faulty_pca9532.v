// A PCA9532 with one planted fault, to show that the checks notice it.
`default_nettype none

module faulty_pca9532 #(
    parameter CLK_HZ = 12_000_000,
    parameter FAULT  = "none"
) (
    input  wire        clk,
    input  wire        rst_n,
    input  wire [ 2:0] addr,
    input  wire        scl_i,
    input  wire        sda_i,
    output wire        sda_oe,
    input  wire [15:0] led_i,
    output wire [15:0] led_oe
);
  /* verilator lint_off WIDTH */
  localparam LATE_LED = FAULT == "late_led";  // LED6 goes dark a clock late
  localparam WRONG_BIT = FAULT == "wrong_bit";  // bit 7 of PSC1 sticks at 0
  localparam NO_ACK = FAULT == "no_ack";  // no ACK while the control register is 07h
  localparam DARK = FAULT == "dark";  // the LED pins are not connected
  localparam NO_RESET = FAULT == "no_reset";  // RESET is not connected
  /* verilator lint_on WIDTH */
  localparam LED6 = 6;
  localparam PSC1_BIT7 = 23;

  wire        good_sda_oe;
  wire [15:0] good_led_oe;
  reg         led6_q;

  pca9532 #(
      .CLK_HZ(CLK_HZ)
  ) u_good (
      .clk   (clk),
      .rst_n (rst_n || NO_RESET),
      .addr  (addr),
      .scl_i (scl_i),
      .sda_i (sda_i),
      .sda_oe(good_sda_oe),
      .led_i (led_i),
      .led_oe(good_led_oe)
  );

  always @(posedge clk or negedge rst_n)
    if (!rst_n) led6_q <= 1'b0;
    else led6_q <= good_led_oe[LED6];

`ifndef SYNTHESIS  // which cannot look inside an instance
  wire [ 7:0] control  /* verilator public_flat_rd */ = u_good.control;
  wire [63:0] stored  /* verilator public_flat_rd */ = u_good.stored & ~({63'd0, WRONG_BIT} << PSC1_BIT7);

  assign sda_oe = good_sda_oe && !(NO_ACK && control == 8'h07);
`else
  assign sda_oe = good_sda_oe;
`endif
  assign led_oe = DARK ? 16'd0 : good_led_oe | {15'd0, LATE_LED && led6_q} << LED6;
endmodule

`default_nettype wire
