#!/bin/bash
# `mathland bus`, `compare` of a capture, and our own bus as a VCD.
. "$SRCDIR/tests/harness/lib.bash"

cp "$(path_of lynxrom/hazards/hazard-remainder.o)" .

ticks_and_addresses() { sed -n 's/.*"tick":\([0-9]*\).*"address":\([0-9]*\).*/\1 \2/p' "$@"; }

# round_trip CART OPTION...: its VCD holds its trace, and keeps the rules.
round_trip() {
    mathland run "$@" --trace bus --trace-format json --trace-file ours.json >/dev/null
    mathland run "$@" --trace bus --trace-format vcd --trace-file ours.vcd >/dev/null
    ticks_and_addresses ours.json >traced
    expect_status 0 mathland bus ours.vcd --json
    ticks_and_addresses out | cmp traced - || fail "$1: the VCD differs from the trace"
    expect_status 0 mathland compare ours.vcd
}

# The boot ROM; then sprites, sleep, timers and the display, from a state.
demo=$(path_of lynxrom/demo/demo.o)
round_trip "$(path_of lynxrom/demo/demo.lnx)" --seconds 0.005
expect_text out 'in the ROM'
expect_status 0 mathland compare ours.vcd --cart "$(path_of lynxrom/demo/demo.lnx)"
mathland run "$demo" --seconds 0.3 --save-state later >/dev/null
round_trip "$demo" --load-state later --seconds 0.02
expect_text out 'to CPUSLEEP'
expect_status 0 mathland compare ours.vcd --cart "$demo" --json
expect_text out "\"mismatches\":[],\"cycles\":$(($(wc -l <traced) - 1)),"
expect_status 1 mathland compare ours.vcd --cart hazard-remainder.o --seconds 0.1
expect_text err 'nowhere in our run'
expect_no_text out '0 mismatches'

# Probes that are loose or swapped. The strobes are the variables i and j, and A7 is h.
sed 's/^0h$/1h/' ours.vcd >loose.vcd
expect_refusal 'A7 never changes' mathland compare loose.vcd
sed 's/^0j$/1j/' ours.vcd >loose.vcd
expect_refusal 'CAS never changes' mathland compare loose.vcd
sed '9000,${/^[01][ij]$/d}' ours.vcd >loose.vcd
expect_refusal 'RAS and CAS are still from' mathland compare loose.vcd
expect_refusal 'RAS and CAS are still from' mathland compare loose.vcd --cart "$demo"
expect_status 1 mathland compare ours.vcd --channel A5=A6 --channel A6=A5
expect_text out 'loose or swapped'

head -n 70 ours.vcd >short.vcd
expect_status 0 mathland compare short.vcd
expect_refusal 'too few cycles' mathland compare short.vcd --cart "$demo"
expect_no_text out '0 mismatches'

# A state may be taken in page mode.
mathland run hazard-remainder.o --seconds 0.0000001 --save-state paged 2>/dev/null
round_trip hazard-remainder.o --load-state paged --seconds 0.001

round_trip hazard-remainder.o --seconds 0.004
if on_posix && command -v sigrok-cli >/dev/null; then
    mathland bus ours.vcd >decoded
    sigrok-cli -i ours.vcd -o ours.sr
    mathland bus ours.sr | cmp decoded - || fail "sigrok's .sr differs"
    sigrok-cli -i ours.sr -O vcd | mathland bus - | cmp decoded - || fail "sigrok's VCD differs"
    head -c 2000 ours.sr >cut.sr
    expect_refusal 'cut.sr: it is truncated or damaged' mathland compare cut.sr
    sigrok-cli -I vcd:downsample=4 -i ours.vcd -o slow.sr
    expect_refusal 'sample rate of 25 MHz is too low' mathland compare slow.sr
fi

sed 's/ RAS / D6 /; s/ A3 / blue wire /' ours.vcd >renamed.vcd
expect_refusal 'no channel is called RAS; give --channel RAS=SIGNAL' mathland compare renamed.vcd
expect_status 0 mathland compare renamed.vcd --channel ras=D6 --channel 'A3=blue wire'
expect_refusal 'no channel is called D7' mathland bus renamed.vcd --channel RAS=D7
expect_refusal 'are the same channel' mathland bus ours.vcd --channel RAS=CAS
expect_refusal 'no pin that is read' mathland bus ours.vcd --channel A8=A0
expect_refusal 'write NAME=SIGNAL' mathland bus ours.vcd --channel RAS
expect_status 1 mathland compare ours.vcd --channel RAS=CAS --channel CAS=RAS
sed 's/ A3 / MA2 /' ours.vcd >twice.vcd
expect_refusal 'several channels may be A2' mathland bus twice.vcd

sed 's/10 ns/1 us/' ours.vcd >slow.vcd
expect_refusal 'too low' mathland compare slow.vcd
{ cat ours.vcd && echo '#12'; } >cut.vcd
expect_refusal 'time goes backwards' mathland compare cut.vcd --json
expect_text out '"cycles":0'
head -n 8 ours.vcd >cut.vcd
expect_refusal 'no whole VCD' mathland compare cut.vcd
sed '/^#/,$d' ours.vcd >still.vcd
printf '#0 1i 1j\n#99999999999999\n' >>still.vcd
expect_refusal 'too few cycles' mathland compare still.vcd
expect_refusal 'no whole cycle' mathland bus still.vcd
cp ours.vcd text.dsl
expect_refusal 'no whole zip file' mathland bus text.dsl
expect_refusal 'missing.dsl' mathland compare missing.dsl
expect_refusal 'applies to logs' mathland compare ours.vcd --fit
expect_refusal 'one at a time' mathland compare ours.vcd ours.vcd
expect_refusal 'only the bus' mathland run hazard-remainder.o --trace cpu,bus --trace-format vcd
