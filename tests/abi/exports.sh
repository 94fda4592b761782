#!/bin/sh
# The libraries export what the headers declare and no more, and a module only its entry.
# shellcheck source=headers.sh
. "$(dirname "$0")/headers.sh"

# AddressSanitizer adds a marker for each exported variable, and clang's OpenMP a lock.
exported() {
    nm -D --defined-only "$@" | awk 'NF == 3 && $3 !~ /^(__odr_asan|\.gomp_)/ { print $3 }' | sort
}

libraries_export_the_headers() {
    digest "$installed" names >declared
    has declared mwu_solver_run
    exported "$libraries/libmwu.so" "$libraries/libmwu-oracles.so" >found
    grep -vx -e mwu_plugin_entry -e mwu_method_entry declared | sort -u | diff - found
    same "$(grep -v '^mwu_' found)" ''
}

modules_export_their_entry() {
    for module in "$libraries"/mwu/*.so; do
        case ${module##*/} in
        support-*) entry='mwu_[a-z_]*_[0-9][0-9]*' ;;
        *) entry='mwu_(plugin|method)_entry' ;;
        esac
        names=$(exported "$module" | tr '\n' ' ')
        echo "$names" | grep -qEx "$entry " || fail "$module exports: $names"
    done
}

check libraries_export_the_headers
check modules_export_their_entry
finish
