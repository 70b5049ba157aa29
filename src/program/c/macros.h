/* Defining and expanding macros. */
#ifndef C_MACROS_H
#define C_MACROS_H

#include "program/c/tokens.h"

struct c_macro {
    bool takes_arguments, is_variadic, is_expanding;
    const struct c_token *parameters; /* every other token, with the commas between */
    size_t parameter_count;
    const struct c_token *body;
    size_t body_length;
};

struct c_expander {
    struct c_words *words;
    size_t budget; /* the tokens that it may still make; at 0 it gives up */
    unsigned depth;
};

/* From the tokens after "#define", which it copies. */
void c_define(struct c_words *words, const struct c_token *tokens, size_t count);
void c_expand(struct c_expander *expander, const struct c_token *tokens, size_t count,
              struct c_tokens *output);

#endif
