#!/bin/bash
# C in the debugger's commands: the two languages, changing values, and what cannot be known.
. "$SRCDIR/tests/program/c/build.bash"

build locals locals.c

# In assembly, a global is its address and a local is its value.
session 0 locals.lnx 'language asm' 'break locals.c:12' continue 'print n' 'print c' 'print i' 'print {n}' \
    'assert pos == _pos && {pos} == 256 && [pos + 1] == 1' 'print balls[1].x' 'print C | 1' \
    'language c' 'assert pos == 256 && {pos} == 256 && &pos == _pos' 'print balls' \
    'print balls[0].vx' 'print/x balls[0]' 'whatis &balls' 'whatis balls[0].vx' 'print main::y' \
    'x/2dh balls[1].x:2'
expect_lines 'n = 21' 'c = 42' 'i = 5' "{n} = \$0015 = 21" 'balls[1].x = -300' 'C | 1 = 1' \
    'balls = {{x = 10, vx = -1}, {x = -300, vx = 2}}' 'balls[0].vx = -1' 'main::y = 0' \
    "balls[0] = {x = \$000A, vx = \$FF}" 'type = struct ball (*)[2]' 'type = signed char'
expect_text out ' -300 '

session 0 locals.lnx 'break locals.c:20 if y == 3' continue 'assert {pos} == 4 * 256' delete \
    'watch pos' continue 'assert {pos} == 5 * 256'
expect_text out 'from 1024 to 1280'

# -300 / 256 and 65236 / 256, by hand.
session 0 locals.lnx start 'print/8.8 balls[1].x' 'print/u8.8 balls[1].x' 'print/4.4 balls[0].vx' \
    "print/16.16 \$FFFE8000" 'print/8.8 512' 'x/1f8.8 balls[1]'
expect_lines 'balls[1].x = -1.171875' 'balls[1].x = 254.828125' 'balls[0].vx = -0.0625' \
    "\$FFFE8000 = -1.5" '512 = 2.0'
[ "$(grep -c -- ' -1.171875' out)" = 2 ] || fail "x shows no fixed point"

# An argument can be changed while it is still in A and X, and a caller's local from inside a call.
session 0 locals.lnx 'break twice' continue 'set n = -500' 'set main::y = 7' \
    'assert twice(4) == 13' 'break locals.c:12' continue 'assert c == -1000' up 'assert y == 7'

at_return=(locals.lnx 'break locals.c:12' continue)
refused "no variable 'z' here; for the CPU's flag, write Z" "${at_return[@]}" 'print z'
refused "struct ball has no member 'y'" locals.lnx 'break main if balls[0].y == 1'
refused 'pos (int) is not a pointer' "${at_return[@]}" 'print *pos'
refused '300 does not fit in 8 bits' "${at_return[@]}" 'set balls[0].vx = 300'
refused 'c: it has not been set yet' locals.lnx 'break locals.c:10' continue 'print c'
refused 'c: its function is not running' locals.lnx start 'print twice::c'

# The source as another editor saves it is the same source. One that has changed is not believed.
cp locals.c original
{ printf '\xEF\xBB\xBF' && sed 's/$/\r/' original; } >locals.c
session 0 "${at_return[@]}" 'assert c == 42'
sed 's/int c =/unsigned c =/' original >locals.c
refused 'locals.c has changed since the cart was built' "${at_return[@]}" 'print c'
rm locals.c
refused 'locals.c was not found; a cast shows it, as in *(int *)&pos' "${at_return[@]}" 'print pos'
session 0 "${at_return[@]}" 'assert (int)c == 42 && *(int *)&pos == 256' 'print (s8[3])balls'
expect_lines '(s8[3])balls = {10, 0, -1}'

build varied -Or varied.c other.c
session 0 varied.lnx 'break clobber' continue 'set bits.high = 30' 'print bits' \
    'print title' 'print heading' 'print names[1]' 'print handler' 'print other.c::count' up \
    'print *ball->next'
expect_text out "{first = 112 'p', low = 5, high = 30, wide = 1000, flag = 1, word = 48879,"
expect_lines 'title = "Lynx!\n"' 'heading = 300 (SOUTH)' 'other.c::count = -77' \
    "*ball->next = {x = -300, vx = 2, mood = 6 (GLAD), tail_field = {4, 5, 250}, next = \$0000}"
expect_text out ' "two"'
expect_text out '<_other_count>'
refused "use 'finish' first" varied.lnx 'break clobber' continue up 'set fast = 1'
refused "'deep' exists only in the block from line" varied.lnx 'break blocks' continue 'print deep'

# An array's length follows from its label, though a flag gave it.
printf '#define TWICE (2 * N)\nint table[N] = {1, 2, 3};\nint same(int n) { return n; }\nvoid main(void) { same(9); }\n' >n.c
build n -O -DN=3 n.c
session 0 n.lnx 'break same' continue 'print table' 'assert n == 9 && same(5) == 5'
expect_lines 'table = {1, 2, 3}'
refused "no symbol 'TWICE'" n.lnx 'print TWICE' # its N is not the CPU's flag
