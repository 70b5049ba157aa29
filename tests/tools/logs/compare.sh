#!/bin/bash
# mathland compare: its reports, statuses and limits.
# shellcheck source=harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"

cp "$SRCDIR"/doc/measurements/{sh3-mac,snes-5a22,suzy-measured}.log .

# The published results replay clean, and a digit changed in any read is reported at its line.
for log in *.log; do
    expect_status 0 mathland compare "$log"
    expect_text out "$(grep -c ^case "$log") cases, $(grep -c ^read "$log") reads, 0 mismatches"
    expect_text out "Source: $(sed -n 's/^source //p' "$log" | head -n 1)"
    sed -E '/^read/{s/^(read [^ ]+ )[0-3]/\1@/; s/^(read [^ ]+ )[4-7C-F]/\10/; s/^(read [^ ]+ )[89AB]/\1@/; s/@/4/}' \
        "$log" >changed
    expect_status 1 mathland compare changed
    [ "$(grep -o '^changed:[0-9]*' out | cut -d: -f2)" = "$(grep -n ^read "$log" | cut -d: -f1)" ] ||
        fail "$log: not every changed line was reported"
done
(mkdir elsewhere && cd elsewhere && MATHLAND_LOGS=.. expect_status 0 mathland compare suzy-measured)
sed s/000001FE/000001FF/ suzy-measured.log >digit
expect_status 1 mathland compare - <digit
expect_text out 'standard input:10: case "2 x 255": EFGH observed 000001FF, emulated 000001FE'
expect_text out "7 cases, 19 reads, 1 mismatch"

# A mismatch names the assumption behind it, and --fit finds the rival.
printf 'op,efgh,np,lm_out,case\ndiv,10000,A,000C,"ten \033[2J\xff"""\n' >shifted.csv
expect_status 1 mathland compare shifted.csv
expect_text out 'shifted.csv:2: case "ten \xFF"": LM observed 000C, emulated 0006; assumes remainder=exact'
expect_status 0 mathland compare shifted.csv --assume remainder=shifted
expect_status 0 mathland compare shifted.csv suzy-measured.log --fit
expect_text out "remainder      supports shifted; rules out exact (shifted.csv:2)"
expect_text out "qbert          cannot tell apart partial, final, ignored"
expect_text out "Best fit: --assume remainder=shifted"
expect_status 1 mathland compare shifted.csv --fit --assume remainder=exact
expect_text out "remainder      held at exact"
expect_status 1 mathland compare shifted.csv digit --fit
expect_text out "The best leaves 1 mismatch, at digit:10."

expect_json() { jq -e "$1" out >/dev/null || fail "the JSON lacks: $1"; }
expect_status 1 mathland compare --json shifted.csv digit
expect_json '.mismatches[0] == {file: "shifted.csv", line: 2, chip: "suzy", source: "",
    case: "ten \\xFF\"", register: "LM", observed: "000C", emulated: "0006", mask: "FFFF",
    assumptions: {remainder: "exact"}}'
expect_json '[.cases, .reads, .mismatch_count, .mismatches[1].line, .status] == [8, 20, 2, 10, 1]'
[ "$(wc -l <out)" = 1 ] || fail "the JSON is not on one line"
expect_status 0 mathland compare --json --fit shifted.csv
expect_json '.fit.assumptions.remainder == {verdict: "decided", best: "shifted",
    supported: ["shifted"], ruled_out: ["exact"], evidence: {exact: {file: "shifted.csv", line: 2}}}'

# A hazard is named, whether the read makes it or a write before it did.
snes() { printf '%s\n' 'chip snes' 'case a' 'write WRMPYA FF' 'write WRMPYB FF' "$@" 'read RDMPY FE01'; }
expect_status 1 mathland compare - < <(snes 'wait 2')
expect_text out "; hazard early-read: the read gives an intermediate result"
expect_status 1 mathland compare --json - < <(snes 'write WRMPYB FF' 'wait done')
expect_json '.mismatches[0].hazard == "restart"'
expect_status 1 mathland compare - < <(snes 'write WRMPYB FF' 'wait done' 'write WRMPYB 01' 'wait done')
expect_no_text out hazard

# A doubtful case withholds the verdict, until the user sets it aside.
printf 'op,ab,factor,efgh_out\nmul,12,34,3A8\n' >unwritten.csv
expect_status 2 mathland compare --fit --json unwritten.csv shifted.csv
expect_json '[.fit, .set_aside, .errors[0].line, .notes[0].line] == [null, 1, 2, 2]'
expect_status 0 mathland compare --fit --skip-damaged unwritten.csv shifted.csv
expect_text out "power-on       cannot tell apart"
expect_status 2 mathland compare --fit --skip-damaged unwritten.csv

# An unusable file does not hide the others' results, and leaves the JSON whole.
printf 'op,ab,cd,efgh_out\nmul,2,FF,1.00E+05\n' >spoilt.csv
expect_status 2 mathland compare --json spoilt.csv absent digit
expect_text err "spoilt.csv:2: column EFGH_out: '1.00E+05' is in scientific notation"
expect_json '[.errors[0].line, (.errors | length), .mismatch_count] == [2, 2, 1]'

# Endless input that is no log is refused at once.
expect_status 2 mathland compare - </dev/zero
expect_text err "longer than the limit"
expect_status 2 mathland compare - < <(yes)
expect_text err "not a log"

expect_status 2 mathland compare digit --assume remainder=odd
expect_status 2 mathland compare digit --assume colour=blue
expect_status 2 mathland compare digit --partial
