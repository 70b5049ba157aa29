#!/bin/bash
# Where `run` stops, and what it prints.
. "$SRCDIR/tests/harness/puppet.bash"
puppet cart 'hello\n'
puppet binary '\033[2J\377\r\nend'

expect_status 0 mathland run cart.o --seconds 0.1 --json
grep -q '"stop":"seconds","ticks":16000[0-9][0-9],' out || fail "0.1 s is 1600000 ticks"
expect_text out '"serial":"hello\n","serial_bytes":6'
expect_status 0 mathland run cart.o --frames 3 --seconds 5 --json
expect_text out '"stop":"frames"'
expect_text out '"frames":3,'
expect_status 0 mathland run cart.o
expect_output hello
expect_text err 'stopped at 10 s'

expect_status 0 mathland run cart.o --until main --dump result:2
expect_text out ': 00 00'
expect_status 0 mathland run cart.o --until spoken --dump result:2 --dump speech+1:0x11
sed -i 's/^[0-9A-F]\{4\}: //' out
expect_output hello '34 12' '65 6C 6C 6F 0A 00 00 00 00 00 00 00 00 00 00 00' 00
expect_status 0 mathland run cart.o --until "\$200" --dump 0xFC88:1 --json
expect_text out '"stop":"until"'
expect_text out '"pc":512,'
expect_text out '"dumps":[{"address":64648,"bytes":[1]}]' # SUZYHREV
expect_status 1 mathland run cart.o --until 1234 --frames 2 --screenshot last.png
expect_text err '1234 was not reached'
expect_text last.png PNG

# A file gets the bytes themselves; JSON and standard error get safe text.
expect_status 0 mathland run binary.o --frames 9
printf '\033[2J\377\r\nend' | cmp - out
expect_status 0 mathland run binary.o --frames 9 --json
expect_text out '"serial":"\\x1B[2J\\xFF\nend"'
expect_status 0 mathland run binary.o --frames 9 --screenshot -
expect_text err '\x1B[2J\xFF'
[ "$(head -c 4 out | tail -c 3)" = PNG ] || fail "standard output is not a PNG alone"

printf 'wait 2\ntap b option1\n' >misuse
expect_status 0 mathland run cart.o --frames 20 --check
expect_status 1 mathland run cart.o --frames 20 --check --input misuse
expect_text out early-read
grep -qx '!' out || fail "nothing from the debug port"
expect_status 1 mathland run cart.o --frames 20 --check --input misuse --json
expect_text out '"debug_text":"!\n"'
expect_text out '"hazards":[{'
expect_status 0 mathland run cart.o --frames 20 --input misuse --trace math --trace-format log
expect_text out 'chip suzy'
expect_no_text out hello
mv out piped.log
mathland run cart.o --frames 20 --input misuse --trace math --trace-format log \
    --trace-file trace.log >out
cmp piped.log trace.log
expect_text out hello

# The WAV file's header has the true length: 0.5 s of 48000 pairs a second, give or take a few.
printf 'press option2\n' >tone
mathland run cart.o --seconds 0.5 --input tone --wav tone.wav >out
size=$(($(wc -c <tone.wav) - 44))
((size > 95600 && size <= 96004)) || fail "$size bytes of sound"
read -r -a bytes < <(od -An -tu1 -j40 -N3 tone.wav)
((bytes[0] + bytes[1] * 256 + bytes[2] * 65536 == size)) || fail "wrong length in the header"
(($(tail -c +45 tone.wav | tr -d '\0' | wc -c) > size / 2)) || fail "the tone is silent"

# A run in two parts ends as one in a single part does.
for part in '--seconds 0.1|--seconds 0.2' '--frames 5|--frames 10'; do
    read -r -a half <<<"${part%|*}"
    read -r -a whole <<<"${part#*|}"
    mathland run cart.o "${whole[@]}" --save-state whole >out
    mathland run cart.o "${half[@]}" --save-state parts >out
    mathland run cart.o "${half[@]}" --load-state parts --save-state parts >out
    cmp whole parts
done

printf 'wait 2\ntap a\n' >count
expect_status 0 mathland run cart.o --frames 20 --input count
expect_text err 'cart.o: warning: '
expect_text err '(--eeprom)'

if on_posix; then
    # Ctrl-C and its kin finish the files, and then end the program as the shell expects.
    "$MATHLAND" run cart.o --seconds 1000000 --save-state stopped --wav stopped.wav >spoke 2>err &
    await grep -q hello spoke
    kill -TERM $!
    expect_status 143 wait $!
    expect_status 0 mathland run cart.o --frames 1 --load-state stopped
    expect_text stopped.wav WAVE

    "$MATHLAND" run cart.o --serial pty >out 2>notice &
    await grep -q 'ComLynx is on /dev/' notice
    read -r -t 30 heard <"$(sed 's/.* //' notice)" || true
    kill -TERM $!
    expect_status 143 wait $!
    [ "$heard" = hello ] || fail "the terminal heard '$heard'"
fi
