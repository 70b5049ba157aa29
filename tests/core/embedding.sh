#!/bin/bash
# The manual's examples build from the files that it names, and print what it says.
. "$SRCDIR/tests/harness/pages.bash"

read -ra cc <<<"$CC"
read -ra cxx <<<"$CXX"
flags=(-Wall -Wextra -Werror -I. -Icore/include)

# embeds HEADING HEADER FILE...
embeds() {
    local heading=$1 header=include/mathland/$2 folder=${2%.h}
    mkdir -p "$folder/core"
    (cd "$SRCDIR/src/core" && tar -cf - "$header" "${@:3}") |
        tar -xf - -C "$folder/core"
    cd "$folder"
    blocks library.md c "$heading" >example.c
    "${cc[@]}" -std=c11 -pedantic "${flags[@]}" -o example example.c core/*/*.c
    ./example | diff <(blocks library.md output "$heading") - ||
        fail "the example under '$heading' prints something else"
    if command -v "${cxx[0]}" >/dev/null; then
        "${cxx[@]}" "${flags[@]}" -fsyntax-only -x c++ "core/$header"
    fi
    cd ..
}

assumptions=(include/mathland/assumption.h base/assumption.{c,h})
embeds Suzy suzy_math.h "${assumptions[@]}" \
    suzy/math{.c,.h,_api.c,_archive.c,_flow.h,_tracking.c,_tracking.h} \
    base/{archive.c,archive.h,compiler.h,tags.h,ticks.h}
embeds 'The SH-3' sh3.h "${assumptions[@]}" sh3/{instructions,unit}.{c,h}
embeds 'The SNES' snes.h snes/{alu,ppu,units}.{c,h} snes/state.c
