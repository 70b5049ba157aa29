#!/bin/bash
# The debugger's commands, on the example carts.
# shellcheck source=harness/lib.bash disable=SC2016 # $ starts the debugger's numbers
. "$SRCDIR/tests/harness/lib.bash"

examples=$PWD/examples
mkdir "$examples"
for cart in lynxrom/examples/{dot-product,stale-sign} tests/carts/debug/workout; do
    for extension in o lnx sym dbg; do cp "$(path_of "$cart.$extension")" "$examples"; done
done
cp "$SRCDIR"/{lynxrom/examples/*.[cs],tests/carts/debug/workout.s} "$examples"

# session CART: runs the commands on standard input, all of which must succeed.
session() { expect_status 0 mathland debug "$examples/$1" --seconds 5; }
line_of() { grep -nF -- "$2" "$examples/$1" | head -n 1 | cut -d: -f1; }

echo "a breakpoint at 0200 is hit on the first arrival"
session stale-sign.o <<<$'break 0200\ncontinue\nassert pc == $200 && ticks == 0'
session stale-sign.lnx <<<$'b *0x200\nc\nassert pc == $200 && A == 0 && X == 0 && Y == 2'

echo "C is stepped by lines, both ways"
multiply=$(line_of dot-product.c 'put(AB')
session dot-product.o <<EOF
start
step
assert pc == dot_product
tbreak dot-product.c:$multiply
continue
next
assert JKLM == 360
reverse-next
assert JKLM == 0
step
assert pc == put
backtrace
finish
until
until
assert JKLM == 120 * 3 + 75 * 8 + 300 * 2 + 42 * 10
list divide
until halt
tbreak halt
continue
x/2uh total
disassemble main
profile
EOF
expect_text out "wrote B; A cleared"
expect_text out "> at dot-product.c:$multiply"
expect_text out "put(NP, divisor);"
expect_text out " 1980   495"
expect_text out "jsr pushax"
grep -qE '%  _wait_for_suzy$' out || fail "the profile lacks a function"

echo "a profile covers a long run whole"
expect_status 0 mathland debug "$examples/dot-product.o" <<<$'frame 2400\nprofile'
grep -qE "^[56][0-9]{8} ticks" out || fail "the profile has another length"

echo "conditions, counts and the list"
session workout.o <<'EOF'
break lap if [laps] >= 3
ignore 1 2
continue
assert {laps} == 5
condition 1
continue 3
assert {laps} == 8
disable 1
watch write MATHD by cpu if value == 20
continue
assert CD == 20
watch {laps}
info breakpoints
delete 2-3
enable
clear lap
info breakpoints
EOF
expect_text out "1    break   no          6"
expect_text out "only if value == 20"
expect_text out "There are no breakpoints."

echo "catchpoints"
session workout.o <<'EOF'
catch math divzero
continue
assert NP == 0 && busy
catch math overflow
continue
assert JKLM == 255 * 255 - 1 && overflow
catch brk
continue
assert pc == crash && [brks] == 0
continue
assert pc == handler
finish
assert [brks] == 1
delete
catch irq 1
continue
assert pc == handler
backtrace
EOF
expect_text out 'BRK #$42'
expect_text out "timer 1 interrupted"
expect_text out ", interrupted"
session stale-sign.o <<<$'tbreak aim\nc\ncatch math hazard stale-sign\nc'
expect_text out "stale-sign.s:$(line_of stale-sign.s 'sta MATHC')"

echo "the views"
session workout.o <<'EOF'
watch DC00:80 by suzy
continue
info sprites
info timers
info interrupts
info uart
info map
disassemble square
delete
stopwatch start
tick 1600
stopwatch
EOF
expect_text out "by Suzy, drawing the sprite at"
expect_text out 'size $1000 x $0800'
expect_text out " 976  irq reload count" # 61 microseconds
expect_text out "<handler>"
expect_text out "62500 baud, even parity"
expect_text out "RAM, in place of the boot ROM"
expect_text out "stz MATHA"
expect_text out "Stopwatch  1600 ticks (100.00 us)"

echo "looking changes nothing"
expect_status 0 mathland run "$examples/workout.o" --frames 12 --save-state plain.state
{
    for _ in 1 2 3; do
        printf '%s\n' 'x/65536 0' math 'math history' timers interrupts sprites uart map regs bt \
            'frame 3' 'step 50' 'next 5' 'tick 7' 'reverse-step 20' profile frame
    done
    echo 'save debugged.state'
} >looks
session workout.o <looks
cmp plain.state debugged.state || fail "the states differ"

echo "a state loads, with its calls"
session workout.o <<<$'tbreak wait\nc\nsave in.state\nreset\nload in.state\nassert pc == wait\nbt'
expect_text out "<square+"

echo "breakpoints follow a rebuilt cart"
cp "$examples/stale-sign.o" game.o
printf 'al 0210 .first\nal 0220 .second\n' >game.lbl
mkfifo input
mathland debug game.o <input >out 2>err &
exec 3>input
printf '%s\n' 'break first' 'break second' 'break 0230' 'save ready' >&3
while [ ! -e ready ] && kill -0 $!; do sleep 0.05; done
printf 'al 0200 .first\n' >game.lbl
printf '%s\n' reload continue 'assert pc == $200' 'info breakpoints' >&3
exec 3>&-
wait $! || fail "the session failed"
expect_text out 'Breakpoint 1 is now: $0200 <first>'
expect_text out "Breakpoint 2 is pending"
expect_text out '$0230'
