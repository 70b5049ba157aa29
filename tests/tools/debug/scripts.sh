#!/bin/bash
# Exit statuses, mistakes and limits of the debugger, and its help.
# shellcheck source=harness/lib.bash disable=SC2016 # $ starts the debugger's numbers
. "$SRCDIR/tests/harness/lib.bash"

cp "$(path_of lynxrom/examples/stale-sign.o)" game.o
cp "$(path_of lynxrom/examples/stale-sign.sym)" game.sym
batch() { mathland debug game.o --batch "$@"; }

# refused COMMAND MESSAGE: and the session is as it was.
refused() {
    expect_status 2 batch -ex 'break aim' -ex step -ex "$1" -ex 'assert pc == $201' -ex c
    expect_text err "$2"
    expect_no_text err "assertion"
    expect_text out "Breakpoint 1, "
}

echo "statuses"
expect_status 1 batch -ex 'assert X == 1' -ex 'echo still here'
expect_text err 'assertion failed: X == 1; X = $00 = 0'
expect_text out "still here"
expect_status 1 batch --seconds 0.1 -ex continue
expect_status 7 batch -ex 'quit 7' -ex 'echo too late'
expect_no_text out "too late"
expect_status 2 batch --history 1

echo "mistakes lose nothing"
refused "brek main" "did you mean 'break'?"
refused "re" "could be any of"
refused "catch math" "needs one of: start done overflow divzero hazard"
refused "break brakee" "did you mean 'brake'?"
refused "break game.c:3" "there are no source lines"
refused "break aim if range == 3" "write [label]"
refused "set range = 1" "write [range]"
refused "set A = 256" "does not fit in 8 bits"
refused "delete 1 9" "there is no breakpoint 9"
refused "step 0" "not a number from 1"
refused "x/3q 200" "may only have the letters"
refused "watch read X" "not memory"
refused "load game.sym" "game.sym"
refused "save game.o" "choose another name"
refused "symbol-file game.o" "game.o: line 1"
refused "print $(printf '(%.0s' {1..200})1" "limit of 100"
refused "echo $(printf '%5000s' x)" "limit of 4096"

echo "a bad symbol file beside the cart is only a warning"
cp game.o other.o
echo "not a symbol file at all" >other.sym
expect_status 0 mathland debug other.o --batch -ex step
expect_text err "other.sym: line 1"

echo "a script ends at its first failure"
printf '\xEF\xBB\xBF# comment\r\n\r\necho one\r\nassert 0\r\necho two\r\n' >script
echo "source script" >outer
expect_status 1 batch -x outer
expect_text err "script: line 4: assertion failed"
expect_text out one
expect_no_text out two
echo "source loop" >loop
expect_status 2 batch -x loop
expect_text err "nested deeper"
expect_status 2 batch -x game.o
expect_status 2 batch -x absent

echo "text stays text"
expect_status 0 batch -ex 'set {80} = $1B' -ex 'x/s 80'
expect_text out '"\x1B"'

echo "every command has help, and a place in the manual"
expect_status 0 batch -ex 'help all'
mapfile -t names < <(sed -n 's/^  \(.\{20\}\).*/\1/p' out | sed 's/ *$//')
[ ${#names[@]} -gt 60 ] || fail "too few commands"
printf 'help %s\n' "${names[@]}" >script
expect_status 0 batch -x script
for name in "${names[@]}"; do
    expect_text out "Usage: $name"
    grep -qE "\`(${name}|${name#info })[][ \`]" "$SRCDIR"/doc/{debugger,profiling}.md ||
        fail "the manual lacks $name"
done

echo "completion"
expect_status 0 batch -ex 'complete catch math d' -ex 'complete p 1+ran' -ex 'complete b mai' \
    -ex 'complete source scr'
printf '%s\n' 'catch math divzero' 'catch math done' 'p 1+range' 'b main' 'source script' |
    diff - out || fail "other completions"
