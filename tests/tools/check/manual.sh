#!/bin/bash
# The examples of hazards.md, tracing.md and suzy-math.md, with the carts in one folder as installed.
. "$SRCDIR/tests/harness/pages.bash"

mkdir carts
for cart in hazards/hazard-{early-read,remainder}; do
    for extension in o sym dbg; do
        cp "$(path_of "lynxrom/$cart.$extension")" carts
    done
done
export MATHLAND_CARTS=carts

check_transcripts tracing.md
check_transcripts suzy-math.md

# A source file's path depends on where the carts were built.
mathland() { "$MATHLAND" "$@" | sed 's|([^( ]*lynxrom/|(../lynxrom/|'; }

# A release tarball can be checked without cc65.
if command -v ca65 >/dev/null; then
    mathland-build-cart() { sh "$SRCDIR/lynxrom/build-cart" "$@"; }
    blocks hazards.md c >scene.c
    check_transcripts hazards.md

    {
        printf '%s\n' '.include "lib.inc"' 'left: .word .loword(-3)' 'right: .word 5' '_main:'
        blocks suzy-math.md asm
        printf '%s\n' 'ldx MATHG' 'jsr _print_hex16' 'jsr _print_newline' 'jmp _halt'
    } >multiply.s
    sh "$SRCDIR/lynxrom/build-cart" multiply multiply.s
    expect_status 0 mathland run multiply.o --check --until _halt
    expect_text out FFF1
    expect_text out 'no hazards in 1 math operation'
fi
