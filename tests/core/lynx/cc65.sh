#!/usr/bin/env bash
# Each driver in cc65's Lynx library does what cc65's manual says. The drivers were written for
# consoles, so they are evidence about the pins and registers that no hardware test covers.
# shellcheck source=tests/core/lynx/stock.bash
. "$SRCDIR/tests/core/lynx/stock.bash"

# build NAME [OPTION]...
build() { build_stock "$1" "$drivers/$1.c" "${@:2}"; }

# passes NAME [OPTION]...: without a warning, too.
passes() {
    expect_status 0 mathland test "$1.lnx" --seconds 8 "${@:2}"
    expect_text out 'ok 1'
    expect_no_text err warning
}

# tapping BUTTONS...: writes the input script `taps`.
tapping() { echo 'wait 2 seconds' && printf 'tap %s\n' "$@"; } >taps

for name in clock graphics sound; do
    build $name
    passes $name
done

build joystick
tapping up down left right a b up left
passes joystick --input taps
build keys
tapping option1 option2 pause 'pause option1' 'pause option2'
passes keys --input taps

for part in 93c46:63 93c66:255 93c86:1023; do
    chip=${part%:*}
    build eeprom -D "READ=lynx_eeread_$chip" -D "WRITE=lynx_eewrite_$chip" -D "LAST=${part#*:}"
    passes eeprom --eeprom "$chip" --save "$chip.sav"
    [ "$(od -An -tx1 -N4 "$chip.sav")" = ' 34 12 ff ff' ] || fail "$chip.sav is wrong"
    expect_status 0 mathland run eeprom.lnx --seconds 2
    expect_text err "seems to be a $chip"
done

# at NAME OFFSET BYTES: writes into the cart, behind its header.
at() { printf '%b' "$3" | dd of="$1.lnx" bs=1 seek=$((64 + $2)) conv=notrunc status=none; }
build files -Wl -D__BLOCKSIZE__=1024 # which cc65 2.19 needs and does not define
at files 0x40CB '\x10\xFC\x03\x00\x00\xA0\x08\x00\x12\x00\x00\x88\x00\xA1\x06\x00'
at files 0x43FC mathland
at files 0x4800 '\xA9\x42\x8D\x00\xB0\x60'
passes files

build serial -D ALONE
passes serial
build_stock peer "$drivers/serial.c" -D PEER
build serial
passes serial --link peer.lnx

# cc65's own script for the uploader leaves it out of the cart's directory, so it is linked with the
# program, whose length cc65 2.19 then gets wrong.
sed '/^ *CODE:/a UPCODE: load = MAIN, type = rw; UPDATA: load = MAIN, type = rw;' \
    "$(cl65 --print-target-path)/../cfg/lynx.cfg" >uploader.cfg
build_stock peer "$drivers/uploader.c" -D PEER
build uploader -C uploader.cfg -u __UPLOADER__
length=$(($(wc -c <uploader.lnx) - 64 - 0xD3))
at uploader 0xD1 "$(printf '\\x%02X' $((length & 255)) $((length >> 8)))"
expect_status 0 mathland test uploader.lnx --link peer.lnx --seconds 3 --expect B000=42
