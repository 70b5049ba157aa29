/* Expressions over registers, memory, symbols, math groups and C variables, with C's operators in
 * 64 bits. doc/debugger.md gives the syntax. Parsed once, so that a condition is cheap to test. */
#ifndef DEBUG_EXPRESSION_H
#define DEBUG_EXPRESSION_H

#include "program/c/value.h"
#include "program/symbols/symbols.h"

enum { EXPRESSION_DEPTH_LIMIT = 100, EXPRESSION_TERM_LIMIT = 1000 };

/* In an address, a leading number is hexadecimal, and a leading MATHA, EFGH or C variable stands
 * for where it is rather than for what it holds. */
enum reading { AS_VALUE, AS_ADDRESS };

struct expression;

/* Takes the whole text, in the scope's language. Names mean what they do at `place`, such as a
 * breakpoint's; or, if that is NULL, in the selected frame. Once the scope's symbols or program
 * have been freed, the result may only be freed or asked for its text. */
struct expression *expression_compile(const char *text, enum reading reading,
                                      const struct scope *scope, const struct code_place *place,
                                      ml_error *error);
void expression_free(struct expression *expression);

/* A set of USES_ bits. */
unsigned expression_uses(const struct expression *expression);

/* Reads nothing that a read would change. A local is that of the nearest call of its function,
 * from the selected frame outwards. A value that is not known is an error. */
bool expression_value(const struct expression *expression, const struct scope *scope,
                      struct typed_value *value, ml_error *error);
/* Also fails for a structure, so that value->number holds. An array gives its address. */
bool expression_number(const struct expression *expression, const struct scope *scope,
                       struct typed_value *value, ml_error *error);

/* These two parse and evaluate in one go. */
bool evaluate_value(const char *text, const struct scope *scope, struct typed_value *value,
                    ml_error *error);
bool evaluate_number(const char *text, const struct scope *scope, struct typed_value *value,
                     ml_error *error);

#endif
