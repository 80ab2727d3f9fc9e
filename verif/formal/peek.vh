// Looks inside the any_chip instance that the macro ANY_CHIP names, for Yosys alone.

`define PEEK(width, name, path) (* hierconn *) wire [width-1:0] path; wire [width-1:0] name = path;

`ifdef PUSH_PULL
`define INSIDE u_chip
`else
`define INSIDE u_chip.u_core
`endif
`define CORE `ANY_CHIP.`INSIDE

`PEEK(4, state, `CORE.u_target.state_q)
`PEEK(4, slot, `CORE.u_target.slot_q)
`PEEK(8, rx_byte, `CORE.u_target.rx_byte)
`PEEK(1, ack, `CORE.u_target.ack_q)
`PEEK(1, send, `CORE.u_target.send_q)
