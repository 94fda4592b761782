#!/bin/sh
# A penalty that no optimal solution pays must not change the answer. Each writer below prints a
# seeded instance, with a penalty of M unless M is 0.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

# draw SEED M PROGRAM: awk's own generator differs between versions.
draw() {
    awk -v state="$1" -v M="$2" 'function r(low, high) {
        state = (state * 16807 + 12345) % 2147483647
        return low + int(state / 7) % (high - low + 1)
    } BEGIN { r(0, 1); r(0, 1); '"$3"' }'
}

# rows SENSE RELATION LOW: six rows over eight columns whose costs start at LOW, and s at the price M.
rows() {
    printf '%s' 'print "'"$1"'"; printf " obj:"
        for (j = 0; j < 8; j++) printf " %+d x%d", r('"$3"', 9), j
        if (M) printf " %+g s", "'"$1"'" == "Minimize" ? M : -M
        print "\nSubject To"
        for (i = 0; i < 6; i++) {
            for (j = 0; j < 8; j++) printf " + %d x%d", r(1, 5), j
            print (M ? " + s " : " ") "'"$2"'", r(5, 20)
        }
        print "Bounds"; for (j = 0; j < 8; j++) print " x" j " <= 4"
        print (M ? " s <= 100\n" : "") "End"'
}

write_cover() { draw "$@" "$(rows Minimize '>=' 1)"; }
write_pack() { draw "$@" "$(rows Maximize '<=' 1)"; }
write_lp() { draw "$@" "$(rows Minimize '>=' -9)"; }

write_flow() {
    printf 'source,target,demand\nn0,n3,4\nn1,n4,3\nn5,n2,2\n' >demands.csv
    draw "$@" 'print "from,to,capacity,cost"
        for (i = 0; i < 6; i++) for (j = 0; j < 6; j++) if (i != j) print "n" i ",n" j "," r(2, 4) "," r(1, 9)
        if (M) print "n0,n3,100," M'
}

write_maxcut() {
    draw "$@" 'print 8 + (M > 0), 28 + (M > 0)
        for (i = 1; i < 8; i++) for (j = i + 1; j <= 8; j++) print i, j, r(0, 2) ? r(1, 5) : -1
        if (M) print 1, 9, -M'
}

write_game() {
    draw "$@" 'for (i = 0; i < 5; i++) {
            for (j = 0; j < 5; j++) printf "%s%d", j ? "," : "", r(-4, 9)
            print M ? "," (i ? 9 : M) : ""
        }
        if (M) print -M ",-4,-4,-4,-4,9"'
}

write_bmatch() {
    draw "$@" 'print "student,school,value"
        for (i = 0; i < 6; i++) for (j = 0; j < 3; j++) print "s" i ",c" j "," r(1, 9)
        if (M) print "s0,c3," (-M)'
}

write_sdp() {
    draw "$@" 'print 2; print 1 + (M > 0); print M ? "4 -1" : 4; print "2 0.5"
        for (i = 1; i <= 4; i++) for (j = i; j <= 4; j++) print 0, 1, i, j, r(-3, 5)
        if (M) print 0, 2, 1, 1, -M
        for (i = 1; i <= 4; i++) print 1, 1, i, i, 1
        if (M) print 1, 2, 1, 1, 1
        print 2, 1, 1, 1, 1'
}

# Most must also be solved, or the test would pass a solver that always gives up.
unmoved() {
    plugin=$1
    shift
    solved=0
    for seed in 1 2 3; do
        "write_$plugin" $seed 0 >plain.txt
        exits 0 mwu solve "$plugin" plain.txt --eps 1e-5 --json "$@"
        value=$(field objective)
        for penalty in 1e3 1e6 1e9 1e12; do
            "write_$plugin" $seed $penalty >dear.txt
            mwu solve "$plugin" dear.txt --json --solution dear.json "$@" >out 2>err || true
            if [ "$(field status)" != limit ]; then
                holds "($(field objective) - $value) ^ 2 <= (2e-3 * $value) ^ 2 + 1e-10"
                exits 0 mwu verify "$plugin" dear.txt dear.json
                solved=$((solved + 1))
            fi
        done
    done
    echo "$solved of 12 solved"
    holds "$solved >= 6"
}

for name in cover pack lp maxcut game sdp; do
    check unmoved $name
done
check unmoved flow --set objective=mincost --set demands=demands.csv
check unmoved bmatch --set capacity=2
finish
