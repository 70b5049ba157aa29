#include "tools/session/settings.h"

#include "core/base/error.h"
#include <mathland/suzy_math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#define FIELD(name) offsetof(struct session_options, name)

/* The choices of rotations and EEPROMs are in the order of their enums. */
const struct setting console_settings[SETTING_COUNT] = {
    [SETTING_MODEL] = {{"--model", "MODEL",
                        "the console; the default, a Lynx II, adds stereo sound and the CPU's bit "
                        "instructions",
                        .choices = CHOICES("lynx2", "lynx1")},
                       FIELD(model),
                       OF_MACHINE,
                       .changes_run = true,
                       .title = "Model",
                       .labels = CHOICES("Lynx II", "Lynx I")},
    [SETTING_BIOS] = {{"--bios", "FILE", "use this boot ROM instead of the built-in one",
                       .file = FILE_READ},
                      FIELD(bios),
                      OF_MACHINE,
                      .changes_run = true},
    [SETTING_SYMBOLS] = {{"--symbols", "FILE",
                          "read symbols from this file instead of from beside the cart",
                          .file = FILE_READ},
                         FIELD(symbols),
                         OF_MACHINE,
                         .changes_run = false},
    [SETTING_ROTATE] = {{"--rotate", "WAY",
                         "turn the picture and the direction pad, whatever the cart's header says",
                         .choices = CHOICES("none", "left", "right", "half")},
                        FIELD(rotate),
                        OF_HEADER,
                        .changes_run = true,
                        .title = "Rotate",
                        .labels = CHOICES("None", "Left", "Right", "Upside down")},
    [SETTING_EEPROM] = {{"--eeprom", "CHIP",
                         "the chip that holds saved games, whatever the cart's header says; x8 "
                         "means that it is wired in bytes",
                         .choices = CHOICES("none", "93c46", "93c56", "93c66", "93c76", "93c86",
                                            "93c46x8", "93c56x8", "93c66x8", "93c76x8", "93c86x8")},
                        FIELD(eeprom),
                        OF_HEADER,
                        .changes_run = true,
                        .title = "EEPROM",
                        .labels = CHOICES("None", "93C46, 16-bit", "93C56, 16-bit", "93C66, 16-bit",
                                          "93C76, 16-bit", "93C86, 16-bit", "93C46, 8-bit",
                                          "93C56, 8-bit", "93C66, 8-bit", "93C76, 8-bit",
                                          "93C86, 8-bit")},
    [SETTING_AUDIN] = {{"--audin", "on|off",
                        "whether the AUDIN pin switches between two sets of banks, whatever the "
                        "cart's header says",
                        .choices = CHOICES("off", "on")},
                       FIELD(audin),
                       OF_HEADER,
                       .changes_run = true,
                       .title = "AUDIN banking",
                       .labels = CHOICES("Off", "On")},
    [SETTING_SAVE] = {{"--save", "FILE", "keep the cart's save in this file instead of beside it",
                       .per_console = true, .kind = OPTION_PATH},
                      FIELD(save),
                      OF_SAVE,
                      .changes_run = false},
    [SETTING_NO_SAVE] = {{"--no-save", .help = "start with a blank save, and do not keep it"},
                         FIELD(without_save),
                         OF_SAVE,
                         .changes_run = false},
    [SETTING_ASSUME] = {{"--assume", "NAME=VALUE",
                         "choose how the math hardware acts where nobody has measured it",
                         .repeats = true, .assumptions = ml_suzy_math_assumption},
                        FIELD(assumptions),
                        OF_MATH,
                        .changes_run = true},
};

const char *rotation_name(ml_rotation rotation)
{
    return console_settings[SETTING_ROTATE].option.choices[rotation];
}

/* Only the assumptions repeat. */
void setting_put(const struct setting *setting, struct session_options *options, const char *value)
{
    void *field = (char *)options + setting->field;
    size_t index = setting->option.repeats ? options->assumption_count++ : 0;
    if (option_kind(&setting->option) == OPTION_FLAG)
        *(bool *)field = true;
    else if (index < SESSION_MAX_ASSUMPTIONS)
        ((const char **)field)[index] = value;
}

const char *setting_get(const struct setting *setting, const struct session_options *options,
                        size_t index)
{
    const char *const *values = (const void *)((const char *)options + setting->field);
    size_t count = setting->option.repeats ? options->assumption_count : 1;
    return index < count && index < SESSION_MAX_ASSUMPTIONS ? values[index] : NULL;
}

static bool choose(const struct setting *setting, const char *text, unsigned *choice,
                   ml_error *error)
{
    /* A chip is wired in words unless it says x8, but it may say so. */
    char plain[OPTION_WORD_SIZE];
    size_t length = strlen(text), suffix = strlen("x16");
    if (setting == &console_settings[SETTING_EEPROM] && length > suffix && length < sizeof plain &&
        strcasecmp(text + length - suffix, "x16") == 0) {
        snprintf(plain, sizeof plain, "%.*s", (int)(length - suffix), text);
        if (!strpbrk(plain, "xX") && option_choose(&setting->option, plain, choice, NULL))
            return true;
    }
    return option_choose(&setting->option, text, choice, error);
}

static bool assume(ml_lynx *lynx, const struct session_options *options, ml_error *error)
{
    if (options->assumption_count > SESSION_MAX_ASSUMPTIONS)
        return error_set(error, "it is given more than %d times", SESSION_MAX_ASSUMPTIONS);
    for (size_t i = 0; i < options->assumption_count; i++)
        if (!ml_lynx_assume(lynx, options->assumptions[i], error))
            return false;
    if (options->assumption_count)
        ml_lynx_reset(lynx); /* so that `power-on` shows */
    return true;
}

ml_lynx *settings_make_console(const struct session_options *options, ml_cart *cart,
                               const struct setting **culprit, ml_error *error)
{
    unsigned chosen[SETTING_COUNT] = {0};
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        *culprit = &console_settings[i];
        const char *text = (*culprit)->option.choices ? setting_get(*culprit, options, 0) : NULL;
        if (text && !choose(*culprit, text, &chosen[i], error))
            return NULL;
    }
    unsigned chip = chosen[SETTING_EEPROM];
    bool byte_wide = chip > ML_EEPROM_93C86;
    if (options->eeprom)
        ml_cart_set_eeprom(cart, (ml_eeprom)(byte_wide ? chip - ML_EEPROM_93C86 : chip), byte_wide);
    if (options->rotate)
        ml_cart_set_rotation(cart, (ml_rotation)chosen[SETTING_ROTATE]);
    if (options->audin)
        ml_cart_set_audin_banking(cart, chosen[SETTING_AUDIN]);

    ml_lynx *lynx = ml_lynx_new(cart, chosen[SETTING_MODEL] ? ML_LYNX_1 : ML_LYNX_2, error);
    *culprit = lynx ? &console_settings[SETTING_ASSUME] : NULL;
    if (!lynx || assume(lynx, options, error))
        return lynx;
    ml_lynx_free(lynx);
    return NULL;
}
