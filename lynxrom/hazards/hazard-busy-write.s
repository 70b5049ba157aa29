; 1000 / 10, with the next divisor written while the divide is still running.

        .include "hazards.inc"

_main:  set_mode 0
        put MATHP, 10
        put MATHH, 1000
        put MATHF, 0
        .ifdef FIXED
        wait_for_math
        .endif
        lda #20
hazard: sta MATHP
        wait_for_math
        get MATHD
        jmp show
