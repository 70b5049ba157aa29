#!/bin/bash
# The debugger's value of every variable in a varied C program is what the program itself prints.
. "$SRCDIR/tests/program/c/build.bash"

# compare OPTION...: at the start of each line; then from inside the call that prints the value,
# when the C stack has moved and the caller is an outer frame.
compare() {
    build varied "$@" varied.c other.c
    run_for_values varied
    [ "$(cut -d ' ' -f 1 printed | sort -u | wc -l)" -ge "$(($(grep -c 'SHOW(' varied.c) - 1))" ] ||
        fail "the program did not print everything with: $*"
    session 0 varied.lnx 'language c' "$(assertions varied.c SHOW 'tbreak varied.c:@LINE\ncontinue\n@TEST')"
    session 0 varied.lnx 'language c' 'break show' \
        "$(assertions varied.c SHOW 'continue\nassert line == @LINE\nup\n@TEST\ninfo locals')" 'info globals'
    ! grep -E '^[a-z_.:]+ = <' out || fail "a variable is not known with: $*"
}

compare -Or -Cl
compare -Oirs -DEXTRA
compare -Cl
compare -O
compare

# The program prints each variable that the debugger lists.
grep -oE '^[a-z_]+ = ' out | sort -u | while read -r name _; do
    [ "$name" = digits ] || grep -qE "SHOW\(.*\b$name\b" varied.c || fail "$name is never printed"
done

# A loaded state has no record of the calls in progress, so their stacks come from their code.
# Debian's library has labels only in the label file, which a build may leave out.
rm varied.lbl
session 0 varied.lnx 'language c' 'break show' \
    "$(assertions varied.c SHOW 'continue\nsave now.state\nload now.state\nup\n@TEST')"
