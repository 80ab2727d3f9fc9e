#!/bin/sh
# Usage: packages.sh setup [GOAL...]   Installs what those goals lack, or what any goal does
#        packages.sh need PROBE PACKAGE   Fails with one line if PROBE is missing or too old
set -euf
table=$(dirname "$0")/packages.txt
: "${CC:=cc}" "${CXX:=c++}" "${VERILATOR:=verilator}" "${PKG_CONFIG:=pkg-config}" "${CPPFLAGS:=}"

# The compilers and flags are lists of words.
# shellcheck disable=SC2086
is_there() {
    case $1 in
    \<*) echo "#include $1" | $CC $CPPFLAGS -E -xc - ;;
    python:*) /usr/bin/python3 -c "import ${1#*:}" || python3 -c "import ${1#*:}" ;;
    file:*) (set +f && ls ${1#*:}) ;;
    pkg:*) $PKG_CONFIG --exists "${1#*:}" ;;
    runtime:*) runtimes=$(clang -print-resource-dir) && find "$runtimes/lib/" -name "*${1#*:}*" | grep . ;;
    \$*) eval "set -- $1" && command -v "$1" ;;
    *) PATH=$PATH:/usr/sbin command -v "$1" ;;
    esac >/dev/null 2>&1
}

# Usage: too_old PROGRAM PROBE. If the probe names a later version, says so.
too_old() {
    case $2 in *'>='*) ;; *) return 1 ;; esac
    have=$("$1" -V 2>/dev/null | sed -En 's/^(Verilator|Yosys) ([0-9]+\.[0-9]+).*/\2/p')
    [ -n "$have" ] || return 1
    least=${2#*>=}
    [ "$(printf '%s\n' "$have" "$least" | sort -t . -k 1,1n -k 2,2n | head -n 1)" != "$least" ] &&
        echo "$1 $have is too old: dimsim needs $least or later, which environment.yml gives" >&2
}

need() {
    while read -r debian probe conda brew _; do
        [ "$debian" = "$2" ] || continue
        if is_there "$1"; then
            ! too_old "$1" "$probe" || exit 2
            return
        fi
        names="$debian (Debian)"
        [ "$conda" = - ] || names="$names, $conda (conda-forge)"
        [ "$brew" = - ] || names="$names, $brew (Homebrew)"
        echo "${1#*:} is missing: install the package $names, or run 'make setup'" >&2
        exit 2
    done <"$table"
    echo "$table does not name the package $2" >&2
    exit 2
}

# Usage: is_for PATTERNS GOAL...
is_for() {
    patterns=$1
    shift
    for goal; do
        case $goal in test | sanitize | test-needs | */unit) goal=tests ;; esac
        for pattern in $patterns; do
            # shellcheck disable=SC2254 # it is a pattern
            case $goal in $pattern) return ;; esac
        done
    done
    [ $# -eq 0 ]
}

add() {
    case " $1 " in *" $2 "*) echo "$1" ;; *) echo "${1:+$1 }$2" ;; esac
}

advise() {
    echo "Missing, by Debian's names: $for_apt"
    ! command -v apt-get >/dev/null || echo "  As root:        apt-get install $for_apt"
    [ -z "$for_conda" ] || echo "  With conda:     conda env create -f environment.yml && conda activate dimsim"
    for package in $for_conda; do
        grep -Eq -- "- $package( |\$)" "$(dirname "$0")/../environment.yml" || beyond=$(add "$beyond" "$package")
    done
    [ -z "$beyond" ] || echo "    and then:     conda install -c conda-forge $beyond"
    [ -z "$for_brew" ] || echo "  With Homebrew:  brew install $for_brew"
    [ -n "$needed" ] || echo "They are optional: all that does not use them works without."
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# A release of Debian or Ubuntu that lacks one package still gets the others.
# shellcheck disable=SC2086 # lists of words
install() {
    offered=
    for package in $for_apt; do
        if apt-cache show "$package" 2>/dev/null | grep -q '^Package:'; then
            offered=$(add "$offered" "$package")
        else
            echo "warning: apt offers no $package" >&2
        fi
    done
    echo "Installing: $offered"
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $offered
}

setup() {
    # Unlike gcc, clang keeps its coverage tools apart.
    case "$CC $* " in *clang*' coverage '*) set -- "$@" clang-coverage ;; esac
    for_apt='' for_conda='' for_brew='' beyond='' needed=''
    while read -r debian probe conda brew kind goals; do
        case $debian in '#'* | '') continue ;; esac
        if ! is_for "$goals" "$@" || is_there "${probe%>=*}"; then continue; fi
        for_apt=$(add "$for_apt" "$debian")
        [ "$conda" = - ] || for_conda=$(add "$for_conda" "$conda")
        [ "$brew" = - ] || for_brew=$(add "$for_brew" "$brew")
        [ "$kind" = optional ] || needed=yes
    done <"$table"
    [ -n "$for_apt" ] || return 0

    if ! command -v apt-get >/dev/null; then
        advise
    elif { [ "$(id -u)" -eq 0 ] || command -v sudo >/dev/null; } && as_root apt-get update; then
        install
    else
        advise >&2
        [ -z "$needed" ] || exit 2
    fi
}

case ${1-} in
setup | need) "$@" ;;
*) sed -n '2,3s/^# //p' "$0" >&2 && exit 2 ;;
esac
