#!/bin/bash
# Input scripts, and linked consoles. The cart prints SWITCHES' Pause bit and JOYSTICK.
. "$SRCDIR/tests/harness/puppet.bash"
puppet cart

cp "$SRCDIR/tests/tools/input/version-1/script.txt" script
expected=(0100 0000 0090 0010 0000)
expect_status 0 mathland run cart.o --frames 30 --input script
expect_output "${expected[@]}"
sed 's/$/\r/' script | iconv -t UTF-16 | expect_status 0 mathland run cart.o --frames 30 --input -
expect_output "${expected[@]}"

sed $'s/ /\xC2\xA0/' script | expect_status 0 mathland run cart.o --frames 30 --input -
expect_output "${expected[@]}"

# Directions are the player's: with the screen's left edge at the top, up is the pad's left.
echo 'press up' >up
expect_status 0 mathland run cart.o --frames 9 --input up --rotate left
expect_output 0020
mv out turned
echo 'press left' | mathland run cart.o --frames 9 --input - | cmp - turned
echo 'press right' | mathland run cart.o --frames 9 --input - --rotate half | cmp - turned

# Without a stop option, a long script is played to its end.
printf 'wait 10.1 seconds\ntap pause\n' >long
expect_status 0 mathland run cart.o --input long
expect_output 0100 0000

printf 'wait 2\nconsole 2\ntap pause\n' >second
expect_status 0 mathland run cart.o --link cart.o --frames 20 --input second \
    --screenshot 1.png --screenshot 2.png
expect_output 0100 0000
! cmp -s 1.png 2.png || fail "only the second console should have printed"

expect_status 0 mathland run cart.o --frames 1 --input - </dev/null
expect_text err 'no actions'

# A recording carries its own save, leaves the player's alone, and ends the run.
printf 'save 128\ndata 0 41 00\nwait 2\ntap a\nend\n' >recording
expect_status 0 mathland run cart.o --eeprom 93c46 --input recording --json
expect_text out '"frames":14,'
[ ! -e cart.sav ] || fail "a replay wrote the save"
expect_refusal 'a save of 128 bytes, but the cart keeps 0' mathland run cart.o --input recording
printf 'save 2\ndata 1 0102\n' >bad
expect_refusal 'runs past' mathland run cart.o --input bad
printf 'wait 1\nsave 2\n' >bad
expect_refusal 'before the first action' mathland run cart.o --input bad

while IFS='|' read -r line message; do
    printf '\n%b\n' "$line" >bad
    expect_refusal "bad: line 2: " mathland run cart.o --input bad
    expect_text err "$message"
done <<'END'
jump|not an action
press start|not a button
press|name a button
wait|not a time
wait 1.5 frames|not a whole decimal number
wait 3 hours|not a time
console 2|no console 2
data 0 00|follows a save
save 9999999|too large
state|name one state
press a\001\000b|not text
END
head -c 5000 /dev/zero | tr '\0' a >bad
expect_refusal 4096 mathland run cart.o --input bad

echo "recordings of version 1"
recordings=$SRCDIR/tests/tools/input/version-1
expect_status 0 mathland run cart.o --eeprom 93c46 --input "$recordings/played.txt" --save-state end.state
expect_output 0001 0000 0080 0180 0100 0000
echo 'tap a' | expect_status 0 mathland run cart.o --eeprom 93c46 --load-state end.state --input - --frames 20
[ "$(od -An -tx1 -N4 cart.sav)" = ' 45 00 02 03' ] || fail "its save did not count on from 41"
expect_status 0 mathland run "$recordings/idle.bll" --input "$recordings/resumed.txt" --save-state replayed.state
expect_status 0 mathland run "$recordings/idle.bll" --load-state "$recordings/resumed.txt.1.state" --frames 4 \
    --save-state whole.state
cmp replayed.state whole.state
