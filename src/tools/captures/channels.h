/* Finds the pins of the RAM among the signals that a capture names. */
#ifndef CAPTURES_CHANNELS_H
#define CAPTURES_CHANNELS_H

#include "tools/trace/bus.h"

/* The user's name for each pin's signal, or NULL for its usual ones. */
struct channel_names {
    const char *of_pin[PIN_COUNT];
};

/* Takes "RAS=D6". The text must outlive `names`. */
bool channel_names_add(struct channel_names *names, const char *text, ml_error *error);

enum { SIGNAL_CODE_SIZE = 32 };

/* Where a file keeps a signal: a bit of a sample, or of the variable that has a code. */
struct signal_place {
    char code[SIGNAL_CODE_SIZE];
    unsigned bit;
};

/* Set `names`, zero the rest, and offer each signal. */
struct channel_search {
    const struct channel_names *names;
    struct signal_place places[PIN_COUNT];
    unsigned found, ambiguous; /* a bit for each pin */
    char offered[120];         /* for a message */
};

/* The user may also call it SCOPE.NAME. */
void channel_offer(struct channel_search *search, const char *scope, const char *name,
                   const struct signal_place *place);
/* Whether each pin has one signal of its own. */
bool channels_found(const struct channel_search *search, ml_error *error);

#endif
