#include "tools/debug/names.h"

#include "core/base/error.h"
#include "program/c/declared.h"
#include "program/c/frames.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <ctype.h>
#include <string.h>

struct naming {
    const struct scope *scope;
    struct code_place place;      /* that names are seen from */
    struct c_viewpoint viewpoint; /* the same */
};

static bool is_in_macro(const struct parser *parser)
{
    return parser->lexer.notation == NOTATION_C_SOURCE;
}

static bool is_in_c(const struct parser *parser)
{
    const struct naming *naming = parser->context;
    return parser->only_c || naming->scope->language == LANGUAGE_C;
}

static struct term *use_builtin(struct parser *parser, const struct variable *variable)
{
    if (parser->position != IN_VALUE && variable_address(variable))
        return parser_add(parser, (struct term){TERM_NUMBER, .number = variable_address(variable),
                                                .tag = NAMES_REGISTER, .bytes = variable->bytes});
    parser->expression->uses |= variable->uses;
    return parser_add(parser, (struct term){TERM_NAME, .meaning = variable, .tag = NAMES_BUILTIN});
}

static struct term *use_hardware(struct parser *parser, uint16_t address)
{
    struct term *term =
        parser_add(parser, (struct term){TERM_NUMBER, .number = address, .tag = NAMES_REGISTER});
    if (!term || parser->position != IN_VALUE)
        return term;
    parser->expression->uses |= USES_STATE;
    return parser_add(parser, (struct term){TERM_MEMORY, {term}, .bytes = 1});
}

static struct term *use_label(struct parser *parser, struct term label)
{
    label.kind = TERM_NUMBER;
    parser->expression->uses |= USES_SYMBOL;
    return parser_add(parser, label);
}

static struct term *use_c_variable(struct parser *parser, const struct c_variable *variable)
{
    bool is_lasting = !variable->function || variable->is_static;
    parser->expression->uses |= USES_SYMBOL | (is_lasting ? 0 : USES_LOCAL | USES_STATE) |
                                (parser->position == IN_ADDRESS ? 0 : USES_STATE);
    return parser_add(parser, (struct term){TERM_NAME, .is_typed = true, .meaning = variable,
                                            .tag = NAMES_C_VARIABLE});
}

static struct term *read_dollar_name(struct parser *parser, const char *name, size_t at)
{
    const struct naming *naming = parser->context;
    const struct variable *builtin = variable_find_dollar(name);
    if (builtin)
        return use_builtin(parser, builtin);
    const struct own_variable *own = own_variable_find(naming->scope->own_variables, name);
    if (!own)
        return parser_refuse(parser, at,
                             "'%.60s' is neither a hexadecimal number, a register nor a variable "
                             "that you have set",
                             name);
    parser->expression->uses |= USES_OWN;
    return parser_add(parser, (struct term){TERM_NAME, .meaning = own, .tag = NAMES_OWN});
}

static struct term *refuse_name(struct parser *parser, const char *name, size_t at)
{
    const struct naming *naming = parser->context;
    const struct symbols *symbols = naming->scope->symbols;
    const struct c_function *function = naming->viewpoint.function;
    struct suggestion suggestion = {.typed = name};
    const char *near[] = {c_suggest(&naming->viewpoint, name), symbols_suggest(symbols, name)};
    for (size_t i = 0; i < COUNT_OF(near); i++)
        if (near[i])
            suggestion_offer(&suggestion, near[i]);
    for (size_t i = 0; variable_item(i); i++)
        suggestion_offer(&suggestion, variable_item(i)->name);

    if (function && function->is_damaged)
        return parser_refuse(parser, at,
                             "there is no symbol '%.60s', and not all the locals of %.60s are "
                             "known: %s",
                             name, function->name, c_unit_trouble(function->unit));
    if (hex_digits(name))
        return parser_refuse(parser, at, "there is no symbol '%.60s'; for the number, write $%.60s",
                             name, name);
    if (suggestion.best)
        return parser_refuse(parser, at, "there is no symbol '%.60s'; did you mean '%s'?", name,
                             suggestion.best);
    if (symbols_count(symbols) == 0)
        return parser_refuse(parser, at,
                             "there is no register '%.60s', and no symbols are loaded; put the "
                             "symbol file beside the cart, or use 'symbol-file'",
                             name);
    return parser_refuse(parser, at, "there is no symbol '%.60s'; 'info symbols' lists them", name);
}

static struct term *read_call(struct parser *parser, const char *name, const struct symbol *routine)
{
    const struct naming *naming = parser->context;
    struct code_place place = {routine->address, routine->overlay};
    const struct c_type *type = c_routine_type(naming->scope->program, name, place);
    parser->expression->uses |= USES_CALL | USES_STATE;
    return parser_read_call(parser, name,
                            (struct term){.number = place.address,
                                          .is_typed = true,
                                          .meaning = type ? type->target : NULL,
                                          .overlay = place.overlay});
}

/* An enumeration's constant, or a macro that is an expression. NULL if the name is neither. */
static struct term *read_constant(struct parser *parser, const char *name)
{
    const struct naming *naming = parser->context;
    const struct c_program *program = naming->scope->program;
    const struct c_name *found = c_find_name(program, C_CONSTANT_NAME, name, &naming->viewpoint);
    if (found)
        return parser_add(parser, (struct term){TERM_NUMBER, .number = found->value});
    if (is_in_macro(parser) ||
        !(found = c_find_name(program, C_MACRO_NAME, name, &naming->viewpoint)))
        return NULL;
    struct parser inner = *parser;
    unsigned uses = parser->expression->uses;
    inner.lexer = (struct lexer){found->text, .notation = NOTATION_C_SOURCE};
    inner.only_c = true;
    inner.position = IN_VALUE;
    struct term *term = parser_read(&inner);
    parser->terms = inner.terms;
    if (term && !lexer_peek(&inner.lexer))
        return term;
    parser->expression->uses = uses;
    return NULL;
}

/* Whether what follows could only follow a C variable. */
static bool has_c_suffix(struct lexer *lexer, const struct c_variable *variable)
{
    return lexer_sees(lexer, "[") || (lexer_sees(lexer, ".") && !lexer_sees(lexer, "..")) ||
           (lexer_sees(lexer, "->") && !c_is(variable->type, C_INTEGER));
}

/* The program's own names come first, so `x` may be a label while X and $x are the register. */
static struct term *read_name(struct parser *parser, const char *name, size_t at)
{
    if (name[0] == '$')
        return read_dollar_name(parser, name, at);
    const struct naming *naming = parser->context;
    const struct scope *scope = naming->scope;
    bool in_c = is_in_c(parser);
    ml_error c_fault = {""}, fault = {""};
    const struct c_variable *variable =
        c_find_variable(scope->program, name, &naming->viewpoint, &c_fault);
    if (variable && in_c && !variable->function && !variable->no_type && !strstr(name, "::") &&
        c_has_unknown_locals(scope, naming->place))
        return parser_refuse(
            parser, at, "a local may hide '%.40s' here, since %s; for the global, write ::%.40s",
            name, c_unit_trouble(naming->viewpoint.function->unit), name);
    if (variable && (in_c || variable->function || has_c_suffix(&parser->lexer, variable)))
        return use_c_variable(parser, variable);

    struct symbol symbol;
    enum symbol_match match =
        symbols_resolve(scope->symbols, name, &naming->place, &symbol, &fault);
    if (variable && match != SYMBOL_EXACT)
        return use_label(parser, (struct term){.number = variable->place.address,
                                               .overlay = variable->place.overlay,
                                               .extent = c_size(variable->type)});
    if (c_fault.message[0] && (in_c || match != SYMBOL_EXACT))
        return parser_refuse(parser, at, "%s", c_fault.message);
    const struct variable *builtin = is_in_macro(parser) ? NULL : variable_find(name);
    struct term *constant = NULL;
    if (in_c && match != SYMBOL_HARDWARE && (constant = read_constant(parser, name)))
        return constant;
    const char *doubt = c_constant_doubt(scope->program, name, &naming->viewpoint);
    if (doubt && (in_c ? match != SYMBOL_HARDWARE : match == SYMBOL_MISSING && !builtin))
        return parser_refuse(parser, at, "%.40s: %s", name, doubt);
    if (match == SYMBOL_AMBIGUOUS && !builtin)
        return parser_refuse(parser, at, "%s", fault.message);
    if (builtin && match != SYMBOL_EXACT) {
        if (!in_c || name[1] || isupper((unsigned char)name[0]))
            return use_builtin(parser, builtin);
        return parser_refuse(parser, at,
                             "there is no variable '%s' here; for the CPU's %s, write %s", name,
                             builtin->bytes ? "register" : "flag", builtin->name);
    }
    uint16_t hardware;
    if (match >= SYMBOL_EXACT && hardware_register_find(name, &hardware) &&
        hardware == symbol.address)
        return use_hardware(parser, hardware);
    if (match == SYMBOL_EXACT && lexer_take(&parser->lexer, "("))
        return read_call(parser, name, &symbol);
    if (match >= SYMBOL_EXACT && !lexer_sees(&parser->lexer, "(")) {
        bool is_of_c = symbol.name[0] == '_' && strcmp(symbol.name + 1, name) == 0 &&
                       !c_routine_type(scope->program, name,
                                       (struct code_place){symbol.address, symbol.overlay});
        return use_label(parser, (struct term){.number = symbol.address,
                                               .meaning = symbol.name,
                                               .tag = is_of_c ? NAMES_C_LABEL : NAMES_NOTHING,
                                               .overlay = symbol.overlay,
                                               .extent = symbol.size});
    }
    const struct c_function *owner = c_function_with_local(scope->program, name);
    if (owner && in_c && !lexer_sees(&parser->lexer, "("))
        return parser_refuse(parser, at, "'%.60s' is not in scope here; it is a local of %.60s%s",
                             name, owner->name, hex_digits(name) ? "; put $ before a number" : "");
    bool may_be_local = in_c && hex_digits(name) && c_has_unknown_locals(scope, naming->place);
    if (parser_has_builtin(parser, name) && !may_be_local)
        return parser_read_builtin(parser, name, at);
    if (!in_c && (constant = read_constant(parser, name)))
        return constant;
    return refuse_name(parser, name, at);
}

static bool name_exists(struct parser *parser, const char *name)
{
    const struct naming *naming = parser->context;
    const struct scope *scope = naming->scope;
    struct symbol symbol;
    if (name[0] == '$')
        return variable_find_dollar(name) || own_variable_find(scope->own_variables, name);
    return c_find_variable(scope->program, name, &naming->viewpoint, NULL) ||
           symbols_resolve(scope->symbols, name, NULL, &symbol, NULL) != SYMBOL_MISSING;
}

/* A label or a register wins over a type of its name, unless that is the C program's own. */
static bool read_type(struct parser *parser, struct term *cast)
{
    const struct naming *naming = parser->context;
    const struct scope *scope = naming->scope;
    struct lexer *lexer = &parser->lexer, ahead = *lexer;
    char word[LEXER_NAME_SIZE];
    uint16_t address;
    struct c_declared declared;
    if (!lexer_take_name(&ahead, word))
        return false;
    bool is_typedef =
        is_in_c(parser) && c_find_name(scope->program, C_TYPEDEF_NAME, word, &naming->viewpoint);
    if ((!is_typedef &&
         (symbols_find_exact(scope->symbols, word, &address) || variable_find(word))) ||
        !c_read_type(scope->program, &naming->viewpoint, lexer->text, &lexer->at, C_CAST, &declared,
                     NULL))
        return false;
    if (c_is(declared.type, C_ARRAY) || c_is(declared.type, C_STRUCT))
        parser->expression->uses |= USES_STATE;
    cast->meaning = declared.type;
    return true;
}

static bool admit(struct parser *parser, struct term *term)
{
    if (term->kind == TERM_MEMORY || term->kind == TERM_FOLLOW || term->kind == TERM_INDEX ||
        term->kind == TERM_MEMBER)
        parser->expression->uses |= USES_STATE;
    return true;
}

enum language usual_language(const struct symbols *symbols)
{
    return symbols_have_c_lines(symbols) ? LANGUAGE_C : LANGUAGE_LABELS;
}

/* Fails if the term's arithmetic takes in a C name's address, where its value may be meant. */
static bool check_value_is_meant(const struct term *term, const struct scope *scope,
                                 ml_error *error)
{
    if (!term || scope->language == LANGUAGE_ASM)
        return true;
    if (term->tag == NAMES_C_LABEL) {
        const char *name = (const char *)term->meaning + 1;
        return error_set(error,
                         "only the address of '%.30s' is known; write [%.30s] for its byte, "
                         "{%.30s} for its word, or &%.30s for the address",
                         name, name, name, name);
    }
    bool is_arithmetic = term->kind == TERM_SIGNED || term->kind >= TERM_CHOICE;
    return !is_arithmetic || term_is_test(term) ||
           (check_value_is_meant(term->operands[0], scope, error) &&
            check_value_is_meant(term->operands[1], scope, error) &&
            check_value_is_meant(term->operands[2], scope, error));
}

static bool is_pc(const struct term *term)
{
    return term && term->tag == NAMES_BUILTIN && term->meaning == variable_find("PC");
}

/* What the PC is compared with is an address. */
static bool check_tests(const struct expression *expression, const struct scope *scope,
                        ml_error *error)
{
    for (const struct term *term = expression->newest; term; term = term->older) {
        const struct term *left = term->operands[0],
                          *right = term_is_test(term) ? term->operands[1] : NULL;
        if ((term_is_test(term) || term->kind == TERM_CHOICE) && !is_pc(left) && !is_pc(right) &&
            !(check_value_is_meant(left, scope, error) &&
              check_value_is_meant(right, scope, error)))
            return false;
    }
    return true;
}

bool expression_check_truth(const struct expression *expression, const struct scope *scope,
                            ml_error *error)
{
    return check_value_is_meant(expression->root, scope, error);
}

struct expression *expression_compile(const char *text, enum position position,
                                      const struct scope *scope, const struct code_place *place,
                                      ml_error *error)
{
    static const struct names names = {read_name, name_exists, read_type, admit};
    struct naming naming = {scope, .place = place ? *place : c_frame_place(scope)};
    naming.viewpoint = c_viewpoint_at(scope->program, naming.place);
    struct expression *expression =
        expression_parse(&(struct parser){{text, .error = error, .notation = NOTATION_MONITOR},
                                          &names,
                                          &naming,
                                          .position = position});
    if (expression && check_tests(expression, scope, error) &&
        expression_check(expression, scope, error))
        return expression;
    expression_free(expression);
    return NULL;
}

bool expression_names_register(const struct expression *expression)
{
    const struct term *first = expression->root;
    while (first->operands[0])
        first = first->operands[0];
    return first->tag == NAMES_REGISTER;
}
