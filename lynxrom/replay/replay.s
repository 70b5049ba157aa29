; The fixed part of every cart from `mathland make-cart`.
;
; The log comes as chunks of machine code, each packed with Deflate and led by its packed size. A
; chunk works Suzy, keeps what it reads in RESULTS, and prints it through `script`. src/tools/logs/maker
; writes the chunks, and counts every cycle of `sync` and `delay`.

        .include "lib.inc"
        .import _log_begin, _log_case, _log_end_case, _log_end, _log_char, _log_hex8
        .import log_case_number
        .import _steady_clock, _normal_clock, _aim_at_sprite, _draw_sprite
        .import _inflatemem, pushax, __BSS_RUN__, __BSS_SIZE__

RESULTS         = SPARE_SCREEN
CHUNK           = RESULTS + $400
CHUNK_END       = SCREEN
PACKED          = __BSS_RUN__ + __BSS_SIZE__
PACKED_END      = SPARE_SCREEN - $400   ; the C stack is above

SUZY_BYTES      = $30
MATH_MIRROR     = $40
BLOCK_PAGES     = 4                     ; of 256 bytes, in a block of the cart

SHOWN           = 5                     ; differences on the screen, of two rows each
FIRST_SHOWN_ROW = 6
NAME_COLUMNS    = TEXT_COLUMNS - 7

        .zeropage
cursor:         .res 2                  ; in a script
result:         .res 2                  ; the next to be printed
packed:         .res 2
place:          .res 2
left:           .res 2
size:           .res 1

        .bss
first_bytes:    .res SUZY_BYTES         ; what Suzy held when the cart started
first_sign:     .res 1                  ; $FF if CD's sign latch was negative
kept_bytes:     .res SUZY_BYTES
name:           .res NAME_COLUMNS + 1
differences:    .res 2
block_left:     .res 2

        .data
; The host finds this by its tag. It fills in the first four words, and reads the rest.
        .byte "MLREPLAY"
next_block:     .word 0                 ; 0 if the chunks are in memory, at PACKED
case_count:     .word 0
read_count:     .word 0
untimed_count:  .word 0
        .addr PACKED, PACKED_END, RESULTS, CHUNK, CHUNK_END
        .addr start_case, sync, wait_done, delay, draw, script

        .code
_main:  jsr keep_first_state
        jsr _suzy_init
        lda #TO_SCREEN
        sta _print_to
        print "Mathland: replaying a log"
        jsr pause
        lda #TO_SERIAL
        sta _print_to
        jsr _print_newline
        print "chip suzy"
        jsr _print_newline
        print "source A cart from make-cart, on a machine that the log's owner should name here"
        jsr _print_newline
        lda case_count
        ldx case_count+1
        jsr _log_begin

        jsr lock_refresh
        lda #<PACKED
        sta packed
        lda #>PACKED
        sta packed+1
@chunk: jsr unpack
        bcc @end
        jsr CHUNK
        bra @chunk
@end:   jsr _normal_clock
        lda #$9E
        sta TIM0BKUP

        jsr _log_end_case
        jsr _print_newline
        print "# "
        jsr print_differences
        jsr _log_end
        ; Falls through.

show_totals:
        lda #TO_SCREEN
        sta _print_to
        lda #2
        sta _screen_row
        stz _screen_column
        lda #PEN_WHITE
        sta _screen_pen
        print "Cases: "
        lda case_count
        ldx case_count+1
        jsr _print_decimal
        jsr _print_newline
        ldx #PEN_GREEN
        lda differences
        ora differences+1
        beq @pen
        ldx #PEN_RED
@pen:   stx _screen_pen
        jsr print_differences
        lda untimed_count
        ora untimed_count+1
        bne show_untimed
        rts

show_untimed:
        lda #PEN_YELLOW
        sta _screen_pen
        print "Not timed as in the log: "
        lda untimed_count
        ldx untimed_count+1
        jmp _print_decimal

print_differences:
        lda differences
        ldx differences+1
        jsr _print_decimal
        print " of "
        lda read_count
        ldx read_count+1
        jsr _print_decimal
        print " reads differ from the log"
        jmp _print_newline

; A third of a second or so, in which an uploader can turn from sending to listening.
pause:  ldy #3
        stz left
        ldx #0
@spin:  dex
        bne @spin
        dec left
        bne @spin
        dey
        bne @spin
        rts

; The chunks

; Unpacks the next one, or returns with the carry clear.
unpack: lda next_block
        beq @size
        jsr load_packed
@size:  ldy #1
        lda (packed),y
        ora (packed)
        clc
        beq @done
        lda #<CHUNK
        ldx #>CHUNK
        jsr pushax
        lda #2
        jsr skip_packed_size
        jsr _inflatemem
        ldy #1
        lda (packed),y
        tax
        lda (packed)
        clc
        adc place
        sta packed
        txa
        adc place+1
        sta packed+1
        sec
@done:  rts

; Leaves `packed` plus A in `place`, and in A and X.
skip_packed_size:
        clc
        adc packed
        ldx packed+1
        bcc @store
        inx
@store: sta place
        stx place+1
        rts

; Copies a chunk and its size from the cart to PACKED.
load_packed:
        lda #<PACKED
        sta packed
        sta place
        lda #>PACKED
        sta packed+1
        sta place+1
        jsr copy_cart_byte
        sta left
        jsr copy_cart_byte
        sta left+1
@next:  lda left
        bne @byte
        dec left+1
        bmi @done
@byte:  dec left
        jsr copy_cart_byte
        bra @next
@done:  rts

copy_cart_byte:
        lda block_left
        bne @read
        lda block_left+1
        bne @page
        jsr select_block
        lda #BLOCK_PAGES
        sta block_left+1
@page:  dec block_left+1
@read:  dec block_left
        lda RCART0
        sta (place)
        inc place
        bne @done
        inc place+1
@done:  rts

; Shifts the next block's number into the cart, highest bit first. The host leaves the last block
; empty, so the number never comes round to 0.
select_block:
        lda next_block
        inc next_block
        ldx #8
@bit:   asl a
        ldy #IODAT_REST
        bcc @put
        ldy #IODAT_REST | IODAT_CART_ADDRESS
@put:   sty IODAT
        ldy #3                  ; power on, and the strobe
        sty SYSCTL1
        dey
        sty SYSCTL1
        dex
        bne @bit
        lda #IODAT_REST         ; the address line also switches the cart off
        sta IODAT
        rts

; Suzy

keep_first_state:
        ldx #SUZY_BYTES-1
@byte:  lda SUZY+MATH_MIRROR,x
        sta first_bytes,x
        dex
        bpl @byte
        lda #1
        sta SUZYBUSEN
        ldx #SPRSYS_SIGNED
        stx SPRSYS
        sta MATHD               ; a low byte alone leaves the latch as it is
        sta MATHB
        stz MATHA
        jsr wait_done
        lda MATHE
        sta first_sign
        rts

; A console cannot be switched off between cases, so each gets Suzy back as the cart found her.
start_case:
        lda #SPRSYS_SIGNED
        sta SPRSYS
        lda #1
        sta MATHD
        lda first_sign
        sta MATHC
        stz SPRSYS
        stz MATHA               ; an unsigned multiply clears last carry
        jsr wait_done
        stz MATHM               ; clears overflow
        ldx #0
@byte:  lda first_bytes,x       ; the sprite addresses start nothing
        sta SUZY,x
        inx
        cpx #SUZY_BYTES
        bne @byte
        jsr wait_done
        lda #SPRSYS_CLEAR_UNSAFE
        sta SPRSYS
        jmp sync

; Draws a sprite that shows nothing. In a log, drawing leaves the registers as they were.
draw:   ldx #SUZY_BYTES-1
@keep:  lda SUZY+MATH_MIRROR,x
        sta kept_bytes,x
        dex
        bpl @keep
        ldx #SUZY_BYTES-2
@clear: stz SUZY,x              ; a low byte clears its high byte
        dex
        dex
        bpl @clear
        lda #>SCREEN
        sta VIDBASH
        jsr _aim_at_sprite
        jsr _draw_sprite
        ldx #0
@put:   lda kept_bytes,x
        sta SUZY,x
        inx
        cpx #SUZY_BYTES
        bne @put
        jmp sync

; Time
;
; Without page mode and the display, every cycle takes 5 ticks, and only the DRAM's refresh holds
; the CPU up: for 4 ticks in every 256. It comes 6 us after an edge of the timers' 16 us clock.
; This puts the line timer in step with it, so that its count tells where the next one falls.
REFRESH_DELAY = 6
lock_refresh:
        jsr _steady_clock
        lda #$9F
        sta TIM0BKUP
        sta TIM6BKUP
        lda #TIMER_RELOAD | TIMER_COUNT | 4
        sta TIM6CTLA
        ldy #REFRESH_DELAY
@try:   lda TIM6CNT             ; a round takes 19 us, so it starts in each of the 16 in turn
        ldx #6
        jsr delay
        cmp TIM6CNT             ; 15 us later: the same only if that was the first
        nop
        nop
        bne @try
        sty TIM0CNT
        stz TIM6CTLA
        rts

        .segment "ALIGNED"
; Gives up in the end: nobody knows that a misused block ever finishes.
wait_done:
        ldx #0
@poll:  bit SPRSYS
        bpl sync
        dex
        bne @poll

; Returns at one tick of the refresh's period. A timer answers only once a microsecond, so a round
; takes five whether or not a refresh falls in it, and one round in sixteen sees the count wanted.
sync:   lda #$0F
        ldx #0
@poll:  bit TIM0CNT
        beq @done
        nop
        dex
        bne @poll
@done:  rts

; With the ldx and the jsr, this takes 13 cycles and 5 for each round.
delay:  dex
        bne delay
        rts
        .assert >* = >wait_done, lderror, "a branch to another page would take a cycle more"

; Scripts

        .code
; Prints the text that follows the call, up to a zero. The codes below a line feed stand for:
;   1 to 4   so many bytes of the results, as a number
;   5        a comparison of the latest results: their size, then each byte's value and mask, lowest
;            first, and then the register's name and a zero
;   6        the start of a case, whose name follows
script: pla
        sta cursor
        pla
        sta cursor+1
        lda #<RESULTS
        sta result
        lda #>RESULTS
        sta result+1
@next:  jsr next_byte
        beq @end
        jsr perform
        bra @next
@end:   lda cursor+1
        pha
        lda cursor
        pha
        rts

next_byte:
        inc cursor
        bne @load
        inc cursor+1
@load:  lda (cursor)
        rts

perform:
        cmp #5
        bcc print_result
        beq compare
        cmp #6
        beq print_case
        jmp _log_char

print_result:
        tay
        pha
@byte:  dey
        lda (result),y
        jsr _log_hex8
        tya
        bne @byte
        pla
        clc
        adc result
        sta result
        bcc @done
        inc result+1
@done:  rts

print_case:
        jsr _log_case
        ldy #0
@next:  jsr next_byte
        pha
        jsr _log_char
        pla
        cmp #NEWLINE
        beq @end
        cpy #NAME_COLUMNS
        bcs @next
        sta name,y
        iny
        bra @next
@end:   lda #0
        sta name,y
        rts

compare:
        jsr next_byte
        sta size
        lda result
        sec
        sbc size
        sta place
        lda result+1
        sbc #0
        sta place+1
        stz left                ; the bits that differ
        ldy #0
@byte:  jsr next_byte
        sta kept_bytes,y
        eor (place),y
        sta left+1
        jsr next_byte
        and left+1
        tsb left
        iny
        cpy size
        bne @byte

        lda left
        beq @skip
        inc differences
        bne @counted
        inc differences+1
@counted:
        lda differences+1
        bne @skip
        lda differences
        cmp #SHOWN+1
        bcc show_difference
@skip:  jsr next_byte
        bne @skip
        rts

; A is its number, from 1.
show_difference:
        asl a
        adc #FIRST_SHOWN_ROW-2
        sta _screen_row
        stz _screen_column
        lda #TO_SCREEN
        sta _print_to
        lda #PEN_YELLOW
        sta _screen_pen
        lda log_case_number
        ldx log_case_number+1
        jsr _print_decimal
        print ": "
        lda #<name
        ldx #>name
        jsr _print
        jsr _print_newline
        lda #PEN_WHITE
        sta _screen_pen
        print "  "
@name:  jsr next_byte
        beq @read
        jsr _print_char
        bra @name
@read:  print " "
        jsr show_value
        print ", log has "
        lda #<kept_bytes
        sta place
        lda #>kept_bytes
        sta place+1
        jsr show_value
        lda #TO_SERIAL
        sta _print_to
        rts

show_value:
        ldy size
@byte:  dey
        lda (place),y
        jsr _print_hex8
        tya
        bne @byte
        rts
