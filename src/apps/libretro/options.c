#include "apps/libretro/options.h"

#include "apps/libretro/frontend.h"
#include "tools/session/settings.h"

#include <mathland/suzy_math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_OPTIONS = 48, TEXT_SIZE = OPTION_PHRASE_SIZE };

/* The first value of each is its default. */
static struct retro_core_option_v2_definition definitions[MOST_OPTIONS + 1];
static struct {
    char key[2 * OPTION_WORD_SIZE], title[2 * OPTION_WORD_SIZE], help[TEXT_SIZE];
} texts[MOST_OPTIONS];

/* The places in those of the settings that have menus, and of the others. */
static size_t places[SETTING_COUNT], boot_rom_place, first_assumption;

static struct retro_core_option_v2_category categories[] = {
    {"assumptions", "Math assumptions",
     "What Suzy's math block does where no console has been measured."},
    {NULL, NULL, NULL},
};

static struct retro_core_option_v2_definition *define(size_t place, const char *prefix,
                                                      const char *name)
{
    snprintf(texts[place].key, sizeof texts->key, "mathland_%s%s", prefix, name);
    for (char *dash; (dash = strchr(texts[place].key, '-'));)
        *dash = '_';
    definitions[place] = (struct retro_core_option_v2_definition){
        .key = texts[place].key, .desc = texts[place].title, .info = texts[place].help};
    return &definitions[place];
}

static void define_setting(size_t place, enum setting_id id)
{
    const struct setting *setting = &console_settings[id];
    const struct command_option *option = &setting->option;
    bool is_rotation = id == SETTING_ROTATE; /* which acts at once, and has a key of its own */
    struct retro_core_option_value *value =
        define(place, "", is_rotation ? "rotation" : option->name + strlen("--"))->values;
    snprintf(texts[place].title, sizeof texts->title, "%s%s", setting->title,
             is_rotation ? "" : " (reload the cart)");
    option_sentence(option, texts[place].help);
    if (setting->group == OF_HEADER)
        *value++ = (struct retro_core_option_value){"auto", "From the cart's header"};
    for (size_t i = 0; option->choices[i]; i++)
        *value++ = (struct retro_core_option_value){option->choices[i], setting->labels[i]};
    places[id] = place;
}

static void define_assumption(size_t place, const ml_assumption *assumption)
{
    struct retro_core_option_v2_definition *definition = define(place, "assume_", assumption->name);
    snprintf(texts[place].title, sizeof texts->title, "Assume: %s", assumption->name);
    snprintf(texts[place].help, TEXT_SIZE, "Settles %s.", assumption->question);
    definition->desc_categorized = assumption->name;
    definition->category_key = categories[0].key;
    for (size_t v = 0; assumption->values[v]; v++)
        definition->values[v].value = assumption->values[v];
}

static void define_all(void)
{
    size_t count = 0;
    for (enum setting_id id = 0; id < SETTING_COUNT; id++)
        if (console_settings[id].title)
            define_setting(count++, id);
    /* A menu cannot ask for a path. */
    definitions[boot_rom_place = count++] = (struct retro_core_option_v2_definition){
        .key = "mathland_boot_rom",
        .desc = "Boot ROM (reload the cart)",
        .info = "The built-in one needs no file. Yours is read from lynxboot.img in the system "
                "folder.",
        .values = {{"built-in", "Built in"}, {"user", "lynxboot.img"}}};
    first_assumption = count;
    for (unsigned i = 0; count < MOST_OPTIONS && ml_suzy_math_assumption(i); i++)
        define_assumption(count++, ml_suzy_math_assumption(i));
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
    static char lines[COUNT_OF(definitions)][TEXT_SIZE];
    for (size_t i = 0; definitions[i].key; i++) {
        snprintf(lines[i], TEXT_SIZE, "%s;", definitions[i].desc);
        for (size_t v = 0; definitions[i].values[v].value; v++) {
            size_t used = strlen(lines[i]);
            snprintf(lines[i] + used, TEXT_SIZE - used, "%c%s", v ? '|' : ' ',
                     definitions[i].values[v].value);
        }
        variables[i] = (struct retro_variable){definitions[i].key, lines[i]};
    }
    frontend.environment(RETRO_ENVIRONMENT_SET_VARIABLES, variables);
}

void options_declare(void)
{
    define_all();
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

ml_rotation options_rotation(const ml_cart *cart)
{
    unsigned chosen = choice(places[SETTING_ROTATE]);
    return chosen ? (ml_rotation)(chosen - 1) : ml_cart_rotation(cart);
}

bool options_want_user_boot_rom(void)
{
    return choice(boot_rom_place) != 0;
}

ml_lynx *options_make_console(ml_cart *cart, ml_error *error)
{
    struct session_options options = {0};
    for (enum setting_id id = 0; id < SETTING_COUNT; id++) {
        /* The cart keeps its header's rotation, since the player may go back to that. */
        unsigned chosen =
            console_settings[id].title && id != SETTING_ROTATE ? choice(places[id]) : 0;
        if (chosen)
            setting_put(&console_settings[id], &options,
                        definitions[places[id]].values[chosen].value);
    }
    const struct setting *culprit;
    return settings_make_console(&options, cart, &culprit, error);
}

void options_apply_assumptions(ml_lynx *lynx)
{
    for (unsigned i = 0; definitions[first_assumption + i].key; i++) {
        const ml_assumption *assumption = ml_suzy_math_assumption(i);
        char setting[TEXT_SIZE];
        snprintf(setting, sizeof setting, "%s=%s", assumption->name,
                 assumption->values[choice(first_assumption + i)]);
        ml_error error;
        if (!ml_lynx_assume(lynx, setting, &error))
            frontend_complain("%s", error.message);
    }
}
