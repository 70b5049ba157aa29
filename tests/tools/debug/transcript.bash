# shellcheck shell=bash
# For the pages that show the debugger's prompt.
# shellcheck source=harness/pages.bash
. "$SRCDIR/tests/harness/pages.bash"

# replay_prompt CART [OPTION]...: types the commands of the transcript on standard input, and prints
# the transcript that they give.
replay_prompt() {
    sed -n 's/^(mathland) \(.*\)/echo &\n\1/p' >typed
    [ -s typed ] || fail "the transcript has no commands"
    mathland debug "$@" --batch -x typed 2>&1
}
