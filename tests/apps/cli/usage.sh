#!/bin/bash
# Help, bad usage, and `info`.
. "$SRCDIR/tests/harness/puppet.bash"
puppet cart

expect_status 0 mathland --version
grep -qx 'mathland [0-9]*\.[0-9]*\.[0-9]*' out || fail "no version"
expect_refusal 'Usage: mathland COMMAND' mathland
for command in run test debug play compare capture calc info; do
    expect_status 0 mathland $command --help
    expect_text out "Usage: mathland $command "
    [ $command = play ] || expect_refusal "Try 'mathland $command --help'" mathland $command
done
mathland help info | cmp - <(mathland info -h)

expect_refusal "did you mean 'run'" mathland rnu cart.o
expect_refusal 'mathland play cart.o' mathland cart.o
expect_refusal 'not a chip' mathland calc z80 mul 1 2
while IFS='|' read -r -a row; do
    read -r -a words <<<"${row[0]}"
    expect_refusal "${row[1]}" mathland run cart.o "${words[@]}"
    [ ! -s out ] || fail "output from: ${row[0]}"
done <<'END'
--second 1|did you mean '--seconds'
--seconds|needs a value
--seconds 1 --seconds 2|given twice
--seconds -1|not a number of seconds
--seconds 0|more than 0
--frames 1.5|not a whole decimal number
--check=yes|takes no value
other.o|one word too many
--until 10000|past the last address
--until spokn|did you mean
--dump 200|has no length
--dump FFFF:2|past the last address
--dump 200:0|covers no bytes
--model lynx3|--model: 'lynx3' is not a choice; use lynx2 or lynx1
--rotate up|--rotate: 'up' is not a choice; use none, left, right or half
--audin 1|use off or on
--eeprom 24c02|93c46
--assume remainder=odd|--assume
--bios cart.sym|cart.sym
--symbols absent.sym|absent.sym: no such file
--link absent.o|absent.o: no such file
--serial tcp|use pty
--trace all|all
--trace-format log|add --trace
--json --wav -|mixed on standard output
--screenshot a.png --screenshot b.png|more often than there are consoles
END

: >empty.lnx
head -c 80 "$(path_of tests/carts/cli/puppet.lnx)" >short.lnx
for command in run test info; do
    expect_refusal 'absent.lnx: no such file' mathland $command absent.lnx
    expect_refusal 'empty.lnx: ' mathland $command empty.lnx
    expect_refusal 'short.lnx: ' mathland $command short.lnx
    expect_refusal 'is a folder' mathland $command .
done

expect_status 0 mathland info cart.o
expect_text out "$(($(wc -c <cart.o) - 10)) bytes at \$0200"
expect_text out 'from cart.sym'
gzip <"$(path_of tests/carts/cli/puppet.lnx)" >é.gz
expect_status 0 mathland info é.gz --json --rotate half --eeprom 93C66x8 --audin on
expect_text out '{"file":"é.gz","format":"lnx","name":"puppet",'
expect_text out '"rotation":"half","eeprom":"93c66","eeprom_width":8'
expect_text out '"audin_banking":true'
if on_posix; then
    mv é.gz $'é "\e[2J.gz'
    expect_status 0 mathland info é*.gz --json
    expect_text out '{"file":"é \"\\x1B[2J.gz",'
fi

mkdir installed cart
mv cart.o installed
MATHLAND_CARTS=installed expect_status 0 mathland info cart
expect_text out installed/cart.o
