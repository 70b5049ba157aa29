#!/bin/bash
# Usage: same_state.sh PLATFORM
# The library for another platform gives the same states, pictures and sound as this one's, both
# from power-on and from a state that this one saved.
. "$SRCDIR/tests/harness/lib.bash"

platform=$1
work=$BUILDDIR/$platform

# Builds the library alone, as someone who has none of the tools' libraries would.
build_library_for() {
    CC=$1-gcc AR=$1-ar "$SRCDIR/src/support/os/cross/libraries.sh" "$work/libraries" zlib
    mkdir -p "$work/build"
    [ -f "$work/build/Makefile" ] || (cd "$work/build" &&
        "$RELEASE/configure" --quiet --host="$1" --disable-tools --disable-shared --enable-werror \
            CC="$1-gcc" CFLAGS=-O1 PKG_CONFIG=false ZLIB_CFLAGS="-I$work/libraries/include" \
            ZLIB_LIBS="-L$work/libraries/lib -lz")
    "$MAKE" -s -C "$work/build" LIBTOOLFLAGS=--silent >/dev/null
}

link_with() {
    "$@" -O1 -I"$SRCDIR/src/core/include" "$SRCDIR/tests/platforms/final_state.c" \
        "$work/build/.libs/libcore.a" "$work/libraries/lib/libz.a" -lm
}

case $platform in
i686 | s390x)
    build_library_for "$platform-linux-gnu"
    link_with "$platform-linux-gnu-gcc" -static -o final_state
    foreign=("qemu-${platform/686/386}" ./final_state)
    ;;
windows)
    link_with x86_64-w64-mingw32-gcc -o final_state.exe
    foreign=("$SRCDIR/tests/platforms/wine.bash" ./final_state.exe)
    ;;
web)
    NODE_PATH=/usr/share/nodejs link_with emcc -sNODERAWFS -sALLOW_MEMORY_GROWTH -sEXIT_RUNTIME \
        -o final_state.js
    foreign=(node --no-experimental-fetch ./final_state.js)
    ;;
*) fail "there is no platform $platform" ;;
esac

native=$BUILDDIR/tests/platforms/final_state
# compare CART SECONDS [FIRST_STATE]
compare() {
    "$native" "$1" "$2" here "${@:3}"
    "${foreign[@]}" "$1" "$2" there "${@:3}"
    cmp here there || fail "$1 ends differently on $platform"
}

for cart in lynxrom/{demo/demo:20,tests/math:2,timing/loops:3} \
    tests/carts/bench/bench-{audio,sprites}:2; do
    cp "$(path_of "${cart%:*}.lnx")" cart.lnx
    compare cart.lnx "${cart#*:}"
    mv here first.state
    compare cart.lnx 1 first.state
done
echo "PASS: the same states on $platform"
