/* What preprocessor.c and conditions.c share.
 *
 * The compiler's flags may not be known, and a header may be missing. So a name that is not defined
 * here may have been defined there. Whatever rests on such a name carries a *doubt*: the reason
 * that the user is given in place of a value. It passes from a condition to the macros and tokens
 * of its groups, and from those to types, constants and places. */
#ifndef C_PREPROCESSOR_H
#define C_PREPROCESSOR_H

#include "program/c/macros.h"

struct preprocessor {
    struct c_unit *unit;
    const struct c_sources *sources;
    struct c_expander expander;
    struct c_tokens output;
    unsigned depth, includes;
    bool in_library;            /* in a header that was included with <> */
    uint32_t chars;             /* the pragma's stack of enum c_chars, in CHARS_BITS each */
    const char *standard_doubt; /* of __CC65_STD__ */
    bool has_learnt;            /* the code has shown whether a flag defined some name */
    bool is_contradicted;       /* code was made by a group that was surely left out */
};

/* One #if, with its #elif and #else. */
struct condition {
    const char *doubt;               /* that the present group was taken, or was not */
    const char *earlier_doubt;       /* of the groups before, or the one around them */
    const struct c_token *made_code; /* the directive of the group that did, or NULL */
    bool is_active;
    bool is_settled;        /* a group has been active */
    bool is_surely_settled; /* no later group can have been taken */
};

static inline bool c_is_directive(const struct c_token *token)
{
    return token->starts_line && c_token_is(token, "#");
}

/* Each takes the directive's name, and the number of tokens after it on its line. */
struct condition c_begin_condition(struct preprocessor *preprocessor, const struct condition *outer,
                                   const struct c_token *directive, size_t count);
void c_begin_group(struct preprocessor *preprocessor, struct condition *condition,
                   const struct c_token *directive, size_t count);

#endif
