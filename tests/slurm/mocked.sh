#!/bin/sh
# mwu run --slurm, with a mock sbatch.
PATH=$(cd "$(dirname "$0")/mock" && pwd):$PATH
[ -x "$(dirname "$0")/mock/sbatch" ] || { echo 'the mock cannot be run' && exit 1; }
# shellcheck source=cases.sh
. "$(dirname "$0")/cases.sh"

passes_options() {
    write_grid . 'shards = 50' 'max_running = 4' 'mail_type = END, FAIL' 'exclusive = yes' \
        'requeue = no' 'comment = yes' 'time = 1-00:00'
    exits 0 mwu run grid.ini -o shared --slurm -j 2
    has out 'job 77'
    for word in --array=1-12%4 --mail-type=END,FAIL --exclusive --comment=yes --time=1-00:00 \
        --cpus-per-task=2 --no-requeue; do
        has sbatch.arguments "[$word]"
    done
    ! grep -e --requeue -e --wait -e --shards sbatch.arguments || fail 'an option too many'
    matches_plain_run grid.ini shared
}

dry_run_shows_the_submission() {
    write_grid "$AWKWARD" 'shards = 2' "comment = it's \$(touch ran)"
    exits 0 mwu run --slurm --dry-run --output="$AWKWARD/out" -- "$AWKWARD/grid.ini"
    [ ! -e sbatch.arguments ] && [ ! -e "./$AWKWARD/out" ] || fail 'a dry run did something'
    mv out shown
    exits 0 mwu run --slurm --output="$AWKWARD/out" -- "$AWKWARD/grid.ini"
    ! grep touch sbatch.script || fail "the script holds a user's text"
    submitted=$(cat sbatch.arguments sbatch.script)
    rm sbatch.arguments sbatch.script
    exits 0 sh shown
    same "$(cat sbatch.arguments sbatch.script)" "$submitted"
    same "$(find . -name ran)" ''
}

# refuses LINE TEXT
refuses() {
    write_grid . "$1"
    exits 2 mwu run grid.ini -o shared --slurm
    has err "grid.ini:11: $2"
    [ ! -e sbatch.arguments ] || fail 'it was submitted'
    exits 2 mwu run grid.ini -o shared
}

refuses_flags_that_clash() {
    write_grid .
    exits 2 mwu run grid.ini --slurm --shard 1/2
    has err --shard
    exits 2 mwu run grid.ini --wait
    has err --slurm
}

reports_that_sbatch_is_missing() {
    write_grid .
    exits 2 env PATH="$PWD" "$(command -v mwu)" run grid.ini --slurm
    has err 'needs sbatch'
}

reports_lost_tasks() {
    write_grid . 'shards = 3'
    exits 1 env MOCK_TASKS=2 mwu run grid.ini -o shared --slurm --wait
    has err 'shared/slurm'
    same "$(grep -c ,solved, shared/results.csv)" 8
    exits 0 mwu run grid.ini -o shared --slurm --wait
    matches_plain_run grid.ini shared
}

leaves_the_job_when_interrupted() {
    write_grid .
    exits 3 env MOCK_HANG=1 timeout --foreground --preserve-status 1 mwu run grid.ini --slurm --wait
    has err 'scancel 77'
}

check passes_options
check dry_run_shows_the_submission
check refuses 'shards = 0' 'shards must be a whole number'
check refuses 'max_running = 2, 3' 'max_running must be a whole number'
check refuses 'array = 1-4' 'array cannot be set here; shards'
check refuses 'wra = true' 'wra cannot be set here'
check refuses '--time = 5' '--time is not the name'
check refuses_flags_that_clash
check reports_that_sbatch_is_missing
check reports_lost_tasks
check leaves_the_job_when_interrupted
finish
