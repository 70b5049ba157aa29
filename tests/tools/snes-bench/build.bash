# shellcheck shell=bash
# For the tests that run 65C816 code on the bench.
. "$SRCDIR/tests/harness/pages.bash"
command -v ca65 >/dev/null || skip "cc65 is not installed"

echo 'MEMORY { ROM: start = 0, size = 65536; } SEGMENTS { CODE: load = ROM; }' >flat.cfg

# build SOURCE [OPTION]...: makes test.bin and test.lbl.
build() {
    ca65 -g -I "$SRCDIR/tests/tools/snes-bench/programs" -o test.o "$@"
    ld65 -C flat.cfg -Ln test.lbl -o test.bin test.o
}

# program TEXT...: builds those lines of source, in which | also ends a line.
program() {
    printf '%s\n' '.include "snes.inc"' main: "$@" | tr '|' '\n' >test.s
    build test.s
}

# bench STATUS [OPTION]...
bench() { expect_status "$1" mathland snes test.bin "${@:2}"; }
