#!/usr/bin/env bash
# Every loop that 42Bastian timed on a console takes his time here, within one count.
# shellcheck source=harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"

expect_status 0 mathland test "$(path_of lynxrom/timing/loops.lnx)"
expect_text out "1..32"
