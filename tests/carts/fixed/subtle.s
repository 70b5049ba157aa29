; Routines that give the right results from the state at main, and yet cannot be trusted.

        .include "lynx.inc"
        .import popa
        .importzp tmp1, tmp2, ptr1
        .interruptor handler

; After cc65 2.19 the C stack's pointer has another name, but it is still 2 below sreg.
        .importzp sreg
stack   = sreg - 2

        .macro wait_for_math
        .local busy
busy:   bit SPRSYS
        bmi busy
        .endmacro

        .segment "APPZP" : zeropage
        .res $20                ; past the bytes that a loader sets
never:  .res 1

        .bss
answer: .res 2
frames: .res 1
marks:  .res 4
after:  .res 1
wide:   .res 8
rare:   .res 1

        .segment "LOWCODE"      ; without which cc65 2.19 cannot link

        .code
; Each of these reads a byte that it has not set.
adds_unset:
        ldx never
        cpx #$77
        bne :+
        inc a
:       rts

adds_temporary:
        ldx tmp2
        cpx #$77
        bne :+
        inc a
:       rts

; Takes its first argument, a byte, for a word.
_too_wide:
        ldy #1
        lda (stack),y
        pha
        jsr popa
        plx
        rts

heeds_frames:
        ora frames
        rts

; Leaves the high byte of its answer as it was.
half_answer:
        sta answer
        rts

; Drops its first argument, as if the stack never crossed a page.
_drops: inc stack
        inc stack
        rts

_drops_ok:
        pha
        jsr popa
        jsr popa
        pla
        rts

; Takes its caller's local for its argument.
_clobbers:
        sta (stack)
        rts

; Clears one byte too many.
clears: ldx #4
:       stz marks,x
        dex
        bpl :-
        rts

; marks[A] = 1
marks_one:
        clc
        adc #<marks
        sta ptr1
        lda #0
        adc #>marks
        sta ptr1+1
        lda #1
        sta (ptr1)
        rts

; A times A + 1, where A is below 255.
steps_in_suzy:
        stz SPRSYS
        sta MATHD
        sta MATHB
        inc MATHB
        bra multiply

; A times A, by indexed stores.
indexes_suzy:
        ldx #0
        stz SPRSYS
        sta MATHD,x
        sta MATHB,x
multiply:
        stz MATHA
        wait_for_math
        lda MATHH
        ldx MATHG
        rts

; With the carry clear, it writes the next operand too soon, though the same one.
hasty:  stz SPRSYS
        sta MATHD
        sta MATHB
        stz MATHA
        bcs :+
        sta MATHD
:       wait_for_math
        lda MATHH
        ldx MATHG
        rts

; It lets interrupts in while it waits.
patient:
        sei
        stz SPRSYS
        sta MATHD
        sta MATHB
        stz MATHA
        cli
        wait_for_math
        sei
        lda MATHH
        cli
        rts

deaf:   sei
        rts

; Pairs for --same-as.
by_tmp1:
        sta tmp1
        rts
by_tmp2:
        sta tmp2
        rts

to_green:
        sta GCOLMAP
        rts
to_red: sta RBCOLMAP
        rts

rarely_y:
        cmp #$A5
        bne :+
        cpx #$5A
        bne :+
        tya
        and #$80
        sta rare
:       rts
rarely_zero:
        cmp #$A5
        bne :+
        cpx #$5A
        bne :+
        stz rare
:       rts

; `wide`, shifted right.
halve:  lsr wide+7
        .repeat 7, i
        ror wide+6-i
        .endrepeat
nothing:
        rts

; It changes the modes under the main program's feet.
handler:
        lda #1
        sta frames
        lda #$80
        sta SPRSYS
        clc
        rts
