`timescale 1ps / 1ps
`default_nettype none

// A Fast-mode controller, out of step with the clock of the chip that mk/device.mk's macros name.
// It prints what a read of address 60h meets, after a beginning that these choose:
//
//   +reset=PS  rst_n is low for that long; by default it is tied high
//   +at=PS     when that reset begins; by default at power-on
//   +late      SDA is low already, as in another device's ACK; by default it falls as the reset ends
//   +shorted   LED0 is turned on first, and its pin stays high
module timed_bus;

  localparam NS = 1000;
  localparam [63:0] PERIOD = 64'd1_000_000_000_000 / `CLK_HZ;
  localparam START_HOLD = 600 * NS;
  localparam LOW = 1300 * NS, HIGH = 1207 * NS;  // a bit is no whole number of clocks

  reg clk = 1'b0, rst_n, scl, sda;
  wire sda_oe;
  wire [15:0] led_o, led_oe;

  always begin
    #(PERIOD / 2) clk = 1'b1;
    #(PERIOD - PERIOD / 2) clk = 1'b0;
  end

  any_chip u_chip (
      .clk    (clk),
      .rst_n  (rst_n),
      .addr   (3'd0),
      .scl_i  (scl),
      .sda_i  (sda && !sda_oe),
      .led_i  (16'h5555),
      .sda_oe (sda_oe),
      .led_o  (led_o),
      .led_oe (led_oe),
      .control(),
      .stored ()
  );

  // From a fall of SCL to a move of the chip's SDA.
  time fell, soonest = ~64'd0, latest = 0;

  always @(negedge scl) fell = $time;

  always @(sda_oe) begin
    if ($time > fell && $time - fell < soonest) soonest = $time - fell;
    if ($time > fell && $time - fell > latest) latest = $time - fell;
  end

  always begin
    #1 if (^{sda_oe, led_o, led_oe} === 1'bx) $fatal(1, "an output is unknown at %0t ps", $time);
    @(sda_oe, led_o, led_oe);
  end

  reg [8:0] heard;  // the chip's last nine bits

  task clock_bit(input level);
    begin
      scl = 1'b0;
      #(LOW / 2) sda = level;
      #(LOW / 2) scl = 1'b1;
      #HIGH heard = {heard[7:0], !sda_oe};
    end
  endtask

  task clock_byte(input [7:0] value, input ninth);
    integer i;
    begin
      for (i = 7; i >= 0; i = i - 1) clock_bit(value[i]);
      clock_bit(ninth);
    end
  endtask

  task write_and_restart(input [7:0] pointer, input [7:0] value);
    begin
      clock_byte(8'hc0, 1'b1);
      clock_byte(pointer, 1'b1);
      clock_byte(value, 1'b1);
      clock_bit(1'b1);
      sda = 1'b0;
      #START_HOLD;
    end
  endtask

  initial begin : stimulus
    time at, length;
    if (!$value$plusargs("at=%d", at)) at = 0;
    if (!$value$plusargs("reset=%d", length)) length = 0;
    {rst_n, scl, sda} = 3'b111;
    #(at / 2) sda = !$test$plusargs("late");
    #(at / 2) rst_n = length == 0;
    #(length) rst_n = 1'b1;

    // Before the first edge of all the lines count as low, so the filters must first see them high.
    if ($time < PERIOD / 2) #(300 * NS);
    sda = 1'b0;
    #START_HOLD;
    if ($test$plusargs("shorted")) begin
      write_and_restart(`LEDS == 8 ? 8'd5 : 8'd6, 8'h01);
      write_and_restart(8'd0, 8'h00);
    end
    clock_byte(8'hc1, 1'b1);
    $display("acknowledged %b", sda_oe);
    repeat (2) clock_byte(8'hff, 1'b0);
    $display("read %h with led_oe %h", heard[8:1], led_oe);
    $display("hold %0d ps, valid %0d ps", soonest, latest);
    $finish;
  end

endmodule

`default_nettype wire
