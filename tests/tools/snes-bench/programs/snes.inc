; What the bench's test programs share.
        .p816
        .smart

INIDISP  = $2100
BGMODE   = $2105
BG1SC    = $2107
BG12NBA  = $210B
BG1HOFS  = $210D
BG1VOFS  = $210E
BG2HOFS  = $210F
VMAIN    = $2115
VMADD    = $2116
VMDATA   = $2118
M7A      = $211B
M7B      = $211C
TM       = $212C
MPY      = $2134
SLHV     = $2137
OPHCT    = $213C
OPVCT    = $213D
STAT78   = $213F
APUIO0   = $2140
WMDATA   = $2180
WMADD    = $2181
NMITIMEN = $4200
WRMPYA   = $4202
WRMPYB   = $4203
WRDIV    = $4204
WRDIVB   = $4206
HTIME    = $4207
VTIME    = $4209
MDMAEN   = $420B
HDMAEN   = $420C
MEMSEL   = $420D
RDNMI    = $4210
TIMEUP   = $4211
HVBJOY   = $4212
RDDIV    = $4214
RDMPY    = $4216
JOY1     = $4218
DMA0     = $4300

; Writes each value in turn to an 8-bit register.
.macro  put address, value, second
        lda #value
        sta address
    .ifnblank second
        put address, second
    .endif
.endmacro

.macro  put16 address, value
        put address, <(value)
        put address+1, >(value)
.endmacro

; Passes 0 cycles, or any number from 2 up.
.macro  pause cycles
    .if (cycles) .mod 2
        bra *+2
    .endif
    .repeat (cycles) / 2 - (cycles) .mod 2
        nop
    .endrepeat
.endmacro

; Copies bytes to the direct page.
.macro  keep from, count, to
    .repeat count, i
        lda from+i
        sta to+i
    .endrepeat
.endmacro

.macro  multiply left, right
        put WRMPYA, left
        put WRMPYB, right
.endmacro

.macro  divide dividend, divisor
        put16 WRDIV, dividend
        put WRDIVB, divisor
.endmacro

; Sets DMA channel 0 up.
.macro  channel control, port, source, count
        put DMA0, control
        put DMA0+1, <(port)
        put16 DMA0+2, source
        stz DMA0+4
        put16 DMA0+5, count
.endmacro

; Ends a 32 KiB LoROM image that starts at $8000. All native interrupts go to `handler`.
.macro  header handler, map
        .res $FFC0 - *
        .byte "MATHLAND TEST        "
    .ifblank map
        .byte $20
    .else
        .byte map
    .endif
        .byte $02, $05, $01     ; save RAM of 2 KiB
        .res $FFE4 - *
        .word handler, handler, 0, handler, 0, handler
        .res $FFFC - *
        .word $8000, 0
.endmacro

        .org $8000
