# shellcheck shell=bash
. "$SRCDIR/tests/tools/sweep/lib.bash"

# build_routines SOURCE FLAG...: makes routines.lnx anew, from one of tests/carts/fixed and
# the C on standard input.
build_routines() {
    cat >main.c
    cp "$SRCDIR/tests/carts/fixed/$1" .
    rm routines.*
    cl65 -t lynx -g -o routines.lnx -Wl --dbgfile,routines.dbg "${@:2}" main.c "$1" 2>err ||
        fail "the routines do not build"
}

# The debugger gets the same wrong result from the command that is printed.
repeats() {
    local wrong
    wrong=$(sed -n '1s/.* returned \([-0-9]*\);.*/\1/p' out)
    debug_first_failure finish
    says "returned $wrong "
}
