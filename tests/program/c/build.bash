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
