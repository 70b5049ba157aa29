#!/bin/bash
# Which file a save is, other emulators' saves, and two writers of one. Button A adds 2 to the count.
. "$SRCDIR/tests/harness/puppet.bash"
puppet cart
printf 'wait 2\ntap a\n' >count

play() { mathland run cart.o --eeprom 93c46 --frames 40 "$@"; }
# expect_count FILE COUNT
expect_count() { [ "$(od -An -tx1 -N1 "$1")" = " $2" ] || fail "$1 does not count $2"; }
expect_saves() { [ "$(echo ./*.sav)" = "$*" ] || fail "the saves are $(echo ./*.sav)"; }

cp "$SRCDIR/tests/tools/session/format-1.sav" counts-41
chmod u+w counts-41
cp counts-41 cart.sav
expect_status 0 play --input count --no-save
expect_status 0 play --input count --save mine.sav
expect_count mine.sav 01
expect_status 0 mathland test cart.o --eeprom 93c46 --frames 20 --input count --save mine.sav --check
expect_count mine.sav 03
cmp counts-41 cart.sav
expect_refusal contradict play --save mine.sav --no-save
expect_refusal 'more often' play --save one --save two
expect_refusal 'make its folder' play --save absent/mine.sav
expect_status 0 mathland run cart.o --frames 1 --save mine.sav
expect_text err 'mine.sav is not used'
rm ./*.sav

for theirs in cart.eeprom cart.o.e2p; do
    cp counts-41 "$theirs"
    expect_status 0 play --input count
    expect_text err "$theirs: starting from"
    expect_count cart.sav 43
    expect_status 0 play --input count # ours now comes first
    expect_no_text err "$theirs"
    expect_count cart.sav 45
    expect_refusal 'would replace' play --save "$theirs" --screenshot "$theirs"
    cmp counts-41 "$theirs"
    rm "$theirs" cart.sav
done
echo short >cart.eeprom
expect_status 0 play --input count
expect_text err 'it is not used'
expect_count cart.sav 01
rm cart.eeprom cart.sav

# An LNX2 header: 256 KiB of ROM, 32 bytes of saved RAM in bank 1, and a 93C46. The RAM follows the
# EEPROM in the save.
{
    printf 'LNX2\376\000\100\000\001\000' && head -c 50 /dev/zero && printf '\001\000\000\000'
    tail -c +65 "$(path_of tests/carts/cli/puppet.lnx)"
} >ram.lnx
cat "$SRCDIR/tests/tools/session/version-1/with-ram.sav" >ram.sav
printf 'wait 1 s\ntap a\nend\n' | expect_status 0 mathland run ram.lnx --input -
expect_count ram.sav 45
expect_text ram.sav 'thirty-two bytes of saved RAM...'
rm ram.sav

# Two carts whose names differ only at the end share a save.
cp cart.o cart.lyx
printf 'wait 2\ntap a\nconsole 2\ntap a\ntap a\n' >both
expect_status 0 play --link cart.lyx --input both
expect_text err 'both are kept'
expect_count cart.sav 01
expect_count cart.conflict1.sav 03
expect_saves ./cart.conflict1.sav ./cart.sav
rm ./*.sav

# Versions that are equal for now may part later.
printf 'wait 2\ntap a\nconsole 2\ntap a\n' | expect_status 0 play --link cart.lyx --input -
expect_saves ./cart.conflict1.sav ./cart.sav
rm ./*.sav

for _ in 1 2; do expect_status 0 play --link cart.o --input both; done
expect_count cart.sav 03
expect_count cart.console2.sav 07
rm ./*.sav

if on_posix; then
    # A run has read the save by the time that it opens its script, so a pipe can hold it there.
    mkfifo slow
    play --input slow >held.out 2>held.err &
    exec 3>slow
    printf 'wait 2\ntap a\ntap a\n' | play --input - >out
    cat count >&3
    exec 3>&-
    wait $!
    expect_text held.err 'cart.conflict1.sav'
    expect_count cart.sav 03
    expect_count cart.conflict1.sav 01
fi
