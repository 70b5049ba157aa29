#!/usr/bin/env bash
# A cart in a zip or gzip file gives the clean cart's result, and a bad archive a clear error.
# shellcheck source=tests/harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"
command -v zip >/dev/null || skip "zip is not installed"

# program BYTE: a .o that loops, with BYTE at $0202.
program() { printf '\x80\x08\x02\x00\x00\x0dBS93\x80\xfe%b' "\\x$1"; }

# expect_program BYTE CART
expect_program() {
    expect_status 0 mathland test "$2" --frames 1 --expect "202=$1"
}

# refuses_cart TEXT CART
refuses_cart() { expect_refusal "$1" mathland run "$2" --frames 1; }

mkdir -p 'Jeux vidéo/old' __MACOSX
program 11 >'Jeux vidéo/Mon Été.BLL'
program 22 >'Jeux vidéo/old/game.dat'
program 33 >__MACOSX/._game.o
echo 'Read me' >'Jeux vidéo/README.txt'
cp 'Jeux vidéo/Mon Été.BLL' copy.o

gzip <copy.o >packed.lnx
expect_program 11 packed.lnx
{ head -c 5 copy.o | gzip && tail -c +6 copy.o | gzip && head -c 100 /dev/zero; } >joined.gz
expect_program 11 joined.gz
if on_posix; then
    cp copy.o 'a:b'
    expect_program 11 'a:b'
fi

zip -qr one.ZIP 'Jeux vidéo' __MACOSX copy.o -x '*.dat'
expect_program 11 one.ZIP
expect_program 11 - <one.ZIP

zip -qfz zip64.zip 'Jeux vidéo/README.txt' copy.o
expect_program 11 zip64.zip
zip -q - - <copy.o | cat >streamed.zip
expect_program 11 streamed.zip

tail -c +65 "$(path_of lynxrom/tests/math-assumed.lnx)" >headerless.bin
zip -q0 stored.zip 'Jeux vidéo/README.txt' headerless.bin
expect_status 0 mathland test stored.zip

zip -q two.zip 'Jeux vidéo/README.txt' 'Jeux vidéo/Mon Été.BLL' 'Jeux vidéo/old/game.dat'
refuses_cart 'FILE.zip:NUMBER' two.zip
expect_text err '1  Jeux vidéo/Mon Été.BLL'
expect_text err '2  Jeux vidéo/old/game.dat'
expect_no_text err README
expect_program 11 two.zip:1
expect_program 22 two.zip:GAME.DAT
expect_program 22 'two.zip:Jeux vidéo/old/game.dat'
refuses_cart "'3' does not name one" two.zip:3
refuses_cart 'not a zip file' copy.o:1

zip -q none.zip 'Jeux vidéo/README.txt'
refuses_cart 'holds no Lynx cart' none.zip
zip -q -P secret locked.zip copy.o
refuses_cart 'needs a password' locked.zip
head -c 100 two.zip >cut.zip
refuses_cart 'truncated or damaged' cut.zip
zip -q0 good.zip copy.o
LC_ALL=C sed 's/BS93\x80/BS93\x81/' good.zip >flipped.zip
refuses_cart 'truncated or damaged' flipped.zip

echo "a damaged cart is not passed over for another"
program 22 >other.o
zip -q0 pair.zip copy.o other.o
LC_ALL=C sed 's/BS93\x80\xfe\x22/BS94\x80\xfe\x22/' pair.zip >bad-start.zip
cp pair.zip bad-crc.zip # in the second entry of the directory
directory=$(LC_ALL=C grep -aob $'PK\x01\x02' pair.zip | sed -n '$s/:.*//p')
printf XXXX | dd of=bad-crc.zip bs=1 seek=$((directory + 16)) conv=notrunc status=none
for pair in bad-start.zip bad-crc.zip; do
    refuses_cart 'other.o is truncated or damaged' $pair
    refuses_cart 'other.o is truncated or damaged' $pair:2
    expect_program 11 $pair:1
done
zip -q -P secret pair.zip other.o
refuses_cart 'other.o needs a password' pair.zip

head -c 20 packed.lnx >cut.gz
refuses_cart 'gzip file is truncated' cut.gz
gzip </dev/null >empty.gz
refuses_cart 'empty' empty.gz
tar czf carts.tar.gz copy.o
refuses_cart 'tar files cannot be read' carts.tar.gz
printf '\x89PNG\r\n\x1a\n%0100d' 0 >shot.png
refuses_cart 'a PNG picture, not a Lynx cart' shot.png
gzip <two.zip >nested.gz
refuses_cart 'holds another archive' nested.gz

{ cat copy.o && head -c 8388608 /dev/zero; } >huge.o
gzip -1 <huge.o >huge.gz
refuses_cart 'limit of 8 MiB' huge.gz
zip -q1 huge.zip huge.o
refuses_cart 'limit is 8 MiB' huge.zip
mkdir many
touch many/{0..4096}
zip -qr many.zip many
refuses_cart 'the limit is 4096' many.zip
