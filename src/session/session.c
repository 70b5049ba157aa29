/* A session's life: opening, tending, reloading and closing. */
#include "session/session_private.h"

#include "base/error.h"
#include "cart/cart.h"
#include "os/clock.h"
#include "os/file.h"
#include "os/installed.h"
#include "os/memory.h"
#include "session/picture.h"
#include "session/save_file.h"
#include "session/unpack.h"
#include "symbols/symbols.h"
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Each save waits for the disk. */
static const double SAVE_INTERVAL_SECONDS = 0.25;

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

/* Frees the image. */
static bool insert_cart(struct session *session, struct bytes image, ml_error *error)
{
    session->cart = ml_cart_new(image.data, image.size, error);
    free(image.data);
    if (!session->cart || (!session->options.bios && !cart_check_loader(session->cart, error)))
        return file_blame(error, session->path);
    return session_make_console(session, error);
}

static bool load_symbols(struct session *session, ml_error *error)
{
    if (session->options.symbols) {
        session->symbols = symbols_load(session->options.symbols, error);
        return session->symbols != NULL;
    }
    ml_error fault;
    if (!symbols_load_beside(session->file, &session->symbols, &fault))
        session_warn(session, "going on without symbols: %s", fault.message);
    return true;
}

static void guard_inputs(const struct session *session)
{
    guard_add_input(session->files, session->file, "the cart");
    if (session->options.bios)
        guard_add_input(session->files, session->options.bios, "the boot ROM");
    if (symbols_path(session->symbols))
        guard_add_input(session->files, symbols_path(session->symbols), "the cart's symbols");
    const char *source;
    for (size_t i = 0; (source = symbols_source_file(session->symbols, i)); i++)
        guard_add_input(session->files, source, "a source file of the cart");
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
    if (!unpack_cart(session->path, &image, error) || !insert_cart(session, image, error) ||
        !load_symbols(session, error))
        return false;
    guard_inputs(session);
    return true;
}

static struct session *session_new(const char *path, const struct session_options *options)
{
    struct session *session = allocate(1, sizeof *session);
    session->path = allocate_text("%s", path);
    session->files = guard_new();
    session->options = *options;
    if (!options->name_prefix)
        session->options.name_prefix = "";
    session->save_due = clock_seconds() + SAVE_INTERVAL_SECONDS;
    return session;
}

static void session_free(struct session *session)
{
    unload(session);
    guard_free(session->files);
    free(session->path);
    free(session->file);
    free(session);
}

static struct session *finish_opening(struct session *session, bool opened)
{
    if (opened)
        return session;
    session_free(session);
    return NULL;
}

struct session *session_open(const char *path, const struct session_options *options,
                             ml_error *error)
{
    char *installed = installed_cart(path);
    struct session *session = session_new(installed ? installed : path, options);
    session->file = unpack_file_path(session->path);
    struct file_facts facts = file_look(session->file);
    session->stamp = facts.stamp;
    if (!options->save && (installed || facts.kind != PATH_FILE))
        session->options.without_save = true; /* there is no place beside the cart */
    free(installed);

    return finish_opening(session, load(session, error) &&
                                       (!options->save || guard_check(session->files, options->save,
                                                                      "the save", error)) &&
                                       session_open_save(session, options->save, error));
}

struct session *session_open_memory(const struct memory_file *cart,
                                    const struct memory_file *symbols,
                                    const struct session_options *options, ml_error *error)
{
    struct session *session = session_new(cart->name, options);
    struct bytes file = {(uint8_t *)cart->data, cart->size}, image;
    bool opened = (unpack_bytes(file, NULL, &image, error) || file_blame(error, cart->name)) &&
                  insert_cart(session, image, error);
    if (opened && symbols) {
        session->symbols = symbols_parse(symbols->data, symbols->size, symbols->name, error);
        opened = session->symbols != NULL;
    }
    return finish_opening(session, opened);
}

static bool save_or_warn(struct session *session, bool quietly)
{
    ml_error error;
    bool saved = session_save_eeprom(session, &error);
    if (!saved && !quietly)
        session_warn(session, "the EEPROM was not saved: %s", error.message);
    return saved;
}

void session_tend(struct session *session)
{
    if (!session->save || clock_seconds() < session->save_due)
        return;
    session->save_failing = !save_or_warn(session, session->save_failing);
    session->save_due = clock_seconds() + SAVE_INTERVAL_SECONDS;
}

bool session_close(struct session *session)
{
    if (!session)
        return true;
    bool saved = save_or_warn(session, false);
    session_free(session);
    return saved;
}

bool session_uses_file(const struct session *session, const char *path)
{
    return !guard_check(session->files, path, "", NULL);
}

bool session_cart_changed(const struct session *session)
{
    uint64_t stamp = session->file ? file_look(session->file).stamp : 0;
    return stamp != 0 && stamp != session->stamp;
}

bool session_reload(struct session *session, ml_error *error)
{
    if (!session->file)
        return file_error(error, session->path, "it was not read from a file; open it again");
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

bool session_screenshot(const struct session *session, const char *path, ml_error *error)
{
    struct picture picture;
    picture_from_screen(&picture, ml_lynx_picture(session->lynx), ml_cart_rotation(session->cart));
    return picture_write(&picture, path, error);
}
