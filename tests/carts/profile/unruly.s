; Routines that leave in unusual ways, each after the 1,287 cycles of `slow`. Then a loop that flips
; between two buffers far more often than the display shows one.
        .include "lynx.inc"
        .export _main
        .forceimport __STARTUP__
        .importzp ptr1

        .code
_main:  sei
        jsr wrapper
        jsr jumper
        jsr switcher
        jsr grandparent
flip:   lda #$C0
        sta DISPADRH
        jsr slow
        lda #$E0
        sta DISPADRH
        jsr slow
        bra flip

.macro  pull_return
        pla
        sta ptr1
        pla
        sta ptr1 + 1
        inc ptr1
        bne :+
        inc ptr1 + 1
:
.endmacro

wrapper:
        jsr inline
        rts
inline: pull_return             ; as for arguments that follow the JSR
        jsr slow
        jmp (ptr1)

jumper: jsr slow
        pull_return
        jmp (ptr1)

switcher:                       ; works on another stack
        tsx
        stx ptr1
        txa
        adc #20
        tax
        txs
        jsr slow
        ldx ptr1
        txs
        rts

grandparent:
        jsr child
        brk
child:  jsr slow
        pla
        pla
        rts

slow:   ldx #0
:       dex
        bne :-
        rts
