#!/bin/sh
# Usage: size.sh YOSYS_VERSION LEAST_MHZ [CHIP.log MOST_CELLS]...
# Prints a table from nextpnr's logs, and exits with 1 if a core misses a bar. The bars hold only
# for a CHIP.json, beside the log, that this version of Yosys made.
set -eu

bars_yosys=$1 least_mhz=$2
shift 2
status=0 other_yosys=

print_row() { printf '%-8s %11s %8s %5s %9s%s\n' "$@"; }

print_row Core 'Logic cells' 'at most' MHz 'at least' ''
while [ $# -gt 0 ]; do
    log=$1 most_cells=$2
    shift 2
    cells=$(sed -n 's|.*ICESTORM_LC: *\([0-9]*\)/.*|\1|p' "$log")
    # The last figure is the one after routing. It is rounded down.
    mhz=$(sed -n 's/.*Max frequency for clock.*: \([0-9]*\)\.[0-9]* MHz.*/\1/p' "$log" | tail -n 1)
    if [ -z "$cells" ] || [ -z "$mhz" ]; then
        echo "$log: nextpnr gave no count of logic cells, or no frequency" >&2
        exit 2
    fi
    yosys=$(sed -n 's/^ *"creator": "Yosys \([^ "]*\).*/\1/p' "${log%.log}.json")
    if [ -z "$yosys" ]; then
        echo "${log%.log}.json: names no version of Yosys" >&2
        exit 2
    fi
    missed=
    [ "$cells" -le "$most_cells" ] || missed='  too big'
    [ "$mhz" -ge "$least_mhz" ] || missed="$missed  too slow"
    if [ "$yosys" != "$bars_yosys" ]; then
        other_yosys=$yosys
    elif [ -n "$missed" ]; then
        status=1
    fi
    print_row "$(basename "$log" .log)" "$cells" "$most_cells" "$mhz" "$least_mhz" "$missed"
done
[ -z "$other_yosys" ] ||
    echo "Only a report: the bars were set with Yosys $bars_yosys, and this is $other_yosys."
exit $status
