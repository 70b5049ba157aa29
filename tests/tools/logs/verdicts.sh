#!/bin/bash
# Consoles whose faults are on no list get no support for any value. All readings are made up.
# shellcheck source=harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"

expect_json() { jq -e "$1" out >/dev/null || fail "the JSON lacks: $1"; }

# screen ROW DIGITS: the probe's screen under the defaults, but for that row; with its CRC-16.
screen() {
    local row digits crc=0xFFFF bit
    while read -r row digits; do
        [ "$row" != "$1" ] || digits=$2
        echo "$row $digits"
        for ((bit = 31; bit >= 0; bit--)); do
            crc=$(((crc << 1 ^ ((crc >> 15 ^ 16#$digits >> bit) & 1) * 0x1021) & 0xFFFF))
        done
    done <<<$'POWER 00000000\nREM 0006C350\nEARLY 00000007\nQBERT 00000123\nLOSS 40000040\nTICKS 80808080'
    printf 'SUM %04X\n' "$crc"
}

# The one assumption fits nothing, and the other five are still decided.
while read -r row digits assumption observed emulated; do
    screen "$row" "$digits" >screen.txt
    expect_status 1 mathland compare --fit screen.txt
    expect_text out "$(printf '%-14s' "$assumption") fits no value that we know"
    expect_text out "observed $observed, emulated $emulated"
    [ "$(grep -c ' supports ' out)" = 5 ] || fail "$row spoils the other rows"
done <<'END'
REM 00064350 remainder 4350 C350
REM 000361A8 remainder 61A8 C350
EARLY 00000003 early-read 00000003 00000007
QBERT 00000456 qbert 00000456 00000123
LOSS 00000000 overflow-loss 00 44
TICKS 80808000 mode-ticks 00 8
END

# Dividers that leave something else in LM, given the true remainder r and the divisor d.
for fault in 'r & 0x7FFF' 'r / 2' 'r * 4' 'r - d' 'r | 1' 'd > 255 ? r : 2 * r'; do
    wrong=()
    echo op,dividend,divisor,quotient,remainder >table.csv
    line=1
    for operands in 65536/10 100/7 101/7 115521/65521 999999/1000 123456789/40000 77777/300; do
        n=${operands%/*} d=${operands#*/} line=$((line + 1))
        r=$((n % d))
        printf 'div,%08X,%04X,%08X,%04X\n' "$n" "$d" $((n / d)) $(((fault) & 0xFFFF)) >>table.csv
        [ $(((fault) & 0xFFFF)) = "$r" ] || wrong+=("$line")
    done
    expect_status 1 mathland compare --fit --json table.csv
    expect_json '.fit.assumptions.remainder | .verdict == "unexplained" and .supported == []'
    expect_json "[.mismatches[].line] == [$(IFS=, && echo "${wrong[*]}")]"
    expect_json '.fit.assumptions.qbert.verdict == "undecided"'
done

# A remainder still rests on its assumption after sprites are drawn.
divide() { printf '%s\n' 'case a' 'write NP 000A' 'write EFGH 00010000' 'wait done' "$@"; }
(echo chip suzy && divide 'write SPRGO 01' 'read LM 000C') >drawn.log
expect_status 0 mathland compare --fit drawn.log
expect_text out "Best fit: --assume remainder=shifted"
(echo chip suzy && divide 'read LM 000C' && divide 'write SPRGO 01' 'read LM 0006') >twice.log
expect_status 1 mathland compare --fit twice.log
expect_text out "remainder      fits no value that we know"
expect_text out "2 reads, 1 mismatch"

# Random contents explain the same in a plain comparison as in a fit, unless a seed names them.
screen POWER 12345678 >random.txt
expect_status 0 mathland compare --fit random.txt
expect_text out "Best fit: --assume power-on=random"
expect_status 0 mathland compare random.txt --assume power-on=random
expect_status 1 mathland compare random.txt --assume power-on=random:1

# A sign that nobody set can negate 3 x 5, but can do no more.
product() {
    printf '%s\n' 'chip suzy' 'case a' 'write CD 0003' 'write SPRSYS 80' 'write AB 0005' 'wait done' "read EFGH $1"
}
for right in 0000000F FFFFFFF1; do
    expect_status 0 mathland compare - --assume power-on=random < <(product "$right")
done
expect_status 1 mathland compare - --fit < <(product 0000001F)
expect_text out "power-on       fits no value that we know"

# Against a cart's output too. The altered lines lose their checks, as on such a console.
probe=$(path_of lynxrom/probes/probe-assume.o)
mathland run "$probe" --until _halt --assume qbert=final | sed '/^# check/d; s/LM C350/LM 4350/' >cart.log
expect_status 1 mathland compare --fit --cart "$probe" --seconds 1 cart.log
expect_text out 'observed "read LM 4350", emulated "read LM C350"'
expect_text out "remainder      fits no value that we know"
expect_text out "qbert          supports final"

# The answer is in the base of the question.
printf 'op,ab,cd,product\nsmul,-3,5,15\nmul,1000,1000,999999\n' >decimal.csv
expect_status 1 mathland compare --decimal decimal.csv
expect_text out "observed 15, emulated -15"
expect_text out "observed 999999, emulated 1000000"

# A long list is cut, and says so.
(echo op,efgh,np,lm_out && printf 'div,0001000A,000A,0001\n%.0s' {1..1001}) >many.csv
expect_status 1 mathland compare --fit many.csv
expect_text out "1001 mismatches, the first at many.csv:2; 1000 are listed"
[ "$(grep -c observed out)" = 1000 ] || fail "the list is not as long as it says"
