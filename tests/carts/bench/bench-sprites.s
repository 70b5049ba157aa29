; Draws without end: a background, a scaled and tilted sprite, and a chain of small ones.

        .include "lib.inc"

SMALL_COUNT     = 40
BACKGROUND      = $C1           ; SPRCTL0: four bits a pixel
NORMAL          = $C4
LITERAL         = $80           ; SPRCTL1
WITH_SIZE       = $10
WITH_TILT       = $30
SAME_PALETTE    = $08

        .data
backdrop:
        .byte BACKGROUND, LITERAL | WITH_SIZE, 0
        .word tilted, dot, 0, 0, 160 * $100, 102 * $100
        .byte $01, $23, $45, $67, $89, $AB, $CD, $EF
tilted: .byte NORMAL, WITH_TILT | SAME_PALETTE, 0
        .word small, packed
tilted_x:
        .word 0, 10, $400, $500, 4, $40
small:  .repeat SMALL_COUNT, i
        .byte NORMAL, WITH_SIZE | SAME_PALETTE, 0
        .word (* + 12) * (i < SMALL_COUNT - 1), packed, i * 57 .mod 148, i * 9 / 4, $100, $100
        .endrepeat

        .rodata
dot:    .byte 3, $60, $00, 0
; Each line is a literal packet of pens 1 to 6, and a run of seven of pen 2.
packed: .repeat 12
        .byte 7, $A8, $91, $A2, $B1, $88, $00
        .endrepeat
        .byte 0

        .code
_main:  jsr _suzy_init
next:   lda #<backdrop
        sta SCBNEXTL
        lda #>backdrop
        sta SCBNEXTH
        lda #1
        sta SPRGO
        stz CPUSLEEP
        stz SDONEACK
        inc tilted_x
        bra next
