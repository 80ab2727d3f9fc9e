#!/bin/bash
# Usage: silicon.sh DIMSIM FOLDER
# Checks that i2cdump prints under `dimsim exec` what it printed for a real PCA9632. FOLDER has the
# hex columns of its dumps at power-on, and after the writes below.
set -euo pipefail

if [ $# -ne 2 ] || [ ! -f "$2/pca9632-power-on.txt" ] || [ ! -f "$2/pca9632-after-init.txt" ]; then
    echo "Usage: $0 DIMSIM FOLDER, with pca9632-power-on.txt and pca9632-after-init.txt" >&2
    exit 2
fi
if ! PATH=$PATH:/usr/sbin command -v i2cdump >/dev/null; then
    echo "i2cdump is missing: install the package i2c-tools" >&2
    exit 2
fi
dimsim=$1 folder=$2 status=0
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

"$dimsim" exec --chip pca9632 --record "$scratch/dumps.i2c" --fail-dir "$scratch" -- \
    sh -e >"$scratch/dumps" 2>"$scratch/log" <<'END' || { cat "$scratch/log" >&2 && exit 1; }
i2cdump -y 1 0x62 b
i2cset -y 1 0x62 0x00 0x00
i2cset -y 1 0x62 0x08 0xff
i2cset -y 1 0x62 0x01 0x20
i2cset -y 1 0x62 0x04 0xff
i2cset -y 1 0x62 0x03 0xff
i2cset -y 1 0x62 0x02 0xff
i2cdump -y 1 0x62 b
END

# Usage: compare NAME LINES
compare() {
    if sed -n "$2p" "$scratch/dumps" | cut -c 1-51 | diff "$folder/$1" -; then
        echo "PASS $1   $(cut -d : -f 2 "$folder/$1" | wc -w) cells"
    else
        echo "FAIL $1: the real chip (<) and dimsim (>) differ"
        status=1
    fi
}

compare pca9632-power-on.txt 2,17
compare pca9632-after-init.txt 19,34
"$dimsim" run --fail-dir "$scratch" "$scratch/dumps.i2c" 2>/dev/null || status=1
exit "$status"
