; One mistake for each name that may be defined, on the line marked "here". FIXED mends it.
        .setcpu "65C02"
        .include "lynx.inc"
        .export _main
        .forceimport __STARTUP__

        .macro either wrong, right
        .ifdef FIXED
        right
        .else
        wrong
        .endif
        .endmacro

        .macro draw scb
        lda #<scb
        sta SCBNEXTL
        lda #>scb
        sta SCBNEXTH
        stz VIDBASL
        lda #$C1
        sta VIDBASH
        lda #1
        sta SPRGO
        .endmacro

        .macro sleep
        stz SDONEACK
        stz CPUSLEEP
        .endmacro

        .macro sprite
        .byte $C5, $90, 0
        .word 0, pixels, 10, 10, $100, $100
        .byte $01, $23, $45, $67, $89, $AB, $CD, $EF
        .endmacro

        .segment "APPZP" : zeropage
        .res $20
guard:  .res 1
pointer: .res 2
        .bss
count:  .res 2
        .data
scb:    sprite
pixels: .byte 3, $CD, $EF, 0

        .code
_main:  sei

        .ifdef stray_brk
        lda #<handler
        sta INTVECTL
        lda #>handler
        sta INTVECTH
        either {stz MAPCTL}, nop
        brk                     ; here stray_brk
        .byte 1
        .endif

        .ifdef bad_return
        jsr unbalanced
        bra halt
unbalanced:
        lda #$70
        pha
        pha
        either nop, pla
        either nop, pla
        rts                     ; here bad_return
        .endif

        .ifdef unset_byte
        either nop, {stz guard}
        lda guard
        pha                     ; copies are no hazard
        plx
        bne halt                ; here unset_byte
        .endif

        .ifdef unset_sum
        either nop, {stz guard}
        either nop, {stz $9000}
        lda guard
        clc
        adc $9000               ; which is only worth a note
        bne halt                ; here unset_sum
        .endif

        .ifdef jump_by_suzy
        lda #<halt
        sta MATHD
        sta pointer
        lda #>halt
        sta MATHC
        sta pointer+1
        either {jmp (MATHD)}, {jmp (pointer)} ; here jump_by_suzy
        .endif

        .ifdef cleared
        either nop, {stz $9000}
        ldx $9000
        lda scb,x               ; here cleared
        .endif

        .ifdef opcode
        lda #<victim + 1
        sta victim+1            ; a store that names its target is meant
        lda #<victim
        sta pointer
        lda #>victim
        sta pointer+1
        either {ldy #0}, {ldy #1}
        lda #$A2
        sta (pointer),y         ; here opcode
victim: lda #0
        .endif

        .ifdef torn
        lda #<counter
        sta INTVECTL
        lda #>counter
        sta INTVECTH
        lda #$80
        tsb TIM0CTLA
again:  either cli, sei
        lda count
        ldx count+1             ; here torn
        cli
        bra again
counter:
        pha
        inc count
        bne :+
        inc count+1
:       lda #1
        sta INTRST
        pla
        rti
        .endif

        .ifdef nearly_torn
        lda #<counter
        sta INTVECTL
        lda #>counter
        sta INTVECTH
        ldy #2                  ; timer 1's interrupt
        cli
again:  lda #$FF
        sta count
        stz TIM1CTLB
        lda #6                  ; so that it comes after the reads, and never between them
        sta TIM1CNT
        lda #$88
        either {sta TIM1CTLA}, nop
        lda count
        ldx count+1             ; here nearly_torn
        either nop, {sty INTSET}
        ldx #40
:       dex
        bne :-
        bra again
counter:
        inc count
        inc count+1
        sty INTRST
        stz TIM1CTLA
        rti
        .endif

        .ifdef sprite_register
        draw scb
        either nop, sleep
        stz HOFFL               ; here sprite_register
        .endif

        .ifdef beside_math
        stz SPRSYS
        stz MATHD
        stz MATHB
        stz MATHA
        either nop, {jsr rest}
        stz HOFFL               ; here beside_math
        bra halt
rest:   rts
        .endif

        .ifdef double_access
        stz MATHD
        either nop, {bra halt}
        inc MATHD               ; here double_access
        .endif

        .ifdef write_only
        either nop, {bra halt}
        lda DISPCTL             ; here write_only
        .endif

        .ifdef palette
        .ifdef FIXED
copy = $90FA - 14
        .else
copy = $90FA - 15
        .endif
        ldx #22
:       lda scb,x
        sta copy,x
        dex
        bpl :-
        draw copy               ; here palette
        sleep
        .endif

        .ifdef timer
        lda #8                  ; count once, from 0
        stz TIM3CNT
        sta TIM3CTLA
:       bit TIM3CTLB
        beq :-
        stz TIM3CTLA
        sta TIM3CNT
        sta TIM3CTLA            ; here timer
        either nop, {stz TIM3CTLB}
        .endif

        .ifdef reset_done
        either {lda #$C0}, {lda #$40}
        sta TIM3CTLA            ; here reset_done
        .endif

        .ifdef bit_instruction
        either nop, {bra halt}
        smb0 guard              ; here bit_instruction
        .endif

        .ifdef carry
        lda #$40
        sta SPRSYS
        stz MATHM
        stz MATHK
        stz MATHD
        stz MATHB
        stz MATHA
        .ifdef FIXED
:       bit SPRSYS
        bmi :-
        .endif
        lda SPRSYS              ; here carry
        and #$20
        sta guard
        .endif

halt:   jmp halt
handler:
        rti
