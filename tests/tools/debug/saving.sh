#!/bin/bash
# The debugger saves as it goes, and loses no other writer's save. Button A adds 2 to the count.
# shellcheck source=harness/puppet.bash
. "$SRCDIR/tests/harness/puppet.bash"

puppet cart 'hello\nthere'
counts() { [ "$(od -An -tx1 -N1 "$1" 2>/dev/null)" = " $2" ]; }
tap=('press a' 'frame 6' press 'frame 6')

echo "a cart's text is shown, and --no-save keeps nothing"
printf '%s\n' 'frame 9' "${tap[@]}" >script
expect_status 0 mathland debug cart.o --eeprom 93c46 --no-save <script
expect_text out "cart: hello"
expect_text out "cart: there"
[ ! -e cart.sav ] || fail "it has saved"

on_posix || exit 0
mkfifo keyboard
mathland debug cart.o --eeprom 93c46 <keyboard >debugger.out 2>debugger.err &
exec 3>keyboard
cat script >&3
await counts cart.sav 01

printf 'wait 2\ntap a\ntap a\n' | expect_status 0 mathland run cart.o --eeprom 93c46 --input -
printf '%s\n' "${tap[@]}" >&3
exec 3>&-
wait $! || fail "the session failed"
expect_text debugger.err "both are kept"
counts cart.sav 05 || fail "the run's save is lost"
counts cart.conflict1.sav 03 || fail "the debugger's save is lost"
