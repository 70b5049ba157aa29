; The bus cycles of the capture lynx2-mikey-laoo_slope78_test-78hz.

NOPS_ADDRESS      = $02B6
PAGE_MODE_BIT     = 0
LINE_MICROSECONDS = 121
SHORTEST_WAIT     = 0
FIRST_S           = $BD

        .include "nops.inc"
