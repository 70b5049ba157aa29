/* What a session's own files share. */
#ifndef SESSION_SESSION_PRIVATE_H
#define SESSION_SESSION_PRIVATE_H

#include "tools/session/session.h"

/* Overrides the cart's header, and puts the cart in a console as the options ask. */
bool session_make_console(struct session *session, ml_error *error);
/* Fills the cart's saved memory from its save. Fails if there is a save that cannot be read or
 * does not fit, since going on would overwrite it. `path` may be NULL for the usual place. */
bool session_open_save(struct session *session, const char *path, ml_error *error);
/* Fills the saved memory, which the cart must have, from any file. */
bool session_read_save(struct session *session, const char *path, ml_error *error);

void session_tend_save(struct session *session);
/* Warns of a lasting failure once, unless it is to be told `again`. */
bool session_save_or_warn(struct session *session, bool again);

#endif
