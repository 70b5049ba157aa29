# shellcheck shell=bash
# For the tests that build their own carts, with whichever cc65 is on the PATH.
. "$SRCDIR/tests/harness/pages.bash"

cp "$SRCDIR"/tests/carts/debug/* .
# cc65 2.19 cannot link a Lynx program that has no LOWCODE segment.
echo '.segment "LOWCODE"' >lowcode.s

# build NAME ARGUMENT...: makes NAME.lnx, NAME.dbg and NAME.lbl.
build() {
    cl65 -t lynx -g -o "$1.lnx" -Ln "$1.lbl" -Wl --dbgfile,"$1.dbg" "${@:2}" lowcode.s 2>err ||
        fail "$1 does not build"
}

# session STATUS CART COMMAND...: runs the commands in the debugger, into `out` and `err`.
session() {
    printf '%s\n' "${@:3}" >commands
    expect_status "$1" mathland debug "$2" -x commands </dev/null
}

# expect_lines LINE...: each is a whole line of the output.
expect_lines() { for line; do grep -qxF -- "$line" out || fail "no line: $line"; done; }

# refused TEXT CART COMMAND...
refused() {
    session 2 "${@:2}"
    expect_text err "$1"
}

# run_for_values NAME: the line and the value of each SHOW, as the program prints them.
run_for_values() { mathland run "$1.lnx" --frames 120 2>&1 | grep -oE '[0-9]+ -?[0-9]+$' >printed; }

# assertions SOURCE MACROS TEMPLATE: fills in @LINE and @TEST for each value that one of the macros
# printed.
assertions() {
    awk -v macros="$2" -v template="$3" '
        NR == FNR { if (sub("^ *(" macros ")[(]", "") && sub(/\);$/, "")) shown[FNR] = $0; next }
        $1 in shown { split(template, parts, "@TEST"); sub("@LINE", $1, parts[1])
          print parts[1] "assert (" shown[$1] ") == " $2 parts[2] }' "$1" printed
}
