; The worked examples of the SNESdev wiki's pages on multiplication and division, and of the
; "Hardware math" tutorial. EXAMPLE chooses one, and WAIT is the cycles that it waits. Each leaves
; its result from $00 up.
        .include "snes.inc"

main:
.if EXAMPLE = 1                 ; 42 x 129
        multiply 42, 129
        pause WAIT
read:   keep RDMPY, 2, 0

.elseif EXAMPLE = 2             ; 256 / 2
        divide 256, 2
        pause WAIT
read:   keep RDDIV, 4, 0

.elseif EXAMPLE = 3             ; 257 / 2
        divide 257, 2
        pause WAIT
read:   keep RDDIV, 4, 0

.elseif EXAMPLE = 4             ; 255 x 255, read with a long address
        multiply 255, 255
        pause WAIT
        lda f:RDMPY
        sta 0
        keep RDMPY+1, 1, 1

.elseif EXAMPLE = 5             ; a zero divisor, read with a long address
        divide $1234, 0
        pause WAIT
        lda f:RDDIV
        sta 0
        keep RDDIV+1, 3, 1

.elseif EXAMPLE = 6             ; eight products, each waited for by fetching the next factor
        rep #$10
        ldy #factors
        put WRMPYA, 200
        lda a:0,y
    .repeat 8, i
        sta WRMPYB
      .if WAIT
        lda a:i+1,y
        ldx RDMPY
      .else
        ldx RDMPY
        lda a:i+1,y
      .endif
        stx 2*i
    .endrepeat
        stp
factors:
        .byte 1, 2, 3, 5, 8, 13, 128, 255, 0

.elseif EXAMPLE = 7             ; a product is valid sooner for each leading zero of WRMPYA
        multiply $3F, 255
        pause WAIT
        keep RDMPY, 2, 0

.elseif EXAMPLE = 8             ; a second multiply must wait its turn
        multiply 200, 100
        pause WAIT
        sta WRMPYB
        pause 5
        keep RDMPY, 2, 0

.elseif EXAMPLE = 9             ; likewise a second divide
        divide 50000, 7
        pause WAIT
        sta WRDIVB
        pause 13
        keep RDDIV, 4, 0

.elseif EXAMPLE = 10            ; a multiply leaves WRMPYB in RDDIV
        multiply 42, 129
        pause WAIT
        keep RDDIV, 2, 0

.elseif EXAMPLE = 11            ; the PPU: -30000 x 9, -1 x -1, and a factor of one byte
        put M7A, <-30000, >-30000
        put M7B, 9
        keep MPY, 3, 0
        put M7A, $FF, $FF
        put M7B, $FF
        keep MPY, 3, 3
        put M7A, 200
        stz M7A
        put M7B, 100
        keep MPY, 3, 6

.elseif EXAMPLE = 12            ; three times a number, by a shift
        lda #21
        sta 0
        asl
        adc 0
        sta 0
.endif
