/* One operation on a fresh math unit, asked for in words. Each chip's header gives its answer as a
 * structure, for a terminal or a page to show. */
#ifndef CALC_CALC_H
#define CALC_CALC_H

#include "support/text/number.h"

struct calc_request {
    const char *operation;
    const char *const *operands;
    size_t operand_count;
    const char *const *assumptions; /* each NAME=VALUE */
    size_t assumption_count;
    bool decimal;
};

/* In hexadecimal only a signed operand may have a minus sign. In decimal any may, as in a log,
 * and it stands for its two's complement. */
static inline bool calc_parse(const struct calc_request *request, const char *text, unsigned bits,
                              bool is_signed, uint64_t *value, ml_error *error)
{
    if (request->decimal)
        return parse_decimal_bits(text, bits, value, error);
    return (is_signed ? parse_signed_hex : parse_hex)(text, bits, value, error);
}

#endif
