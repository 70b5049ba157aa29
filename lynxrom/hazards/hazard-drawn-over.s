; 6 x 7, with a sprite drawn before the product is read.

        .include "hazards.inc"

_main:  jsr _suzy_init
        put MATHD, 7
        put MATHB, 6
        wait_for_math
        .ifndef FIXED
        jsr draw
        .endif
hazard: lda MATHH
        sta answer
        stz answer+1
        jsr draw
        jmp show
