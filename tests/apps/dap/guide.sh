#!/bin/bash
# Follows doc/your-own-program.md, from an empty folder to the mended program.
# shellcheck source=tools/debug/transcript.bash
. "$SRCDIR/tests/tools/debug/transcript.bash"

command -v cl65 >/dev/null || skip "cc65 is not installed"
page=your-own-program.md

# What varies with the compiler's version: addresses, times, instructions, and main's caller.
steady() {
    sed -E '/^=> /d; /^#4 /d; s/[$][0-9A-F]{4} <([^>+]*)[^>]*>/<\1>/g
            s/[0-9]+ (times|math operations)/\1/; s/tick [0-9]+/tick/' "$1"
}

follow() {
    blocks $page console "$1" >shown
    replay_shell <shown >out
    diff <(steady shown) <(steady out) || fail "'$1' is out of date"
}

# The block's place once it has had time to halt.
final_x() {
    mathland debug game.lnx --batch -ex 'start move' -ex 'frame 400' -ex 'printf "x=%d", {x} >> 8' |
        sed -n 's/^x=//p'
}

blocks $page c >game.c
follow "Write and build it"
follow "Ask what is wrong"
[ "$(final_x)" -gt 110 ] || fail "the block slides before it is mended"

blocks $page console "Find it at the prompt" >shown
replay_prompt game.lnx <shown >out
diff <(steady shown) <(steady out) || fail "the session at the prompt is out of date"

expect_status 1 eval "$(blocks $page console "Mend it" | sed -n 's/^\$ \(.*assert\)/\1/p')"
blocks $page diff | cut -c 2- >mend
awk 'NR == FNR { line[NR] = $0; next } { print } $0 == line[1] { print line[2] }' mend game.c >mended
mv mended game.c
follow "Mend it"
[ "$(final_x)" -lt 40 ] || fail "the mended block does not slide"
