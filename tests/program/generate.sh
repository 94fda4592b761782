#!/bin/sh
# mwu generate.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

the_seed_decides_the_file() {
    mwu generate "$1" --seed 5 >first
    mwu generate "$1" --seed 5 >again
    mwu generate "$1" >other
    cmp first again
    exits 1 cmp -s first other
}

# is_solved KIND OPTION...
is_solved() {
    kind=$1
    shift
    for setting; do set -- "$@" --set "$setting" && shift; done
    mwu generate "$kind" "$@" >instance
    exits 0 mwu solve "$kind" instance --solution solution.json
    exits 0 mwu verify "$kind" instance solution.json
}

sizes_are_as_asked() {
    mwu generate cover --set rows=7 --set columns=9 --set per_column=2 >sets
    same "$(head -n 1 sets)" "7 9"
    same "$(awk 'NR > 1 { entries += NF - 2 } END { print entries }' sets)" 18
    mwu generate maxcut --set vertices=11 --set degree=3 >graph
    same "$(awk 'NR > 1 { print ($1 < $2 ? $1 " " $2 : $2 " " $1) }' graph | sort -u | grep -c .)" 16
    mwu generate flow --set nodes=9 --set demands=16 --set sources=2 >network
    same "$(head -n 3 network | tr '\n' ' ')" "9 32 16 "
    same "$(tail -n 16 network | cut -d ' ' -f 1 | sort -u | grep -c .)" 2
}

# The SDP value of the complete graph is n^2 / 4.
a_full_degree_gives_the_complete_graph() {
    mwu generate maxcut --set vertices=9 --set degree=99 >graph
    exits 0 mwu solve maxcut graph --json
    holds "$(field lower) <= 20.25 + 1e-9 && $(field upper) >= 20.25 - 1e-9"
}

# With far more edges than vertices, nearly every row is tight. A matching has n / 2 edges at most.
a_dense_matching_does_not_stall() {
    mwu generate maxcut --set vertices=2000 --set degree=20 >graph
    exits 0 mwu solve pack graph --max-rounds 500 --json
    holds "$(field lower) <= 1000 * (1 + 1e-9) && $(field lower) >= 999"
}

# Many students on few schools: the prices must not swing from round to round.
a_market_settles() {
    mwu generate bmatch --set students=20000 --set schools=20 --set "$1" >market.csv
    for seed in 1 2 3; do
        exits 0 mwu solve bmatch market.csv --max-rounds 30 --seed $seed
    done
}

bad_requests_are_refused() {
    exits 2 mwu generate cover --set row=3
    has err rows
    exits 2 mwu generate cover --set rows=0
    exits 2 mwu generate flow --set nodes=3 --set demands=7
    has err "fewer than 7 pairs"
    exits 2 mwu generate nothing
    exits 0 mwu generate --help
    has out per_column
}

for kind in cover pack flow maxcut; do
    check the_seed_decides_the_file $kind
done
check is_solved pack rows=50 columns=200 max_entry=9 capacity=20
check is_solved cover rows=50 columns=200
check is_solved cover rows=50 columns=3 per_column=1
check is_solved flow nodes=2
check is_solved flow nodes=31 demands=100 thinning=1000
check is_solved maxcut vertices=1
check is_solved maxcut vertices=60 weights=signs
check sizes_are_as_asked
check a_full_degree_gives_the_complete_graph
check a_dense_matching_does_not_stall
check a_market_settles seats=0.6
check a_market_settles seats=1.3
check bad_requests_are_refused
finish
