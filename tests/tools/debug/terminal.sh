#!/bin/bash
# The debugger at a keyboard: completion, Enter, history and Ctrl-C, in a terminal of tmux's.
# shellcheck source=harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"

command -v tmux >/dev/null || skip "tmux is not installed"
terminal() { tmux -f /dev/null -S "$scratch/socket" "$@"; }
trap 'terminal kill-server 2>/dev/null || true; rm -rf "$scratch"' EXIT

# await TEXT [COUNT]: until the screen has so many lines with the text.
await() {
    for _ in {1..600}; do
        terminal capture-pane -p -S - >out
        [ "$(grep -cF -- "$1" out)" -lt "${2:-1}" ] || return 0
        sleep 0.05
    done
    fail "the screen lacks: $1"
}

# keys_at N KEY...: types once the Nth prompt is there.
keys_at() {
    await "(mathland)" "$1"
    shift
    terminal send-keys "$@"
}

# libedit never frees the name and the help text of a key's function.
echo leak:wcsdup >leaks
export LSAN_OPTIONS=suppressions=$scratch/leaks:print_suppressions=0

export XDG_STATE_HOME=$scratch/state CART
CART=$(path_of lynxrom/examples/stale-sign.o)
# shellcheck disable=SC2016 # for the terminal's shell
terminal new-session -d -x 120 -y 50 bash -c \
    'trap : INT; for _ in 1 2; do "$MATHLAND" debug "$CART"; echo "status $?"; done; read -r'

keys_at 1 tbr Tab ai Tab Enter
keys_at 2 c Enter
keys_at 3 s Enter
keys_at 4 Enter
await "wrote D; C cleared"
keys_at 5 "half a line"
await "half a line"
terminal send-keys C-c
keys_at 6 mistake Enter

printf '%s\n' 'echo running' continue 'echo too late' >script
keys_at 7 "source script" Enter
await "running"
terminal send-keys C-c
await "Interrupted."
keys_at 8 "print 6 * 7" Enter
keys_at 9 C-d
await "status 0"
expect_no_text out "too late"

keys_at 10 Up Enter
await "= 42" 2

# Otherwise it would write its history while the folder is being removed.
keys_at 11 C-d
await "status 0" 2
