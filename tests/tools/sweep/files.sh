#!/bin/bash
# The CSV and the plots, and the files that a sweep must leave alone.
. "$SRCDIR/tests/tools/sweep/lib.bash"

fails 'u8 breaks(u8 a @A) @A' --expect 'a + (a == 8)' --over a=6..8 --csv -
cut -d , -f 1-4,6 out | diff - <(
    printf '%s\n' a,result,expected,error,verdict 6,6,6,0,pass 7,,7,,brk 8,8,9,-1,wrong
) || fail "the CSV differs"
expect_text err 'FAIL: 3 calls, 2 failures'

mul8='u16 mul8(u8 a @A, u8 b @factor) @X:A'
passes "$mul8" --over a=0..39 --csv rows.csv --jobs 4
awk -F , 'NR > 1 && ($1 * 256 + $2 != NR - 2 || $3 != $1 * $2) { exit 1 } END { exit NR != 10241 }' \
    rows.csv || fail "the rows are not every product, in order"

# One wrong call among 65,536 shows in the plot. The spaces push the number out of the heading.
wrong_at() { fails 'u8 add24(u16 a @low) @high' --expect "a == $(printf '%200s' "$1")" --plot "$2"; }
wrong_at 40000 one.png
wrong_at 40001 same-column.png
wrong_at 20000 other.png
cmp one.png same-column.png || fail "the headings differ"
! cmp -s one.png other.png || fail "a single failure does not show"
passes 'void delay(u8 n @X)' --plot ticks.png
[ "$(head -c 4 ticks.png | tail -c 3)" = PNG ] || fail "the plot is no PNG"
fails 'u8 hangs(u8 a @A, s8 b @X) @A' --over a=0..9 --expect a --max-ticks 100 --plot lost.png
passes 'u8 hasty(u8 a @A, s32 b @16) @A' --sample 100 --plot wide.png --quick

cp routines.lnx before.lnx
refuse() { expect_refusal "$1" mathland sweep routines.lnx "$mul8" "${@:2}"; }
refuse routines.lnx --csv ./routines.lnx
refuse routines.dbg --plot routines.dbg
echo progress >routines.sav
refuse "would replace the cart's save" --csv routines.sav
refuse "would replace the cart's save" --eeprom 93c46 --plot routines.sav
expect_text routines.sav progress
refuse same --csv same --plot ./same
refuse 'standard output' --csv - --json
refuse missing --plot missing/plot.png
refuse 'but 0 vary' --over a=1 --over b=1 --plot p.png
refuse 'needs --expect' --plot p.png --plot-of errors
cmp routines.lnx before.lnx || fail "the cart was overwritten"
refuse 'divides by zero' --expect 'a / b' --csv rows.csv
[ "$(wc -l <rows.csv)" -eq 10241 ] || fail "a sweep that was refused replaced its CSV"

if on_posix; then
    # These would take hours to finish.
    long=(sweep fixed 'int fixed_mul(int a, int b)')
    expect_refusal '/dev/full: cannot write: No space left' mathland "${long[@]}" --csv /dev/full

    cp one.png whole.png
    "$MATHLAND" "${long[@]}" --csv rows.csv --plot one.png >out 2>err &
    until [ -n "$(find . -name '.mathland-*' -size +0)" ]; do
        kill -0 $! || fail "the sweep has ended"
        sleep 0.05
    done
    kill -TERM $!
    expect_status 143 wait $!
    [ "$(wc -l <rows.csv)" -eq 10241 ] || fail "a part replaced the whole CSV"
    cmp one.png whole.png || fail "a part replaced the whole plot"
    expect_text rows.part1.csv a,b,result
    expect_text one.part1.png PNG
fi

# The debug command survives a shell, whatever the cart is called.
cp routines.lnx "it's \$a cart.lnx"
expect_status 1 mathland sweep "it's \$a cart.lnx" --symbols routines.dbg \
    $'u8 breaks(u8 a @A,\n u8 b @$F0) @A' --over b=0
debug_first_failure 'print A'
says '= 7'
