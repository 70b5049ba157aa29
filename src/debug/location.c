#include "debug/location.h"

#include "base/error.h"
#include "os/memory.h"
#include "symbols/symbols.h"
#include "text/number.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

bool evaluate_text(const char *text, enum reading reading, const struct symbols *symbols,
                   const struct scope *scope, struct value *value, unsigned *uses, ml_error *error)
{
    struct expression *expression = expression_parse(text, reading, symbols, error);
    bool evaluated = expression && expression_evaluate(expression, scope, value, error);
    if (evaluated && uses)
        *uses |= expression_uses(expression);
    expression_free(expression);
    return evaluated;
}

static bool read_address(const char *text, const struct symbols *symbols, const struct scope *scope,
                         struct value *address, unsigned *uses, ml_error *error)
{
    if (!evaluate_text(text, AS_ADDRESS, symbols, scope, address, uses, error))
        return false;
    return (address->number >= 0 && address->number < ML_RAM_SIZE) ||
           error_set(error, "'%.60s' is not an address from $0000 to $FFFF", text);
}

static bool locate_line(const char *text, const char *colon, const struct symbols *symbols,
                        struct span *span, ml_error *error)
{
    uint64_t number;
    struct source_line line;
    char *file = allocate_text("%.*s", (int)(colon - text), text);
    bool found = parse_decimal(colon + 1, INT32_MAX, &number, error) &&
                 symbols_find_line(symbols, file, (unsigned)number, &line, error);
    free(file);
    if (found)
        *span = (struct span){line.start, line.start, .symbolic = true};
    return found;
}

bool locate_code(const char *text, const struct symbols *symbols, const struct scope *scope,
                 struct span *span, ml_error *error)
{
    const char *colon = find_lone_colon(text);
    if (colon)
        return locate_line(text, colon, symbols, span, error);
    struct value address;
    unsigned uses = 0;
    if (!read_address(text + (*text == '*'), symbols, scope, &address, &uses, error))
        return false;
    uint16_t first = (uint16_t)address.number;
    *span = (struct span){first, first, .symbolic = uses == USES_SYMBOL};
    return true;
}

bool locate_memory(const char *text, const struct symbols *symbols, const struct scope *scope,
                   struct span *span, ml_error *error)
{
    const char *dots = strstr(text, ".."), *split = dots ? dots : find_lone_colon(text);
    char *start = allocate_text("%.*s", (int)(split ? (size_t)(split - text) : strlen(text)), text);
    struct value first, end;
    unsigned uses = 0;
    bool read = read_address(start, symbols, scope, &first, &uses, error);
    free(start);
    if (!read || (dots && !read_address(dots + 2, symbols, scope, &end, &uses, error)) ||
        (split && !dots && !evaluate_text(split + 1, AS_VALUE, symbols, scope, &end, &uses, error)))
        return false;

    bool is_group = uses == 0 && first.bytes > 1;
    int64_t length = dots       ? end.number - first.number + 1
                     : split    ? end.number
                     : is_group ? first.bytes
                                : 1;
    if (length < 1)
        return error_set(error, "the range '%.60s' is empty", text);
    if (length > ML_RAM_SIZE - first.number)
        return error_set(error, "the range '%.60s' runs past $FFFF", text);
    *span = (struct span){(uint16_t)first.number, (uint16_t)(first.number + length - 1),
                          split || is_group, uses == USES_SYMBOL};
    return true;
}
