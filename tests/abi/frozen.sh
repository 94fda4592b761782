#!/bin/sh
# What was built against a released version's headers must work with this release.
# shellcheck source=headers.sh
. "$(dirname "$0")/headers.sh"
frozen=$here/v1

# write_checks VERSION...: a version's folder has only the headers that it added or changed.
write_checks() {
    rm -rf released && mkdir -p released/mwu
    for version; do
        cp -f "$here/$version"/mwu/*.h released/mwu
    done
    { include_all released && digest released checks && echo 'int main(void) { return 0; }'; } \
        >checks.c
}

headers_keep_their_promises() {
    write_checks "$@"
    link_against "$installed" -o checks checks.c
}

# edit HEADER SCRIPT: the installed headers in ./edited, with one changed by sed.
edit() {
    rm -rf edited && mkdir edited && cp -R "$installed/mwu" edited
    sed "$2" "$installed/mwu/$1" >"edited/mwu/$1"
    if cmp -s "$installed/mwu/$1" "edited/mwu/$1"; then
        fail "$2 changes nothing in $1"
    fi
}

# breaks HEADER SCRIPT MESSAGE
breaks() {
    edit "$1" "$2"
    exits 1 link_against edited -fsyntax-only checks.c
    has err "$3"
}

breaks_are_noticed() {
    write_checks v1 v2
    breaks team.h 's/int32_t rank, size;/int32_t size, rank;/' 'the place of mwu_team.rank'
    breaks plugin.h 's/int32_t first, last;/int32_t last, first;/' 'the place of mwu_query.first'
    breaks plugin.h 's/^} mwu_atom;/double more; &/' 'the size of mwu_atom'
    breaks plugin.h 's/int64_t tag;/double tag;/' 'the type of mwu_atom.tag'
    breaks plugin.h 's/MWU_MAX_MIN = 2/MWU_MAX_MIN = 3/' 'MWU_MAX_MIN changed'
    breaks method.h 's/(\*step)(mwu_run \*run, /(*step)(/' 'the type of mwu_method_table.step'
    breaks method.h 's/uint64_t mwu_run_draw_seed/int mwu_run_draw_seed/' mwu_run_draw_seed
    breaks mwu.h '/ mwu_result_destroy(/d' mwu_result_destroy
    breaks extensions.h 's|"mwu.width/1"|"mwu.width/2"|' MWU_EXT_WIDTH
    edit plugin.h 's/^} mwu_query;/double more; &/'
    link_against edited -fsyntax-only checks.c
}

# Items of sizes 1 to 4 are shared between two bins, the second of `ratio` times the room: the
# optimum is 10 / (1 + ratio).
old_binaries_run() {
    link_against "$frozen" -shared -fPIC -o plugin.so "$here/plugin.c"
    link_against "$frozen" -shared -fPIC -o method.so "$here/method.c"
    link_against "$frozen" -o host "$here/host.c"
    for method in auto ./method.so 'hedge --set schedule=theory'; do
        # shellcheck disable=SC2086
        exits 0 mwu solve ./plugin.so /dev/null --set ratio=3 --eps 0.1 --method $method --json
        holds "$(field lower) <= 2.5 && 2.5 <= $(field upper) && $(field gap) <= 0.1"
    done
    exits 0 ./host ./plugin.so ./method.so
    read -r outcome plugin lower upper <out
    same "$outcome $plugin" 'solved bins'
    holds "$lower <= 4 && 4 <= $upper && $upper <= 1.01 * $lower"
}

check headers_keep_their_promises v1
check headers_keep_their_promises v1 v2
check breaks_are_noticed
check old_binaries_run
finish
