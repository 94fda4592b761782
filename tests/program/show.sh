#!/bin/sh
# `mwu show`, the digest that ends a summary, and warm starts from a solution file.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"
instances=$here/../../conf/instances
build_plugin cutting-stock "$here/../../examples/cutting-stock"
build_plugin trees "$here/../../examples/trees"

# shown PLUGIN FILE [OPTION]...: the tables go to t/. The summary must end as the digest begins.
shown() {
    exits 0 mwu solve "$@" --solution s.json
    sed '1,/^$/d' out >summary
    exits 0 mwu show "$1" "$2" s.json -o t
    [ -s summary ] || fail "the summary has no digest"
    same "$(head -n "$(wc -l <summary)" out)" "$(cat summary)"
}

# total TABLE EXPRESSION: over its rows, with c["NAME"] for a cell.
total() {
    awk -F, "NR == 1 { split(\$0, names); next } { for (k in names) c[names[k]] = \$k; sum += $2 }
        END { printf \"%.17g\", sum }" "t/$1.csv"
}

near() {
    holds "($1 - ($2))^2 <= 1e-16 * ($2)^2 && $2 != 0"
}

linear() {
    shown "$1" "$instances/$2"
    near "$(total variables 'c["value"] * c["cost"]')" "$(field objective s.json)"
}

rows_add_up() {
    printf 'min\n 2 x + 3 y + 7\nst\n a: x + 2 y >= 4\n b: 3 x + y >= 3\n c: x + y >= 1\nend\n' >in.lp
    shown "$1" in.lp
    x=$(total variables '(c["variable"] == "x") * c["value"]')
    y=$(total variables '(c["variable"] == "y") * c["value"]')
    near "$(total rows 'c["activity"]')" "5 * $x + 4 * $y"
    near "$(total rows 'c["activity"] - c["slack"]')" 8
    near "$(total variables 'c["value"] * c["cost"]')" "$(field objective s.json)"
}

flows_add_up() {
    shown flow "$instances/backbone.txt"
    near "$(total commodities 'c["carried"]') / $(total commodities 'c["demand"]')" "$(field lower s.json)"
    near "$(total paths 'c["flow"] * gsub(/ > /, "")')" "$(total links 'c["load"]')"
    has t/network.svg '#e69f00'
    shown flow "$instances/backbone.txt" --set objective=total
    near "$(total paths 'c["flow"]')" "$(field lower s.json)"
    printf '%s\n' 3 3 1 '1 2 1 4' '2 3 1 4' '1 3 5 9' '1 3 3' >planar
    shown flow planar --set objective=mincost --set format=planar --set demand_scale=2
    near "$(total links 'c["load"] * c["cost"]')" "$(field upper s.json)"
    holds "$(field lower s.json) <= 18 && 18 <= $(field upper s.json)"
}

others_add_up() {
    shown bmatch "$instances/admissions.csv"
    near "$(total assignment '$NF')" "$(field objective s.json)"
    near "$(total schools '$(NF - 2)')" "$(field placed s.json)"
    shown maxcut "$instances/spin-glass.txt"
    near "$(total edges 'c["weight"] * c["cut"]')" "$(field cut_value s.json)"
    near "$(total side-1 'c["weight_across"]')" "$(field cut_value s.json)"
    shown sdp "$instances/petersen.dat-s"
    near "$(total entries '(c["matrix"] == 0) * c["coefficient"] * c["x"]')" "$(field objective s.json)"
    near "$(total entries '(c["matrix"] > 0) * c["coefficient"] * c["x"]')" "$(total constraints 'c["value"]')"
    printf '5,-1\n-2,3\n' >game.csv
    shown game game.csv --eps 1e-9
    near "$(total rows 'c["probability"] * c["payoff"]')" 13/11
    near "$(total columns 'c["probability"]')" 1
    shown trees "$here/../../examples/trees/sample.txt"
    near "$(total loads 'c["mass"] * c["load"]')" "$(total resources 'c["load"]')"
    near "$(total atoms 'c["mass"]')" 1
}

names_stay_text() {
    printf 'from,to,capacity\n"=1+1","a,""b""",2\n"a,""b""",<svg>&,3\n' >links.csv
    printf 'from,to,demand\n"=1+1",<svg>&,1\n' >demands.csv
    shown flow links.csv
    has t/links.csv "'=1+1,\"a,\"\"b\"\"\",2,2,1,"
    exits 2 mwu show flow links.csv s.json -o .
    has err 'holds an input'
    command -v neato >/dev/null || exit $SKIP
    has t/network.svg '&lt;svg&gt;&amp;'
    same "$(grep -c '<svg' t/network.svg)" 1
}

refuses_another_instance() {
    exits 0 mwu solve pack "$instances/workshop.lp" --solution s.json
    printf 'max\n x\nst\n x <= 1\nend\n' >other.lp
    exits 2 mwu show pack other.lp s.json
    has err 's.json:1: '
    exits 2 mwu solve cover "$instances/stations.scp" --start s.json
    has err 'no solution for the plugin cover'
}

# With the rows in another order and one more, the first round proves the optimum of 6.2.
starts_by_name() {
    printf 'min\n 2 x + 3 y\nst\n a: x + 2 y >= 4\n b: 3 x + y >= 3\nend\n' >old.lp
    printf 'min\n 2 x + 3 y\nst\n c: x + y >= 1\n b: 3 x + y >= 3\n a: x + 2 y >= 4\nend\n' >new.lp
    exits 0 mwu solve cover old.lp --eps 1e-8 --solution s.json
    mwu solve cover new.lp --start s.json --max-rounds 1 --eps 1e-9 --json >out || true
    has out '2 of 3 weights are matched by name'
    holds "$(field lower) > 6.2 - 1e-6 && $(field lower) <= 6.2"
    printf '[problem]\nplugin = cover\nfiles = new.lp\n[solver]\nstart = s.json\n' >warm.ini
    exits 0 mwu run warm.ini -o results
    grep -rq 'matched by name' results/runs || fail "the run did not start warm"
}

# starts_warm PLUGIN FILE
starts_warm() {
    exits 0 mwu solve "$1" "$2" --solution s.json
    exits 0 mwu solve "$1" "$2" --start s.json --solution s.json --json
    grep -q ': \([0-9]*\) of \1 weights' out || fail "not all weights were matched"
    exits 0 mwu verify "$1" "$2" s.json
}

# Saving in every round changes no number.
saves_on_the_way() {
    exits 0 mwu solve "$1" "$2" --json
    numbers="$(field lower) $(field upper)"
    exits 0 mwu solve "$1" "$2" --json --solution s.json --save-every 0
    same "$(field lower) $(field upper) $(cat err)" "$numbers "
}

names_the_readers() {
    exits 2 mwu solve "$instances/workshop.lp"
    has err 'these read it: lp, pack'
}

check linear cover stations.scp
check linear pack workshop.lp
check linear lp bakery.lp
check rows_add_up cover
check rows_add_up lp
check flows_add_up
check others_add_up
check names_stay_text
check refuses_another_instance
check starts_by_name
for pair in flow:backbone.txt lp:bakery.lp bmatch:admissions.csv game:blotto.csv \
    maxcut:spin-glass.txt sdp:petersen.dat-s; do
    check starts_warm "${pair%:*}" "$instances/${pair#*:}"
    check saves_on_the_way "${pair%:*}" "$instances/${pair#*:}"
done
check starts_warm trees "$here/../../examples/trees/sample.txt"
check saves_on_the_way cutting-stock "$here/../../examples/cutting-stock/sample.txt"
check names_the_readers
finish
