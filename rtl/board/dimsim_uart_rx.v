`default_nettype none

// Receives 8N1 bytes. The stop bit is not checked: the link's CRC finds what matters.
module dimsim_uart_rx #(
    parameter [3:0] BIT_CLOCKS = 12
) (
    input  wire       clk,
    input  wire       rx,
    output wire       bit_valid,  // `bit_value` is the next data bit
    output wire       bit_value,
    output reg        valid,      // `data` is complete
    output reg  [7:0] data
);

  localparam [3:0] IDLE = 0, STOP = 1, START = 10;  // with the data bits between

  reg [1:0] low_q;  // the synchroniser, inverted so that it powers up idle
  reg [3:0] slot_q, timer_q;

  wire sample = slot_q != IDLE && timer_q == 0;

  assign bit_valid = sample && slot_q != START && slot_q != STOP;
  assign bit_value = !low_q[1];

  initial {valid, low_q, slot_q, timer_q} = {1'b0, 2'b00, IDLE, 4'd0};

  always @(posedge clk) begin
    low_q <= {low_q[0], !rx};
    valid <= sample && slot_q == STOP;
    if (bit_valid) data <= {bit_value, data[7:1]};
    if (slot_q == IDLE) begin
      timer_q <= BIT_CLOCKS / 4'd2 - 1'b1;
      if (low_q[1]) slot_q <= START;
    end else if (sample) begin
      timer_q <= BIT_CLOCKS - 1'b1;
      slot_q  <= slot_q == START && bit_value ? IDLE : slot_q - 1'b1;
    end else begin
      timer_q <= timer_q - 1'b1;
    end
  end

endmodule

`default_nettype wire
