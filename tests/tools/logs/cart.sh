#!/bin/bash
# The sweeping probes, and mathland compare --cart. A run under a rival assumption stands in for a
# console that differs from the defaults.
# shellcheck source=harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"

probe() { path_of "lynxrom/probes/probe-$1.o"; }
record() { mathland run "$(probe "$1")" --until _halt --seconds 60 "${@:2}"; }

record carry >carry.log
expect_status 0 mathland compare carry.log
expect_text out "407 cases, 1226 reads, 0 mismatches"

record timing --assume mode-ticks=split >timing.log
expect_status 0 mathland compare --fit timing.log
expect_text out "mode-ticks     supports split"
expect_text out "40 cases, 80 reads"

record assume >clean.log
against() { mathland compare --cart "$(probe assume)" --seconds 1 "$@"; }
lines=$(grep . clean.log | grep -Evc '^(source|# check)')

{
    printf 'A title\n\377\376~'
    sed '1d; s/^source.*/source my Lynx\n# a remark/' clean.log | tr '[:lower:] ' '[:upper:]\t' |
        sed 's/$/\r/; 2,$s/^/[10:37:53] /'
} >messy.log
expect_status 0 against messy.log
expect_text out "$lines lines, 0 mismatches"
expect_text err "messy.log:2: note:"

record assume --assume remainder=shifted >shifted.log
expect_status 1 against shifted.log
expect_text out 'shifted.log:16: observed "read LM 000C", emulated "read LM 0006"'
expect_text out "$lines lines, 2 mismatches"

head -n 16 shifted.log >start.log
expect_status 1 against start.log --assume remainder=shifted
expect_text out 'the log ends, but the cart goes on with "case large remainder"'
expect_status 0 against start.log --partial --fit
expect_text out "remainder      supports shifted; rules out exact (start.log:16)"
expect_text out "qbert          cannot tell apart"

head -c -3 start.log >cut.log
expect_status 2 against cut.log
expect_text err "cut.log:16: the last line has no line end"

printf 'one\ntwo\n' | cat clean.log - >long.log
expect_status 0 against long.log
expect_text err "follows the end of the log"
expect_status 1 mathland compare --cart "$(path_of lynxrom/probes/bll-receiver.o)" --seconds 0.1 \
    --json - <<<$'one\ntwo'
jq -e '.mismatch_count == 2 and .mismatches[0].observed == "one" and .mismatches[0].emulated == null' \
    out >/dev/null || fail "a silent cart is not reported"

# A digit that the cable altered is no evidence, although a rival would explain it.
sed 's/LM 0006/LM 000C/; s/LM C350/LM 86A0/' clean.log >altered.log
expect_status 2 against altered.log --fit
expect_text out "No verdict"

# What the first release's probes wrote still reads.
old=$SRCDIR/tests/tools/logs/version-0.1
gzip -dc "$old/probe-carry.log.gz" >old-carry.log
expect_status 0 mathland compare --fit "$old"/{*.log,screen-1.txt} old-carry.log
expect_text out "473 cases, 1332 reads, 0 mismatches"
expect_text out "Best fit: the defaults"
[ ! -s err ] || fail "the old logs draw a remark"
expect_status 0 against "$old/probe-assume.log"
sed 's/LM 0006/LM 000C/; s/LM C350/LM 86A0/' "$old/probe-assume.log" >old-shifted.log
expect_status 0 mathland compare --fit old-shifted.log
expect_text out "Best fit: --assume remainder=shifted"

# Likewise the first log with checks.
expect_status 0 mathland compare --fit "$SRCDIR"/tests/tools/logs/version-1-checked/*.log
expect_text out "13 cases, 13 reads, 0 mismatches"
[ ! -s err ] || fail "the checked log draws a remark"

awk '/^case/ && ++cases > 30 { exit } /^source/ { $0 = "source mine" } 1' carry.log >short.log
expect_refusal "stops early, after 30 of its 407 cases" mathland compare short.log
expect_status 0 mathland compare --skip-damaged short.log
expect_text out "30 cases, 90 reads, 0 mismatches; 377 cases set aside or missing"

expect_status 2 against - </dev/null
expect_status 2 mathland compare --cart absent.lnx clean.log
