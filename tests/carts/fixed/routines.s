; Routines for the tests of `mathland sweep`. Most have one fault, which their comment gives.

        .include "lib.inc"
        .import popax
        .export _stale_sign_mul, _keeps_argument

        .macro wait_for_math
        .local busy
busy:   bit SPRSYS
        bmi busy
        .endmacro

        .bss
factor: .res 1
low:    .res 2
high:   .res 1
far:    .res 1

        .code

; Right on any console: X:A = A x factor.
mul8:   stz SPRSYS
mul8_in_any_mode:               ; trusts the modes
        sta MATHD
mul8_by_old_cd:                 ; and trusts CD
        lda factor
        sta MATHB
        stz MATHA
        wait_for_math
        lda MATHH
        ldx MATHG
        rts

; int stale_sign_mul(int a, unsigned char b): writing D alone keeps CD's old sign.
_stale_sign_mul:
        ldy #SPRSYS_SIGNED
        sty SPRSYS
        sta MATHD
        jsr popax
        sta MATHB
        stx MATHA
        wait_for_math
        lda MATHG
        ldx MATHF
        rts

; A = A x X, read without waiting.
hasty:  stz SPRSYS
        sta MATHD
        stx MATHB
        stz MATHA
        lda MATHH
        rts

; The same after a counted wait, which is long enough unless accumulate mode was left on.
counted:
        sta MATHD
        stx MATHB
        stz MATHA
        nop
        nop
        nop
        lda MATHH
        rts

; A = A x X through the accumulator, of which it clears only the lower half.
half_cleared:
        ldy #SPRSYS_ACCUMULATE
        sty SPRSYS
        stz MATHM
        sta MATHD
        stx MATHB
        stz MATHA
        wait_for_math
        lda MATHM
        ora MATHK
        rts

; A = the overflow flag after a small product, without clearing it first.
old_overflow:
        stz SPRSYS
        sta MATHD
        sta MATHB
        stz MATHA
        wait_for_math
        lda SPRSYS
        and #SPRSYS_OVERFLOW
        rts

; A = A | 1, by SMB0, which a Lynx I lacks.
sets_bit:
        sta $F0
        .byte $87, $F0
        lda $F0
        rts

; high:low += Y, in 24 bits.
add24:  tya
        clc
        adc low
        sta low
        bcc :+
        inc low+1
        bne :+
        inc high
:       rts

; C:A = A + factor + C
add_with_carry:
        adc factor
        rts

; A = 1, if every call starts afresh. It changes its own code, RAM, a timer and a Suzy register.
counts: inc far
        inc TIM5BKUP
        inc HOFFL
        lda far
        ora TIM5BKUP
        ora HOFFL
patch:  ora #0
        inc patch+1
        rts

; At a known place in a page, so that its ticks can be worked out by hand.
        .segment "ALIGNED"
        .align 16
timed:  nop
        nop
        rts

        .code
; Takes longer for a larger X, with interrupts allowed.
delay:  cli
:       dex
        bne :-
        rts

; Each of these returns A, unless that is 7.
        .macro unless_seven
        cmp #7
        beq :+
        rts
:
        .endmacro

hangs:  unless_seven
        bra *

breaks: unless_seven
        brk

pushes: unless_seven
        pha
        rts

pushes_two:
        unless_seven
        ldx #$A0
        phx
        phx
        rts

pulls:  unless_seven
        plx
        plx
        rts

; int keeps_argument(int a, int b) leaves `a` on the C stack.
_keeps_argument:
        rts
