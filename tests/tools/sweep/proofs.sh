#!/bin/bash
# A routine that is right only by luck fails; and where a sweep cannot tell, it claims no proof.
. "$SRCDIR/tests/tools/sweep/callers.bash"

build_routines subtle.s <<'END'
enum { LEAST = -1 };
void *malloc(unsigned size);
unsigned char by_heap(unsigned char a) { unsigned char *p = malloc(4); p[1] = a; return p[1]; }
unsigned char lazy(unsigned char a)
{
    static unsigned char ready, step;
    if (!ready) ready = step = 1;
    return a + step;
}
void main(void) { *(char *)0xFD09 = 0x9F; asm("cli"); for (;;) {} }
END

proves() {
    passes "$@"
    expect_no_text out 'not a proof'
}

# Memory that the routine only reads
fails 'u8 adds_unset(u8 a @A) @A' --expect a
says 'what the boot ROM left in never'
repeats
proves 'u8 adds_unset(u8 a @A) @A' --expect a --given never=0
fails 'u8 adds_temporary(u8 a @A) @A' --expect a
says 'what the caller left in tmp2'
fails 'u16 too_wide(u8 a, u8 b)' --expect a --over b=0
says 'depends on overread'
passes 'u8 heeds_frames(u8 a @A) @A' --expect a
says 'not a proof for 256 inputs: it reads a variable that the program changes'
proves 'u8 heeds_frames(u8 a @A) @A' --expect 'a | frames' --over frames=0..3
proves 'u8 heeds_frames(u8 a @A) @A' --expect a --given frames

# State that it keeps. The advice can be typed as it stands.
passes by_heap --expect a
fails lazy --expect 'a + 1'
says 'say --given lazy::'
proves lazy --expect 'a + lazy::step + !lazy::ready' --given lazy::ready --given lazy::step

# A result that it does not write
fails 'u16 half_answer(u8 a @A) @answer' --expect a
says 'depends on leftover-answer'
fails 'void half_answer(u8 a @A)' --expect answer=a
says 'depends on leftover-answer'

# The C stack
fails 'u16 drops(u16 a, u16 b)' --expect b --over a=0..9 --over b=1
says 'depends on entry-sp for 10 inputs' 'left 256 bytes too many'
debug_first_failure finish
says 'left 256 bytes too many'
proves 'u16 drops_ok(u16 a, u16 b)' --expect b --over a=0..9 --over b=1
fails 'void clobbers(u8 a)'
says '256 with a stray write'

# Writes whose bounds are not known. The doubt survives sharding.
passes 'void clears()' --expect marks=0
says 'not a proof for 1 input: it writes through a pointer or an index'
fails 'void clears()' --writes marks
marks=('void marks_one(u8 a @A)' --assert 'after(marks) != 0' --given marks)
for shard in 1 2; do
    passes 'void marks_one(u8 a @A)' --over a=0..4 --shard $shard/2 --json
    mv out $shard.json
done
expect_status 0 mathland sweep --merge 1.json 2.json
says 'not a proof for 5 inputs: it writes through a pointer'
proves "${marks[@]}" --over a=0..3

# Hazards: of the hardware; with only some callers; and from a handler that only sets the modes.
fails 'u16 steps_in_suzy(u8 a @A) @X:A' --over a=0..254 --expect 'a * (a + 1)' --given I
says 'hazard double-access' '255 with a hazard'
proves 'u16 indexes_suzy(u8 a @A) @X:A' --expect 'a * a' --given I
fails 'u16 hasty(u8 a @A) @X:A' --expect 'a * a' --given I
says 'hazard busy-write' 'depends on entry-C'
fails 'u16 indexes_suzy(u8 a @A) @X:A' --expect 'a * a'
says "this cart's handler does too"
fails 'u8 patient(u8 a @A) @A' --expect 'a * a'
says "this cart's handler does too"
fails 'u8 deaf(u8 a @A) @A' --expect a
says 'with interrupts still masked'
proves 'u8 deaf(u8 a @A) @A' --expect a --given I

passes 'u16 indexes_suzy(u8 a @A) @X:A' --given I --max-ticks 300
says 'a console takes more ticks for the display, and maybe to read a math register'

# Two routines
proves 'u8 by_tmp1(u8 a @A) @A' --same-as by_tmp2
passes 'void to_green(u8 a @A)' --same-as to_red
says 'not a proof for 256 inputs: hardware'
fails 'void rarely_y(u16 a @X:A)' --same-as rarely_zero
says 'rarely_y(23205) with entry-Y'

# A u64 has no sign, and nor has the product of two u32.
halve='u64 halve(u64 a @wide) @wide'
passes "$halve" --expect 'a >> 1' --assert 'result <= a' --assert 'a % 2 == (a & 1)' --sample 300
says 'a = 0..18446744073709551615'
passes "$halve" --approx 'a / 2' --tolerance 1 --over 'a=0xFFFFFFFFFFFFFFFE..0xFFFFFFFFFFFFFFFF'
fails 'u64 nothing(u64 a @wide) @wide' --assert 'result < 1 << 62' --over 'a=0x8000000000000000'
fails 'u64 nothing(u64 a @wide) @wide' --expect 'a + 1' --csv wide.csv \
    --over 'a=0x7FFFFFFFFFFFFFFF..0x8000000000000000'
says 'nothing(9223372036854775808) returned 9223372036854775808; expected 9223372036854775809' \
    'all within a = 9223372036854775807..9223372036854775808'
expect_text wide.csv '9223372036854775808,9223372036854775808,9223372036854775809,'
passes 'u32 nothing(u32 a @wide) @wide' --expect 'a * a / max(a, 1)' --assert 'isqrt(a * a) == a' \
    --assert 'a * a - 1 < 0 || a' --sample 300
passes 'u8 nothing(u8 a @A) @A' --assert 'a > LEAST'
expect_refusal 'holds only 0..18446744073709551615' mathland sweep routines.lnx "$halve" --over a=-1
