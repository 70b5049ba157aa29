/* Where a prototype's values are kept. A fault goes to the lexer that read it. */
#ifndef CALL_PLACES_H
#define CALL_PLACES_H

#include "program/call/prototype.h"

/* Gives every parameter its place by cc65's convention, and the result unless it has one. */
bool places_as_cc65(struct prototype *prototype, const struct c_program *program,
                    struct lexer *lexer);
/* Of those that were given with @: each value needs one, and no two parameters may share. */
bool places_check(const struct prototype *prototype, struct lexer *lexer);

#endif
