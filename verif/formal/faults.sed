# Plants one fault for each property in a copy of the RTL. Each has a switch, and the switches go
# wherever the clock does.
s/input +wire +clk,/& input wire [9:0] fault,/
s/\.clk *\(clk\),/& .fault(fault),/

# Every address is acknowledged.
s/&& accept;/\&\& (accept || fault[`ADDRESSED] \&\& at_address);/

# The ACK begins as SCL rises for the eighth bit.
s/shift_q\[0\] <= sda;/& if (fault[`SCL_LOW] \&\& slot_q == LAST_SLOT) sda_oe <= accept;/

# After a byte that it has sent, the chip holds SDA through the controller's ACK.
s/sda_oe +<= ack_q/& || fault[`FREED] \&\& state_q[READ] \&\& slot_q == LAST_SLOT/

# A byte also lands in a register that it is not for.
s/stored\[8\*i\+:8\] <= rx_byte;/& if (fault[`REGISTERS]) stored[8*PSC1+:8] <= rx_byte;/
s/<= rx_byte\[7:5\];/& if (fault[`REGISTERS]) stored[8*GRPFREQ+:8] <= rx_byte;/

# The pointer steps without auto-increment.
s/\(increment_q &&/((increment_q || fault[`CONTROL]) \&\&/
s/if \(increment\[2\]\)/if (increment[2] || fault[`CONTROL])/

# The filter believes one sample.
s/(flips = sample_q != level &&) (.*);/\1 (fault[`SPIKES] || \2);/

# SDA is let go as soon as SCL reads low.
s/dimsim_i2c_target u_target/reg was_scl; always @(posedge clk) was_scl <= scl_i; &/
s/\.quit +\(stop/& || fault[`HOLD_TIME] \&\& sda_oe \&\& was_scl \&\& !scl_i/

# Both lines count as high when a reset ends.
s/level +<= sample_q/& || fault[`STARTED] \&\& restart/

# Reset waits for a clock.
/dimsim_reset u_reset/,/\);/ s/\(rst_n\)/(fault[`RESET] ? sampled_rst_n : rst_n)/
s/dimsim_reset u_reset/reg sampled_rst_n; always @(posedge clk) sampled_rst_n <= rst_n; &/

# A duty of 0 counts as 256.
s/assign on = /&fault[`PWM_ZERO] \&\& duty == 0 || /
s/^ *fine_on *= /&fault[`PWM_ZERO] \&\& pwm_q[8*i+:8] == 0 || /
