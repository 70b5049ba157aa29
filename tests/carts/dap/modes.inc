; For math.s.
.macro  signed_mode
        ldy #$80
        sty SPRSYS
.endmacro
