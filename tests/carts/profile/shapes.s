; Routines whose labels mislead. Ten laps run with the display off and without page mode, so that
; each cycle takes 5 ticks, and only a refresh can add to it.
        .include "lynx.inc"
        .export _main
        .forceimport __STARTUP__

        .code
_main:  sei
        stz DISPCTL
        lda #$8C
        sta MAPCTL
        lda #10
        sta laps
lap:    jsr small
        jsr small + 1
        jsr looping
        jsr by_return
        lda #3
        jsr recurse
        jsr start_suzy
        jsr sleep
        jsr divide
        dec laps
        bne lap

        ; A timer interrupts `patient`, which waits for the tenth time.
        lda #<handler
        sta $FFFE
        lda #>handler
        sta $FFFF
        stz TIM0CTLA
        stz TIM2CTLA
        lda #199
        sta TIM1BKUP
        sta TIM1CNT
        lda #$98
        sta TIM1CTLA
        lda #$FF
        sta INTRST
        cli
        jsr patient
done:   bra done

small:  rts
        ldx #0                  ; has no label: 2 + 256 * 5 - 1 + 6 cycles
:       dex
        bne :-
        rts

looping:
        ldx #20
again:  dex                     ; labels that start no function
        beq leave
        jmp again
leave:  rts

by_return:
        lda #>(target - 1)
        pha
        lda #<(target - 1)
        pha
        rts
target: nop
        rts

recurse:
        dec a
        beq :+
        jsr recurse
:       rts

start_suzy:
        lda #<scb
        sta SCBNEXTL
        lda #>scb
        sta SCBNEXTH
        stz VIDBASL
        lda #$80
        sta VIDBASH
        lda #1
        sta SUZYBUSEN
        sta SPRGO
        rts

sleep:  stz SDONEACK
        stz CPUSLEEP
        rts

divide: lda #1                  ; 176 + 14 * 15 ticks
        sta MATHP
        stz MATHN
        sta MATHE
:       bit SPRSYS
        bmi :-
        rts

patient:
        lda laps
        cmp #10
        bne patient
        rts

handler:
        pha
        lda #$FF
        sta INTRST
        inc laps
        pla
        rti

        .data
laps:   .byte 0
scb:    .byte $01, $90, $20
        .word 0, dot, 0, 0, $4000, $4000
        .byte $01
dot:    .byte 3, $FF, $FF, 0
