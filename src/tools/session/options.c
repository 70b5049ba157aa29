/* Makes the console that a session's options describe. */
#include "tools/session/session_private.h"

#include "core/base/error.h"
#include "core/cart/cart.h"
#include "support/os/file.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool parse_model(const char *text, ml_model *model, ml_error *error)
{
    *model = text && strcasecmp(text, "lynx1") == 0 ? ML_LYNX_1 : ML_LYNX_2;
    return *model == ML_LYNX_1 || !text || strcasecmp(text, "lynx2") == 0 ||
           error_set(error, "'%.60s' is not a model; use lynx1 or lynx2", text);
}

const char *rotation_name(ml_rotation rotation)
{
    static const char *const names[] = {[ML_ROTATE_NONE] = "none",
                                        [ML_ROTATE_LEFT] = "left",
                                        [ML_ROTATE_RIGHT] = "right",
                                        [ML_ROTATE_HALF] = "half"};
    return names[rotation];
}

static bool set_rotation(ml_cart *cart, const char *text, ml_error *error)
{
    for (ml_rotation rotation = ML_ROTATE_NONE; rotation <= ML_ROTATE_HALF; rotation++) {
        if (strcasecmp(text, rotation_name(rotation)) == 0) {
            ml_cart_set_rotation(cart, rotation);
            return true;
        }
    }
    return error_set(error, "'%.60s' is not a way to turn; use left, right, half or none", text);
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
                     "'%.60s' is not a chip; use 93c46, 93c56, 93c66, 93c76, 93c86 or "
                     "none, and add x8 if it is wired in bytes",
                     text);
}

static bool set_audin(ml_cart *cart, const char *text, ml_error *error)
{
    bool on = strcasecmp(text, "on") == 0;
    if (!on && strcasecmp(text, "off") != 0)
        return error_set(error, "'%.60s' is neither on nor off", text);
    ml_cart_set_audin_banking(cart, on);
    return true;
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

/* Puts the option's name before the message. Always false. */
static bool blame(const struct session_options *options, const char *name, ml_error *error)
{
    char spelled[32];
    snprintf(spelled, sizeof spelled, "%s%s", options->name_prefix, name);
    return file_blame(error, spelled);
}

static bool override_header(ml_cart *cart, const struct session_options *options, ml_error *error)
{
    if (options->rotate && !set_rotation(cart, options->rotate, error))
        return blame(options, "rotate", error);
    if (options->eeprom && !set_eeprom(cart, options->eeprom, error))
        return blame(options, "eeprom", error);
    if (options->audin && !set_audin(cart, options->audin, error))
        return blame(options, "audin", error);
    return true;
}

static bool assume(ml_lynx *lynx, const struct session_options *options, ml_error *error)
{
    if (options->assumption_count > SESSION_MAX_ASSUMPTIONS)
        return error_set(error, "%sassume is given more than %d times", options->name_prefix,
                         SESSION_MAX_ASSUMPTIONS);
    for (size_t i = 0; i < options->assumption_count; i++)
        if (!ml_lynx_assume(lynx, options->assumptions[i], error))
            return blame(options, "assume", error);
    if (options->assumption_count)
        ml_lynx_reset(lynx); /* so that `power-on` shows */
    return true;
}

bool session_make_console(struct session *session, ml_error *error)
{
    const struct session_options *options = &session->options;
    ml_model model;
    if (!override_header(session->cart, options, error))
        return false;
    if (!parse_model(options->model, &model, error))
        return blame(options, "model", error);
    session->lynx = ml_lynx_new(session->cart, model, error);
    if (!session->lynx)
        return file_blame(error, session->path);
    return assume(session->lynx, options, error) &&
           (!options->bios || load_boot_rom(session->lynx, options->bios, error));
}
