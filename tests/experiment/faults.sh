#!/bin/sh
# mwu run with plugins and outside solvers that misbehave.
# shellcheck disable=SC2016 source=../program/common.sh
. "$(dirname "$0")/../program/common.sh"
build_plugin faulty

# column NAME: its cells in r/results.csv, on one line.
column() {
    sed 's/"[^"]*"//g' r/results.csv | awk -F, -v name="$1" '
        NR == 1 { for (k = 1; k <= NF; k++) if ($k == name) at = k; next }
        { printf "%s%s", (NR > 2 ? " " : ""), ($at == "" ? "-" : $at) }'
}

# soon COMMAND...: waits up to ten seconds for it to succeed.
soon() {
    tries=0
    until "$@"; do
        [ $((tries += 1)) -lt 200 ] || fail "never true: $*"
        sleep 0.05
    done
}

is_gone() {
    ! grep -qs '^State:.[^Z]' "/proc/$1/status"
}

# grid LINES: a.ini, with every *.txt and these further lines.
grid() {
    printf '[problem]\nplugin = faulty\nfiles = *.txt\n%b\n' "$1" >a.ini
}

a_fault_costs_one_row() {
    for word in crash exit fine hang; do echo $word >$word.txt; done
    grid '[experiment]\ntime_limit = 0.5\nkill_after = 0.5'
    exits 1 mwu run a.ini -o r -j 2
    same "$(column status)" "error error solved error"
    same "$(column cause)" "crash failure - hang"
    same "$(column upper)" "- - 2 -"
    has err "crash.txt, auto: died of signal 11"
    rm hang.txt
    exits 1 mwu run a.ini -o r
    has out "1 stored earlier"
    same "$(find r/runs -name '*.2.json' | wc -l)" 2
}

limits_memory() {
    echo grow >a.txt
    echo fine >b.txt
    grid '[solver]\nmemory_limit = 150, 2000'
    exits 1 mwu run a.ini -o r
    same "$(column cause)" "memory - - -"
    same "$(column solver.memory_limit)" "150 2000 150 2000"
    holds "$(column peak_mb | cut -d' ' -f2) > 300 && $(column peak_mb | cut -d' ' -f4) < 150"
}

# The child of a thread fills 120 MB, and forks three times. All four then share those pages.
counts_a_family_once() {
    cat >family.c <<'END'
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
char *volatile pages;
static void *start(void *unused)
{
    if (fork() == 0) {
        pages = memset(malloc(120 << 20), 1, 120 << 20);
        if (fork() + fork() < 0) {
            abort();
        }
    }
    usleep(700000);
    _exit(unused != NULL);
}
int main(void)
{
    pthread_t thread;
    return pthread_create(&thread, NULL, start, NULL) || pthread_join(thread, NULL);
}
END
    cc -pthread -o family family.c
    echo fine >a.txt
    grid '[solver]\ncommand = ./family\nmemory_limit = 60, 300'
    exits 1 mwu run a.ini -o r
    same "$(column cause)" "memory failure"
}

leaves_no_orphans() {
    echo hang >a.txt
    echo 'sleep 60 & echo $! >sleeper; wait' >slow.sh
    grid '[solver]\n[solver outside]\ncommand = sh slow.sh'
    mwu run a.ini -o r -j 2 >out 2>err &
    parent=$!
    soon test -s sleeper
    soon grep -q 'hanging as' err
    kill -9 $parent
    soon is_gone "$(cat sleeper)"
    soon is_gone "$(sed -n 's/.*hanging as //p' err)"
    same "$(ls r/runs)" ""
}

passes_arguments_as_they_are() {
    mkdir in
    cd in
    echo fine >'$(touch x); {eps} b.txt'
    cat >say.sh <<'END'
printf '%s\n' "$@" >>said
printf 'a log line\n{"status": "solved",\n "lower": 2, "upper": 2.001}\nbye\n'
END
    grid '[experiment]\neps = 0.01\nseeds = 7\n[solver s]\nmode = a b, c'
    echo "command = sh say.sh {instance} -e={eps} '{seed} {mode}' {time_limit} {plugin} {{x}" >>a.ini
    cd ..
    exits 0 mwu run in/a.ini -o r
    same "$(head -n 6 in/said | tr '\n' '|')" \
        "$(pwd -P)/in/\$(touch x); {eps} b.txt|-e=0.01|7 a b|inf|faulty|{x}|"
    same "$(column solver)" "s mode=a b s mode=c"
    same "$(column status) $(column rounds)" "solved solved - -"
    echo '# edited' >>in/say.sh
    exits 0 mwu run in/a.ini -o r --dry-run
    has out "0 stored, 2 to do"
}

# answers NAME TEXT: adds a solver that prints the text.
answers() {
    echo "$2" >"$1.json"
    printf '[solver %s]\ncommand = cat %s.json\n' "$1" "$1" >>a.ini
}

doubts_outside_solvers() {
    echo fine >a.txt
    grid ''
    answers loose '{"status": "solved", "lower": 1, "upper": 3}'
    answers half '{"status": "solved", "upper": 3}'
    answers odd '{"status": "great"}'
    answers text '{"status": "solved", "lower": "1", "upper": 3}'
    answers mute 'optimal'
    printf '[solver dies]\ncommand = sh -c "echo no licence >&2; exit 7"\n' >>a.ini
    exits 1 mwu run a.ini -o r
    same "$(column status)" "limit approximate error error error error"
    has err "exited with code 7 and no result as valid JSON: no licence"
}

flags_conflicts() {
    echo fine >a.txt
    grid '[solver]'
    answers near '{"status": "solved", "lower": 2.00000000001, "upper": 2.001}'
    exits 0 mwu run a.ini -o r -q
    same "$(column conflict)$(cat err)" "no no"
    answers wrong '{"status": "solved", "lower": 2.00001, "upper": 2.001}'
    exits 0 mwu run a.ini -o r -q
    has err "CONFLICT on faulty, a.txt: auto (eps 0.001, seed 1) says solved"
    has err "but wrong (eps"
    same "$(column conflict)" "yes yes yes"
    echo '{"status": "infeasible"}' >wrong.json
    exits 0 mwu run a.ini -o r -q
    has err "says infeasible"
}

check a_fault_costs_one_row
check limits_memory
check counts_a_family_once
check leaves_no_orphans
check passes_arguments_as_they_are
check doubts_outside_solvers
check flags_conflicts
finish
