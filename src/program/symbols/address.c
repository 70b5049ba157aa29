#include "program/symbols/address.h"

#include "core/base/error.h"
#include "support/os/memory.h"
#include "support/text/number.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool looks_like_name(const char *text)
{
    return (isalpha((unsigned char)text[0]) || text[0] == '_') &&
           text[strspn(text, "0123456789ABCDEFabcdef")] != '\0';
}

static bool parse_name_or_number(const char *text, const struct symbols *symbols, uint64_t *address,
                                 unsigned *overlay, ml_error *error)
{
    struct symbol found;
    enum symbol_match match = symbols_resolve(symbols, text, NULL, &found, error);
    *address = found.address;
    *overlay = found.overlay;
    if (match != SYMBOL_MISSING)
        return match != SYMBOL_AMBIGUOUS;
    if (!looks_like_name(text))
        return parse_hex(text, 16, address, error);
    if (symbols_count(symbols) == 0)
        return error_set(error,
                         "'%.60s' is not a hexadecimal address, and no symbols are loaded; put "
                         "the symbol file beside the cart",
                         text);

    const char *meant = symbols_suggest(symbols, text);
    if (meant)
        return error_set(error, "there is no symbol '%.60s'; did you mean '%s'?", text, meant);
    return error_set(error, "'%.60s' is neither a hexadecimal address nor a symbol in %s", text,
                     symbols_path(symbols));
}

static bool parse_sum(const char *text, const struct symbols *symbols, struct code_place *place,
                      ml_error *error)
{
    size_t length = strcspn(text, "+");
    char *name = allocate_text("%.*s", (int)length, text);
    uint64_t base = 0, offset = 0;
    bool ok = parse_name_or_number(name, symbols, &base, &place->overlay, error);
    free(name);
    if (!ok || (text[length] && !parse_count(text + length + 1, UINT16_MAX, &offset, error)))
        return false;
    if (base + offset > UINT16_MAX)
        return error_set(error, "'%.60s' lies past the last address, FFFF", text);
    place->address = (uint16_t)(base + offset);
    return true;
}

const char *find_lone_colon(const char *text)
{
    const char *colon = strrchr(text, ':');
    return colon && (colon == text || colon[-1] != ':') ? colon : NULL;
}

bool parse_code_place(const char *text, const struct symbols *symbols, struct code_place *place,
                      ml_error *error)
{
    const char *colon = find_lone_colon(text);
    if (!colon)
        return parse_sum(text, symbols, place, error);
    bool is_function = isalpha((unsigned char)colon[1]) || colon[1] == '_';
    char *start = allocate_text("%.*s%s%s", (int)(colon - text), text, is_function ? ":" : "",
                                is_function ? colon : "");
    uint64_t number;
    struct source_line line;
    bool found = is_function
                     ? parse_sum(start, symbols, place, error)
                     : parse_decimal(colon + 1, INT32_MAX, &number, error) &&
                           symbols_find_line(symbols, start, (unsigned)number, &line, error);
    free(start);
    if (found && !is_function)
        *place = (struct code_place){line.start, line.overlay};
    return found;
}
