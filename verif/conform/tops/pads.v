// A PCA9531 behind inout pads, in the style of Verilog-1995. Each bit of FAULTS plants a fault.
`timescale 1ns / 100ps
module pads (CLOCK_27, Reset, A2, A1, A0, I2C_SCL, I2C_SDA, LEDs, \test.mode );
  parameter FAULTS = 0;
  localparam STRETCHES = FAULTS[0], SDA_PUSH_PULL = FAULTS[1], LED5_PUSH_PULL = FAULTS[2];
  input CLOCK_27, Reset, A2, A1, A0, \test.mode ;
  inout I2C_SCL, I2C_SDA;
  inout [7:0] LEDs;

  wire pull;
  wire [7:0] lit;
  reg pulled;
  pca9531 #(`RATE) core (CLOCK_27, !Reset && !\test.mode , {A2, A1, A0}, I2C_SCL, I2C_SDA, pull, LEDs, lit);

  always @(posedge CLOCK_27) pulled <= #1 pull;
  assign I2C_SCL = STRETCHES && pull && !pulled ? 1'b0 : 1'bz;
  assign I2C_SDA = pull || (SDA_PUSH_PULL && pulled) ? !pull : 1'bz;
  genvar i;
  for (i = 0; i < 8; i = i + 1) assign LEDs[i] = lit[i] || (LED5_PUSH_PULL && i == 5 && !Reset) ? !lit[i] : 1'bz;
endmodule
