#!/usr/bin/env bash
# Usage: verif/fuzz/fst_samples.sh FOLDER
# Makes the FSTs that fuzzing starts from: one design, by each of vcd2fst's packers.
set -euo pipefail

folder=${1:?name the folder to fill}

# The date keeps the files the same from run to run. The loop gives the packers something to pack.
# shellcheck disable=SC2016
design() {
    cat <<'END'
$date today $end
$timescale 1ns $end
$timezero -5 $end
$scope module top $end
$attrbegin misc 07 states 2 A B 0 1 1 $end
$var wire 1 ! clk $end
$var wire 1 ! alias $end
$var wire 1 " twin $end
$var wire 4 # nibble [3:0] $end
$var wire 12 $ wide [11:0] $end
$var real 64 % number $end
$var string 0 & text $end
$var event 1 ' fired $end
$var port 2 ( pins $end
$var wire 0 ) nothing $end
$upscope $end
$enddefinitions $end
b1x #
END
    for ((time = 1; time <= 80; time++)); do
        printf '#%d\n%d!\n%d"\nb1%d $\n' $time $((time % 2)) $((time % 2)) $((time / 3 % 2))
    done
    printf '%s\n' '#90' 'z!' 'bUWH- #' 'r1.5 %' 'shello &' "1'" 'pDU 60 06 (' '#95' '$dumpoff' '$end' '#99'
}

mkdir -p "$folder"
for packer in fourpack fastpack zlibpack compress; do
    design | vcd2fst --$packer - "$folder/$packer.fst" >/dev/null
done
