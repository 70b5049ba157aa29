; 1000 mod 7, read from M. The twin multiplies the quotient, which is already in CD, and subtracts.

        .include "hazards.inc"

_main:  set_mode 0
        put MATHP, 7
        put MATHH, 1000
        put MATHF, 0
        wait_for_math
        .ifdef FIXED
        put MATHB, 7
        wait_for_math
        lda #<1000
        sec
        sbc MATHH
        .else
hazard: lda MATHM
        .endif
        sta answer
        stz answer+1
        jmp show
