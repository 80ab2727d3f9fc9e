#!/usr/bin/env bash
# Proves each property of one chip, reaches it, and breaks it with its planted fault.
# Usage: prove.sh CHIP FOLDER CLK_HZ 'MACROS' SOURCE...
set -euo pipefail
chip=$1 folder=$2 clk_hz=$3 macros=$4
shift 4
here=$(dirname "$0")
sources=("$here"/{properties,observer,spiker}.v "$@")

# In clocks. The depths must outlast the histories in spiker.v and observer.v.
filter=$((clk_hz * 3 / 10000000)) # the longest, 300 ns
twin_depth=$((2 * filter + 4))
depth=$((3 * filter + 8))
tour_length=$((clk_hz * 4 / 10000)) # 400 us

# graph NAME TOP SOURCE...: the chip is made into gates first, and copied for its twin afterwards.
graph() {
    yosys -q -p "read_verilog -sv -defer -I$here $macros ${*:3}; hierarchy -check -top $2" \
        -p 'proc -norom; flatten any_chip; opt_expr; opt_clean; wreduce; async2sync; dffunmap' \
        -p 'techmap; setundef -zero; aigmap; flatten; splitnets; opt_clean -purge' \
        -p "write_aiger -zinit -map $folder/$1.map $folder/$1.aig"
}

# output GRAPH PORT BIT: the number by which ABC knows it.
output() {
    awk -v port="$2" -v bit="$3" '$1 == "output" && $3 == bit && $4 == port { print $2 }' \
        "$folder/$1.map"
}

# never PORT BIT: k-induction, with its base case. Each writes a log.
never() {
    local log=$folder/$1-$2 cone
    cone="read $folder/merged.aig; &get; &cone -O $(output free "$1" "$2"); &put; scleanup"
    yosys-abc -s -c "$cone; bmc3 -F $depth" >"$log-base.log" &&
        yosys-abc -s -c "$cone; ind -F $depth" >"$log-step.log" &&
        grep -q "^No output asserted in $depth frames" "$log-base.log" &&
        grep -q '^Networks are equivalent' "$log-step.log"
}

# seen PORT BIT: whether it was ever 1 on the tour.
seen() {
    grep -Eq "^Output +$(output tour "$1" "$2") was asserted" "$folder/tour.log"
}

mkdir -p "$folder"
# The PCA9632 masks its own pull into sda_i. Without the mask, its SDA is as free as the others', which
# takes in all that the mask can give.
sed 's/sda_i && !sda_oe;/sda_i;/' "${sources[@]}" >"$folder/free.v"
graph free properties "$folder/free.v"
# Signals that are proved equal, the twin's and the chip's above all, become one.
yosys-abc -s -c "read $folder/free.aig; scorr -l -F $twin_depth; write $folder/merged.aig" \
    >"$folder/merged.log"

sed -E -f "$here/faults.sed" "${sources[@]}" >"$folder/faulty.v"
graph tour tour "$folder/faulty.v" "$here/tour.v"
yosys-abc -s -c "read $folder/tour.aig; scleanup; sim3 -a -W 2 -R 1 -F $tour_length" \
    >"$folder/tour.log"

# One proof of them all is the quickest. Only if it fails are they tried one by one.
all_proved=true
never any_unproved 0 || all_proved=false

status=0
while read -r name bit words; do
    if ! $all_proved && ! never unproved "$bit"; then
        trouble="not proved: see $folder/unproved-$bit-*.log"
    elif ! seen exercised "$bit"; then
        trouble='not reached'
    elif ! seen caught "$bit"; then
        trouble='not broken by its planted fault'
    else
        printf 'PASS %s %-9s  %s\n' "$chip" "$name" "$words"
        continue
    fi
    printf 'FAIL %s %-9s  %s\n' "$chip" "$name" "$trouble"
    status=1
done < <(sed -En 's|^.define ([A-Z_]+) +([0-9]+) +// |\1 \2 |p' "$here/properties.v")

if never reached 0; then
    echo "FAIL $chip: the prover also proves what the tour shows to be false"
    status=1
fi
exit $status
