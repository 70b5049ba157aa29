/* When a session's save is written, and what the user is told about it. */
#include "tools/session/session_private.h"

#include "support/os/clock.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "tools/session/save_file.h"
#include <stdlib.h>
#include <string.h>

/* Each save waits for the disk. */
static const double SAVE_INTERVAL_SECONDS = 0.25;

static void sync_saves(const struct session *session)
{
    if (session->options.sync_saves)
        session->options.sync_saves(save_file_path(session->save));
}

static bool write_save(struct session *session, ml_error *error)
{
    const struct session_options *options = &session->options;
    char *before = allocate_text("%s", save_file_path(session->save)), *kept = NULL;
    bool in_page = options->sync_saves != NULL;
    bool is_new_twin = options->twin && !options->save && !file_exists(before);
    sync_saves(session);
    bool saved = save_file_write(session->save, &kept, error);
    sync_saves(session);

    const char *after = save_file_path(session->save);
    if (saved && kept) {
        guard_add_output(session->files, kept, "a former save of the cart");
        session_warn(session,
                     "%s: the new save does not follow from the former, which is kept as %s", after,
                     kept);
    } else if (strcmp(before, after) != 0) {
        guard_add_output(session->files, after, "the cart's save");
        session_warn(session,
                     "%s was changed by another %s, so both are kept: this one's save is now %s%s",
                     before, in_page ? "tab" : "run or console", after,
                     in_page ? "" : "; to go on from it later, give it the other's name");
    } else if (saved && is_new_twin) {
        session_warn(session,
                     "two consoles have the same cart, so both saves are kept: console "
                     "%u's is %s",
                     options->twin, after);
    }
    free(before);
    free(kept);
    return saved;
}

bool session_save_eeprom(struct session *session, ml_error *error)
{
    if (!session->save)
        return true;
    save_file_follow(session->save);
    return !save_file_is_behind(session->save) || write_save(session, error);
}

bool session_save_or_warn(struct session *session, bool again)
{
    ml_error error;
    bool saved = session_save_eeprom(session, &error);
    if (!saved && (again || !session->save_failing))
        session_warn(session, "the EEPROM was not saved: %s", error.message);
    session->save_failing = !saved;
    session->save_due = clock_seconds() + SAVE_INTERVAL_SECONDS;
    return saved;
}

void session_tend_save(struct session *session)
{
    if (!session->save)
        return;
    save_file_follow(session->save);
    if (clock_seconds() >= session->save_due)
        session_save_or_warn(session, false);
}

void session_go_back(struct session *session)
{
    if (!session->save)
        return;
    save_file_follow(session->save);
    if (save_file_has_progress(session->save))
        session_save_or_warn(session, false);
    save_file_go_back(session->save);
}

bool session_adopt_save(struct session *session, const char *path, ml_error *error)
{
    if (!session->save)
        return file_error(error, path,
                          "the cart has no EEPROM; open it without the save, and give it one with "
                          "%seeprom",
                          session->options.name_prefix);
    if (!session_read_save(session, path, error))
        return false;
    save_file_start_over(session->save, true);
    return session_save_eeprom(session, error);
}

void session_forget_save(struct session *session)
{
    if (session->save && session->options.save)
        session_warn(session, "%s is neither used nor changed", session->options.save);
    save_file_free(session->save);
    session->save = NULL;
    session->options.without_save = true;
}
