; Prints a log whose every case ends in a check, by which `mathland compare` finds a line that the
; cable lost or altered. src/tools/logs/read/checks.h gives the rule, and check.h the routines.

        .include "lib.inc"
        .export _log_begin, _log_case, _log_end_case, _log_end
        .export _log_char, _log_text, _log_hex8
        .export log_case_number

POLYNOMIAL      = $EDB88320     ; CRC-32, lowest bit first

        .zeropage
crc:    .res 4
cursor: .res 2

        .bss
log_case_number:
        .res 2
total:  .res 2                  ; follows the number, as in the check
in_case:
        .res 1

        .code
_log_begin:
        sta total
        stx total+1
        print "# checked log of "
        jsr print_total
        print " cases"
        jmp _print_newline

_log_case:
        jsr _log_end_case
        inc in_case
        inc log_case_number
        bne @start
        inc log_case_number+1
@start: lda #$FF
        ldx #3
@fill:  sta crc,x
        dex
        bpl @fill
        jsr _print_newline
        load_text "case "
_log_text:
        sta cursor
        stx cursor+1
@next:  lda (cursor)
        beq return
        jsr _log_char
        inc cursor
        bne @next
        inc cursor+1
        bra @next
return: rts

_log_end_case:
        lda in_case
        beq return
        stz in_case
        ldx #0
@number:
        lda log_case_number,x
        jsr add_to_crc
        inx
        cpx #4
        bne @number
        print "# check "
        lda log_case_number
        ldx log_case_number+1
        jsr _print_decimal
        lda #'/'
        jsr _print_char
        jsr print_total
        lda #' '
        jsr _print_char
        ldx #3
@digits:
        lda crc,x
        eor #$FF
        jsr _print_hex8
        dex
        bpl @digits
        jmp _print_newline

_log_end:
        jsr _log_end_case
        jsr _print_newline
        print "# end of log"
        jsr _print_newline
        jmp _serial_flush

print_total:
        lda total
        ldx total+1
        jmp _print_decimal

_log_hex8:
        pha
        .repeat 4
        lsr a
        .endrepeat
        jsr @digit
        pla
        and #$0F
@digit: cmp #10
        bcc @decimal
        adc #'A' - '0' - 10 - 1
@decimal:
        adc #'0'
_log_char:
        pha
        jsr _print_char
        pla
        cmp #' '
        beq @done
        cmp #'a'
        bcc add_to_crc
        cmp #'z' + 1
        bcs add_to_crc
        and #<~('a' - 'A')
        bra add_to_crc
@done:  rts

add_to_crc:
        phx
        eor crc
        ldx #8
@bit:   lsr crc+3
        ror crc+2
        ror crc+1
        ror a
        bcc @even
        pha
        .repeat 3, i
        lda crc+1+i
        eor #<(POLYNOMIAL >> (8 * (i + 1)))
        sta crc+1+i
        .endrepeat
        pla
        eor #<POLYNOMIAL
@even:  dex
        bne @bit
        sta crc
        plx
        rts
