; Keeps every unit busy, for the debugger's tests. Each lap multiplies, draws a sprite, sends a
; byte and adds the joystick to a sum, under a timer interrupt and with a tone playing.

        .include "lib.inc"

IRQ_TIMER_BIT = 1 << 1
STACKED_B     = $10

        .zeropage
laps:    .res 2
irqs:    .res 1
brks:    .res 1
buttons: .res 1

        .code
.proc _main
        jsr _suzy_init
        lda #<handler
        sta IRQ_VECTOR
        lda #>handler
        sta IRQ_VECTOR+1
        lda #60
        sta TIM1BKUP
        lda #TIMER_INTERRUPT | TIMER_RELOAD | TIMER_COUNT
        sta TIM1CTLA
        ldx #tone_end - tone - 1
tune:   lda tone,x
        sta AUD0,x
        dex
        bpl tune
        cli
.endproc

.proc lap
        jsr square
        jsr draw
        lda JOYSTICK
        clc
        adc buttons
        sta buttons
        sta SERDAT
        inc laps
        bne lap
        inc laps+1
        jsr misbehave
        bra lap
.endproc

.proc square
        lda laps
        sta MATHD
        sta MATHB
        stz MATHA
        jsr wait
        lda MATHH
        sta sprite_x
        rts
.endproc

.proc wait
        bit SPRSYS
        bmi wait
        rts
.endproc

.proc draw
        lda #<sprite
        sta SCBNEXTL
        lda #>sprite
        sta SCBNEXTH
        lda #1
        sta SPRGO
sleep:  stz SDONEACK
        stz CPUSLEEP
        bit SPRSYS
        bne sleep
        rts
.endproc

; Every 256 laps: a division by zero, a sum that overflows, and two BRKs.
.proc misbehave
        stz MATHP
        stz MATHH
        stz MATHF
        stz MATHE
        jsr wait
        lda #SPRSYS_ACCUMULATE | SPRSYS_NO_COLLIDE
        sta SPRSYS
        lda #$FF
        sta MATHM
        sta MATHL
        sta MATHK
        sta MATHJ
        sta MATHD
        sta MATHB
        stz MATHA
        jsr wait
        lda #SPRSYS_NO_COLLIDE
        sta SPRSYS
trap:   .byte $00, $42
crash:  .byte $00, $07
        rts
.endproc

.proc handler
        pha
        phx
        tsx
        lda $0103,x
        and #STACKED_B
        beq timer
        inc brks
        bra done
timer:  inc irqs
        lda #IRQ_TIMER_BIT
        sta INTRST
done:   plx
        pla
        rti
.endproc

        .data
tone:   .byte $40, $01, $00, $00, 200, TIMER_RELOAD | TIMER_COUNT
tone_end:

; One pixel, stretched to 16 by 8 and drawn with exclusive or, so that every lap changes the screen.
sprite: .byte $C6, $90, $20
        .word 0, pixel
sprite_x:
        .word 0, 0, $1000, $0800
        .byte $01, $23, $45, $67, $89, $AB, $CD, $EF
pixel:  .byte 2, $10, 0
