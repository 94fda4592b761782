#!/bin/sh
# mwu run.
# shellcheck disable=SC2016
# shellcheck source=common.sh
. "$(dirname "$0")/common.sh"
build_plugin

runs_the_grid() {
    folder='my [1]*'
    mkdir -p "$folder/data/sub.txt"
    echo 1 >"$folder/data/a.txt"
    echo 3 >"$folder/data/b.txt"
    echo 3 >"$folder/more"
    cp "$MWU_PLUGIN_PATH/share.so" "$folder/local.so"
    cat >"$folder/grid.ini" <<'END'
[problem jobs]
plugin = local.so
files = data/*.txt, data/a.txt
more = more
[solver fast]
[solver brief]
max_rounds = 1
[experiment]
eps = 0.01, 0.002
seeds = 4, 5
max_rounds = 100000
END
    exits 0 mwu run "$folder/grid.ini" -o deep/er
    has out "8 of 16 solved"
    header=problem,instance,plugin,solver,eps,seed,status,lower,upper,gap,rounds,oracle_calls
    same "$(head -n 1 deep/er/results.csv | cut -d, -f1-14)" $header,solve_seconds,peak_mb
    for file in a b; do for solver in fast brief; do for eps in 0.01 0.002; do for seed in 4 5; do
        echo "jobs,data/$file.txt,share,$solver,$eps,$seed"
    done; done; done; done >expected
    sed 1d deep/er/results.csv | cut -d, -f1-6 | cmp - expected
    # With the further machine the optima are 3/4 and 3/2.
    awk -F, 'NR == 1 { columns = NF; next }
        { best = $2 ~ /a.txt/ ? 0.75 : 1.5 }
        NF != columns || $8 > best + 1e-12 || $9 < best - 1e-12 || !($14 > 0) { exit 1 }
        $4 == "fast" && ($7 != "solved" || $10 > $5) || $4 == "brief" && $11 != 1 { exit 1 }' \
        deep/er/results.csv
}

goes_on_after_an_error() {
    echo x >a.txt
    echo 2 >b.txt
    : >c.txt
    printf '[problem]\nplugin = share\nfiles = *.txt\n' >plain.ini
    exits 2 mwu run plain.ini
    has err "a.txt:1: "
    same "$(cut -d, -f1,2,4,7 results/plain/results.csv | sed 1d | xargs)" \
        "share,a.txt,auto,error share,b.txt,auto,solved share,c.txt,auto,infeasible"
    same "$(sed 's/"[^"]*"//' results/plain/results.csv | awk -F, '{ print NF }' | uniq)" 27
    rm a.txt
    exits 0 mwu run plain.ini --quiet -j 2
    [ ! -s out ]
}

keeps_names_as_text() {
    echo 2 >'@a,"b".txt'
    printf '[problem =1+1]\nplugin = share\nfiles = "@a,""b"".txt"\n[solver -x]\n' >names.ini
    exits 0 mwu run names.ini -o .
    has results.csv "'=1+1,\"'@a,\"\"b\"\".txt\",share,'-x,"
    rm results.csv
    name=$(printf '../$(touch x)`touch x`<b>%%s\033[2J\351')
    printf '[problem]\nplugin = share\nfiles = *.dat\n[solver %s]\n' "${name%%\[*}" >odd.ini
    echo 2 >"${name#../}.dat"
    exits 0 mwu run odd.ini -o odd
    has odd/results.csv '../$(touch x)`touch x`<b>%s'
    has out '`touch x`<b>%s?[2J'
    same "$(find . -name x)" ""
    same "$(find odd/runs -type f | grep -cE '/[0-9a-f]{32}\.1\.json$')" 1
    exits 0 mwu run odd.ini -o odd
    has out "1 stored earlier"
}

# refuses LINES MESSAGE: the lines follow a good problem of three lines.
refuses() {
    printf '[problem good]\nplugin = share\nfiles = a.txt\n%b\n' "$1" >bad.ini
    exits 2 mwu run bad.ini
    has err "bad.ini:$2"
    [ ! -e results ]
}

checks_the_whole_file_first() {
    echo 2 >a.txt
    refuses 'slw = yes' "4: unknown key 'slw'; the nearest known one is slow"
    refuses 'file = a.txt' "4: unknown key 'file'; the nearest known one is files"
    refuses 'slow = maybe' "4: slow must be yes or no"
    refuses 'slow = no, maybe' "4: slow must be yes or no"
    refuses 'more = a, a' "4: more lists a twice"
    refuses 'generate.rows = 5' "4: plugin share makes no instances"
    refuses '[problem b]\nplugin = cover\ngenerate.row = 5' \
        "6: unknown key 'generate.row'; the nearest known one is generate.rows"
    refuses '[solver]\ncommand = no-such-program' "5: no-such-program is not a program"
    refuses '[solver]\ncommand = true {file}' "5: unknown placeholder {file}"
    refuses '[solver]\ncommand = true "a' "5: the command leaves a quote open"
    refuses '[solver]\ncommand = true\nunused = 1' "6: unknown key 'unused'"
    refuses '[solver]\ncommand = true\nmethod = hedge' "5: a solver has a method or a command"
    refuses '[experiment]\nthreads = 1, 2' "5: a list for threads belongs in a [solver]"
    refuses '[problem good]\nplugin = share' "4: the problem good is given twice; first on line 1"
    refuses '[problem empty]' "4: this problem lacks the key plugin"
    refuses '[problem b]\nplugin = share' "4: this problem lacks the key files"
    refuses '[problem b]\nplugin = nothing' "5: "
    refuses '[problem b]\nplugin = share\nfiles = a.txt, *.gz' "6: no file matches"
    refuses '[problem b]\nplugin = share\nfiles = b.txt' "6: ./b.txt: No such file"
    refuses '[sovler]' "4: unknown section [sovler]; the nearest known one is [solver]"
    refuses '[solver]\nmethd = hedge' "5: unknown key 'methd'; the nearest known one is method"
    refuses '[solver]\nmethod = nothing' "5: "
    refuses '[solver]\neps = 1' "5: eps belongs in [experiment]"
    refuses '[solver a]\n[solver a]' "5: the solver a is given twice"
    refuses '[experiment]\n[experiment]' "5: [experiment] is given twice"
    refuses '[experiment]\nseed = 1' "5: unknown key 'seed'; the nearest known one is seeds"
    refuses '[experiment]\neps = 0.1, x' "5: eps must be a number"
    refuses '[experiment]\neps = 0.1, 1e-1' "5: eps lists 1e-1 twice"
    : >empty.ini
    exits 2 mwu run empty.ini
    has err "no [problem]"
}

# Of the 5 that is asked for, the link carries 2: that is the total, and 0.4 the concurrent flow.
takes_any_letter_case() {
    printf '2 1 1\n1 2 1 2\n1 2 5\n' >Net.txt
    printf '[Problem One]\nPLUGIN = Flow\nFiles = Net.txt\nObjective = TOTAL\n' >loud.ini
    printf '[SOLVER Two]\nMethod = Proximal\n[Experiment]\nEPS = 0.01\n' >>loud.ini
    exits 0 mwu run loud.ini -o loud
    same "$(sed 1d loud/results.csv | cut -d, -f1-5)" One,Net.txt,flow,Two,0.01
    awk -F, 'NR == 2 { exit !($8 > 1.97 && $8 <= 2 && $9 >= 2) }' loud/results.csv
    exits 0 mwu solve FLOW Net.txt --set OBJECTIVE=Total --json
    awk -v lower="$(field lower)" 'BEGIN { exit !(lower > 1.99 && lower <= 2) }'
}

keeps_its_rows_when_interrupted() {
    awk 'BEGIN { for (i = 1; i <= 90; i++) print i }' >b.txt
    echo 2 >a.txt
    printf '[problem]\nplugin = share\nfiles = a.txt\n[solver]\nmethod = hedge\n' >slow.ini
    printf '[problem slow]\nplugin = share\nfiles = b.txt, a.txt\nslow = yes\n' >>slow.ini
    interrupt INT mwu run slow.ini -o .
    same "$(cut -d, -f7 results.csv | xargs)" "status solved"
    has out "Interrupted: 1 of 3 solved, 2 still to do"
}

check runs_the_grid
check goes_on_after_an_error
check keeps_names_as_text
check takes_any_letter_case
check checks_the_whole_file_first
check keeps_its_rows_when_interrupted
finish
