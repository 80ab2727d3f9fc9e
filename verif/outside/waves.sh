#!/usr/bin/env bash
# Usage: verif/outside/waves.sh DIMSIM FOLDER
# Checks dimsim diff on other tools' waveform files, such as those of github.com/ekiwi/wellen:
# each equals itself, each VCD equals the FST of its name, and a flipped value is found.
set -euo pipefail
shopt -s nullglob
export LC_ALL=C

dimsim=${1:?name the dimsim program}
folder=${2:?name the folder of .vcd and .fst files}
command -v fst2vcd >/dev/null || {
    echo "fst2vcd is missing: install the package gtkwave" >&2
    exit 2
}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
failed=0 selves=0 twins=0 flips=0

fail() {
    echo "FAIL $1"
    sed 's/^/  /' "$work/out"
    failed=$((failed + 1))
}

# Copies a VCD with the last bit of one value flipped: the last value that is the only one of its
# signal at its time. Puts in $work/flip that time in femtoseconds, then the signal's names.
flip() {
    awk -v note="$work/flip" '
        function declare(    i, word) {
            for (i = 1; i <= NF; i++) {
                word = $i
                if (word != "$end") { words[++count] = word; continue }
                if (words[1] == "$var" && words[2] !~ /real|string|event/) {
                    sub(/^\\/, "", words[5]); sub(/\[[-0-9]+:[-0-9]+\]$/, "", words[5])
                    names[words[4]] = names[words[4]] "\n" scopes[depth] words[5]
                }
                if (words[1] == "$scope") {
                    scopes[depth + 1] = scopes[depth] (count > 2 ? words[3] "." : ""); depth++
                }
                if (words[1] == "$upscope") depth--
                if (words[1] == "$timescale") scale = words[2] (count > 2 ? words[3] : "")
                count = 0
            }
        }
        BEGIN { depth = 0; scale = "1ns"; time = 0 }
        { sub(/\r$/, ""); lines[NR] = $0 }
        !count && /^(#|\$dumpvars)/ { body = 1 }
        !body { declare(); next }
        {
            for (i = 1; i <= NF; i++) {
                field = i
                if ($i ~ /^#/) { time = substr($i, 2); continue }
                code = $i ~ /^[bBrRsS]/ ? $(++i) : substr($i, 2)
                if (seen[time, code]++ == 0 && code in names && $field ~ /^([01]|b[01]+$)/) {
                    found++; at[found] = NR; fields[found] = field; times[found] = time; codes[found] = code
                }
            }
        }
        END {
            while (found && seen[times[found], codes[found]] > 1) found--
            if (!found) exit 1
            $0 = lines[at[found]]; value = $fields[found]
            place = value ~ /^b/ ? length(value) : 1
            $fields[found] = substr(value, 1, place - 1) (1 - substr(value, place, 1)) substr(value, place + 1)
            lines[at[found]] = $0
            for (i = 1; i <= NR; i++) print lines[i]
            unit = scale; sub(/^[0-9]+/, "", unit)
            power = unit == "s" ? 5 : index("fpnum", substr(unit, 1, 1)) - 1
            printf "%.17g%s\n", times[found] * scale * 1000 ^ power, names[codes[found]] >note
        }' "$1"
}

# The first difference must be at the flip's time, and the signals that differ exactly its names.
found_flip() {
    awk -v wanted="$(head -n 1 "$work/flip")" '$1 == "first" && $2 == "difference" {
            time = $4 * 1000 ^ ($5 == "s:" ? 5 : index("fpnum", substr($5, 1, 1)) - 1)
            right = (time - wanted) ^ 2 <= (wanted * 1e-14) ^ 2
        }
        END { exit !right }' "$work/out" &&
        cmp -s <(tail -n +2 "$work/flip" | sort) \
            <(awk '$1 == "signal" { on = 1; next } !NF { on = 0 } on { print $1 }' "$work/out" | sort)
}

for file in "$folder"/*.vcd "$folder"/*.fst; do
    selves=$((selves + 1))
    "$dimsim" diff "$file" "$file" >"$work/out" 2>&1 || fail "$file against itself"

    text=$file
    if [[ $file == *.fst ]]; then
        text=$work/text.vcd
        fst2vcd "$file" >"$text"
    fi
    for twin in "${text%.vcd}.fst" "$text.fst"; do
        [[ -f $twin ]] || continue
        twins=$((twins + 1))
        "$dimsim" diff "$file" "$twin" >"$work/out" 2>&1 || fail "$file against $twin"
    done

    if ! flip "$text" >"$work/flipped.vcd"; then
        echo "note: $file has no value of 0 and 1 to flip"
        continue
    fi
    flips=$((flips + 1))
    status=0
    "$dimsim" diff "$file" "$work/flipped.vcd" >"$work/out" 2>&1 || status=$?
    if ((status != 1)) || ! found_flip; then
        fail "$file with a flip at (fs, signals) $(tr '\n' ' ' <"$work/flip")"
    fi
done

echo "waves: $selves files against themselves, $twins VCDs against their FST, $flips flipped; $failed failed"
((selves && twins && flips && !failed))
