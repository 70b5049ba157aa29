#!/bin/bash
# Overlays, statics, symbols from another build and code without labels, in every kind of command.
. "$SRCDIR/tests/program/c/build.bash"

build overlays -C overlays.cfg overlays.c title.c level.c directory.s
for place in level level.c:9 level.c:level; do
    session 0 overlays.lnx "break $place" continue 'assert [stage] == 2 && lives == 22'
    expect_status 0 mathland run overlays.lnx --until "$place" --dump stage:1
    expect_text out ": 02"
done
expect_status 0 mathland run overlays.lnx --until title --dump stage:1
expect_text out ": 01"

# Both make the same hazard at the same address, and the report comes when only one is left.
mathland run overlays.lnx --frames 60 --check --trace math >out 2>&1 || true
for name in title level; do
    grep -q "math .*<_$name+" out || fail "the trace does not name $name"
    grep -q "hazard .*<_$name+.*$name.c:10" out || fail "no hazard names $name"
done

session 0 overlays.lnx 'break title.c:10' 'break level.c:10' continue \
    'assert count == 111' continue 'assert count == 222 && {count} == 222 && level.c::count == 222'
for command in 'print {title.c::count}' 'x title' 'print title(1)'; do
    session 2 overlays.lnx 'break level' continue "$command"
    expect_text err 'not in memory'
done

# A call that is still in progress belongs to the overlay that it began in.
session 0 overlays.lnx 'break level' continue 'up 2' 'assert fade == 11'

rm overlays.dbg
session 0 overlays.lnx 'break level' continue
expect_no_text out '<_'

build varied varied.c other.c
session 0 varied.lnx 'break other_count' 'break descend' continue 'assert {count} == 3' \
    'assert signed({other.c::count}) == -77 && signed({other::count}) == -77'
session 2 varied.lnx 'x count'
expect_text err 'write varied.c::count or other.c::count'
expect_refusal 'varied.c::count or other.c::count' mathland run varied.lnx --dump count:2
expect_status 0 mathland run varied.lnx --until main --dump other.c::count:2
expect_text out ": B3 FF"

# stale CHANGE EXTENSION...: the cart is rebuilt with the change, and those files are left over.
stale() {
    sed "$1" original >varied.c
    build new varied.c other.c
    rm new.dbg new.lbl
    for extension in "${@:2}"; do cp "varied.$extension" "new.$extension"; done
    session 0 new.lnx 'frame 60' backtrace
    expect_text err 'does not match the cart'
    expect_no_text out '<_'
}
cp -p varied.c original
stale 's/++calls;/++calls; ++calls;/' dbg lbl
stale 's/^way heading = SOUTH;//; s/^char above = 200;/& way heading = SOUTH;/' dbg
stale 's/ + MOODS\]/ + 20]/' dbg
stale 's/ + MOODS\]/ + 20]/' lbl
stale 's/"one"/"three"/' lbl
expect_status 0 mathland run new.lnx --frames 1
expect_text err 'does not match the cart'
cp -p original varied.c

# No symbol file beside a cart is overwritten, even one that was passed over.
echo damaged >varied.sym
expect_refusal "the cart's symbols" mathland run varied.lnx --frames 1 --screenshot varied.sym

# The same link is still recognised without its header.
tail -c +65 varied.lnx >varied.lyx
session 0 varied.lyx 'break descend' continue 'assert depth == 2'

# In a library without debug information, the TGI driver follows `zerobss` and has no label.
build tgi tgi.c
for _ in with-debug-file without; do
    mathland run tgi.lnx --frames 50 --trace cpu >trace 2>&1
    expect_text trace '<_tgi_bar>'
    ! sed -n '/<_main>/,$p' trace | grep -q '<zerobss' || fail "zerobss is blamed for other code"
    rm -f tgi.dbg
done
