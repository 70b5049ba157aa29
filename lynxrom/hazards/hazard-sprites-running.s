; 6 x 7, squeezed in between starting the sprite engine and going to sleep.

        .include "hazards.inc"

_main:  jsr _suzy_init
        jsr start_drawing
        .ifdef FIXED
        jsr finish_drawing
        .endif
        lda #7
hazard: sta MATHD
        put MATHB, 6
        wait_for_math
        get MATHH
        .ifndef FIXED
        jsr finish_drawing
        .endif
        jmp show
