`default_nettype none

// Turns the host's commands into the core's inputs and clocks. board_link.h lists them.
// A command is one byte and is obeyed in any state, so the host can always start afresh.
module dimsim_sequencer (
    input  wire        clk,
    input  wire        valid,
    input  wire [ 7:0] command,
    output wire        restart,
    output wire        step,     // the core takes an edge in this period
    output wire        report,
    output reg         rst_n,
    output reg  [ 2:0] addr,
    output reg         scl,
    output reg         sda,
    output reg  [15:0] pulled
);

  wire is_run = valid && command[7];
  wire is_digit = valid && command[7:6] == 2'b01;
  wire is_straps = valid && command[7:4] == 4'h2;
  wire is_wait = valid && command == 8'h01;
  wire is_pull = valid && command == 8'h02;
  assign restart = valid && command == 8'h03;

  reg [23:0] number_q;
  reg counting_q, owes_report_q;
  reg step_q;  // registered, because the clock gate reads it half a period later

  wire counts = counting_q && number_q != 0;

  assign step   = step_q;
  assign report = owes_report_q && !counting_q;

  initial {rst_n, counting_q, owes_report_q, step_q} = 0;

  always @(posedge clk) begin
    if (restart || is_pull) number_q <= 0;
    else if (is_run) number_q <= {19'd0, command[4:0]};
    else if (is_digit) number_q <= {number_q[17:0], command[5:0]};
    else if (counts) number_q <= number_q - 1'b1;

    counting_q    <= !restart && (is_run || is_wait || counts);
    step_q        <= !restart && counts;
    owes_report_q <= !restart && (is_wait || owes_report_q && counting_q);

    if (is_run) {scl, sda} <= command[6:5];

    if (restart) {rst_n, addr} <= 0;
    else if (is_straps) {rst_n, addr} <= command[3:0];

    if (restart) pulled <= 0;
    else if (is_pull) pulled <= number_q[15:0];
  end

endmodule

`default_nettype wire
