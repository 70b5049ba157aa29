# shellcheck shell=bash
. "$SRCDIR/tests/tools/sweep/lib.bash"

# build_routines FLAG...: makes routines.lnx anew, from callers.s and the C on standard input.
build_routines() {
    cat >main.c
    cp "$SRCDIR/tests/carts/fixed/callers.s" .
    rm routines.*
    cl65 -t lynx -g -o routines.lnx -Wl --dbgfile,routines.dbg "$@" main.c callers.s 2>err ||
        fail "the routines do not build"
}
