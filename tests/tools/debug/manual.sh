#!/bin/bash
# Replays the transcripts of doc/debugger.md, and runs its example of a script.
# shellcheck source=tools/debug/transcript.bash
. "$SRCDIR/tests/tools/debug/transcript.bash"

MATHLAND_CARTS=$(dirname "$(path_of lynxrom/examples/stale-sign.lnx)")
export MATHLAND_CARTS

section debugger.md "A walk-through" >shown
replay_prompt stale-sign <shown >out
diff shown out || fail "the walk-through has changed"

# This cart is in C, so its addresses and ticks depend on the compiler's version.
steady() { sed -E 's/^[$][0-9A-F]{4} //; s/after [0-9]+ ticks.*//' "$1"; }
section debugger.md "Calling a routine" >shown
replay_prompt dot-product <shown >out
diff <(steady shown) <(steady out) || fail "the call has changed"

example=$(grep '^mathland debug' "$SRCDIR/doc/debugger.md")
expect_status 0 eval "$example"
