#!/bin/sh
# mwu report on the folders that mwu run leaves.
# shellcheck source=../program/common.sh
. "$(dirname "$0")/../program/common.sh"

needs() {
    command -v "$1" >/dev/null || exit $SKIP
}

lacks() {
    ! grep -qF -e "$2" "$1" || fail "$1 has: $2"
}

# grid [LINE]...: runs a small cover, with the lines added to its section.
grid() {
    printf '%s\n' '[problem]' 'plugin = cover' 'generate.columns = 40' 'generate.per_column = 3' \
        "$@" >grid.ini
    mwu run grid.ini -o out.d >out 2>err || [ -f out.d/results.csv ]
}

# outside NAME JSON: the section of a solver that always answers so.
outside() {
    printf '%s\n' "$2" >"$1.json"
    printf '[solver %s]\ncommand = sh -c "cat %s"\n' "$1" "$PWD/$1.json"
}

figures_can_be_redrawn() {
    needs gnuplot
    grid 'generate.rows = 10, 20' '[experiment]' 'eps = 0.2, 0.1' 'seeds = 1, 2' \
        '[solver]' 'method = hedge, proximal'
    exits 0 mwu report out.d --cases 1
    has out 4/4
    has out 'rounds against 1/eps'
    has out 'rounds against rows'
    has out 'Report: out.d/report.html'
    same "$(grep -v 'published schedule' err)" ''
    cd out.d
    same "$(grep -c '^<svg' report.html)" 11
    has report.html 'This covers 1 of 2 cases'
    lacks report.html ' src='
    for script in report-*.gp; do
        same "$(head -c 5 "${script%gp}pdf")" %PDF-
    done
    rm report-rounds-1.pdf
    same "$(LC_ALL=C.UTF-8 gnuplot report-rounds-1.gp 2>&1)" ''
    test -s report-rounds-1.pdf
}

one_run_replaces_an_earlier_report() {
    needs gnuplot
    grid 'generate.rows = 10'
    touch out.d/report-rounds-7.pdf out.d/report-rounds-7-mine.gp
    exits 0 mwu report out.d
    has out 1/1
    same "$(echo out.d/report-rounds-*)" out.d/report-rounds-7-mine.gp
    same "$(grep -c '^<svg' out.d/report.html)" 2
}

tables_come_without_gnuplot() {
    grid 'generate.rows = 10'
    exits 0 env PATH="$PWD" "$(command -v mwu)" report out.d
    has err 'gnuplot is not installed'
    has out.d/report.html 'gnuplot is not installed'
    for file in out out.d/report.html out.d/summary.tex out.d/summary.md; do
        has $file 1/1
    done
    test -s out.d/report-gap-1.gp
    printf '#!/bin/sh\necho no fonts >&2\nexit 1\n' >gnuplot && chmod +x gnuplot
    exits 1 env PATH="$PWD:$PATH" mwu report out.d
    has out.d/report.html 'no fonts'
}

nothing_is_solved() {
    grid 'generate.rows = 20' '[experiment]' 'eps = 1e-8, 1e-9' 'max_rounds = 2' \
        '[solver]' 'method = hedge' "$(outside mute '')"
    exits 0 mwu report out.d
    has out 0/1
    has out.d/report.html 'No run is solved'
    has out.d/report.html '<td>limit</td>'
    has out.d/report.html '<td>error: '
}

a_wrong_solver_is_flagged() {
    grid 'generate.rows = 10' '[solver auto]' \
        "$(outside liar '{"status": "solved", "lower": 1e9, "upper": 1e9}')"
    exits 0 mwu report out.d --quiet
    for file in err out.d/report.html out.d/summary.tex out.d/summary.md; do
        has $file 'ntervals do not overlap'
    done
    has err liar
}

# shellcheck disable=SC2016
odd_names() {
    mwu generate cover --set rows=10 --set columns=40 >"$(printf '<script>\377\n`>made`.scp')"
    printf '%s\n' '[problem =<script>$(>made)%s_@x\input]' 'plugin = cover' 'files = *.scp' \
        '[solver =<script>`>made`$(>made)]' "[solver \"1\" '%s_@data\\n|&#x0\\U+41\\]" >grid.ini
    exits 0 mwu run grid.ini -o '`>made` "out'
    exits 0 mwu report '`>made` "out'
    mv '`>made` "out' out.d
    same "$(find . -name made)" ''
}

# shellcheck disable=SC2016
names_stay_text_in_the_page() {
    needs gnuplot
    odd_names
    lacks out.d/report.html '<script'
    iconv -f UTF-8 -t UTF-8 out.d/report.html >/dev/null
    has out.d/report-gap-1.svg '=&lt;script>`>made`$(>made)'
    has out.d/report-gap-1.svg "\"1\" '%s_@data\\n|&amp;"
    lacks out.d/report-gap-1.svg '&#x0'
    has out.d/summary.md '=&lt;script&gt;\`&gt;made\`\$(&gt;made)'
}

names_stay_text_in_latex() {
    needs pdflatex
    odd_names
    cd out.d
    exits 0 pdflatex -halt-on-error -no-shell-escape \
        '\documentclass{article}\begin{document}\input{summary}\end{document}'
}

bad_folders_are_refused() {
    exits 2 mwu report nowhere
    has err nowhere
    exits 2 mwu report .
    grid 'generate.rows = 10'
    exits 2 mwu report out.d --cases 0
    rm out.d/runs/*
    exits 2 mwu report out.d
    has err 'no finished run'
}

check figures_can_be_redrawn
check one_run_replaces_an_earlier_report
check tables_come_without_gnuplot
check nothing_is_solved
check a_wrong_solver_is_flagged
check names_stay_text_in_the_page
check names_stay_text_in_latex
check bad_folders_are_refused
finish
