#!/usr/bin/env bash
# A run, a script and a capture against the same ten times longer.
# shellcheck source=verif/perf/measure.sh
. "$(dirname "$0")/measure.sh"

# Each of these writes an input that is $1 times the usual length.
blinking() {
    printf 'chip pca9532\nw9@0x60 0x12 0 0x40 0 0xc0 0xee=\nwait %dms\n' $((300 * $1))
}

transfers() {
    awk -v count=$((3000 * $1)) 'BEGIN {
        print "chip pca9532"
        for (i = 0; i < count; i++) printf "w2@0x60 0x06 %d r1 = %d\n", i % 256, i % 256
    }'
}

# Saleae's CSV of a 100 kHz bus that sets LED0 on and off in turn. Times are padded, so that ten
# times the transfers are ten times the bytes.
capture() {
    awk -v transfers=$((10000 * $1)) '
        function put(scl, sda) { printf "%02d.%06d,%d,%d,%d\n", t / 1e6, t % 1e6, scl, sda, led; t += 5 }
        function send(byte, weight) {
            for (weight = 128; weight >= 1; weight /= 2) {
                put(0, int(byte / weight) % 2); put(1, int(byte / weight) % 2)
            }
            put(0, 0); put(1, 0)
        }
        BEGIN {
            print "Time [s],SCL,SDA,LED0"; led = 1; put(1, 1)
            for (i = 1; i <= transfers; i++) {
                put(1, 0); send(192); send(6); send(led); led = !led; put(0, 0); put(1, 0); put(1, 1)
            }
        }'
}

# The same as an oscilloscope has it.
volts() {
    capture "$1" | sed '1s/^/Model,Scope\n/; 2,$ { s/,1/,3.3/g; s/,0/,0.1/g; }'
}

# table FORMAT LENGTH: the same bytes, a millisecond apart, as some tool has decoded them.
table() {
    awk -v format="$1" -v transfers=$((10000 * $2)) 'BEGIN {
        if (format == "logic1") print "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK"
        if (format == "logic2") print "name,type,start_time,duration,ack,address,read,data"
        for (i = 1; i <= transfers; i++) {
            t = sprintf("%03d.%03d", i / 1000, i % 1000); on = i % 2
            if (format == "logic1")
                printf "%s,%06d,0x60,0x06,Write,ACK\n%s1,%06d,0x60,0x0%d,Write,ACK\n", t, i, t, i, on
            if (format == "logic2")
                printf "I2C,start,%s,0\nI2C,address,%s1,0,true,0x60,false\nI2C,data,%s2,0,true,,,0x06\n" \
                    "I2C,data,%s3,0,true,,,0x0%d\nI2C,stop,%s4,0\n", t, t, t, t, on, t
            if (format == "sigrok")
                printf "i2c-1: Start\ni2c-1: Address write: 60\ni2c-1: ACK\ni2c-1: Data write: 06\n" \
                    "i2c-1: ACK\ni2c-1: Data write: 0%d\ni2c-1: ACK\ni2c-1: Stop\n", on
            if (format == "ftrace")
                printf " a-1 %s: i2c_write: i2c-1 #0 a=060 f=0000 l=2 [06-0%d]\n" \
                    " a-1 %s3: i2c_result: i2c-1 n=1 ret=1\n", t, on, t
        }
    }'
}

formatted() { table "$format" "$1"; }

# Unlike time, the count is the same in every run.
instructions() {
    valgrind --tool=cachegrind --cache-sim=no --cachegrind-out-file="$work/counts" "$@" >"$work/out" 2>&1 ||
        { cat "$work/out" >&2 && exit 2; }
    sed -n 's/^summary: //p' "$work/counts"
}

# compare WHAT INPUT EXTENSION ARGUMENT... judges the work, and leaves the ratio of memory in $memory.
compare() {
    local what=$1 input=$2 file=$work/input.$3 length counts=()
    shift 3
    rm -f "$work"/*.log
    for length in 1 10; do
        "$input" $length >"$file"
        counts[length]=$(instructions "$build/dimsim" "$@" "$file")
        for _ in 1 2 3; do
            measure $length "$build/dimsim" "$@" "$file"
        done
    done
    judge "$what: instructions" "${counts[10]} / ${counts[1]}" '<=' 10
    memory="$(megabytes 10) / $(megabytes 1)"
}

echo "Ten times longer against the usual length"
compare "run, 3 s of blinking" blinking i2c run
judge "  memory" "$memory" '<=' 1.1
compare "run, 30,000 transfers" transfers i2c run
show "  memory, which holds the script" "$memory"
for command in decode replay explain; do
    compare "$command, 100,000 transfers" capture csv "$command" --chip pca9532
    judge "  memory" "$memory" '<=' 1.1
done
compare "decode, the same in volts" volts csv decode --threshold 1.65V
judge "  memory" "$memory" '<=' 1.1
for format in logic1 logic2 sigrok ftrace; do
    compare "decode, the same from $format" formatted txt decode
    judge "  memory" "$memory" '<=' 1.1
done
