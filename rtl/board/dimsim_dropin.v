`default_nettype none

// A core with the pads of the real chip, for a board with a 12 MHz clock.
module dimsim_dropin #(
    parameter CHIP      = "pca9532",
    // These two follow from CHIP.
    parameter LEDS      = CHIP == "pca9632" ? 4 : CHIP == "pca9531" ? 8 : 16,
    parameter ADDR_PINS = CHIP == "pca9632" ? 2 : 3
) (
    input wire                 clk,
    input wire                 reset_n,
    input wire [ADDR_PINS-1:0] a,
    input wire                 scl,
    inout wire                 sda,
    inout wire [     LEDS-1:0] led
);

  localparam [3:0] POWER_ON_CLOCKS = 12;

  // Configuration clears every flip-flop, so the core is in reset from the start. The reset ends
  // from a flip-flop of its own, because a decoded count could glitch.
  reg [3:0] age_q;
  reg powered_q;

  initial {age_q, powered_q} = 0;

  always @(posedge clk) begin
    if (!powered_q) begin
      age_q     <= age_q + 1'b1;
      powered_q <= age_q == POWER_ON_CLOCKS - 1'b1;
    end
  end

  wire sda_oe;
  wire [2:0] addr;
  wire [15:0] led_i, led_o, led_oe;

  dimsim_chip #(
      .CHIP(CHIP)
  ) u_chip (
      .clk   (clk),
      .rst_n (powered_q && reset_n),
      .addr  (addr),
      .scl_i (scl),
      .sda_i (sda),
      .sda_oe(sda_oe),
      .led_i (led_i),
      .led_o (led_o),
      .led_oe(led_oe)
  );

  assign addr = {{(3 - ADDR_PINS) {1'b0}}, a};
  assign sda  = sda_oe ? 1'b0 : 1'bz;

  genvar i;
  generate
    for (i = 0; i < 16; i = i + 1) begin : g_led
      if (i < LEDS) begin : g_pad
        assign led[i]   = led_oe[i] ? led_o[i] : 1'bz;
        assign led_i[i] = led[i];
      end else begin : g_absent
        assign led_i[i] = 1'b1;
        wire unused = led_o[i] || led_oe[i];
      end
    end
  endgenerate

endmodule

`default_nettype wire
