#!/bin/bash
# The debugger's value of every variable in a varied C program is what the program itself prints.
. "$SRCDIR/tests/program/c/build.bash"

# assertions TEMPLATE: for each line that the program printed, fills in @LINE and @TEST.
assertions() {
    awk -v template="$1" '
        NR == FNR { if (sub(/^ *SHOW\(/, "") && sub(/\);$/, "")) shown[FNR] = $0; next }
        { split(template, parts, "@TEST"); sub("@LINE", $1, parts[1])
          print parts[1] "assert (" shown[$1] ") == " $2 parts[2] }' varied.c printed
}

# compare OPTION...: at the start of each line; then from inside the call that prints the value,
# when the C stack has moved and the caller is an outer frame.
compare() {
    build varied "$@" varied.c other.c
    mathland run varied.lnx --frames 120 2>&1 | grep -oE '[0-9]+ -?[0-9]+$' >printed
    [ "$(cut -d ' ' -f 1 printed | sort -u | wc -l)" -ge "$(($(grep -c 'SHOW(' varied.c) - 1))" ] ||
        fail "the program did not print everything with: $*"
    session 0 varied.lnx 'language c' "$(assertions 'tbreak varied.c:@LINE\ncontinue\n@TEST')"
    session 0 varied.lnx 'language c' 'break show' \
        "$(assertions 'continue\nassert line == @LINE\nup\n@TEST\ninfo locals')" 'info globals'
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
    "$(assertions 'continue\nsave now.state\nload now.state\nup\n@TEST')"
