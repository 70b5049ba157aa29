# shellcheck shell=bash
# What every shell test sources. The test then runs in an empty folder that is removed afterwards,
# and ends at its first failure.
set -euo pipefail

scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
cd "$scratch"
# The user's own settings and history stay out of it.
export XDG_CONFIG_HOME=$scratch/.config XDG_STATE_HOME=$scratch/.state

mathland() { "$MATHLAND" "$@"; }

# The path of a source or built file, given from the top of the tree.
path_of() {
    if [ -e "$BUILDDIR/$1" ]; then echo "$BUILDDIR/$1"; else echo "$SRCDIR/$1"; fi
}

fail() {
    echo "FAILED: $*" >&2
    tail -n 40 out err >&2 2>/dev/null || true
    exit 1
}

skip() {
    echo "SKIPPED: $*"
    exit 77
}

# expect_status N COMMAND...: runs the command, leaving its output in the files `out` and `err`.
expect_status() {
    local expected=$1 status=0
    shift
    "$@" >out 2>err || status=$?
    [ "$status" = "$expected" ] || fail "status $status, not $expected: $*"
}

# expect_text FILE TEXT, expect_no_text FILE TEXT: TEXT is a plain string.
expect_text() { grep -qF -- "$2" "$1" || fail "$1 lacks: $2"; }
expect_no_text() {
    [ -f "$1" ] || fail "there is no file $1"
    ! grep -qF -- "$2" "$1" || fail "$1 has: $2"
}

# expect_refusal TEXT COMMAND...: status 2, with TEXT in the message.
expect_refusal() {
    expect_status 2 "${@:2}"
    expect_text err "$1"
}

# False while the tests run the Windows program under Wine. It guards what needs signals, links,
# file modes, pseudo-terminals or the devices under /dev.
on_posix() { [ -z "${UNDER_WINE-}" ]; }
