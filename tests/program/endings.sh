#!/bin/sh
# How a solve ends: by which tolerance, with which proof, and at all.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"
files=$(cd "$here/../../conf/instances" && pwd)

# lp FILE SENSE OBJECTIVE ROW...
lp() {
    printf '%s\n obj: %s\nSubject To\n' "$2" "$3" >"$1"
    file=$1
    shift 3
    printf ' %s\n' "$@" End >>"$file"
}

the_tolerance_is_named() {
    printf '1,-2\n-2,4\n' >fair.csv
    exits 0 mwu solve game fair.csv --json
    same "$(field stopped_by)" abs_eps
    holds "$(field lower) <= 0 && $(field upper) >= 0 && $(field upper) - $(field lower) <= 1e-5"
    exits 0 mwu solve game fair.csv
    has out "absolute tolerance ended"
    exits 0 mwu solve cover "$files/stations.scp" --json
    same "$(field stopped_by)" eps
}

# Rows a and c leave x <= 1000, so the optimum is 3,000,000, far beyond the first box.
the_box_widens() {
    lp far.lp Maximize 'z' 'a: z - 3000 x + y = 0' 'b: 2999 x - z + y <= 1' 'c: 3001 x - z - y <= 1000' \
        Bounds 'x free' 'z free'
    exits 0 mwu solve lp far.lp --json --solution far.json
    holds "($(field upper) - 3000000) ^ 2 <= 9000 ^ 2"
    exits 0 mwu verify lp far.lp far.json
    lp open.lp Maximize 'x + y' 'a: x - y <= 1' 'b: y - x <= 1'
    exits 3 mwu solve lp open.lp
    has out "probably unbounded"
}

# X11 X22 >= 2000^2 and X11 = 1, so the least trace is 4000001.
the_trace_widens() {
    printf '%s\n' 2 1 2 '1 4000' '0 1 1 1 -1' '0 1 2 2 -1' '1 1 1 1 1' '2 1 1 2 1' >far.dat-s
    exits 0 mwu solve sdp far.dat-s --json --solution far.json
    holds "($(field upper) + 4000001) ^ 2 <= 12000 ^ 2"
    exits 0 mwu verify sdp far.dat-s far.json
    has out "assuming   a trace of at most 1e+07"
}

# The optimum is 3 times the top eigenvalue, which is 3.
a_trace_alone_is_enough() {
    printf '%s\n' 1 1 2 3 '0 1 1 1 2' '0 1 1 2 1' '0 1 2 2 2' '1 1 1 1 1' '1 1 2 2 1' >one.dat-s
    for method in auto linear hedge optimistic; do
        exits 0 mwu solve sdp one.dat-s --method $method --eps 0.1 --json --solution one.json
        holds "$(field upper) >= 9 && $(field upper) <= 9.9"
        exits 0 mwu verify sdp one.dat-s one.json
    done
}

# refuted PLUGIN FILE NAMES ARGUMENT...: and the proof does not hold for FILE.ok.
refuted() {
    plugin=$1 file=$2 names=$3
    shift 3
    exits 4 mwu solve "$plugin" "$file" --solution proof.json "$@"
    same "$(sed -n 's/.*the proof needs only //p' out | sed 's/, /\n/g' | sort | xargs)" "$names"
    exits 0 mwu verify "$plugin" "$file" proof.json --json
    same "$(field status) $(field proves)" "valid infeasible"
    exits 1 mwu verify "$plugin" "$file.ok" proof.json
}

conflicts_are_proved() {
    lp no.lp Minimize 'x + y + z' 'idle: x + z >= 1' 'low: x + y >= 5' 'spare: y - z <= 7' \
        'high: x + y <= 4' Bounds 'x <= 9' 'y <= 9' 'z <= 9'
    sed 's/<= 4/<= 6/' no.lp >no.lp.ok
    refuted lp no.lp 'row high row low'
    printf 'from,to,capacity,cost\na,b,9,1\nb,c,2,1\na,c,1,1\nc,d,9,1\n' >net.csv
    printf 'source,target,demand\na,d,4\n' >demands.csv
    sed 's/b,c,2/b,c,3/' net.csv >net.csv.ok
    refuted flow net.csv 'link a -> c link b -> c' --set objective=mincost --set demands=demands.csv
}

a_reason_from_the_set_up_is_checked_too() {
    lp no.lp Minimize 'x' 'a: x >= 5' Bounds 'x <= 1'
    exits 4 mwu solve cover no.lp --solution proof.json
    exits 0 mwu verify cover no.lp proof.json
    sed 's/>= 5/>= 1/' no.lp >yes.lp
    exits 1 mwu verify cover yes.lp proof.json
}

verify_takes_the_recorded_options() {
    exits 0 mwu solve flow "$files/backbone.txt" --set objective=total --solution total.json
    exits 0 mwu verify flow "$files/backbone.txt" - <total.json
    has err "taking objective=total"
    exits 1 mwu verify flow "$files/backbone.txt" total.json --set objective=concurrent
}

auto_hands_over() {
    lp steep.lp Minimize '- x + 2 y + 1e9 s' 'a: x - y - s <= 100' 'b: x + y + s >= 10' \
        Bounds 'x <= 200' 'y <= 200' 's <= 1000'
    exits 0 mwu solve lp steep.lp --json
    holds "($(field objective) + 100) ^ 2 <= 0.04"
    # Vertices 1 and 2 must be on one side, which leaves a double edge of value 2.
    printf '3 3\n1 2 -1e6\n1 3 1\n2 3 1\n' >linked.txt
    exits 0 mwu solve maxcut linked.txt --json
    holds "$(field lower) <= 2 && $(field upper) >= 2"
}

# A thin twin beside each link makes the width 1e5, and the average needs about as many rounds.
a_lull_ends_a_solve_only_without_a_limit() {
    awk 'BEGIN {
        print "8\n32\n8"
        for (i = 0; i < 16; i++) for (thin = 1; thin <= 1e5; thin *= 1e5)
            print i % 8 + 1, (i + (i < 8 ? 1 : 5)) % 8 + 1, 1, (10 + i * 7 % 11) / thin
        for (i = 0; i < 8; i++) print i + 1, (i + 2 + i % 3) % 8 + 1, 1 + i * 3 % 5
    }' >ring
    set -- mwu solve flow ring --method linear --set tail=no --eps 0.05
    exits 3 "$@"
    has out "stopped improving"
    exits 3 "$@" --max-rounds 30000 --json
    holds "$(field rounds) == 30000"
}

# ends METHOD EPS: with no limit given, on each example.
ends() {
    for pair in cover:stations.scp pack:workshop.lp flow:backbone.txt maxcut:spin-glass.txt \
        game:blotto.csv lp:bakery.lp sdp:petersen.dat-s bmatch:admissions.csv; do
        mwu solve "${pair%:*}" "$files/${pair#*:}" --method "$1" --eps "$2" --json >out 2>err || true
        case $(field status) in
        solved | approximate) ;;
        limit) echo "$pair: $(field reason)" ;;
        *) has out "does not suit" ;;
        esac
    done
}

check the_tolerance_is_named
check the_box_widens
check the_trace_widens
check a_trace_alone_is_enough
check conflicts_are_proved
check a_reason_from_the_set_up_is_checked_too
check verify_takes_the_recorded_options
check auto_hands_over
check a_lull_ends_a_solve_only_without_a_limit
for name in linear hedge optimistic pst garg-konemann young volume column-generation cutting-plane; do
    check ends $name 0.1
done
check ends auto 1e-12
finish
