#!/bin/bash
# Crashes, and hazards of memory and hardware: each is found at its line, and its twin is clean.
. "$SRCDIR/tests/harness/lib.bash"
command -v cl65 >/dev/null || skip "cc65 is not installed"

cp "$SRCDIR"/tests/carts/check/{compiled.c,assembled.s} .
echo '.segment "LOWCODE"' >low.s
cl65 -t lynx -c low.s

# build NAME SOURCE DEFINE...
build() {
    local name=$1 source=$2 define flags=()
    for define in "${@:3}"; do flags+=(-D "$define" --asm-define "$define"); done
    expect_status 0 cl65 -t lynx -g "${flags[@]}" -c -o slip.o "$source"
    cl65 -t lynx -Ln "$name.lbl" -Wl --dbgfile,"$name.dbg" -o "$name.lnx" slip.o low.o
}

while read -r slip language weight kind text; do
    source=$([ "$language" = c ] && echo compiled.c || echo assembled.s)
    build "$slip" "$source" "$slip"
    build fixed "$source" "$slip" FIXED
    expect_status "$([ "$weight" = note ] && echo 0 || echo 1)" \
        mathland run "$slip.lnx" --check --seconds 1.5
    [ "$(grep -cE '^(crash|hazard) ' out)" -le 1 ] || fail "$slip has other reports"
    expect_text out "$text"
    # The first line of a source in the report is the marked one.
    line=$(grep -A 9 "^$weight $kind at " out | grep -o "$source:[0-9]*" | head -n 1)
    sed -n "${line#*:}p" "$source" | grep -qE "here( $slip| \*/)" ||
        fail "$slip is not reported at its line"

    expect_status 0 mathland run fixed.lnx --check --seconds 1.5
    ! grep -qE '^(crash|hazard|note) ' out || fail "the twin of $slip is not clean"
done <<'END'
null_call       c crash  no-code          this call leads to $0000
bad_return      s crash  no-code          this return leads to $7071
stray_brk       s crash  stray-brk        no handler
endless_chain   c crash  endless-chain    in a loop of 1
unset_byte      s hazard unset-value      comes from guard
unset_sum       s hazard unset-value      comes from guard
unset_local     c hazard unset-value      a local variable
cleared         s note   cleared-ram      an address comes from $9000
cpu_stack       c hazard stack-overflow   wraps round
c_stack         c hazard c-stack-overflow which holds _level
constant        c hazard stray-write      in constants, at _name
opcode          s hazard stray-write      the opcode at victim
depository      c hazard suzy-overwrite   a collision over _lives
torn            s hazard torn-read        changed count
nearly_torn     s hazard torn-read        only just missed
busy_flag       c hazard torn-read        changed _count
frame_number    c hazard torn-read        changed _count
getter          c hazard torn-read        changed _count
reread          c hazard torn-read        changed _count
sprite_register s hazard sprite-register  HOFFL is written
beside_math     s hazard sprite-register  before the multiply is done
double_access   s hazard double-access    MATHD
jump_by_suzy    s hazard double-access    read by a jump
write_only      s hazard write-only       DISPCTL is read
palette         s hazard palette-page     pens C to F
timer           s hazard timer-done       TIM3CTLA
reset_done      s note   reset-done       TIM3CTLA
bit_instruction s hazard lynx-2-only      SMB0
carry           s hazard early-read       last carry
END

# A crash needs no --check.
expect_status 0 mathland run null_call.lnx --seconds 1
expect_text err 'crash no-code at '
expect_text err '<_main'
expect_status 0 mathland run endless_chain.lnx --seconds 2 --json
expect_text out '"crash":"endless-chain"'
expect_status 1 mathland run null_call.lnx --seconds 1 --until 9000
expect_text err 'because the program crashed'
expect_status 1 mathland test null_call.lnx --seconds 1 --expect _done=00
expect_text out 'not ok 2 - null_call.lnx: does not crash'

# Setting aside
ignoring() { mathland run unset_local.lnx --check --seconds 1 --ignore "$1"; }
for ignored in memory unset-value unset-value@slip "memory@compiled.c:$(grep -n 'sum(3)' compiled.c | cut -d : -f 1)"; do
    expect_status 0 ignoring "$ignored"
    expect_text out "ignored: $ignored"
done
expect_status 1 ignoring unset-value@main
expect_status 1 ignoring hardware
expect_refusal 'is no hazard' ignoring bogus
expect_refusal 'always reported' ignoring no-code
expect_refusal 'add --check' mathland run unset_local.lnx --ignore math

# A check of nothing is no pass.
expect_status 1 mathland run fixed.lnx --check --seconds 0.1
expect_text out 'none of the program ran'
expect_no_text out 'no hazards'
expect_status 1 mathland test unset_byte.lnx --check --seconds 1 --ignore memory --ignore hardware
expect_text out 'did no math'

# The debugger stops at a crash unasked, and finds a hazard in the past as in the future.
debug() { mathland debug "$1" --no-save "${@:2}" </dev/null; }
expect_status 0 debug null_call.lnx -ex continue -ex 'reverse-stepi 9' -ex continue
[ "$(grep -c '^crash no-code' out)" = 2 ] || fail "the crash is not met both times"
expect_status 0 debug unset_byte.lnx -ex 'break halt' -ex continue -ex delete -ex 'catch hazard' \
    -ex 'tick 1000' -ex reverse-continue -ex 'info map'
expect_text out 'hazard unset-value at '
expect_text out 'room for the C stack'
expect_text out "The CPU's stack has held up to"
expect_text out 'CODE, read-only'
# What the user sets is set.
expect_status 0 debug unset_byte.lnx -ex 'break main' -ex continue -ex 'set [guard] = [guard] + 1' \
    -ex 'catch hazard memory' -ex 'break halt' -ex continue
expect_no_text out 'unset-value at'
