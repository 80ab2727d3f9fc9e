`default_nettype none

// An unpacked drop-in bitstream, with the ports of a core, so that it can run in lockstep.
module dropin_pads #(
    parameter OPEN_DRAIN = 1  // the LEDs
) (
    input  wire        clk,
    input  wire        rst_n,
    input  wire [ 2:0] addr,
    input  wire        scl_i,
    input  wire        sda_i,
    output wire        sda_oe,
    input  wire [15:0] led_i,
    output wire [ 3:0] led_o,
    output wire [15:0] led_oe
);

  localparam [3:0] POWER_ON_CLOCKS = 12;

  // The bench's first reset is kept from the pad, so that the bitstream's own must do its work.
  reg [3:0] age_q = 0;
  always @(posedge clk) if (age_q != POWER_ON_CLOCKS) age_q <= age_q + 1'b1;

  wire on_clk = clk, on_scl = scl_i, on_sda = sda_i;
  wire on_reset_n = rst_n || age_q != POWER_ON_CLOCKS;
  wire [2:0] on_a = addr;
  wire [15:0] on_led = led_i;
  wire driven_sda, level_sda;
  wire [15:0] driven_led, level_led;

  `include "fabric.vh"

  // A core's ports cannot show these two faults, so they turn every pin over instead.
  wire drives_high = driven_sda && level_sda || OPEN_DRAIN != 0 && |(driven_led & level_led);
  reg drove_early_q = 1'b0;
  wire faulty = drives_high || drove_early_q;

  always @(posedge clk) if (age_q == 0) drove_early_q <= driven_sda || |driven_led;
  always @(posedge drives_high) $display("The bitstream drives an open-drain pad high.");
  always @(posedge drove_early_q) $display("The bitstream drives a pad before its first clock.");

  assign sda_oe = driven_sda ^ faulty;
  assign led_oe = driven_led ^ {16{faulty}};
  assign led_o  = level_led[3:0] & driven_led[3:0];

endmodule

`default_nettype wire
