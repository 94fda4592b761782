#!/bin/sh
# Public instances against their known optima. MWU_INSTANCES names a folder that holds them, and a
# references.tsv with the columns plugin, file, options, lower and upper. MWU_LARGE=yes adds the
# largest networks.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

if [ -z "${MWU_INSTANCES:-}" ]; then
    echo "skipped: the reference instances, as MWU_INSTANCES is not set"
    exit $SKIP
fi
instances=$(cd "$MWU_INSTANCES" && pwd) || exit 1

# So that a solve that does not converge fails, rather than hangs.
seconds=120
[ "${MWU_LARGE:-}" != yes ] || seconds=1800

# rounding REFERENCE: half a unit in its last place. References are rounded to nine
# digits, with trailing zeros dropped, but for some flows that have eight.
rounding() {
    awk -v x="$1" 'BEGIN {
        split(sprintf("%.8e", x), part, "e")
        digits = part[1] ~ /[1-9]0$/ ? 8 : 9
        printf "%.17g", 0.5 * 10 ^ (part[2] + 1 - digits)
    }'
}

# meets METHOD EPS PLUGIN FILE LOWER UPPER [KEY=VALUE]...
meets() {
    options=$(shift 6 && for option; do printf ' --set %s' "$option"; done)
    # shellcheck disable=SC2086 # the options are words
    exits 0 mwu solve "$3" "$instances/$4" --method "$1" --eps "$2" --time-limit $seconds \
        --solution solution.json --json $options
    same "$(field status)" solved
    lower=$(field lower)
    upper=$(field upper)
    # The packing files minimise a negative cost.
    [ "$3" = pack ] && size="(0 - ($upper))" || size=$lower
    holds "0 < $size && ($lower) - ($upper) <= 1e-12 * $size && ($upper) - ($lower) <= $2 * $size"
    holds "$lower <= $6 + $(rounding "$6") && $upper >= $5 - $(rounding "$5")"
    # shellcheck disable=SC2086
    exits 0 mwu verify "$3" "$instances/$4" solution.json $options
}

# rounds FILE BEST: the integer cover is within 8% of the best known.
rounds() {
    for seed in 1 2 3; do
        exits 0 mwu solve cover "$instances/$1" --seed $seed --solution solution.json
        cost=$(sed -n 's/.*"integer_objective": \([0-9.]*\).*/\1/p' solution.json | head -n 1)
        holds "$cost <= 1.08 * $2"
        exits 0 mwu verify cover "$instances/$1" solution.json
    done
}

awk -F '\t' -v large="${MWU_LARGE:-}" '
    $1 == "flow" && $3 != "" && (large == "yes" || $2 !~ /planar(1000|2500)|grid1[1-5]/) {
        print "auto", ($2 ~ /planar2500/ ? "1e-2" : "1e-3"), $1, $2, $4, $5, $3
    }
    $3 != "" || (large != "yes" && $2 ~ /Philadelphia|berlin-center|planar2500/) { next }
    $1 == "cover" || $1 == "flow" || $1 == "pack" || $1 == "maxcut" {
        print "auto", "1e-3", $1, $2, $4, $5
    }
    function each(methods, eps,    names, count, k) {
        count = split(methods, names, " ")
        for (k = 1; k <= count; k++) print names[k], eps, $1, $2, $4, $5
    }
    $2 ~ /\/(scpe1\.txt|polska\.txt|g05_60\.0)$/ {
        each("proximal linear hedge optimistic pst garg-konemann young cutting-plane", "0.1")
        each("column-generation volume", "0.1")
    }
    $2 ~ /\/G14\.txt$/ { each("hedge", "0.1") }
    $2 ~ /\/(scp41|germany50)\.txt$/ { each("pst garg-konemann young", "0.01") }
    $2 ~ /\/(scpe1|polska)\.txt$/ { each("cutting-plane column-generation", "1e-6") }
' "$instances/references.tsv" >"$scratch/rows" || exit 1
[ -s "$scratch/rows" ] || fail "references.tsv names none of the instances"

while read -r method eps plugin file least most settings; do
    # shellcheck disable=SC2086
    check meets "$method" "$eps" "$plugin" "$file" "$least" "$most" $settings
done <"$scratch/rows"

# nears PLUGIN FILE LOWER UPPER: the dual bound holds, and an approximate point is within 1%; or the
# plugin asks for a bound. These references have either sign.
nears() {
    code=0
    mwu solve "$1" "$instances/$2" --max-rounds 3000 --solution solution.json --json >out 2>err ||
        code=$?
    if [ $code -eq 2 ]; then
        has out "give --set"
        return
    fi
    size=$(awk "BEGIN { print sqrt(($3) ^ 2) }")
    if [ "$(field lower)" = null ]; then
        holds "$(field upper) >= $3 - 1e-8 * $size"
    else
        holds "$(field lower) <= $4 + 1e-8 * $size"
    fi
    case $code:$2 in
    0:* | *p0033* | *theta1*)
        holds "($(field objective) - ($3)) ^ 2 <= (0.01 * $size) ^ 2 && $(field violation) <= 1e-3"
        ;;
    *) same $code 3 ;;
    esac
    exits 0 mwu verify "$1" "$instances/$2" solution.json
}

# Its equations with a side of 0 differ widely in scale.
control1() {
    [ -e "$instances/sdplib/control1.dat-s" ] || exit $SKIP
    exits 0 mwu solve sdp "$instances/sdplib/control1.dat-s" --method cutting-plane \
        --set trace=100 --json
    holds "$(field upper) >= 17.7846 && $(field upper) <= 17.82"
}
check control1

awk -F '\t' '$1 == "lp" || $1 == "sdp" { print $1, $2, $4, $5 }' "$instances/references.tsv" \
    >"$scratch/rows"
while read -r plugin file least most; do
    check nears "$plugin" "$file" "$least" "$most"
done <"$scratch/rows"
check rounds orlib/scp41.txt 429
check rounds orlib/scpnrg1.txt 176
check rounds orlib/rail507.txt 174
finish
