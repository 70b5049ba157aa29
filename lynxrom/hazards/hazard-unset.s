; A sum of one product, 6 x 7, in an accumulator that was never cleared.

        .include "hazards.inc"

_main:  set_mode SPRSYS_ACCUMULATE
        .ifdef FIXED
        stz MATHM
        stz MATHK
        .endif
        put MATHD, 7
        put MATHB, 6
        wait_for_math
hazard: lda MATHM
        sta answer
        stz answer+1
        jmp show
