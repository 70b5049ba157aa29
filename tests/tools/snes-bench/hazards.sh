#!/bin/bash
# Each hazard is found where it is, and code that only looks like it is left alone.
. "$SRCDIR/tests/tools/snes-bench/build.bash"

# finds NAME TEXT SOURCE...: the program has that one hazard, at its label `here`.
finds() {
    program "${@:3}"
    bench 1 --check --seconds 0.1
    grep -q "^hazard $1 at \$00.... here\$" out || fail "no $1 at the label"
    expect_text out "$2"
    expect_text out '1 hazard in'
}

clean() {
    program "$@"
    bench 0 --check --seconds 0.1
    expect_text out 'no hazards'
}

quiet() {
    clean "$@"
    expect_no_text out note
}

mul='multiply 200, 100' div='divide 50000, 7'

# Early reads and restarts
finds early-read 'RDMPYL is read after 3 of' "rep #\$10 | $mul | here: ldx RDMPY"
finds early-read 'by chance' 'divide 0, 7 | pause 10 | here: lda RDDIV'
finds restart "WRDIVB is written after 3 of the multiply's 8" "$mul | here: sta WRDIVB"
# The first refresh comes 342 master clocks into the program.
finds early-read '1 time right only thanks to a DRAM refresh' "pause 34 | $mul | nop | here: lda RDMPY+1"
finds restart '1 time right only thanks to a DRAM refresh' "pause 34 | $mul | nop | here: sta WRMPYB"
# Start-up code clears every register, and reads nothing.
quiet 'stz WRMPYA | stz WRMPYB | stz WRDIVB | pause 16' "$mul | pause 5 | lda RDMPY | lda RDDIV"
finds restart '5 cycles are missing' 'stz WRMPYB | here: stz WRDIVB | pause 13 | lda RDDIV'

# Operands that were not ready. The place is that of the start.
late='lda #99 | here: sta WRMPYB | put WRMPYA, 3 | lda RDMPY' whole="$mul | pause 5 | lda RDMPY"
finds unset-operand 'WRMPYA was not set when the multiply began: nothing' "$late"
finds unset-operand 'WRDIVH was not set' 'put WRDIV, 100 | here: sta WRDIVB | pause 13 | lda RDDIV'
finds unset-operand 'written afterwards' "$whole | $late | $whole"
finds unset-operand 'written afterwards' "$whole | jsr sub | jsr sub | rts | sub: $late | rts"
finds unset-operand 'written afterwards' "stz WRMPYA | stz WRMPYB | pause 8 | $late | sta WRMPYB | pause 5 | lda RDMPY"
finds unset-operand 'WRDIVL was not set' "$div | pause 13 | lda RDDIV | here: sta WRDIVB | put16 WRDIV, 9 | nop | lda RDDIV"
finds unset-operand 'M7B was not set' 'put M7A, 1, 2 | here: lda MPY'
quiet 'put M7A, 0, 0 | lda MPY'
quiet "put WRMPYB, 1 | pause 8 | $whole"
# The next operation's operand may be written during the wait: in a loop, and in a wide multiply.
quiet 'ldx #3 | stx WRMPYA | : put WRMPYB, 7 | dex | stx WRMPYA | lda RDMPY | txa | bne :-'
quiet 'multiply 0, 0 | pause 5 | lda RDMPY | put WRMPYB, 7 | put WRMPYA, 3 | lda RDMPY | put WRMPYB, 5 | pause 5 | lda RDMPY'

# One operation overwrites the other's result
finds overwritten 'RDDIVL holds no quotient' "$div | pause 16 | $mul | pause 5 | here: lda RDDIV | lda RDMPY"
finds overwritten 'RDDIVH holds no quotient' "$div | pause 13 | lda RDDIV | $mul | pause 5 | here: lda RDDIV+1"
finds overwritten 'overwritten the product' "$mul | $div | pause 13 | lda RDDIV | here: lda RDMPY"
finds overwritten 'overwritten the remainder' "$div | pause 16 | $mul | pause 5 | here: lda RDMPY"
finds overwritten 'overwritten the product' "$mul | pause 5 | lda RDMPY | $div | pause 13 | here: lda RDMPY+1"
quiet "$div | pause 13 | lda RDDIV | $mul | pause 5 | lda RDMPY+1 | $div | pause 13 | lda RDMPY"
quiet "rep #\$10 | $div | pause 13 | ldx RDDIV | $mul | pause 5 | ldx RDDIV+1"
finds overwritten 'a subroutine' "$mul | jsr sub | here: lda RDMPY | rts | sub: $mul | pause 5 | lda RDMPY | rts"
finds overwritten 'a subroutine' "clc | xce | $div | pause 16 | cop 0 | here: lda RDDIV | stp" \
    "handler: $mul | rti | header handler"
quiet "jsr sub | lda RDMPY | jsr sub | lda RDMPY | rts | sub: $mul | rts"
clean "ldx #1 | : $mul | dex | bmi :+ | nop | lda RDMPY | bra :- | : $div | pause 13 | lda RDMPY"
expect_text out 'may have been dropped on purpose'
clean "jsr sub | $whole | rts | sub: $div | cmp #7 | beq :+ | pause 10 | lda RDDIV | : rts"
expect_text out 'may have been dropped on purpose'
finds overwritten 'overwritten the remainder' "ldx #4 | $div | : dex | bne :- | $mul | pause 5 | here: lda RDMPY"
finds overwritten 'a subroutine' "$div | bcs here | jsr sub | here: lda RDMPY | rts | sub: pause 8 | $whole | rts"
# A second read of a product is taken for the remainder only in a routine that has yet to read one.
quotient="$div | pause 13 | lda RDDIV"
finds overwritten 'holds no remainder' "$quotient | $whole | here: lda RDMPY"
finds overwritten 'holds no remainder' "$quotient | jsr sub | here: lda RDMPY | rts | sub: $whole | rts"
quiet "$quotient | lda RDMPY | $whole | adc RDMPY"
quiet "jsr one | jsr two | rts | one: $quotient | rts | two: $whole | adc RDMPY | rts"

# A check that met no math is no pass: clearing the registers is none, nor is whatever ends by chance.
for source in 'stz WRMPYA | stz WRMPYB | stz WRDIVB' ".byte \$1A, \$E8, \$DB, \$91"; do
    program "$source"
    bench 1 --check
    expect_text err 'nothing was checked'
    expect_no_text out 'no hazards'
done

# Interrupts. `wai` makes the IRQ come at just that place.
irq="clc | xce | put16 VTIME, 10 | put NMITIMEN, \$20 | cli"
handler() { echo "stp | handler: pha | lda TIMEUP | $1 | pla | rti | header handler"; }
other='multiply 3, 5 | pause 5 | lda RDMPY'
finds interrupted 'overwritten RDMPYL' "$irq | $mul | wai | here: lda RDMPY" "$(handler "$other")"
finds interrupted 'overwritten RDDIVL' "$irq | $div | wai | here: lda RDDIV" "$(handler "$other")"
finds interrupted "changed WRMPYA from \$C8 to \$03" \
    "$irq | put WRMPYA, 200 | wai | here: sta WRMPYB | pause 5 | lda RDMPY" "$(handler "$other")"
finds interrupted 'changed M7B' "$irq | put M7A, 1, 2 | put M7B, 3 | wai | here: lda MPY" "$(handler 'put M7B, 4')"
quiet "$irq | $mul | pause 5 | lda RDMPY | wai | $mul | pause 5 | lda RDMPY" "$(handler "$other")"
quiet "$irq | stz WRMPYB | wai | lda RDMPY" "$(handler "$mul")"
quiet "$irq | put WRMPYA, 200 | wai | sta WRMPYB | pause 5 | lda RDMPY" "$(handler "$other | put WRMPYA, 200")"
# A division by zero puts a saved RDMPY back.
quiet "$irq | $mul | wai | lda RDMPY" "$(handler "keep RDMPY, 2, 0 | $other | keep 0, 2, WRDIV | stz WRDIVB | pause 16")"
# An IRQ that is already due comes one instruction after CLI.
finds early-read 'right only thanks to an interrupt' \
    "$irq | sei | wai | $mul | cli | nop | here: lda RDMPY+1" "$(handler nop)"

# The PPU's multiplier
finds spoiled-latch "a write to BG1HOFS comes between the two bytes of M7A, whose low byte becomes \$07" \
    'put M7A, 1 | put BG1HOFS, 7 | here: sta M7A | put M7B, 3 | keep MPY, 3, 0'
finds spoiled-latch 'written only once' "put M7B, 3 | rep #\$20 | here: sta M7A | lda MPY"
finds spoiled-latch 'written only once' 'put M7A, 1, 2 | put M7B, 3 | lda MPY | here: sta M7A | lda MPY'
finds spoiled-latch "an interrupt handler's write to BG1VOFS" \
    "$irq | put M7B, 3 | put M7A, 1 | wai | here: sta M7A | lda MPY" "$(handler 'put BG1VOFS, 0, 0')"
finds spoiled-latch "HDMA's write to BG1HOFS" "channel \$02, BG1HOFS, table, 0 | put M7B, 3 | put HDMAEN, 1" \
    ': bit RDNMI | bpl :- | put M7A, 1 | : bit HVBJOY | bmi :- | pause 400 | here: sta M7A | lda MPY | stp' \
    'table: .byte 1, 5, 6, 0'
quiet 'put M7A, 1 | put BG2HOFS, 7 | sta M7A | put M7B, 3 | lda MPY | put M7B, 4 | lda MPY'
quiet 'put M7A, 1 | put BG1HOFS, 7 | sta M7A | put M7A, 1, 2 | put BG1HOFS, 7 | put M7B, 3 | lda MPY'
mode7='put BGMODE, 7 | put M7A, 1, 2 | put M7B, 3'
finds mode7-read 'MPYL is read while line 0 is drawn' "$mode7 | put INIDISP, 15 | rep #\$20 | here: lda MPY"
quiet "$mode7 | lda MPY"
quiet "$mode7 | put INIDISP, 15 | : bit HVBJOY | bpl :- | lda MPY"
quiet "$mode7 | put INIDISP, 15 | put BGMODE, 1 | lda MPY"

# Long waits. Useful work is none, and no more is spare than the padding.
quiet "$mul | inc 0 | inc 1 | pha | inc 2 | pla | lda RDMPY"
clean "$mul | inc 0 | inc 1 | nop | lda RDMPY"
expect_text out 'the wait is 2 cycles longer'
clean "ldx #4 | $div | : dex | bne :- | lda RDDIV"
expect_text out 'the wait is 6 cycles longer'
clean "$mul | bit 0 | lda 0 | lda RDMPY"
expect_text out 'the wait is 1 cycle longer'
clean "$mul | jsr wait | lda RDMPY | rts | wait: rts"
expect_text out 'the wait is 7 cycles longer'
# The divide needs all of the padding that the multiply could do without.
quiet "$mul | jsr wait | lda RDMPY | $div | jsr wait | lda f:RDDIV | rts | wait: rts"

program "$mul | nop | here: lda RDMPY | $div | pause 16 | lda RDDIV"
bench 1 --check --json
expect_text out '"hazards":[{"hazard":"early-read","address":32779,"symbol":"here",'
expect_text out '"cycles_missing":3,'
expect_text out '"notes":[{"note":"long-wait",'
expect_text out '"cycles_spare":3,'
