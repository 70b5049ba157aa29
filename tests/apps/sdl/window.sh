#!/bin/bash
# Drives the real window with key presses, and checks what it shows. tests/carts/demo/buttons.s says
# what the colours mean.
. "$SRCDIR/tests/harness/lib.bash"
. "$SRCDIR/tests/harness/xvfb.bash"

corner() { echo "$1$1ffff"; } # after so many presses of A

# press KEY COLOUR: the middle has that colour while the key is down.
press() {
    xdotool keydown "$1"
    eventually shows 100 100 "$2"
    xdotool keyup "$1"
    eventually shows 100 100 000000
}

# The cart's own count, from the picture's bottom left corner at a scale of 2.
frame() {
    local colour
    colour=$(colour_at 0 203)
    echo $((16#${colour:4:1}${colour:0:1}${colour:2:1}))
}
frame_is() { seen=$(frame) && test "$seen" "$@"; }
presses_saved() { seen=$(od -A n -t u1 -N 1 game.sav 2>/dev/null) && [ "$seen" -eq "$1" ]; }
shows_a_hazard() { LC_ALL=C grep -qaF $'\x6b\x6b\xff' Xvfb_screen0; } # its ink, blue first
shows_no_hazard() { ! shows_a_hazard; }

# The word "Paused" has a dark label, which is drawn with the last frame.
pause() {
    xdotool key p
    eventually has_title 'game.o - Paused - Mathland'
    eventually hides 6 6 "$(corner 1)"
}

start_server
cp "$(path_of tests/carts/demo/buttons.o)" game.o
start_window "$MATHLAND" play game.o --scale 2 --eeprom 93c46
eventually has_size 320x204
eventually shows 0 0 "$(corner 0)"

echo "buttons"
press Up 008800
press Down 004400
press Left 002200
press Right 001100
press Return 0000ff
press x 110000
eventually shows 0 0 "$(corner 1)"

echo "states"
xdotool key 3 F5
eventually test -s game.state3
press x 110000
eventually shows 0 0 "$(corner 2)"
xdotool key F9
eventually shows 0 0 "$(corner 1)"

echo "pause, frame advance, rewind and fast-forward"
pause
stopped=$(frame)
xdotool key n n n
eventually frame_is -eq $(((stopped + 3) % 4096))
xdotool keydown BackSpace
eventually frame_is -lt "$stopped"
xdotool keyup BackSpace key p keydown Tab
eventually has_title 'game.o - Fast-forward - Mathland'
xdotool keyup Tab
eventually has_title 'game.o - Mathland'

echo "the panel"
xdotool key m
eventually has_size 584x255
eventually shows 321 1 "$panel_paper"
eventually shows_no_hazard # a notice of the save that rewinding kept has that ink, but passes
press z 220000
eventually shows_a_hazard
xdotool key m
eventually has_size 320x204

echo "reset, and reloading"
xdotool key F2
eventually shows 0 0 "$(corner 0)"
press x 110000
echo "no cart" >game.o
eventually grep -q game.o err
shows 0 0 "$(corner 1)" || fail "a broken cart replaced the running one"
cp "$(path_of tests/carts/demo/buttons.o)" game.o
eventually shows 0 0 "$(corner 0)"

echo "help and screenshots"
xdotool key F1
eventually has_title '.*Paused.*'
eventually hides 319 100 000000
xdotool key Escape F12 F12
eventually test -s game-2.png
eventually shows 319 100 000000

echo "a window of any size has sharp pixels, three by three"
xdotool windowsize "$window" 501 330
eventually shows 10 12 "$(corner 0)"
eventually shows 57 59 "$(corner 0)"
for outside in '9 12' '10 11' '58 59' '57 60'; do
    eventually shows "${outside% *}" "${outside#* }" 000000
done

echo "rotation"
xdotool key r
eventually has_size 306x480
eventually shows 305 0 "$(corner 0)"
press Up 002200
xdotool key r
eventually shows 0 479 "$(corner 0)"
press Up 001100

echo "the EEPROM outlasts quitting and Ctrl-C"
press x 110000
press x 110000
xdotool key ctrl+q
expect_end 0
presses_saved 2 || fail "quitting lost the EEPROM"
start_window "$MATHLAND" play game.o --scale 2 --eeprom 93c46
eventually shows 0 0 "$(corner 0)"
press x 110000
kill -INT "$program"
expect_end 130
presses_saved 1 || fail "Ctrl-C lost the EEPROM"
