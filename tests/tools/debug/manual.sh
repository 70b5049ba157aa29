#!/bin/bash
# Replays the transcripts of doc/debugger.md, and runs its example of a script.
# shellcheck source=tools/debug/transcript.bash
. "$SRCDIR/tests/tools/debug/transcript.bash"

MATHLAND_CARTS=$(dirname "$(path_of lynxrom/examples/stale-sign.lnx)")
export MATHLAND_CARTS

blocks debugger.md console "A walk-through" >shown
MATHLAND_CARTS=$(dirname "$(path_of lynxrom/hazards/hazard-wiped-high-byte.lnx)") \
    replay_prompt hazard-wiped-high-byte <shown >out
diff shown out || fail "the walk-through has changed"

# A regression baseline: a longer session, which hunts a stale sign forwards and backwards.
cp "$SRCDIR/tests/tools/debug/stale-sign.txt" shown
replay_prompt stale-sign <shown >out
diff shown out || fail "the hunt for the stale sign has changed"

# This cart is in C, so its addresses and ticks depend on the compiler's version.
steady() { sed -E 's/^[$][0-9A-F]{4} //; s/after [0-9]+ ticks.*//' "$1"; }
blocks debugger.md console "Calling a routine" >shown
replay_prompt dot-product <shown >out
diff <(steady shown) <(steady out) || fail "the call has changed"

example=$(grep '^mathland debug' "$SRCDIR/doc/debugger.md")
expect_status 0 eval "$example"
