; Makes the same bus cycles as the captures of laoo's slope test: the addresses are those seen there.
; Each line's interrupt breaks into a run of NOPs, waits one cycle less than the line before, and
; writes the palette twice. It never returns, so the stack goes round and round.
;
; The cart says where the NOPs are, how long a line is, and so on. It chooses FIRST_S so that the
; stack meets the refresh as in its capture.

        .include "captured.inc"

VISIBLE_LINES   = 102

_main:  sei
        ldx #FIRST_S
        txs
        lda #MAPCTL_HIDE_ROM | MAPCTL_HIDE_VECTORS | PAGE_MODE_BIT
        sta MAPCTL
        lda #<on_line
        sta IRQ_VECTOR
        lda #>on_line
        sta IRQ_VECTOR+1
        stz DISPADRL
        lda #$C0
        sta DISPADRH
        lda #LINE_MICROSECONDS - 1
        sta TIM0BKUP
        lda #TIMER_INTERRUPT | TIMER_RELOAD | TIMER_COUNT
        sta TIM0CTLA
        cli
        jmp idle

        pad_to NOPS_ADDRESS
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

; The first two blank lines look beyond this table. They find $0303, which is among the NOPs; or,
; if there is no wait, the address of a BRK.
waits:  .repeat VISIBLE_LINES + 1, line
        .word .ident(.sprintf("wait%d", line))
        .endrepeat

        .repeat VISIBLE_LINES + 1, line
.ident(.sprintf("wait%d", line)):
        .res SHORTEST_WAIT + line, ONE_CYCLE_NOP
        sta GREEN0
        stz GREEN0
        .if line = 0
        sta BLUERED0
        stz BLUERED0
        .endif
        jmp idle
        .endrepeat
        .reloc
