#!/usr/bin/env bash
# The examples of the pages on carts work, with the cart library as it is installed.
# shellcheck source=tests/harness/pages.bash
. "$SRCDIR/tests/harness/pages.bash"
command -v ca65 >/dev/null || skip "cc65 is not installed"

MAKEFLAGS='' expect_status 0 "$MAKE" -C "$BUILDDIR" install-binSCRIPTS install-dist_cartlibDATA \
    DESTDIR="$PWD/stage"
PATH=$(dirname "$(find "$PWD/stage" -name mathland-build-cart)"):$PATH
mkdir carts
for cart in tests/math tests/math-assumed demo/demo; do cp "$(path_of "lynxrom/$cart.lnx")" carts; done
export MATHLAND_CARTS=$PWD/carts

blocks testing.md c >revision.c
blocks testing.md asm >idle.s
check_transcripts testing.md
expect_refusal 'absent.c: no such file' mathland-build-cart x absent.c
expect_refusal 'is a source' mathland-build-cart revision.c idle.s

check_transcripts carts.md

# A loader that reads its directory 8 bytes further on looks truncated, and runs.
at() { printf '%b' "$2" | dd of=moved.lnx bs=1 seek=$(($1)) conv=notrunc status=none; }
{ head -c $((0x10B)) revision.lnx && printf '\x80\0\0\0\0\0\0\0' && tail -c +$((0x10C)) revision.lnx; } >moved.lnx
at 0x75 '\xF8'
at 0x77 '\x10'
at 0x114 '\xDB'
expect_status 0 mathland test moved.lnx
expect_text err 'may be truncated'

# The same cart as LNX2, with 512 bytes of saved RAM.
{ printf 'LNX2\xFE\0\x44\0\x01' && head -c 55 /dev/zero && tail -c +65 revision.lnx; } >new.lnx
expect_status 0 mathland test new.lnx
expect_status 0 mathland info new.lnx --json
expect_text out '{"bank":1,"audin":0,"kind":"saved RAM","blocks":2,"block_size":256}'
