#!/bin/bash
# `mathland test`: a cart's own TAP, and expectations.
. "$SRCDIR/tests/harness/puppet.bash"

# speaks STATUS SPEECH
speaks() {
    puppet c "$2"
    expect_status "$1" mathland test c.o --seconds 0.5
}

puppet a 'TAP version 13\r\n1..2\r\nok 1 - first\r\nnot ok 2 second\r\n# why\r\n'
puppet b 'noise\nok # SKIP no chip\nnot ok 2 - later # TODO soon\nok 3 - C\\# \033\n1..3\n'
expect_status 1 mathland test a.o b.o
expect_output 'TAP version 13' 'ok 1 - a.o: first' 'not ok 2 - a.o: second' '# why' '# noise' \
    'ok 3 - b.o # SKIP no chip' 'not ok 4 - b.o: later # TODO soon' 'ok 5 - b.o: C\# \\x1B' \
    '1..5' '# 2 passed, 1 failed'
expect_status 0 mathland test b.o
expect_status 1 mathland test a.o --json
expect_text out '{"cart":"a.o","name":"second","result":"fail","notes":["why"]}],"passed":1,"failed":1'
expect_status 2 mathland test absent.o b.o
expect_text out 'not ok 1 - absent.o'
expect_text out '1..4'

speaks 0 '1..0 # SKIP wrong model\n'
expect_text out '# SKIP wrong model'
speaks 0 '1..1\nok'
speaks 1 '1..2\nok 1\n'
expect_text out 'planned 2, but reported 1'
speaks 1 '1..1\nok 1\nok 2\n'
speaks 1 'ok 1\n'
expect_text out 'no plan came'
speaks 1 '1..2\nok 1\nok 1\n'
speaks 1 '1..2\nok 1\n1..2\nok 1\nok 2\n'
expect_text out 'started again'
speaks 1 '1..1\nnot ok 1 # SKIP it\n'
speaks 1 '1..1\nok 1\nBail out! no memory\n'
expect_text out '# no memory'
speaks 1 'okay\n'
expect_text out 'no TAP came'

speaks 0 '>1..1\nok 1 - through the port\n'
speaks 1 '>ok 1\n'
puppet c '>ok, loaded\n' # a remark, and no TAP that lacks its plan
expect_status 0 mathland test c.o --until spoken

puppet cart
expect_status 0 mathland test cart.o --until spoken --expect result=3412 --expect "result=\$34, 0x12"
expect_text out '1..3'
expect_status 1 mathland test cart.o --frames 9 --expect result=1234
expect_text out 'low byte first'
expect_status 1 mathland test cart.o --expect result=0000 # true only before the program has run
expect_status 1 mathland test a.o --frames 9 --expect result=3412
expect_status 1 mathland test cart.o --until 1234 --frames 2
expect_text out 'not ok 1 - cart.o: reaches 1234'
expect_refusal 'two hexadecimal digits' mathland test cart.o --expect result=123
expect_refusal 'has no bytes' mathland test cart.o --expect result
expect_refusal 'covers no bytes' mathland test cart.o --expect result=
expect_refusal 'did you mean' mathland test cart.o --expect reslt=00

printf 'wait 2\ntap b\n' >misuse
expect_status 0 mathland test cart.o --frames 20 --check
expect_status 1 mathland test cart.o --frames 20 --check --input misuse
expect_text out early-read

mathland run cart.o --frames 20 --input misuse --screenshot busy.png >out
expect_status 0 mathland test cart.o --frames 20 --input misuse --expect-screen busy.png
[ ! -e busy.diff.png ] || fail "a difference from a match"
expect_status 1 mathland test cart.o --frames 20 --expect-screen busy.png
expect_text out 'is 000000 instead of FFFFFF'
expect_text busy.diff.png PNG
expect_status 1 mathland test cart.o --frames 2 --expect-screen busy.png --rotate left
expect_text out '102 x 160'
expect_refusal 'not a PNG' mathland test cart.o --expect-screen misuse
