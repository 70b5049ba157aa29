#!/bin/bash
# A budget passes only what was timed.
. "$SRCDIR/tests/tools/profile/profile.bash"

build shapes shapes.s
expect_status 0 mathland test shapes.lnx --until 'done' --max-ticks looping=800 --max-ticks leave=50
expect_text out 'the longest of 10 calls took'
expect_status 1 mathland test shapes.lnx --until 'done' --max-ticks looping=700
expect_text out 'not ok 2 - shapes.lnx: looping takes at most 700 ticks'
for place in dot _main; do
    expect_status 1 mathland test shapes.lnx --until 'done' --max-ticks $place=99999999
    expect_text out 'nothing was measured'
done
expect_status 1 mathland test shapes.lnx --until 'done' --min-fps 1
expect_text out 'nothing was measured'
expect_status 0 mathland test shapes.lnx --until patient --min-fps 100 --frame-mark lap
expect_refusal 'is not PLACE=N' mathland test shapes.lnx --max-ticks looping
expect_refusal '--max-ticks' mathland test shapes.lnx --max-ticks nowhere=1
expect_refusal 'is not a frame rate' mathland test shapes.lnx --min-fps 0
expect_refusal 'does nothing' mathland run shapes.lnx --frame-mark lap

echo "each routine takes over 1,287 cycles of 4 ticks"
build unruly unruly.s
for place in wrapper jumper grandparent child; do
    expect_status 1 mathland test unruly.lnx --until flip --max-ticks $place=5148
    expect_status 0 mathland test unruly.lnx --until flip --max-ticks $place=9000
done
for place in inline switcher; do
    expect_status 1 mathland test unruly.lnx --until flip --max-ticks $place=5148
    expect_text out '1 could not be timed'
done

echo "a game is no faster than its display, which has 105 lines of 159 us"
profile unruly.lnx --seconds 1
holds '.frames.fps | near(1e6 / 159 / 105; 0.5)'
expect_status 1 mathland test unruly.lnx --seconds 1 --min-fps 70

echo "at 78 Hz, the frames that the display shifts count too"
build quickest quickest.c
expect_status 0 mathland test quickest.lnx --seconds 1.5 --min-fps 70
