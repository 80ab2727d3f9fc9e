#!/bin/bash
# Usage: drivers.sh DIMSIM FOLDER DUT CHIP...
# Boots the kernel in FOLDER on each chip, asks its driver for things through /sys/class, and
# measures the pins. The traffic is left in FOLDER/scripts, as verif/scenarios has it.
set -euo pipefail
dimsim=$1 folder=$2 dut=$3
shift 3
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
log=$scratch/log scripts=$folder/scripts
[ "$dut" = rtl ] || scripts=$folder/scripts-of-dut
mkdir -p "$scripts"

fail() {
    cat "$log"
    echo "FAIL $chip: $1"
    exit 1
}

# Usage: boot NAME ORDER... <CHECKS, where the orders are those of init.c
boot() {
    local script=$scripts/linux-$chip-$1.i2c checks
    checks=$(cat)
    "$dimsim" exec --chip "$chip" --dut "$dut" --record "$scratch/traffic" --fail-dir "$folder/fail" \
        --vhost-user "$scratch/socket" -- timeout --foreground 120 \
        qemu-system-arm -M virt,memory-backend=ram -object memory-backend-memfd,id=ram,size=128M \
        -chardev "socket,id=i2c,path=$scratch/socket" -device vhost-user-i2c-device,chardev=i2c \
        -nodefaults -display none -serial stdio -no-reboot -kernel "$folder/zImage" \
        -initrd "$folder/initrd" -dtb "$folder/$chip.dtb" -append "panic=-1 -- ${*:2}" \
        </dev/null >"$log" 2>&1 || fail "$1: the run failed"
    grep -q '^init: done' "$log" || fail "$1: the guest did not finish"
    ! grep -q '^warning' "$log" || fail "$1: there is a warning"
    {
        echo "# What Linux's driver sent under 'make kernel', with short waits, when it was asked for"
        printf '#     %s\n' "${@:2}"
        grep -v '^#' "$scratch/traffic" | sed 's/^wait .*/wait 600us/'
        echo "$checks"
    } >"$script"
    "$dimsim" run --dut "$dut" --fail-dir "$folder/fail" "$script"
}

# Usage: expect_file PATH TEXT
expect_file() {
    grep -qE "^init: $1 is $2\s*$" "$log" || fail "$1 does not read $2"
}

leds_pca9532() {
    local last=led15 pin=14 base
    [ "$chip" != pca9531 ] || last=led3 pin=5

    # It blinks only an LED that is dimmed. Its own choice of delays needs no timer of the guest's.
    boot blink leds/led0/{brightness=128,trigger=timer,delay_on,delay_off} <<'END'
wait 7ms
# 1 s on and 1 s off was asked for. The driver takes delay_on for the period, which is its own fault.
measure led0 2.01s period 1s duty 50%
expect led1 z
END
    expect_file leds/led0/delay_on 1000
    expect_file leds/led0/delay_off 1000

    base=$(sed -n 's/.*: gpios \([0-9]*\)\.\.\..*/\1/p' "$log")
    local in=$((base + 4)) out=$((base + pin))
    # The GPIOs come first, since what is read later depends on the phase of a dimmed pin.
    boot levels gpio/export={$in,$out} gpio/gpio$in/{direction=in,value} \
        gpio/gpio$out/{direction=low,value} \
        leds/led0/brightness=64 leds/led6/brightness={255,0} leds/$last/brightness=255 <<END
measure led0 14ms period 6.579ms duty 25%
measure led6 7ms mean 0%
measure $last 7ms mean 100%
expect led4 z
expect led$pin low
END
    expect_file "gpio/gpio$in/value" 1
    expect_file "gpio/gpio$out/value" 0
}

leds_pca963x() {
    boot blink leds/pca963x:led0/{trigger=timer,delay_on=21,delay_off=63} <<'END'
wait 5ms
# The nearest period is 81.92 ms. While it is on, the LED has the brightness 255 / 256.
measure led0 163.84ms mean 24.9% gap 61.44ms
expect led1 z
END
    boot levels leds/pca963x:led{0/brightness=64,2/brightness={255,0},3/brightness=255} <<'END'
measure led0 2ms period 640us duty 25%
measure led2 1ms mean 0%
measure led3 1ms mean 100%
END
}

for chip; do
    if [ "$chip" = pca9632 ]; then leds_pca963x; else leds_pca9532; fi
done
