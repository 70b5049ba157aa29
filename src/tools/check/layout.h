/* What the linker put at each address, for the rules that must tell a slip from a plan. Without
 * ld65's symbols it is empty. Overlays are left out. */
#ifndef CHECK_LAYOUT_H
#define CHECK_LAYOUT_H

#include "program/symbols/symbols.h"

enum {
    LAID_SEGMENT = 1 << 0,  /* any, an overlay too */
    LAID_EMPTY = 1 << 1,    /* BSS */
    LAID_CODE = 1 << 2,     /* read-only, but assembly programs keep variables there too */
    LAID_CONSTANT = 1 << 3, /* RODATA, and code that cc65 compiled */
    LAID_VARIABLE = 1 << 4, /* of C */
    LAID_GUARDED = LAID_CODE | LAID_CONSTANT | LAID_VARIABLE,
};

struct memory_layout {
    bool is_known, has_c_stack;
    uint16_t c_pointer;     /* the address of the C stack's pointer */
    uint16_t heap_pointer;  /* likewise for the end of malloc's heap; or 0 */
    uint16_t c_top, c_size; /* as the linker's configuration has them; or 0 */
    uint8_t bytes[ML_RAM_SIZE];
    uint8_t pages[ML_RAM_SIZE >> 8]; /* all that each page's bytes have */
};

struct memory_layout *layout_new(const struct symbols *symbols);
/* The first segment that holds the address, other than an overlay. */
bool layout_segment_at(const struct symbols *symbols, uint16_t address, struct segment_view *found);
/* "level+40 ($B7FE)", or "$B7FE". */
struct address_words {
    char text[64];
};
struct address_words address_words(const struct symbols *symbols, uint16_t address);

#endif
