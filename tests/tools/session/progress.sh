#!/bin/bash
# A save that a state or going back replaces is kept, within bounds. Button A adds 2 to the count,
# which is 1 after the first tap.
. "$SRCDIR/tests/harness/puppet.bash"
puppet cart

count_in() { od -An -tu1 -N1 "$1" | tr -d ' '; }
expect_count() { [ "$(count_in "$1")" = "$2" ] || fail "$1 counts $(count_in "$1"), not $2"; }
# expect_series NAME COUNT...: from the oldest file to the newest.
expect_series() {
    local file found=()
    for file in "cart.$1"?.sav "cart.$1"??.sav; do
        [ ! -e "$file" ] || found+=("$(count_in "$file")")
    done
    [ "${found[*]}" = "${*:2}" ] || fail "the $1 saves count ${found[*]}, not ${*:2}"
}
set_count() { { printf %b "\\x$(printf %x "$1")" && head -c 127 /dev/zero; } >cart.sav; }

# play TAPS [OPTION]...
play() {
    { echo 'wait 2' && for _ in $(seq "$1"); do echo 'tap a'; done && echo end; } >script
    expect_status 0 mathland run cart.o --eeprom 93c46 --input script "${@:2}"
}
taps() { for _ in $(seq "$1"); do printf '%s\n' 'press a' 'frame 3' press 'frame 3'; done; }
undo() {
    echo 'break lynx_eeprom_write'
    for _ in $(seq "$1"); do echo reverse-continue; done
    printf '%s\n' delete 'reverse-stepi 400' press
}
debug() { { echo 'frame 4' && cat; } | expect_status 0 mathland debug cart.o --eeprom 93c46; }

echo "a run from a state"
play 1 --save-state early.state
play 4
expect_series kept
play 0 --load-state early.state
expect_count cart.sav 9
expect_series kept
play 1 --load-state early.state
expect_count cart.sav 3
expect_text err 'kept as cart.kept1.sav'
expect_series kept 9

echo "a state that the save follows from, or a save that is kept already, adds no file"
play 1 --save-state late.state
play 2 --load-state late.state
expect_no_text err kept
play 1 --load-state early.state
expect_text err 'kept as cart.kept1.sav'
expect_series kept 9

echo "a series keeps its first file and its latest 29"
for count in $(seq 101 128); do set_count "$count" && mv cart.sav "cart.kept$((count - 99)).sav"; done
for count in 129 130 131; do set_count "$count" && play 1 --load-state early.state; done
expect_series kept 9 $(seq 103 131)
rm ./*.sav

echo "of the many states of one run, those that cost most play"
set_count 201
for length in 2 3 20 4 5 6 7 2 8; do echo 'load early.state' && taps "$length"; done | debug
expect_series kept 201 41 13 15 5
expect_count cart.sav 17
rm ./*.sav

echo "going back takes the save back, and keeps only the furthest"
{ taps 5 && undo 3; } | debug
expect_count cart.sav 3
expect_text err 'kept as cart.rewound1.sav'
expect_series rewound 9
rm ./*.sav

echo "going back over no save keeps nothing"
{ taps 2 && echo 'reverse-stepi 100' && taps 1; } | debug
expect_count cart.sav 5
expect_series rewound

echo "routine rewinding pushes out neither a long way back nor a state's former save"
set_count 201
{
    echo 'load early.state'
    for _ in 1 2; do taps 2 && undo 1; done
    taps 30 && undo 30
    for _ in $(seq 12); do taps 2 && undo 1; done
} | debug
expect_series kept 201
rewound=$(for file in cart.rewound*.sav; do count_in "$file"; done)
[ "$(wc -l <<<"$rewound")" = 5 ] || fail "it kept $rewound"
grep -qx 65 <<<"$rewound" || fail "the furthest is not among $rewound"
rm ./*.sav

if on_posix; then
    echo "a save that cannot be kept is not replaced"
    long=$(printf %0248d 0).sav # its copy's name is too long
    set_count 201 && mv cart.sav "$long"
    printf 'wait 2\ntap a\nend\n' >script
    expect_status 2 mathland run cart.o --eeprom 93c46 --input script --load-state early.state --save "$long"
    expect_count "$long" 201
fi
