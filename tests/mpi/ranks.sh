#!/bin/sh
# `make check-mpi`: one solve on several ranks of Open MPI, on this machine.
# shellcheck source=../program/common.sh
. "$(dirname "$0")/../program/common.sh"
instances=$here/../../conf/instances
build_plugin dear
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,tcp OMPI_MCA_btl_tcp_if_include=lo OMPI_MCA_oob_tcp_if_include=lo

ranks() {
    timeout -k 5 60 mpirun -n "$@"
}

# write_jobs SLEEP: the sample of the template, whose optimum is from HiGHS.
write_jobs() {
    sed "s/^12 4\$/12 4 $1 0/" "$here/../../examples/plugin/sample.txt" >jobs.txt
}

# agree OPTIMUM PLUGIN FILE [OPTION]...
agree() {
    optimum=$1
    shift
    for count in 1 2 4; do
        exits 0 ranks $count mwu solve "$@" --mpi --json --solution s.json
        is_one_object
        holds "$(field lower) <= $optimum * (1 + 1e-8) && $optimum * (1 - 1e-8) <= $(field upper)"
        numbers="$(field lower) $(field upper) $(field rounds)"
        exits 0 mwu verify "$1" "$2" s.json
    done
    # The blocks go to other ranks, by the times that they took.
    exits 0 ranks 4 mwu solve "$@" --mpi --json
    same "$(field lower) $(field upper) $(field rounds)" "$numbers"
}

references() {
    write_jobs 100
    agree 17.757679180887486 dear jobs.txt
    agree 30/13 flow "$instances/backbone.txt" --threads 2
    # The link from 2 to 3 takes node 4's three units and one of node 1's: 6 + 2 + 10.
    printf '%s\n' 4 5 2 '1 2 1 4' '2 3 1 4' '1 3 5 9' '4 2 1 9' '4 3 9 9' '1 3 3' '4 3 3' >planar
    agree 18 flow planar --set format=planar --set objective=mincost
}

# unequal CODE MESSAGE [VARIABLE=VALUE] FILE: rank 1 differs from rank 0 in these.
unequal() {
    write_jobs 0
    sed 's/ 20$/ 21/' jobs.txt >other.txt
    set -- "$@" --mpi --method hedge --eps 1e-6 --solution s.json --save-every 0
    wanted=$1 message=$2 variable=$3 file=$4
    shift 4
    exits "$wanted" ranks 1 mwu solve dear jobs.txt "$@" : -n 1 env "$variable" mwu solve dear "$file" "$@"
    same "$(cat out err | grep -c "$message")" 1
}

# What was saved is whole, and a new job goes on from it.
loses_a_rank() {
    unequal 137 'signal 9' DEAR_FAULT=crash jobs.txt
    exits 0 mwu verify dear jobs.txt s.json
    exits 0 ranks 2 mwu solve dear jobs.txt --mpi --start s.json --solution s.json
    has out '4 of 4 weights'
}

keeps_a_time_limit() {
    write_jobs 2000
    exits 3 ranks 3 mwu solve dear jobs.txt --mpi --method hedge --eps 1e-6 --time-limit 0.5 --json
    same "$(field status)" limit
}

takes_an_interrupt() {
    write_jobs 2000
    mpirun -n 3 mwu solve dear jobs.txt --mpi --method hedge --eps 1e-6 --time-limit 30 \
        --solution s.json --save-every 0 >out 2>err &
    child=$!
    while [ ! -f s.json ]; do
        kill -0 $child || fail "it ended before the signal"
        sleep 0.05
    done
    kill -s "$1" $child
    wait $child || true
    same "$(field status s.json)" interrupted
    exits 0 mwu verify dear jobs.txt s.json
}

check references
check unequal 1 'rank 1: planned fault' DEAR_FAULT=fail jobs.txt
check unequal 2 'rank 1 has other files' A=1 other.txt
check unequal 2 'rank 1: absent.txt' A=1 absent.txt
check loses_a_rank
check keeps_a_time_limit
check takes_an_interrupt INT
check takes_an_interrupt TERM
finish
