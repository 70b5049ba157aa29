; Routines that are right for some callers only, or that harm theirs. Each has a mended twin.

        .include "lynx.inc"
        .import popa
        .importzp tmp1, regbank
        .export _sub8, _widen, _triple, _twice, _bcd, _store, _low, _square
        .export _sub8_ok, _widen_ok, _triple_ok, _twice_ok, _bcd_ok, _store_ok, _low_ok, _square_ok
        .interruptor handler

        .macro wait_for_math
        .local busy
busy:   bit SPRSYS
        bmi busy
        .endmacro

        .bss
high:   .res 1
cached: .res 1
product: .res 8
first:  .res 2
second: .res 2
table:  .res 16

        .segment "LOWCODE"      ; without which cc65 2.19 cannot link

        .code
_sub8_ok:
        sec
_sub8:  sta tmp1
        php
        jsr popa
        plp
        sbc tmp1
        ldx #0
        rts

_widen_ok:
_low_ok:
        ldx #0
_widen:
_low:   rts

_triple_ok:
        stz high
_triple:
        sta tmp1
        asl a
        rol high
        clc
        adc tmp1
        bcc :+
        inc high
:       ldx high
        rts

_twice: asl a
        sta regbank+4
        txa
        rol a
        tax
        lda regbank+4
        rts

_twice_ok:
        ldy regbank+4
        jsr _twice
        sty regbank+4
        rts

_bcd:   sed
        clc
        adc #0
        ldx #0
        rts

_bcd_ok:
        jsr _bcd
        cld
        rts

_store_ok:
        and #15
_store: tax
        sta table,x
        ldx #0
        rts

; One loop clears two variables, on purpose.
clears: ldx #3
:       stz first,x
        dex
        bpl :-
        rts

; A, unless X holds one value in 256.
picky:  cpx #$5A
        bne :+
        inc a
:       rts

; A, unless a timer has one count in 256.
timely: ldy TIM0CNT
        cpy #$FE
        bne :+
        eor #1
:       rts

; A, whatever the buttons say.
glances:
        ldy JOYSTICK
        rts

; X:A = A x Y. Eight shifts push out whatever `high` held.
shifts: sta first
        sty second
        lda #0
        ldx #8
:       lsr first
        bcc :+
        clc
        adc second
:       ror a
        ror high
        dex
        bne :--
        tax
        lda high
        rts

; X:A + cached, which just one input changes.
rarely: cpx #$5A
        bne :+
        cmp #$A5
        bne :+
        inc cached
        rts
:       ora cached
        rts

; The 64 bits at `product`, plus 1.
next64: ldx #0
:       inc product,x
        bne :+
        inx
        cpx #8
        bne :-
:       rts

; Leaves the product of A and X in Suzy.
in_suzy:
        stz SPRSYS
        sta MATHD
        stx MATHB
        stz MATHA
        wait_for_math
        rts

_square_ok:
        php
        sei
        jsr _square
        plp
        rts

_square:
        tax
        jsr in_suzy
        lda MATHH
        ldx MATHG
        rts

handler:
        stz MATHD
        stz MATHB
        stz MATHA
        clc
        rts
