#!/bin/bash
# What is peculiar to Windows: the zip runs from any folder, names are Unicode, and the standard
# streams are binary.
. "$SRCDIR/tests/harness/lib.bash"

unzip -q "$BUILDDIR"/mathland-*-windows.zip
mv mathland-* 'Программы и игры'
home=$PWD/'Программы и игры'
for file in README.md doc/building.md libretro/mathland_libretro.dll SDL2.dll licences/SDL2.txt; do
    [ -s "$home/$file" ] || fail "the zip lacks $file"
done
mathland() { "$SRCDIR/tests/platforms/wine.bash" "$home/mathland.exe" "$@"; }

# Nothing needs a DLL that neither Windows nor the zip has.
for program in "$home"/*.exe "$home"/*.dll "$home"/libretro/*.dll; do
    x86_64-w64-mingw32-objdump -p "$program" | awk '/DLL Name/ { print $3 }' >needed
    while read -r dll; do
        [[ $dll != lib* && $dll != zlib* ]] || [ -f "${program%/*}/$dll" ] || fail "$program needs $dll"
    done <needed
done
x86_64-w64-mingw32-objdump -p "$home/libretro/mathland_libretro.dll" >out
expect_text out retro_run

# The core's host has no manifest, so the core must itself open a boot ROM by its name in UTF-8.
touch "$home/lynxboot.img"
echo 'int main(void) { return !plain_open("Программы и игры/lynxboot.img"); }' |
    x86_64-w64-mingw32-gcc -I"$SRCDIR/src" -include support/os/plain_open.c -x c - -o host.exe
expect_status 0 "$SRCDIR/tests/platforms/wine.bash" host.exe

mkdir elsewhere
cd elsewhere
expect_status 0 mathland test math
expect_status 0 mathland compare suzy-measured

mkdir 'ゲーム 🎮'
cp "$home"/carts/stale-sign.{lnx,dbg} 'ゲーム 🎮'
expect_status 1 mathland run 'ゲーム 🎮\stale-sign.lnx' --check --screenshot 'ゲーム 🎮\größe.png'
expect_text out stale-sign.s
expect_status 0 mathland run stale-sign --frames 1 --screenshot 'ゲーム 🎮\größe.png'
[ "$(find 'ゲーム 🎮' -type f | wc -l)" = 3 ] || fail "a temporary file is left"
expect_refusal 'größe.lnx: no such file' mathland run größe.lnx

# A PNG has CR LF, Ctrl-Z and LF in its first eight bytes, and a cart has everything.
mathland run - --frames 1 --screenshot - <"$home/carts/stale-sign.lnx" >piped.png
cmp piped.png 'ゲーム 🎮/größe.png'

expect_refusal 'Ü.X' mathland run stale-sign --screenshot ü.x --wav Ü.X
(cd "$home" && expect_refusal 'would replace the file on standard input' \
    "$SRCDIR/tests/platforms/wine.bash" cmd /c 'mathland.exe run demo --wav README.md <README.md')
expect_refusal 'not available' mathland run stale-sign --serial pty
expect_refusal COM200 mathland capture COM200 -o -

x86_64-w64-mingw32-gcc -I"$SRCDIR"/src{,/core/include} -o files.exe \
    "$SRCDIR/tests/platforms/windows_files.c" "$BUILDDIR"/windows/build/.libs/lib{tools,core}.a \
    -Wl,--defsym=__imp_GetFileInformationByHandle=describe_file
expect_status 0 "$SRCDIR/tests/platforms/wine.bash" files.exe
