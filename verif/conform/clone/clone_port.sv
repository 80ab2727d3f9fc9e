// The test clone's I2C target. It reads otherwise than our cores wherever the datasheets let it: a
// byte is taken as the ACK clock rises, the next is fetched then too, and the pointer steps once a
// byte has been sent.
`timescale 1ns / 1ps
`include "faults.svh"

module clone_port
  import faults::*;
#(
    parameter int CLK_HZ = 12_000_000,
    parameter int HOLD_NS = 300,
    parameter int LAG_NS = 0  // added to SDA's way out
) (
    input logic clk,
    input logic rst_n,
    input logic scl_i,
    input logic sda_i,
    output logic sda_oe,
    input logic abandon,
    output logic stalled,  // SCL is still, and a line is low
    output logic [1:0] position,  // of `received`: 0 address, 1 and 2 the next two, 3 any later
    output logic [7:0] received,
    input logic acceptable,
    input logic [7:0] to_send,
    // Each of these lasts a clock.
    output logic started,
    output logic stopped,
    output logic taken,
    output logic refused,
    output logic sent
);
  localparam int MHZ = CLK_HZ / 1_000_000;
  localparam int STEADY = 50 * MHZ / 1000 + 2;
  localparam int HOLD = (HOLD_NS * MHZ + 999) / 1000;
  localparam int LAG = LAG_NS * MHZ / 1000;
  localparam int TOO_LATE = LAG + 200 * MHZ / 1000;
  localparam int TOO_LONG = 620 * MHZ / 1000 + 1;

  enum logic [1:0] {
    IDLE,
    LISTEN,
    TALK
  } mode;
  logic [STEADY-1:0] scl_samples, sda_samples;
  logic [63:0] scl_past, sda_past;  // filtered, the latest in bit 0
  logic [63:0] pull;  // the latest in bit 0
  logic [3:0] bits;
  logic [7:0] outgoing;
  logic turns;

  function automatic logic filtered(logic [STEADY-1:0] samples, logic was, logic unfiltered);
    return unfiltered ? samples[STEADY-1] : &samples || (was && |samples);
  endfunction

  wire scl = filtered(scl_samples, scl_past[0], fault == NO_SCL_FILTER);
  wire sda = filtered(sda_samples, sda_past[0], fault == NO_SDA_FILTER);
  wire [5:0] hold = 6'(fault == NO_INNER_HOLD ? 1 : fault == SLOW_START_DETECTOR ? TOO_LONG : HOLD);
  wire [63:0] window = (64'd2 << hold) - 1;
  wire condition = scl && (scl_past & window) == window && sda_past[hold] != sda_past[hold-1];
  wire data = fault == SAMPLES_OLD_SDA ? sda_past[3*MHZ/12] : sda;

  assign sda_oe  = pull[fault==SLOW_SDA?TOO_LATE : LAG];
  assign stalled = scl == scl_past[0] && !(scl && sda);

  task automatic on_rise();
    bits <= bits + 1;
    if (bits < 8) begin
      received <= {received[6:0], data};
    end else begin
      taken <= mode == LISTEN;
      if (fault == ACK_ENDS_EARLY) pull[0] <= 0;
      turns <= position == 0 && received[0];
      outgoing <= to_send;
      if (mode == TALK && data && fault != SENDS_ON_AFTER_NACK) mode <= IDLE;
      if (mode == TALK && !data && fault == LAST_BYTE_DOES_NOT_STEP) sent <= 1;
    end
  endtask

  task automatic on_fall();
    if (bits == 8 && mode == TALK) begin
      pull[0] <= 0;
      sent <= fault != LAST_BYTE_DOES_NOT_STEP;
    end else if (bits == 8) begin
      pull[0] <= acceptable;
      refused <= !acceptable;
      if (!acceptable) mode <= IDLE;
      if (!acceptable && position == 0 && fault == LISTENS_AFTER_OTHER_ADDRESS) begin
        mode <= LISTEN;
        bits <= 15;
      end
    end else if (bits == 9) begin
      bits <= 0;
      position <= position + 2'(position != 3);
      if (turns) mode <= TALK;
      pull[0] <= (turns || mode == TALK) && !outgoing[7];
    end else if (mode == TALK) begin
      pull[0] <= !outgoing[~bits[2:0]];
    end
  endtask

  task automatic on_condition(logic is_stop);
    mode <= is_stop ? IDLE : LISTEN;
    {started, stopped} <= {!is_stop, is_stop};
    pull[0] <= 0;
    if (is_stop || bits == 1 || fault != START_KEEPS_BIT_COUNT) bits <= 0;
    if (!is_stop) position <= 0;
    taken <= is_stop && mode == LISTEN && bits > 1 && fault == STOP_STORES_PARTIAL_BYTE;
  endtask

  // These run in reset too, so that the lines are known when it ends.
  always_ff @(posedge clk) begin
    /* verilator lint_off ASSIGNDLY */  // many designs have such delays
    scl_samples <= #1{scl_samples[STEADY-2:0], scl_i};
    sda_samples <= #1{sda_samples[STEADY-2:0], sda_i};
  end

  // Not always_ff, under which some linters take each task for a second driver.
  always @(posedge clk or negedge rst_n)
    if (!rst_n) begin
      scl_past <= {64{scl_samples[0]}};
      sda_past <= {64{sda_samples[0] || fault == RESET_INVENTS_START}};
      {pull, bits, position, turns, started, stopped, taken, refused, sent} <= '0;
      mode <= IDLE;
    end else begin
      scl_past <= {scl_past[62:0], scl};
      sda_past <= {sda_past[62:0], sda};
      pull <= {pull[62:0], pull[0]};
      {started, stopped, taken, refused, sent} <= '0;
      if (bits == 9 && fault == LAST_BYTE_DOES_NOT_STEP) outgoing <= to_send;
      if (abandon) begin
        mode <= IDLE;
        pull[0] <= 0;
      end else if (condition) on_condition(sda_past[hold-1]);
      else if (mode != IDLE && scl && !scl_past[0]) on_rise();
      else if (mode != IDLE && !scl && scl_past[0]) on_fall();
    end
endmodule
