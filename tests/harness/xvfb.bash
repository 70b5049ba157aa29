# shellcheck shell=bash
# shellcheck disable=SC2154 # `scratch` is lib.sh's
# A private X server, and a mathland window on it that can be pressed and looked at. Nothing here
# waits for a time: each check is repeated until it holds.

patience=60 # seconds
export panel_paper=14161f
server='' program='' window=''

stop_all() {
    local process
    for process in $program $server; do
        kill "$process" 2>/dev/null || true
        wait "$process" 2>/dev/null || true
    done
}

# eventually COMMAND...
eventually() {
    local deadline=$((SECONDS + patience))
    until "$@"; do
        [ "$SECONDS" -lt "$deadline" ] || fail "never true: $* (last seen: ${seen:-nothing})"
        sleep 0.05
    done
}

# The screen is a file in XWD format, whose header is big-endian words.
screen_word() { od -A n -t u4 --endian=big -j "$1" -N 4 Xvfb_screen0 | tr -d ' '; }

start_server() {
    command -v Xvfb >/dev/null || skip "Xvfb is not installed"
    command -v xdotool >/dev/null || skip "xdotool is not installed"
    trap 'stop_all; rm -rf "$scratch"' EXIT
    Xvfb -displayfd 3 -screen 0 800x600x24 -fbdir . -r -nolisten tcp -noreset \
        3>display 2>xvfb.log &
    server=$!
    eventually test -s display
    unset WAYLAND_DISPLAY
    export XDG_CONFIG_HOME=$PWD/config
    DISPLAY=:$(cat display)
    export DISPLAY SDL_VIDEODRIVER=x11 SDL_AUDIODRIVER=dummy SDL_RENDER_DRIVER=software \
        SDL_FRAMEBUFFER_ACCELERATION=0
    # Xlib and D-Bus keep some memory to the end. tests/apps/sdl/events looks for our own leaks.
    export ASAN_OPTIONS=${ASAN_OPTIONS:-}:detect_leaks=0
    pixels_start=$(($(screen_word 0) + 12 * $(screen_word 76)))
    row_bytes=$(screen_word 48)
}

find_window() { window=$(xdotool search --onlyvisible --class mathland 2>/dev/null); }

has_no_window() { ! find_window; }

# start_window COMMAND... Job control keeps the shell from making it deaf to SIGINT.
start_window() {
    set -m
    "$@" <"${window_input:-/dev/null}" >out 2>err &
    program=$!
    set +m
    eventually find_window
    xdotool windowfocus "$window"
}

has_ended() { ! kill -0 "$program" 2>/dev/null; }

expect_end() {
    local status=0
    eventually has_ended
    wait "$program" || status=$?
    program=''
    [ "$status" = "$1" ] || fail "status $status, not $1"
}

# Sets X, Y, WIDTH and HEIGHT.
find_geometry() { eval "$(xdotool getwindowgeometry --shell "$window")"; }

# colour_at X Y: RRGGBB, at a place in the window.
colour_at() {
    find_geometry
    od -A n -t x4 -j $((pixels_start + (Y + $2) * row_bytes + (X + $1) * 4)) -N 4 Xvfb_screen0 |
        tail -c 7
}

shows() { seen=$(colour_at "$1" "$2") && [ "$seen" = "$3" ]; }
hides() { ! shows "$@"; }
has_title() { seen=$(xdotool getwindowname "$window") && [[ $seen =~ ^$1$ ]]; } # a regex
has_size() { find_geometry && seen=${WIDTH}x$HEIGHT && [ "$seen" = "$1" ]; }
