; A program with a bug, on which to try the check and the debugger.
;
; It halves a ship's speed, then works out how far a shot flies. The range should be 1200.

        .include "lib.inc"

SHOT_SPEED = 40
SHOT_LIFE  = 30

        .zeropage
speed:  .res 2
range:  .res 2

        .code
.proc _main
        lda #SPRSYS_SIGNED
        sta SPRSYS
        lda #<-300
        sta speed
        lda #>-300
        sta speed+1
        jsr brake
        jsr aim
        print "RANGE "
        lda range
        ldx range+1
        jmp _print_decimal
.endproc

; speed = speed x 128 / 256
.proc brake
        lda speed
        sta MATHD
        lda speed+1
        sta MATHC
        lda #128
        sta MATHB
        stz MATHA
wait:   bit SPRSYS
        bmi wait
        lda MATHG
        sta speed
        lda MATHF
        sta speed+1
        rts
.endproc

; range = SHOT_SPEED x SHOT_LIFE
.proc aim
        lda #SHOT_SPEED
        sta MATHD               ; this clears C, so there is no need to write it
        lda #SHOT_LIFE
        sta MATHB
        stz MATHA
wait:   bit SPRSYS
        bmi wait
        lda MATHH
        sta range
        lda MATHG
        sta range+1
        rts
.endproc
