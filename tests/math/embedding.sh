#!/bin/bash
# The manual's examples build from the files that it names, and print what it says.
. "$SRCDIR/tests/cli/pages.sh"

read -ra cc <<<"$CC"
read -ra cxx <<<"$CXX"
flags=(-Wall -Wextra -Werror -I. -Iinclude)

# embeds PAGE HEADER FILE...
embeds() {
    local page=$1 header=include/mathland/$2 folder=${1%.md}
    mkdir "$folder"
    (cd "$SRCDIR/src" && tar -cf - "$header" include/mathland/assumption.h base/assumption.[ch] "${@:3}") |
        tar -xf - -C "$folder"
    cd "$folder"
    blocks "$page" c >example.c
    "${cc[@]}" -std=c11 -pedantic "${flags[@]}" -o example example.c ./*/*.c
    ./example | diff <(blocks "$page" output) - || fail "$page's example prints something else"
    if command -v "${cxx[0]}" >/dev/null; then
        "${cxx[@]}" "${flags[@]}" -fsyntax-only -x c++ "$header"
    fi
    cd ..
}

embeds suzy-math.md suzy_math.h suzy/math{.c,.h,_api.c,_archive.c,_tracking.c} \
    base/{archive.c,archive.h,compiler.h,ticks.h}
embeds sh3.md sh3.h sh3/{instructions,unit}.{c,h}
