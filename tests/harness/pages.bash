# shellcheck shell=bash
# For the tests that hold a page of the manual to its word.
. "$SRCDIR/tests/harness/lib.bash"

# blocks PAGE LANGUAGE [HEADING]: prints the page's fenced blocks in that language; with a heading,
# only those between it and the next.
blocks() {
    awk -v fence="\`\`\`$2" -v heading="${3-}" '
        /^```/ { code = !code; inside = $0 == fence; next }
        !code && sub(/^#+ /, "") { here = $0 == heading }
        inside && (here || heading == "")' "$SRCDIR/doc/$1"
}

# replay_shell: runs each "$ COMMAND" of the transcript on standard input, and prints the transcript
# that they give. A command must exit with 0, or else end in "# status N". A pipeline has the status
# of its last part that fails.
replay_shell() {
    local line expected status
    grep '^\$ ' >typed || fail "the transcript has no commands"
    while read -r line; do
        echo "$line"
        expected=0 status=0
        [[ $line != *'# status '* ]] || expected=${line##*# status }
        eval "${line#$ }" 2>&1 </dev/null || status=$?
        [ "$status" = "$expected" ] || echo "The status is $status, not $expected."
    done <typed
}

# check_transcripts PAGE: each command in a console block prints what follows it.
check_transcripts() {
    blocks "$1" console >transcript
    replay_shell <transcript >replayed
    diff transcript replayed || fail "$1 is out of date"
}

# replay LINE...: compares a log of those lines.
replay() { printf '%s\n' "$@" | mathland compare -; }
