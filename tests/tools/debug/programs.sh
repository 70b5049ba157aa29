#!/bin/bash
# The debugger on programs that the test builds: C, calls, scripts, buttons and saves.
# shellcheck source=harness/lib.bash disable=SC2016 # $ starts the debugger's numbers
. "$SRCDIR/tests/harness/lib.bash"

command -v cl65 >/dev/null || skip "cc65 is not installed"
cp "$SRCDIR"/tests/carts/dap/* .
cl65 -t lynx -g -Wl --dbgfile,game.dbg -o game.lnx game.c math.s
session() { expect_status "${1:-0}" mathland debug game.lnx --seconds 3 "${@:2}"; }
line_of() { grep -nF -- "$1" game.c | cut -d: -f1; }
result=$(line_of 'return c + i')

echo "a script may choose its language"
session <<EOF
language asm
break game.c:$result if n == 23
continue
assert c == 46 && {position} == 400 && position == &position
language c
assert position == 400
backtrace
info locals
up
assert round == 3
down
finish
EOF
expect_text out "cart: hello from the cart"
expect_text out "in twice (n=23)"
expect_text out "i = 5"
expect_text out "twice returned 51"

echo "a watchpoint sees whole numbers, in either direction"
session <<'EOF'
start
watch position
continue 2
reverse-continue
assert {position} == 250
delete
watch balls
continue
EOF
expect_text out "changed from 250 to 300"
expect_no_text out " 44" # the low byte alone
expect_text out "balls[1].x changed from -300 to -12"

echo "a watchpoint on a local ends with its call"
session <<EOF
start game.c:$result
watch c
continue
info breakpoints
EOF
expect_text out "has returned"
expect_text out "There are no breakpoints."

session <<<"start game.c:$result"$'\nwatch c\nreset'
expect_text out "is deleted"

echo "a register variable does not change while a function that is called has its place"
cat >kept.c <<'EOF'
int inner(void) { register int other = 1000; return ++other; }
void main(void)
{
    register int mine = 7;
    inner();
    mine = 300;
    for (;;) {}
}
EOF
cl65 -t lynx -g -Or -Wl --dbgfile,kept.dbg -o kept.lnx kept.c math.s
expect_status 0 mathland debug kept.lnx --seconds 3 <<<$'start kept.c:5\nwatch mine\ncontinue'
expect_text out "changed from 7 to 300"

echo "a header's line stops in each file that has it"
printf 'static int half(int n)\n{\n    return n / 2;\n}\n' >half.h
printf '#include "half.h"\nint other(void) { return half(8); }\n' >other.c
printf '#include "half.h"\nint other(void);\nvoid main(void) { half(4); other(); }\n' >both.c
cl65 -t lynx -g -Wl --dbgfile,both.dbg -o both.lnx both.c other.c math.s
expect_status 0 mathland debug both.lnx --seconds 3 <<<$'b half.h:3 if n > 2\nc\nassert n == 4\nc\nassert n == 8'
expect_status 0 mathland debug both.lnx <<<$'start\ncall half(6)\ncall other.c::half(10)\nassert half(6)'
expect_text out "half returned 3"
expect_text out "other.c::half returned 5"

echo "a call leaves the console as it was"
session <<'EOF'
start
save before
call multiply(-6, 7)
assert multiply(300, 100) == 30000 && twice(twice(1)) == 19
call multiply_short(3, 4)
call s16 twice(s16 n @X:A) @X:A with -4
save after
EOF
cmp before after || fail "the call has changed the console"
expect_text out "multiply returned -42"
expect_text out "hazard stale-sign"
expect_text out "twice returned -3"
session 1 <<<$'start\nassert multiply(2, 3) == 7'
session 2 <<<$'start\ncall multiply(1)\ncall multiply(1, 70000)\nbreak twice if twice(1)'
expect_text err "takes 2 arguments"
expect_text err "does not fit"
expect_text err "while the program runs"
session 1 <<<$'start\ncall main()'
expect_text err "had not returned"

echo "an entered routine can be stepped, and the program goes on afterwards"
session <<EOF
start twice
enter multiply(5, 6)
assert pc == multiply
next 3
finish
assert A == 30
until game.c:$result
assert n == 20 && c == 40
EOF
expect_text out "multiply returned 30"

echo "finish stops at the RTS of a routine that has no caller"
printf '\x80\x08\x02\x00\x00\x11BS93\x80\xFE\x48\x68\xA9\x07\x60' >bare.o
expect_status 0 mathland debug bare.o <<<$'set pc = $202\nfinish\nassert pc == $206 && A == 7'

echo "frames are pictures, even during the boot"
session <<<$'frame 10\nassert frames == 10'

echo "dprintf and commands"
session <<EOF
dprintf game.c:$result if n > 27, "%d|%04X|%-3u|%V\n", n, -c, i, /8.8 {speed}
break twice
commands
silent
printf "call %d", n
continue
echo never
end
tbreak multiply
continue
EOF
[ "$(grep -c '^call ' out)" = 10 ] || fail "the commands did not run ten times"
expect_text out "28|FFC8|5  |1.5"
expect_no_text out never
expect_no_text out "Breakpoint 2,"
expect_status 1 mathland debug game.lnx --seconds 0.7 \
    <<<$'break :'"$(line_of ++laps)"$'\ncommands\nsilent\ncontinue\nend\nc'
expect_text err "in the time that --seconds allows"
session 2 <<<$'break twice\ncommands\nbrek\nprint 1'
expect_text err "did you mean 'break'"
expect_text err "has no 'end'"
session 2 <<<'printf "%d %d", 1'
expect_text err "takes 2 values"

echo "find and dump"
session <<'EOF'
start
find "hello from"
find/h balls:6, -300
find balls, +6, 2, 3
dump whole balls
dump binary memory part balls+3 balls+5
EOF
expect_text out "<_balls+3>"
[ "$(grep -c '^Found at 1 place' out)" = 2 ] || fail "other matches"
expect_text out "Not found."
printf '\x0A\x00\xFF\xD4\xFE\x02' | cmp - whole
printf '\xD4\xFE' | cmp - part

echo "the palette and the audio channels"
session <<'EOF'
start
set GREEN3 = 10
set BLUERED3 = $5C
set AUD1VOL = -3
set AUD1BKUP = 99
set AUD1CTLA = $18
info palette
info audio
EOF
expect_text out '$3   $C   $A     $5    #CCAA55'
grep -qE '^1 +-3 .* 10000\.0 ' out || fail "channel 1 does not shift every 100 microseconds"

echo "no output replaces an input"
printf 'wait 40 frames\npress a\nwait 2 frames\nrelease a\nwait 0.1 seconds\npress up\n' >keys
head -c 512 /dev/zero >rom
echo 'echo hello' >script
for file in game.lnx game.dbg game.c keys rom script; do
    cp $file copy
    session 2 --input keys --bios rom -x script \
        <<<"save $file"$'\n'"screenshot ./$file"$'\n'"dump $file 0:1"
    [ "$(grep -c 'choose another name' err)" = 3 ] || fail "$file is not guarded"
    cmp $file copy
done

echo "a script presses buttons as in a run, however time goes"
expect_status 0 mathland run game.lnx --input keys --until multiply --save-state early
expect_status 0 mathland run game.lnx --load-state early --input keys --frames 60 --save-state ran
session 0 --load-state early --input keys <<'EOF'
frame 41
assert JOYSTICK == 1
frame 5
assert JOYSTICK == 0
reverse-continue
assert pc == multiply
frame 41
assert JOYSTICK == 1
frame 19
save debugged
EOF
cmp ran debugged || fail "the debugger's run differs"
