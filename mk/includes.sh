#!/bin/sh
# Usage: includes.sh FOLDER GROUP...
# Fails unless each group of FOLDER includes only itself and those named before it, no flow includes
# another, and no modules include each other in a circle. A module is NAME.c with its NAME.h.
set -eu
cd "$1"
shift

find . -type f \( -name '*.[ch]' -o -name '*.?pp' \) -exec grep -Hn '^ *# *include *"' {} + |
    sort | awk -F '[:"]' -v groups="$*" '
    function module(path) { sub(/\.[a-z]+$/, "", path); return path }
    function complain(text) { print text; failed = 1 }
    function visit(node, trail,    n, i, next_nodes) {
        if (state[node] == "open")
            complain("a circle of includes:" substr(trail, index(trail " ", " " node " ")) " " node)
        if (state[node])
            return
        state[node] = "open"
        n = split(edges[node], next_nodes, " ")
        for (i = 1; i <= n; i++)
            visit(next_nodes[i], trail " " node)
        state[node] = "done"
    }
    BEGIN { for (i = split(groups, names, " "); i; i--) rank[names[i]] = i }
    $4 != "dimmer.h" {
        file = substr($1, 3)
        place = file ":" $2 ": "
        split(file, from, "/")
        to_depth = split($4, to, "/")
        if (!(from[1] in rank) || !(to[1] in rank) || $4 ~ /\.\./)
            complain(place "a path must start with one of: " groups)
        else if (rank[to[1]] > rank[from[1]])
            complain(place from[1] " may not include " $4 ", which is in a later group")
        else if (from[1] == "flows" && to[1] == "flows" && to_depth > 2 && from[2] != to[2])
            complain(place "only its own flow may include " $4)
        if (module(file) != module($4))
            edges[module(file)] = edges[module(file)] " " module($4)
        nodes[NR] = module(file)
    }
    END {
        for (i = 1; i <= NR; i++)
            visit(nodes[i], "")
        exit failed
    }' >&2
