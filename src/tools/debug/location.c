#include "tools/debug/location.h"

#include "core/base/error.h"
#include "support/os/memory.h"
#include "tools/debug/names.h"
#include <stdlib.h>
#include <string.h>

/* An assembler's label of more bytes than this is a table, and stands for its first. */
enum { LONGEST_NUMBER = 4 };

struct bound {
    struct typed_value value;
    unsigned uses;
    unsigned extent; /* of the variable that it names, or 0 */
    bool of_register;
};

static bool read_bound(const char *text, enum position position, const struct scope *scope,
                       struct bound *bound, ml_error *error)
{
    struct expression *expression = expression_compile(text, position, scope, NULL, error);
    bool read = expression && expression_number(expression, scope, &bound->value, error);
    if (read) {
        struct expression variable = *expression;
        struct typed_value value;
        bound->uses = expression->uses;
        bound->of_register = expression_names_register(expression);
        bound->extent = variable.root->extent <= LONGEST_NUMBER ? variable.root->extent : 0;
        variable.root = variable.root->operands[0];
        if (expression->root->kind == TERM_PLACE && !(bound->uses & USES_CALL) &&
            expression_look(&variable, scope, &value, NULL) && value.home == HOME_MEMORY)
            bound->extent = value.bytes;
    }
    expression_free(expression);
    return read && (position == IN_VALUE ||
                    (bound->value.number >= 0 && bound->value.number < ML_RAM_SIZE) ||
                    error_set(error, "'%.60s' is not an address from $0000 to $FFFF", text));
}

static unsigned overlay_of_bound(const struct bound *bound)
{
    return bound->value.home == HOME_NONE ? bound->value.overlay : NO_OVERLAY;
}

bool location_of_code(const char *text, const struct scope *scope, struct address_range *range,
                      ml_error *error)
{
    struct code_place place;
    struct bound bound = {.uses = USES_SYMBOL};
    if (find_lone_colon(text)) {
        if (!parse_code_place(text, scope->symbols, &place, error))
            return false;
    } else if (read_bound(text + (*text == '*'), IN_ADDRESS, scope, &bound, error)) {
        place = (struct code_place){(uint16_t)bound.value.number, overlay_of_bound(&bound)};
    } else {
        return false;
    }
    *range =
        (struct address_range){(uint16_t)place.address, (uint16_t)place.address,
                               .symbolic = bound.uses == USES_SYMBOL, .overlay = place.overlay};
    return true;
}

bool location_of_memory(const char *text, const struct scope *scope, struct address_range *range,
                        ml_error *error)
{
    const char *dots = strstr(text, ".."), *split = dots ? dots : find_lone_colon(text);
    char *start = allocate_text("%.*s", (int)(split ? (size_t)(split - text) : strlen(text)), text);
    struct bound first, end = {0};
    bool read = read_bound(start, IN_ADDRESS, scope, &first, error);
    free(start);
    if (!read || (split && !read_bound(split + (dots ? 2 : 1), dots ? IN_ADDRESS : IN_VALUE, scope,
                                       &end, error)))
        return false;

    unsigned uses = first.uses | end.uses;
    int64_t address = first.value.number, room = ML_RAM_SIZE - address;
    bool is_group = uses == 0 && first.value.bytes > 1;
    int64_t length = dots                                       ? end.value.number - address + 1
                     : split                                    ? end.value.number
                     : is_group                                 ? first.value.bytes
                     : first.extent > 0 && first.extent <= room ? first.extent
                                                                : 1;
    if (length < 1)
        return error_set(error, "the range '%.60s' is empty", text);
    if (length > room)
        return error_set(error, "the range '%.60s' runs past $FFFF", text);
    *range = (struct address_range){(uint16_t)address,        (uint16_t)(address + length - 1),
                                    split || is_group,        uses == USES_SYMBOL,
                                    overlay_of_bound(&first), first.of_register};
    return true;
}

/* In assembly, *ptr is a byte of `ptr` itself, so only a text that starts with a name is read as C.
 */
bool location_of_variable(const char *text, const struct scope *scope, struct typed_value *value)
{
    struct scope in_c = *scope;
    if (text[0] != '*' && text[0] != '(')
        in_c.language = LANGUAGE_C;
    struct expression *expression = expression_compile(text, IN_VALUE, &in_c, NULL, NULL);
    bool found = expression && !(expression->uses & USES_CALL) &&
                 expression_look(expression, scope, value, NULL) && value->home == HOME_MEMORY &&
                 value->type && value->bytes > 0;
    expression_free(expression);
    if (found)
        value->unknown = NULL; /* it is about to get its value, or its overlay to be loaded */
    return found;
}
