#!/bin/sh
# What results and verdicts say beyond their bounds, and claims whose terms cancel.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

# a_constant_may_cancel PLUGIN SENSE RELATION SIDE: the optimum is SIDE - 1e7.
a_constant_may_cancel() {
    printf '%s\n obj: 3 x + 7 y - 10000000\nSubject To\n c: 3 x + 7 y %s %s\nEnd\n' \
        "$2" "$3" "$4" >in.lp
    mwu solve "$1" in.lp --solution good.json --abs-eps 1e-3
    exits 0 mwu verify "$1" in.lp good.json --json
    holds "$(field lower) <= $4 - 1e7 + 1e-6 && $(field upper) >= $4 - 1e7 - 1e-6"
    sed 's/"lower": [^,]*/"lower": -5/' good.json >bad.json
    exits 1 mwu verify "$1" in.lp bad.json
    has err "lower is given as -5"
}

# The optimum is 0, at 0, which the point reaches by moves across a wide box.
moves_may_cancel() {
    printf 'Minimize\n obj: 3 x - 7 y\nSubject To\n c: 3 x - 7 y >= 0\n d: x + y = 0\n' >in.lp
    printf 'Bounds\n -1000 <= x <= 1000\n -7 <= y <= 9\nEnd\n' >>in.lp
    exits 0 mwu solve lp in.lp --solution good.json
    exits 0 mwu verify lp in.lp good.json --json
    holds "$(field objective) ^ 2 < 1e-2 && $(field violation) <= 1e-3"
    same "$(field assumption)" null
}

# The optimum is -1000, beyond the box.
an_assumed_box_is_always_named() {
    printf 'Minimize\n obj: x\nSubject To\n c: x - y >= 0\n d: y - x >= 0\n' >in.lp
    printf ' e: x + y >= -2000\nBounds\n x free\n y free\nEnd\n' >>in.lp
    exits 0 mwu solve lp in.lp --set bound=100 --quiet --solution good.json
    has out "assuming   bound=100"
    exits 0 mwu verify lp in.lp good.json --set bound=100 --json
    has out '"assumption": "bound=100'
    printf '[problem]\nplugin = lp\nfiles = in.lp\nbound = 100\n' >grid.ini
    exits 0 mwu run grid.ini -o runs
    has runs/results.csv ",no,bound=100"
    exits 0 mwu report runs
    has runs/report.html "under an assumption"
}

# x = 500 is feasible.
so_is_one_behind_infeasibility() {
    printf 'Minimize\n obj: x\nSubject To\n c: x - y = 500\nEnd\n' >in.lp
    exits 4 mwu solve lp in.lp --set bound=100 --json
    has out '"assumption": "bound=100'
}

# Maximise -X11 with X12 = 1, which leaves X22 free.
so_is_an_assumed_trace() {
    printf '1\n1\n2\n1\n0 1 1 1 -1\n1 1 1 2 0.5\n' >in.dat-s
    exits 0 mwu solve sdp in.dat-s --set trace=5 --solution good.json --json
    same "$(field assumption)" "a trace of at most 5"
    exits 0 mwu verify sdp in.dat-s good.json --set trace=5
    has out "assuming   a trace of at most 5"
    has out violation
}

forgotten_options_are_named() {
    printf '2\n1\n1\n1 2 4 10\n1 2 5\n' >network
    exits 0 mwu solve flow network --set objective=mincost --solution good.json
    exits 1 mwu verify flow network good.json --set objective=concurrent
    has err "found with other options: objective=mincost"
    exits 0 mwu verify flow network good.json --set objective=mincost
}

for side in 10000000 10000001; do
    check a_constant_may_cancel cover Minimize '>=' $side
    check a_constant_may_cancel pack Maximize '<=' $side
done
check moves_may_cancel
check an_assumed_box_is_always_named
check so_is_one_behind_infeasibility
check so_is_an_assumed_trace
check forgotten_options_are_named
finish
