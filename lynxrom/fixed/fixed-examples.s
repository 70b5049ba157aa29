; The rest of the cart `fixed`, for the examples in doc/sweep.md: a program that does nothing, two
; routines with a common mistake each, and an approximation.

        .include "lynx.inc"
        .export _main, _naive_mul, _naive_mod, distance
        .import popax
        .importzp tmp1

SIGNED_MODE = $80

        .code
_main:  bra _main

; int naive_mul(int a, int b): an 8.8 product in signed mode.
.proc _naive_mul
        ldy #SIGNED_MODE
        sty SPRSYS
        sta MATHD
        stx MATHC
        jsr popax
        sta MATHB
        stx MATHA
wait:   bit SPRSYS
        bmi wait
        lda MATHG
        ldx MATHF
        rts
.endproc

; unsigned naive_mod(unsigned a, unsigned b): takes Suzy's remainder.
.proc _naive_mod
        sta MATHP
        stx MATHN
        jsr popax
        sta MATHH
        stx MATHG
        stz MATHF
        stz MATHE
wait:   bit SPRSYS
        bmi wait
        lda MATHM
        ldx MATHL
        rts
.endproc

; X:A = about the length of the vector (X, Y): the longer side, and 3/8 of the shorter.
.proc distance
longer = tmp1
        stx longer
        tya
        cmp longer
        bcc :+
        sty longer
        txa
:       lsr
        lsr
        pha
        lsr
        tsx
        clc
        adc $0101,x
        ply
        adc longer
        ldx #0
        bcc :+
        inx
:       rts
.endproc
