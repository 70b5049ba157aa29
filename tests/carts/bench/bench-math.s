; Signed multiplies and divides without end, each waited for and its result used.

        .include "lib.inc"

        .zeropage
sum:    .res 2

        .code
_main:  lda #SPRSYS_SIGNED
        sta SPRSYS
next:   stx MATHD
        sty MATHC
        lda sum
        sta MATHB
        lda sum+1
        sta MATHA
:       bit SPRSYS
        bmi :-
        stx MATHP
        sty MATHN
        lda MATHE
        sta MATHE
:       bit SPRSYS
        bmi :-
        clc
        lda MATHD
        adc #37
        sta sum
        lda MATHC
        adc sum+1
        sta sum+1
        sta SCREEN,x
        inx
        bne next
        iny
        bra next
