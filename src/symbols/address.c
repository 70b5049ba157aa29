#include "symbols/address.h"

#include "base/error.h"
#include "os/memory.h"
#include "symbols/symbols.h"
#include "text/number.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static bool looks_like_name(const char *text)
{
    return (isalpha((unsigned char)text[0]) || text[0] == '_') &&
           text[strspn(text, "0123456789ABCDEFabcdef")] != '\0';
}

static bool parse_name_or_number(const char *text, const struct symbols *symbols, uint64_t *address,
                                 ml_error *error)
{
    uint16_t found;
    if (symbols_find(symbols, text, &found)) {
        *address = found;
        return true;
    }
    if (!looks_like_name(text))
        return parse_hex(text, 16, address, error);
    if (symbols_count(symbols) == 0)
        return error_set(error,
                         "'%.60s' is not a hexadecimal address, and no symbols are loaded; put "
                         "the symbol file beside the cart, or give it with --symbols",
                         text);

    const char *meant = symbols_suggest(symbols, text);
    if (meant)
        return error_set(error, "there is no symbol '%.60s'; did you mean '%s'?", text, meant);
    return error_set(error, "'%.60s' is neither a hexadecimal address nor a symbol in %s", text,
                     symbols_path(symbols));
}

bool parse_address(const char *text, const struct symbols *symbols, uint16_t *address,
                   ml_error *error)
{
    size_t length = strcspn(text, "+");
    char *name = allocate_text("%.*s", (int)length, text);
    uint64_t base = 0, offset = 0;
    bool ok = parse_name_or_number(name, symbols, &base, error);
    free(name);
    if (!ok || (text[length] && !parse_count(text + length + 1, UINT16_MAX, &offset, error)))
        return false;
    if (base + offset > UINT16_MAX)
        return error_set(error, "'%.60s' lies past the last address, FFFF", text);
    *address = (uint16_t)(base + offset);
    return true;
}
