`default_nettype none

// An I2C target for chips whose writes are an address, a control byte and then data. It turns bus
// events into bytes, and leaves to the chip which of them to acknowledge.
module dimsim_i2c_target (
    input  wire       clk,
    input  wire       rst,
    // Bus events
    input  wire       sda,
    input  wire       rise,
    input  wire       fall,
    input  wire       start,
    input  wire       quit,        // STOP, or whatever else ends a transfer; it overrides the rest
    output reg        sda_oe,
    // Bytes received
    output wire       at_address,  // which byte is coming in, if any
    output wire       at_control,
    output wire       at_data,
    output wire [7:0] rx_byte,
    input  wire       accept,      // read at the eighth rise, when the byte is {rx_byte[7:1], sda}
    output wire       take,        // rx_byte is acknowledged, and takes effect at this edge
    // Bytes sent
    output wire       fetch,       // tx_byte is read at this edge
    input  wire [7:0] tx_byte
);

  // The end of a read address, and the start of the byte that is read:
  //
  //   SCL      \___/‾‾‾\___/‾‾‾\___/‾‾‾\___/‾‾‾\___/‾‾‾\_
  //   SDA      =X= A0 ==X= R/W =X= ACK =X= D7 ==X= D6 ==X
  //   slot_q   =X== 6 ==X== 7 ==X== 8 ==X== 0 ==X== 1 ==X
  //   state_q  ===== ADDRESS ===X========= READ =========
  //   take     ________________/\________________________
  //   fetch    ________________________/\________________
  //   sda_oe   _________________/‾‾‾‾‾‾‾X= !D7 =X= !D6 =X

  // One bit of state_q a state, and none when idle.
  localparam ADDRESS = 0, CONTROL = 1, WRITE = 2, READ = 3;
  localparam [3:0] IDLE = 4'b0000;

  localparam [3:0] FIRST_SLOT = 4'd0, LAST_SLOT = 4'd7, ACK_SLOT = 4'd8;

  reg [3:0] state_q;
  reg [3:0] slot_q;   // which of a byte's nine bits is on the bus
  reg [7:0] shift_q;  // a rise puts SDA in bit 0, a fall shifts up, and bit 7 is the next to send
  reg       ack_q;    // the next fall ends a byte that is accepted
  reg       send_q;   // the next fall begins a byte that is sent

  assign at_address = state_q[ADDRESS];
  assign at_control = state_q[CONTROL];
  assign at_data = state_q[WRITE];
  assign rx_byte = shift_q;
  assign take = fall && !quit && ack_q;
  assign fetch = fall && !quit && send_q;

  initial sda_oe = 1'b0;

  // A byte is loaded even if it will not be sent: the one that is received pushes it out.
  task begin_byte(input [7:0] value);
    begin
      slot_q       <= FIRST_SLOT;
      shift_q[7:1] <= value[6:0];
      sda_oe       <= send_q && !value[7];
      if (state_q[READ] && !send_q) state_q <= IDLE;
    end
  endtask

  task end_bit;
    begin
      slot_q       <= slot_q + 1'b1;
      shift_q[7:1] <= shift_q[6:0];
      sda_oe       <= ack_q || (state_q[READ] && slot_q != LAST_SLOT && !shift_q[7]);
      if (slot_q == LAST_SLOT && !state_q[READ]) begin
        if (!ack_q) state_q <= IDLE;
        else if (!state_q[ADDRESS]) state_q <= 1 << WRITE;
        else state_q <= shift_q[0] ? 1 << READ : 1 << CONTROL;
      end
    end
  endtask

  always @(posedge clk or posedge rst) begin
    if (rst) begin
      state_q <= IDLE;
      slot_q  <= ACK_SLOT;
      shift_q <= 8'd0;
      sda_oe  <= 1'b0;
    end else if (start || quit) begin
      state_q <= start ? 1 << ADDRESS : IDLE;
      slot_q  <= ACK_SLOT;  // so that the fall after a START begins a byte
      sda_oe  <= 1'b0;
    end else if (rise) begin
      shift_q[0] <= sda;
    end else if (fall) begin
      if (slot_q >= ACK_SLOT) begin_byte(tx_byte);
      else end_bit;
    end
  end

  // Deciding at the rise keeps the chip's address comparisons off the path to SDA.
  always @(posedge clk or posedge rst) begin
    if (rst) begin
      {ack_q, send_q} <= 2'b00;
    end else if (start || quit) begin
      {ack_q, send_q} <= 2'b00;
    end else if (rise) begin
      ack_q  <= slot_q == LAST_SLOT && accept;
      send_q <= slot_q >= ACK_SLOT && state_q[READ] && !sda;
    end
  end

endmodule

`default_nettype wire
