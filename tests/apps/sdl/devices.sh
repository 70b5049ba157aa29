#!/bin/bash
# `mathland play` without a display, a sound device or SDL.
. "$SRCDIR/tests/harness/puppet.bash"

cart=$(path_of tests/carts/demo/buttons.o)
if ! grep -q 'define HAVE_SDL' "$BUILDDIR/config.h"; then
    expect_status 2 mathland play "$cart"
    expect_text err 'this build has no window'
    exit
fi

# The libraries behind SDL's drivers keep some memory to the end.
export ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_leaks=0
unset DISPLAY WAYLAND_DISPLAY SDL_VIDEODRIVER
export XDG_RUNTIME_DIR=$PWD XDG_CONFIG_HOME=$PWD SDL_AUDIODRIVER=dummy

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

expect_refusal 'needs the CART' mathland play --load-state "$cart"
expect_refusal 'no such file' mathland play "$cart" --settings absent.ini

echo "a cart's text"
puppet talks 'hello\r\n\033[2J and more\n\001\002\003\n\200\201\nlast'
expect_status 0 mathland play talks.o --frames 9
expect_output hello '\x1B[2J and more' '(ComLynx carries data that is not text, and is not shown)' last
puppet talks '>through the port'
expect_status 0 mathland play talks.o --frames 9
expect_output 'through the port'
expect_refusal 'would replace' mathland play talks.o --record talks.sym
expect_refusal 'would replace' mathland play talks.o --eeprom 93c46 --record talks.sav

echo "the manual's recording"
MATHLAND_CARTS=$(dirname "$(path_of lynxrom/demo/demo.lnx)")
export MATHLAND_CARTS
while read -r -a words; do
    [ "${words[1]}" != play ] || words+=(--frames 40) # past the boot
    expect_status 0 "${words[@]}" </dev/null
done < <(blocks playing.md sh | grep bug.txt)

echo "the manual's settings, however they are saved, and faulty ones"
mkdir mathland
blocks playing.md ini | sed 's/$/\r/' | iconv -t UTF-16 >mathland/player.ini
expect_status 0 mathland play "$cart" --frames 1
[ ! -s err ] || fail "the manual's example is refused"
while IFS='|' read -r lines message; do
    printf '%b\n' "$lines" >mathland/player.ini
    expect_status 0 mathland play "$cart" --frames 1
    expect_text err "player.ini: $message"
done <<'END'
scael = 2|line 1: 'scael' is not a preference; did you mean 'scale'?
scale = 21|line 1: '21' is not a whole number from 1 to 20
mute = perhaps|line 1: 'perhaps' is neither
mute|line 1: 'mute' has no value
a = X|line 1: 'a' belongs under
[mouse]\nspeed = 1|line 1: '[mouse]' is not
[keys]\na = X Y|line 2: 'X Y' is not a key
[keys]\na =|line 2: nothing is named
[keys]\na = K\nb = k|line 3: an earlier line gives the same to 'a'
[keys]\nup = W|'option2' has lost its key
[pad]\na = paddle|line 2: 'paddle' is not part of a pad
END

# Headless commands must not pay for the window's libraries.
if command -v ldd >/dev/null; then
    ldd "$MATHLAND" >out
    expect_no_text out SDL
fi

echo "a second recording keeps the first"
cp bug.txt first
expect_status 0 mathland play demo --record bug.txt --frames 7
expect_text err 'the recording that was in bug.txt is kept as bug.kept1.txt'
expect_status 0 mathland play demo --record bug.txt --frames 9
cmp first bug.kept1.txt
expect_text bug.kept2.txt 'wait 7 frames'
expect_text bug.txt 'wait 9 frames'
