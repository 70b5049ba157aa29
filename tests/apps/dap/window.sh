#!/bin/bash
# The live window of `mathland dap`.
. "$SRCDIR/tests/harness/lib.bash"
. "$SRCDIR/tests/harness/xvfb.bash"
. "$SRCDIR/tests/apps/dap/requests.bash"

start_server
cp "$(path_of tests/carts/demo/buttons.o)" game.o
mkfifo editor
exec 4<>editor
{
    request initialize
    request launch '"program":"game.o","window":true,"stopOnEntry":true'
    request configurationDone
} >&4
window_input=editor start_window "$MATHLAND" dap

echo "the window answers while the console stands still"
eventually has_title 'game.o - Stopped at .*'
eventually shows 743 0 "$panel_paper"

echo "it takes buttons while the console runs"
request continue >&4
eventually has_title 'game.o - Mathland'
xdotool keydown Up
eventually shows 100 100 008800
xdotool keyup Up

echo "closing it pauses the program"
xdotool key ctrl+q
eventually has_no_window
eventually grep -qF '"reason":"pause"' out
request disconnect >&4
expect_end 0
