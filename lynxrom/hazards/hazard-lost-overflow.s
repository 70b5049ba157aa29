; A sum that overflows, with a sprite register written before the overflow bit is read.

        .include "hazards.inc"

_main:  set_mode SPRSYS_ACCUMULATE
        put MATHM, $FFFF
        put MATHK, $FFFF
        put MATHD, 1
        put MATHB, 1
        wait_for_math
        .ifndef FIXED
        stz HOFFL
        .endif
hazard: lda SPRSYS
        and #SPRSYS_OVERFLOW
        sta answer
        stz answer+1
        stz HOFFL
        jmp show
