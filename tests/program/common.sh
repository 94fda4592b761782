# shellcheck shell=sh
# What the scripts share. Each case is a function that runs in an empty folder of its own, away
# from the source tree, and ends at its first failing command.
set -u

here=$(cd "$(dirname "$0")" && pwd)
stage=${MWU_STAGE:-}
PATH=$stage${MWU_BINDIR:?must name the folder of the installed mwu}:$PATH
[ -x "$stage$MWU_BINDIR/mwu" ] || { echo "there is no $stage$MWU_BINDIR/mwu" && exit 1; }
if [ -n "$stage" ]; then
    export LD_LIBRARY_PATH="$stage$MWU_LIBDIR${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
fi
unset MWU_PLUGIN_PATH
export LC_ALL=C

scratch=$(mktemp -d) || exit 1
trap 'rm -rf "$scratch"' EXIT
trap 'exit 1' HUP INT TERM
failures=0
SKIP=77

# check FUNCTION [ARGUMENT]...
check() {
    rm -rf "$scratch/case" && mkdir "$scratch/case"
    (
        set -e
        cd "$scratch/case"
        "$@"
    ) </dev/null >"$scratch/said" 2>&1
    case $? in
    0) echo "ok: $*" ;;
    "$SKIP") echo "skipped: $*" ;;
    *)
        echo "not ok: $*"
        failures=$((failures + 1))
        (cd "$scratch/case" && tail -n 20 out err 2>/dev/null) >>"$scratch/said"
        ;;
    esac
    sed 's/^/    /' "$scratch/said"
}

finish() {
    exit $((failures > 0))
}

fail() {
    printf '%s\n' "$*" >&2
    exit 1
}

# exits CODE COMMAND...: runs the command, with its output in the files out and err.
exits() {
    expected=$1
    shift
    code=0
    "$@" >out 2>err || code=$?
    [ "$code" -eq "$expected" ] || fail "exit $code, not $expected: $*"
}

# has FILE TEXT
has() {
    grep -qF -e "$2" "$1" || fail "$1 lacks: $2"
}

same() {
    [ "$1" = "$2" ] || fail "'$1' is not '$2'"
}

# holds EXPRESSION: in awk's arithmetic. A value that is missing or null fails it.
holds() {
    case $1 in *null* | *unknown*) fail "a value is missing: $1" ;; esac
    awk "BEGIN { exit !($1) }" || fail "false: $1"
}

# field NAME [FILE]: a number or a word among a result's fields.
field() {
    sed -n "1s/.*\"$1\": \"\{0,1\}\([^,\"}]*\).*/\1/p" "${2:-out}" | grep . || echo null
}

is_one_object() {
    same "$(($(wc -l <out)))" 1
    grep -q '^{".*}$' out || fail "not a JSON object"
}

# build_plugin [NAME [FOLDER]]: builds NAME.c, by default share.c from this folder, as a stranger
# would, and puts it on the search path.
# shellcheck disable=SC2120
build_plugin() {
    flags=$(PKG_CONFIG_PATH=$stage$MWU_LIBDIR/pkgconfig pkg-config --cflags --libs mwu \
        ${stage:+"--define-variable=libdir=$stage$MWU_LIBDIR"} \
        ${stage:+"--define-variable=includedir=$stage$MWU_INCLUDEDIR"}) || exit 1
    mkdir -p "$scratch/plugins"
    $MWU_CC -shared -fPIC -o "$scratch/plugins/${1:-share}.so" "${2:-$here}/${1:-share}.c" $flags ||
        exit 1
    export MWU_PLUGIN_PATH="$scratch/plugins"
}

# interrupt SIGNAL COMMAND...: signals the command once the plugin has answered a few times, and
# expects exit code 3.
interrupt() {
    signal=$1
    shift
    : >err
    "$@" --verbose >out 2>err &
    child=$!
    while [ "$(grep -c answering err)" -lt 5 ]; do
        kill -0 $child || fail "it ended before the signal"
        sleep 0.05
    done
    kill -s "$signal" $child
    code=0
    wait $child || code=$?
    same $code 3
}
