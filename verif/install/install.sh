#!/bin/bash
# Usage: install.sh TARBALL clone|tarball...
# Builds and installs from each source, removes its tree, and uses what was installed from another
# folder. Start at the top of the tree; a clone has only what is committed.
set -euo pipefail
tarball=$(realpath "$1") origin=$PWD
shift
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export XDG_CACHE_HOME=$scratch/cache

fail() {
    cat "$scratch/log"
    echo "FAIL $source: $1"
    exit 1
}

# Usage: step WHAT COMMAND...
step() {
    "${@:2}" >"$scratch/log" 2>&1 || fail "$1"
    echo "PASS $source: $1"
}

fetch() {
    case $source in
    clone) git clone --quiet "$origin" "$tree" ;;
    tarball) mkdir "$tree" && tar -xzf "$tarball" --strip-components 1 -C "$tree" ;;
    *) echo "The source must be clone or tarball." && false ;;
    esac
}

# Unoptimised, to save time.
make_there() {
    make -C "$tree" BUILD=build CFLAGS=-O0 CXXFLAGS=-O0 DESTDIR= PREFIX="$prefix" "$@"
}

stage_and_uninstall() {
    local stage="$scratch/$source's stage"
    make_there install DESTDIR="$stage" && test -x "$stage$prefix/bin/dimsim" &&
        ! test -e "$prefix" && ! grep -rF "$stage" "$stage" &&
        make_there uninstall DESTDIR="$stage" &&
        ! find "$stage" ! -type d -o -name dimsim | grep .
}

# Usage: link_and_run COMPILER LANGUAGE FLAG...
link_and_run() {
    local flags
    # shellcheck disable=SC2162 # pkg-config escapes spaces with backslashes
    read -a flags < <(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs dimmer) &&
        "$1" -Wall -Wextra -Werror -x "$2" "$data"/examples/firmware/*.c "${flags[@]}" "${@:3}" &&
        LD_LIBRARY_PATH=$prefix/lib ./a.out
}

link_shared() {
    link_and_run "$@" && readelf -d a.out | grep 'NEEDED.*libdimmer\.so\.[0-9]*]'
}

for source; do
    tree=$scratch/$source-tree prefix="$scratch/$source prefix"
    dimsim=$prefix/bin/dimsim data=$prefix/share/dimsim
    step "it unpacks" fetch
    step "it builds" make_there
    step "uninstall empties DESTDIR" stage_and_uninstall
    step "make install" make_there install
    rm -rf "$tree"
    mkdir "$scratch/$source-work"
    cd "$scratch/$source-work"

    step "dimsim regress" "$dimsim" regress --filter registers
    step "dimsim conform" "$dimsim" conform --chip pca9531 --top pca9531 --only bus-hold \
        "$data"/rtl/*.v
    step "dimsim explain" "$dimsim" explain "$data/verif/scenarios/pca9632-blink.i2c"
    step "dimsim exec" "$dimsim" exec --chip pca9532 -- i2cget -y 1 0x60 3
    step "C links through pkg-config" link_shared gcc c
    step "C++ links through pkg-config" link_shared g++ c++
    step "C links statically" link_and_run gcc c -static
done
