#!/bin/sh
# Usage: tops.sh DIMSIM FOLDER
# Tops as people write them need no wrapper, pass when right, and are told what is wrong.
# shellcheck source=verif/conform/expect.sh
. verif/conform/expect.sh
tops=verif/conform/tops
pads='scl-input-only,*-open-drain'

# The manual's first command, as written but for its folders.
# shellcheck disable=SC2046
conform 0 $(sed -n 's/^build.dimsim conform //p' docs/conform.md | head -n 1) --only "*-own,led-*,input-*,reset-*,$pads"

# The checksum follows what a library's files hold, and not where they lie.
checksum=$(grep '^Sources ' "$log")
library="$out/a library"
moved() {
    conform 0 --chip pca9531 --top led_board --clock 27MHz --build-only -y "$library" examples/conform/led_board.v
    grep -qxF "$checksum" "$log"
}
rm -rf "$library" && cp -R rtl "$library"
moved || wrong 'the checksum depends on the folder'
echo '// changed' >>"$library/dimsim_filter.v"
! moved || wrong 'the checksum leaves out a library'

export TREE="$PWD"
listed() {
    wanted=$1
    shift
    conform "$wanted" --chip pca9531 -F $tops/lists/outer.f "$@"
}
listed 0 --clock 27MHz
says 'clk=CLOCK_27, rst_n=~Reset, addr=A2,A1,A0, scl=I2C_SCL, sda=I2C_SDA, led=LEDs' 'port test.mode has no role'
listed 1 --clock 27MHz -GFAULTS=7 --only "bus-rate,bus-ack,led-on,$pads"
fails bus-rate scl-input-only sda-open-drain led-open-drain
says 'pulls SCL low, which is clock stretching' 'drives SDA high' 'drives led5 high'
ends 1 run --dut "$out/design.so" --inner --wave "$out/inner.vcd" "$out/failures/scl-input-only.i2c"
grep -q ' pulled ' "$out/inner.vcd" || wrong 'the waves lack an inner signal'
printf '#!/bin/sh\necho Verilator 9.000\n' >"$out/other" && chmod +x "$out/other"
(
    export VERILATOR="$out/other"
    ends 2 run --dut "$out/design.so" --inner --wave "$out/inner.vcd" "$out/failures/scl-input-only.i2c"
)
says 'was built by Verilator 5'
listed 1 --clock 200MHz --only oscillator,led-blink
says 'seems built for a clock of 27 MHz'

conform 0 --chip pca9632 --top ice40 -GADDRESS=1 \
    --only "address-*,output-*,control-default,software-reset,random*,$pads" $tops/ice40.v rtl/*.v
says '^Chip +pca9632@0x61' 'every address but 0x61' 'no reset pin'
ends 0 regress --dut "$out/design.so" --count 4 --out "$out/regress"
says 'left out.*: the design has no address pins'
ends 2 run --dut "$out/design.so" verif/scenarios/pca9632-outputs.i2c
says 'is at 0x61, not 0x62'
ends 2 exec --chip pca9632 --dut "$out/design.so" -- true
says 'is at 0x61, not 0x62'
conform 1 --chip pca9632@0x62 --top ice40 -GADDRESS=1 $tops/ice40.v rtl/*.v
says 'answered at 0x03, 0x61, 0x70 instead'
conform 1 --chip pca9632@0x62 --top ice40 -GADDRESS=1 --only reset-state $tops/ice40.v rtl/*.v
conform 1 --chip pca9632 --top ice40 -GSWAPPED=1 --only output-drive $tops/ice40.v rtl/*.v
fails output-drive

split() {
    wanted=$1
    shift
    conform "$wanted" --chip pca9531 --top split --pin led=~lamps "$@" $tops/split.v rtl/*.v
}
split 1 --clock 50MHz
says 'the reset seems inverted'
split 0 --clock 50MHz --pin rst_n=reset --only "input-*,control-*,led-on,$pads"
says '^N/A +input-level' 'input-level: the design has no inputs' 'whether an LED is driven high' 'the output sda_seen, which has no role'
split 1 --clock 50MHz --pin rst_n=reset --only input-level,led-on
says 'could not be checked as asked'
split 1 --clock 12MHz --pin rst_n=reset --only 'bus-low-high,bus-valid'
says 'needs SCL high for 1\.[0-9]+ us; the limit is 600 ns'

vhdl() {
    wanted=$1
    shift
    conform "$wanted" --chip pca9531 --top blinker "$@" verif/conform/vhdl/Blinker.vhd verif/conform/vhdl/parts.vhdl
}
vhdl 0
says '^PASS  pointer-past-end'
vhdl 1 -Grolls_over=false --only 'increment-*'
fails increment-wrap
vhdl 1 --clock 50MHz --only 'bus-ack,bus-spike-s??'
fails bus-spike-scl bus-spike-sda
says 'ignores spikes of up to 4[01] ns; the limit is 50 ns'
echo 'Tops with pads, file lists, iCE40 cells and VHDL pass as they are, and fail when they should'
