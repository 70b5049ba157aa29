#!/usr/bin/env bash
# Usage: replay_seeds.bash REPLAYER
# A fuzz target does not crash on its seeds, or on a few mutations of them.
. "$SRCDIR/tests/harness/lib.bash"

expect_status 0 "$BUILDDIR/$1" "$SRCDIR/${1%.replayer}.seeds"/*
