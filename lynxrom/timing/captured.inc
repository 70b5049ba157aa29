; For the carts that make the same bus cycles as a capture, and so need their code at its addresses.

        .include "lib.inc"
        .export _main

ONE_CYCLE_NOP       = $03
MAPCTL_NO_PAGE_MODE = $80

        .macro pad_to address
        .res address - *
        .endmacro

; This comes before the library's start-up code, and never gets there.
        .segment "STARTUP"
        .org $0200
