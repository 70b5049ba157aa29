/* The disassembly around the PC. */
#ifndef WEB_LISTING_H
#define WEB_LISTING_H

#include "support/text/json.h"
#include "tools/debug/debugger.h"

/* Starts at *top if that keeps the PC in view, so that the code stands still under a step. */
json_t *listing_rows(struct debugger *debugger, uint16_t *top);

#endif
