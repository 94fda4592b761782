#!/bin/sh
# The files that the first release read and wrote must work with this release.
# shellcheck source=../program/common.sh
. "$(dirname "$0")/../program/common.sh"
released=$here/v1

# verifies PLUGIN INSTANCE
verifies() {
    exits 0 mwu verify "$1" "$released/instances/$2" "$released/solutions/$1.json"
}

generic_file_verifies() {
    build_plugin plugin "$here/../abi"
    set -- "$MWU_PLUGIN_PATH/plugin.so" /dev/null "$released/solutions/bins.json"
    exits 0 mwu verify "$@" --set ratio=3
    exits 1 mwu verify "$@" --set ratio=2
}

copy_folder() {
    cp -R "$released/." . && chmod -R u+w .
}

folder_is_reported() {
    copy_folder
    exits 0 mwu report results
    for solver in 'inside method=hedge' 'outside stop=late' plain; do
        has results/report.html "$solver"
    done
}

# The methods' code has changed, so only their runs are done again. outside.sh logs to `calls`.
runs_are_kept() {
    copy_folder
    exits 0 mwu run grid.ini -o results
    [ ! -e calls ] || fail "done again: $(cat calls)"
    for record in "$released"/results/runs/*; do
        cmp "$record" "results/runs/${record##*/}"
    done
    same "$(grep -c ',solved,.*,no,' results/results.csv)" 5
    # The header and the outside solvers' rows are as they were, but for new columns at the end.
    columns=$(awk -F, '{ print NF; exit }' "$released/results/results.csv")
    grep -v inside "$released/results/results.csv" >old
    grep -v inside results/results.csv | cut -d, -f "1-$columns" | diff old -
    same "$(grep -o '"subject": "[^"]*"' results/grid.json | sort -u | grep -c .)" 1
}

# The section's own `stop` overrides the rule, which is a change only for the other command.
a_new_option_counts_once_set() {
    copy_folder
    awk '{ print } /^\[experiment/ { print "stop = bound" }' grid.ini >bound.ini
    exits 0 mwu run bound.ini -o results
    same "$(cat calls)" 'plain 0.1'
}

a_command_gets_its_own_stop() {
    copy_folder
    exits 0 mwu run grid.ini -o fresh
    same "$(sort calls | tr '\n' ,)" 'early 0.1,late 0.1,plain 0.1,'
}

# build_bins OPTIONS: the plugin of tests/abi, with more options.
build_bins() {
    sed "s/1, 10}, {0}/1, 10}, $1 {0}/" "$here/../abi/plugin.c" >bins.c
    build_plugin bins .
}

a_plugin_may_gain_an_option() {
    copy_folder
    sed 's/plugin = game/plugin = bins/; /inside/d; /^method/d' grid.ini >bins.ini
    build_bins ''
    exits 0 mwu run bins.ini -o fresh
    rm calls
    build_bins '{"lid", MWU_OPTION_REAL, "1", "new", NULL, 0, 9},'
    exits 0 mwu run bins.ini -o fresh
    [ ! -e calls ] || fail "done again: $(cat calls)"
    awk '{ print } /^plugin/ { print "lid = 2" }' bins.ini >lid.ini
    exits 0 mwu run lid.ini -o fresh
    same "$(grep -c . calls)" 3
}

check verifies bmatch admissions.csv
check verifies cover stations.scp
check verifies flow backbone.txt
check verifies game blotto.csv
check verifies lp bakery.lp
check verifies maxcut pentagon.txt
check verifies pack workshop.lp
check verifies sdp petersen.dat-s
check generic_file_verifies
check folder_is_reported
check runs_are_kept
check a_new_option_counts_once_set
check a_command_gets_its_own_stop
check a_plugin_may_gain_an_option
finish
