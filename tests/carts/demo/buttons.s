; Shows its buttons as colours, for the tests of the window and the libretro core.
;
;   top left corner   red: the presses of A so far; green and blue: 15
;   bottom rows       the frame count: green is its low digit, then red, then blue
;   the rest          green: the directions; red: A, B and the Options; blue: 15 for Pause
;
; A also writes its count to word 0 of a 93C46, B reads a product too early, Option 1 stops the
; display, and Option 2 selects 75 Hz. A square wave of 1 kHz sounds throughout.

        .include "../../../lynxrom/demo/common.inc"

CORNER_BYTES    = 8
CORNER_LINES    = 16
COUNTER_LINES   = 3
CART_POWER      = $02
CART_STROBE     = $01
IODIR_USUAL     = $03

        .zeropage
line:   .res 2

        .bss
presses:        .res 1
frames:         .res 2
held:           .res 1

        .code
_main:  stz SPRSYS              ; LEFTHAND is set at power-on
        jsr paint
        jsr start_tone
@frame: wait_for_vertical_blank
        inc frames
        bne :+
        inc frames+1
:       read_buttons held
        jsr obey
        jsr set_colours
        bra @frame

paint:  stz line
        lda #>SCREEN
        sta line+1
        ldx #0
@line:  ldy #LINE_BYTES - 1
@byte:  lda #$22
        cpx #SCREEN_LINES - COUNTER_LINES
        bcs @put
        lda #$00
        cpx #CORNER_LINES
        bcs @put
        cpy #CORNER_BYTES
        bcs @put
        lda #$11
@put:   sta (line),y
        dey
        bpl @byte
        lda line
        clc
        adc #LINE_BYTES
        sta line
        bcc :+
        inc line+1
:       inx
        cpx #SCREEN_LINES
        bne @line
        rts

start_tone:
        lda #32
        sta AUD0
        lda #1
        sta AUD0+1
        lda #250 - 1            ; periods of 2 microseconds in half a wave
        sta AUD0+4
        lda #TIMER_RELOAD | TIMER_COUNT | 1
        sta AUD0+5
        rts

set_colours:
        lda held
        jsr high_digit
        sta GREEN0
        lda SWITCHES
        lsr a
        lda held
        and #$0F
        bcc :+
        ora #$F0
:       sta BLUERED0
        lda #$0F
        sta GREEN0+1
        lda presses
        ora #$F0
        sta BLUERED0+1
        lda frames
        sta GREEN0+2
        jsr high_digit
        sta BLUERED0+2
        lda frames+1
        .repeat 4
        asl a
        .endrepeat
        ora BLUERED0+2
        sta BLUERED0+2
        rts

high_digit:
        .repeat 4
        lsr a
        .endrepeat
        rts

; A holds the buttons that have just been pressed.
obey:   bit #BUTTON_A
        bne count_press
        bit #BUTTON_B
        bne read_early
        bit #BUTTON_OPTION_1
        beq :+
        stz TIM0CTLA
:       bit #BUTTON_OPTION_2
        beq :+
        lda #126                ; 127 microseconds a line
        sta TIM0BKUP
:       rts

read_early:
        lda #7
        sta MATHD
        sta MATHB
        stz MATHA
        lda MATHH
        rts

count_press:
        inc presses
        lda #IODIR_USUAL | IODAT_AUDIN
        sta IODIR
        jsr select_eeprom
        lda #%00110000          ; enable writing
        jsr send
        jsr select_eeprom
        lda #%01000000          ; write word 0
        jsr send
        lda #0
        jsr send
        lda presses
        bra send                ; its last clock carries the counter past bit 7, which deselects

; The chip is selected by bit 7 of the cart's byte counter, and clocked by bit 1.
select_eeprom:
        lda #CART_POWER | CART_STROBE
        sta SYSCTL1
        lda #CART_POWER
        sta SYSCTL1
        ldx #$80
:       bit RCART0
        dex
        bne :-
        lda #%00000001          ; the start bit
send:   ldx #8
@bit:   ldy #0
        asl a
        bcc :+
        ldy #IODAT_AUDIN
:       sty IODAT
        .repeat 4
        bit RCART0
        .endrepeat
        dex
        bne @bit
        rts
