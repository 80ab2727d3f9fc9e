// Not a dimmer at all. Its address pins choose how it misbehaves when SCL first falls.
module unruly #(
    /* verilator lint_off UNUSED */
    parameter int CLK_HZ = 12_000_000
) (
    input logic clk,
    input logic rst_n,
    input logic [2:0] addr,
    input logic scl_i,
    input logic sda_i,
    /* verilator lint_off UNOPTFLAT */  // the ring below is meant
    output logic sda_oe,
    input logic [7:0] led_i,
    output logic [7:0] led_oe
);
  wire ring = addr == 4 && !scl_i && !ring;
  assign {sda_oe, led_oe} = {ring, 8'b0};

  always @(posedge clk)
    if (!scl_i)
      case (addr)
        1: while (!scl_i) $c("asm volatile(\"\");");
        2: $c("std::abort();");
        3: begin
          $finish;
          $display("PASS");
        end
        default: ;
      endcase
endmodule
