# shellcheck shell=bash
# For the tests that hold a page of the manual to its word.
. "$SRCDIR/tests/harness/lib.bash"

# blocks PAGE LANGUAGE: prints the page's fenced blocks in that language.
blocks() { awk -v fence="\`\`\`$2" '/^```/ { inside = $0 == fence; next } inside' "$SRCDIR/doc/$1"; }

# check_transcripts PAGE: each "$ COMMAND" in a console block prints what follows it.
check_transcripts() {
    local line
    blocks "$1" console >transcript
    [ -s transcript ] || fail "$1 has no transcript"
    while read -r line; do
        echo "$line"
        eval "${line#$ }" 2>&1 </dev/null || true
    done < <(grep '^\$ ' transcript) | diff transcript - || fail "$1 is out of date"
}

# replay LINE...: compares a log of those lines.
replay() { printf '%s\n' "$@" | mathland compare -; }
