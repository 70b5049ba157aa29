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
# Without that flag or its absence stated, only what holds with either sign is given.
for line in 'assert c > 0' 'assert c != -5' 'print c + 1' 'print (int)c'; do
    refused 'sign of a plain char' signed.lnx start "$line"
done
session 0 signed.lnx start 'assert (s8)c == -5 && (c & 15) == 11 && c && c == 0xFB' 'printf "%d", c' 'set c = 100' 'assert c > 0'
expect_lines '251 (signed -5)'
build signed signed.c
expect_status 0 mathland debug signed.lnx --cflags '' -ex start -ex 'assert c > 250' </dev/null

cat >macros.c <<'END'
#define ALL (~0u)
#define TOP (1 << 15)
#define STEP 1
long all = ALL, top = TOP, step = STEP;
#undef STEP
#define STEP 2
void other(void) { int d2 = 3; step = d2; }
void main(void) {}
END
build macros macros.c
session 0 macros.lnx start 'assert all == ALL && top == TOP'
refused 'defined more than once' macros.lnx start 'print STEP'
for line in 'watch d2' 'print &d2'; do refused 'not in scope' macros.lnx start "$line"; done
