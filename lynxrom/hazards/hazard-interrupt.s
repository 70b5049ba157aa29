; 6 x 7, with an interrupt between the operands whose handler does a multiply of its own. The twin
; holds interrupts off until it has read its product.

        .include "hazards.inc"

TIMER_1 = 1 << 1

_main:  set_mode 0
        put IRQ_VECTOR, handler
        .ifndef FIXED
        cli
        .endif
        put MATHD, 7
        lda #TIMER_1            ; as if the timer ran out just now
        sta INTSET
        put MATHB, 6
        wait_for_math
        get MATHH
        cli
        jmp show

handler:
        pha
        lda #100
hazard: sta MATHD
        put MATHB, 100
        wait_for_math
        lda #TIMER_1
        sta INTRST
        pla
        rti
