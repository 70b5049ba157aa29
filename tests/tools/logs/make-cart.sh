#!/bin/bash
# mathland make-cart: its formats, messages and limits. maker.c has the random logs.
# shellcheck source=harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"

cp "$SRCDIR"/doc/measurements/{suzy-measured,snes-5a22}.log .
perform() { mathland run "$1" --seconds 3 "${@:2}" >printed.log; }

for cart in measured.lnx measured.O; do
    expect_status 0 mathland make-cart suzy-measured.log -o "$cart"
    perform "$cart"
    expect_text printed.log "# 0 of 19 reads differ"
    expect_no_text printed.log drhelius
    expect_status 0 mathland compare printed.log
    expect_text out "7 cases, 19 reads, 0 mismatches"
done

# The cart prints what it read and not what the log has, and counts the differences.
printf 'op,ab,cd,product\nsmul,-3,5,-15\nmul,6,7,43\n' >sums.csv
expect_refusal "give --decimal" mathland make-cart sums.csv -o sums.o
expect_status 0 mathland make-cart --decimal sums.csv -o sums.o
perform sums.o
expect_text printed.log "read EFGH 0000002A"
expect_text printed.log "# 1 of 2 reads differ"

# A probe's cases still tell the rivals apart when a cart performs them.
rivals=(--assume early-read=stale --assume qbert=final --assume overflow-loss=sprite-run
    --assume mode-ticks=split --assume power-on=ones)
expect_status 0 mathland make-cart "$SRCDIR/tests/tools/logs/version-0.1/screen-1.txt" -o assume.o
perform assume.o "${rivals[@]}"
expect_status 0 mathland compare --fit printed.log
expect_text out "Best fit: ${rivals[*]}"
sed -i '/^write NP 000A/d' printed.log
expect_refusal "give --skip-damaged" mathland make-cart printed.log -o damaged.o
expect_status 0 mathland make-cart printed.log -o damaged.o --skip-damaged

# What the cart cannot do as written is said.
printf '%s\n' 'chip suzy' 'case a' 'write CD 0003' 'write AB 0005' 'read EFGH 0000000F' \
    'wait 4000000000' 'read GH 0000/0000' >hasty.log
expect_status 0 mathland make-cart hasty.log -o hasty.o
expect_text err "hasty.log:5: note: the CPU cannot keep to the log's times"
expect_text err "hasty.log:6: note: the cart cuts each wait"
perform hasty.o
grep -qx "read GH 000F" printed.log || fail "a mask of 0 does not ask for the value"

# A log that is too long is refused, at a line where it can be split.
awk 'BEGIN { srand(1); print "chip suzy"; for (i = 0; i < 2500; i++) {
    printf "case %d\nwrite CD %04X\n", rand() * 1e9, rand() * 65535
    printf "write AB %04X\nwait done\nread EFGH %08X\n", rand() * 65535, rand() * 1e9 } }' >long.log
echo old >long.o
expect_refusal "KiB of packed cases" mathland make-cart long.log -o long.o
expect_text long.o old
head -n "$(($(sed -n 's/.*long.log:\([0-9]*\):.*/\1/p' err) - 1))" long.log >first.log
expect_status 0 mathland make-cart first.log -o long.o
expect_status 0 mathland make-cart long.log -o long.lnx

expect_refusal "only chip suzy" mathland make-cart snes-5a22.log -o snes.lnx
expect_refusal "NAME.lnx" mathland make-cart suzy-measured.log -o cart.bin
expect_refusal "NAME.lnx" mathland make-cart suzy-measured.log
cp suzy-measured.log log.o
expect_status 2 mathland make-cart log.o -o ./log.o
cmp log.o suzy-measured.log
[ ! -e snes.lnx ] || fail "a refused log left a cart"
