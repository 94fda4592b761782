#!/bin/sh
# Unbounded masses, heuristic oracles, extra atoms, repair, nearest points and stop=bound, from the
# command line. The optimum of stock.c is 452.25.
# shellcheck source=../program/common.sh
. "$(dirname "$0")/../program/common.sh"
build_plugin stock

# solves CODE TRAITS [OPTION]...: the result is in good.json, which must be valid.
solves() {
    code=$1
    traits=traits=$2
    shift 2
    exits "$code" mwu solve stock - --set "$traits" --solution good.json "$@"
    cp out summary
    exits 0 mwu verify stock - good.json --set "$traits"
}

brackets() {
    holds "$(field lower good.json) <= $1 * (1 + 1e-9) && $1 * (1 - 1e-9) <= $(field upper good.json)"
}

# forged SCRIPT MESSAGE
forged() {
    sed "$1" good.json >bad.json
    exits 1 mwu verify stock - bad.json --set "$traits"
    has err "$2"
}

# finds OPTIMUM TRAITS [OPTION]...
finds() {
    optimum=$1
    shift
    solves 0 "$@"
    same "$(field status good.json)" solved
    brackets "$optimum"
}

outgrows_its_first_cap() {
    exits 0 mwu solve stock - --set traits=lopsided --method "$1" --eps 0.05 --solution good.json -v
    has err "starting afresh"
    brackets 452.25
}

takes_any_scale() {
    exits 0 mwu solve stock - --set price="$1" --set times="$2" --solution good.json
    brackets "452.25 * $1 * $2"
    exits 0 mwu verify stock - good.json --set price="$1" --set times="$2"
}

has_true_masses() {
    solves 0 none
    same "$(grep -o '"cost": [^,]*' good.json | sort -u)" '"cost": 1'
    mass=$(grep -o '"mass": [^,]*' good.json | awk '{ sum += $2 } END { printf "%.9f", sum }')
    holds "($mass - $(field upper good.json)) ^ 2 < 1e-12"
    forged 's/"cost": 1,/"cost": 0.5,/' "costs less than 1"
    # With its honest bound for a mass of 1, this would prove 1313 - 6 if masses were capped.
    echo '{"lower": 1307, "weights": [-1, -1, -1, -1], "oracle_bound": -6}' >good.json
    forged '' "recomputes to 187.571428571429"
}

is_infeasible() {
    exits 4 mwu solve stock - --set traits=unsawable --method "$1"
}

keeps_the_nearest_point() {
    solves 3 exact --method hedge --max-rounds 20
    has summary "of the nearest point; no bound"
    has out violation
    same "$(field status good.json) $(field upper good.json)" "limit null"
    holds "$(field violation good.json) > 1e-6 && $(field lower good.json) <= 452.25"
    early=$(field violation good.json)
    forged '1s/"violation": [^,]*/"violation": 1e-7/' "violation recomputes"
    forged '1s/"violation": [^,]*,//' "breaks its limit"
    forged "1s/\"upper\": null/\"upper\": $(field objective good.json)/" "nothing in the file proves"
    solves 3 exact --method hedge --max-rounds 400
    holds "$(field violation good.json) < $early"
}

# The demand fills all three routes. flow's own members must hold no point that breaks a capacity.
keeps_it_from_a_plugin_that_builds() {
    printf '%s\n' source,target,capacity,cost s,t,1,1 s,a,2,1 a,t,2,1 s,b,4,2 b,t,4,2 >net_links.csv
    printf '%s\n' source,target,demand s,t,7 >net_demands.csv
    set -- flow net_links.csv --set objective=mincost
    exits 3 mwu solve "$@" --method hedge --max-rounds 1 --solution good.json
    has good.json '"mwu.atoms"'
    ! grep '"paths"' good.json || fail "the plugin took the point for a solution"
    exits 0 mwu verify "$@" good.json
    has out violation
    sed '1s/"violation": [^,]*/"violation": 1e-7/' good.json >bad.json
    exits 1 mwu verify "$@" bad.json
    has err "violation recomputes"
}

repairs() {
    solves 3 exact,repair --method hedge --max-rounds 20
    same "$(field violation good.json)" null
    brackets 452.25
    finds 452.25 exact,repair --method hedge --eps 0.1
}

settles() {
    solves 0 exact --method hedge --stop bound --eps 0.02
    same "$(field status good.json)" settled
    holds "$(field lower good.json) <= 452.25 && $(field lower good.json) >= 452.25 / 1.02"
    finds 452.25 none --stop bound --eps 0.05
    # Without a bound nothing can settle.
    solves 3 unproved --method hedge --stop bound --max-rounds 500
    forged '1s/"limit"/"settled"/' "there is no dual bound"
}

settles_in_a_grid() {
    : >empty.txt
    printf '%s\n' '[experiment]' 'eps = 0.02' 'stop = bound' '[problem]' 'plugin = stock' \
        'files = empty.txt' 'traits = exact' '[solver]' 'method = hedge' >grid.ini
    exits 0 mwu run grid.ini -o runs
    has out "0 of 1 solved, 1 settled"
    has runs/results.csv ",settled,"
    holds "$(sed -n '2s/.*,//p' runs/results.csv) > 0" # the violation
    exits 0 mwu report runs
    has runs/report.html "has stopped rising"
}

# conforms TRAITS [NOTE]
conforms() {
    exits 0 mwu check stock - --set traits="$1"
    has out "ok    verify"
    [ $# -eq 1 ] || has out "$2"
    [ $# -eq 2 ] || ! grep note: out || fail "it drew a remark"
}

# caught TRAITS TEST WORDS
caught() {
    exits 1 mwu check stock - --set traits="$1" --test "$2"
    has out "$3"
}

check finds 452.25 none
check finds 452.25 extras
check finds 452.25 exact --method cutting-plane
check finds 452.25 lazy,heuristic --eps 0.01
# With the narrow roll, no pattern beats cutting each width alone, at 1/2, 1/3, 1/3 and 1/7 a piece.
check finds '(97 / 2 + 610 / 3 + 395 / 3 + 211 / 7)' offcuts
for method in hedge linear optimistic pst garg-konemann young cutting-plane column-generation volume; do
    check finds 452.25 none --method $method --eps 0.05
    check is_infeasible $method
done
check is_infeasible auto
check outgrows_its_first_cap hedge
check outgrows_its_first_cap cutting-plane
check outgrows_its_first_cap column-generation
check outgrows_its_first_cap volume
check takes_any_scale 1e-6 1e9
check takes_any_scale 1e6 1e-9
check has_true_masses
check keeps_the_nearest_point
check keeps_it_from_a_plugin_that_builds
check repairs
check settles
check settles_in_a_grid

check conforms offcuts,extras
check conforms exact,repair
check conforms lazy "set MWU_HEURISTIC"
check conforms offcuts,lazy,heuristic
check conforms lazy,heuristic,unproved
check caught lazy,boastful optimal "not optimal"
check caught lazy,boastful,heuristic optimal "too high"
check caught dear answers "least_cost"
check caught exact,repair,sloppy repair "broke a limit"
finish
