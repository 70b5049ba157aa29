#!/bin/bash
# Pointers, variables, several results, predicates, twins and angles.
# shellcheck disable=SC2016,SC2119 # $ starts a hexadecimal number, and the cart needs no flags
. "$SRCDIR/tests/tools/sweep/callers.bash"

build_routines callers.s <<'END'
typedef int fix;
struct vec { fix x, y, z; };
struct vec position, step;
fix scale[9];
unsigned char total, steps[4] = {1, 2, 4, 8};
long dot(struct vec *a, struct vec *b) { return (long)a->x * b->x + (long)a->y * b->y + a->z * b->z; }
void split(int v, int *hi, int *lo) { *hi = v >> 8; *lo = v & 255; }
void split2(int v, int *hi, int *lo) { *lo = (unsigned char)v; *hi = (v - *lo) / 256; }
void split3(int v, int *hi, int *lo) { *hi = (unsigned)v >> 8; *lo = v & 255; }
void half_split(int v, int *hi, int *lo) { *lo = v & 255; if (v >> 8) *hi = v >> 8; }
int third(int *v) { return v[2]; }
void move(void) { position.x += step.x * scale[8]; position.y = -step.y; }
void add(unsigned char n) { total += n; }
unsigned char look(unsigned char i) { return steps[i]; }
unsigned char angle(signed char y) { return y * 41 / 127; }
int nine(char a, char b, char c, char d, char e, char f, char g, char h, char i) { return a + e - i + (b & c & d & f & g & h & 0); }
void main(void) { for (;;) {} }
END

# The last product is cut to 16 bits.
dot=(dot --expect 'a->x * b->x + a->y * b->y + a->z * b->z' --sample 300)
passes "${dot[@]}" --over 'a->z=-100..100' --over 'b->z=-100..100'
says 'a sample of a->x, a->y = -32768..32767, a->z = -100..100' 'reads     *a, *b'
fails "${dot[@]}"
says 'dot(a->x=-32768, '
wrong=$(sed -n '1s/.* returned \([-0-9]*\);.*/\1/p' out)
debug_first_failure finish
says "returned $wrong "

both=(--expect '*hi=v >> 8' --expect '*lo = v & 255' --over v=-600..600)
passes split "${both[@]}"
says 'all of v = -600..600' 'PASS: 1,201 calls' '*hi, *lo'
fails split3 "${both[@]}"
says 'split3(-600) left 253 in *hi; expected -3'
fails half_split "${both[@]}"
says '256 failures'
passes split --assert 'after(*hi) * 256 + after(*lo) == v' --sample 99
fails split3 --assert 'after(*hi) * 256 + after(*lo) == v' --over v=-1
says 'this is false: after(*hi)'
passes 'void split(int v, int *hi, int *lo)' --over 'hi=$9000' --over 'lo=$9002' --sample 9 \
    --expect '{$9002}=v & 255'

passes split2 --same-as split --sample 500
says 'against   split: mean' 'the routine is slower for 500 inputs'
fails split3 --same-as split --over v=-1..0
says 'split3(-1) left $00 in *hi+1; split leaves $FF' '1 failure'
fails half_split --same-as split --over v=1
fails 'u16 triple_ok(u8 a)' --same-as widen_ok
says 'triple_ok(1) returned 3; widen_ok returns 1'

fails third --sample 9 --expect 0
says 'give its count'
passes 'int third(int v[3])' --expect 'v[2]'
says 'all of v[2] = -32768..32767'
passes nine --expect 'a + e - i' --sample 99

# Twelve inputs. A variable that is named and written is an input by itself.
passes move --over step --over scale=-9..9 --sample 300 --expect 'position.y=-step.y' \
    --expect 'position.x = position.x + step.x * scale[8]'
passes add --expect 'total = total + n' --over n=0..3
says 'all of n = 0..3, total = 0..255'
passes look --expect 'steps[i]' --over i=0..3
passes look --assert 'result == 1 << i' --over i=0..3

passes 'u64 next64(u64 n @product) @product' --expect 'n + 1' --sample 999
fails 'u64 next64(u64 n @product) @product' --expect 'n + 2' --over 'n=0x7000000000000000'
passes 'void next64()' --expect 'product = product + 1' --sample 999

angle=(angle --over y=-30..30 --approx 'atan2(y, 127) * 128 / pi' --tolerance 4)
passes "${angle[@]}" --modulo 256
fails "${angle[@]}"

refuse() { expect_refusal "$1" mathland sweep routines.lnx "${@:2}"; }
refuse 'reads outside its array' look --expect 'steps[i]'
refuse "has no member 'w'" dot --expect 'a->w'
refuse 'name a part of it' dot --expect '*a'
refuse 'give it a count' third --expect 'v[2]'
refuse 'has 9 elements' move --over 'scale[9]'
refuse 'only in --assert' add --expect 'total=after(total)'
refuse 'to compare, write ==' look --expect 'i=3'
refuse 'as many parameters' add --same-as move
refuse 'does not fit' add --given total=256
refuse 'must be a constant' add --given total=n
refuse 'limit of 64 inputs' 'int third(int v[65])' --over v
refuse 'goes with --approx' add --modulo 4

expect_status 0 mathland debug routines.lnx --batch -ex start -ex 'call add(5)' \
    -ex 'call split(0x1234, 0x9000, 0x9002)'
says '<_total>: 05' 'It wrote $9000: 12 00 34 00'
[ "$(grep -c 'It wrote' out)" = 2 ] || fail "the stacks or temporaries are shown"
