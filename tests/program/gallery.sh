#!/bin/sh
# The plugins in examples/, built as a user would build them.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

examples=$here/../../examples
for folder in "$examples"/*/; do
    [ -f "$folder/compare.ini" ] && [ ! -f "$folder/module.c" ] || continue # a template of `mwu new`
    build_plugin "$(basename "$folder")" "$folder"
done

# brackets OPTIMUM: the result has a bound, and none is on the wrong side.
brackets() {
    lower=$(field lower) upper=$(field upper)
    [ "$lower $upper" != 'null null' ] || fail "there is no bound"
    [ "$lower" = null ] || holds "$lower <= $1 + 1e-7"
    [ "$upper" = null ] || holds "$upper >= $1 - 1e-7"
}

# has_optimum PLUGIN FILE OPTIMUM
has_optimum() {
    exits 0 mwu check "$1" "$2"
    exits 0 mwu solve "$1" "$2" --json
    same "$(field status)" solved
    brackets "$3"
    mwu list | grep -q cutting-plane || exit $SKIP # it is left out without Clp
    # A wide interval would hold the optimum of a wrong model too.
    exits 0 mwu solve "$1" "$2" --method cutting-plane --eps 1e-6 --json
    same "$(field status)" solved
    brackets "$3"
}

# sample PLUGIN OPTIMUM
sample() {
    has_optimum "$1" "$examples/$1/sample.txt" "$2"
}

# small PLUGIN OPTIMUM TEXT
small() {
    echo "$3" >small.txt
    has_optimum "$1" small.txt "$2"
}

# refuses PLUGIN EDIT MESSAGE: for the sample after an edit by sed.
refuses() {
    sed "$2" "$examples/$1/sample.txt" >bad.txt
    exits 2 mwu solve "$1" bad.txt
    has err "bad.txt:$3"
}

# rounds PLUGIN VALUE
rounds() {
    exits 0 mwu solve "$1" "$examples/$1/sample.txt" --solution answer.json
    same "$(field subset_value answer.json)" "$2"
    has answer.json '"subset": ['
}

# A cut of a grid of 24 by 24, whose pool is too large for an LP. The optimum is SciPy's maximum flow.
large_cut() {
    awk 'function draw(n) { seed = (seed * 75 + 74) % 65537; return seed % n }
        BEGIN { print 576, 1104; for (i = 0; i < 576; i++) print draw(41) - 20
            for (i = 1; i <= 576; i++) {
                if (i % 24) print i, i + 1, 1 + draw(10)
                if (i <= 552) print i, i + 24, 1 + draw(10)
            } }' >grid.txt
    exits 0 mwu solve submodular grid.txt --json --solution answer.json
    brackets -974
    exits 0 mwu verify submodular grid.txt answer.json
}

disconnected() {
    echo '4 2  1 2 1  3 4 1' >apart.txt
    exits 4 mwu solve trees apart.txt --json
    has out '2 components'
}

# The optima are from HiGHS, through SciPy 1.17.1, on the LP named.
check sample trees 6.5                      # a column for every spanning tree
check sample cutting-stock 47.5625          # a column for every pattern
check sample submodular-flow 38             # a row for every set of nodes
check sample held-karp 315.5                # a row for every subtour
check sample assignment 175.53846153846152  # a column for every set of jobs that fits

# These are by brute force over all subsets.
check sample matroid-intersection 36
check small matroid-intersection 19 '5  9 8 7 2 1  uniform 3  graphic 4  1 2  2 3  3 1  3 4  4 1'
check small matroid-intersection 11 '5  9 8 7 2 -1  partition 3  1 0 2  1 1 2 3 3  uniform 4'
check sample submodular -13.5
check small submodular -6 '4 4  -9 2 -1 6  1 2 4  2 3 1  3 4 2  2 2 5'
check small submodular -3 '4 0  -5 -4 -3 1  count 6 2 1 0'

check rounds matroid-intersection 36
check rounds submodular -13.5
check large_cut
check disconnected
check refuses trees 's/^9 1 3/10 1 3/' '15: '
check refuses cutting-stock 's/^67/121/' '3: '
check refuses held-karp 's/EUC_2D/GEO/' '6: expected DIMENSION and EDGE_WEIGHT_TYPE: EUC_2D'
check refuses held-karp 's/^9 49/8 49/' '15: city 8 is given twice'
check refuses assignment 's/^3 8$/3000 8000/' '12: '
check refuses matroid-intersection 's/^graphic/linear/' '6: expected a matroid'
check refuses submodular 's/^count 5 3/count 3 5/' '10: expected a step of a concave g'
finish
