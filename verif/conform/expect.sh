# shellcheck shell=sh
# Sourced by a script whose arguments are DIMSIM and FOLDER, and which runs from the top of the tree.
set -eu
dimsim=$1
cache=$2/cache
out=$2/$(basename "$0" .sh)
log=$out.log
mkdir -p "$out"

wrong() {
    cat "$log" >&2
    echo "$0: $1" >&2
    exit 1
}

# ends STATUS ARGUMENT...: of dimsim
ends() {
    wanted=$1 status=0
    shift
    "$dimsim" "$@" >"$log" 2>&1 || status=$?
    [ $status = "$wanted" ] || wrong "dimsim $*: expected status $wanted, not $status"
}

# conform STATUS ARGUMENT...
conform() {
    wanted=$1
    shift
    ends "$wanted" conform --cache "$cache" --out "$out" "$@"
}

# says PATTERN...: the last command printed each
says() {
    for pattern; do
        grep -qE -- "$pattern" "$log" || wrong "expected '$pattern'"
    done
}

# fails ID...: just those requirements
fails() {
    [ "$(awk '/^FAIL  / {print $2}' "$log" | xargs)" = "$*" ] || wrong "expected just $* to fail"
}
