; The readings that C would be too late or too slow to take.

        .include "lib.inc"
        .export _read_echoes, _echoes, _first_pen, _first_stack

        .data
_first_pen:
        .res 2
_first_stack:
        .res 1

; This is linked before the library's start-up code, and runs on into it.
        .segment "STARTUP"
        tsx
        stx _first_stack
        lda GREEN0+14
        sta _first_pen
        lda BLUERED0+14
        sta _first_pen+1

        .bss
_echoes:
        .res 3                  ; the first read, the second or 0, and SERCTL between them

        .code
; Sends two bytes at 9,600 baud, and reads their echoes some time after the transmitter is empty.
; A gives that time, in rounds of 21 ticks.
_read_echoes:
        tax
        inx
        lda #12
        sta TIM4BKUP
        lda SERDAT
        lda SERDAT
        lda #SERCTL_PARITY | SERCTL_OPEN_COLLECTOR | SERCTL_RESET_ERRORS
        sta SERCTL
        lda #'1'
        jsr _serial_put
        lda #'2'
        jsr _serial_put
@sent:  bit SERCTL
        bpl @sent
        lda #SERCTL_TX_EMPTY
@empty: bit SERCTL
        beq @empty
@delay: dex
        bne @delay
        lda SERDAT
        sta _echoes
@rest:  dex                     ; gives a waiting byte the time to move up
        bne @rest
        lda SERCTL
        sta _echoes+2
        and #SERCTL_RX_READY
        beq @store
        lda SERDAT
@store: sta _echoes+1
        jmp serial_init
