; Makes the same bus cycles as the capture lynx2-mikey-page_mode does while it waits for the end of
; a frame: the addresses are those seen there.

        .include "lib.inc"
        .export _main

; This comes before the library's start-up code, and never gets there.
        .segment "STARTUP"
        .org $0200
_main:  sei
        ldx #$FB
        txs
        stz DISPADRL
        lda #$20
        sta DISPADRH
@again: jsr await_frame
        bra @again

        .res $029B - *
await_frame:
        lda #0
@last:  cmp TIM2CNT
        bne @last
@first: cmp TIM2CNT
        beq @first
        rts
        .reloc
