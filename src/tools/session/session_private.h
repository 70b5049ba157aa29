/* The steps of opening a session, for its own files. */
#ifndef SESSION_SESSION_PRIVATE_H
#define SESSION_SESSION_PRIVATE_H

#include "tools/session/session.h"

/* Overrides the cart's header, and puts the cart in a console as the options ask. */
bool session_make_console(struct session *session, ml_error *error);
/* Fills the cart's saved memory from its save. Fails if there is a save that cannot be read or
 * does not fit, since going on would overwrite it. `path` may be NULL for the usual place. */
bool session_open_save(struct session *session, const char *path, ml_error *error);

#endif
