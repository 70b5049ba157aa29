#!/bin/bash
# `mathland dap` on a pipe, with no client. `make check-dap` has the thorough tests.
# shellcheck source=harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"
. "$SRCDIR/tests/apps/dap/requests.bash"

cp "$(path_of lynxrom/examples/stale-sign.o)" "$(path_of lynxrom/examples/stale-sign.sym)" .
{
    request initialize
    request launch '"program":"stale-sign.o"'
    request setExceptionBreakpoints '"filters":["hazards"]'
    request configurationDone
    request evaluate '"expression":"signed(EFGH)"'
    request disconnect
} >messages
expect_status 0 mathland dap <messages
expect_text out '"reason":"exception"'
expect_text out '"result":"-1200"'
expect_no_text out '"success":false'

head -c 30 messages >short
expect_status 2 mathland dap <short
expect_text out "ends within a message"
