#!/bin/bash
# The SH-3's unit through `calc`, `compare` and its page of the manual.
. "$SRCDIR/tests/harness/pages.bash"

MATHLAND_LOGS=$SRCDIR/doc/measurements check_transcripts sh3.md
for top in sign product; do
    expect_status 0 mathland compare "$SRCDIR/doc/measurements/sh3-mac.log" --assume mac-l-top=$top
done
expect_status 0 mathland compare "$SRCDIR/doc/measurements/sh4-mac-w.log" --assume mac-w-overflow=one
expect_status 1 mathland compare "$SRCDIR/doc/measurements/sh4-mac-w.log"
expect_text out 'mac-w-overflow=set-bit'

while IFS='|' read -r operation text; do
    read -r -a words <<<"$operation"
    expect_status 0 mathland calc sh3 "${words[@]}"
    expect_text out "$text"
done <<'END'
mul.l 10000 10001|result  00010000  65536
MULS.W -2 5555|result  FFFF5556  -43690
mulu.w FFFF FFFF|result  FFFE0001  4294836225
dmuls.l FFFFFFFE 5555|result  FFFFFFFFFFFF5556  -43690
dmulu.l FFFFFFFF FFFFFFFF|result  FFFFFFFE00000001  18446744065119617025
mac.l 2 3 -7|result  FFFFFFFFFFFFFFFF  -1
mac.l 7FFFFFFF 7FFFFFFF S=1|00007FFFFFFFFFFF  140737488355327, saturated
mac.w 1 1 7FFFFFFF s=1 --assume mac-w-overflow=keep|MACH    00000000
lds r3,mach r3=5 --json|"opcode":17162,"mach":5,
4F12 r15=100 macl=7|memory  [FC] = 00000007
sets --steps|1. S becomes 1
END

expect_refusal 'wider than 16 bits' mathland calc sh3 mac.w 10000 1
expect_refusal 'wider than 1 bit' mathland calc sh3 mac.w 1 1 s=2
expect_refusal 'unknown register' mathland calc sh3 clrmac r16=1
expect_refusal 'unknown instruction' mathland calc sh3 div1 1 2
expect_refusal 'opcode 0009' mathland calc sh3 0009
expect_refusal 'takes the operands' mathland calc sh3 mul.l 1
expect_refusal 'too many' mathland calc sh3 mul.l 1 2 3
expect_refusal 'choose mac-w-overflow or mac-l-top' mathland calc sh3 sets --assume qbert=final

start=('chip sh3' 'case a')
expect_status 0 replay "${start[@]}" 'write MAC 123456789ABCDEF0' 'write r15 108' \
    'exec STS.L  MACH , @-R15' 'exec 4F12' 'read [100] 9ABCDEF0' 'read [0x104] 5678' \
    'read R15 100' 'case b' 'read [100] 00000000' 'exec sets' 'read S 1'
expect_status 1 replay "${start[@]}" 'write S 1' 'write MACL 7FFFFFFF' 'write [0] 0001' \
    'exec mac.w @r1+,@r2+' 'exec sts mach,r3' 'read R3 0'
expect_text out mac-w-overflow
expect_refusal 'unknown register' replay "${start[@]}" 'write R16 0'
expect_refusal '32 bits' replay "${start[@]}" 'write MACL 123456789'
expect_refusal '4 digits for a word' replay "${start[@]}" 'write [100] 123'
expect_refusal 'misaligned' replay "${start[@]}" 'write [102] 12345678'
expect_refusal 'address error' replay "${start[@]}" 'write R1 2' 'exec mac.l @r1+,@r2+'
expect_refusal 'unknown instruction' replay "${start[@]}" 'exec add r1,r2'
expect_refusal 'wrong operands' replay "${start[@]}" 'exec mul.l r1,r16'
expect_refusal 'wrong operands' replay "${start[@]}" 'exec lds r1,pr'
