`default_nettype none

// Sends `report` as 8N1 bytes, the lowest first, and then a CRC of all that has crossed the link
// in either direction. The two directions take turns, so one register serves both.
module dimsim_reporter #(
    parameter [3:0] BIT_CLOCKS = 12,
    parameter [4:0] BYTES      = 19
) (
    input  wire               clk,
    input  wire               restart,
    input  wire               heard,      // `heard_bit` was received
    input  wire               heard_bit,
    input  wire               send,
    input  wire [8*BYTES-1:0] report,     // steady while `sending`
    output reg                sending,
    output wire               tx
);

  localparam [15:0] CRC_POLYNOMIAL = 16'h8408, CRC_START = 16'hffff;
  localparam [4:0] LAST_BYTE = BYTES + 5'd1;
  localparam [3:0] STOP = 8, START = 15;  // around data bits 0 to 7

  reg [15:0] crc_q;
  reg [4:0] byte_q;
  reg [3:0] slot_q, timer_q;
  reg low_q;  // inverted, so that the line powers up idle

  wire [255:0] padded = {{(256 - 8 * BYTES) {1'b0}}, report};
  wire next_slot = sending && timer_q == 0;
  wire is_data = slot_q < STOP;
  wire data_bit = byte_q < BYTES ? padded[{byte_q, slot_q[2:0]}] : crc_q[0];
  wire feedback = crc_q[0] ^ (sending ? data_bit : heard_bit);

  assign tx = !low_q;

  initial {sending, low_q} = 0;

  // Fed with its own bits, the CRC just shifts out, and leaves 0.
  always @(posedge clk) begin
    if (restart) crc_q <= CRC_START;
    else if (heard || next_slot && is_data) crc_q <= crc_q >> 1 ^ {16{feedback}} & CRC_POLYNOMIAL;
  end

  always @(posedge clk) begin
    if (restart || !sending) begin
      sending <= send && !restart;
      low_q   <= 1'b0;
      byte_q  <= 0;
      slot_q  <= START;
      timer_q <= 0;
    end else if (next_slot) begin
      sending <= slot_q != STOP || byte_q != LAST_BYTE;
      low_q   <= is_data ? !data_bit : slot_q == START;
      slot_q  <= slot_q == STOP ? START : slot_q + 1'b1;
      timer_q <= BIT_CLOCKS - 1'b1;
      if (slot_q == STOP) byte_q <= byte_q + 1'b1;
    end else begin
      timer_q <= timer_q - 1'b1;
    end
  end

endmodule

`default_nettype wire
