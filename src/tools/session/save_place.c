/* Where a session's save is, and what the cart starts with. */
#include "tools/session/session_private.h"

#include "core/base/error.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "tools/session/save_file.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool is_chosen_from_archive(const struct session *session)
{
    return strcmp(session->path, session->file) != 0;
}

/* The carts of one archive must not share a save, nor two copies of a cart on one cable; and a
 * cart called .sav must not be its own. */
char *session_usual_save(const struct session *session)
{
    char crc[sizeof ".12345678"] = "", twin[sizeof ".console4294967295"] = "";
    if (is_chosen_from_archive(session))
        snprintf(crc, sizeof crc, ".%08" PRIX32, ml_cart_crc(session->cart));
    if (session->options.twin)
        snprintf(twin, sizeof twin, ".console%u", session->options.twin);
    char *extension = allocate_text("%s%s.sav", crc, twin);
    char *path = path_with_extension(session->file, extension);
    free(extension);
    if (!file_is_same(path, session->file))
        return path;
    free(path);
    return allocate_text("%s.sav", session->file);
}

/* Handy and Felix keep the EEPROM's bytes as we do, under other names. */
static void borrow_save(struct session *session, const char *own_path)
{
    static const struct {
        const char *emulator, *extension;
        bool replaces_extension;
    } others[] = {
        {"Handy", ".eeprom", true}, {"Handy", ".eeprom", false}, {"Felix", ".e2p", false}};
    size_t size;
    uint8_t *eeprom = ml_lynx_eeprom(session->lynx, &size);
    bool found = false;
    for (size_t i = 0; eeprom && i < COUNT_OF(others); i++) {
        char *path = others[i].replaces_extension
                         ? path_with_extension(session->file, others[i].extension)
                         : allocate_text("%s%s", session->file, others[i].extension);
        ml_error fault;
        if (file_exists(path) && !file_is_same(path, session->file)) {
            if (found) {
                session_warn(session, "%s: %s's save is not used, since there is another", path,
                             others[i].emulator);
            } else if (save_read(path, eeprom, size, "it is not used", &fault)) {
                found = true;
                session_warn(session,
                             "%s: starting from %s's save, which stays as it is; "
                             "changes go to %s",
                             path, others[i].emulator, own_path);
            } else {
                session_warn(session, "%s", fault.message);
            }
        }
        free(path);
    }
}

bool session_read_save(struct session *session, const char *path, ml_error *error)
{
    size_t size;
    uint8_t *memory = ml_lynx_saved_memory(session->lynx, &size);
    char *remedy = allocate_text("name the right chip with %seeprom, or move the save away",
                                 session->options.name_prefix);
    bool read = save_read(path, memory, size, remedy, error);
    free(remedy);
    return read;
}

static bool fill_memory(struct session *session, const char *path, ml_error *error)
{
    const struct session_options *options = &session->options;
    if (file_look(path).kind != PATH_MISSING)
        return session_read_save(session, path, error);
    if (options->save)
        return file_check_writable(path, error);
    if (!options->twin && !is_chosen_from_archive(session))
        borrow_save(session, path);
    return true;
}

static bool open_save(struct session *session, const char *path, ml_error *error)
{
    const struct session_options *options = &session->options;
    if (options->without_save)
        return true;
    if (!ml_lynx_saved_memory(session->lynx, NULL)) {
        if (options->save)
            session_warn(session,
                         "%s is not used: the cart has no EEPROM, unless %seeprom gives "
                         "it one",
                         options->save, options->name_prefix);
        return true;
    }
    char *own = path ? allocate_text("%s", path) : session_usual_save(session);
    bool filled = fill_memory(session, own, error);
    if (filled) {
        session->save = save_file_new(own, session->lynx);
        guard_add_output(session->files, own, "the cart's save");
    }
    free(own);
    return filled;
}

static void guard_if_save(void *context, const char *name)
{
    static const char *const extensions[] = {".sav", ".eeprom", ".e2p"};
    struct session *session = context;
    char *stem = path_with_extension(session->file, ".");
    const char *start = path_base(stem);
    char *path = allocate_text("%.*s%s", (int)(start - stem), stem, name);
    for (size_t i = 0; i < COUNT_OF(extensions); i++)
        if (strncasecmp(name, start, strlen(start)) == 0 &&
            strcasecmp(strrchr(name, '.'), extensions[i]) == 0)
            guard_add_input(session->files, path, "a save of the cart");
    free(path);
    free(stem);
}

/* Whether or not this run uses them: the usual one, those that were kept, and other emulators'. */
static void guard_saves(struct session *session)
{
    char *usual = session_usual_save(session);
    char *folder = allocate_text("%.*s", (int)(path_base(usual) - usual), usual);
    guard_add_output(session->files, usual, "the cart's save");
    folder_list(folder, guard_if_save, session);
    free(folder);
    free(usual);
}

bool session_open_save(struct session *session, const char *path, ml_error *error)
{
    bool opened = open_save(session, path, error);
    guard_saves(session);
    return opened;
}
