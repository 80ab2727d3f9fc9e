#!/bin/bash
# Usage: captures.sh DIMSIM FOLDER
# Checks decode and replay on real captures from sigrok-dumps. FOLDER/SOURCES.txt names each file
# on a line of its own, and then its channels as "-P i2c:scl=NAME:sda=NAME".
set -euo pipefail

if [ $# -ne 2 ] || [ ! -f "$2/SOURCES.txt" ]; then
    echo "Usage: $0 DIMSIM FOLDER, where FOLDER has .sr files and SOURCES.txt" >&2
    exit 2
fi
if ! command -v sigrok-cli >/dev/null; then
    echo "sigrok-cli is missing: install the package sigrok-cli" >&2
    exit 2
fi
dimsim=$1 folder=$2 failures=0
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "FAIL $*"
    failures=$((failures + 1))
}

# Prints what sigrok finds, as script lines. A last byte with no ACK slot is left out.
sigrok_lines() {
    sigrok-cli -i "$1" -P "$2:address_format=unshifted" -A i2c=addr-data | awk '
        /: Start/ { print "start" }
        /: Stop/ { print "stop" }
        /: (Address|Data) / { byte = "0x" tolower($NF); read = /Data read/ }
        /: ACK/ { print read ? "recv ack = " byte : "send " byte }
        /: NACK/ { print read ? "recv nack = " byte : "send " byte " = nack" }'
}

# sigrok looks for no START or STOP while it waits for an address, so those are left out.
our_lines() {
    awk '/^(start|stop)/ && !waiting { print; waiting = /^start/ }
        /^(send|recv)/ { print; waiting = 0 }' "$1"
}

check_decode() {
    local name decoder status=0
    name=$(basename "$1")
    decoder=$(awk -v name="$name" '$0 == name { found = 1 } found && /-P i2c/ { print $NF; exit }' \
        "$folder/SOURCES.txt")
    if [[ ! $decoder =~ ^i2c:scl=(.+):sda=(.+)$ ]]; then
        fail "$name: SOURCES.txt does not give its channels"
        return
    fi
    "$dimsim" decode --scl "${BASH_REMATCH[1]}" --sda "${BASH_REMATCH[2]}" "$1" >"$scratch/script"
    sigrok_lines "$1" "$decoder" >"$scratch/sigrok"
    our_lines "$scratch/script" >"$scratch/ours"
    { echo "chip pca9532" && cat "$scratch/script"; } >"$scratch/script.i2c"
    "$dimsim" run --dut model --fail-dir "$scratch" "$scratch/script.i2c" &>"$scratch/run" || status=$?

    if [ ! -s "$scratch/sigrok" ] || ! diff "$scratch/sigrok" "$scratch/ours" >"$scratch/diff"; then
        fail "$name: sigrok (<) and decode (>) differ"
        head "$scratch/diff"
    elif [ "$status" -gt 1 ]; then
        fail "$name: run refuses the script"
        cat "$scratch/run"
    else
        echo "PASS $name   $(grep -c 0x "$scratch/ours") bytes, their ACKs, STARTs and STOPs"
    fi
}

check_stranger() {
    local status=0
    "$dimsim" replay --chip pca9532 "$1" >"$scratch/report" 2>&1 || status=$?
    if [ "$status" -eq 1 ] && grep -q 'another kind of chip sits at 0x60' "$scratch/report"; then
        echo "PASS $(basename "$1")   is not taken for a PCA9532"
    else
        fail "$(basename "$1"): replay should find another kind of chip"
        cat "$scratch/report"
    fi
}

for capture in "$folder"/*.sr; do
    check_decode "$capture"
done
check_stranger "$folder/atecc508a_snippet.sr"
[ "$failures" -eq 0 ]
