; 2 x $1234, with CD written high byte first. Writing D clears C.

        .include "hazards.inc"

_main:  set_mode 0
        lda #$34
        ldx #$12
        .ifdef FIXED
        sta MATHD
        stx MATHC
        .else
        stx MATHC
hazard: sta MATHD
        .endif
        put MATHB, 2
        wait_for_math
        get MATHH
        jmp show
