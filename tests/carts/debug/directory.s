; cc65 2.19's own directory would leave the overlays out of what is loaded.
        .import __STARTOFDIRECTORY__, __MAIN_START__, __BSS_LOAD__

        .segment "DIRECTORY"
        .byte 0
        .word __STARTOFDIRECTORY__ + 8
        .byte $88
        .word __MAIN_START__, __BSS_LOAD__ - __MAIN_START__
