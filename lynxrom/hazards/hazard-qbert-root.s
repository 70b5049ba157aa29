; 300 x 200 / 7, with E written to start the divide before the multiply is done. The display
; may take the bus in between and let the multiply finish, so it is tried several times.

        .include "hazards.inc"

_main:  set_mode 0
        put MATHP, 7
        ldx #8
again:  put MATHD, 200
        put MATHB, 300
        .ifdef FIXED
        wait_for_math
        .endif
hazard: stz MATHE
        wait_for_math
        dex
        bne again
        get MATHD
        jmp show
