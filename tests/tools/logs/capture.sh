#!/bin/bash
# mathland capture, against an emulated console that runs the receiver on a pseudo-terminal.
. "$SRCDIR/tests/harness/puppet.bash"

if ! on_posix; then
    expect_refusal "not available on Windows" mathland run "$(path_of lynxrom/probes/bll-receiver.lnx)" \
        --serial pty
    exit
fi

receiver=$(path_of lynxrom/probes/bll-receiver.lnx)
probe=$(path_of lynxrom/probes/probe-assume.o)

# From a state, so that the receiver is listening however slowly the host runs.
mathland run "$receiver" --seconds 2 --assume power-on=ones --save-state waiting
mkfifo messages
switch_on() {
    "$MATHLAND" run "$receiver" --load-state waiting --assume qbert=final --serial pty --seconds 60 \
        2>messages &
    console=$!
    exec 3<messages
    read -r announcement <&3
    port=${announcement##* }
}
trap 'kill "$console" 2>/dev/null; rm -rf "$scratch"' EXIT
switch_on

echo old >log
expect_status 2 mathland capture "$port" --timeout 0.1 -o log
expect_text err "timed out with nothing received"
expect_text log old
expect_status 2 mathland capture "$port" --upload "$receiver" -o log
expect_text err "give the program's .o file"

ln -s "$port" link
expect_status 0 mathland capture link --upload "$probe" -o log
expect_text err "the log is complete"
expect_status 0 mathland compare --fit log
expect_text out "Best fit: --assume qbert=final --assume power-on=ones"
mathland run "$probe" --until _halt --assume qbert=final --assume power-on=ones | cmp - log

# A log that is cut short does not replace a whole one.
kill "$console"
wait "$console" || true
switch_on
cp log whole
puppet stammer 'chip suzy\ncase a'
expect_status 1 mathland capture "$port" --upload stammer.o --timeout 2 -o log
expect_text err 'in the middle of a line'
expect_text log.part1 'case a'
cmp whole log

expect_status 2 mathland capture ./absent -o log
expect_text err "cannot open"
expect_status 2 mathland capture ./waiting -o log
expect_text err "is not a serial port"
expect_status 2 mathland capture "$port"
expect_status 2 mathland capture "$port" --baud 5 -o log
expect_status 2 mathland capture "$port" --timeout 0 -o log
