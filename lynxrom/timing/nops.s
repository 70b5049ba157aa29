; The bus cycles of the capture lynx2-mikey-laoo_slope60_test-60hz.

NOPS_ADDRESS      = $02B6
PAGE_MODE_BIT     = 0
LINE_MICROSECONDS = 159
SHORTEST_WAIT     = 80
FIRST_S           = $61

        .include "nops.inc"
