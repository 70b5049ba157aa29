#!/bin/bash
# `mathland calc suzy`, and --decimal for every chip.
# shellcheck source=harness/lib.bash
. "$SRCDIR/tests/harness/lib.bash"

# gives 'ARGUMENTS' TEXT...
gives() {
    local arguments text
    read -ra arguments <<<"$1"
    shift
    expect_status 0 mathland calc suzy "${arguments[@]}"
    for text; do expect_text out "$text"; done
}

refuses() {
    local arguments
    read -ra arguments <<<"$1"
    expect_status 2 mathland calc suzy "${arguments[@]}"
    expect_text err "$2"
}

# The results that lynx-tests requires of a console.
gives 'mul 2 ff' 'EFGH    000001FE  510' 'SPRSYS=04' 'ticks   44' 'quirk   none'
gives 'smul 8000 2' 'EFGH    00010000' '8000-positive' 'evidence: measured' 'mode-ticks=either'
gives 'SMUL 5 0xFFFD' 'EFGH    FFFFFFF1  -15' 'SPRSYS=24: last carry'
gives 'mac 10 10 FFFFFFF0' 'JKLM    000000F0' 'SPRSYS=64: overflow'
gives 'div 1234 0' 'ABCD    FFFFFFFF' 'SPRSYS=64: divide by zero' 'ticks   400'
gives 'div 10000 a' 'ABCD    00001999' '00000006  6  (assuming remainder=exact)'

gives 'div 10000 a --assume remainder=shifted' '0000000C  12  (assuming remainder=shifted)'
gives 'smac -3 5 --assume power-on=ones' 'JKLM    FFFFFFF1  -15'
gives 'qbert 1234 100 1 4 --assume qbert=final' 'ABCD    00448D00' 'evidence: unknown'
gives 'smul 8000 2 --json' '"efgh_out":65536' '"ticks":54' '"grade":"measured"'

gives 'mul 1234 100 --steps --assume early-read=partial' \
    '  22   8/16  00003400    00003400  84 busy' '  44  16/16  00123400    00123400  04 done'
gives 'div 9 2 --steps --json' '{"tick":372,"busy":false,"step":31,"result_so_far":4,'

gives 'div 1000 7 --decimal' 'div 1000 / 7 = 142 rem 6'
gives 'smac -300 +20 -1 --decimal' 'smac -300 x 20 = -6000, sum -6001'
gives 'mul 0x10 010 --decimal' 'mul 16 x 10 = 160'
gives 'mul -1 2 --decimal' 'mul 65535 x 2 = 131070'
refuses 'mul 65536 1 --decimal' 'AB: '
refuses 'smul 1 -32769 --decimal' 'CD: '
refuses 'mul FF 1 --decimal' 'not a whole decimal number'

expect_status 0 mathland calc snes smul -300 -100 --decimal
expect_text out 'smul -300 x -100 = 30000'
expect_status 0 mathland calc snes div 1000 10 wait=16 --decimal
expect_text out 'div 1000 / 10 = 100, remainder 0'
expect_status 0 mathland calc sh3 mac.l -20 30 1000 --decimal
expect_text out 'result  0000000000000190  400'
expect_status 0 mathland calc sh3 'mac.w @r1+,@r1+' r1=256 '[256]=-12' '[0x102]=10' --decimal
expect_text out 'result  FFFFFFFFFFFFFF88  -120'

refuses 'root 1 2' 'use mul, smul, mac, smac, div or qbert'
refuses 'mul' 'mul takes the operands AB CD'
refuses 'mul 1 2 3' 'mul takes the operands AB CD'
refuses 'qbert 1 2 3 4 5' 'qbert takes the operands AB CD E NP'
refuses 'div 1 10000' 'NP: '
refuses 'mul -1 2' 'AB: '
refuses 'smul -8001 2' 'AB: '
refuses 'mul 1 2 --assume qbert=maybe' 'choose partial, final or ignored'
