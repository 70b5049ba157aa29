#include "program/symbols/address.h"

#include "core/base/error.h"
#include "program/expression/builtin_names.h"
#include "program/expression/expression.h"
#include "support/os/memory.h"
#include "support/text/number.h"
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct labels {
    const struct symbols *symbols;
};

static struct term *refuse_name(struct parser *parser, const struct symbols *symbols,
                                const char *name, size_t at)
{
    if (symbols_count(symbols) == 0)
        return parser_refuse(parser, at,
                             "'%.60s' is not a hexadecimal address, and no symbols are loaded; put "
                             "the symbol file beside the cart",
                             name);
    const char *meant = symbols_suggest(symbols, name);
    if (meant)
        return parser_refuse(parser, at, "there is no symbol '%.60s'; did you mean '%s'?", name,
                             meant);
    return parser_refuse(parser, at, "'%.60s' is neither a hexadecimal address nor a symbol in %s",
                         name, symbols_path(symbols));
}

static struct term *read_name(struct parser *parser, const char *name, size_t at)
{
    const struct symbols *symbols = ((const struct labels *)parser->context)->symbols;
    struct symbol found;
    ml_error fault;
    enum symbol_match match = symbols_resolve(symbols, name, NULL, &found, &fault);
    const struct variable *builtin =
        match == SYMBOL_EXACT || symbols_are_wide(symbols) ? NULL : variable_find(name);
    if (builtin && hex_digits(name))
        return parser_refuse(parser, at,
                             "'%s' is a register's name as well as a number; for the number, write "
                             "0x%s",
                             name, name);
    if (builtin && variable_address(builtin))
        return parser_add(parser, (struct term){TERM_NUMBER, .number = variable_address(builtin)});
    if (match == SYMBOL_AMBIGUOUS)
        return parser_refuse(parser, at, "%s", fault.message);
    if (match != SYMBOL_MISSING)
        return parser_add(
            parser, (struct term){TERM_NUMBER, .number = found.address, .overlay = found.overlay});
    return hex_digits(name) || parser_has_builtin(parser, name)
               ? parser_read_builtin(parser, name, at)
               : refuse_name(parser, symbols, name, at);
}

static bool name_exists(struct parser *parser, const char *name)
{
    const struct labels *labels = parser->context;
    struct symbol found;
    return symbols_resolve(labels->symbols, name, NULL, &found, NULL) != SYMBOL_MISSING;
}

/* A label is an address already, so & changes nothing. */
static bool admit(struct parser *parser, struct term *term)
{
    if (term->kind != TERM_POINTER || term->operands[0]->kind != TERM_NUMBER)
        return parser_refuse(parser, term->at, "only symbols and numbers can stand here") != NULL;
    term->kind = TERM_NUMBER;
    term->number = term->operands[0]->number;
    term->overlay = term->operands[0]->overlay;
    return true;
}

static bool calculate(const char *text, enum position position, const struct symbols *symbols,
                      int64_t *value, unsigned *overlay, ml_error *error)
{
    static const struct names names = {read_name, name_exists, .admit = admit};
    struct expression *expression =
        expression_parse(&(struct parser){{text, .error = error, .notation = NOTATION_MONITOR},
                                          &names,
                                          &(struct labels){symbols},
                                          .position = position});
    if (!expression)
        return false;
    struct expression_fault fault = {0};
    const struct term *base = expression->root;
    *value = term_integer(base, &(struct evaluation){.fault = &fault});
    while (base->kind == TERM_ADD || base->kind == TERM_SUBTRACT)
        base = base->operands[0];
    *overlay = base->overlay;
    expression_free(expression);
    return !fault.reason || error_set(error, "'%.60s' %s", text, fault.reason);
}

bool parse_address(const char *text, const struct symbols *symbols, uint32_t last,
                   uint32_t *address, unsigned *overlay, ml_error *error)
{
    int64_t value;
    if (!calculate(text, IN_ADDRESS, symbols, &value, overlay, error))
        return false;
    *address = (uint32_t)value;
    return (value >= 0 && value <= last) ||
           error_set(error, "'%.60s' lies %s address, %" PRIX32, text,
                     value < 0 ? "before the first" : "past the last", value < 0 ? 0 : last);
}

bool parse_length(const char *text, const struct symbols *symbols, uint32_t largest,
                  uint32_t *length, ml_error *error)
{
    int64_t value;
    unsigned overlay;
    if (!calculate(text, IN_VALUE, symbols, &value, &overlay, error))
        return false;
    *length = (uint32_t)value;
    if (value < 0)
        return error_set(error, "'%.60s' is negative", text);
    return value <= largest ||
           error_set(error, "'%.60s' is too large; the limit is %" PRIu32, text, largest);
}

const char *find_lone_colon(const char *text)
{
    const char *colon = NULL;
    int depth = 0;
    for (const char *at = text; *at; at++) {
        depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
        if (*at == ':' && depth <= 0)
            colon = at > text && at[-1] == ':' ? NULL : at;
    }
    return colon;
}

static bool parse_line(const char *text, const char *colon, const struct symbols *symbols,
                       struct code_place *place, ml_error *error)
{
    char *file = allocate_text("%.*s", (int)(colon - text), text);
    uint64_t number;
    struct source_line line;
    bool found = parse_decimal(colon + 1, INT32_MAX, &number, error) &&
                 symbols_find_line(symbols, file, (unsigned)number, &line, error);
    free(file);
    if (found)
        *place = (struct code_place){line.start, line.overlay};
    return found;
}

/* Makes FILE:NAME or FILE::NAME into 'FILE'::NAME, since a file's name may have a minus sign. */
static char *quote_file(const char *text, const char *lone_colon)
{
    const char *colon = lone_colon ? lone_colon : strstr(text, "::");
    if (!colon)
        return allocate_text("%s", text);
    size_t length = (size_t)(colon - text);
    const char *quote = memchr(text, '.', length) && strcspn(text, "'+&(") >= length ? "'" : "";
    return allocate_text("%s%.*s%s%s%s", quote, (int)length, text, quote, lone_colon ? ":" : "",
                         colon);
}

bool parse_code_place(const char *text, const struct symbols *symbols, struct code_place *place,
                      ml_error *error)
{
    const char *colon = find_lone_colon(text);
    if (colon && !isalpha((unsigned char)colon[1]) && colon[1] != '_')
        return parse_line(text, colon, symbols, place, error);
    char *sum = quote_file(text, colon);
    uint32_t address = 0;
    bool found = parse_address(sum, symbols, UINT16_MAX, &address, &place->overlay, error);
    place->address = (uint16_t)address;
    free(sum);
    return found;
}
