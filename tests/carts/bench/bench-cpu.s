; Bubble-sorts pseudo-random bytes without end. It touches nothing but RAM, so the benchmark also
; runs it on the CPU alone.

        .include "lib.inc"

COUNT = 128

        .zeropage
seed:   .res 1
table:  .res 2

        .code
_main:
        stz table
        lda #>SCREEN
        sta table+1
again:  ldy #COUNT - 1
:       jsr random
        sta (table),y
        dey
        bpl :-
pass:   ldy #0
        ldx #0
pair:   lda SCREEN+1,x
        cmp SCREEN,x
        bcs ordered
        pha
        lda SCREEN,x
        sta SCREEN+1,x
        pla
        sta SCREEN,x
        iny
ordered:
        inx
        cpx #COUNT - 1
        bne pair
        tya
        bne pass
        bra again

random: lda seed
        asl
        asl
        sec
        adc seed
        sta seed
        rts
