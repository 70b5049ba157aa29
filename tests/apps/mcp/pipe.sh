#!/bin/bash
# `mathland mcp` and `debug --json` on a pipe, with no client. `make check-mcp` has one.
# shellcheck source=harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"

mkdir work
cd work
cp "$(path_of lynxrom/examples/stale-sign.o)" "$(path_of lynxrom/examples/stale-sign.sym)" .

# request ID METHOD PARAMS [REVISION]
request() {
    local key=io.modelcontextprotocol
    printf '{"jsonrpc":"2.0","id":%s,"method":"%s","params":{%s"_meta":{%s,%s}}}\r\n' "$1" "$2" \
        "${3:+$3,}" "\"$key/protocolVersion\":\"${4:-2026-07-28}\"" "\"$key/clientCapabilities\":{}"
}
call() { request "$1" tools/call "\"name\":\"$2\",\"arguments\":{$3}"; }
answer() {
    grep "^{\"id\":$1," out >line || fail "no answer to $1"
    expect_text line "$2"
}

{
    printf '\n{"jsonrpc":\n[]\n\377\0\n{"jsonrpc":"2.0","id":null,"method":"ping"}\n'
    head -c 1100000 /dev/zero | tr '\0' x
    echo
    request 1 server/discover ''
    request 2 tools/list '' 1900-01-01
    request 3 prompts/list ''
    request 4 resources/read '"uri":"mathland://manual/none.md"'
    call 5 open '"cart":"stale-sign.o"'
    call 6 debug '"session":1,"commands":["catch math hazard","continue"]'
    call 7 debug '"session":1,"commands":["screenshot ../outside.png"]'
    call 8 debug '"session":1,"commands":["screenshot inside.png"]'
    call 9 look '"session":1'
    call 10 check '"cart":"\u001b[2J\n{}"'
} >messages
expect_status 0 mathland mcp <messages
[ "$(grep -c '"code":-32700' out) $(grep -c '"code":-32600' out)" = '2 3' ] || fail "bad messages"
[ "$(grep -c '^{.*"jsonrpc":"2.0"}$' out) $(grep -c '' out)" = '15 15' ] || fail "stray lines"
expect_text out 'longer than the limit'
answer 1 '"supportedVersions":["2026-07-28",'
answer 1 '"ttlMs":'
answer 2 '"code":-32022'
answer 3 '"code":-32601'
answer 4 '"code":-32602'
answer 5 '"resultType":"complete"'
answer 6 '\"reason\":\"hit\"'
answer 7 'cannot write outside'
answer 9 '"data":"iVBORw0KGgo'
answer 10 '\\x1B[2J\\x0A{}'
[[ -s inside.png && ! -e ../outside.png ]] || fail "wrong files"

# One line for each, whatever it prints and whether or not it fails.
printf '%s\n' continue 'assert 1 == 2' '' nonsense 'delete 1' 'frame 20' >commands
expect_status 2 mathland debug stale-sign.o --json -ex 'catch math hazard' <commands
[ "$(sed 's/^{"command":"[^"]*","status":\([0-9]\).*}$/\1/' out | tr -d '\n')" = 0010200 ] ||
    fail "wrong statuses"
[ ! -s err ] || fail "something is outside the answers"
expect_text out '"stop":{"reason":"hit","breakpoints":[1]}'
expect_text out '"cart":["RANGE 64336"]' # -1200, in a line that the cart never ends
