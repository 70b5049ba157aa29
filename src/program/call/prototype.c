#include "program/call/prototype.h"

#include "program/symbols/symbols.h"
#include <stdio.h>
#include <string.h>

/* Where a value was declared, for messages. */
struct declaration {
    size_t at;
    bool has_place;
};

struct prototype_parser {
    struct scanner scanner;
    const struct symbols *symbols;
    struct prototype *prototype;
    struct declaration result, parameters[PROTOTYPE_MOST_PARAMETERS];
    size_t name_at;
    bool name_is_label, is_cdecl;
};

static size_t next_offset(struct scanner *scanner)
{
    scanner_peek(scanner);
    return scanner->at;
}

/* Labels and addresses */

/* A label may have scopes or a file, as in `multiply::factor` or `math.c::scale`. */
static bool take_label(struct scanner *scanner, char label[SCANNER_NAME_SIZE])
{
    size_t start = next_offset(scanner), end = start;
    while (scanner_take_name(scanner, label)) {
        end = scanner->at;
        if (!scanner_take(scanner, "::") && !scanner_take(scanner, ".") &&
            !scanner_take(scanner, "-"))
            break;
    }
    scanner->at = end;
    snprintf(label, SCANNER_NAME_SIZE, "%.*s", (int)(end - start), scanner->text + start);
    return end > start;
}

static bool find_label(struct prototype_parser *parser, const char *label, size_t at,
                       struct symbol *found)
{
    struct scanner *scanner = &parser->scanner;
    ml_error ambiguity;
    enum symbol_match match = symbols_resolve(parser->symbols, label, NULL, found, &ambiguity);
    if (match != SYMBOL_MISSING)
        return match != SYMBOL_AMBIGUOUS || scanner_fail(scanner, at, "%s", ambiguity.message);
    if (strlen(label) <= 4 && label[strspn(label, "0123456789ABCDEF")] == '\0')
        return scanner_fail(scanner, at, "there is no label '%s'; as an address it is written $%s",
                            label, label);
    if (symbols_count(parser->symbols) == 0)
        return scanner_fail(scanner, at,
                            "no symbols are loaded, so '%.60s' is not known; put the symbol file "
                            "beside the cart, or write an address such as $0200",
                            label);
    const char *meant = symbols_suggest(parser->symbols, label);
    if (meant)
        return scanner_fail(scanner, at, "there is no label '%.60s'; did you mean '%.60s'?", label,
                            meant);
    return scanner_fail(scanner, at,
                        "there is no label '%.60s' among the symbols; check that it is exported "
                        "and linked in",
                        label);
}

/* Adds the number that comes next. */
static bool add_number(struct scanner *scanner, uint16_t *address)
{
    size_t start = next_offset(scanner);
    uint64_t number;
    if (!scanner_integer(scanner, &number))
        return false;
    if (number > (uint64_t)(UINT16_MAX - *address))
        return scanner_fail(scanner, start, "this lies past the last address, $FFFF");
    *address = (uint16_t)(*address + number);
    return true;
}

/* Places */

static bool take_register(struct scanner *scanner, struct byte_place *place)
{
    static const char *const names[] = {"A", "X", "Y", "a", "x", "y"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (scanner_take_word(scanner, names[i])) {
            *place = (struct byte_place){.kind = (uint8_t)(BYTE_IN_A + i % 3)};
            return true;
        }
    }
    return false;
}

static bool parse_part(struct prototype_parser *parser, struct byte_place *part)
{
    struct scanner *scanner = &parser->scanner;
    size_t start = next_offset(scanner);
    char label[SCANNER_NAME_SIZE];
    struct symbol found;
    if (take_register(scanner, part))
        return true;
    /* A, X and Y cannot be labels, but C can. */
    if (!symbols_find_exact(parser->symbols, "C", &part->address) &&
        scanner_take_word(scanner, "C")) {
        *part = (struct byte_place){.kind = BYTE_IN_CARRY};
        return true;
    }
    *part = (struct byte_place){.kind = BYTE_IN_MEMORY};
    if (scanner_sees_number(scanner)) {
        if (!add_number(scanner, &part->address))
            return false;
    } else if (!take_label(scanner, label)) {
        return scanner_expected(scanner, "a place: A, X, Y, C, a label or an address");
    } else if (find_label(parser, label, start, &found)) {
        part->address = (uint16_t)found.address;
    } else {
        return (strcmp(label, "AX") == 0 || strcmp(label, "XA") == 0) &&
               scanner_fail(scanner, start, "write a pair of registers from high to low, as X:A");
    }
    return !scanner_take(scanner, "+") || add_number(scanner, &part->address);
}

/* A register holds one byte, and the parts in memory share the other bytes equally. */
static bool parse_place(struct prototype_parser *parser, struct routine_value *value)
{
    struct scanner *scanner = &parser->scanner;
    size_t start = next_offset(scanner);
    struct byte_place parts[INTEGER_MOST_BYTES];
    unsigned bytes = value->type.bytes, count = 0, registers = 0;
    do {
        if (count == bytes)
            return scanner_fail(scanner, next_offset(scanner),
                                "the type has %u byte%s, so this is one place too many", bytes,
                                bytes == 1 ? "" : "s");
        if (!parse_part(parser, &parts[count]))
            return false;
        registers += parts[count++].kind != BYTE_IN_MEMORY;
    } while (scanner_take(scanner, ":"));

    unsigned in_memory = count - registers;
    if (in_memory ? (bytes - registers) % in_memory != 0 : registers != bytes)
        return scanner_fail(scanner, start,
                            "the type has %u bytes; give a place for each, from high to low, as "
                            "in X:A",
                            bytes);
    for (unsigned byte = 0; count-- > 0;) {
        struct byte_place part = parts[count];
        unsigned width =
            part.kind == BYTE_IN_MEMORY && in_memory ? (bytes - registers) / in_memory : 1;
        if (part.address + width > ML_RAM_SIZE)
            return scanner_fail(scanner, start, "this reaches past the last address, $FFFF");
        for (unsigned i = 0; i < width; i++)
            value->places[byte++] = (struct byte_place){part.kind, (uint16_t)(part.address + i)};
    }
    return true;
}

static bool parse_any_place(struct prototype_parser *parser, struct routine_value *value,
                            struct declaration *declaration)
{
    declaration->has_place = scanner_take(&parser->scanner, "@");
    return !declaration->has_place || parse_place(parser, value);
}

/* The declaration */

int prototype_find_parameter(const struct prototype *prototype, const char *name)
{
    for (unsigned i = 0; i < prototype->parameter_count; i++)
        if (strcmp(prototype->parameters[i].name, name) == 0)
            return (int)i;
    return -1;
}

static bool parse_parameter(struct prototype_parser *parser)
{
    struct scanner *scanner = &parser->scanner;
    struct prototype *prototype = parser->prototype;
    size_t start = next_offset(scanner);
    unsigned index = prototype->parameter_count;
    if (index == PROTOTYPE_MOST_PARAMETERS)
        return scanner_fail(scanner, start, "a routine can have at most %u parameters", index);
    if (scanner_take(scanner, "..."))
        return scanner_fail(scanner, start, "a variable list of arguments is not supported");

    struct routine_value *parameter = &prototype->parameters[index];
    parser->parameters[index].at = start;
    if (!integer_type_parse(scanner, &parameter->type))
        return false;
    if (parameter->type.bytes == 0)
        return (index == 0 && scanner_peek(scanner) == ')') ||
               scanner_fail(scanner, start, "a parameter cannot be void");
    size_t name_at = next_offset(scanner);
    if (!scanner_take_name(scanner, parameter->name))
        parameter->name[0] = (char)('a' + index);
    if (prototype_find_parameter(prototype, parameter->name) >= 0)
        return scanner_fail(scanner, name_at, "two parameters are called '%.60s'; rename one",
                            parameter->name);
    if (scanner_take(scanner, "[")) {
        parameter->type = (struct integer_type){.bytes = 2, .is_pointer = true};
        scanner->at += strcspn(scanner->text + scanner->at, "],)");
        if (!scanner_take(scanner, "]"))
            return scanner_expected(scanner, "']'");
    }
    prototype->parameter_count++;
    return parse_any_place(parser, parameter, &parser->parameters[index]);
}

static bool parse_routine_name(struct prototype_parser *parser)
{
    struct scanner *scanner = &parser->scanner;
    struct prototype *prototype = parser->prototype;
    if (!scanner_take_word(scanner, "__fastcall__") && !scanner_take_word(scanner, "fastcall"))
        parser->is_cdecl =
            scanner_take_word(scanner, "__cdecl__") || scanner_take_word(scanner, "cdecl");
    parser->name_at = next_offset(scanner);
    if (!scanner_sees_number(scanner)) {
        parser->name_is_label = true;
        return take_label(scanner, prototype->name) ||
               scanner_expected(scanner, "the routine's name or address");
    }
    if (!add_number(scanner, &prototype->address))
        return false;
    snprintf(prototype->name, sizeof prototype->name, "$%04X", prototype->address);
    return true;
}

static bool parse_declaration(struct prototype_parser *parser)
{
    struct scanner *scanner = &parser->scanner;
    struct routine_value *result = &parser->prototype->result;
    parser->result.at = next_offset(scanner);
    if (!integer_type_parse(scanner, &result->type) || !parse_routine_name(parser))
        return false;
    if (!scanner_take(scanner, "("))
        return scanner_expected(scanner, "'(' and the parameters");
    if (scanner_peek(scanner) != ')') {
        do {
            if (!parse_parameter(parser))
                return false;
        } while (scanner_take(scanner, ","));
    }
    if (!scanner_take(scanner, ")"))
        return scanner_expected(scanner, "',' or ')'");
    if (!parse_any_place(parser, result, &parser->result))
        return false;
    scanner_take(scanner, ";");
    return !scanner_peek(scanner) || scanner_expected(scanner, "the end of the prototype");
}

/* cc65's convention: arguments are pushed on the C stack from left to right, and the routine takes
 * them off. The last one (unless it is cdecl) and the result are in sreg:X:A. */

static bool check_c_type(struct prototype_parser *parser, const struct routine_value *value,
                         const struct declaration *declaration)
{
    return value->type.bytes != 3 ||
           scanner_fail(&parser->scanner, declaration->at,
                        "cc65 has no 24-bit type; give each value's place with @");
}

static bool place_in_c_registers(struct prototype_parser *parser, struct routine_value *value,
                                 const struct declaration *declaration)
{
    uint16_t sreg = 0;
    if (value->type.bytes > 2 && !symbols_find_exact(parser->symbols, "sreg", &sreg))
        return scanner_fail(&parser->scanner, declaration->at,
                            "the symbols lack sreg, where cc65 keeps the top of a long; load the "
                            "linker's symbols, or give the place with @");
    value->places[0] = (struct byte_place){.kind = BYTE_IN_A};
    value->places[1] = (struct byte_place){.kind = BYTE_IN_X};
    value->places[2] = (struct byte_place){BYTE_IN_MEMORY, sreg};
    value->places[3] = (struct byte_place){BYTE_IN_MEMORY, (uint16_t)(sreg + 1)};
    return true;
}

static bool place_c_parameters(struct prototype_parser *parser)
{
    struct prototype *prototype = parser->prototype;
    prototype->has_c_stack = symbols_c_stack(parser->symbols, &prototype->c_stack_pointer) &&
                             prototype->c_stack_pointer < UINT8_MAX;
    for (unsigned i = prototype->parameter_count; i-- > 0;) {
        struct routine_value *parameter = &prototype->parameters[i];
        if (!check_c_type(parser, parameter, &parser->parameters[i]))
            return false;
        if (i + 1 == prototype->parameter_count && !parser->is_cdecl) {
            if (!place_in_c_registers(parser, parameter, &parser->parameters[i]))
                return false;
            continue;
        }
        if (!prototype->has_c_stack)
            return scanner_fail(&parser->scanner, parser->parameters[i].at,
                                "the symbols lack cc65's stack pointer, sp or c_sp; load the "
                                "linker's symbols, or give each value's place with @");
        for (unsigned byte = 0; byte < parameter->type.bytes; byte++)
            parameter->places[byte] =
                (struct byte_place){BYTE_ON_C_STACK, (uint16_t)prototype->c_stack_bytes++};
    }
    return true;
}

/* Assembly */

static bool overlaps(const struct routine_value *value, unsigned bytes, struct byte_place place)
{
    for (unsigned i = 0; i < bytes; i++)
        if (value->places[i].kind == place.kind && value->places[i].address == place.address)
            return true;
    return false;
}

static bool check_given_places(struct prototype_parser *parser)
{
    const struct prototype *prototype = parser->prototype;
    for (unsigned i = 0; i < prototype->parameter_count; i++) {
        const struct routine_value *parameter = &prototype->parameters[i];
        size_t at = parser->parameters[i].at;
        if (!parser->parameters[i].has_place)
            return scanner_fail(&parser->scanner, at,
                                "'%.60s' has no place; give one with @ for every parameter, or for "
                                "none",
                                parameter->name);
        for (unsigned byte = 0; byte < parameter->type.bytes; byte++) {
            if (parameter->places[byte].kind == BYTE_IN_CARRY && !parameter->type.is_bool)
                return scanner_fail(&parser->scanner, at,
                                    "the carry holds one bit, so the type of '%.60s' must be bool",
                                    parameter->name);
            for (unsigned j = 0; j <= i; j++) {
                const struct routine_value *other = &prototype->parameters[j];
                if (overlaps(other, j < i ? other->type.bytes : byte, parameter->places[byte]))
                    return scanner_fail(&parser->scanner, at,
                                        "a byte of '%.60s' has the same place as a byte of '%.60s'",
                                        parameter->name, other->name);
            }
        }
    }
    return parser->result.has_place || prototype->result.type.bytes == 0 ||
           scanner_fail(&parser->scanner, parser->scanner.at,
                        "the result has no place; add one, such as @A or @X:A");
}

/* Where both `name` and `_name` exist, C means the second. */
static bool find_routine(struct prototype_parser *parser)
{
    struct prototype *prototype = parser->prototype;
    char c_name[SCANNER_NAME_SIZE + 1];
    snprintf(c_name, sizeof c_name, "_%s", prototype->name);
    struct symbol found;
    if (!parser->name_is_label)
        return true;
    if ((!prototype->is_c ||
         symbols_resolve(parser->symbols, c_name, NULL, &found, NULL) != SYMBOL_EXACT) &&
        !find_label(parser, prototype->name, parser->name_at, &found))
        return false;
    prototype->address = (uint16_t)found.address;
    prototype->overlay = found.overlay;
    return true;
}

static bool resolve(struct prototype_parser *parser)
{
    struct prototype *prototype = parser->prototype;
    prototype->is_c = prototype->parameter_count > 0 || !parser->result.has_place;
    for (unsigned i = 0; i < prototype->parameter_count; i++)
        prototype->is_c &= !parser->parameters[i].has_place;
    if (!find_routine(parser))
        return false;
    if (!prototype->is_c)
        return check_given_places(parser);
    return place_c_parameters(parser) &&
           (parser->result.has_place ||
            (check_c_type(parser, &prototype->result, &parser->result) &&
             place_in_c_registers(parser, &prototype->result, &parser->result)));
}

bool prototype_parse(const char *text, const struct symbols *symbols, struct prototype *prototype,
                     size_t *fault_at, ml_error *error)
{
    struct prototype_parser parser = {
        .scanner = {.text = text, .error = error}, .symbols = symbols, .prototype = prototype};
    *prototype = (struct prototype){0};
    bool parsed = parse_declaration(&parser) && resolve(&parser);
    if (fault_at)
        *fault_at = parser.scanner.at;
    return parsed;
}
