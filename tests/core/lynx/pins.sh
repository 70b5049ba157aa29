#!/usr/bin/env bash
# The pins and power-on values are those that doc/accuracy.md gives, with their evidence.
# shellcheck source=tests/harness/pages.bash
. "$SRCDIR/tests/harness/pages.bash"

MATHLAND_CARTS=$(dirname "$(path_of lynxrom/pins/probe-pins.lnx)")
export MATHLAND_CARTS
check_transcripts accuracy.md

expect_status 0 mathland run probe-pins --seconds 1 --model lynx1
expect_text out 'IODAT      14'
printf '\x80\x08\x02\x00\x00\x0cBS93\x80\xfe' >idle.o
expect_status 0 mathland run probe-pins.o --seconds 1 --link idle.o
expect_text out 'IODAT      11'
expect_text out 'SPRSYS     00'
if on_posix; then
    expect_status 0 mathland run idle.o --serial pty --frames 1 --dump IODAT:1
    expect_text out 'FD8B: 12'
fi
