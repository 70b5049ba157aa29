#!/usr/bin/env bash
# Usage: CC=COMPILER AR=ARCHIVER libraries.sh PREFIX LIBRARY...
# Builds libraries for another system from Debian's source packages, which apt fetches and checks.
# They are zlib, libzip, libpng, jansson and utf8proc, and for Windows inih, libserialport and SDL2.
set -euo pipefail

mkdir -p "$1"/{include,lib,bin,licences,sources,apt/lists/partial}
prefix=$(cd "$1" && pwd)
shift
read -r -a cc <<<"$CC -O2 -w -I$prefix/include"
jobs=$(getconf _NPROCESSORS_ONLN)

# Debian 12's libserialport predates the fixes for Windows in 0.1.2, which Debian 13 has.
# Not every mirror has the source of Debian 12's inih.
suite=bookworm
next_suite=trixie

# apt with lists of its own, so that it needs no root and changes nothing on this machine.
private_apt() {
    apt-get -qq -o Dir::Etc::SourceList="$prefix/apt/sources.list" -o Dir::Etc::SourceParts=- \
        -o Dir::State::Lists="$prefix/apt/lists" -o Dir::Cache="$prefix/apt" \
        -o APT::Sandbox::User="$(id -un)" "$@"
}

prepare_apt() {
    [ ! -f "$prefix/apt/ready" ] || return 0
    local mirror=${DEBIAN_MIRROR-} keys=/usr/share/keyrings/debian-archive-keyring.gpg
    # shellcheck disable=SC2016 # the variable is apt's
    [ -n "$mirror" ] || mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    if [ -z "$mirror" ]; then
        echo "apt knows no Debian mirror: run apt-get update, or name one in DEBIAN_MIRROR" >&2
        exit 2
    fi
    printf "deb-src [signed-by=$keys] $mirror %s main\n" "$suite" "$next_suite" \
        >"$prefix/apt/sources.list"
    private_apt update
    touch "$prefix/apt/ready"
}

# enter_source PACKAGE/SUITE [APT_OPTION...]: changes to a fresh copy of the source.
enter_source() {
    local folder=$prefix/sources/${1%/*}
    prepare_apt
    rm -rf "$folder"
    mkdir "$folder"
    cd "$folder"
    private_apt source "${@:2}" "$1" >/dev/null
    compgen -G '*/' >/dev/null || tar -xf ./*.orig.tar.*
    cd ./*/
}

# archive NAME FLAGS SOURCE...
archive() {
    mkdir objects
    # shellcheck disable=SC2086 # the flags are several words
    printf '%s\n' "${@:3}" | xargs -P "$jobs" -I{} "${cc[@]}" $2 -c {} -o objects/{}.o
    "$AR" rcs "$prefix/lib/lib$1.a" objects/*.o
}

build_zlib() {
    enter_source "zlib/$suite"
    archive z -DHAVE_UNISTD_H ./*.c
    cp zlib.h zconf.h "$prefix/include"
    cp debian/copyright "$prefix/licences/zlib.txt"
}

# Without AES, bzip2 and xz. This does by hand what its CMake files would.
build_libzip() {
    enter_source "libzip/$suite"
    cp LICENSE "$prefix/licences/libzip.txt"
    cd lib
    {
        printf '%s\n' '#pragma once' '#include <inttypes.h>' '#define ZIP_STATIC' \
            '#define _Nullable' '#define _Nonnull' "#define LIBZIP_VERSION \"${OLDPWD##*-}\""
        sed -n 's/^typedef .* zip_\(.*\);/typedef \1 zip_\1;/p; /^#define ZIP_U\?INT/p' \
            ../cmake-zipconf.h.in
    } >zipconf.h
    printf '#define HAVE_%s\n' FILENO FSEEKO FTELLO SNPRINTF STDBOOL_H STRCASECMP STRDUP STRINGS_H \
        UNISTD_H >config.h
    echo '#define SIZEOF_OFF_T 8' >>config.h
    local errors='^#define ZIP_ER_.*/\* \([NSZ]\) \(.*\) \*/'
    cat >zip_err_str.c <<END
#include "zipint.h"
enum { N = ZIP_ET_NONE, S = ZIP_ET_SYS, Z = ZIP_ET_ZLIB };
const char *const _zip_err_str[] = {$(sed -n "s|$errors|\"\2\",|p" zip.h)};
const int _zip_err_type[] = {$(sed -n "s|$errors|\1,|p" zip.h)};
const int _zip_nerr_str = sizeof _zip_err_str / sizeof *_zip_err_str;
END
    rm zip_algorithm_{bzip2,xz}.c zip_crypto_*.c ./*winzip_aes*.c zip_random_uwp.c
    case $CC in
    *mingw*) rm zip_mkstempm.c zip_random_unix.c zip_source_file_stdio_named.c ;;
    *) rm ./*win32*.c ;;
    esac
    archive zip '-I. -D_FILE_OFFSET_BITS=64' ./*.c
    cp zip.h zipconf.h "$prefix/include"
}

build_libpng() {
    enter_source "libpng1.6/$suite"
    cp scripts/pnglibconf.h.prebuilt pnglibconf.h
    rm pngtest.c
    archive png -I. png*.c
    cp png.h pngconf.h pnglibconf.h "$prefix/include"
    cp LICENSE "$prefix/licences/libpng.txt"
}

build_jansson() {
    enter_source "jansson/$suite"
    cp LICENSE "$prefix/licences/jansson.txt"
    cd src
    sed 's/@json_inline@/inline/; s/@json_have_localeconv@/0/; s/@json_have_[a-z_]*@/1/' \
        jansson_config.h.in >jansson_config.h
    printf '#define HAVE_%s 1\n' STDINT_H UNISTD_H >jansson_private_config.h
    archive jansson '-I. -DHAVE_CONFIG_H' ./*.c
    cp jansson.h jansson_config.h "$prefix/include"
}

build_utf8proc() {
    enter_source "utf8proc/$suite"
    sed -i '1i #define UTF8PROC_STATIC' utf8proc.h
    archive utf8proc -I. utf8proc.c
    cp utf8proc.h "$prefix/include"
    cp LICENSE.md "$prefix/licences/utf8proc.txt"
}

build_inih() {
    enter_source "libinih/$next_suite" --tar-only --download-only
    archive inih -I. ini.c
    cp ini.h "$prefix/include"
    cp LICENSE.txt "$prefix/licences/inih.txt"
}

# A DLL, so that users can replace it as its licence requires.
build_libserialport() {
    enter_source "libserialport/$next_suite" --tar-only --download-only
    "${cc[@]}" -shared -DLIBSERIALPORT_MSBUILD -o "$prefix/bin/libserialport.dll" \
        serialport.c timing.c windows.c -lsetupapi -lcfgmgr32 \
        -Wl,--out-implib,"$prefix/lib/libserialport.dll.a"
    cp libserialport.h "$prefix/include"
    {
        echo "libserialport.dll is ${PWD##*/}, unchanged: https://sigrok.org/wiki/Libserialport"
        cat COPYING /usr/share/common-licenses/GPL-3
    } >"$prefix/licences/libserialport.txt"
}

build_SDL2() {
    enter_source "libsdl2/$suite"
    mkdir objects
    cd objects
    ../configure --quiet --host="$("${cc[@]}" -dumpmachine)" --prefix="$prefix" CC="$CC" \
        CFLAGS='-O1 -w' --disable-static --disable-dependency-tracking \
        --disable-{video-vulkan,video-opengl,video-opengles,sensor,power,locale,misc} >/dev/null
    make -s -j"$jobs" install >/dev/null
    cp ../LICENSE.txt "$prefix/licences/SDL2.txt"
}

for library; do
    [ ! -f "$prefix/sources/$library.built" ] || continue
    echo "  BUILD    $library" >&2
    ("build_$library")
    touch "$prefix/sources/$library.built"
done
