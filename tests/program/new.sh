#!/bin/sh
# The projects that `mwu new` writes, and the tutorial that starts from one.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

unset MAKEFLAGS MFLAGS MAKELEVEL PKG_CONFIG_PATH
export CC="$MWU_CC" CFLAGS='-O2 -std=c11 -Wall -Wextra -Werror'
if [ -n "$stage" ]; then
    # A staged mwu.pc names the folders of the real install.
    export PKG_CONFIG="pkg-config --define-variable=libdir=$stage$MWU_LIBDIR \
        --define-variable=includedir=$stage$MWU_INCLUDEDIR \
        --define-variable=bindir=$stage$MWU_BINDIR"
fi

list_methods() {
    mwu list | awk '/^Methods/ { on = 1 } /^Options/ { on = 0 }
        on && /^  [^ ]/ && $1 != "auto:" { sub(/:/, "", $1); print $1 }'
}

# compared FOLDER OPTIMUM: every method solved the sample, to an interval that holds its optimum.
compared() {
    exits 0 make -C "$1" compare
    [ -s "$1/results/report.html" ] || fail "there is no report"
    for method in $(list_methods | grep -vx -e multipliers -e pdhg -e low-rank) ${3:-}; do
        grep -q ",sample.txt,.*,$method,.*,solved," "$1/results/results.csv" ||
            fail "$method solved nothing"
    done
    awk -F, -v optimum="$2" 'NR == 1 { for (k = 1; k <= NF; k++) at[$k] = k }
        $at["instance"] == "sample.txt" && !($at["status"] == "solved" &&
            $at["lower"] <= optimum * (1 + 1e-9) && $at["upper"] >= optimum * (1 - 1e-9)) {
            print; wrong = 1 }
        END { exit wrong }' "$1/results/results.csv"
}

# The optima of both samples are from HiGHS 1.16.1.
plugin_project() {
    mkdir 'my work'
    exits 0 mwu new 'my work/2-machines/'
    mv 'my work/2-machines' demo
    exits 0 make -C demo check
    has out 'holds OPTIMUM'
    exits 2 make -C demo solve OPTIMUM=17.7
    has out 'does not hold OPTIMUM'
    has out 'set OPTIMUM in the Makefile'
    exits 0 make -C demo solve OPTIMUM=
    has out 'has no OPTIMUM'
    exits 0 mwu solve demo/2-machines.so demo/sample.txt --eps 1e-6 --json
    same "$(field plugin)" 2-machines
    holds "$(field lower) <= 17.757679180888 && 17.757679180887 <= $(field upper)"
    compared demo 17.757679180887486

    printf '2000000000 2000000000\n1 2\nx\n' >bad.txt
    exits 2 mwu solve demo/2-machines.so bad.txt
    has err 'bad.txt:3: '
    exits 0 make -C demo clean
    [ ! -e demo/2-machines.so ] || fail "clean left the plugin"
}

method_project() {
    exits 0 mwu new --method mine
    exits 0 make -C mine check
    same "$(field method mine/solution.json)" mine
    compared mine 13.5 mine
}

example_project() {
    exits 0 mwu new mine --from submodular-flow
    exits 0 make -C mine check
    has out 'holds OPTIMUM = 38'
    same "$(field plugin mine/solution.json)" mine
    exits 0 mwu run mine/compare.ini --dry-run
    exits 2 mwu new other --from tree
    has err 'takes trees cutting-stock'
}

overwrites_nothing() {
    mkdir folder && echo kept >folder/Makefile && echo kept >file && ln -s absent link
    for name in folder file link; do
        exits 2 mwu new $name
        has err "$name: exists already"
    done
    same "$(cat folder/* file)" "$(printf 'kept\nkept')"
    [ ! -e absent ] || fail "it wrote through a link"
}

refuses_names() {
    for name in '' . / 'a b' 'a"b' 'a$b' a.so -a support-a "$(printf %065d 0)"; do
        exits 2 mwu new -- "$name"
        has err 'cannot be a name'
    done
    exits 2 mwu new --method hedge
    has err 'a method named hedge already'
    exits 2 mwu new absent/demo
    has err 'cannot make the folder'
    same "$(echo *)" 'err out'
}

cleans_up_a_failed_write() {
    exits 1 sh -c 'ulimit -f 1 && exec mwu new demo'
    has err 'cannot write demo.c'
    [ ! -e demo ] || fail "a part of the project is left"
}

# Runs the page from top to bottom. A block marked `sh` is commands; one marked with a file's name
# after its language is that file, or its next part.
tutorial() {
    awk '/^```/ && inside { if (file) print "END_OF_BLOCK"; inside = shown = 0; next }
        /^```/ { inside = 1; file = $2; shown = file || $1 == "```sh"
            if (file) print "cat " (seen[file]++ ? ">>" : ">") file " <<\"END_OF_BLOCK\""
            next }
        shown' "$stage$MWU_DOCDIR/docs/tutorial.md" >tutorial.sh
    exits 0 sh -e tutorial.sh
    has out 'holds OPTIMUM = 9.8'
    compared ads 9.8
}

check plugin_project
check method_project
check example_project
check overwrites_nothing
check refuses_names
check cleans_up_a_failed_write
check tutorial
finish
