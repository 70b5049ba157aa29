; 5 x -3, then 3 x 5 with only the low byte of CD written. The 5 inherits the sign of the -3.

        .include "hazards.inc"

_main:  set_mode SPRSYS_SIGNED
        put MATHD, -3
        put MATHB, 5
        wait_for_math

        lda #5
        sta MATHD
        .ifdef FIXED
        stz MATHC
        .endif
        lda #3
        sta MATHB
hazard: stz MATHA
        wait_for_math
        get MATHH
        jmp show
