#!/bin/sh
# The game plugin's input, its solution files and its generator.
# shellcheck source=../program/common.sh
. "$(dirname "$0")/../program/common.sh"

# worth VALUE TEXT [OPTION]...
worth() {
    value=$1
    printf '%b' "$2" >matrix
    shift 2
    exits 0 mwu solve game matrix --eps 1e-7 --solution good.json --json "$@"
    holds "$(field lower) <= $value + 1e-14 && $value - 1e-14 <= $(field upper)"
    holds "$(field upper) - $(field lower) < 1e-5"
    exits 0 mwu verify game matrix good.json "$@"
}

# refused TEXT MESSAGE
refused() {
    printf '%b' "$1" >matrix
    exits 2 mwu solve game matrix
    has err "$2"
}

layouts_agree() {
    for text in '5,-1\n-2,3\n' 'l,r\n5,-1\n-2,3' 'u,5,-1\n#d,-2,3\n' ',0,1\n0,5,-1\n1,-2,3\n' \
        '# note\nwho;l;r\r\n"u;p";5,0;-1\r\nd\0351;-2;3\r\n' '5\t-1\n-2\t3\n' '# a b\n5 -1\n-2  3\n' \
        '%%MatrixMarket matrix array real general\n2 2\n5\n-2\n-1\n3\n'; do
        worth 13/11 "$text"
    done
    worth 13/11 'who,l,why,r\nu,5,risky,-1\nd,-2,,3\n'
    worth 13/11 ',l,total\nsum,5,-1\nd,-2,3\n' --set names=both
    worth 13/11 'bid,1,2\n1,5,-1\n2,-2,3\n' --set names=both
    worth 4 '%%MatrixMarket matrix array real general\n3 1\n2\n4\n3\n'
    worth 4 '2\n4\n3\n'
    worth 2/3 '%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 1\n2 2 2\n'
    worth 0 '%%MatrixMarket matrix coordinate real skew-symmetric\n3 3 3\n2 1 1\n3 1 -2\n3 2 3\n'
}

bad_files_are_refused() {
    refused '' "no payoffs"
    refused 'a,b\n' "no payoffs"
    refused '1,2\n3\n' "matrix:2: expected a payoff in column 2"
    refused '1,2\n3,4,5\n' "matrix:2: "
    refused '1,x,2\n3,4,5\n' "matrix:1: "
    refused 'x,2\n3,4\n' "matrix:2: this row starts with a number"
    refused '1,2,3\n4,,6\n' "matrix:2: "
    refused '1,2\n3,inf\n' "matrix:2: "
    refused '1 2\nnan 4\n' "matrix:2: "
    refused ',l,r\nu,5,-1\nd,-2,3\nTotal,3,2\n' 'matrix:4: "Total" looks like sums'
    refused ',l,r,Sum\nu,5,-1,4\nd,-2,3,1\n' 'matrix:1: "Sum" looks like sums'
    refused ',l,r\nu,5,(1)\nd,-2,(3)\n' 'matrix:2: expected a payoff'
    refused 'a,1\na,2\n' "used twice"
    refused '%%MatrixMarket matrix coordinate real general\n900000 900000 1\n1 1 1\n' "matrix:2: "
}

zero_is_exact() {
    printf '0,-1,1\n1,0,-1\n-1,1,0\n' >matrix
    exits 0 mwu solve game matrix --json
    holds "$(field lower) == 0 && $(field upper) == 0"
}

tampering_is_rejected() {
    worth 13/11 ',l,r\nu,5,-1\nd,-2,3\n'
    for member in row_strategy column_strategy; do
        for change in '0.5, 0.5:recomputes' '1.5, -0.5:negative' '0.5, 0.4:sums to' "1:good.json"; do
            sed "s/\"$member\": \[[^]]*]/\"$member\": [${change%:*}]/" good.json >not-good.json
            exits 1 mwu verify game matrix not-good.json
            has err "${change#*:}"
        done
    done
    sed 's/"l", "r"/"r", "l"/' good.json >bad.json
    exits 1 mwu verify game matrix bad.json
    has err column_names
}

threads_change_nothing() {
    mwu generate game --set rows=301 --set columns=403 --set payoffs="$1" >matrix
    same "$(awk -F, 'END { print NR, NF }' matrix)" "301 403"
    exits 0 mwu solve game matrix --abs-eps 1e-3 --threads 1 --solution one.json
    exits 0 mwu solve game matrix --abs-eps 1e-3 --threads 2 --solution two.json
    exits 0 mwu verify game matrix two.json
    same "$(field lower one.json) $(field upper one.json)" \
        "$(field lower two.json) $(field upper two.json)"
    holds "$(field rounds one.json) < 1000"
}

check layouts_agree
check bad_files_are_refused
check zero_is_exact
check tampering_is_rejected
for kind in uniform unit gaussian; do
    check threads_change_nothing $kind
done
finish
