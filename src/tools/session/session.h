/* A cart in a console, with the files that go with it: symbols, states and the save. */
#ifndef SESSION_SESSION_H
#define SESSION_SESSION_H

#include "core/base/compiler.h"
#include "support/os/file_guard.h"

enum { SESSION_MAX_ASSUMPTIONS = 32 };

/* Gets a fault or a doubt that does not stop the session. The text may hold anything that a file
 * or its name does: see text/text.h. */
typedef void warning_handler(void *context, const char *message);

/* The values of the settings (settings.h) as typed, or NULL. The strings must outlive the session.
 */
struct session_options {
    const char *model, *bios, *symbols, *rotate, *eeprom, *audin;
    const char *assumptions[SESSION_MAX_ASSUMPTIONS];
    size_t assumption_count;

    const char *save;  /* in place of the file beside the cart */
    bool without_save; /* the cart's saved memory starts blank and is not kept */
    unsigned twin; /* a console's number, if an earlier console on its cable has the same cart */

    /* What a front end writes before the names above, for messages about them. */
    const char *name_prefix;
    warning_handler *warn;
    void *context;
    bool without_cart_warnings; /* for a front end that lists ml_lynx_warning itself */

    /* For the page, whose files are in memory. It matches a save's files with the browser's storage
     * just before and after each write, which may move the save; and it turns what the user asks
     * for into downloads. */
    void (*sync_saves)(const char *path);
    void (*expect_output)(const char *path);
};

struct session {
    char *path; /* where the cart was found */
    ml_cart *cart;
    ml_lynx *lynx;
    struct symbols *symbols;  /* NULL if there are none */
    struct file_guard *files; /* the cart, its symbols and sources, the boot ROM and the save */
    struct session_options options;

    /* The rest is private. */
    char *file; /* `path` without any archive member's name */
    uint64_t stamp;
    struct save_file *save;
    double save_due;
    bool save_failing;
    unsigned warnings_told;
};

/* session.c */

/* A bare name that is no file here is looked for among the installed carts. */
struct session *session_open(const char *path, const struct session_options *options,
                             ml_error *error);
/* Saves and frees everything. If the save fails, warns and returns false. */
bool session_close(struct session *session);

/* Call this after every frame or so. It passes on what the cart has newly given cause to warn of,
 * and keeps the save up to date, a few times a second. A failure to save is a warning. */
void session_tend(struct session *session);
void session_warn(const struct session *session, const char *format, ...) PRINTF_LIKE(2, 3);

/* Whether the cart's file has changed since session_open or session_reload last read it. */
bool session_cart_changed(const struct session *session);
/* Reads the cart and its symbols again. On success `cart`, `lynx` and `symbols` are new objects
 * and the old ones are gone, with their observers and handlers. On failure they are untouched. */
bool session_reload(struct session *session, ml_error *error);

/* Call this before writing a file that the user has named. `role` is as for guard_check. */
bool session_allows_output(const struct session *session, const char *path, const char *role,
                           ml_error *error);
bool session_screenshot(const struct session *session, const char *path, ml_error *error);

/* save_place.c */

/* The save's path unless the option `save` gives another, for the caller to free. */
char *session_usual_save(const struct session *session);

/* saving.c; save_file.h has the rule by which no progress is lost. */

/* Writes the save now, if the cart's saved memory has changed. */
bool session_save_eeprom(struct session *session, ml_error *error);
/* Call this before taking the console to an earlier time, and session_tend once it is there. */
void session_go_back(struct session *session);
/* Makes a copy of this file the save of a console that has not run yet. */
bool session_adopt_save(struct session *session, const char *path, ml_error *error);
/* From now on, nothing is saved. */
void session_forget_save(struct session *session);

/* state_file.c */

bool session_save_state(struct session *session, const char *path, ml_error *error);
bool session_load_state(struct session *session, const char *path, ml_error *error);

#endif
