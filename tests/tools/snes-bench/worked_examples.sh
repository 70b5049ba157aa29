#!/bin/bash
# Each worked example gives its stated result; and a hazard, once its wait is removed.
. "$SRCDIR/tests/tools/snes-bench/build.bash"

example() { build "$SRCDIR/tests/tools/snes-bench/programs/examples.s" -D "EXAMPLE=$1" -D "WAIT=$2"; }

# The example, the wait that its text gives, the least that will do, its hazard, and its result.
while read -r number stated least hazard result; do
    dump=(--dump "0:$(wc -w <<<"$result")")
    example "$number" "$stated"
    bench 0 --check "${dump[@]}"
    expect_text out "000000: $result"
    expect_text out 'no hazards'
    if [ "$stated" -gt "$least" ]; then
        expect_text out "the wait is $((stated - least)) cycles longer"
        example "$number" "$least"
        bench 0 --check "${dump[@]}"
        expect_text out "000000: $result"
        expect_no_text out long-wait
    fi
    [ "$hazard" != none ] || continue
    example "$number" 0
    bench 1 --check "${dump[@]}"
    expect_text out "hazard $hazard at "
    expect_text out ": $least cycles are missing"
    expect_no_text out "000000: $result"
done <<'END'
1 8 5 early-read 2A 15
2 16 13 early-read 80 00 00 00
3 16 13 early-read 80 00 01 00
4 4 4 early-read 01 FE
5 12 12 early-read FF FF 34 12
6 5 5 early-read C8 00 90 01 58 02 E8 03 40 06 28 0A 00 64 38 C7
8 5 5 restart 20 4E
9 13 13 restart E6 1B 06 00
10 5 5 early-read 81 00
11 0 0 none 50 E1 FB 01 00 00 20 4E 00
END

# One example needs no math unit, so there is nothing to check.
example 12 0
bench 1 --check --dump 0:1
expect_text out '000000: 3F'
expect_text err 'nothing was checked'

# Two leading zeros save two cycles, and no more.
example 7 3
bench 1 --check --dump 0:2
expect_text out '000000: C1 3E'
expect_text out "1 time right only for some operands: those with WRMPYA below \$40"
bench 0 --check --small-factors
expect_text out 'note early-read'
example 7 2
bench 1 --check --small-factors --dump 0:2
expect_no_text out '000000: C1 3E'

# The guide's own examples.
blocks snes.md asm >multiply.s
check_transcripts snes.md
