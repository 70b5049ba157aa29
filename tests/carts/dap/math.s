; Signed products on Suzy. multiply_short has a stale-sign bug.
        .include "lynx.inc"
        .include "modes.inc"
        .export _multiply, _multiply_short
        .import popax

        .segment "LOWCODE"      ; cc65 2.19 cannot link a cart without it
        .code
_multiply_short:
        signed_mode
        sta MATHD
        bra start
_multiply:
        signed_mode
        sta MATHD
        stx MATHC
start:  jsr popax
        sta MATHB
        stx MATHA
wait:   bit SPRSYS
        bmi wait
        lda MATHH
        ldx MATHG
        rts
