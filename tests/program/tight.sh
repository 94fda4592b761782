#!/bin/sh
# Least-cost flow whose capacities leave no room.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

# write_market SUPPLIERS CUSTOMERS: a balanced transportation problem with costs (x - y)^2 on a line.
# Those have Monge's property, so the north-west corner rule is optimal; it prints that cost.
write_market() {
    awk -v m="$1" -v n="$2" 'function cost(i, j) { return 1 + (i * n - j * m) ^ 2 / (m * n) }
    BEGIN {
        OFMT = CONVFMT = "%.17g"
        print "source,target,demand" >"market_demands.csv"
        for (j = 1; j <= n; j++) {
            left += demand[j] = 5 + (7 * j * j) % 41
            print "root,c" j "," demand[j] >"market_demands.csv"
        }
        print "from,to,capacity,cost" >"market_links.csv"
        for (i = 1; i <= m; i++) {
            left -= supply[i] = i < m ? int(left / (m - i + 1) * (0.5 + i % 3 / 2)) : left
            print "root,s" i "," supply[i] ",0" >"market_links.csv"
            for (j = 1; j <= n; j++) print "s" i ",c" j ",inf," cost(i, j) >"market_links.csv"
        }
        for (i = j = 1; i <= m && j <= n; ) {
            sent = supply[i] < demand[j] ? supply[i] : demand[j]
            total += sent * cost(i, j)
            supply[i] -= sent
            demand[j] -= sent
            if (supply[i] == 0) i++; else j++
        }
        print total
    }'
}

transports() {
    optimum=$(write_market "$1" "$2")
    exits 0 mwu solve flow market_links.csv --set objective=mincost --max-rounds 199 --json \
        --solution solution.json
    same "$(field status)" solved
    holds "$(field lower) <= $optimum * (1 + 1e-9) && $optimum <= $(field upper) * (1 + 1e-8)"
    exits 0 mwu verify flow market_links.csv solution.json --set objective=mincost
}

few_suppliers() {
    transports 4 9
}

many_suppliers() {
    transports 25 80
}

steps_are_logged() {
    write_market 4 9 >optimum
    exits 0 mwu solve flow market_links.csv --set objective=mincost -v
    grep -q 'serious step of .*, promised gain .*, real gain .*, violation' err || fail "no step"
}

check few_suppliers
check many_suppliers
check steps_are_logged
finish
