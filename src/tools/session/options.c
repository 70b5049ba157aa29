/* The side of the settings that needs files or JSON. */
#include "tools/session/session_private.h"

#include "support/os/file.h"
#include "support/text/option_json.h"
#include "tools/session/settings.h"
#include <stdlib.h>

bool settings_from_json(json_t *object, unsigned groups, struct session_options *options,
                        ml_error *error)
{
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const struct setting *setting = &console_settings[i];
        if (!(setting->group & groups))
            continue;
        if (!option_check_member(&setting->option, object, error))
            return false;
        const json_t *value = option_member(&setting->option, object);
        if (json_is_true(value) || json_string_length(value) > 0)
            setting_put(setting, options, json_string_value(value));
        for (size_t n = 0; n < json_array_size(value); n++)
            setting_put(setting, options, json_string_value(json_array_get(value, n)));
    }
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

bool session_make_console(struct session *session, ml_error *error)
{
    const struct session_options *options = &session->options;
    const struct setting *culprit;
    session->lynx = settings_make_console(options, session->cart, &culprit, error);
    if (session->lynx)
        return !options->bios || load_boot_rom(session->lynx, options->bios, error);
    if (!culprit)
        return file_blame(error, session->path);
    char key[OPTION_WORD_SIZE], spelled[2 * OPTION_WORD_SIZE];
    snprintf(spelled, sizeof spelled, "%s%s", options->name_prefix,
             option_key(&culprit->option, key));
    return file_blame(error, spelled);
}
