/* A cart file in a console, with the files that go with it: symbols, states and the EEPROM save. */
#ifndef SESSION_SESSION_H
#define SESSION_SESSION_H

#include <mathland/lynx.h>

enum { SESSION_MAX_ASSUMPTIONS = 32 };

/* The options' values as typed, or NULL. The strings must outlive the session. */
struct session_options {
    const char *model, *bios, *symbols, *rotate, *eeprom;
    const char *assumptions[SESSION_MAX_ASSUMPTIONS];
    size_t assumption_count;
    bool without_save; /* the EEPROM starts blank and is not kept */
};

struct session {
    char *path; /* where the cart was found */
    ml_cart *cart;
    ml_lynx *lynx;
    struct symbols *symbols; /* NULL if there are none */

    /* The rest is private. */
    struct session_options options;
    char *file; /* `path` without any archive member's name */
    struct eeprom_file *save;
    uint64_t stamp;
};

/* A bare name that is no file here is looked for among the installed carts. Faults that need not
 * stop a run, such as a bad symbol file beside the cart, go to tell_user. */
struct session *session_open(const char *path, const struct session_options *options,
                             ml_error *error);
/* Saves the EEPROM and frees everything. If the save fails, tells the user and returns false. */
bool session_close(struct session *session);

/* Writes the EEPROM beside the cart if it has changed. Cheap enough to call on every frame. */
bool session_save_eeprom(struct session *session, ml_error *error);

/* Whether the path leads to the cart, its save or its symbols. */
bool session_uses_file(const struct session *session, const char *path);

/* Whether the cart's file has changed since session_open or session_reload last read it. */
bool session_cart_changed(const struct session *session);
/* Reads the cart and its symbols again. On success `cart`, `lynx` and `symbols` are new objects
 * and the old ones are gone, with their observers and handlers. On failure they are untouched. */
bool session_reload(struct session *session, ml_error *error);

bool session_save_state(struct session *session, const char *path, ml_error *error);
bool session_load_state(struct session *session, const char *path, ml_error *error);
bool session_screenshot(const struct session *session, const char *path, ml_error *error);

/* As --rotate takes it. */
const char *rotation_name(ml_rotation rotation);

#endif
