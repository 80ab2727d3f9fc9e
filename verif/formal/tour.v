`default_nettype none

// A controller that plays a fixed piece of legal traffic, to reach each property and each planted
// fault. They lie hundreds of clocks deep, which is slow to search for and quick to walk to.
// It drives the copy that faults.sed makes, with one fault on or none.
module tour (
    input  wire        clk,
    input  wire [ 3:0] pick,      // at power-up: a fault, or from 10 on, none
    input  wire [ 1:0] spikes,
    input  wire [15:0] led_i,
    output wire [ 9:0] caught,    // the property is broken, and by its own fault
    output wire [ 9:0] exercised  // it is reached, with no fault
);

`ifdef PUSH_PULL
  localparam [7:0] SOURCES = 8'h08, CLEARED = 8'h00;  // LEDOUT; MODE1, to wake
`else
  localparam [7:0] SOURCES = 4 + `LEDS / 8, CLEARED = 1 + `LEDS / 8;  // LS0; PWM0
`endif

  localparam [1:0] BYTE = 2'd0, START = 2'd1, STOP = 2'd2, RESET = 2'd3;
  localparam MOVES = 19;
  localparam [10*MOVES-1:0] TRAFFIC = {
    START, 8'h00, BYTE, 8'hc0, BYTE, SOURCES, BYTE, 8'ha9, STOP, 8'h00,  // LED0 on, three on PWM
    START, 8'h00, BYTE, 8'hc0, BYTE, CLEARED, BYTE, 8'h00,
    START, 8'h00, BYTE, 8'hc1, BYTE, 8'hff,                              // read 00h
    START, 8'h00, BYTE, 8'h42,                                           // somebody else
    START, 8'h00, BYTE, 8'hc0, RESET, 8'h00,                             // in the ACK
    BYTE, 8'hc0, STOP, 8'h00                                             // with no START
  };

  // A bit is four quarters of 667 ns: SCL falls, SDA moves, SCL rises, and START or STOP.
  // A RESET is a 0 bit, with the reset in its first three quarters.
  localparam QUARTER = `CLK_HZ / 1_500_000;

  reg [6:0] clocks_q = 0;
  reg [1:0] quarter_q = 0;
  reg [3:0] bit_q = 0;
  reg [4:0] move_q = 0;

  wire [1:0] kind = TRAFFIC[10*(MOVES-move_q)-1-:2];
  wire [8:0] bits = {TRAFFIC[10*(MOVES-move_q)-3-:8], 1'b1};
  wire level = kind == BYTE ? bits[8-bit_q] : kind != RESET && (kind == START) != (quarter_q == 3);

  reg level_q = 1'b1;
  reg picked_q = 1'b0;
  reg [9:0] fault = 0;

  wire sda_oe;
  wire [9:0] broken, reached;
  wire scl = quarter_q[1];
  wire sda = level_q && !sda_oe;
  wire reset = kind == RESET && quarter_q != 3;
  wire ended = move_q == MOVES - 1 && quarter_q == 3;

  properties u_properties (.straps(3'd0), .unproved(), .any_unproved(), .*);

  assign caught    = broken & fault;
  assign exercised = fault == 0 ? reached : 10'd0;

  always @(posedge clk) begin
    picked_q <= 1'b1;
    if (!picked_q) fault <= 10'd1 << pick;
    if (quarter_q != 0) level_q <= level;
    clocks_q <= clocks_q == QUARTER - 1 ? 7'd0 : clocks_q + 1'b1;
    if (clocks_q == QUARTER - 1 && !ended) begin
      quarter_q <= quarter_q + 1'b1;
      if (quarter_q == 3 && kind == BYTE && bit_q != 8) bit_q <= bit_q + 1'b1;
      else if (quarter_q == 3) {move_q, bit_q} <= {move_q + 1'b1, 4'd0};
    end
  end

endmodule

`default_nettype wire
