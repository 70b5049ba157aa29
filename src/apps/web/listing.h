/* Where the program stands: its calls, its breakpoints and the disassembly. */
#ifndef WEB_LISTING_H
#define WEB_LISTING_H

#include "support/text/json.h"
#include "tools/debug/debugger.h"

/* The disassembly starts at *top if that keeps the selected call's place in view, so that the code
 * stands still under a step. */
json_t *listing_json(struct debugger *debugger, uint16_t *top);
/* As code_place_json, with the address and its symbol as "text". */
json_t *listing_place(const struct symbols *symbols, struct code_place place);

#endif
