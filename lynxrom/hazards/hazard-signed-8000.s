; The upper half of 2 x -32768, which comes out positive. The twin limits its operand to -32767.

        .include "hazards.inc"

_main:  set_mode SPRSYS_SIGNED
        .ifdef FIXED
        put MATHD, -32767
        .else
        put MATHD, -32768
        .endif
        lda #2
        sta MATHB
hazard: stz MATHA
        wait_for_math
        get MATHF
        jmp show
