#!/bin/sh
# mwu experts, and the round count of a published schedule.
# shellcheck source=tests/program/common.sh
. "$(dirname "$0")/../program/common.sh"

# At eta 1/2 the randomised rule loses 1/2, then 1/3, then 4/5.
replays_by_hand() {
    printf '1,0\n1,0\n0,1\n' >l.csv
    exits 0 mwu experts l.csv --eta 0.5
    has out "column 2, with a loss of 1"
    same "$(awk '$1 == "randomised" { print $3, $4 }' out)" "1.633333 0.6333333"
    same "$(awk '$1 == "halving" { print $3, $4, $5 }' out)" "2 1 2"
}

reads_names() {
    printf '\357\273\277a;"b; ""c"""\r\n0.5;-1\r\n\r\n"2"; 0\r\n' >l.csv
    exits 0 mwu experts - --json <l.csv
    is_one_object
    has out '"best_name": "b; \"c\""'
    same "$(field rounds)" 2
    has out '"skipped": "halving takes losses of 0 or 2, not 0.5"'
    printf '0\t1\n1\t0\n' >n.tsv
    exits 0 mwu experts n.tsv --header --json
    same "$(field best_name) $(field rounds)" "1 1"
}

reads_a_spreadsheet() {
    printf 'sep=;\nLosses, March;;\n;;\nsun;rain;\n0,5;1,25;\n0,25;0;\n' >l.csv
    exits 0 mwu experts l.csv --json
    same "$(field best_name) $(field best_loss) $(field rounds)" "sun 0.75 2"
}

passes_over_labels() {
    printf ',date,sun,rain,remark\n0,2020-01-01,1,0.25,\n0,2020-01-02,1,0.5,wet\n' >l.csv
    exits 0 mwu experts l.csv --json
    same "$(field experts) $(field best_name) $(field best_column) $(field best_loss)" "2 rain 4 0.75"
    has err 'not read: column 2 "date"'
    printf 'Round,sun,rain,Total\n1,3,4,7\n2,3,4,7\n' >l.csv
    exits 0 mwu experts l.csv --json
    same "$(field experts) $(field best_name) $(field best_loss)" "2 sun 6"
}

# refuses CONTENT MESSAGE [OPTION]...
refuses() {
    printf '%b' "$1" >l.csv
    message=$2
    shift 2
    exits 2 mwu experts l.csv "$@"
    has err "$message"
}

theory_prints_its_rounds() {
    set -- mwu solve cover "$here/../../conf/instances/stations.scp" --method linear --eps 0.5 \
        --set schedule=theory --json
    exits 0 "$@"
    has err "schedule=theory: $(field rounds) rounds"
    exits 0 "$@" --quiet
    same "$(cat err)" ""
}

check replays_by_hand
check reads_names
check reads_a_spreadsheet
check passes_over_labels
check refuses '' 'no row of losses'
check refuses 'a,b\n' 'no row of losses'
check refuses '1,2\n3\n' 'l.csv:2: expected a loss in column 2'
check refuses 'a,b\n1,nan\n' 'l.csv:2: expected a loss (a number), found "nan"'
check refuses '1,b\n1,2\n' 'l.csv:1: expected a loss'
check refuses 'a,b\n1,NA\n1,2\n' 'l.csv:2: expected a loss (a number), found "NA"'
check refuses 'a,b\n1,5%\n1,2%\n' 'l.csv:2: expected a loss'
check refuses 'day,b\n1,2\nTotal,2\n' 'l.csv:3: this is a row of totals'
check refuses 'a,b\nx,y\n' 'there is no row of losses'
check refuses 'a,,b\n0,1,2\n' 'l.csv:1: column 2 has numbers, but no name'
check refuses '"a,b\n1,2\n' 'l.csv:1: a quote is not closed'
check refuses '1,0\n0,3\n' 'l.csv:2: column 2: the loss 3 is beyond' --width 1
check refuses '1,0\n' '--eta takes a number above 0' --eta -1
check theory_prints_its_rounds
finish
