#!/bin/sh
# The installed manual: its links and examples, the man page and bash completion.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"
manual=$stage$MWU_DOCDIR
commands=$(mwu --help | awk '/^  [a-z]/ { print $1 }' | sort)

# flags_of COMMAND: the long flags, and the short ones if there is a second argument.
flags_of() {
    mwu "$1" --help | sed -n '/^Options:/,/^$/p' | awk -v short="${2:-}" '
        /^  -.,/ { if (short) print substr($1, 1, 2); print $2 } /^      --/ { print $1 }' | sort
}

# anchors PAGE: as GitHub makes them from the headings.
anchors() {
    sed -n 's/^##* //p' "$1" | tr 'A-Z ' 'a-z-' | tr -cd 'a-z0-9_\n-'
}

links_lead_somewhere() {
    for page in "$manual/README.md" "$manual"/docs/*.md; do
        sed '/^```/,/^```/d' "$page" | grep -o '\]([^):]*)' | sed 's/^](//; s/)$//' >links
        while IFS='#' read -r file anchor; do
            target=${page%/*}/${file:-${page##*/}}
            [ -e "$target" ] || fail "$page links to $file, which is not installed"
            [ -z "$anchor" ] || anchors "$target" | grep -qxF -e "$anchor" ||
                fail "$page links to $file#$anchor, which is no heading"
        done <links
    done
}

examples_are_whole() {
    diff -r -x local.mk -x __pycache__ -x results "$here/../../conf" "$manual/conf"
    exits 0 mwu run "$manual/conf/cover.ini"
    [ -x "$manual/conf/adapters/highs.py" ] || fail "the adapter cannot be run"
}

each_flag_has_one_description() {
    for command in $commands; do
        exits 0 mwu "$command" --help
        ! grep ')[a-z]' out || fail "two descriptions run together"
    done
}

list_takes_a_path() {
    modules=$stage$MWU_LIBDIR/mwu
    exits 0 mwu list "$modules/lp.so"
    has out "graph=auto|"
    exits 2 mwu list ./nothing.so
}

man_page_follows_help() {
    sed 's/\\-/-/g' "$stage$MWU_MANDIR/man1/mwu.1" >page
    same "$(sed -n 's/^\.SS "mwu \([a-z]*\).*/\1/p' page | sort)" "$commands"
    for command in $commands; do
        usage=$(mwu "$command" --help | sed -n '1s/Usage: \(.*\) \[OPTION.*/\1/p')
        has page ".SS \"$usage\""
        same "$command: $(awk -v title=".SS \"$usage\"" '/^\.S[SH]/ { inside = $0 == title }
            inside && tagged { for (k = 2; k <= NF; k++) if ($k ~ /^-/) print $k }
            { tagged = $0 == ".TP" }' page | sort)" \
            "$command: $(flags_of "$command" short | grep -vx -e -h -e --help)"
    done
}

# offers WORD...: what bash would complete the last word to.
offers() {
    bash -c '. "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
        _mwu mwu "${COMP_WORDS[-1]}"; printf "%s\n" "${COMPREPLY[@]}"' \
        "$stage$MWU_COMPLETIONDIR/mwu" mwu "$@" | sort
}

completion_follows_help() {
    command -v bash >/dev/null || exit "$SKIP"
    same "$(offers '' | grep -v '^-')" "$commands"
    for command in $commands; do
        same "$(offers "$command" --)" "$(flags_of "$command")"
    done
    same "$(offers solve --e)" --eps
    same "$(offers solve cov)" cover
    same "$(offers solve --eps 0.1 --set a = b -q cov)" cover
    same "$(offers solve cover cov)" ''
    same "$(offers solve --solution cov)" ''
    same "$(offers solve cover file --method hed)" hedge
    same "$(offers solve --method = hed)" hedge
    same "$(offers new --method hed)" ''
    same "$(offers generate flo)" flow
    same "$(offers list hed)" hedge
}

check links_lead_somewhere
check examples_are_whole
check each_flag_has_one_description
check list_takes_a_path
check man_page_follows_help
check completion_follows_help
finish
