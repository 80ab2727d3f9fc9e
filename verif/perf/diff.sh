#!/usr/bin/env bash
# dimsim diff on two large VCDs against vcd2fst reading one, and on two FSTs against fst2vcd reading both.
# shellcheck source=verif/perf/measure.sh
. "$(dirname "$0")/measure.sh"

runs=3
size=200

# race SHAPE BAR_FOR_VCD
race() {
    local shape=$1 run style
    for style in a b; do
        "$build/big-vcd" $size "$shape" $style >"$work/$style.vcd"
    done
    vcd2fst "$work/b.vcd" "$work/b.fst" >/dev/null
    for ((run = 0; run < runs; run++)); do
        measure "$shape-vcd2fst" vcd2fst "$work/a.vcd" "$work/a.fst"
        measure "$shape-vcd" "$build/dimsim" diff "$work/a.vcd" "$work/b.vcd"
        for style in a b; do
            measure "$shape-fst2vcd-$style" fst2vcd -o /dev/null "$work/$style.fst"
        done
        measure "$shape-fst" "$build/dimsim" diff "$work/a.fst" "$work/b.fst"
    done

    local fst2vcd
    fst2vcd="($(cpu_seconds "$shape-fst2vcd-a") + $(cpu_seconds "$shape-fst2vcd-b"))"
    echo "dimsim diff, $shape: CPU seconds and peak MB, medians of $runs runs"
    show "vcd2fst, one VCD of $size MB" "$(cpu_seconds "$shape-vcd2fst")"
    show "diff, two of $size MB" "$(cpu_seconds "$shape-vcd")"
    judge "diff / vcd2fst" "$(cpu_seconds "$shape-vcd") / $(cpu_seconds "$shape-vcd2fst")" '<=' "$2"
    judge "diff's memory" "$(megabytes "$shape-vcd")" '<=' 32
    show "fst2vcd, their two FSTs" "$fst2vcd"
    show "diff, the same two" "$(cpu_seconds "$shape-fst")"
    judge "diff / fst2vcd" "$(cpu_seconds "$shape-fst") / $fst2vcd" '<=' 1
    judge "diff's memory" "$(megabytes "$shape-fst")" '<=' 64
}

race clock 0.35
race busy 0.5
# Through pipes, to spare the disk.
measure long "$build/dimsim" diff <("$build/big-vcd" $((10 * size)) busy a) <("$build/big-vcd" $((10 * size)) busy b)
judge "memory with VCDs ten times longer (one run)" "$(megabytes long)" '<=' 32
