#!/bin/sh
# Places and routes for an iCE40, and fails if timing is missed. nextpnr's log goes beside the result.
# Usage: route.sh DEVICE PACKAGE CROSSING_NS NETLIST.json PINS.pcf RESULT.asc
set -eu
log=${6%.asc}.log

nextpnr-ice40 --quiet --"$1" --package "$2" --json "$4" --pcf "$5" --asc "$6" --log "$log"

# nextpnr reports the paths between two clocks, but holds them to nothing. Its last word counts.
# The self-test's core has a gated clock: 25 ns leaves 16 ns of the half period for the gate.
awk -v limit="$3" '
    /Max delay .*edge .* -> .*edge / { delay[$4 " " $5 " to " $7 " " $8] = $(NF - 1) }
    END {
        for (path in delay)
            if (delay[path] + 0 > limit + 0) {
                print FILENAME ": " path " takes " delay[path] " ns, more than " limit
                missed = 1
            }
        exit missed
    }' "$log" >&2
