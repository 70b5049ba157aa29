/* A session's life: opening, tending, reloading and closing. */
#include "tools/session/session_private.h"

#include "core/base/error.h"
#include "program/symbols/symbols.h"
#include "support/archive/unpack.h"
#include "support/media/picture.h"
#include "support/os/file.h"
#include "support/os/installed.h"
#include "support/os/memory.h"
#include "tools/session/save_file.h"
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

void session_warn(const struct session *session, const char *format, ...)
{
    char message[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (session->options.warn)
        session->options.warn(session->options.context, message);
}

static void pass_on_cart_warnings(struct session *session)
{
    const struct session_options *options = &session->options;
    ml_warning warning;
    while (!options->without_cart_warnings &&
           ml_lynx_warning(session->lynx, session->warnings_told, &warning)) {
        session->warnings_told++;
        if (strcmp(warning.name, "undeclared-eeprom") == 0)
            session_warn(session, "%s: warning: %s (%seeprom)", session->path, warning.message,
                         options->name_prefix);
        else
            session_warn(session, "%s: warning: %s", session->path, warning.message);
    }
}

/* The carts of an archive, which the error that follows refers to. Frees the list. */
static void offer_choices(const struct session *session, char *choices)
{
    char *rest;
    for (const char *line = choices ? strtok_r(choices, "\n", &rest) : NULL; line;
         line = strtok_r(NULL, "\n", &rest))
        session_warn(session, "%s", line);
    free(choices);
}

/* Frees the image. */
static bool insert_cart(struct session *session, struct bytes image, ml_error *error)
{
    session->cart = ml_cart_new(image.data, image.size, error);
    free(image.data);
    if (!session->cart || (!session->options.bios && !ml_cart_check(session->cart, error)))
        return file_blame(error, session->path);
    return session_make_console(session, error);
}

static void guard_symbols(const struct session *session)
{
    const char *path;
    char *beside;
    for (size_t i = 0; (beside = symbols_path_beside(session->file, i)); i++) {
        if (!file_is_same(beside, session->file))
            guard_add_input(session->files, beside, "the cart's symbols");
        free(beside);
    }
    for (size_t i = 0; (path = symbols_file(session->symbols, i)); i++)
        guard_add_input(session->files, path, "the cart's symbols");
    for (size_t i = 0; (path = symbols_source_file(session->symbols, i)); i++)
        guard_add_input(session->files, path, "a source file of the cart");
}

/* No names are better than wrong ones. */
static void attach_symbols(struct session *session)
{
    ml_error fault;
    if (symbols_attach(session->symbols, session->lynx, &fault)) {
        if (symbols_warning(session->symbols))
            session_warn(session, "%s", symbols_warning(session->symbols));
        return;
    }
    session_warn(session, "going on without symbols: %s", fault.message);
    symbols_free(session->symbols);
    session->symbols = NULL;
}

static bool load_symbols(struct session *session, ml_error *error)
{
    ml_error fault;
    if (session->options.symbols) {
        session->symbols = symbols_load(session->options.symbols, error);
        if (!session->symbols)
            return false;
    } else if (!symbols_load_beside(session->file, &session->symbols, &fault)) {
        session_warn(session, "going on without symbols: %s", fault.message);
    }
    guard_symbols(session);
    attach_symbols(session);
    return true;
}

static void unload(struct session *session)
{
    save_file_free(session->save);
    symbols_free(session->symbols);
    ml_lynx_free(session->lynx);
    ml_cart_free(session->cart);
}

/* Fills in all but the save of a session that has only its paths and options. */
static bool load(struct session *session, ml_error *error)
{
    struct bytes image;
    char *choices;
    bool unpacked = unpack_image(session->path, &image, &choices, error);
    offer_choices(session, choices);
    if (!unpacked || !insert_cart(session, image, error) || !load_symbols(session, error))
        return false;
    guard_add_input(session->files, session->file, "the cart");
    if (session->options.bios)
        guard_add_input(session->files, session->options.bios, "the boot ROM");
    return true;
}

static void session_free(struct session *session)
{
    unload(session);
    guard_free(session->files);
    free(session->path);
    free(session->file);
    free(session);
}

struct session *session_open(const char *path, const struct session_options *options,
                             ml_error *error)
{
    char *installed = installed_cart(path);
    struct session *session = allocate(1, sizeof *session);
    session->path = allocate_text("%s", installed ? installed : path);
    session->files = guard_new();
    session->options = *options;
    if (!options->name_prefix)
        session->options.name_prefix = "";
    session->file = unpack_file_path(session->path);
    struct file_facts facts = file_look(session->file);
    session->stamp = facts.stamp;
    if (!options->save && (installed || facts.kind != PATH_FILE))
        session->options.without_save = true; /* there is no place beside the cart */
    free(installed);

    if (!load(session, error) ||
        (options->save && !guard_check(session->files, options->save, "the save", error)) ||
        !session_open_save(session, options->save, error)) {
        session_free(session);
        return NULL;
    }
    pass_on_cart_warnings(session);
    return session;
}

void session_tend(struct session *session)
{
    pass_on_cart_warnings(session);
    session_tend_save(session);
}

bool session_close(struct session *session)
{
    if (!session)
        return true;
    pass_on_cart_warnings(session);
    bool saved = session_save_or_warn(session, true);
    session_free(session);
    return saved;
}

bool session_cart_changed(const struct session *session)
{
    uint64_t stamp = file_look(session->file).stamp;
    return stamp != 0 && stamp != session->stamp;
}

bool session_reload(struct session *session, ml_error *error)
{
    session->stamp = file_look(session->file).stamp;
    if (!session_save_eeprom(session, error))
        return false;
    struct session fresh = {.path = session->path,
                            .file = session->file,
                            .files = session->files,
                            .options = session->options,
                            .stamp = session->stamp};
    /* A save that has moved aside stays there. */
    const char *save = session->save ? save_file_path(session->save) : session->options.save;
    bool loaded = load(&fresh, error) && session_open_save(&fresh, save, error);
    unload(loaded ? session : &fresh);
    if (loaded)
        *session = fresh;
    return loaded;
}

bool session_allows_output(const struct session *session, const char *path, const char *role,
                           ml_error *error)
{
    if (!guard_check(session->files, path, role, error))
        return false;
    if (session->options.expect_output)
        session->options.expect_output(path);
    return true;
}

bool session_screenshot(const struct session *session, const char *path, ml_error *error)
{
    struct picture picture;
    picture_from_screen(&picture, ml_lynx_picture(session->lynx), ml_cart_rotation(session->cart));
    return picture_write(&picture, path, error);
}
