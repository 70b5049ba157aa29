#!/bin/bash
# `mathland play` without a display, a sound device or SDL.
. "$SRCDIR/tests/support/lib.sh"

cart=$(path_of lynxrom/demo/buttons.o)
if ! grep -q 'define HAVE_SDL' "$BUILDDIR/config.h"; then
    expect_status 2 mathland play "$cart"
    expect_text err 'this build has no window'
    exit
fi

# The libraries behind SDL's drivers keep some memory to the end.
export ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_leaks=0
unset DISPLAY WAYLAND_DISPLAY SDL_VIDEODRIVER
export XDG_RUNTIME_DIR=$PWD SDL_AUDIODRIVER=dummy

# A machine with a screen of its own can draw on it without a desktop.
if [ ! -e /dev/dri ]; then
    expect_status 2 mathland play "$cart" --frames 1
    expect_text err 'no display: neither DISPLAY nor WAYLAND_DISPLAY is set'
    [ "$(wc -l <err)" = 1 ] || fail "the drivers' own messages show"
fi
SDL_VIDEODRIVER=x11 expect_status 2 mathland play "$cart"
expect_text err 'no display answers'
expect_text err 'mathland run'

export SDL_VIDEODRIVER=dummy
expect_status 0 mathland play "$cart" --frames 3 --panel --full-screen
[ ! -s err ] || fail "it complains"
SDL_AUDIODRIVER=none expect_status 0 mathland play "$cart" --frames 3
expect_text err 'no sound device, so playing without sound'

expect_status 2 mathland play missing.lnx
expect_text err missing.lnx
expect_status 2 mathland play "$cart" --load-state "$cart"
expect_text err buttons.o
expect_status 2 mathland play "$cart" --scale 0
expect_text err '--scale must be at least 1'

# Headless commands must not pay for the window's libraries.
if command -v ldd >/dev/null; then
    ldd "$MATHLAND" >out
    expect_no_text out SDL
fi
