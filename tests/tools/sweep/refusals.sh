#!/bin/bash
# Bad input gets status 2, and a message that points at the place.
. "$SRCDIR/tests/tools/sweep/lib.bash"

mul8='u16 mul8(u8 a @A, u8 b @factor) @X:A'
refuse() { expect_refusal "$1" mathland sweep routines.lnx "${@:2}"; }

# points_after START: the mark is under the first character after START.
points_after() {
    [ "$(tail -n 1 err)" = "  ${1//?/ }^" ] || fail "the mark is not after '$1'"
}

refuse "did you mean 'factor'" 'u16 mul8(u8 a @A, u8 b @facter) @X:A'
points_after 'u16 mul8(u8 a @A, u8 b @'
refuse '--expect: ' "$mul8" --expect 'a * * b'
points_after 'a * '
refuse 'holds only 0..255' "$mul8" --over b=0..256
points_after 'b=0..'
refuse 'for mul8(3, 0) the expression divides by zero' "$mul8" --expect 'a > 2 ? a / b : 0' --jobs 4
points_after 'a > 2 ? a '
refuse '--where: for mul8(0, 0)' "$mul8" --where 'a % b' --sample 10

refuse 'no parameter' "$mul8" --over c=1..2
refuse 'has a range already' "$mul8" --over a=1 --over a=2
refuse 'lower number first' "$mul8" --over a=2..1
refuse 'leaves out every input' "$mul8" --where 'a > 255'
refuse 'void routine' 'void timed()' --expect 1
refuse 'needs --tolerance' "$mul8" --approx a
refuse 'goes with --approx' "$mul8" --expect a --tolerance 1
refuse 'either --expect' "$mul8" --expect a --approx a --tolerance 1
for tolerance in -1 nan 1,5 ''; do refuse 'not a number' "$mul8" --approx a --tolerance "$tolerance"; done
for shard in 0/2 3/2 1 1/0 a/b; do refuse 'not K/N' "$mul8" --shard $shard; done
refuse 'at least 1' "$mul8" --jobs 0
refuse 'at least 1' "$mul8" --sample 0
refuse 'with --sample' 'long last_is_long(long a, long b)'
refuse 'in quotes' u16 mul8
refuse "--after: 'nowhere'" "$mul8" --after nowhere
