#!/bin/sh
# `make fuzz`: builds the readers with libFuzzer, ASan and UBSan in ./fuzzing, and runs each target.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
seconds=${FUZZ_SECONDS:-600}

# run_target NAME. The corpus is kept, so a later run goes on from it.
run_target() {
    seeds=$here/seeds/$1
    [ -d "$seeds" ] || seeds=$here/seeds
    findings=$here/findings/$1
    [ -d "$findings" ] || findings=
    mkdir -p "corpus/$1" "found/$1"
    code=0
    MWU_FUZZ_TARGET=$1 tests/fuzz/fuzzer -max_total_time="$seconds" -max_len=4096 -timeout=25 \
        -malloc_limit_mb=512 -print_final_stats=1 -artifact_prefix="$PWD/found/$1/" \
        "corpus/$1" "$seeds" ${findings:+"$findings"} >"logs/$1.log" 2>&1 || code=$?
    awk -v name="$1" -v code=$code '
        /^stat::number_of_executed_units/ { runs = $2 }
        $3 == "cov:" { edges = $4 }
        /^Done [0-9]+ runs/ { time = $5 }
        /^SUMMARY: / && !cause { cause = substr($0, 10) }
        /Test unit written to/ { cause = cause " (" $NF ")" }
        END {
            printf "%-16s %10d %7s %6d  %s\n", name, runs, time ? time : "-", edges,
                code ? "FOUND: " (cause ? cause : "see logs/" name ".log") : "nothing"
        }' "logs/$1.log" | tee -a summary.txt
}

if [ "${1:-}" = --target ]; then
    run_target "$2"
    exit
fi

mkdir -p fuzzing/logs
cd fuzzing
echo "Building in $PWD"
{
    { [ -f Makefile ] || "$here/../../configure" --disable-openmp CC="${FUZZ_CC:-clang}" \
        CFLAGS="-O1 -g -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all"; } &&
        MAKEFLAGS='' ${MAKE:-make} -j "${FUZZ_JOBS:-1}" all-local tests/fuzz/fuzzer
} >build.log 2>&1 || {
    tail -n 20 build.log
    echo "The build failed. It needs Clang and its runtime: ./bootstrap packages clang libclang-rt-dev"
    exit 1
}

# A crash leaves its scratch folder behind.
TMPDIR=$(mktemp -d)
trap 'rm -rf "$TMPDIR"' EXIT
trap 'exit 1' HUP INT TERM
export TMPDIR UBSAN_OPTIONS=print_stacktrace=1
unset MWU_FUZZ_TARGET MWU_PLUGIN_PATH

known=$(tests/fuzz/fuzzer)
targets=${FUZZ_TARGETS:-$known}
for target in $targets; do
    echo "$known" | grep -qxF -e "$target" || { echo "The targets are:" $known && exit 2; }
done
printf '%-16s %10s %7s %6s  %s\n' target runs seconds edges finding | tee summary.txt
printf '%s\n' $targets | xargs -n 1 -P "${FUZZ_JOBS:-1}" sh "$here/run.sh" --target
awk 'NR > 1 { runs += $2; found += $5 == "FOUND:" }
    END { printf "%d targets, %.0f runs, %d findings\n", NR - 1, runs, found; exit found > 0 }' summary.txt
