#!/bin/bash
# A name and a number mean the same typed, piped, in a script and in an option.
# shellcheck disable=SC2016 # The dollar signs are the debugger's.
. "$SRCDIR/tests/program/c/build.bash"

cat >game.c <<'C'
unsigned char score = 5, flags;
int table[8];
void main(void)
{
    flags = 1;
    flags = 5;
    score = 6;
    for (;;) {}
}
C
build game game.c

echo "a variable's name is its value"
expect_status 1 mathland debug game.lnx --batch -ex start -ex 'assert score != 5'
expect_text err 'score = 5'
expect_status 1 mathland debug game.lnx <<<$'start\nassert score != 5'
session 1 game.lnx start 'assert score != 5'
session 0 game.lnx start 'assert score == 5 && &score == _score && [score] == 5' 'language asm' \
    'assert score == _score && &score == _score' 'language auto' 'assert score == 5'
# With labels alone its type is not known, and the address must not pass for its value.
refused 'only the address' game.lnx 'symbol-file game.lbl' start 'assert score != 5'
session 0 game.lnx 'symbol-file game.lbl' start 'assert [score] == 5 && &score == _score' \
    'language asm' 'assert score == _score'
session 0 game.lnx start 'watch flags & 4' continue 'assert flags == 5' delete 'watch score > 5' \
    continue 'assert score == 6'

echo "numbers and operators"
session 0 game.lnx start 'print 0b11' 'print 1?2:3' 'print (uint8_t)300' 'print score?score:flags' \
    'print max(score, 7)' 'print (bool)256'
expect_lines '0b11 = 3' '1?2:3 = 2' '(uint8_t)300 = 44' 'score?score:flags = 5' 'max(score, 7) = 7' \
    '(bool)256 = 1'
for place in 200+010=0210 200+10=020A 200+1F=021F 200+0b11=0203 0B11=0B11 0b11=0B11 \
    '200+2*(3+1)=0208' EFGH=FC60 '&MATHA=FC55'; do
    session 0 game.lnx "x/1xb ${place%=*}"
    grep -q "^\$${place#*=}" out || fail "x reads $place otherwise"
    expect_status 0 mathland run game.lnx --frames 1 --dump "${place%=*}:1"
    expect_text out "${place#*=}: "
done
expect_status 0 mathland test game.lnx --until main --expect '&score=05' --expect 'table+2*3=00'
expect_refusal 'write 0xCD' mathland run game.lnx --dump CD:2

echo "variables of the user's own"
session 0 game.lnx start 'set $t = ticks' 'set $goal = 6' 'set $where = &score' stepi \
    'assert ticks - $t > 0 && ticks - $t < 100' 'watch $where if score == $goal' continue \
    'assert [$where] == 6' 'set $goal = $goal + 1' reload 'print $goal' 'set $a = 9' 'assert A == 9'
expect_lines '$goal = 7' "\$a is the CPU's register A."
refused 'is a hexadecimal number' game.lnx 'set $face = 1'
refused 'is a hexadecimal number' game.lnx 'set $t = 1' 'set $b = $t'
refused 'that you have set' game.lnx 'print $t'
refused 'not a name' game.lnx 'set $t + 1 = 1'

echo "naming an address"
cp game.lnx bare.lnx
main=$(sed -n 's/^al 00\(....\) \._main$/\1/p' game.lbl | head -1)
session 0 bare.lnx "label entry = $main" 'break entry' continue stepi 'label second' \
    'assert PC == second && second > entry' reload "label entry = $main" continue 'assert PC == entry'
expect_text out "Breakpoint 1, \$$main <entry>"
refused 'already has' game.lnx 'label score = 200'
refused 'built-in' game.lnx 'label ticks = 200'

echo "hardware over RAM"
# cc65's second screen buffer runs from $E018 to $FFF7, beneath the registers and the ROM.
cat >screen.c <<'C'
#include <6502.h>
#include <tgi.h>
void drawn(void) {}
void main(void)
{
    unsigned char i;
    tgi_install(tgi_static_stddrv); tgi_init(); CLI();
    for (i = 0; i < 3; ++i) { while (tgi_busy()) {} tgi_clear(); tgi_updatedisplay(); }
    drawn();
    SEI();
    *(char *)0xFFF9 |= 1; *(char *)0xFC55 = 7; *(char *)0xFFF9 &= ~1;
    *(char *)0xFC55 = 9;
    for (;;) {}
}
C
build screen screen.c
for what in MATHA '[MATHA]' MATHD..MATHA FC55 'write AUD0VOL' 'write ABCD'; do
    session 0 screen.lnx start "watch $what" 'tbreak drawn' continue 'assert PC == drawn'
done
session 0 screen.lnx start 'watch MATHA' continue 'assert MATHA == 9'
session 0 screen.lnx start 'watch FC55 by suzy' continue
expect_text out 'Suzy'
session 0 screen.lnx 'tbreak drawn' continue 'watch write FB00..FCFF by cpu' continue \
    'assert [FC55] == 7' 'break screen.c:13' continue 'assert MATHA == 9'
expect_text out 'Breakpoint 3,'
refused 'write $FC55' screen.lnx 'watch MATHA by suzy'

echo "an address does not pass for a value"
labels=(game.lnx 'symbol-file game.lbl' start)
for line in 'assert score != A' 'assert score - [flags]' 'print score == 5' 'print score ? 1 : 2' \
    'break main if score != X' 'break main if score - X' 'watch score == 5' 'set $was = score'; do
    refused 'only the address' "${labels[@]}" "$line"
done
refused 'can never change' "${labels[@]}" 'watch _score == 5'
session 0 "${labels[@]}" 'assert PC == main && [score + 0] == 5' 'print score + 1' 'x score'
session 0 game.lnx start 'set $entry = main' 'assert $entry == main'

echo "products of 64 bits"
session 0 game.lnx 'set EFGH = $FFFFFFFF' 'print EFGH * EFGH' 'print (u64)-1' \
    'assert EFGH * EFGH >> 32 == $FFFFFFFE && EFGH * EFGH / EFGH == EFGH && EFGH * EFGH > 0' \
    'assert EFGH * EFGH % 10 == 5 && max(EFGH * EFGH, 1) != 1 && EFGH * -1 < 0'
expect_lines 'EFGH * EFGH = 18446744065119617025' '(u64)-1 = 18446744073709551615'

echo "pasted spaces"
space=$'\xC2\xA0' unseen=$'\xE2\x80\x8B'
session 0 game.lnx "break main$unseen" "break game.c:7${space}if${space}flags == 5" "save a${space}b.state"
[ -f "a${space}b.state" ] || fail "a file's name was changed"
