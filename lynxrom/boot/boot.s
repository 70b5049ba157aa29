; Mathland's boot ROM: reads a frame from the cart, decrypts it and runs it.
;
; Loaders call into the ROM, and size-coded programs rely on the state that it leaves, so both are
; fixed: doc/carts.md states the contract. Suzy must stay untouched, which rules out her
; multiplier.

        .setcpu "65SC02"
        .include "hardware.inc"

SIZE            = 51            ; bytes in a block, and in the modulus
MAX_BLOCKS      = 5
BLOCK_MARK      = $15           ; the top byte of every good block's cube
LOADER          = $0200
SCREEN          = $2000
LINE_BYTES      = 80

pointer         = $00
sum             = $02
target          = $05
; Three counters, which each end at 0.
blocks_left     = $07
bytes_left      = $08
bits            = $09
leftover        = $0B           ; has no use here, but programs expect LEFTOVER_VALUE
LEFTOVER_VALUE  = $77
scratch         = $0F
; Four big numbers, most significant byte first.
block           = $11
factor          = block + SIZE
product         = factor + SIZE
modulus         = product + SIZE
double_product  = $5000         ; a subroutine, written at run time

OPCODE_ROL_ZP   = $26
OPCODE_RTS      = $60

; Pads up to an address that carts, or the CPU, know.
        .macro entry_at address
        .res address - *
        .endmacro

        .org $FE00

; Selects cart block A. Returns A = 0, X = 2 and carry set, with the cart powered. Keeps Y.
select_block:
        sec                     ; a marker follows the eight bits out of A
        rol a
@bit:   stz IODAT               ; a 0 for the cart, which is also "power on"
        beq return
        ldx #IODAT_CART_ADDRESS ; as SYSCTL1: the console on, the strobe low
        bcc @strobe
        stx IODAT
@strobe:
        inx
        stx SYSCTL1
        dex
        stx SYSCTL1
        asl a
        bra @bit

        entry_at $FE19

; Clears all RAM, sets Mikey up and boots from the start of the cart.
restart:
        sei
        lda #MAPCTL_HIDE_SUZY | MAPCTL_HIDE_MIKEY
        sta MAPCTL              ; the sweep clears this too, once it is past both chips
        stz pointer
        stz pointer+1
        lda #0
        tay
@clear: .repeat 4
        sta (pointer),y
        iny
        .endrepeat
        bne @clear
        inc pointer+1
        bne @clear
        jsr set_up_mikey
        lda #>LOADER
        sta target+1
        txa
        jsr select_block
        bra load_frame

return: rts

        entry_at $FE4A

; Decrypts one frame from the cart to (target), then runs the loader.
load_frame:
        sei
        cld
        lda RCART0
        cmp #<-MAX_BLOCKS
        bcc bad_frame
        sta blocks_left
        jsr prepare_scratch
@block: jsr read_block
        jsr multiply            ; the square
        jsr multiply            ; the cube
        lda product
        cmp #BLOCK_MARK
        bne bad_frame
        ldx #SIZE-1
        lda sum
@store: clc
        adc product,x
        sta (target)
        inc target
        dex
        bne @store
        sta sum
        inc blocks_left
        bne @block
        tax
        bne bad_frame

        ldy #LEFTOVER_VALUE
        sty leftover
        sty scratch
        ldy #IODAT_CART_ADDRESS
        sty IODAT
        clv
        sec
        txa
        jmp LOADER

; Writes BAD CART in white on red, and stops.
bad_frame:
        lda #$08
        sta BLUERED0
        lda #$FF
        sta GREEN0+15
        sta BLUERED0+15
        lda #<MESSAGE_PLACE
        sta pointer
        lda #>MESSAGE_PLACE
        sta pointer+1
        ldx #0
@row:   ldy #0
@byte:  lda message,x
        inx
        sec
        rol a
@dot:   pha
        lda #0
        sbc #0                  ; a clear bit lights two pixels
        sta (pointer),y
        iny
        pla
        asl a
        bne @dot
        cpy #MESSAGE_WIDTH
        bne @byte
        lda #LINE_BYTES-1       ; the carry is set
        adc pointer
        sta pointer
        bcc @same_page
        inc pointer+1
@same_page:
        cpx #MESSAGE_SIZE
        bne @row
stop:   bra stop

; Reads a block, and leaves it, reduced, in both `block` and `product`.
read_block:
        ldx #SIZE-1
@read:  lda RCART0
        sta product,x
        dex
        bpl @read
        jsr reduce
        ldx #SIZE-1
@copy:  lda product,x
        sta block,x
        dex
        bpl @copy
        rts

; product = product * block mod modulus, by doubling and adding. No step reaches three times the
; modulus, so SIZE bytes are enough.
multiply:
        ldx #SIZE-1
@move:  lda product,x
        sta factor,x
        stz product,x
        dex
        bpl @move
        lda #<-SIZE
        sta bytes_left
@byte:  ldx bytes_left
        lda z:factor+SIZE,x     ; X is negative, and zero page wraps
        sec
        rol a
        sta bits
@bit:   php
        clc
        jsr double_product
        plp
        bcc @reduce
        ldx #SIZE-1
        clc
@add:   lda product,x
        adc block,x
        sta product,x
        dex
        bpl @add
@reduce:
        jsr reduce
        asl bits
        bne @bit
        inc bytes_left
        bne @byte
        rts

; Subtracts the modulus from `product` as often as it goes.
reduce: ldx #0
@compare:
        lda product,x
        cmp modulus,x
        bcc @done
        bne @greater
        inx
        cpx #SIZE
        bne @compare
@greater:
        ldx #SIZE-1
@subtract:
        lda product,x
        sbc modulus,x
        sta product,x
        dex
        bpl @subtract
        bra reduce
@done:  rts

; Copies the modulus, and writes `double_product`: one ROL for each byte, which is twice as fast
; as a loop and too long for the ROM.
prepare_scratch:
        ldx #SIZE-1
        ldy #0
@byte:  lda public_modulus,x
        sta modulus,x
        lda #OPCODE_ROL_ZP
        sta double_product,y
        iny
        txa
        clc
        adc #product
        sta double_product,y
        iny
        dex
        bpl @byte
        lda #OPCODE_RTS
        sta double_product,y
        rts

MESSAGE_WIDTH   = 32
MESSAGE_PLACE   = SCREEN + 48 * LINE_BYTES + (LINE_BYTES - MESSAGE_WIDTH) / 2
message:
        .dbyt %0011101100111111, %1001101100110001
        .dbyt %0101010101011111, %0111010101011011
        .dbyt %0011000101011111, %0111000100111011
        .dbyt %0101010101011111, %0111010101011011
        .dbyt %0011010100111111, %1001010101011011
MESSAGE_SIZE    = * - message

; Unknown: where a console's lines start in the period of the timers' slowest clock. lynx-tests' uart
; and uart4 depend on it, and this wait picks one of the places that a console's results allow.
first_start:
        ldy #4
@wait:  dey
        bne @wait
        jmp restart

        entry_at $FF80

reset:  lda #IODAT_CART_ADDRESS
        sta IODAT
        lda #3
        sta IODIR
        .repeat 4               ; programs find S four above its power-on value
        pla
        .endrepeat
        jmp first_start

; Returns X = 0.
set_up_mikey:
        ldx #MIKEY_SETTINGS_SIZE
@next:  ldy mikey_settings-2,x
        lda mikey_settings-1,x
        sta MIKEY,y
        dex
        dex
        bne @next
        rts

; Written from the last to the first: a 60 Hz display of SCREEN, with pens 0 and 15 black.
mikey_settings:
        .byte <DISPCTL, $0D
        .byte <TIM2CTLA, $1F
        .byte <TIM2BKUP, $68
        .byte <TIM0CTLA, $18
        .byte <TIM0BKUP, $9E
        .byte <PBKUP, $29
        .byte <DISPADRH, >SCREEN
        .byte <DISPADRL, <SCREEN
        .byte <GREEN0, 0
        .byte <BLUERED0, 0
        .byte <(GREEN0+15), 0
        .byte <(BLUERED0+15), 0
        .byte <SDONEACK, 0
MIKEY_SETTINGS_SIZE = * - mikey_settings

public_modulus:
        .byte $35, $B5, $A3, $94, $28, $06, $D8, $A2, $26, $95, $D7, $71, $B2, $3C, $FD, $56, $1C
        .byte $4A, $19, $B6, $A3, $B0, $26, $00, $36, $5A, $30, $6E, $3C, $4D, $63, $38, $1B, $D4
        .byte $1C, $13, $64, $89, $36, $4C, $F2, $BA, $2A, $58, $F4, $FE, $E1, $FD, $AC, $7E, $79

        entry_at NMI_VECTOR

; A stray BRK or interrupt stops the program with its picture and memory intact.
        .addr stop, reset, stop
