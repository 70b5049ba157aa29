/* Places in the program and ranges of memory, as users write them. */
#ifndef DEBUG_LOCATION_H
#define DEBUG_LOCATION_H

#include "program/symbols/address.h"
#include "tools/debug/evaluate.h"

struct address_range {
    uint16_t first, last; /* all of a variable, if the text names one */
    bool sized;           /* the text gave a length or an end, or named a math group */
    bool symbolic;        /* it depends on symbols and nothing else, so it moves when they do */
    unsigned overlay;     /* the range means nothing unless symbols_overlay_is_loaded */
    bool of_register;     /* it starts at a register's name, so it never means the RAM beneath */
};

/* FILE:LINE, FILE:FUNCTION, or an address, which may follow gdb's `*`. */
bool location_of_code(const char *text, const struct scope *scope, struct address_range *range,
                      ml_error *error);
/* ADDRESS, ADDRESS:LENGTH or FIRST..LAST. An address may be a C variable or a part of one. */
bool location_of_memory(const char *text, const struct scope *scope, struct address_range *range,
                        ml_error *error);
/* For a watchpoint: whether the text, in either language, names a C variable or a part of one that
 * has an address. Its overlay need not be in memory. value_refresh reads it again. */
bool location_of_variable(const char *text, const struct scope *scope, struct typed_value *value);

#endif
