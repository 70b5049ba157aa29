#!/bin/bash
# Conventions, the state that calls start from, ticks, and each way in which a call can fail.
. "$SRCDIR/tests/tools/sweep/lib.bash"

# The compiler's own conventions.
passes 'long mixed(signed char a, long b, unsigned c, unsigned char d)' \
    --expect 'a + b * 3 - c + d * 5' --sample 2000
passes 'unsigned long last_is_long(unsigned char n, unsigned long v)' --expect 'v >> n' \
    --over n=0..31 --sample 1000
passes 'int __cdecl__ all_pushed(int a, signed char b)' --expect 'a - b' --sample 1000
passes 'signed char halve(signed char)' --expect 'a >> 1'
says 'PASS: 256 calls'

# A debug file alone has no label for cc65's stack pointer.
mkdir alone
cp routines.lnx routines.dbg alone
expect_status 0 mathland sweep alone/routines.lnx 'u32 last_is_long(u8 n, u32 v)' --expect 'v >> n' \
    --over n=0..31 --sample 100

# Places.
passes 'u16 mul8(u8 a @A, u8 b @factor) @X:A' --expect 'a * b' --json
says '"calls":65536,' '"failures":0,'
passes 'u24 add24(u24 a @high:low+1:low, u8 b @Y) @high:low+1:low' --expect 'a + b' --sample 3000
passes 'u16 add_with_carry(u8 a @A, u8 b @factor, bool c @C) @C:A' --expect 'a + b + c' --sample 999

# Signed mode takes -32768 for positive, so it fails with each b but 0.
expect_status 1 mathland sweep fixed 'int naive_mul(int a, int b)' --expect 'a * b >> 8' \
    --over b=-3..3
says 'FAIL: 458,752 calls, 6 failures' 'all within a = -32768, b = -3..3' 'hazard signed-8000' \
    'naive_mul(-32768, -3) returned -384; expected 384'
debug_first_failure 'print PC == naive_mul' finish
says '= 1' 'returned -384'

# Every call starts afresh, from main or from a later place, with or without a loader.
passes 'u8 counts(u8 a @A) @A' --expect 1 --quick
look_up=('unsigned char look_up(unsigned char i)' --over i=0..15)
passes "${look_up[@]}" --expect 0
passes "${look_up[@]}" --expect 'i * i' --after ready
expect_status 0 mathland sweep routines.o "${look_up[@]}" --expect 'i * i' --after ready
fails "${look_up[@]}" --expect 'i * i'
says 'it reads table+1, which the program sets only after' 'with --after'
fails "${look_up[@]}" --expect 'i * i + (i == 9)' --after ready
debug_first_failure finish
says 'returned 81'

# Without main, calls start at the program's first instruction, and not at the loader's.
grep -v main routines.sym >no-main.sym
for cart in routines.lnx routines.o; do
    expect_status 1 mathland sweep $cart --symbols no-main.sym 'u8 keeps_argument(u8 a @A) @A' \
        --expect 'a + (a == 9)'
    says 'FAIL: 256 calls, 1 failure'
    debug_first_failure finish
    says 'returned 9'
done
expect_refusal 'C stack is not set up' mathland sweep routines.o --symbols no-main.sym \
    'int keeps_argument(int a, int b)' --sample 1
passes 'u8 keeps_argument(u8 a @A) @A' --expect a --after 200

# Epyx 4.1.3: a cycle takes 5 ticks, or 4 if it follows another in the instruction stream. Two NOPs
# and an RTS have six such cycles and then four others.
passes 'void timed()' --json
says '"ticks":{"min":45,"mean":45.0,"max":45,'
# No display and no interrupt adds to them: each round of the loop costs the same.
passes 'void delay(u8 n @X)' --over n=1..255 --csv ticks.csv
says 'for delay(255)'
[ "$(awk -F , 'NR > 2 { print $5 - last } { last = $5 }' ticks.csv | sort -u | wc -l)" = 1 ] ||
    fail "the rounds of a loop differ"
limit=$(awk -F , '$1 == 200 { print $5 }' ticks.csv)
fails 'void delay(u8 n @X)' --over n=1..255 --max-ticks "$limit"
says '55 too slow; all within n = 201..255' "the limit is $limit"

# expect_lost ROUTINE TEXT KIND
expect_lost() {
    fails "u8 $1(u8 a @A) @A" --expect a
    says "$1(7) $2" "failures  1 $3" 'FAIL: 256 calls, 1 failure'
}
expect_lost hangs 'had not returned after 4000' 'did not return'
expect_lost breaks 'hit BRK at' 'hit BRK'
expect_lost pushes 'unbalanced the stack' 'unbalanced a stack'
expect_lost pushes_two 'unbalanced the stack' 'unbalanced a stack'
expect_lost pulls 'unbalanced the stack' 'unbalanced a stack'
fails 'int keeps_argument(int a, int b)' --sample 3
says 'unbalanced the C stack: it left 2 bytes too many'

# With --quick, a hazard is a failure only on request.
passes 'u8 hasty(u8 a @A, u8 b @X) @A' --expect 'a * b' --sample 100 --quick
says 'a sample, so not a proof; not checked: other consoles, hazards, the state at entry'
fails 'u8 hasty(u8 a @A, u8 b @X) @A' --expect 'a * b' --sample 100 --quick --check
says '100 with a hazard' 'hazard early-read'

# The errors of a >> 1 against a / 2 are 0 and -0.5 by turns.
passes 's8 halve(s8 a)' --approx 'a / 2' --tolerance 0.5
says 'worst -0.5 for halve(-127), mean 0.25, RMS 0.353553, bias -0.25'
fails 's8 halve(s8 a)' --approx 'a / 2' --tolerance 0.49 --where 'a > 0'
says 'FAIL: 127 calls, 64 failures' '(129 left out)'

# A sample has its full count after --where, and follows its seed.
sample=('u16 mul8(u8 a @A, u8 b @factor) @X:A' --sample 300 --where 'a < b')
passes "${sample[@]}" --csv one.csv
says 'PASS: 300 calls'
passes "${sample[@]}" --csv again.csv --jobs 3
passes "${sample[@]}" --csv other.csv --seed 1
cmp one.csv again.csv || fail "a sample does not repeat"
! cmp -s one.csv other.csv || fail "the seed changes nothing"
