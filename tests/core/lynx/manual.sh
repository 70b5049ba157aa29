#!/usr/bin/env bash
# The examples of the pages on states, sound and ComLynx work.
# shellcheck source=tests/harness/pages.bash
. "$SRCDIR/tests/harness/pages.bash"

mkdir carts
cp "$(path_of lynxrom/tests/math.lnx)" "$(path_of lynxrom/demo/demo.lnx)" carts
export MATHLAND_CARTS=$PWD/carts

check_transcripts states.md
check_transcripts sound.md
check_transcripts comlynx.md
