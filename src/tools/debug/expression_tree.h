/* The form of a parsed expression. Only expression*.c and location.c include this. */
#ifndef DEBUG_EXPRESSION_TREE_H
#define DEBUG_EXPRESSION_TREE_H

#include "program/c/model.h"
#include "program/c/operators.h"
#include "tools/debug/expression.h"

enum { MOST_CALL_ARGUMENTS = 16 };

enum operation {
    /* Without operands */
    OP_NUMBER,
    OP_VARIABLE,
    OP_C_VARIABLE,
    /* With one, in `left` */
    OP_MEMORY,
    OP_SIGNED,
    OP_NEGATE,
    OP_NOT,
    OP_INVERT,
    OP_LOW_BYTE,
    OP_HIGH_BYTE,
    OP_FOLLOW,  /* `*`: what a pointer leads to, or the byte at a plain number */
    OP_POINTER, /* `&` */
    OP_PLACE,   /* a C variable's address as a plain number; any other value as it is */
    OP_MEMBER,
    OP_CAST,
    OP_SIZE,
    /* With two */
    OP_BINARY,
    OP_INDEX,
    /* With a chain of OP_ARGUMENTs through `right`, each with its value in `left` */
    OP_CALL,
    OP_ARGUMENT,
};

struct expression_term {
    enum operation operation;
    unsigned bytes;
    int64_t number;
    unsigned overlay, extent; /* of a label */
    enum binary_operator binary;
    const struct variable *variable;
    const struct c_variable *c_variable;
    const struct c_type *type;    /* of a cast, a constant or a call's result */
    const char *name, *prototype; /* of a member or a routine */
    struct expression_term *left, *right;
};

struct expression {
    struct pool pool; /* has the text and the terms */
    unsigned uses;
    struct expression_term *root;
};

/* What the next number or name is read as. A pointer is an address, but C's names keep their
 * values there. */
enum position { IN_VALUE, IN_POINTER, IN_ADDRESS };

struct parser {
    const char *at;
    const struct scope *scope;
    struct expression *expression;
    const struct code_place *place; /* that names are seen from */
    struct c_viewpoint viewpoint;   /* the same */
    enum language language;
    enum position position;
    bool in_macro;
    unsigned depth, terms;
    ml_error *error;
};

/* expression_parse.c. A function that fails returns NULL. */

struct expression_term *parser_new_term(struct parser *parser, struct expression_term contents);
bool parser_take(struct parser *parser, const char *sign);
struct expression_term *parser_refuse(struct parser *parser, const char *wanted);
struct expression_term *parse_expression(struct parser *parser);

/* expression_word.c */

/* A number, a name or a call. */
struct expression_term *parse_word(struct parser *parser);
/* After "(": if a type's name and ")" come next, takes them. */
const struct c_type *parse_type(struct parser *parser);

/* expression.c */

/* Finds the faults that need no console, such as a member that does not exist. */
bool expression_check(const struct expression *expression, const struct scope *scope,
                      ml_error *error);
/* As expression_value, but a value that is not known is no error. */
bool expression_look(const struct expression *expression, const struct scope *scope,
                     struct typed_value *value, ml_error *error);

#endif
