`default_nettype none

// Follows the bus at the pins, for the properties. It restates docs/timing.md as tests on a history
// of samples, and shares nothing with the RTL.
module observer #(
    parameter FILTER = 2,
    parameter HOLD   = 4
) (
    input  wire       clk,
    input  wire       rst_n,
    input  wire       scl_i,
    input  wire       sda_i,
    // What acts at this edge
    output wire       rise,
    output wire       fall,
    output wire       start,
    output wire       stop,
    output wire       byte_ends,   // the fall after eight bits
    // Where a transfer is
    output wire       in_ack,
    output reg  [1:0] index_q,     // of this byte, the address being 0; it stops at 3
    output wire [7:0] data         // the last eight bits
);

  localparam LATENCY = 3;
  localparam DEPTH = LATENCY + FILTER - 1;

  // Histories have the newest in bit 0.
  reg [DEPTH-1:0] scl_samples_q, sda_samples_q;
  reg [HOLD:0] scl_levels_q, sda_levels_q;

  function filtered(input [FILTER-1:0] samples, input last);
    filtered = &samples || (|samples && last);
  endfunction

  wire [HOLD+1:0] scl = {scl_levels_q, filtered(scl_samples_q[DEPTH-1-:FILTER], scl_levels_q[0])};
  wire [HOLD+1:0] sda = {sda_levels_q, filtered(sda_samples_q[DEPTH-1-:FILTER], sda_levels_q[0])};

  localparam [HOLD+1:0] ONLY_OLDEST = 1 << (HOLD + 1);

  assign rise  = scl[1:0] == 2'b01;
  assign fall  = scl[1:0] == 2'b10;
  assign start = &scl && sda == ONLY_OLDEST;
  assign stop  = &scl && sda == ~ONLY_OLDEST;

  // All that came before the last sample of a reset counts as equal to it.
  wire forget = !rst_n;

  always @(posedge clk) begin
    if (forget) begin
      {scl_samples_q, scl_levels_q} <= {(DEPTH + HOLD + 1) {scl_i}};
      {sda_samples_q, sda_levels_q} <= {(DEPTH + HOLD + 1) {sda_i}};
    end else begin
      scl_samples_q <= {scl_samples_q[DEPTH-2:0], scl_i};
      sda_samples_q <= {sda_samples_q[DEPTH-2:0], sda_i};
      scl_levels_q  <= scl[HOLD:0];
      sda_levels_q  <= sda[HOLD:0];
    end
  end

  localparam [3:0] ACK = 4'd8;

  reg       busy_q;  // since the fall after a START
  reg       started_q;
  reg [3:0] slot_q;
  reg       bit_q;
  reg [6:0] earlier_q;

  assign data      = {earlier_q, bit_q};
  assign in_ack    = busy_q && slot_q[3];
  assign byte_ends = busy_q && fall && slot_q == ACK - 1;

  always @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {busy_q, started_q, index_q, bit_q, earlier_q} <= 0;
      slot_q <= ACK;
    end else if (start || stop) begin
      {busy_q, started_q, index_q} <= {1'b0, start, 2'd0};
      slot_q <= ACK;
    end else if (rise) begin
      bit_q <= sda[0];
    end else if (fall) begin
      busy_q    <= started_q;
      slot_q    <= slot_q[3] ? 4'd0 : slot_q + 1'b1;
      earlier_q <= data[6:0];
      if (in_ack && index_q != 3) index_q <= index_q + 1'b1;
    end
  end

endmodule

`default_nettype wire
