; Makes the same bus cycles as the first two frames of the capture lynx2-mikey-page_mode: the
; addresses are those seen there, and the instructions are any that fit them. It polls for the end
; of a frame, and then times a run of one instruction, first in page mode and then without.
; After three such pairs the capture goes on to draw text, which this does not.

        .include "captured.inc"

SERCTL_BREAK    = $02
results         = $1F57
old_mapctl      = $1F5D

; A Lynx II reads MAPCTL's top bit inverted, so putting it back turns page mode off, or on again.
        .macro start_timing page_mode
        jsr reset_timer
        lda MAPCTL
        sta old_mapctl
        .if page_mode
        and #<~MAPCTL_NO_PAGE_MODE
        .else
        ora #MAPCTL_NO_PAGE_MODE
        .endif
        sta MAPCTL
        lda #TIMER_COUNT
        sta TIM6CTLA
        .endmacro

        .macro end_timing number
        stz TIM6CTLA
        lda old_mapctl
        sta MAPCTL
        sec
        lda #$FF
        sbc TIM6CNT
        sta results + number
        rts
        .endmacro

_main:  ldx #$FD
        txs
        jmp again

        pad_to $0298
await_frame:
@shown: lda TIM2CNT
        beq @shown
@last:  lda TIM2CNT
        bne @last
@first: lda TIM2CNT
        beq @first
        rts

; A pulse on the cable, for the analyser.
mark:   lda #SERCTL_OPEN_COLLECTOR | SERCTL_BREAK
        sta SERCTL
        lda #SERCTL_OPEN_COLLECTOR
        sta SERCTL
        rts

reset_timer:
        stz TIM6CTLA
        stz TIM6CTLB
        lda #$FF
        sta TIM6BKUP
        sta TIM6CNT
        rts

        .repeat 6, run
.ident(.sprintf("run%d", run)):
        start_timing run .mod 2 = 0
        .if run < 2
        .res 200, ONE_CYCLE_NOP
        .elseif run < 4
        .repeat 200
        lda #0
        .endrepeat
        .else
        .repeat 100
        lda $2ACC + (run - 4) * $400
        .endrepeat
        .endif
        end_timing run
        .endrepeat

all_runs:
        sei
        .repeat 3, pair
        jsr await_frame
        jsr mark
        jsr .ident(.sprintf("run%d", 2 * pair))
        jsr .ident(.sprintf("run%d", 2 * pair + 1))
        .endrepeat
        cli
        rts

        pad_to $0E3C
again:  jsr all_runs
        bra again
        .reloc
