`default_nettype none

// A core that `dimsim board` drives over a UART, as board_link.h describes. The core's clock
// runs only while there is stimulus for it, so a stalled UART changes nothing that it sees.
module dimsim_selftest #(
    parameter CHIP   = "pca9532",
    parameter CLK_HZ = 12_000_000  // what the core is built for; `clk` is 12 MHz regardless
) (
    input  wire clk,
    input  wire rx,
    output wire tx,
    output wire busy,   // for two LEDs
    output wire busy_n
);

  localparam [7:0] VERSION = 2;
  localparam [3:0] BIT_CLOCKS = 12;  // 1 Mbaud
  localparam [31:0] BUILT_FOR = CLK_HZ;
  localparam [55:0] NAME = {
    CHIP[7:0], CHIP[15:8], CHIP[23:16], CHIP[31:24], CHIP[39:32], CHIP[47:40], CHIP[55:48]
  };

  wire bit_valid, bit_value, valid, restart, step, report, sending;
  wire core_clk, rst_n, scl, sda, sda_oe;
  wire [2:0] addr;
  wire [7:0] command;
  wire [15:0] pulled, led_o, led_oe;

  dimsim_uart_rx #(
      .BIT_CLOCKS(BIT_CLOCKS)
  ) u_rx (
      .clk      (clk),
      .rx       (rx),
      .bit_valid(bit_valid),
      .bit_value(bit_value),
      .valid    (valid),
      .data     (command)
  );

  dimsim_sequencer u_sequencer (
      .clk    (clk),
      .valid  (valid),
      .command(command),
      .restart(restart),
      .step   (step),
      .report (report),
      .rst_n  (rst_n),
      .addr   (addr),
      .scl    (scl),
      .sda    (sda),
      .pulled (pulled)
  );

  dimsim_clock_gate u_gate (
      .clk  (clk),
      .step (step),
      .gated(core_clk)
  );

  // The core reads back its own pull on each wire, so a blinking LED needs no word from the host.
  dimsim_chip #(
      .CHIP  (CHIP),
      .CLK_HZ(CLK_HZ)
  ) u_chip (
      .clk   (core_clk),
      .rst_n (rst_n),
      .addr  (addr),
      .scl_i (scl),
      .sda_i (sda && !sda_oe),
      .sda_oe(sda_oe),
      .led_i (~(pulled | led_oe & ~led_o)),
      .led_o (led_o),
      .led_oe(led_oe)
  );

  // The remainder, by x^32 + x^7 + x^6 + x^2 + 1, of `pins` after every edge, written in a row.
  reg  [31:0] signature_q;
  wire [20:0] pins = {led_o[3:0], sda_oe, led_oe};
  wire [31:0] excess = signature_q >> 11;

  always @(posedge clk) begin
    if (restart) signature_q <= 0;
    else if (step)
      signature_q <= {signature_q[10:0], pins} ^ excess << 7 ^ excess << 6 ^ excess << 2 ^ excess;
  end

  // A copy on this clock, since the report's multiplexer is too deep for half a period.
  reg [20:0] last_pins_q;

  always @(posedge clk) if (step) last_pins_q <= pins;

  dimsim_reporter #(
      .BIT_CLOCKS(BIT_CLOCKS),
      .BYTES     (19)
  ) u_reporter (
      .clk      (clk),
      .restart  (restart),
      .heard    (bit_valid),
      .heard_bit(bit_value),
      .send     (report),
      .report   ({signature_q, 3'b000, last_pins_q, BUILT_FOR, VERSION, NAME}),
      .sending  (sending),
      .tx       (tx)
  );

  assign busy   = step || report || sending;
  assign busy_n = !busy;

endmodule

`default_nettype wire
