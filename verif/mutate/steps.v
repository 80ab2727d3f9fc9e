// Yosys techmap rules for surroundings.v. CLK comes to mean that this step holds a clock edge, and
// a reset acts with or without one.
(* techmap_celltype = "$adff" *)
module steps (CLK, ARST, D, Q);
  parameter WIDTH = 1, CLK_POLARITY = 1, ARST_POLARITY = 1, ARST_VALUE = 0;

  input CLK, ARST;
  input [WIDTH-1:0] D;
  output [WIDTH-1:0] Q;

  wire _TECHMAP_FAIL_ = !CLK_POLARITY;
  wire [WIDTH-1:0] _TECHMAP_REMOVEINIT_Q_ = {WIDTH{1'b1}};  // a reset comes first
  wire resetting = ARST == ARST_POLARITY;
  wire [WIDTH-1:0] held;

  \$ff #(.WIDTH(WIDTH)) u_held (.D(CLK && !resetting ? D : Q), .Q(held));
  assign Q = resetting ? ARST_VALUE : held;
endmodule

(* techmap_celltype = "$dff" *)
module steps_without_reset (CLK, D, Q);
  parameter WIDTH = 1, CLK_POLARITY = 1;

  input CLK;
  input [WIDTH-1:0] D;
  output [WIDTH-1:0] Q;

  wire _TECHMAP_FAIL_ = !CLK_POLARITY;

  \$ff #(.WIDTH(WIDTH)) u_held (.D(CLK ? D : Q), .Q(Q));
endmodule
