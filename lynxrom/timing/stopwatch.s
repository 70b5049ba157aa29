; Times a run of instructions as 42Bastian did: with timer 7 at 64 us, from just after the
; vertical-blank interrupt. Every run ends before the next one.

        .include "lib.inc"
        .export _time_run, _run_start, _pass_ends, _pass_ends_end

_run_start = $3000

        .bss
passes:         .res 1
saved_s:        .res 1
saved_stack:    .res 256
frame_began:    .res 1

        .code
_time_run:
        sta passes
        tsx
        stx saved_s
        ldx #0
:       lda $0100,x
        sta saved_stack,x
        inx
        bne :-

        lda #$FF
        sta TIM7BKUP
        lda #TIMER_RELOAD | TIMER_COUNT | 6
        sta TIM7CTLA
        jsr wait_for_frame
        stz TIM7CNT
        ldx passes
        lda #$FF
        sec
        jmp _run_start

; This is copied to follow the instructions. It does not return, because PHA overwrites the stack.
_pass_ends:
        dex
        beq :+
        jmp _run_start
:       jmp run_ends
_pass_ends_end:

run_ends:
        ldy TIM7CNT
        ldx #0
:       lda saved_stack,x
        sta $0100,x
        inx
        bne :-
        ldx saved_s
        txs
        tya
        eor #$FF
        inc
        ldx #0
        rts

wait_for_frame:
        lda #<on_frame
        sta IRQ_VECTOR
        lda #>on_frame
        sta IRQ_VECTOR+1
        lda #TIMER_INTERRUPT | TIMER_RELOAD | TIMER_COUNT | 7
        sta TIM2CTLA
        lda #$FF
        sta INTRST
        stz frame_began
        cli
:       bit frame_began
        bpl :-
        sei
        rts

on_frame:
        sta INTRST
        dec frame_began
        rti
