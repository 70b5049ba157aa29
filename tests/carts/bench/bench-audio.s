; Plays two tones and two noises, and sweeps their pitch and volume on every line.

        .include "lib.inc"

VOLUME          = 0             ; offsets in a channel
BACKUP          = 4
CHANNEL_SIZE    = 8

        .rodata
; Volume, feedback, output, shifter, backup, control, count, and the rest.
channels:
        .byte $20, $01, 0, 0, 200, $1A, 0, 0
        .byte $20, $01, 0, 0, 150, $19, 0, 0
        .byte $18, $35, 0, 1, 90, $18, 0, 0
        .byte $04, $09, 0, 1, 60, $38, 0, 0

        .code
_main:  ldx #4 * CHANNEL_SIZE - 1
:       lda channels,x
        sta AUD0,x
        dex
        bpl :-
        stz MSTEREO
line:   lda TIM2CNT
:       cmp TIM2CNT
        beq :-
        lsr
        lsr
        sta AUD1+VOLUME
        iny
        tya
        ora #$40
        sta AUD0+BACKUP
        bra line
