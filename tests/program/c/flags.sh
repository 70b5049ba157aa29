#!/bin/bash
# Where the compiler's flags change a declaration, a value is what the program prints, or withheld.
. "$SRCDIR/tests/program/c/build.bash"

# expect_printed MACROS OPTION...
expect_printed() {
    assertions flagged.c "$1" 'tbreak flagged.c:@LINE\ncontinue\n@TEST' >checks
    [ "$(grep -c assert checks)" = "$(grep -cE "^ +($1)\(" flagged.c)" ] || fail "some were not printed"
    expect_status 0 mathland debug flagged.lnx "${@:2}" -ex 'language c' -x checks </dev/null
}

build flagged flagged.c other.c
run_for_values flagged
expect_printed KNOWN
expect_printed 'SHOW|KNOWN' --cflags ''

flags=(-O -DSPEED=20 -D N=6 -DDEMO -DSWAP -DTRACE)
build flagged "${flags[@]}" flagged.c other.c
run_for_values flagged
expect_printed KNOWN
expect_printed 'SHOW|KNOWN' --cflags "${flags[*]}"
expect_printed 'SHOW|KNOWN' --cflags "-Wa -DN=1 -Wc -O,-DN=6 '-DSPEED=(10 + 10)' -DDEMO -DSWAP -DTRACE"

# Without the flags, each of the others is wrong in the source as it stands.
assertions flagged.c SHOW '@LINE @TEST' | while read -r line check; do
    refused 'give the flags with --cflags' flagged.lnx 'language c' "break flagged.c:$line" continue "$check"
done
refused 'it depends on DEMO' flagged.lnx 'language c' 'print state'

# entry COMPILER FLAGS
entry() { echo "{\"directory\": \"/moved/away\", \"file\": \"flagged.c\", \"command\": \"$1 $2 -c flagged.c\"}"; }
commands_give() {
    echo "[$2]" >compile_commands.json
    refused "$1" flagged.lnx 'language c' 'print point'
}
commands_give 'no cc65 command' "$(entry gcc "${flags[*]}")"
commands_give 'in several ways' "$(entry cl65 "${flags[*]}"), $(entry cl65 '-DTRACE')"
commands_give 'do not fit the cart' "$(entry cl65 -DSWAP)"
commands_give 'not JSON at line 1' '{'
echo "[$(entry gcc -DHOST), $(entry /opt/bin/cl65 "${flags[*]}")]" >compile_commands.json
expect_printed 'SHOW|KNOWN'
rm compile_commands.json
mkdir build
{
    printf '\xEF\xBB\xBF[{"directory": ".", "file": "flagged.c", "arguments": ["cc65"'
    printf ',\r\n"%s"' "${flags[@]}"
    echo ']}]'
} >build/compile_commands.json
expect_printed 'SHOW|KNOWN'

echo 'char c = -5; void main(void) {}' >signed.c
build signed -j signed.c
expect_status 0 mathland debug signed.lnx --cflags -j -ex start -ex 'language c' -ex 'assert c == -5' </dev/null
