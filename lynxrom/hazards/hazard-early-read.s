; 1000 / 10, with the quotient read while the divide is still running.

        .include "hazards.inc"

_main:  set_mode 0
        put MATHP, 10
        put MATHH, 1000
        put MATHF, 0
        .ifdef FIXED
        wait_for_math
        .endif
hazard: lda MATHD
        sta answer
        stz answer+1
        jmp show
