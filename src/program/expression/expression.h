/* The one language of expressions: C's, with a 6502 programmer's $1F, <E, >E, [ADDRESS] and
 * {ADDRESS}. doc/expressions.md describes it.
 *
 * parse.c and words.c make a tree, and ask their caller what each name means. arithmetic.c works
 * the tree out, and asks its caller for any term that is not arithmetic. */
#ifndef EXPRESSION_EXPRESSION_H
#define EXPRESSION_EXPRESSION_H

#include "program/expression/lexer.h"

enum { EXPRESSION_DEPTH_LIMIT = 100, EXPRESSION_TERM_LIMIT = 1000, MOST_CALL_ARGUMENTS = 16 };

enum term_kind {
    TERM_NUMBER,
    TERM_INPUT, /* the caller's inputs[number] */

    /* Only the caller knows what these come to. */
    TERM_NAME,
    TERM_CALL,     /* its operand is the first TERM_ARGUMENT, or NULL */
    TERM_ARGUMENT, /* its operands are its value and the next */
    TERM_MEMBER,   /* s.name or p->name */
    TERM_INDEX,
    TERM_FOLLOW,  /* *p */
    TERM_POINTER, /* &v */
    TERM_PLACE,   /* a typed term that starts an address, and so stands for where it is */
    TERM_MEMORY,  /* the `bytes` at an address */
    TERM_SIGNED,
    TERM_SIZE, /* of its operand, or else of the type in `meaning` */

    /* These may leave an operand out. */
    TERM_CHOICE,
    TERM_BOTH,
    TERM_EITHER,

    /* One operand */
    TERM_NEGATE,
    TERM_NOT,
    TERM_INVERT,
    TERM_LOW_BYTE,
    TERM_HIGH_BYTE,
    TERM_CAST,
    TERM_ABS,
    TERM_ISQRT,
    TERM_REAL_FUNCTION,

    /* Two operands */
    TERM_ADD,
    TERM_SUBTRACT,
    TERM_MULTIPLY,
    TERM_DIVIDE,
    TERM_REMAINDER,
    TERM_SHIFT_LEFT,
    TERM_SHIFT_RIGHT,
    TERM_AND,
    TERM_OR,
    TERM_XOR,
    TERM_LESS,
    TERM_GREATER,
    TERM_AT_MOST,
    TERM_AT_LEAST,
    TERM_EQUAL,
    TERM_UNEQUAL,
    TERM_MIN,
    TERM_MAX,
    TERM_REAL_FUNCTION_OF_TWO,
};

struct term {
    enum term_kind kind;
    struct term *operands[3];
    int64_t number;
    double real;       /* the same, in an expression in real numbers */
    size_t at, length; /* in the text: of a number, with its suffix; of any other, only `at` */
    unsigned bytes;    /* of what is read or cast to; 0 if that has no size */
    bool is_signed, is_bool; /* of a cast */
    bool is_unsigned;        /* see term_settle_signs */
    bool is_typed; /* it may have a C type, so that [, . or -> may follow. Set it for such a name */
    char *name;    /* of a member or a routine */
    double (*of_one)(double);
    double (*of_two)(double, double);

    /* The caller's own */
    const void *meaning;
    unsigned tag, overlay, extent;

    struct term *older;
};

/* Whether it comes to 1 or 0, for true or false. */
static inline bool term_is_test(const struct term *term)
{
    return term->kind == TERM_BOTH || term->kind == TERM_EITHER || term->kind == TERM_NOT ||
           (term->kind >= TERM_LESS && term->kind <= TERM_UNEQUAL);
}

struct expression {
    struct term *root;
    struct term *newest; /* every term that was made, through `older` */
    unsigned uses;       /* the caller's own */
};

/* Parsing */

/* What the next operand is read as. In the last two, a number is hexadecimal. */
enum position { IN_VALUE, IN_POINTER, IN_ADDRESS };

struct parser;

/* A callback that fails gives NULL or false, after parser_refuse. Only the first is needed. */
struct names {
    /* The term for a name that has just been taken. It may read on, as for after(PLACE). */
    struct term *(*name)(struct parser *parser, const char *name, size_t at);
    /* For names that are not C's, such as main@loop, ?end, a.b, main::i and $t: whether there is
     * one of this spelling. The longest that there is gets taken. */
    bool (*exists)(struct parser *parser, const char *name);
    /* After "(": if a type's name comes next, takes it and describes it in `cast`. */
    bool (*type)(struct parser *parser, struct term *cast);
    /* Sees each term that the grammar makes from TERM_MEMBER to TERM_SIZE, operands first, and may
     * rewrite it: a->x to a TERM_INPUT, say. If this is NULL, all those are refused. */
    bool (*admit)(struct parser *parser, struct term *term);
};

/* Set the first five, and zero the rest. */
struct parser {
    struct lexer lexer;
    const struct names *names;
    void *context;
    bool is_real; /* fractions and real functions are allowed, and 1 / 2 is a half */
    enum position position;

    struct expression *expression;
    bool only_c; /* within an index or sizeof, which assembly does not have */
    unsigned depth, terms;
};

/* Takes the whole text. On failure, parser->lexer.at is the place of the fault. */
struct expression *expression_parse(struct parser *parser);
void expression_free(struct expression *expression);

/* For callbacks. Each gives NULL on failure. */
struct term *parser_add(struct parser *parser, struct term term);
struct term *parser_read(struct parser *parser);
/* After "(": reads the arguments and the ")" into a TERM_CALL. */
struct term *parser_read_call(struct parser *parser, const char *name, struct term call);
/* The names that the language has by itself: abs(E) and the other functions, pi, and a number such
 * as FC52. A program's own names should come first. */
bool parser_has_builtin(struct parser *parser, const char *name);
struct term *parser_read_builtin(struct parser *parser, const char *name, size_t at);
/* The functions' names, from index 0 until NULL. */
const char *expression_function(size_t index);
/* As lexer_fail. */
struct term *parser_refuse(struct parser *parser, size_t at, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* For parse.c: a number, or a name with whatever its callback reads. */
struct term *parser_read_word(struct parser *parser);

/* Arithmetic */

/* Why an expression has no value. */
struct expression_fault {
    const char *reason; /* "divides by zero" */
    size_t at;          /* in its text */
};

/* What an expression is worked out from. Only the first fault is kept, and the value is then void.
 */
struct evaluation {
    const int64_t *inputs;
    struct expression_fault *fault;
    /* For the terms that only the caller knows; NULL if there are none. */
    int64_t (*read)(const struct evaluation *evaluation, const struct term *term);
    void *context;
};

/* For a caller that has no types of its own to work with, and gives each input and name its `bytes`
 * and `is_signed`. Afterwards an operation has no sign if it takes a u64, as in C, or only values
 * that cannot be negative, such as the product of two u32. */
void term_settle_signs(struct term *term);
/* Integers have a sign unless that says otherwise, and wrap round at 64 bits. */
int64_t term_integer(const struct term *term, const struct evaluation *evaluation);
/* For an expression that was parsed with `is_real`. */
double term_real(const struct term *term, const struct evaluation *evaluation);
/* One integer operation, from TERM_NEGATE on, whose operands have been worked out. */
int64_t term_apply(const struct term *term, int64_t left, int64_t right,
                   struct expression_fault *fault);
/* The same for two operands that have no sign. */
int64_t term_apply_unsigned(const struct term *term, uint64_t left, uint64_t right,
                            struct expression_fault *fault);
static inline double number_real(int64_t number, bool is_unsigned)
{
    return UNLIKELY(number < 0 && is_unsigned) ? (double)(uint64_t)number : (double)number;
}
/* The number cut to that many bits, unless they are 0. */
int64_t number_narrow(int64_t number, unsigned bits, bool is_signed);

#endif
