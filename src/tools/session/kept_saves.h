/* A series of numbered files beside a save, which hold what it held before: game.kept1.sav,
 * game.kept2.sav and so on. The series is bounded, and doc/states.md says what gives way. */
#ifndef SESSION_KEPT_SAVES_H
#define SESSION_KEPT_SAVES_H

#include "support/os/file.h"

enum { MOST_KEPT_BY_A_RUN = 5, MOST_KEPT_IN_A_SERIES = 30 };

/* The play that only this save holds lies between two ticks. */
struct play_span {
    uint64_t from, to;
};

/* Starts zeroed, but for its name. */
struct kept_saves {
    const char *name;
    struct kept_save {
        char *path;
        struct play_span play;
    } of_this_run[MOST_KEPT_BY_A_RUN];
    size_t count;
};

/* Adds `former` to the series beside `save`, unless the series has it. Returns the path that holds
 * it, for the caller to free; or NULL. Call it with the folder's lock. */
char *kept_saves_add(struct kept_saves *series, const char *save, struct bytes former,
                     struct play_span play, ml_error *error);
/* The console is now at this tick, so the saves that it has left hold all the play since. */
void kept_saves_go_back(struct kept_saves *series, uint64_t tick);
/* The files stay. */
void kept_saves_free(struct kept_saves *series);

/* Whether the file has exactly these bytes. */
bool save_is_in(const char *path, struct bytes save);

#endif
