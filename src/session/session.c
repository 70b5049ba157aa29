#include "session/session.h"

#include "base/error.h"
#include "cart/cart.h"
#include "os/file.h"
#include "os/installed.h"
#include "os/memory.h"
#include "session/eeprom_file.h"
#include "session/picture.h"
#include "session/unpack.h"
#include "symbols/symbols.h"
#include "text/message.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

static bool parse_model(const char *text, ml_model *model, ml_error *error)
{
    *model = text && strcasecmp(text, "lynx1") == 0 ? ML_LYNX_1 : ML_LYNX_2;
    return *model == ML_LYNX_1 || !text || strcasecmp(text, "lynx2") == 0 ||
           error_set(error, "--model: '%.60s' is not a model; use lynx1 or lynx2", text);
}

const char *rotation_name(ml_rotation rotation)
{
    return rotation == ML_ROTATE_LEFT ? "left" : rotation == ML_ROTATE_RIGHT ? "right" : "none";
}

static bool set_rotation(ml_cart *cart, const char *text, ml_error *error)
{
    for (ml_rotation rotation = ML_ROTATE_NONE; rotation <= ML_ROTATE_RIGHT; rotation++) {
        if (strcasecmp(text, rotation_name(rotation)) == 0) {
            ml_cart_set_rotation(cart, rotation);
            return true;
        }
    }
    return error_set(error, "--rotate: '%.60s' is not a way to turn; use left, right or none",
                     text);
}

static bool set_eeprom(ml_cart *cart, const char *text, ml_error *error)
{
    for (ml_eeprom chip = ML_EEPROM_NONE; chip <= ML_EEPROM_93C86; chip++) {
        size_t length = strlen(cart_eeprom_name(chip));
        if (strncasecmp(text, cart_eeprom_name(chip), length) != 0)
            continue;
        bool byte_wide = strcasecmp(text + length, "x8") == 0;
        if (byte_wide || !text[length] || strcasecmp(text + length, "x16") == 0) {
            ml_cart_set_eeprom(cart, chip, byte_wide);
            return true;
        }
    }
    return error_set(error,
                     "--eeprom: '%.60s' is not a chip; use 93c46, 93c56, 93c66, 93c76, 93c86 or "
                     "none, and add x8 if it is wired in bytes",
                     text);
}

static uint64_t file_stamp(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return 0;
    const uint64_t parts[] = {(uint64_t)status.st_mtim.tv_sec, (uint64_t)status.st_mtim.tv_nsec,
                              (uint64_t)status.st_size, status.st_ino};
    uint64_t stamp = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        stamp = stamp * 1000000007 + parts[i];
    return stamp;
}

static bool load_cart(struct session *session, ml_error *error)
{
    const struct session_options *options = &session->options;
    struct bytes image;
    if (!unpack_cart(session->path, &image, error))
        return false;
    session->cart = ml_cart_new(image.data, image.size, error);
    free(image.data);
    if (!session->cart || (!options->bios && !cart_check_loader(session->cart, error)))
        return file_blame(error, session->path);
    return (!options->rotate || set_rotation(session->cart, options->rotate, error)) &&
           (!options->eeprom || set_eeprom(session->cart, options->eeprom, error));
}

static bool load_boot_rom(ml_lynx *lynx, const char *path, ml_error *error)
{
    enum { LIMIT = 64 * KIB }; /* lets the console explain a size that is merely wrong */
    struct bytes rom;
    if (!file_read(path, LIMIT, &rom, error))
        return false;
    bool ok = ml_lynx_set_boot_rom(lynx, rom.data, rom.size, error) || file_blame(error, path);
    free(rom.data);
    return ok;
}

static bool make_console(struct session *session, ml_error *error)
{
    const struct session_options *options = &session->options;
    ml_model model;
    if (!parse_model(options->model, &model, error))
        return false;
    if (options->assumption_count > SESSION_MAX_ASSUMPTIONS)
        return error_set(error, "--assume is given more than %d times", SESSION_MAX_ASSUMPTIONS);
    session->lynx = ml_lynx_new(session->cart, model, error);
    if (!session->lynx)
        return file_blame(error, session->path);
    for (size_t i = 0; i < options->assumption_count; i++)
        if (!ml_lynx_assume(session->lynx, options->assumptions[i], error))
            return file_blame(error, "--assume");
    if (options->assumption_count)
        ml_lynx_reset(session->lynx); /* so that `power-on` shows */
    return !options->bios || load_boot_rom(session->lynx, options->bios, error);
}

static bool load_symbols(struct session *session, ml_error *error)
{
    if (session->options.symbols) {
        session->symbols = symbols_load(session->options.symbols, error);
        return session->symbols != NULL;
    }
    ml_error fault;
    if (!symbols_load_beside(session->file, &session->symbols, &fault))
        tell_user("going on without symbols: %s", fault.message);
    return true;
}

/* The carts of one archive must not share a save, and a cart called .sav must not be its own. */
static char *save_path(const struct session *session)
{
    char extension[sizeof ".12345678.sav"] = ".sav";
    if (strcmp(session->path, session->file) != 0)
        snprintf(extension, sizeof extension, ".%08X.sav", session->cart->file_crc);
    char *path = path_with_extension(session->file, extension);
    if (!file_is_same(path, session->file))
        return path;
    free(path);
    return allocate_text("%s.sav", session->file);
}

static bool load_save(struct session *session, ml_error *error)
{
    size_t size;
    uint8_t *chip = ml_lynx_eeprom(session->lynx, &size);
    if (!chip || session->options.without_save)
        return true;
    char *path = save_path(session);
    session->save = eeprom_file_open(path, chip, size, error);
    free(path);
    return session->save != NULL;
}

static void unload(struct session *session)
{
    eeprom_file_free(session->save);
    symbols_free(session->symbols);
    ml_lynx_free(session->lynx);
    ml_cart_free(session->cart);
}

/* Fills in the objects of a session that has only its paths and options. */
static bool load(struct session *session, ml_error *error)
{
    if (load_cart(session, error) && make_console(session, error) && load_symbols(session, error) &&
        load_save(session, error))
        return true;
    unload(session);
    return false;
}

static void free_shell(struct session *session)
{
    free(session->path);
    free(session->file);
    free(session);
}

struct session *session_open(const char *path, const struct session_options *options,
                             ml_error *error)
{
    struct session *session = allocate(1, sizeof *session);
    char *installed = installed_cart(path);
    session->path = installed ? installed : allocate_text("%s", path);
    session->file = unpack_file_path(session->path);
    session->stamp = file_stamp(session->file);
    session->options = *options;

    struct stat status;
    if (installed || stat(session->file, &status) != 0 || !S_ISREG(status.st_mode))
        session->options.without_save = true; /* there is no place beside the cart */
    if (load(session, error))
        return session;
    free_shell(session);
    return NULL;
}

bool session_close(struct session *session)
{
    if (!session)
        return true;
    ml_error error;
    bool saved = session_save_eeprom(session, &error);
    if (!saved)
        tell_user("the EEPROM was not saved: %s", error.message);
    unload(session);
    free_shell(session);
    return saved;
}

bool session_save_eeprom(struct session *session, ml_error *error)
{
    return !session->save || eeprom_file_update(session->save, error);
}

bool session_uses_file(const struct session *session, const char *path)
{
    const char *symbols = symbols_path(session->symbols);
    const char *save = session->save ? eeprom_file_path(session->save) : NULL;
    return file_is_same(path, session->file) || (symbols && file_is_same(path, symbols)) ||
           (save && (strcmp(path, save) == 0 || file_is_same(path, save)));
}

bool session_cart_changed(const struct session *session)
{
    uint64_t stamp = file_stamp(session->file);
    return stamp != 0 && stamp != session->stamp;
}

bool session_reload(struct session *session, ml_error *error)
{
    session->stamp = file_stamp(session->file);
    struct session fresh = {.path = session->path,
                            .file = session->file,
                            .options = session->options,
                            .stamp = session->stamp};
    if (!session_save_eeprom(session, error) || !load(&fresh, error))
        return false;
    unload(session);
    *session = fresh;
    return true;
}

bool session_screenshot(const struct session *session, const char *path, ml_error *error)
{
    struct picture picture;
    picture_from_screen(&picture, ml_lynx_picture(session->lynx), ml_cart_rotation(session->cart));
    return picture_write(&picture, path, error);
}
