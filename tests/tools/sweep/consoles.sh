#!/bin/bash
# A sweep names just what a routine depends on, and its debug command shows the same fault.
. "$SRCDIR/tests/tools/sweep/lib.bash"

# expect_dependence NAMES CART ARGUMENT...: it passes on the console as it is, and not on all.
expect_dependence() {
    local found wrong
    expect_status 0 mathland sweep "${@:2}" --sample 150 --quick
    expect_status 1 mathland sweep "${@:2}" --sample 150 --quick --any-console
    found=$(sed -n 's/.* depends on \([^ ]*\) for .*/\1/p' out | LC_ALL=C sort | xargs)
    [ "$found" = "$1" ] || fail "$3 depends on '$found', not on '$1'"
    wrong=$(sed -n '1s/.* returned \([-0-9]*\);.*/\1/p' out)
    debug_first_failure finish
    says "returned $wrong "
}

mul8='(u8 a @A, u8 b @factor) @X:A'
by_x='(u8 a @A, u8 b @X) @A'
passes "u16 mul8$mul8" --expect 'a * b' --over a=100..120
says 'depends on no assumption, and on nothing left in Suzy' 'PASS: 5,376 calls'

expect_dependence stale-sign routines.lnx 'int stale_sign_mul(int a, unsigned char b)' \
    --expect 'a * b >> 8' --over a=0..999
expect_dependence remainder=shifted fixed 'unsigned naive_mod(unsigned a, unsigned b)' \
    --expect 'a % b' --over b=1..9
expect_dependence 'early-read=stale leftover-EFGH' routines.lnx "u8 hasty$by_x" --expect 'a * b'
expect_dependence leftover-JKLM routines.lnx "u8 half_cleared$by_x" --expect 'a * b'
expect_dependence leftover-flags routines.lnx 'u8 old_overflow(u8 a @A) @A' --expect 0
expect_dependence model=lynx1 routines.lnx 'u8 sets_bit(u8 a @A) @A' --expect 'a | 1'
expect_dependence leftover-CD routines.lnx "u16 mul8_by_old_cd$mul8" --expect 0
# These two go wrong only when two things come together.
expect_dependence 'leftover-signed-mode stale-sign' routines.lnx "u16 mul8_in_any_mode$mul8" \
    --expect 'a * b'
fails "u8 counted$by_x" --expect 'a * b' --sample 150 --any-console
says 'depends on early-read=stale' 'depends on leftover-accumulate-mode'

# With nothing expected, every console must give the same result.
fails 'int stale_sign_mul(int a, unsigned char b)' --over a=256 --over b=1 --quick --any-console
says 'with stale-sign returned -1; otherwise 1'

# Rivals are those of the assumptions in force, and a rival that mends a failure is named too.
expect_status 1 mathland sweep fixed 'unsigned naive_mod(unsigned a, unsigned b)' --expect 'a % b' \
    --over a=7 --over b=5 --assume remainder=shifted --any-console
says 'depends on remainder=exact for 1 input' '--assume remainder=shifted' '1 wrong'
