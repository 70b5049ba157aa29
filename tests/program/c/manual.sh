#!/bin/bash
# Builds the example of doc/debugging-c.md as the page says, and replays its session.
. "$SRCDIR/tests/program/c/build.bash"

# Addresses depend on the version of cc65.
steady() { sed -E 's/\$[0-9A-F]{4} <([a-z_]*)[^>]*>/<\1>/g'; }

blocks debugging-c.md c >balls.c
eval "$(blocks debugging-c.md sh)"
blocks debugging-c.md console >transcript
session 0 balls.lnx "$(sed -n 's/^(mathland) \(.*\)/echo &\n\1/p' transcript)"
diff <(steady <transcript) <(steady <out) || fail "debugging-c.md is out of date"
