; The bus cycles of the capture lynx2-mikey-laoo_slope60_test[no_page_mode]-60hz.

NOPS_ADDRESS      = $028E
PAGE_MODE_BIT     = MAPCTL_NO_PAGE_MODE
LINE_MICROSECONDS = 159
SHORTEST_WAIT     = 80
FIRST_S           = $38

        .include "nops.inc"
