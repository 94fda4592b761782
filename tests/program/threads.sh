#!/bin/sh
# Each threaded path, on an instance that is large enough to be shared. CI also runs this under
# ThreadSanitizer.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

# repeats PLUGIN METHOD GENERATOR-OPTION...: two threads give the same numbers twice.
repeats() {
    plugin=$1 method=$2
    shift 2
    # shellcheck disable=SC2046
    mwu generate "$plugin" $(printf -- '--set %s ' "$@") >instance
    for run in first second; do
        exits 3 mwu solve "$plugin" instance --method "$method" --threads 2 --eps 1e-9 \
            --max-rounds 3 --json
        echo "$(field lower) $(field upper)" >$run
    done
    holds "$(field lower) <= $(field upper)"
    cmp first second
}

check repeats cover auto rows=5000 columns=210000
check repeats flow auto nodes=2000 demands=400 sources=100
check repeats flow hedge nodes=2000 demands=400 sources=100
check repeats maxcut auto vertices=30000
check repeats game auto rows=400 columns=400
check repeats bmatch auto students=40000
finish
