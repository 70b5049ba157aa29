#include "program/call/prototype.h"

#include "program/c/declared.h"
#include "program/call/places.h"
#include <stdio.h>
#include <string.h>

struct prototype_parser {
    struct lexer lexer;
    struct c_program *program;
    const struct symbols *symbols;
    struct prototype *prototype;
    size_t name_at;
    bool name_is_label;
};

static size_t next_offset(struct lexer *lexer)
{
    lexer_peek(lexer);
    return lexer->at;
}

/* Labels and addresses */

/* A label may have scopes or a file, as in `multiply::factor` or `math.c::scale`. */
static bool take_label(struct lexer *lexer, char label[LEXER_NAME_SIZE])
{
    size_t start = next_offset(lexer), end = start;
    while (lexer_take_name(lexer, label)) {
        end = lexer->at;
        if (!lexer_take(lexer, "::") && !lexer_take(lexer, ".") && !lexer_take(lexer, "-"))
            break;
    }
    lexer->at = end;
    snprintf(label, LEXER_NAME_SIZE, "%.*s", (int)(end - start), lexer->text + start);
    return end > start;
}

static bool find_label(struct prototype_parser *parser, const char *label, size_t at,
                       struct symbol *found)
{
    struct lexer *lexer = &parser->lexer;
    ml_error ambiguity;
    enum symbol_match match = symbols_resolve(parser->symbols, label, NULL, found, &ambiguity);
    if (match != SYMBOL_MISSING)
        return match != SYMBOL_AMBIGUOUS || lexer_fail(lexer, at, "%s", ambiguity.message);
    if (strlen(label) <= 4 && label[strspn(label, "0123456789ABCDEF")] == '\0')
        return lexer_fail(lexer, at, "there is no label '%s'; as an address it is written $%s",
                          label, label);
    if (symbols_count(parser->symbols) == 0)
        return lexer_fail(lexer, at,
                          "no symbols are loaded, so '%.60s' is not known; put the symbol file "
                          "beside the cart, or write an address such as $0200",
                          label);
    const char *meant = symbols_suggest(parser->symbols, label);
    if (meant)
        return lexer_fail(lexer, at, "there is no label '%.60s'; did you mean '%.60s'?", label,
                          meant);
    return lexer_fail(lexer, at,
                      "there is no label '%.60s' among the symbols; check that it is exported "
                      "and linked in",
                      label);
}

/* Adds the number that comes next. */
static bool add_number(struct lexer *lexer, uint16_t *address)
{
    size_t start = next_offset(lexer);
    uint64_t number;
    if (!lexer_integer(lexer, &number))
        return false;
    if (number > (uint64_t)(UINT16_MAX - *address))
        return lexer_fail(lexer, start, "this lies past the last address, $FFFF");
    *address = (uint16_t)(*address + number);
    return true;
}

/* Places */

static bool take_register(struct lexer *lexer, struct byte_place *place)
{
    static const char *const names[] = {"A", "X", "Y", "a", "x", "y"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (lexer_take_word(lexer, names[i])) {
            *place = (struct byte_place){.kind = (uint8_t)(BYTE_IN_A + i % 3)};
            return true;
        }
    }
    return false;
}

static bool parse_part(struct prototype_parser *parser, struct byte_place *part)
{
    struct lexer *lexer = &parser->lexer;
    size_t start = next_offset(lexer);
    char label[LEXER_NAME_SIZE];
    struct symbol found;
    if (take_register(lexer, part))
        return true;
    /* A, X and Y cannot be labels, but C can. */
    if (!symbols_find_exact(parser->symbols, "C", &part->address) && lexer_take_word(lexer, "C")) {
        *part = (struct byte_place){.kind = BYTE_IN_CARRY};
        return true;
    }
    *part = (struct byte_place){.kind = BYTE_IN_MEMORY};
    if (lexer_sees_number(lexer)) {
        if (!add_number(lexer, &part->address))
            return false;
    } else if (!take_label(lexer, label)) {
        return lexer_expected(lexer, "a place: A, X, Y, C, a label or an address");
    } else if (find_label(parser, label, start, &found)) {
        part->address = (uint16_t)found.address;
    } else {
        return (strcmp(label, "AX") == 0 || strcmp(label, "XA") == 0) &&
               lexer_fail(lexer, start, "write a pair of registers from high to low, as X:A");
    }
    return !lexer_take(lexer, "+") || add_number(lexer, &part->address);
}

/* A register holds one byte, and the parts in memory share the other bytes equally. */
static bool parse_place(struct prototype_parser *parser, struct routine_value *value)
{
    struct lexer *lexer = &parser->lexer;
    size_t start = next_offset(lexer);
    struct byte_place parts[ROUTINE_VALUE_MOST_BYTES];
    unsigned bytes = value->type.size, count = 0, registers = 0;
    do {
        if (count == bytes)
            return lexer_fail(lexer, next_offset(lexer),
                              "the type has %u byte%s, so this is one place too many", bytes,
                              bytes == 1 ? "" : "s");
        if (!parse_part(parser, &parts[count]))
            return false;
        registers += parts[count++].kind != BYTE_IN_MEMORY;
    } while (lexer_take(lexer, ":"));

    unsigned in_memory = count - registers;
    if (in_memory ? (bytes - registers) % in_memory != 0 : registers != bytes)
        return lexer_fail(lexer, start,
                          "the type has %u bytes; give a place for each, from high to low, as "
                          "in X:A",
                          bytes);
    for (unsigned byte = 0; count-- > 0;) {
        struct byte_place part = parts[count];
        unsigned width =
            part.kind == BYTE_IN_MEMORY && in_memory ? (bytes - registers) / in_memory : 1;
        if (part.address + width > ML_RAM_SIZE)
            return lexer_fail(lexer, start, "this reaches past the last address, $FFFF");
        for (unsigned i = 0; i < width; i++)
            value->places[byte++] = (struct byte_place){part.kind, (uint16_t)(part.address + i)};
    }
    return true;
}

static bool parse_any_place(struct prototype_parser *parser, struct routine_value *value)
{
    value->has_place = lexer_take(&parser->lexer, "@");
    return !value->has_place || parse_place(parser, value);
}

/* The declaration */

int prototype_find_parameter(const struct prototype *prototype, const char *name)
{
    for (unsigned i = 0; i < prototype->parameter_count; i++)
        if (strcmp(prototype->parameters[i].name, name) == 0)
            return (int)i;
    return -1;
}

static bool take_type(struct prototype_parser *parser, struct routine_value *value,
                      const struct c_type *type, size_t at)
{
    struct lexer *lexer = &parser->lexer;
    const char *routine = parser->prototype->name;
    value->type = *c_plain(type);
    if (c_doubt(type))
        return lexer_fail(lexer, at, "%.40s%s%s", routine, *routine ? ": " : "", c_doubt(type));
    if (c_is(type, C_VOID) || c_is(type, C_POINTER) || (c_is(type, C_INTEGER) && c_size(type) > 0))
        return true;
    if (!c_is(type, C_STRUCT) || c_size(type) == 0)
        return lexer_fail(
            lexer, at,
            "'%.60s' is not a known integer type; use one of C's, or one such as u8 or s32",
            type->name ? type->name : "this");
    if (value != &parser->prototype->result)
        return lexer_fail(lexer, at, "%.60s is a structure, which can be passed only by a pointer",
                          type->name);
    return c_returns_whole(parser->program, type) ||
           lexer_fail(lexer, at, "this program's cc65 cannot return all of %.60s", type->name);
}

/* One without a name is a, b, c... by its position. */
static bool add_parameter(struct prototype_parser *parser, const struct c_type *type, size_t at,
                          const char *name, size_t name_length)
{
    struct prototype *prototype = parser->prototype;
    unsigned index = prototype->parameter_count;
    if (index == PROTOTYPE_MOST_PARAMETERS)
        return lexer_fail(&parser->lexer, at, "a routine can have at most %u parameters", index);
    if (c_is(type, C_VOID))
        return lexer_fail(&parser->lexer, at, "a parameter cannot be void");
    struct routine_value *parameter = &prototype->parameters[index];
    snprintf(parameter->name, sizeof parameter->name, "%.*s", (int)name_length, name);
    if (name_length == 0)
        parameter->name[0] = (char)('a' + index);
    parameter->at = at;
    prototype->parameter_count++;
    return take_type(parser, parameter, type, at);
}

static bool refuse_variable_list(struct lexer *lexer, size_t at)
{
    return lexer_fail(lexer, at, "a variable list of arguments is not supported");
}

static bool read_type(struct prototype_parser *parser, enum c_reading reading,
                      struct c_declared *declared)
{
    return c_read_type(parser->program, NULL, parser->lexer.text, &parser->lexer.at, reading,
                       declared, parser->lexer.error);
}

static bool parse_parameter(struct prototype_parser *parser)
{
    struct lexer *lexer = &parser->lexer;
    struct prototype *prototype = parser->prototype;
    size_t start = next_offset(lexer);
    unsigned index = prototype->parameter_count;
    struct c_declared declared;
    if (lexer_sees(lexer, "..."))
        return refuse_variable_list(lexer, start);
    if (!read_type(parser, C_PARAMETER, &declared))
        return false;
    if (index == 0 && c_is(declared.type, C_VOID) && !declared.name_length &&
        lexer_sees(lexer, ")"))
        return true;
    if (!add_parameter(parser, declared.type, start, lexer->text + declared.name_at,
                       declared.name_length))
        return false;
    struct routine_value *parameter = &prototype->parameters[index];
    if (prototype_find_parameter(prototype, parameter->name) < (int)index)
        return lexer_fail(lexer, declared.name_length ? declared.name_at : start,
                          "two parameters are called '%.60s'; rename one", parameter->name);
    return parse_any_place(parser, parameter);
}

static bool parse_routine_name(struct prototype_parser *parser)
{
    struct lexer *lexer = &parser->lexer;
    struct prototype *prototype = parser->prototype;
    parser->name_at = next_offset(lexer);
    if (!lexer_sees_number(lexer)) {
        parser->name_is_label = true;
        return take_label(lexer, prototype->name) ||
               lexer_expected(lexer, "the routine's name or address");
    }
    if (!add_number(lexer, &prototype->address))
        return false;
    snprintf(prototype->name, sizeof prototype->name, "$%04X", prototype->address);
    return true;
}

static bool parse_declaration(struct prototype_parser *parser)
{
    struct lexer *lexer = &parser->lexer;
    struct routine_value *result = &parser->prototype->result;
    struct c_declared declared;
    result->at = next_offset(lexer);
    if (!read_type(parser, C_RESULT, &declared) ||
        !take_type(parser, result, declared.type, result->at) || !parse_routine_name(parser))
        return false;
    parser->prototype->is_cdecl = declared.is_cdecl;
    if (!lexer_take(lexer, "("))
        return lexer_expected(lexer, "'(' and the parameters");
    if (lexer_peek(lexer) != ')') {
        do {
            if (!parse_parameter(parser))
                return false;
        } while (lexer_take(lexer, ","));
    }
    if (!lexer_take(lexer, ")"))
        return lexer_expected(lexer, "',' or ')'");
    if (!parse_any_place(parser, result))
        return false;
    lexer_take(lexer, ";");
    return !lexer_peek(lexer) || lexer_expected(lexer, "the end of the prototype");
}

/* Where both `name` and `_name` exist, C means the second. */
static bool find_routine(struct prototype_parser *parser)
{
    struct prototype *prototype = parser->prototype;
    char c_name[LEXER_NAME_SIZE + 1];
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
    prototype->is_c = prototype->parameter_count > 0 || !parser->prototype->result.has_place;
    for (unsigned i = 0; i < prototype->parameter_count; i++)
        prototype->is_c &= !prototype->parameters[i].has_place;
    return find_routine(parser) &&
           (prototype->is_c ? places_as_cc65(prototype, parser->program, &parser->lexer)
                            : places_check(prototype, &parser->lexer));
}

static bool take_function(struct prototype_parser *parser, const struct c_type *function)
{
    struct prototype *prototype = parser->prototype;
    prototype->is_c = true;
    prototype->is_cdecl = function->is_cdecl;
    if (function->doubt)
        return lexer_fail(&parser->lexer, 0, "%.40s: %s", prototype->name, function->doubt);
    if (function->is_variadic)
        return refuse_variable_list(&parser->lexer, 0);
    for (const struct c_member *member = function->members; member; member = member->next) {
        const char *name = member->name ? member->name : "";
        if (!add_parameter(parser, member->type, 0, name, strlen(name)))
            return false;
    }
    return take_type(parser, &prototype->result, function->target, 0) &&
           places_as_cc65(prototype, parser->program, &parser->lexer);
}

static bool is_only_a_name(struct lexer ahead)
{
    char name[LEXER_NAME_SIZE];
    return take_label(&ahead, name) && !lexer_peek(&ahead);
}

static bool take_from_source(struct prototype_parser *parser)
{
    struct prototype *prototype = parser->prototype;
    prototype->is_c = true;
    if (!parse_routine_name(parser) || !find_routine(parser))
        return false;
    const struct c_type *type =
        c_routine_type(parser->program, prototype->name,
                       (struct code_place){prototype->address, prototype->overlay});
    return type ? take_function(parser, type)
                : lexer_fail(&parser->lexer, parser->name_at,
                             "no source that was read declares '%.60s'; give its whole prototype, "
                             "with the types",
                             prototype->name);
}

bool prototype_parse(const char *text, struct c_program *program, struct prototype *prototype,
                     size_t *fault_at, ml_error *error)
{
    struct prototype_parser parser = {
        {text, .error = error}, program, c_program_symbols(program), .prototype = prototype};
    *prototype = (struct prototype){0};
    bool parsed = is_only_a_name(parser.lexer) ? take_from_source(&parser)
                                               : parse_declaration(&parser) && resolve(&parser);
    if (fault_at)
        *fault_at = parser.lexer.at;
    return parsed;
}

bool prototype_like(const char *text, const struct prototype *model, struct c_program *program,
                    struct prototype *prototype, size_t *fault_at, ml_error *error)
{
    struct prototype_parser parser = {
        {text, .error = error}, program, c_program_symbols(program), .prototype = prototype};
    *prototype = *model;
    prototype->address = 0;
    prototype->overlay = NO_OVERLAY;
    bool parsed = parse_routine_name(&parser) && find_routine(&parser) &&
                  (!lexer_peek(&parser.lexer) || lexer_expected(&parser.lexer, "only a name"));
    *fault_at = parser.lexer.at;
    return parsed;
}

bool prototype_of_type(const struct c_type *function, const char *name, struct code_place place,
                       struct c_program *program, struct prototype *prototype, ml_error *error)
{
    struct prototype_parser parser = {
        {"", .error = error}, program, c_program_symbols(program), .prototype = prototype};
    *prototype = (struct prototype){.address = (uint16_t)place.address, .overlay = place.overlay};
    snprintf(prototype->name, sizeof prototype->name, "%s", name);
    return take_function(&parser, function);
}
