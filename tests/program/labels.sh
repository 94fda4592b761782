#!/bin/sh
# A result, a table and a figure say which algorithm ran, and count its work in its own unit.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"
conf=$(cd "$here/../../conf" && pwd)
files=$conf/instances

# runs PLUGIN FILE METHOD ALGORITHM PASSES: auto, proximal and the method are the same solve.
runs() {
    for method in auto proximal "$3"; do
        exits 0 mwu solve "$1" "$files/$2" --method "$method" --json
        same "$(field algorithm) $(field schedule)" "$4 null"
        holds "$(field passes) $5"
        echo "$(field upper) $(field rounds) $(field oracle_calls)" >>numbers
    done
    same "$(sort -u numbers | wc -l)" 1
}

sweeps_are_no_calls() {
    exits 0 mwu solve maxcut "$files/spin-glass.txt" --json
    holds "$(field passes) == $(field rounds) && $(field oracle_calls) <= $(field rounds) / 4"
}

others_refuse() {
    exits 2 mwu solve cover "$files/stations.scp" --method pdhg
    has err "these do: proximal, multipliers,"
    exits 2 mwu solve flow "$files/backbone.txt" --method low-rank
    exits 2 mwu solve maxcut "$files/spin-glass.txt" --method multipliers
}

ignored_options_are_noted() {
    exits 0 mwu solve maxcut "$files/spin-glass.txt" --set eigensolver=power
    has out "eigensolver is ignored"
    exits 0 mwu solve maxcut "$files/spin-glass.txt" --set eigensolver=power --method linear --eps 1
    ! grep ignored out || fail "linear uses it"
    exits 0 mwu solve cover "$files/stations.scp" --set master_steps=3
    has out "master_steps is ignored"
}

schedules_are_named() {
    for pair in adaptive:schedule=adaptive published:schedule=theory \
        'custom:schedule=theory --set eta=0.1'; do
        # shellcheck disable=SC2086
        mwu solve cover "$files/stations.scp" --method hedge --max-rounds 5 --json \
            --set ${pair#*:} >out || true
        same "$(field algorithm) $(field schedule)" "hedge ${pair%%:*}"
    done
}

reports_keep_units_apart() {
    printf '%s\n' '[experiment]' 'eps = 0.3, 0.2' '[problem cut]' 'plugin = maxcut' \
        "files = $files/spin-glass.txt" '[solver fast]' '[solver linear]' 'method = linear' >both.ini
    exits 0 mwu run both.ini -o both
    has both/results.csv ",mixing,,"
    exits 0 mwu report both
    has both/summary.md mixing
    has both/report.html "do not run their published schedule"
    has both/report-rounds-1.gp linear
    has both/report-rounds-2.gp "fast (mixing)"
    has both/report-rounds-2.gp passes
    ! grep fast both/report-rounds-1.gp both/report-gap-2.gp || fail "sweeps stand beside calls"
}

front_door_opens() {
    for name in cover flow maxcut; do
        exits 0 mwu run "$conf/loop-$name.ini" -o $name
        has $name/results.csv ",solved,"
        has $name/results.csv ",linear,adaptive,0,eps,"
    done
    sed -n '/^mwu_status ahk_play_round/,/^}/p' "$conf/../engine/methods/arora_hazan_kale/loop.c" >code
    has code "Oracle"
    sed -n '/^mwu_status ahk_play_round/,/^}/p' "$conf/../docs/loop.md" | diff code -
}

check runs cover stations.scp multipliers multipliers '> 0'
check runs flow backbone.txt multipliers multipliers '== 0'
check runs game blotto.csv pdhg pdhg '> 0'
check runs lp bakery.lp pdhg pdhg '> 0'
check runs maxcut spin-glass.txt low-rank mixing '> 0'
check runs sdp petersen.dat-s low-rank burer-monteiro '> 0'
check sweeps_are_no_calls
check others_refuse
check ignored_options_are_noted
check schedules_are_named
check reports_keep_units_apart
check front_door_opens
finish
