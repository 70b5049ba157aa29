/* The one table of the console's settings. The command line, an editor's launch options, the page
 * and the libretro core's options all come from it. settings.c needs only the core and libc. */
#ifndef SESSION_SETTINGS_H
#define SESSION_SETTINGS_H

#include "support/text/option.h"
#include "tools/session/session.h"

enum setting_id {
    SETTING_MODEL,
    SETTING_BIOS,
    SETTING_SYMBOLS,
    SETTING_ROTATE,
    SETTING_EEPROM,
    SETTING_AUDIN,
    SETTING_SAVE,
    SETTING_NO_SAVE,
    SETTING_ASSUME,
    SETTING_COUNT,
};

/* A command takes whole groups. Without a value, one of OF_HEADER is as the cart's header says, and
 * any other that has choices is the first. */
enum setting_group {
    OF_MACHINE = 1 << 0,
    OF_HEADER = 1 << 1,
    OF_MATH = 1 << 2,
    OF_SAVE = 1 << 3,
    OF_ANY = (OF_SAVE << 1) - 1,
};

struct setting {
    struct command_option option;
    size_t field; /* its offset in struct session_options */
    enum setting_group group;
    bool changes_run;          /* so a replay needs it too */
    const char *title;         /* for a menu, which shows the settings that have one */
    const char *const *labels; /* likewise, one for each choice */
};

extern const struct setting console_settings[SETTING_COUNT];

/* The value must outlive the options. A flag takes any. Values past the limit of one that repeats
 * are counted but not kept, so that session_open refuses them. */
void setting_put(const struct setting *setting, struct session_options *options, const char *value);
/* Each value of one that is no flag, from index 0 until NULL. */
const char *setting_get(const struct setting *setting, const struct session_options *options,
                        size_t index);

/* Overrides the cart's header, and puts it in a console. Leaves the boot ROM to the caller. On
 * failure, *culprit is the setting at fault, or NULL for the cart. */
ml_lynx *settings_make_console(const struct session_options *options, ml_cart *cart,
                               const struct setting **culprit, ml_error *error);
/* As the setting `rotate` takes it. */
const char *rotation_name(ml_rotation rotation);

/* options.c */

struct json_t;

/* Takes those of some groups from an object, which must outlive the options. Empty texts count as
 * missing. */
bool settings_from_json(struct json_t *object, unsigned groups, struct session_options *options,
                        ml_error *error);

#endif
