#include "tools/sweep/formula_tree.h"

#include "support/os/memory.h"
#include "support/text/text.h"
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST = 64 };
static const double PI = 3.14159265358979323846;

/* C's, with the longer of two marks that begin alike first. */
static const struct binary_operator {
    const char *mark;
    enum term_kind kind;
    unsigned precedence;
} operators[] = {
    {"||", TERM_LOGICAL_OR, 1}, {"&&", TERM_LOGICAL_AND, 2}, {"|", TERM_OR, 3},
    {"^", TERM_XOR, 4},         {"&", TERM_AND, 5},          {"==", TERM_EQUAL, 6},
    {"!=", TERM_UNEQUAL, 6},    {"<<", TERM_SHIFT_LEFT, 8},  {">>", TERM_SHIFT_RIGHT, 8},
    {"<=", TERM_AT_MOST, 7},    {">=", TERM_AT_LEAST, 7},    {"<", TERM_LESS, 7},
    {">", TERM_GREATER, 7},     {"+", TERM_ADD, 9},          {"-", TERM_SUBTRACT, 9},
    {"*", TERM_MULTIPLY, 10},   {"/", TERM_DIVIDE, 10},      {"%", TERM_REMAINDER, 10},
};

static const struct formula_function {
    const char *name;
    enum term_kind kind;
    double (*of_one)(double);
    double (*of_two)(double, double);
} functions[] = {
#define OF_ONE(name)                                                                               \
    {                                                                                              \
#name, TERM_REAL_FUNCTION, name, NULL                                                      \
    }
#define OF_TWO(name)                                                                               \
    {                                                                                              \
#name, TERM_REAL_FUNCTION_OF_TWO, NULL, name                                               \
    }
    {"abs", TERM_ABS, NULL, NULL},
    {"min", TERM_MIN, NULL, NULL},
    {"max", TERM_MAX, NULL, NULL},
    {"isqrt", TERM_ISQRT, NULL, NULL},
    OF_ONE(sqrt),
    OF_ONE(sin),
    OF_ONE(cos),
    OF_ONE(tan),
    OF_ONE(asin),
    OF_ONE(acos),
    OF_ONE(atan),
    OF_ONE(log),
    OF_ONE(log2),
    OF_ONE(log10),
    OF_ONE(exp),
    OF_ONE(fabs),
    OF_ONE(floor),
    OF_ONE(ceil),
    OF_ONE(round),
    OF_ONE(trunc),
    OF_TWO(atan2),
    OF_TWO(pow),
    OF_TWO(hypot),
};

struct formula_parser {
    struct scanner scanner;
    enum formula_kind kind;
    const struct prototype *prototype;
    struct formula *formula;
    unsigned depth;
};

/* Each of these returns NULL once the scanner has the fault. */
static const struct term *parse_choice(struct formula_parser *parser);
static const struct term *parse_unary(struct formula_parser *parser);

static const struct term *add(struct formula_parser *parser, struct term term)
{
    struct formula *formula = parser->formula;
    if (formula->count == FORMULA_MOST_TERMS) {
        scanner_fail(&parser->scanner, term.at, "an expression can have at most %d terms",
                     FORMULA_MOST_TERMS);
        return NULL;
    }
    formula->terms[formula->count] = term;
    return &formula->terms[formula->count++];
}

static bool take_mark(struct scanner *scanner, const char *mark)
{
    char quoted[8];
    snprintf(quoted, sizeof quoted, "'%s'", mark);
    return scanner_take(scanner, mark) || scanner_expected(scanner, quoted);
}

static bool allow_real(struct formula_parser *parser, size_t at, const char *what)
{
    return parser->kind == FORMULA_REAL ||
           scanner_fail(&parser->scanner, at,
                        "%s is for real numbers, and this expression is in integers; %s", what,
                        strcmp(what, "sqrt") == 0 ? "isqrt gives the root, rounded down"
                                                  : "only an approximation can use it");
}

static const struct term *parse_number(struct formula_parser *parser)
{
    struct scanner *scanner = &parser->scanner;
    struct term term = {.kind = TERM_NUMBER, .at = scanner->at};
    const char *text = scanner->text + scanner->at;
    char *end = NULL;
    char after_digits = text[strspn(text, "0123456789")];
    if (after_digits == '.' || after_digits == 'e' || after_digits == 'E')
        term.real = strtod(text, &end);
    if (end && end != text) {
        scanner->at += (size_t)(end - text);
        if (term.real >= HUGE_VAL) {
            scanner_fail(scanner, term.at, "this number is too large");
            return NULL;
        }
        return allow_real(parser, term.at, "a fraction") ? add(parser, term) : NULL;
    }
    uint64_t number;
    if (!scanner_integer(scanner, &number))
        return NULL;
    term.integer = (int64_t)number;
    term.real = (double)number;
    return add(parser, term);
}

static const struct term *parse_call(struct formula_parser *parser,
                                     const struct formula_function *function, size_t at)
{
    struct scanner *scanner = &parser->scanner;
    struct term term = {
        .kind = function->kind, .at = at, .of_one = function->of_one, .of_two = function->of_two};
    if (((function->of_one || function->of_two) && !allow_real(parser, at, function->name)) ||
        !take_mark(scanner, "("))
        return NULL;
    unsigned count = function->kind >= TERM_ADD ? 2 : 1;
    for (unsigned i = 0; i < count; i++) {
        term.operands[i] = parse_choice(parser);
        if (!term.operands[i] || !take_mark(scanner, i + 1 < count ? "," : ")"))
            return NULL;
    }
    return add(parser, term);
}

static void refuse_name(struct formula_parser *parser, const char *name, size_t at)
{
    const struct prototype *prototype = parser->prototype;
    bool is_call = scanner_peek(&parser->scanner) == '(';
    struct suggestion suggestion = {.typed = name};
    char known[sizeof(ml_error)] = "";
    for (size_t i = 0; i < (is_call ? COUNT_OF(functions) : prototype->parameter_count); i++) {
        const char *other = is_call ? functions[i].name : prototype->parameters[i].name;
        suggestion_offer(&suggestion, other);
        if (!is_call || parser->kind == FORMULA_REAL ||
            (!functions[i].of_one && !functions[i].of_two))
            snprintf(known + strlen(known), sizeof known - strlen(known), "%s%.40s",
                     *known ? ", " : "", other);
    }
    if (is_call && suggestion.best)
        scanner_fail(&parser->scanner, at, "there is no function '%.40s'; did you mean '%s'?", name,
                     suggestion.best);
    else
        scanner_fail(&parser->scanner, at, "there is no %s '%.40s'; the %s has %s",
                     is_call ? "function" : "parameter", name, is_call ? "language" : "prototype",
                     *known ? known : "none");
}

static const struct term *parse_name(struct formula_parser *parser, const char *name, size_t at)
{
    int parameter = prototype_find_parameter(parser->prototype, name);
    bool is_call = scanner_peek(&parser->scanner) == '(';
    if (parameter >= 0 && !is_call)
        return add(parser, (struct term){.kind = TERM_PARAMETER, .at = at, .integer = parameter});
    if (strcmp(name, "pi") == 0)
        return allow_real(parser, at, name)
                   ? add(parser, (struct term){.kind = TERM_NUMBER, .at = at, .real = PI})
                   : NULL;
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (strcmp(name, functions[i].name) == 0)
            return parse_call(parser, &functions[i], at);
    refuse_name(parser, name, at);
    return NULL;
}

/* After an opening bracket: takes a type and the closing bracket, if they come next. */
static bool take_cast(struct formula_parser *parser, struct integer_type *type)
{
    struct scanner trial = {.text = parser->scanner.text, .at = parser->scanner.at};
    struct scanner first_word = trial;
    char name[SCANNER_NAME_SIZE];
    if (!scanner_take_name(&first_word, name) ||
        prototype_find_parameter(parser->prototype, name) >= 0 ||
        !integer_type_parse(&trial, type) || type->bytes == 0 || type->is_pointer ||
        !scanner_take(&trial, ")"))
        return false;
    parser->scanner.at = trial.at;
    return true;
}

static const struct term *parse_operand_of(struct formula_parser *parser, struct term term)
{
    term.operands[0] = parse_unary(parser);
    return term.operands[0] ? add(parser, term) : NULL;
}

static const struct term *parse_operand(struct formula_parser *parser)
{
    struct scanner *scanner = &parser->scanner;
    char first = scanner_peek(scanner), name[SCANNER_NAME_SIZE];
    struct term term = {.at = scanner->at};
    if (first && strchr("+-!~", first)) {
        scanner->at++;
        term.kind = first == '-' ? TERM_NEGATE : first == '!' ? TERM_NOT : TERM_COMPLEMENT;
        return first == '+' ? parse_unary(parser) : parse_operand_of(parser, term);
    }
    if (scanner_take(scanner, "(")) {
        term.kind = TERM_CAST;
        if (take_cast(parser, &term.type))
            return parse_operand_of(parser, term);
        const struct term *inside = parse_choice(parser);
        return inside && take_mark(scanner, ")") ? inside : NULL;
    }
    if (scanner_sees_number(scanner) || first == '.')
        return parse_number(parser);
    if (scanner_take_name(scanner, name))
        return parse_name(parser, name, term.at);
    scanner_expected(scanner, "a number, a parameter or '('");
    return NULL;
}

static const struct term *nest(struct formula_parser *parser,
                               const struct term *(*parse)(struct formula_parser *))
{
    const struct term *term = NULL;
    if (++parser->depth > DEEPEST)
        scanner_fail(&parser->scanner, parser->scanner.at, "this is nested too deeply");
    else
        term = parse(parser);
    parser->depth--;
    return term;
}

static const struct term *parse_unary(struct formula_parser *parser)
{
    return nest(parser, parse_operand);
}

static const struct binary_operator *next_operator(struct scanner *scanner)
{
    scanner_peek(scanner);
    for (size_t i = 0; i < COUNT_OF(operators); i++)
        if (strncmp(scanner->text + scanner->at, operators[i].mark, strlen(operators[i].mark)) == 0)
            return &operators[i];
    return NULL;
}

static bool is_ordering(enum term_kind kind)
{
    return kind >= TERM_LESS && kind <= TERM_AT_LEAST;
}

/* Two things that C allows are refused, since whoever types them means something else. */
static const struct term *parse_binary(struct formula_parser *parser, unsigned least_precedence)
{
    struct scanner *scanner = &parser->scanner;
    const struct term *left = parse_unary(parser);
    bool ordered = false;
    for (const struct binary_operator *next;
         left && (next = next_operator(scanner)) && next->precedence >= least_precedence;) {
        struct term term = {.kind = next->kind, .at = scanner->at, .operands = {left}};
        if (next->kind == TERM_XOR && parser->kind == FORMULA_REAL) {
            scanner_fail(scanner, term.at, "'^' is not a power; write pow(x, y)");
            return NULL;
        }
        if (ordered && is_ordering(next->kind)) {
            scanner_fail(scanner, term.at, "comparisons do not chain; join them with &&");
            return NULL;
        }
        ordered = is_ordering(next->kind);
        scanner->at += strlen(next->mark);
        term.operands[1] = parse_binary(parser, next->precedence + 1);
        left = term.operands[1] ? add(parser, term) : NULL;
    }
    return left;
}

static const struct term *parse_choice(struct formula_parser *parser)
{
    struct scanner *scanner = &parser->scanner;
    const struct term *condition = parse_binary(parser, 1);
    if (!condition || scanner_peek(scanner) != '?')
        return condition;
    struct term term = {.kind = TERM_CHOICE, .at = scanner->at++, .operands = {condition}};
    term.operands[1] = nest(parser, parse_choice);
    if (!term.operands[1] || !take_mark(scanner, ":"))
        return NULL;
    term.operands[2] = nest(parser, parse_choice);
    return term.operands[2] ? add(parser, term) : NULL;
}

struct formula *formula_parse(const char *text, enum formula_kind kind,
                              const struct prototype *prototype, size_t *fault_at, ml_error *error)
{
    struct formula *formula = allocate(1, sizeof *formula);
    struct formula_parser parser = {.scanner = {.text = text, .error = error},
                                    .kind = kind,
                                    .prototype = prototype,
                                    .formula = formula};
    formula->root = parse_choice(&parser);
    if (formula->root && !scanner_peek(&parser.scanner))
        return formula;
    if (formula->root)
        scanner_expected(&parser.scanner, "an operator, such as + or ==");
    *fault_at = parser.scanner.at;
    free(formula);
    return NULL;
}

void formula_free(struct formula *formula)
{
    free(formula);
}
