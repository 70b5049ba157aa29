/* Playing by whole frames, forwards and backwards, on a history. */
#ifndef HISTORY_REWIND_H
#define HISTORY_REWIND_H

#include "tools/history/history.h"

struct rewind {
    struct history *history;
    struct operation_watch *watch;
};

/* The history is watched, and has begun. Free it before its session. */
struct rewind *rewind_new(struct session *session, size_t limit);
void rewind_free(struct rewind *rewind);
/* As history_detach and history_attach. */
void rewind_detach(struct rewind *rewind);
void rewind_attach(struct rewind *rewind);

void rewind_run_frame(struct rewind *rewind, unsigned buttons);
/* Goes back about 1/30 s, to the end of a frame. False at the start of the history. Frames may be
 * run again on the way, so nothing should be listening to the cart. */
bool rewind_step(struct rewind *rewind);

#endif
