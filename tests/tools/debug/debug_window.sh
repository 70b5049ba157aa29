#!/bin/bash
# `mathland debug --window`, in a terminal that script(1) provides.
. "$SRCDIR/tests/harness/lib.bash"
. "$SRCDIR/tests/harness/xvfb.bash"

command -v script >/dev/null || skip "script is not installed"
start_server
cp "$(path_of tests/carts/demo/buttons.o)" game.o
mkfifo keyboard
exec 4<>keyboard
export XDG_STATE_HOME=$PWD SHELL=/bin/sh
window_input=keyboard start_window script -qefc "exec \"\$MATHLAND\" debug game.o --window" /dev/null

echo "the window answers while the console stands still"
eventually has_title 'game.o - Stopped at .*'
eventually has_size 744x306
eventually shows 743 0 "$panel_paper"
xdotool key m
eventually has_size 480x306

echo "it takes buttons while the console runs"
echo continue >&4
eventually has_title 'game.o - Mathland'
xdotool keydown Up
eventually shows 100 100 008800
xdotool keyup Up
printf '\003' >&4
eventually has_title 'game.o - Stopped at .*'

echo "the debugger outlives it"
xdotool key ctrl+q
eventually has_no_window
echo 'print 6 * 7000' >&4
eventually grep -q 42000 out
echo quit >&4
expect_end 0
