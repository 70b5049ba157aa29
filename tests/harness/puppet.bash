# shellcheck shell=bash
# For the tests that drive tests/carts/cli/puppet.c.
. "$SRCDIR/tests/harness/pages.bash"

# puppet NAME [SPEECH]: makes NAME.o, which sends SPEECH (with backslash escapes), and its symbols.
puppet() {
    local address load_address=0x200 header_size=10
    cat "$(path_of tests/carts/cli/puppet.o)" >"$1.o"
    cat "$(path_of tests/carts/cli/puppet.sym)" >"$1.sym"
    address=$(awk '$3 == "._speech" { print "0x" $2; exit }' "$1.sym")
    printf %b "${2-}" |
        dd of="$1.o" bs=1 seek=$((address - load_address + header_size)) conv=notrunc status=none
}

# expect_output LINE...: standard output was exactly this.
expect_output() { printf '%s\n' "$@" | diff - out >&2 || fail "wrong output"; }

# await COMMAND...: waits for something that a process in the background will bring about.
await() {
    for _ in $(seq 600); do
        "$@" && return
        sleep 0.05
    done
    fail "it never came about that: $*"
}
