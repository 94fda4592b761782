#!/bin/sh
# `mwu check` raises no false alarm: on the shipped plugins, and on every form of the contract.
# shellcheck source=../program/common.sh
. "$(dirname "$0")/../program/common.sh"
instances=$here/../../conf/instances
build_plugin menu
build_plugin spoil

# conforms PLUGIN FILE [OPTION]...
conforms() {
    exits 0 mwu check "$@"
    has out "ok    optimal"
    has out "ok    verify"
}

# shipped PLUGIN INSTANCE [OPTION]...
shipped() {
    plugin=$1
    file=$instances/$2
    shift 2
    conforms "$plugin" "$file" "$@"
    ! grep note: out || fail "a shipped plugin drew a remark"
}

# lacking PLUGIN INSTANCE EXTENSIONS NOTE: the generic check takes their place, and says NOTE.
lacking() {
    export SPOIL_PLUGIN="$1" SPOIL_DROP="$3"
    exits 0 mwu solve spoil "$instances/$2" --solution good.json
    exits 0 mwu verify spoil "$instances/$2" good.json
    [ -z "$4" ] || has err "note: $4"
    [ -n "$4" ] || [ ! -s err ] || fail "it left something unchecked"
    sed 's/oracle_bound": [^,}]*/oracle_bound": 1000/' good.json >bad.json
    exits 1 mwu verify spoil "$instances/$2" bad.json
    has err "the oracle has atoms of value"
}

near_point() {
    exits 0 mwu solve menu - --set form=equations --eps 0.01 --solution good.json
    same "$(field status good.json)" approximate
    exits 0 mwu verify menu - good.json --set form=equations
    for change in violation:0.5 objective:1 eps:1e-12; do
        sed "1s/\"${change%:*}\": [^,]*/\"${change%:*}\": ${change#*:}/" good.json >bad.json
        exits 1 mwu verify menu - bad.json --set form=equations
        has err "${change%:*}"
    done
}

weak_bound() {
    exits 0 mwu check menu - --set fault=inexact --test optimal
    has out "solves may not close their gap"
    exits 0 mwu solve menu - --solution exact.json
    exits 0 mwu verify menu - exact.json --set fault=inexact --json
    has err "the oracle is inexact"
    holds "$(field lower) < $(field lower exact.json)"
    # The file's own bounds meet a finer eps, but those that this oracle proves do not.
    exits 0 mwu solve menu - --solution fine.json --eps 1e-8
    exits 1 mwu verify menu - fine.json --set fault=inexact
    has err "the status is solved, but the gap"
}

reads_a_pipe() {
    exits 0 mwu check cover - --test repeat <"$instances/stations.scp"
    mkfifo pipe
    cat "$instances/stations.scp" >pipe &
    exits 0 mwu check cover pipe --test repeat
    has out "1 passed"
}

gives_one_object() {
    exits 0 mwu check menu - --set fault=prints --test hints --json
    has out '{"status": "passed", "version": 1, "seed": 1, "tests": [{"name": "hints"'
    ! grep here out || fail "the plugin's output is in the report"
    exits 1 mwu check menu - --set fault=crash --json
    has out '{"name": "answers", "result": "failed", "expected": "a return from respond()'
    has out '{"name": "lent", "result": "skipped", "note": "answers must pass first"'
}

refuses() {
    exits 2 mwu check menu - --test optimum
    has err "the nearest known one is optimal"
    exits 2 mwu check menu - --set from=game
    has err "the nearest known one is form"
    exits 2 mwu check menu - --time-limit 0
    exits 2 mwu check no-such-plugin -
    exits 2 mwu check cover missing.txt --json
    same "$(field status)" error
    exits 4 mwu check menu - --set fault=infeasible
    has err "needs an instance with an optimum"
}

# A new plugin is a row here.
check shipped bmatch admissions.csv
check shipped cover stations.scp
check shipped pack workshop.lp
check shipped flow backbone.txt
check shipped flow backbone.txt --set objective=total
check shipped flow backbone.txt --set objective=total --set demand_caps=no
check shipped flow backbone.txt --set objective=mincost
check shipped game blotto.csv
check shipped maxcut spin-glass.txt
check shipped lp bakery.lp
check shipped sdp petersen.dat-s

for form in min-max max-min game cheapest packing mixed equations; do
    check conforms menu - --set form=$form
done

both="mwu.solution/1 mwu.verify/1 mwu.weights/1" # the last needs the first
check lacking cover stations.scp "$both" ""
check lacking cover stations.scp mwu.verify/1 "not checked: the members that the plugin wrote"
check lacking flow backbone.txt "$both" "the atoms fit the oracle's bounds, and are taken to be"
check lacking maxcut spin-glass.txt "$both" "not checked: the solution and its value"
check near_point
check weak_bound
check reads_a_pipe
check gives_one_object
check refuses
finish
