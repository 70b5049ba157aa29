/* What the numbers and names in an expression mean. */
#include "tools/debug/expression_tree.h"

#include "core/base/error.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

static bool is_hexadecimal(const char *word)
{
    return consists_of(word, DIGITS "ABCDEFabcdef");
}

static bool read_binary(const char *word, uint64_t *number, ml_error *error)
{
    if (!consists_of(word + 1, "01") || strlen(word + 1) > 64)
        return error_set(error, "'%.70s' is not a binary number of up to 64 bits", word);
    *number = 0;
    while (*++word)
        *number = *number << 1 | (*word == '1');
    return true;
}

/* Nobody starts a decimal number with 0, and the debugger's own hexadecimal often does. */
static struct expression_term *read_number(struct parser *parser, char *word)
{
    uint64_t number = 0;
    size_t length = strcspn(word, "uUlL");
    if (length > 0 && consists_of(word + length, "uUlL"))
        word[length] = '\0';
    bool decimal = (parser->position == IN_VALUE || parser->in_macro) &&
                   consists_of(word, DIGITS) && word[0] != '0';
    bool read = word[0] == '%' ? read_binary(word, &number, parser->error)
                : decimal      ? parse_decimal(word, INT64_MAX, &number, parser->error)
                               : parse_hex(word, 64, &number, parser->error);
    return read ? parser_new_term(parser,
                                  (struct expression_term){OP_NUMBER, .number = (int64_t)number})
                : NULL;
}

static struct expression_term *use_variable(struct parser *parser, const struct variable *variable)
{
    if (parser->position != IN_VALUE && variable_address(variable))
        return parser_new_term(parser,
                               (struct expression_term){OP_NUMBER, variable->bytes,
                                                        .number = variable_address(variable)});
    parser->expression->uses |= variable->uses;
    return parser_new_term(
        parser, (struct expression_term){OP_VARIABLE, variable->bytes, .variable = variable});
}

/* As in gdb, $a is a register. So that 6502 habits hold too, $A and $AB are numbers. */
static struct expression_term *read_dollar_word(struct parser *parser, char *word)
{
    const struct variable *variable = variable_find(word + 1);
    if (variable && (!is_hexadecimal(word + 1) || strcmp(word, "$a") == 0))
        return use_variable(parser, variable);
    if (is_hexadecimal(word + 1))
        return read_number(parser, word);
    error_set(parser->error, "'%.60s' is neither a hexadecimal number nor a register", word);
    return NULL;
}

static bool refuse_name(const struct parser *parser, const char *word)
{
    const struct symbols *symbols = parser->scope->symbols;
    ml_error *error = parser->error;
    struct suggestion suggestion = {.typed = word};
    const char *near[] = {c_suggest(&parser->viewpoint, word), symbols_suggest(symbols, word)};
    for (size_t i = 0; i < COUNT_OF(near); i++)
        if (near[i])
            suggestion_offer(&suggestion, near[i]);
    for (size_t i = 0; variable_item(i); i++)
        suggestion_offer(&suggestion, variable_item(i)->name);

    if (parser->viewpoint.function && parser->viewpoint.function->is_damaged)
        return error_set(error,
                         "there is no symbol '%.60s', and not all the locals of %.60s are "
                         "known: %s",
                         word, parser->viewpoint.function->name,
                         c_unit_trouble(parser->viewpoint.function->unit));
    if (is_hexadecimal(word))
        return error_set(error, "there is no symbol '%.60s'; for the number, write $%.60s", word,
                         word);
    if (suggestion.best)
        return error_set(error, "there is no symbol '%.60s'; did you mean '%s'?", word,
                         suggestion.best);
    if (symbols_count(symbols) == 0)
        return error_set(error,
                         "there is no register '%.60s', and no symbols are loaded; put the symbol "
                         "file beside the cart, or use 'symbol-file'",
                         word);
    return error_set(error, "there is no symbol '%.60s'; 'info symbols' lists them", word);
}

static struct expression_term *use_label(struct parser *parser, struct code_place place,
                                         unsigned size)
{
    parser->expression->uses |= USES_SYMBOL;
    return parser_new_term(parser,
                           (struct expression_term){OP_NUMBER, .number = place.address,
                                                    .overlay = place.overlay, .extent = size});
}

static struct expression_term *use_c_variable(struct parser *parser,
                                              const struct c_variable *variable)
{
    bool is_lasting = !variable->function || variable->is_static;
    parser->expression->uses |= USES_SYMBOL | (is_lasting ? 0 : USES_LOCAL | USES_STATE) |
                                (parser->position == IN_ADDRESS ? 0 : USES_STATE);
    return parser_new_term(parser, (struct expression_term){OP_C_VARIABLE, .c_variable = variable});
}

static struct expression_term *read_call(struct parser *parser, const char *word,
                                         const struct symbol *routine)
{
    const struct scope *scope = parser->scope;
    struct code_place place = {routine->address, routine->overlay};
    const struct c_type *type = c_routine_type(scope->program, word, place);
    struct expression_term *call = parser_new_term(
        parser,
        (struct expression_term){OP_CALL, .number = place.address, .overlay = place.overlay,
                                 .type = type ? type->target : NULL,
                                 .name = pool_text(&parser->expression->pool, "%s", word),
                                 .prototype = c_prototype_at(scope->program, word, place, NULL)});
    parser->expression->uses |= USES_CALL | USES_STATE;
    if (!call || parser_take(parser, ")"))
        return call;
    unsigned count = 0;
    for (struct expression_term *last = call; count++ < MOST_CALL_ARGUMENTS; last = last->right) {
        parser->position = IN_VALUE;
        struct expression_term *argument = parse_expression(parser);
        if (!argument || !(last->right = parser_new_term(
                               parser, (struct expression_term){OP_ARGUMENT, .left = argument})))
            return NULL;
        if (!parser_take(parser, ","))
            break;
    }
    return count <= MOST_CALL_ARGUMENTS && parser_take(parser, ")") ? call
                                                                    : parser_refuse(parser, "')'");
}

/* An enumeration's constant, or a macro that is an expression. NULL if the word is neither. */
static struct expression_term *read_constant(struct parser *parser, const char *word)
{
    const struct c_program *program = parser->scope->program;
    const struct c_name *name = c_find_name(program, C_CONSTANT_NAME, word, &parser->viewpoint);
    if (name)
        return parser_new_term(parser, (struct expression_term){OP_NUMBER, .number = name->value});
    name = parser->in_macro ? NULL : c_find_name(program, C_MACRO_NAME, word, &parser->viewpoint);
    if (!name)
        return NULL;
    struct parser inner = *parser;
    unsigned uses = parser->expression->uses;
    inner.at = name->text;
    inner.in_macro = true;
    inner.language = LANGUAGE_C;
    inner.position = IN_VALUE;
    inner.error = NULL;
    struct expression_term *term = parse_expression(&inner);
    parser->terms = inner.terms;
    if (term && *inner.at == '\0')
        return term;
    parser->expression->uses = uses;
    return NULL;
}

/* Whether what follows could only follow a C variable. */
static bool has_c_suffix(const struct parser *parser, const struct c_variable *variable)
{
    const char *next = parser->at + strspn(parser->at, " \t");
    return next[0] == '[' || (next[0] == '.' && next[1] != '.') ||
           (strncmp(next, "->", 2) == 0 && !c_is(variable->type, C_INTEGER));
}

/* The program's own names come first, so `x` may be a label while X and $x are the register. */
static struct expression_term *read_name(struct parser *parser, char *word)
{
    const struct scope *scope = parser->scope;
    bool in_c = parser->language == LANGUAGE_C;
    ml_error c_fault = {""}, fault = {""};
    const struct c_variable *c_variable =
        c_find_variable(scope->program, word, &parser->viewpoint, &c_fault);
    if (c_variable && (in_c || c_variable->function || has_c_suffix(parser, c_variable)))
        return use_c_variable(parser, c_variable);

    struct symbol symbol;
    enum symbol_match match = symbols_resolve(scope->symbols, word, parser->place, &symbol, &fault);
    if (c_variable && match != SYMBOL_EXACT)
        return use_label(parser, c_variable->place, c_size(c_variable->type));
    if (c_fault.message[0] && (in_c || match != SYMBOL_EXACT)) {
        error_set(parser->error, "%s", c_fault.message);
        return NULL;
    }
    const struct variable *variable = variable_find(word);
    struct expression_term *constant = NULL;
    if (in_c && match != SYMBOL_HARDWARE && (constant = read_constant(parser, word)))
        return constant;
    if (match == SYMBOL_AMBIGUOUS && !variable) {
        error_set(parser->error, "%s", fault.message);
        return NULL;
    }
    if (variable && match != SYMBOL_EXACT) {
        if (!in_c || word[1] || isupper((unsigned char)word[0]))
            return use_variable(parser, variable);
        error_set(parser->error, "there is no variable '%s' here; for the CPU's %s, write %s", word,
                  variable->bytes ? "register" : "flag", variable->name);
        return NULL;
    }
    uint16_t hardware;
    if (match >= SYMBOL_EXACT && hardware_register_find(word, &hardware) &&
        hardware == symbol.address) {
        struct expression_term *address =
            parser_new_term(parser, (struct expression_term){OP_NUMBER, .number = hardware});
        return address && parser->position == IN_VALUE
                   ? parser_new_term(parser,
                                     (struct expression_term){OP_MEMORY, 1, .left = address})
                   : address;
    }
    if (match == SYMBOL_EXACT && parser_take(parser, "("))
        return read_call(parser, word, &symbol);
    if (match >= SYMBOL_EXACT)
        return use_label(parser, (struct code_place){symbol.address, symbol.overlay}, symbol.size);
    if (is_hexadecimal(word) && (parser->position != IN_VALUE || strpbrk(word, DIGITS)))
        return read_number(parser, word);
    if (!in_c && (constant = read_constant(parser, word)))
        return constant;
    refuse_name(parser, word);
    return NULL;
}

/* Takes in local labels (main@loop, .loop, main::loop) and files ('a/b.c'::count), but not the ".."
 * or ":" of a range. */
static size_t word_length(const char *text)
{
    const char *quote = *text == '\'' ? strchr(text + 1, '\'') : NULL;
    size_t length = quote && strncmp(quote, "'::", 3) == 0 ? (size_t)(quote + 1 - text)
                                                           : *text == '$' || *text == '%';
    for (;;) {
        unsigned char c = (unsigned char)text[length];
        if (c == ':' && text[length + 1] == ':')
            length += 2;
        else if (isalnum(c) || c > 0x7F || (c && strchr("_@?", c)) ||
                 (c == '.' && text[length + 1] != '.'))
            length++;
        else
            return length;
    }
}

/* Some assemblers' labels have dots. Otherwise the first after any "::" starts a member's name. */
static void cut_members(const struct parser *parser, char *word)
{
    struct symbol symbol;
    char *name = strrchr(word, ':') ? strrchr(word, ':') + 1 : word;
    char *dot = *name && !isdigit((unsigned char)*name) ? strchr(name + 1, '.') : NULL;
    if (!dot ||
        symbols_resolve(parser->scope->symbols, word, NULL, &symbol, NULL) != SYMBOL_MISSING)
        return;
    *dot = '\0';
    if (!c_find_variable(parser->scope->program, word, &parser->viewpoint, NULL) &&
        !c_find_name(parser->scope->program, C_MACRO_NAME, word, &parser->viewpoint) &&
        symbols_resolve(parser->scope->symbols, word, NULL, &symbol, NULL) == SYMBOL_MISSING)
        *dot = '.';
}

/* Returns the length of 'c' or '\n', or 0. */
static size_t read_character(const char *text, int64_t *number)
{
    static const char letters[] = "0nrt\\'", meanings[] = "\0\n\r\t\\'";
    if (text[0] != '\'' || !text[1] || !text[2])
        return 0;
    const char *letter = text[1] == '\\' ? strchr(letters, text[2]) : NULL;
    bool is_escape = letter && text[3] == '\'';
    *number = (unsigned char)(is_escape ? meanings[letter - letters] : text[1]);
    return is_escape ? 4 : text[2] == '\'' && text[3] != ':' ? 3 : 0;
}

struct expression_term *parse_word(struct parser *parser)
{
    char word[SYMBOL_NAME_LIMIT + 1];
    struct expression_term character = {.operation = OP_NUMBER};
    size_t length = read_character(parser->at, &character.number);
    struct expression_term *term;
    if (length > 0) {
        parser->at += length;
        term = parser_new_term(parser, character);
    } else if ((length = word_length(parser->at)) == 0) {
        return parser_refuse(parser, "a number or name");
    } else if (length >= sizeof word) {
        error_set(parser->error, "'%.40s...' is longer than the limit of %d characters", parser->at,
                  SYMBOL_NAME_LIMIT);
        return NULL;
    } else {
        memcpy(word, parser->at, length);
        word[length] = '\0';
        cut_members(parser, word);
        parser->at += strlen(word);
        term = word[0] == '$' ? read_dollar_word(parser, word)
               : word[0] == '%' || (isdigit((unsigned char)word[0]) && !strstr(word, "::"))
                   ? read_number(parser, word)
                   : read_name(parser, word);
    }
    parser->position = IN_VALUE;
    return term;
}

/* Types */

static bool take_identifier(struct parser *parser, char word[SYMBOL_NAME_LIMIT + 1])
{
    size_t length = 0;
    parser_take(parser, "");
    for (;
         length < SYMBOL_NAME_LIMIT && (isalnum((unsigned char)*parser->at) || *parser->at == '_');
         length++)
        word[length] = *parser->at++;
    word[length] = '\0';
    return length > 0;
}

/* A typedef, or one of the names that a prototype has for integers, such as s16. */
static const struct c_type *find_named_type(const struct parser *parser, const char *word)
{
    static const char *const names[] = {"u8", "s8", "u16", "s16", "u32", "s32"};
    const struct c_program *program = parser->scope->program;
    const struct c_name *name = c_find_name(program, C_TYPEDEF_NAME, word, &parser->viewpoint);
    uint16_t address;
    if (c_find_variable(program, word, &parser->viewpoint, NULL) ||
        ((parser->language == LANGUAGE_ASM || !name) &&
         (symbols_find_exact(parser->scope->symbols, word, &address) || variable_find(word))))
        return NULL;
    for (unsigned i = 0; !name && i < COUNT_OF(names); i++)
        if (strcmp(word, names[i]) == 0)
            return c_integer(1U << i / 2, i % 2);
    return name ? name->type : NULL;
}

static const struct c_type *parse_base_type(struct parser *parser)
{
    char word[SYMBOL_NAME_LIMIT + 1];
    struct c_type_words words = {0};
    const struct c_type *type = NULL;
    while (take_identifier(parser, word)) {
        if (strcmp(word, "const") == 0 || strcmp(word, "volatile") == 0 ||
            c_add_type_word(&words, word))
            continue;
        if (type || words.count > 0)
            return NULL;
        if (strcmp(word, "struct") == 0 || strcmp(word, "union") == 0 ||
            strcmp(word, "enum") == 0) {
            take_identifier(parser, word);
            const struct c_name *tag =
                c_find_name(parser->scope->program, C_TAG_NAME, word, &parser->viewpoint);
            type = tag ? tag->type : NULL;
        } else {
            type = find_named_type(parser, word);
        }
        if (!type)
            return NULL;
    }
    return words.count > 0 ? c_type_of_words(words, false) : type;
}

const struct c_type *parse_type(struct parser *parser)
{
    struct c_program *program = parser->scope->program;
    const char *start = parser->at;
    const struct c_type *type = program ? parse_base_type(parser) : NULL;
    while (type && parser_take(parser, "*"))
        type = c_pointer_to(program, type);
    if (type && parser_take(parser, "[")) {
        char *end;
        long count = strtol(parser->at, &end, 0);
        parser->at = end;
        type = parser_take(parser, "]") ? c_array(&program->pool, type, count) : NULL;
    }
    if (type && parser_take(parser, ")"))
        return type;
    parser->at = start;
    return NULL;
}
