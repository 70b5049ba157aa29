#!/bin/bash
# By default a routine must be right for every caller, and must do its caller no harm.
. "$SRCDIR/tests/tools/sweep/callers.bash"

build_routines callers.s -Or <<'END'
#include <lynx.h>
unsigned char squares[16];
unsigned char bits(unsigned char x) { unsigned char n; for (; x; x >>= 1) ++n; return n; }
unsigned char keep(unsigned char n) { return squares[n] = n; }
int kept(int a) { register int b = a; b += 3; return b; }
void main(void) { *(char *)0xFD09 = 0x9F; asm("cli"); for (;;) {} }
END

# faulty TYPE NAME PARAMETERS EXPECTED TEXT...: NAME passes only --quick, and NAME_ok passes.
faulty() {
    local rest=("$3" --expect "$4" --sample 300)
    passes "$1 $2_ok${rest[0]}" "${rest[@]:1}"
    fails "$1 $2${rest[0]}" "${rest[@]:1}"
    says "${@:5}"
}

faulty u8 sub8 '(u8 a, u8 b)' 'a - b' 'depends on entry-C for 300 inputs' 'say --given C'
repeats
passes 'u8 sub8(u8 a, u8 b)' --expect 'a - b' --sample 300 --given C=1
fails 'u8 sub8(u8 a, u8 b)' --expect 'a - b' --sample 300 --given C=0
repeats
faulty u16 widen '(u8 a)' a 'depends on entry-X' 'say --given X'
repeats
faulty u16 triple '(u8 a)' 'a * 3' 'what an earlier call left in high' 'reads     high'
repeats
passes 'u16 triple(u8 a)' --expect 'a * 3' --quick
passes 'u16 triple(u8 a)' --expect 'a * 3 + 512' --given high=1
fails bits --over x=0 --expect 0
says 'depends on unset-local'
repeats

faulty u16 twice '(u16 a)' 'a * 2' 'destroyed regbank' '300 failures'
passes kept --expect 'a + 3' --sample 300
faulty u8 bcd '(bool a)' a 'in decimal mode'
faulty u8 low '(u16 a)' a "cc65's callers take X for the result's high byte"

passes 'u8 store_ok(u8 a)' --expect 'a & 15'
fails 'u8 store(u8 a)' --expect a
says 'store(16) writes beyond table' '240 with a stray write; all within a = 16..255'
passes keep --expect n --over n=0..15 --writes squares
fails keep --expect n --over n=0..16 --writes squares
says 'which --writes does not list' '1 with a stray write'
fails keep --expect n
says 'with a stray write'
passes 'void clears()'
says 'writes    first, second'

faulty u16 square '(u8 a)' 'a * a' "with interrupts allowed, and this cart's handler does too"
passes 'u16 square(u8 a)' --expect 'a * a' --given I

# A small sweep gives a leftover byte every value. One that is shifted out needs no repeats, and
# nor does a result that is left in Suzy.
fails 'u8 picky(u8 a @A) @A' --expect a
says '256 failures'
passes 'u16 shifts(u8 a @A, u8 b @Y) @X:A' --expect 'a * b' --json
says '"repeats":0,'
passes 'u16 in_suzy(u8 a @A, u8 b @X) @MATHH' --expect 'a * b' --given I --json
says '"repeats":0,'

# A write that is too rare for the survey still keeps the sweep from passing.
rarely=('u16 rarely(u16 a @X:A) @X:A' --expect a)
fails "${rarely[@]}"
says 'UNSETTLED: 65,536 calls, 0 failures; a few calls write cached'
fails "${rarely[@]}" --writes cached
says 'depends on leftover-cached'
passes "${rarely[@]}" --given cached

# The rest of the hardware is not varied, so a result that it can reach is not proved.
passes 'u8 timely(u8 a @A) @A' --expect a
says 'not a proof for 256 inputs: hardware that is neither varied'
passes 'u8 glances(u8 a @A) @A' --expect a
expect_no_text out 'not a proof'
