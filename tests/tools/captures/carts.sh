#!/bin/bash
# `compare CAPTURE --cart`, of carts that boot: the first difference comes with its source line.
. "$SRCDIR/tests/program/c/build.bash"

# record CART: main.vcd has its bus for 2 ms from the start of main.
record() {
    expect_status 0 mathland run "$1" --until _main --save-state main
    mathland run "$1" --load-state main --seconds 0.002 --trace bus --trace-format vcd >main.vcd
}

build first -C overlays.cfg overlays.c title.c level.c directory.s
record first.lnx
expect_status 0 mathland compare main.vcd --cart first.lnx
expect_text out 'against our run, 0 mismatches'
expect_status 1 mathland compare main.vcd --cart first.lnx --seconds 0.01
expect_text err 'nowhere in our run'

echo "the rules allow both sides, and another overlay has since taken the line's place"
sed -i 's/ sta / lda /' title.c
build other -C overlays.cfg overlays.c title.c level.c directory.s
expect_status 1 mathland compare main.vcd --cart other.lnx --seconds 1
expect_text out "write \$B000 in 5 ticks"
expect_text out "ours: read \$B000 in 5 ticks"
expect_text out 'title.c:10:     __asm__('
expect_status 1 mathland compare main.vcd --cart other.lnx --seconds 1 --json
expect_text out '"file":"title.c","line":10}'
