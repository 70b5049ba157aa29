# shellcheck shell=bash
# For the tests of `mathland sweep`. The cart `fixed` is found by its name, as when installed.
. "$SRCDIR/tests/harness/pages.bash"

export MATHLAND_CARTS
MATHLAND_CARTS=$(dirname "$(path_of lynxrom/fixed/fixed.lnx)")
for extension in lnx o dbg sym; do cp "$(path_of tests/carts/fixed/routines.$extension)" .; done

# passes ARGUMENT..., fails ARGUMENT...: a sweep of routines.lnx.
passes() { expect_status 0 mathland sweep routines.lnx "$@"; }
fails() { expect_status 1 mathland sweep routines.lnx "$@"; }

# says TEXT...: the output has each.
says() {
    local text
    for text; do expect_text out "$text"; done
}

# debug_first_failure COMMAND...: pastes the first printed command into this shell, and types the
# commands at its prompt.
debug_first_failure() {
    local line
    line=$(grep -m 1 '^  mathland debug ' out) || fail "no debug command was printed"
    printf '%s\n' "$@" | eval "$line" >out 2>err || fail "this failed: $line"
}
