#!/bin/sh
# Usage: verdicts.sh DIMSIM FOLDER
# No PASS without evidence.
# shellcheck source=verif/conform/expect.sh
. verif/conform/expect.sh
lifeless=verif/conform/tops/lifeless.v

conform 1 --chip pca9532 --top dead --only write-moment $lifeless
fails write-moment
says 'does not acknowledge its address, 0x60' 'never pulled SDA' '0 passed, 1 failed'
conform 1 --chip pca9532 --top dead $lifeless
fails address-own
conform 1 --chip pca9532 --top deaf $lifeless
says 'It drives SDA high'
conform 1 --chip pca9532@0x60 --top stuck --only led-on,led-blink $lifeless rtl/*.v
fails led-on led-blink

conform 1 --chip pca9532 --top dark --only write-moment,blink-free,oscillator,control-unused $lifeless rtl/*.v
fails write-moment blink-free oscillator
says 'never lights an LED' '^PASS  control-unused'
conform 0 --chip pca9532 --top dark --build-only $lifeless rtl/*.v
says 'checked nothing'
mkdir -p "$out/scripts"
printf 'chip pca9532\nw1@0x60 0x03 r1 = 0x80\n' >"$out/scripts/read.i2c"
printf 'chip pca9632\nw1@0x62 0x01 r1 = 0x01\n' >"$out/other-chip.i2c"
ends 1 regress --dut "$out/design.so" --count 2 --no-shrink --out "$out/regress" "$out/scripts"
ends 2 regress --dut "$out/design.so" --count 0 --out "$out/regress" "$out/scripts" "$out/other-chip.i2c"

conform 0 --chip pca9532@0x63 --top clone_blinker --only write-moment verif/conform/clone/*.sv
says '^NOTE  write-moment' 'ACKs.* compared' 'every address but 0x63' 'by --only: bus-rate '

conform 0 --chip pca9532 --top pca9532 "-GCLK_HZ=32'd50_000_000" --only oscillator rtl/*.v
says '^Clock +50 MHz' '^Parameters +CLK_HZ=50000000$' '^PASS  oscillator'
echo 'A design that is dead or dark fails, and what is left out is named'
