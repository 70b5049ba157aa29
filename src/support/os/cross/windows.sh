#!/usr/bin/env bash
# Usage: windows.sh SOURCE_FOLDER WORK_FOLDER NAME
# Cross-compiles for 64-bit Windows, and packs NAME.zip. WORK_FOLDER/NAME keeps what is in it.
set -euo pipefail

host=x86_64-w64-mingw32
if ! hash "$host-gcc" zip dpkg-source 2>/dev/null; then
    echo "The Windows build needs Debian's gcc-mingw-w64-x86-64-win32, dpkg-dev and zip" >&2
    exit 2
fi
mkdir -p "$2/build"
source_folder=$1 work=$(cd "$2" && pwd) name=$3 archive=$PWD/$3.zip
libraries=$work/libraries

CC=$host-gcc AR=$host-ar "$source_folder/src/support/os/cross/libraries.sh" "$libraries" \
    zlib libzip libpng jansson utf8proc inih libserialport SDL2
cp "$("$host-gcc" -print-file-name=libwinpthread-1.dll)" "$libraries/bin"
cp /usr/share/doc/mingw-w64-common/copyright "$libraries/licences/mingw-w64.txt"

cd "$work/build"
# pass_all lets Libtool put the static zlib into the core's DLL.
[ -f Makefile ] || "$source_folder/configure" --quiet --host=$host --prefix=/ --enable-werror \
    --build="$("$source_folder/build-aux/config.guess")" \
    CC=$host-gcc CFLAGS=-O2 CPPFLAGS="-isystem $libraries/include" \
    LDFLAGS="-L$libraries/lib" PKG_CONFIG=false \
    ZLIB_CFLAGS=' ' ZLIB_LIBS=-lz TOOLS_CFLAGS=' ' \
    TOOLS_LIBS='-lzip -lpng -ljansson -lutf8proc -lserialport' INIH_CFLAGS=' ' INIH_LIBS=-linih \
    SDL_CFLAGS="-I$libraries/include/SDL2" SDL_LIBS=' ' lt_cv_deplibs_check_method=pass_all
rm -rf "$work/stage" "${work:?}/$name"
"${MAKE:-make}" -s LIBTOOLFLAGS="--silent --no-warnings" install DESTDIR="$work/stage" >/dev/null

cd "$work"
mkdir -p "$name/libretro"
cp stage/bin/mathland.exe "$libraries"/bin/*.dll "$name"
cp stage/lib/libretro/*.dll stage/share/libretro/info/*.info "$name/libretro"
"$host-strip" "$name"/*.{exe,dll} "$name"/libretro/*.dll
cp -R stage/share/mathland/. stage/share/doc/mathland/. "$libraries/licences" "$name"
cp "$source_folder/LICENSE" "$name/LICENSE.txt"
# For a double click, or a cart that is dropped on the icon.
printf '@"%%~dp0mathland.exe" play %%* || pause\r\n' >"$name/Play.cmd"
rm -f "$archive.new"
zip -qr "$archive.new" "$name"
mv "$archive.new" "$archive"
echo "  ZIP      $archive"
