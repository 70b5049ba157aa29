#!/bin/bash
# A program gets past the sound processor and its menus, to a multiply that it reads too early.
. "$SRCDIR/tests/tools/snes-bench/build.bash"

math='multiply 200, 200 | lda RDMPY'
reaches_math() {
    bench 1 --check "$@"
    expect_text out 'hazard early-read'
}

# The stand-in for the sound processor. Clearing the ports does not end the greeting.
greet="rep #\$10 | ldx #\$BBAA | : cpx APUIO0 | bne :-"
send='sta APUIO0 | : cmp APUIO0 | bne :-'
upload="$greet | lda #\$CC | $send | lda #0 | byte: sta APUIO0+1 | $send | inc | bne byte"
program "$greet | $math"
reaches_math
expect_text err 'a stand-in for the sound processor'
program "stz APUIO0 | rep #\$10 | ldx #\$BBAA | cpx APUIO0 | bne fault | $math | fault: stp"
reaches_math
# A driver may echo, go back to the boot ROM, or answer with a byte of its own that is read twice.
for wait in "lda #5 | $send" "$greet" ": lda APUIO0+2 | cmp APUIO0+2 | bne :- | cmp #\$5A | bne :-"; do
    program "$upload | $wait | $math"
    reaches_math
done
# One that is asked once in a frame, and whose "more" comes just before its "done".
# A stream by HDMA goes on meanwhile, as do writes that change nothing.
program "$upload | channel 0, APUIO0, stream, 0 | put HDMAEN, 1 | more: inc 0 | keep 0, 1, APUIO0 | : bit RDNMI | bpl :- | stz APUIO0+3 | lda APUIO0 | cmp #40 | beq more" \
    "cmp #41 | bne :- | $math | stp | stream: .byte 1, 7, 0"
reaches_math --seconds 3
program "$upload | ldx #\$1234 | : cpx APUIO0 | bne :- | $math"
expect_refusal 'where the bench has only a stand-in' mathland snes test.bin --seconds 0.5

# Time that runs out in an upload is no wait.
program "$upload | bra byte"
bench 0 --seconds 0.2

# The pads. A 16-bit poll of HVBJOY also reads RDIO, and does not wait for it.
program "clc | xce | put NMITIMEN, \$81 | frame: wai | rep #\$20 | : lda HVBJOY | lsr | bcs :-" \
    "lda JOY1 | sep #\$20 | beq frame | $math | bra frame | nmi: bit RDNMI | rti | header nmi"
bench 2 --check --json
expect_text out '"waits_for":"JOY1'
printf 'wait 30\ntap a\n' >play.txt
reaches_math --input play.txt --seconds 1
expect_text out '6 times'
bench 1 --check --input play.txt --seconds 0.4
expect_text err 'nothing was checked'
printf 'wait 10.1 s\ntap a\n' >play.txt
reaches_math --input play.txt
printf 'wait 3\nend\n' >play.txt
bench 0 --input play.txt --json
expect_text out '"seconds":0.04'

# Each button has its bit, in JOY1 and in the order of a serial read. Ones follow the sixteenth.
program "put \$4016, 1, 0 | ldx #16 | : lda \$4016 | lsr | rol 0 | rol 1 | dex | bne :-" \
    "lda \$4016 | and #3 | sta 2 | put NMITIMEN, 1 | : lda HVBJOY | lsr | bcc :-" \
    ': lda HVBJOY | lsr | bcs :- | keep JOY1, 4, 3'
bit=32768
for button in b y select start up down left right a x l r; do
    printf 'press %s\nconsole 2\npress b r\n' $button >play.txt
    bench 0 --input play.txt --dump 0:7
    word=$(printf '%02X %02X' $((bit & 255)) $((bit >> 8)))
    expect_text out "000000: $word 01 $word 10 80"
    bit=$((bit / 2))
done
expect_refusal 'given to --input' mathland snes test.bin --input play.txt --save-ram play.txt
echo 'tap option1' >play.txt
expect_refusal 'left, right, start or select' mathland snes test.bin --input play.txt
echo 'save 128' >play.txt
expect_refusal 'only for a Lynx' mathland snes test.bin --input play.txt
