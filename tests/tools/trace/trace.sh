#!/bin/bash
# `mathland run --trace`, as text, JSON and a log. tools/captures tests the VCD.
# shellcheck source=harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"

trace() {
    local cart=$1
    shift
    mathland run "$(path_of "lynxrom/hazards/hazard-$cart.o")" --until show --trace "$@"
}

expect_status 0 trace stale-sign math
expect_text out "smul AB=0005 CD=FFFD -> EFGH=FFFFFFF1  (5 x -3 = -15)  54 ticks  carry"
grep -qE '^ +[0-9]+ math \$.... <hazard> +smul AB=0003 CD=0005 .* carry  stale-sign$' out ||
    fail "no line for the stale sign"

expect_status 0 trace remainder math --trace-format json
expect_text out '"op":"div","efgh":1000,"np":7,"abcd_out":142,"jklm_out":6,'
expect_text out '"ticks":358,"overflow":false,"divide_by_zero":false,"last_carry":true,'
[ "$(grep -c '^{"type":"math","tick":[0-9]*,"pc":[0-9]*,"symbol":.*}$' out)" = 1 ] ||
    fail "not one JSON line"

# The tail of each run is enough: clearing the screen comes first.
expect_status 0 trace interrupt cpu,bus --trace-file all
tail -n 400 all >out
grep -qE ' cpu  \$.... <hazard> +8D52FC  sta MATHD +A=64 ' out || fail "no instruction"
grep -qE ' bus  \$.... <hazard> +write   [$]FC52 64  MATHD$' out || fail "no cycle"
grep -qE ' cpu  .* irq$' out || fail "no interrupt"
sort -c -s -n -k 1,1 all || fail "ticks go backwards"

expect_status 0 trace drawn-over bus,cpu --trace-format json --trace-file all
tail -n 400 all >out
expect_text out '"event":"sprites-take-bus"}'
expect_text out '"symbol":"hazard","bytes":"AD60FC","instruction":"lda MATHH","a":'
expect_text out '"cycle":"read","address":64608,"value":'

# A log repeats every kind of operation, under the assumptions that made it.
for cart in stale-sign signed-8000 lost-overflow qbert-root remainder; do
    trace "$cart" math --trace-format log >"$cart.log" 2>err
    expect_text "$cart.log" "source Emulator output, not from a console"
    expect_status 0 mathland compare "$cart.log"
done
expect_status 1 mathland compare remainder.log --assume remainder=shifted
expect_status 1 mathland compare stale-sign.log --assume mode-ticks=both

expect_status 2 trace unset math,gpu
expect_text err "cannot trace 'gpu'; choose from math, cpu and bus"
expect_status 2 trace unset cpu --trace-format log
expect_text err "a log holds only math"
expect_status 2 trace unset cpu --trace-format xml
expect_text err "choose text, json, log or vcd"
