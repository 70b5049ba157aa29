# shellcheck shell=bash
# For tests that build a cart as cc65's users do, with its own start-up code and linker script.
# shellcheck source=tests/harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"
command -v cl65 >/dev/null || skip "cc65 is not installed"

drivers=$SRCDIR/tests/carts/drivers
# cc65 2.19 cannot link a Lynx program that has no LOWCODE segment.
echo '.segment "LOWCODE"' >lowcode.s
cp "$drivers"/report.[ch] .
cl65 -t lynx -c lowcode.s report.c

# build_stock NAME SOURCE [OPTION]...: makes NAME.lnx.
build_stock() {
    cp "$2" source.c
    cl65 -t lynx -O "${@:3}" -o "$1.lnx" source.c report.o lowcode.o
}
