; Makes the same bus cycles as the capture lynx2-mikey-laoo_slope60_test-60hz: the addresses are
; those seen there. Each line's interrupt breaks into a run of NOPs, waits one cycle less than the
; line before, and writes the palette twice. It never returns, so the stack goes round and round.

        .include "lib.inc"
        .export _main

ONE_CYCLE_NOP   = $03
VISIBLE_LINES   = 102
FIRST_S         = $13           ; so that the stack meets the refresh as in the capture

        .macro pad_to address
        .res address - *
        .endmacro

; This comes before the library's start-up code, and never gets there.
        .segment "STARTUP"
        .org $0200
_main:  sei
        ldx #FIRST_S
        txs
        lda #MAPCTL_HIDE_ROM | MAPCTL_HIDE_VECTORS
        sta MAPCTL
        lda #<on_line
        sta IRQ_VECTOR
        lda #>on_line
        sta IRQ_VECTOR+1
        stz DISPADRL
        lda #$C0
        sta DISPADRH
        lda #TIMER_INTERRUPT | TIMER_RELOAD | TIMER_COUNT
        sta TIM0CTLA
        cli
        jmp idle

        pad_to $02B6
idle:   .repeat 300
        nop
        .endrepeat
        jmp idle

on_line:
        lda INTSET
        sta INTRST
        cli
        lda TIM2CNT
        asl
        tax
        lda #$0F
        jmp (waits,x)

; The first two blank lines look beyond this table, find $0303, and go on among the NOPs.
waits:  .repeat VISIBLE_LINES + 1, line
        .word .ident(.sprintf("wait%d", line))
        .endrepeat

        .repeat VISIBLE_LINES + 1, line
.ident(.sprintf("wait%d", line)):
        .res 80 + line, ONE_CYCLE_NOP
        sta GREEN0
        stz GREEN0
        .if line = 0
        sta BLUERED0
        stz BLUERED0
        .endif
        jmp idle
        .endrepeat
        .reloc
