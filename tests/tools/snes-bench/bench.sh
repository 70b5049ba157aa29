#!/bin/bash
# The machine around the 65C816, and the command that runs it.
. "$SRCDIR/tests/tools/snes-bench/build.bash"

# ca65 agrees with the opcode table.
awk -F '[(), ]+' 'BEGIN {
    split("IMPLIED=;ACCUMULATOR=a;IMMEDIATE_M=#1;IMMEDIATE_X=#1;IMMEDIATE_BYTE=#1;SIGNATURE=1;" \
        "WORD=257;DIRECT=1;DIRECT_X=1,x;DIRECT_Y=1,y;INDIRECT=(1);X_INDIRECT=(1,x);" \
        "INDIRECT_Y=(1),y;INDIRECT_LONG=[1];INDIRECT_LONG_Y=[1],y;ABSOLUTE=257;ABSOLUTE_X=257,x;" \
        "ABSOLUTE_Y=257,y;LONG=65793;LONG_X=65793,x;STACK=1,s;STACK_INDIRECT_Y=(1,s),y;RELATIVE=*;" \
        "RELATIVE_LONG=*;TARGET=257;VECTOR=(257);VECTOR_X=(257,x);VECTOR_LONG=[257];BANKS=1,1", rows, ";")
    for (i in rows) { split(rows[i], pair, "="); operand[pair[1]] = pair[2] }
    print ".p816\n.org 0"
} /^OPCODE/ { print $3, ($3 == "brk" ? "" : operand[$4]) "\n.res 8 - * .mod 8" }' \
    "$SRCDIR/src/tools/snes-bench/opcodes.def" >opcodes.s
build opcodes.s
od -An -v -tu1 -w8 test.bin | awk '$1 != NR - 1 { exit 1 } END { exit NR != 256 }' ||
    fail 'ca65 has other opcodes'

# Bare code
program 'put 0, 7'
bench 0 --json
expect_text out '"layout":"bare","stop":"end","waits_for":null,"cycles":5,"clocks":226,'
expect_text out '"s":511,"d":0,"b":0,"p":52,"emulation":false'
program 'jsr sub | rts | sub: inc 0 | rts'
bench 0 --dump 7E0000:1
expect_text out '7E0000: 01'
expect_text err 'ended after 23 cycles'
bench 0 --until sub --dump 0:1
expect_text out '000000: 00'
bench 0 --until "\$80:8004"
bench 1 --until 9000
expect_text err '9000 was not reached'
expect_refusal "did you mean 'sub'" mathland snes test.bin --until sbu
expect_refusal 'neither memory nor' mathland snes test.bin --dump 1FFF:2
expect_refusal 'no length' mathland snes test.bin --dump 10
expect_refusal 'add --check' mathland snes test.bin --small-factors
expect_refusal mth mathland snes test.bin --trace mth
expect_refusal 'an input' mathland snes test.bin --save-ram ./test.bin
expect_refusal 'label file' mathland snes test.bin --save-ram test.lbl
printf '[labels]\r\n80:8004 theirs\r\n' >other.sym
bench 0 --symbols other.sym --trace cpu
expect_text out 'jsr theirs'
mv test.lbl test.cpu.sym # libSFX's name
bench 0 --trace cpu,bus --json
rm test.cpu.sym
expect_text out '{"type":"cpu","cycle":6,"pc":32772,"symbol":"sub","instruction":"inc '
expect_text out '{"type":"bus","cycle":10,"access":"write","clocks":8,"address":0,"value":1}'

# Layouts, mirrors and save RAM
body="lda f:\$808000 | sta f:\$700001 | sta f:\$306002 | sta f:\$7E0003 | keep 3, 1, 4 | stp"
program "$body | header 0"
cp test.bin low.sfc
program "$body | header 0, \$21"
cat <(head -c 32768 /dev/zero) test.bin >high.sfc
for rom in low high; do
    cat <(head -c 512 /dev/zero) $rom.sfc >$rom.smc
    for file in "$rom".s{fc,mc}; do
        expect_status 0 mathland snes "$file" --json --dump 4:1 --save-ram save
        expect_text out "\"layout\":\"${rom:0:2}rom\",\"stop\":\"stp\""
        expect_text out '"bytes":[175]'
        [ "$(wc -c <save)" -eq 2048 ] || fail 'save RAM has another size'
        [ "$(od -An -tx1 -N3 save)" = "$([ $rom = low ] && echo ' 00 af 00' || echo ' 00 00 af')" ] ||
            fail "$file has other save RAM"
    done
done
if on_posix; then
    # A closed pipe cuts the run short.
    program "again: inc 0 | bra again | header 0"
    cp save whole
    mathland snes test.bin --trace cpu --save-ram save 2>err | head -n 1 >out || true
    cmp whole save || fail 'a run that was cut short replaced the save RAM'
    [ -s save.part1 ] || fail 'its own save RAM was not kept'
fi
program "stp | .res \$FFFC - * | .word \$8000, 0"
bench 0
expect_refusal 'declares no save RAM' mathland snes test.bin --save-ram save

# Memory speeds
program "put MEMSEL, 1 | lda f:\$808000 | lda f:\$C08000 | lda \$4016 | lda RDNMI | lda 0 | nop"
bench 0 --trace bus
[ "$(awk '$3 == "read" || $3 == "internal" { printf "%s ", $(NF - 1) }' out)" = '6 6 12 6 8 6 ' ] ||
    fail 'other speeds'
expect_text err 'read JOYSER0, but no button is pressed'

# A line has 1,364 master clocks, of which a refresh takes 40. So 1,000 NOPs of 14 clocks, from
# clock 186, meet 11 refreshes.
program 'pause 2000'
bench 0 --json
expect_text out "\"clocks\":$((186 + 14000 + 11 * 40)),"

# The counters and their interrupts. The IRQ at dot 200 takes 14 clocks to come; waking takes 12 to
# 18, entering 62, and the two reads 56 more: dot 236 or 237.
count='handler: lda STAT78 | lda SLHV | keep OPHCT, 1, 0 | keep OPVCT, 1, 1 | inc 2 | lda TIMEUP | rti | header handler'
program "clc | xce | put16 HTIME, 200 | put16 VTIME, 100 | put NMITIMEN, \$30 | cli | wai | stp | $count"
bench 0 --dump 0:3
grep -q '^000000: E[CD] 64 01$' out || fail 'the IRQ comes elsewhere'
program "clc | xce | put NMITIMEN, \$80 | : wai | bra :- | $count"
bench 0 --seconds 1 --dump 1:2
expect_text out '000001: E1 3C'
program "clc | xce | put16 HTIME, 10 | put NMITIMEN, \$10 | cli | : bit HVBJOY | bpl :- | stp | $count"
bench 0 --dump 1:2
expect_text out '000001: E0 E0'

# Text, by DMA and by hand, in a map that is scrolled
screen="put BG1SC, \$04 | put BG12NBA, 1 | put TM, 1 | put BG1VOFS, 7, 0 | stz VMAIN"
program "$screen | put16 VMADD, \$0422 | channel 0, VMDATA, text, 5 | put MDMAEN, 1" \
    "put VMAIN, 1 | put16 VMADD, \$0460 | put VMDATA, 'o', 'k' | : bra :-" 'text: .byte "2 x 3"'
bench 0 --text
printf '  2 x 3\n\no\nk\n' | diff - out || fail 'other text'
bench 0 --text --json
expect_text out '"stop":"idle"'
# A font that starts with its space
program "$screen | put16 VMADD, \$1100 | put VMDATA, \$3C | put16 VMADD, \$0420 | put VMDATA, 'A' - ' '"
bench 0 --text
[ "$(cat out)" = A ] || fail 'other text'
# DMA from a product to memory, and from memory to the work RAM port
program "put M7A, 2, 0 | put M7B, 3 | channel \$80, MPY, \$10, 2 | put MDMAEN, 1 | nop" \
    "put16 WMADD, \$12 | channel \$08, WMDATA, main, 2 | put MDMAEN, 1 | nop"
bench 0 --dump 10:5
expect_text out '000010: 06 06 A9 A9 00'

# Hardware that the bench lacks
program "lda \$213E | bpl main"
expect_refusal "at \$008000 main: the program waits for STAT77, but the bench lacks the sprite" mathland snes test.bin
program ': bit RDNMI | bpl :- | lda JOY1+1 | beq :-'
bench 2 --json
expect_text out '"stop":"waiting","waits_for":"JOY1H"'
expect_text err '--input gives'
program ': inx | lda JOY1 | beq :-'
expect_refusal 'waits for JOY1L' mathland snes test.bin --seconds 0.1
program "rep #\$10 | : lda JOY1 | bne :+ | dex | bne :- | : stp"
bench 0

# Crashes, and files that are no SNES program
program "jmp \$9000"
expect_refusal "to \$009000, where there is no code" mathland snes test.bin
program 'nop | brk | nop'
expect_refusal "the BRK at \$008001 main+1 has no handler" mathland snes test.bin
program "put NMITIMEN, \$80 | wai | nop"
expect_refusal 'an NMI came' mathland snes test.bin
: >empty
head -c 65536 /dev/zero >zeros
gzip -c low.sfc >packed
expect_refusal 'is empty' mathland snes empty
expect_refusal 'no header with a reset vector' mathland snes zeros
expect_refusal 'gzip' mathland snes packed
expect_refusal 'it is text' mathland snes test.s
expect_refusal 'object file' mathland snes test.o
expect_refusal 'Lynx cart' mathland snes "$(path_of lynxrom/tests/math.lnx)"
expect_refusal missing mathland snes missing
