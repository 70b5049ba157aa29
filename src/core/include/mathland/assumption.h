/* Where a chip's behaviour is unknown or disputed, Mathland makes a named assumption about it. */
#ifndef MATHLAND_ASSUMPTION_H
#define MATHLAND_ASSUMPTION_H

typedef struct ml_assumption {
    const char *name;
    const char *question;      /* what it settles, as a phrase */
    const char *const *values; /* the default, then its rivals, then NULL */
} ml_assumption;

#endif
