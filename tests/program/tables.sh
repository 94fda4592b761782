#!/bin/sh
# One seeded table of each kind, saved in the styles of other programs. Each must give the clean
# file's answer, or be refused for its cause.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

# draw SEED: writes KIND.csv for each kind. Ids are whole numbers, and amounts are quarters.
draw() {
    awk -v seed="$1" '
        function next_of(n) { seed = (seed * 75 + 74) % 65537; return seed % n }
        function amount() { return (5 + 2 * next_of(20)) / 4 }
        BEGIN {
            print "source,target,weight" >"edges.csv"
            print "source,target,capacity,cost" >"links.csv"
            print "source,target,demand" >"demands.csv"
            print "student,school,happiness" >"choices.csv"
            print "school,capacity" >"capacities.csv"
            print "rock,paper,well" >"game.csv"
            print "sun,rain,snow" >"losses.csv"
            for (i = 0; i < 7; i++) {
                from = 10 + 3 * i % 7
                for (step = 1; step <= 2; step++) {
                    to = 10 + (3 * i + step) % 7
                    print from "," to "," (step == 2 ? -amount() / 4 : amount()) >"edges.csv"
                    print from "," to "," amount() "," amount() >"links.csv"
                    print from "," 10 + to "," amount() >"choices.csv"
                }
                print from "," 10 + (3 * i + 3) % 7 "," amount() >"demands.csv"
                print 10 + from "," (i == 2 ? 0 : 1 + next_of(2)) >"capacities.csv"
                print amount() "," (-amount()) "," amount() - 6 >"game.csv"
                print amount() "," (-amount()) "," amount() - 9 >"losses.csv"
            }
        }'
}

# restyle STYLE IDS: a filter. The first IDS columns hold ids, and the last an amount.
restyle() {
    awk -F, -v OFS=, -v style="$1" -v ids="$2" '
        NR == 1 && style ~ /numbered/ { for (k = 1; k <= NF; k++) $k = k - 1 }
        NR == 1 && style ~ /^r-/ { for (k = 1; k <= NF; k++) $k = "\"" $k "\"" }
        NR == 1 && style == "behind-mark" { $0 = "# " $0 }
        NR == 1 && style == "title" { print "Figures for March" }
        NR == 1 && style == "bare" { next }
        NR > 1 && style == "floats" { for (k = 1; k <= ids; k++) $k = $k ".0" }
        NR > 1 && style == "savetxt" { for (k = 1; k <= NF; k++) $k = sprintf("%.18e", $k) }
        NR > 1 && style == "fractions" { $NF = $NF * 16 "/16" }
        NR > 1 && style == "minus" { gsub(/-/, "\342\210\222") }
        NR == 3 && style == "comment" { print "# checked up to here" }
        NR == 4 && style ~ /^(NA|#DIV.0!)$/ { $NF = style }
        style ~ /^pandas/ { $0 = (NR == 1 ? "" : NR - 2) "," $0 }
        style == "twice" { $0 = (NR == 1 ? ",Unnamed: 0" : NR - 2 "," NR - 2) "," $0 }
        style ~ /^(index|id)$/ { $0 = (NR == 1 ? style : NR - 1) "," $0 }
        style == "last-id" { $0 = $0 "," (NR == 1 ? "id" : NR - 1) }
        style == "r-csv" { $0 = "\"" (NR == 1 ? "" : NR - 1) "\"," $0 }
        style == "r-table" { $0 = (NR == 1 ? "" : "\"" NR - 1 "\",") $0; gsub(/,/, " ") }
        style == "german" { gsub(/,/, ";"); gsub(/\./, ",") }
        style == "tabs" { gsub(/,/, "\t") }
        { print }'
}

# answer KIND CODE [OPTION]...
answer() {
    kind=$1
    wanted=$2
    shift 2
    case $kind in
    edges) set -- solve maxcut edges.csv "$@" ;;
    links | demands) set -- solve flow links.csv "$@" ;;
    choices | capacities) set -- solve bmatch choices.csv --set capacities=capacities.csv "$@" ;;
    game) set -- solve game game.csv "$@" ;;
    losses) set -- experts losses.csv "$@" ;;
    esac
    exits "$wanted" mwu "$@" --json
    echo "$(field lower) $(field upper) $(field best_loss)"
}

# agrees KIND IDS
agrees() {
    for seed in 1 2 3; do
        draw $seed
        clean=$(answer "$1" 0)
        [ "$clean" != "null null null" ] || fail "no answer"
        mv "$1.csv" clean
        for style in pandas pandas-numbered twice index id last-id r-csv r-table behind-mark title \
            bare floats savetxt fractions minus comment german tabs; do
            restyle $style "$2" <clean >"$1.csv"
            found=$(answer "$1" 0) || fail "in the style $style"
            [ "$found" = "$clean" ] || fail "$style gives $found, not $clean"
            grep -q "$1.csv: [^/]*rows taken: $(($(wc -l <clean) - 1))," out err ||
                fail "$style: no report"
        done
        for style in NA '#DIV/0!'; do
            restyle "$style" "$2" <clean >"$1.csv"
            answer "$1" 2 >/dev/null
            has err "$1.csv:4: "
            has err "$style"
        done
    done
}

# The header 0,1,2 may well be an edge, as version 0.1 took it.
names_both_readings() {
    draw 1
    clean=$(answer edges 0)
    restyle numbered 2 <edges.csv >numbered && mv numbered edges.csv
    answer edges 0 >/dev/null
    has err "(header=no)"
    has err "(header=yes)"
    same "$(answer edges 0 --set header=yes)" "$clean"
}

takes_the_columns_given() {
    draw 1
    clean=$(answer edges 0)
    awk -F, -v OFS=, 'NR > 1 { print $3, 7, $2, 8, $1 }' edges.csv >mixed && mv mixed edges.csv
    answer edges 2 >/dev/null
    same "$(answer edges 0 --set 'columns=5 3 1')" "$clean"
}

keeps_names_that_start_with_a_mark() {
    printf 'student,school,happiness,capacity\n#1,a,2,1\n#2,b,3,1\n' >in.csv
    exits 0 mwu solve bmatch in.csv --json
    same "$(field objective)" 5
}

reads_a_game_in_long_form() {
    printf 'row,column,payoff\nu,l,5\nu,r,-1\nd,l,-2\nd,r,3\n' >in.csv
    exits 0 mwu solve game in.csv --json
    holds "$(field lower) <= 13 / 11 + 1e-9 && 13 / 11 - 1e-9 <= $(field upper)"
}

for kind in edges links demands choices; do
    check agrees $kind 2
done
check agrees capacities 1
check agrees game 0
check agrees losses 0
check names_both_readings
check takes_the_columns_given
check keeps_names_that_start_with_a_mark
check reads_a_game_in_long_form
finish
