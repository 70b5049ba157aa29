#!/bin/bash
# shellcheck disable=SC2016 # the dollars are the debugger's
# The debugger's commands for what was drawn, on the demo, whose third sprite is half of the sun.
. "$SRCDIR/tests/harness/lib.bash"

debug() {
    printf '%s\n' "$@" >script
    mathland debug "$(path_of lynxrom/demo/demo.lnx)" --batch -x script
}
running=('start flip_screens' 'frame 3')

expect_status 0 debug "${running[@]}" 'info drawn' 'info drawn 3' 'info pixel 85 51'
expect_text out '16320  160x102 at 0,0'
expect_text out 'painted 883 pixels: 30x40 at 80,30'
expect_text out 'data at $'
expect_text out 'started by $'
expect_text out 'Sprite 3 drew it'

expect_status 0 debug "${running[@]}" 'goto pixel 85,51' backtrace 'info drawn back' \
    'assert {SCBADRL} == first_scb + 38'
expect_text out '<draw+'
expect_text out ', unfinished'

expect_status 0 debug "${running[@]}" 'draw sprite 3 drawn.png' 'goto sprite 3' \
    'draw scb first_scb+38 now.png' 'draw collisions collisions.png'
expect_text out 'Saved drawn.png, 30 x 40.'
cmp drawn.png now.png || fail "the same sprite has two pictures"

# Before the flip, the back buffer holds the picture that comes after it.
expect_status 0 debug "${running[@]}" 'break flip_screens' continue 'draw back back.png' delete \
    'frame 2' 'screenshot shown.png'
cmp back.png shown.png || fail "the back buffer is not the next picture"

expect_status 0 debug "${running[@]}" 'catch sprite first_scb+38' continue 'set $first = ticks' \
    'assert {HPOSSTRTL} == 80' continue 'assert ticks > $first' reverse-continue \
    'assert ticks == $first' delete 'catch sprite if {HPOSSTRTL} == 79 && {VPOSSTRTL} == 30' continue \
    'assert {SCBADRL} == first_scb + 53'

expect_status 0 debug "${running[@]}" 'break flip_screens' continue 'set [{VIDBASL}] = $AB' delete \
    'frame 2' 'info pixel 1,0'
expect_text out 'is pen $B'
expect_text out 'changed from the debugger'

refused() {
    local message=$1
    shift
    expect_status 2 debug "$@"
    expect_text err "$message"
}
refused 'there is no picture yet' 'info pixel 0,0'
refused 'outside the picture' "${running[@]}" 'info pixel 160,0'
refused 'column and row' "${running[@]}" 'goto pixel 5'
refused 'there is no such sprite' "${running[@]}" 'goto sprite 999'
refused 'give a name' "${running[@]}" 'draw sprite 3'
