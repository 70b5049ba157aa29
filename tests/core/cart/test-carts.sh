#!/usr/bin/env bash
# The math test carts pass, and each rival assumption fails the test of that assumption alone.
# shellcheck source=tests/harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"

known=$(path_of lynxrom/tests/math.o)
assumed=$(path_of lynxrom/tests/math-assumed.o)

expect_status 0 mathland test "$(path_of lynxrom/tests/math.lnx)"
expect_text out 'ok 36 - '
expect_status 0 mathland test "$known" --model lynx1
expect_status 0 mathland test "$assumed"

for rival in remainder=shifted early-read={partial,stale} qbert={final,ignored} \
    overflow-loss={sprite-run,next-operation,never} mode-ticks={both,split} power-on={ones,random:1}; do
    expect_status 1 mathland test "$assumed" --assume "$rival"
    failed=$(sed -n 's/^not ok .*\.o: \([a-z-]*\): .*/\1/p' out)
    [ "$failed" = "${rival%=*}" ] || fail "$rival fails the tests of: $failed"
done

# What is known does not rest on any assumption.
expect_status 0 mathland test "$known" --assume remainder=shifted --assume early-read=stale \
    --assume qbert=ignored --assume overflow-loss=next-operation --assume mode-ticks=split \
    --assume power-on=random:1
