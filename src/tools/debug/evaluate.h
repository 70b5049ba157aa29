/* Expressions over a console: its registers, memory, symbols, math groups and C variables. Parsed
 * once, so that a condition is cheap to test. */
#ifndef DEBUG_EVALUATE_H
#define DEBUG_EVALUATE_H

#include "program/c/value.h"
#include "program/expression/expression.h"
#include "program/symbols/symbols.h"

/* The language until the user chooses one. */
enum language usual_language(const struct symbols *symbols);

/* Takes the whole text, in the scope's language. Names mean what they do at `place`, such as a
 * breakpoint's; or, if that is NULL, in the selected frame. Once the scope's symbols or program
 * have been freed, the result may only be freed. Its `uses` is a set of USES_ bits.
 *
 * IN_ADDRESS, a leading MATHA, EFGH or C variable stands for where it is, not for what it holds. */
struct expression *expression_compile(const char *text, enum position position,
                                      const struct scope *scope, const struct code_place *place,
                                      ml_error *error);

/* Whether it starts from the name of a hardware register or a math group. */
bool expression_names_register(const struct expression *expression);
/* Before its value is tested, or kept for a test. Fails if that rests on the address of what may be
 * a C variable, as with labels alone: `score != 5` would hold whatever the score. */
bool expression_check_truth(const struct expression *expression, const struct scope *scope,
                            ml_error *error);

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
