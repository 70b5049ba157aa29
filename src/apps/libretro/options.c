#include "apps/libretro/options.h"

#include "apps/libretro/frontend.h"

#include <mathland/suzy_math.h>
#include <stdio.h>
#include <string.h>

enum option { MODEL, ROTATION, EEPROM, AUDIN, BOOT_ROM, FIRST_ASSUMPTION };
enum { MOST_ASSUMPTIONS = 32, NAME_SIZE = 64, TEXT_SIZE = 512 };

/* The first value of each is its default. Rotations and EEPROMs follow it in their enums' order. */
static struct retro_core_option_v2_definition definitions[FIRST_ASSUMPTION + MOST_ASSUMPTIONS + 1] =
    {
        [MODEL] = {.key = "mathland_model",
                   .desc = "Model (reload the cart)",
                   .info = "The Lynx II adds stereo sound and the CPU's bit instructions.",
                   .values = {{"lynx2", "Lynx II"}, {"lynx1", "Lynx I"}}},
        [ROTATION] = {.key = "mathland_rotation",
                      .desc = "Rotation",
                      .info = "Turns the picture and the direction pad, for carts that are played "
                              "with the console on its side.",
                      .values = {{"auto", "From the cart's header"},
                                 {"none", "None"},
                                 {"left", "Left"},
                                 {"right", "Right"},
                                 {"half", "Upside down"}}},
        [EEPROM] = {.key = "mathland_eeprom",
                    .desc = "EEPROM (reload the cart)",
                    .info = "The chip that holds saved games, for carts whose header does not say.",
                    .values = {{"auto", "From the cart's header"},
                               {"none", "None"},
                               {"93c46", "93C46, 16-bit"},
                               {"93c56", "93C56, 16-bit"},
                               {"93c66", "93C66, 16-bit"},
                               {"93c76", "93C76, 16-bit"},
                               {"93c86", "93C86, 16-bit"},
                               {"93c46x8", "93C46, 8-bit"},
                               {"93c56x8", "93C56, 8-bit"},
                               {"93c66x8", "93C66, 8-bit"},
                               {"93c76x8", "93C76, 8-bit"},
                               {"93c86x8", "93C86, 8-bit"}}},
        [AUDIN] = {.key = "mathland_audin",
                   .desc = "AUDIN banking (reload the cart)",
                   .info = "Whether the AUDIN pin selects between two sets of banks, for carts "
                           "whose header does not say.",
                   .values = {{"auto", "From the cart's header"}, {"off", "Off"}, {"on", "On"}}},
        [BOOT_ROM] = {.key = "mathland_boot_rom",
                      .desc = "Boot ROM (reload the cart)",
                      .info = "The built-in one needs no file. Yours is read from lynxboot.img in "
                              "the system folder.",
                      .values = {{"built-in", "Built in"}, {"user", "lynxboot.img"}}},
};

static struct retro_core_option_v2_category categories[] = {
    {"assumptions", "Math assumptions",
     "What Suzy's math block does where no console has been measured."},
    {NULL, NULL, NULL},
};

static void define_assumptions(void)
{
    static struct {
        char key[NAME_SIZE], title[NAME_SIZE], help[TEXT_SIZE];
    } texts[MOST_ASSUMPTIONS];
    for (unsigned i = 0; i < MOST_ASSUMPTIONS && ml_suzy_math_assumption(i); i++) {
        const ml_suzy_assumption *assumption = ml_suzy_math_assumption(i);
        snprintf(texts[i].key, NAME_SIZE, "mathland_assume_%s", assumption->name);
        for (char *dash; (dash = strchr(texts[i].key, '-'));)
            *dash = '_';
        snprintf(texts[i].title, NAME_SIZE, "Assume: %s", assumption->name);
        snprintf(texts[i].help, TEXT_SIZE, "Settles %s.", assumption->question);

        struct retro_core_option_v2_definition *definition = &definitions[FIRST_ASSUMPTION + i];
        definition->key = texts[i].key;
        definition->desc = texts[i].title;
        definition->desc_categorized = assumption->name;
        definition->info = texts[i].help;
        definition->category_key = categories[0].key;
        for (size_t v = 0; assumption->values[v]; v++)
            definition->values[v].value = assumption->values[v];
    }
}

static void declare_version_1(void)
{
    static struct retro_core_option_definition plain[COUNT_OF(definitions)];
    for (size_t i = 0; definitions[i].key; i++) {
        plain[i].key = definitions[i].key;
        plain[i].desc = definitions[i].desc;
        plain[i].info = definitions[i].info;
        plain[i].default_value = definitions[i].default_value;
        memcpy(plain[i].values, definitions[i].values, sizeof plain[i].values);
    }
    frontend.environment(RETRO_ENVIRONMENT_SET_CORE_OPTIONS, plain);
}

/* Each is one string: "Description; first|second". */
static void declare_version_0(void)
{
    static struct retro_variable variables[COUNT_OF(definitions)];
    static char texts[COUNT_OF(definitions)][TEXT_SIZE];
    for (size_t i = 0; definitions[i].key; i++) {
        snprintf(texts[i], TEXT_SIZE, "%s;", definitions[i].desc);
        for (size_t v = 0; definitions[i].values[v].value; v++) {
            size_t used = strlen(texts[i]);
            snprintf(texts[i] + used, TEXT_SIZE - used, "%c%s", v ? '|' : ' ',
                     definitions[i].values[v].value);
        }
        variables[i] = (struct retro_variable){definitions[i].key, texts[i]};
    }
    frontend.environment(RETRO_ENVIRONMENT_SET_VARIABLES, variables);
}

void options_declare(void)
{
    define_assumptions();
    for (size_t i = 0; definitions[i].key; i++)
        definitions[i].default_value = definitions[i].values[0].value;

    unsigned version = 0;
    if (!frontend.environment(RETRO_ENVIRONMENT_GET_CORE_OPTIONS_VERSION, &version))
        version = 0;
    if (version >= 2)
        frontend.environment(RETRO_ENVIRONMENT_SET_CORE_OPTIONS_V2,
                             &(struct retro_core_options_v2){categories, definitions});
    else if (version == 1)
        declare_version_1();
    else
        declare_version_0();
}

bool options_changed(void)
{
    bool changed = false;
    return frontend.environment(RETRO_ENVIRONMENT_GET_VARIABLE_UPDATE, &changed) && changed;
}

/* The place of the chosen value in the option's list. */
static unsigned choice(size_t option)
{
    struct retro_variable variable = {definitions[option].key, NULL};
    if (!frontend.environment(RETRO_ENVIRONMENT_GET_VARIABLE, &variable) || !variable.value)
        return 0;
    const struct retro_core_option_value *values = definitions[option].values;
    for (unsigned i = 0; values[i].value; i++)
        if (strcmp(values[i].value, variable.value) == 0)
            return i;
    frontend_complain("%s cannot be \"%s\"; using \"%s\"", variable.key, variable.value,
                      values[0].value);
    return 0;
}

ml_model options_model(void)
{
    return choice(MODEL) ? ML_LYNX_1 : ML_LYNX_2;
}

ml_rotation options_rotation(const ml_cart *cart)
{
    unsigned chosen = choice(ROTATION);
    return chosen ? (ml_rotation)(chosen - 1) : ml_cart_rotation(cart);
}

bool options_want_user_boot_rom(void)
{
    return choice(BOOT_ROM) != 0;
}

static void apply_eeprom(ml_cart *cart)
{
    unsigned chosen = choice(EEPROM);
    if (!chosen)
        return;
    unsigned chip = chosen - 1;
    bool byte_wide = chip > ML_EEPROM_93C86;
    ml_cart_set_eeprom(cart, (ml_eeprom)(byte_wide ? chip - ML_EEPROM_93C86 : chip), byte_wide);
}

void options_apply_to_cart(ml_cart *cart)
{
    enum { AUTO, OFF, ON };
    unsigned banking = choice(AUDIN);
    if (banking != AUTO)
        ml_cart_set_audin_banking(cart, banking == ON);
    apply_eeprom(cart);
}

void options_apply_assumptions(ml_lynx *lynx)
{
    for (unsigned i = 0; definitions[FIRST_ASSUMPTION + i].key; i++) {
        const ml_suzy_assumption *assumption = ml_suzy_math_assumption(i);
        char setting[TEXT_SIZE];
        snprintf(setting, sizeof setting, "%s=%s", assumption->name,
                 assumption->values[choice(FIRST_ASSUMPTION + i)]);
        ml_error error;
        if (!ml_lynx_assume(lynx, setting, &error))
            frontend_complain("%s", error.message);
    }
}
