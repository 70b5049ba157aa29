#!/bin/bash
# `make install` into a scratch folder gives a working program, library, core and manual, and
# `make uninstall` takes them away.
. "$SRCDIR/tests/harness/pages.bash"

stage=$PWD/stage
read -r -a cc <<<"$CC $CFLAGS -std=c11"
read -r -a cxx <<<"$CXX -std=c++11"
strict=(-Wall -Wextra -pedantic -Werror)

make_staged() { MAKEFLAGS='' expect_status 0 "$MAKE" -C "$BUILDDIR" "$1" DESTDIR="$stage"; }

# staged END: the installed file whose path ends so.
staged() { find "$stage" -path "*/$1" | grep . || fail "$1 is not installed"; }

exports_of() { nm -D --defined-only "$1" | awk '{ print $3 }' | sort; }

expect_few_dependencies() {
    readelf -d "$1" >dynamic
    ! grep NEEDED dynamic | grep -Ev '\[(ld-.*|lib(c|m|z|dl|[a-z]+san))\.so' ||
        fail "$1 needs more than libc, libm and zlib"
}

check_program() {
    expect_status 0 "$(staged bin/mathland)" test math
    staged logs/suzy-measured.log
    staged bash-completion/completions/mathland | xargs cmp "$SRCDIR/src/apps/cli/completion.bash"
    local page
    page=$(staged man1/mathland.1)
    if command -v groff >/dev/null; then
        expect_status 0 groff -man -ww -Tascii -P-cbou "$page"
        expect_text out 'mathland run'
        [ ! -s err ] || fail "the man page has faults"
    fi
}

# The README's examples, from the installed carts and logs alone.
check_readme() {
    check_transcripts ../README.md
    expect_status 1 mathland run hazard-early-read --check
    expect_status 0 mathland calc suzy smul 8000 2
    MATHLAND_LOGS=$(staged mathland/logs) expect_status 0 mathland compare suzy-measured
}

check_library() {
    expect_few_dependencies "$library"
    expect_text dynamic 'soname: [libmathland.so.0]'
    printf '#include <mathland/%s>\n' "${headers[@]}" >all.h
    "${cc[@]}" "${includes[@]}" -E all.h | grep -v '^typedef' | grep -oE '\bml_[a-z0-9_]+\(' |
        tr -d '(' | sort >declared
    exports_of "$library" | diff declared - || fail "the exports are not the headers' functions"
    [ "mathland $(pkg-config --modversion mathland)" = "$(mathland --version)" ] ||
        fail "pkg-config gives another version"
}

# check_headers LANGUAGE COMPILER...: each header stands alone, and every function links.
check_headers() {
    local header compile=("${@:2}" "${strict[@]}" "${includes[@]}" -x "$1")
    for header in "${headers[@]}"; do
        echo "#include <mathland/$header>" | "${compile[@]}" -fsyntax-only -
    done
    {
        cat all.h
        echo 'typedef void function(void); function *functions[] = {'
        sed 's/.*/(function *)&,/' declared
        echo '}; int main(void) { return 0; }'
    } | "${compile[@]}" -c -o everything.o -
    "${cc[@]}" -o everything everything.o "${libraries[@]}"
}

check_example() {
    blocks library.md c Example >example.c
    "${cc[@]}" "${strict[@]}" "${includes[@]}" -o example example.c "${libraries[@]}"
    LD_LIBRARY_PATH=${library%/*} expect_status 0 ./example "$MATHLAND_CARTS/math.lnx"
    grep -m 1 '^ok' out | diff <(blocks library.md output Example) - || fail "library.md is out of date"
}

check_core() {
    local core
    core=$(staged libretro/mathland_libretro.so)
    staged libretro/info/mathland_libretro.info
    expect_few_dependencies "$core"
    exports_of "$core" >exports
    expect_text exports retro_run
    ! grep -v '^retro_' exports || fail "the core exports names of its own"
}

make_staged install
library=$(staged libmathland.so)
mapfile -t headers < <(ls "$(staged include/mathland)")
MATHLAND_CARTS=$(staged mathland/carts)
PKG_CONFIG_PATH=$(staged pkgconfig)
export MATHLAND_CARTS PKG_CONFIG_PATH PKG_CONFIG_SYSROOT_DIR=$stage
export PKG_CONFIG_ALLOW_SYSTEM_CFLAGS=1 PKG_CONFIG_ALLOW_SYSTEM_LIBS=1
read -r -a includes < <(pkg-config --cflags mathland)
read -r -a libraries < <(pkg-config --libs mathland)

check_program
check_readme
check_library
check_headers c "${cc[@]}"
if command -v "${cxx[0]}" >/dev/null; then check_headers c++ "${cxx[@]}"; fi
check_example
if [ -e "$BUILDDIR/mathland_libretro.so" ]; then check_core; fi

make_staged uninstall
(cd "$stage" && find . ! -type d -o -name mathland) >out
[ ! -s out ] || fail "uninstalling leaves these"
