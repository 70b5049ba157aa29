#!/bin/bash
# The manual, the man page and the completion keep in step with the program.
. "$SRCDIR/tests/harness/pages.bash"
. "$SRCDIR/src/apps/cli/completion.bash"

# completions WORD...: what the last word may become.
completions() {
    COMP_WORDS=("$MATHLAND" "$@")
    COMP_CWORD=$#
    set +e
    _mathland
    set -e
    echo "${COMPREPLY[*]}"
}

# expect_completions TEXT WORD...
expect_completions() {
    local offered
    offered=$(completions "${@:2}")
    [ "$offered" = "$1" ] || fail "'${*:2}' completes to '$offered'"
}

touch game.lnx
expect_completions run ru
expect_completions '--trace --trace-format --trace-file' run --tr
expect_completions game.lnx run --check g
expect_completions game.lnx capture -o ''
expect_completions '' run --frames ''
expect_completions 'lynx2 lynx1' test --model ''
expect_completions '93c46 93c46x8' debug --eeprom 93c4
expect_completions game.lnx play --save g
expect_completions 'text json log vcd' run --trace-format ''
expect_completions '' run --assume mac-
expect_completions left play --rotate = l
expect_completions 'remainder=exact remainder=shifted' run --assume rem
expect_completions 'partial final ignored' run --assume qbert =
expect_completions 'mul div smul' calc snes ''

# pages_of COMMAND: prints commands.md, and the pages that the command's row there links to.
pages_of() {
    local row page
    row=$(grep "^| .mathland $1\>" "$SRCDIR/doc/commands.md") || fail "commands.md lacks $1"
    for page in commands.md $(grep -oE '[a-z0-9-]+\.md' <<<"$row"); do cat "$SRCDIR/doc/$page"; done
}

# Every option of every command is in the man page, and in that command's pages of the manual.
sed 's/\\-/-/g' "$BUILDDIR/doc/mathland.1" >man-page
for command in $(completions ''); do
    [[ $command != -* ]] || continue
    expect_text man-page ".B mathland $command "
    pages_of "$command" >manual
    for option in $(completions "$command" -); do
        expect_text man-page " $option"
        grep -qE -- "(^|[^a-z-])$option([^a-z-]|\$)" manual || fail "the manual lacks $command $option"
    done
done

# `compare` knows every chip's assumptions, and lists their names when it is given another.
log=$SRCDIR/doc/measurements/snes-5a22.log
read -r -a settings < <(completions compare --assume '')
expect_status 0 mathland compare "$log" "${settings[@]/#/--assume=}"
expect_status 2 mathland compare "$log" --assume nonsense=1
read -r -a names < <(sed -n 's/.*is one of //p' err)
for name in "${names[@]%,}"; do
    [[ " ${settings[*]}" == *" $name="* ]] || fail "completion lacks the assumption $name"
done

export MATHLAND_CARTS
MATHLAND_CARTS=carts
mkdir carts
cp "$(path_of lynxrom/tests/math.lnx)" "$(path_of lynxrom/demo/demo.lnx)" carts
check_transcripts commands.md
blocks commands.md input | expect_status 0 mathland run math --frames 1 --input -
