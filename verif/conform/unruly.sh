#!/bin/sh
# Usage: unruly.sh DIMSIM FOLDER, both absolute.
# A design that hangs, crashes or prints must get a clear result, from a folder outside the tree.
set -eu
dimsim=$1
cache=$2/cache
work=$2/"un ruly's <folder>"
rm -rf "$work"
mkdir -p "$work"
cp "$(dirname "$0")/unruly.sv" "$work/my design.sv"
cd "$work"

# expect STATUS FILE TEXT: of the last run
expect() {
    [ "$status" = "$1" ] && grep -qF -- "$3" "$2" && return
    cat out err >&2
    echo "expected status $1, not $status, and '$3' in $2" >&2
    exit 1
}

conform() {
    status=0
    "$dimsim" conform --chip "pca9531@$1" --top unruly --only 'address-*' --cache "$cache" \
        --out "$work/the results" 'my design.sv' >out 2>err || status=$?
    xmllint --noout 'the results/junit.xml' 'the results/index.html'
}

conform 0x60
expect 1 out 'address 0x60 was not acknowledged'
expect 1 'the results/junit.xml' 'tests="2" failures="1"'
expect 1 'the results/index.html' '<svg'
conform 0x61
expect 2 out 'Unchanged:'
expect 2 out 'the design hangs'
conform 0x62
expect 2 out 'the design crashed'
expect 2 'the results/junit.xml' '<error'
conform 0x63
expect 1 err 'finish is ignored'
expect 1 err 'design: PASS'
conform 0x64
expect 2 out 'did not converge'
echo 'A design that hangs, crashes, oscillates or prints gets a clear result'
