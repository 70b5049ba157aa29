#!/bin/bash
# doc/logs.md and doc/measuring.md, followed word for word against a simulated console.
. "$SRCDIR/tests/harness/pages.bash"

mkdir carts
for cart in probes/{bll-receiver.lnx,probe-{assume,carry,timing}.o,probe-timing.lnx} \
    hazards/hazard-remainder.{o,sym}; do
    cp "$(path_of "lynxrom/$cart")" carts
done
cp -R "$SRCDIR/doc/measurements" logs
export MATHLAND_CARTS=carts MATHLAND_LOGS=logs

blocks logs.md log Scripts >ten.log
blocks logs.md table | expect_status 0 mathland compare -
expect_text out '2 cases, 3 reads'
check_transcripts logs.md
blocks logs.md log 'The SNES and the SH-3' | expect_status 0 mathland compare -

read -r -a rehearsal < <(blocks measuring.md rehearsal)
rivals=("${rehearsal[@]:5}")

# capture_from_console WORD...: switches the console on, and gives the command.
capture_from_console() {
    local announcement console
    mathland run bll-receiver.lnx --seconds 2 "${rivals[@]}" --save-state waiting
    mkfifo messages
    "$MATHLAND" "${rehearsal[@]:1}" --load-state waiting --seconds 60 >/dev/null 2>messages &
    console=$!
    exec 3<messages
    read -r announcement <&3
    expect_status 0 "${@/#\/dev\/ttyUSB0/${announcement##* }}"
    kill "$console"
    wait "$console" || true
    rm messages
}

# A port keeps to the wall clock, so the two long probes print straight into their files.
while read -r -a words; do
    if on_posix && [ "${words[4]}" = probe-assume.o ]; then
        capture_from_console "${words[@]}"
    else
        mathland run "${words[4]}" --seconds 16 "${rivals[@]}" >"${words[6]}"
    fi
    sed -i 's/^source .*/source A Lynx II/' "${words[6]}"
done < <(blocks measuring.md sh)

blocks measuring.md screen >screen.txt
check_transcripts measuring.md
