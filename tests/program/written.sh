#!/bin/sh
# Models as other solvers write them, with optima worked out by hand.
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"

# worth PLUGIN VALUE TEXT [MESSAGE]
worth() {
    printf '%b' "$3" >in
    exits 0 mwu solve "$1" in --json
    holds "$(field lower) <= $2 + 1e-7 && $2 - 1e-7 <= $(field upper)"
    holds "$(field upper) - $(field lower) < 0.02"
    cat err >>out
    has out "${4:-solved}"
}

HEAD='NAME t\nROWS\n N c\n G r\n'
BODY='COLUMNS\n x c 7 r 1\n y c 2 r 1\nRHS\n b r 1\n'

reads_mps() {
    worth cover 7 "$HEAD${BODY}BOUNDS\n FX b x 1\n BV b x\nENDATA\n"
    worth cover 2 "${HEAD}USERCUTS\n G cut\nCOLUMNS\n x c 7 r 1\n x cut 1\n y c 2 r 1\nRHS\n b r 1 cut 1\nENDATA\n" \
        "user cuts"
    worth cover 2 "${HEAD}COLUMNS\n    x         c         7\n              r         1\n    y         c         2\n              r         1\nRHS\n    b         r         1\nENDATA\n"
}

fixes_what_an_equation_fixes() {
    worth cover 5 'min\n o: 2 x + 3 ONE\nst\n r: x >= 1\n e: ONE = 1\nend\n' "fix it"
    worth cover 1 'min\n o: 2 x - ONE\nst\n r: x >= 1\n e: ONE = 1\nend\n'
    worth pack 5 'max\n o: 2 x - 3 ONE\nst\n r: x <= 4\n e: ONE = 1\nend\n'
    worth pack 8 'max\n o: 2 x + __dummy\nst\n r: x <= 4\n _dummy: __dummy = 0\nend\n'
}

reads_lp() {
    worth cover 6 'min\n 2 x\nst\n r: x >= 1\nLazy Constraints 2\n l: x >= 3\nend\n'
    worth cover 2 '/* two\nlines */\nmin\n 2 x /* + y */\nst\n r: x >= 1\nend\n'
    worth cover 0 'min\n a\nst\n r: a/2 >= 1\nend\n' "name of one variable"
}

# refused PLUGIN TEXT MESSAGE
refused() {
    printf '%b' "$2" >in
    exits 2 mwu solve "$1" in
    has err "$3"
}

names_foreign_formats() {
    refused lp '/* Objective function */\nmax: 3x + 2y;\nc1: x + y <= 4;\n' lp_solve
    refused game 'NFG 1 R "t" { "a" "b" } { 2 2 }\n1 -1 0 0 0 0 1 -1\n' Gambit
    refused maxcut '# a\nb\nc\n# b\nc\n' LGL
}

refuses_a_mistyped_number() {
    for value in 0,01 10,000; do
        printf '[problem]\nplugin = cover\n[solver]\neps = %s\n' $value >in.ini
        exits 2 mwu run in.ini
        has err "in.ini:4: $value looks like one number"
    done
}

check reads_mps
check fixes_what_an_equation_fixes
check reads_lp
check names_foreign_formats
check refuses_a_mistyped_number
finish
