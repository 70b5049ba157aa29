; Fixed-point arithmetic on Suzy; fixed.h says what each routine gives.
;
; Everything is done in unsigned mode, since signed mode takes -32768 for a positive number.

        .include "lynx.inc"
        .export _fixed_mul, _fixed_div, _fixed_mod, _fixed_sqrt
        .export _fixed_dot, _fixed_transform, _fixed_sprsys
        .import popax, negax
        .importzp ptr1, ptr2, ptr3, tmp1, tmp2, tmp3, tmp4

MATH_MODES = $C0
ACCUMULATE_MODE = $40

        .data
_fixed_sprsys:
        .byte 0

        .macro modes_off
        lda _fixed_sprsys
        and #<~MATH_MODES
        sta SPRSYS
        .endmacro

        .macro wait_for_math
        .local busy
busy:   bit SPRSYS
        bmi busy
        .endmacro

        .code

; Taken as unsigned, a negative factor is 65536 too large, which adds the other factor to the top
; half of the product. Only the low byte of that reaches the result.
.proc _fixed_mul
b_value = ptr1
        sta b_value
        stx b_value+1
        modes_off
        lda b_value
        sta MATHD
        stx MATHC
        jsr popax
        sta MATHB
        stx MATHA
        bit b_value+1
        bmi :+
        lda #0
:       cpx #$80
        bcc :+
        clc
        adc b_value
:       sta tmp1
        wait_for_math
        lda MATHF
        sec
        sbc tmp1
        tax
        lda MATHG
        rts
.endproc

; A zero divisor needs no test: its quotient is $FFFFFFFF, which is over the limit.
.proc _fixed_div
sign = tmp1
        stx sign
        cpx #$80
        bcc :+
        jsr negax
:       sta MATHP
        stx MATHN
        jsr popax
        cpx #$80
        bcc :+
        tay
        lda sign
        eor #$80
        sta sign
        tya
        jsr negax
:       stz MATHH
        sta MATHG
        stx MATHF
        stz MATHE
        wait_for_math
        lda MATHB               ; the dividend has 24 bits, so A is 0 whenever B is
        bne limit
        lda MATHD
        ldx MATHC
        bpl :+
limit:  lda #<32767
        ldx #>32767
:       bit sign
        bpl :+
        jmp negax
:       rts
.endproc

; Suzy's remainder is faulty in ways that nobody has published, so this is a - a / b x b.
.proc _fixed_mod
a_value = ptr1
b_value = ptr2
        sta b_value
        stx b_value+1
        sta MATHP
        stx MATHN
        modes_off
        jsr popax
        sta a_value
        stx a_value+1
        sta MATHH
        stx MATHG
        stz MATHF
        stz MATHE
        lda b_value
        ldx b_value+1
        wait_for_math
        sta MATHB               ; the quotient is in CD already
        stx MATHA
        lda a_value
        sec
        wait_for_math
        sbc MATHH
        tay
        lda a_value+1
        sbc MATHG
        tax
        tya
        rts
.endproc

; Tries each of the root's 12 bits from the top, and keeps it if the square is at most x x 256.
.proc _fixed_sqrt
square = ptr1
root = ptr2
step = ptr3
        sta square
        stx square+1
        modes_off
        stz root
        stz root+1
        stz step
        lda #>$0800
        sta step+1
next:   lda root+1
        ora step+1
        tax
        lda root
        ora step
        tay
        sty MATHD
        stx MATHC
        sty MATHB
        stx MATHA
        lda #0
        wait_for_math
        cmp MATHH
        lda square
        sbc MATHG
        lda square+1
        sbc MATHF
        bcc :+
        sty root
        stx root+1
:       lsr step+1
        ror step
        bcc next
        lda root
        ldx root+1
        rts
.endproc

.proc _fixed_dot
        sta ptr2
        stx ptr2+1
        jsr popax
        sta ptr1
        stx ptr1+1
        ; and on into dot
.endproc

; X:A = the dot product of the vectors at ptr1 and ptr2. Suzy sums the products, and the negative
; factors are made up for as in fixed_mul.
.proc dot
excess = tmp1
a_low = tmp2
b_low = tmp3
        lda _fixed_sprsys
        and #<~MATH_MODES
        ora #ACCUMULATE_MODE
        sta SPRSYS
        stz MATHM
        stz MATHK
        stz excess
        ldy #0
next:   lda (ptr1),y
        sta a_low
        sta MATHD
        lda (ptr2),y
        sta b_low
        sta MATHB
        iny
        lda (ptr1),y
        sta MATHC
        bpl :+
        lda excess
        clc
        adc b_low
        sta excess
:       lda (ptr2),y
        sta MATHA
        bpl :+
        lda excess
        clc
        adc a_low
        sta excess
:       iny
        wait_for_math
        cpy #6
        bne next
        modes_off
        lda MATHK
        sec
        sbc excess
        tax
        lda MATHL
        rts
.endproc

; The three results wait on the stack, so that `out` may be `v`.
.proc _fixed_transform
out = ptr3
rows = tmp4
        sta out
        stx out+1
        jsr popax
        sta ptr2
        stx ptr2+1
        jsr popax
        sta ptr1
        stx ptr1+1
        lda #3
        sta rows
next:   jsr dot
        pha
        phx
        lda ptr1
        clc
        adc #6
        sta ptr1
        bcc :+
        inc ptr1+1
:       dec rows
        bne next
        ldy #5
:       pla
        sta (out),y
        dey
        bpl :-
        rts
.endproc
