# shellcheck shell=sh
# What the tests of the binary interface share.
# shellcheck source=../program/common.sh
. "$(dirname "$0")/../program/common.sh"
libraries=$stage$MWU_LIBDIR
# shellcheck disable=SC2034
installed=$stage$MWU_INCLUDEDIR

# include_all FOLDER
include_all() {
    for header in "$1"/mwu/*.h; do
        echo "#include <mwu/${header##*/}>"
    done
}

# digest FOLDER names|checks: see declarations.awk.
digest() {
    include_all "$1" >all.c
    $MWU_CC -std=c11 -E -dD -I"$1" all.c >all.i
    awk -v want="$2" -f "$here/declarations.awk" all.i
}

# link_against HEADERS ARGUMENT...
link_against() {
    headers=$1
    shift
    $MWU_CC -std=c11 -Werror -Wno-unused-command-line-argument -I"$headers" "$@" \
        -L"$libraries" -Wl,-rpath,"$libraries" \
        -lmwu -lmwu-oracles -lm
}
