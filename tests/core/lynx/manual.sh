#!/usr/bin/env bash
# The example of the page on ComLynx works.
# shellcheck source=tests/harness/pages.bash
. "$SRCDIR/tests/harness/pages.bash"

mkdir carts
cp "$(path_of lynxrom/demo/demo.lnx)" carts
export MATHLAND_CARTS=$PWD/carts

check_transcripts comlynx.md
for picture in one.png two.png; do [ -s "$picture" ] || fail "there is no $picture"; done
