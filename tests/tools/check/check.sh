#!/bin/bash
# `mathland run --check` on the hazard carts and their corrected twins.
# shellcheck source=harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"

check() {
    local cart=$1
    shift
    mathland run "$(path_of "lynxrom/hazards/hazard-$cart.o")" --check --until _halt "$@"
}

# Each hazard, and the answer that plain arithmetic gives for its twin.
while read -r hazard answer; do
    expect_status 1 check "$hazard"
    grep -qE "^hazard $hazard at \\\$[0-9A-F]{4} <hazard> \(.*$hazard.s:[0-9]+\)$" out ||
        fail "$hazard is not reported at its label"
    expect_text out "at tick "
    expect_text out "  remedy: "
    expect_text out "1 hazard in "

    expect_status 0 check "$hazard-fixed"
    expect_text out "no hazards in "
    expect_text out "ANSWER $(printf %04X $((answer & 0xFFFF)))"
done <<'END'
early-read      1000/10
busy-write      1000/10
stale-sign      3*5
signed-8000     2*-32767>>16
wiped-high-byte 2*0x1234
remainder       1000%7
lost-overflow   0x40
drawn-over      6*7
sprites-running 6*7
interrupt       6*7
qbert-root      300*200/7
unset           6*7
END

# The four bytes of one read are one hazard for people, and four for programs.
expect_status 1 check early-read
expect_text out '  likewise C, B and A, up to '
expect_status 1 check early-read --json
[ "$(grep -o '"hazard":"early-read"' out | wc -l)" = 4 ] || fail "not four in JSON"
for text in '"hazard":"early-read"' '"symbol":"hazard"' '"count":1,' '"ticks_early":3' \
    '"remedy":"wait until' '"cause":{"role":"started"'; do
    tr -d '\n' <out | sed 's/\([:,]\) /\1/g' >flat
    expect_text flat "$text"
done

# If nothing loses the overflow bit, reading it late is no hazard.
expect_status 0 check lost-overflow --assume overflow-loss=never
