#include "tools/logs/chips.h"

#include "core/base/assumption.h"
#include "support/os/memory.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

const struct chip *const chips[CHIP_COUNT] = {&suzy_chip, &snes_chip, &sh3_chip};

const struct chip *chip_named(const char *name)
{
    for (size_t i = 0; i < CHIP_COUNT; i++)
        if (strcasecmp(name, chips[i]->name) == 0)
            return chips[i];
    return NULL;
}

size_t chip_index(const struct chip *chip)
{
    size_t index = 0;
    while (index < CHIP_COUNT - 1 && chips[index] != chip)
        index++;
    return index;
}

const ml_assumption *chip_assumption(const struct chip *chip, unsigned index)
{
    return chip->assumption && index < CHIP_MAX_ASSUMPTIONS ? chip->assumption(index) : NULL;
}

size_t chip_value_count(const ml_assumption *assumption)
{
    size_t count = 0;
    while (count < CHIP_MAX_RIVALS && assumption->values[count])
        count++;
    return count;
}

/* Whether the setting has this assumption's name, whatever its value. */
static bool sets(const char *setting, const ml_assumption *assumption)
{
    char with_default[128];
    struct assumption_choice choice;
    snprintf(with_default, sizeof with_default, "%.*s=%s", (int)strcspn(setting, "="), setting,
             assumption->values[0]);
    return assumption_parse(assumption, 1, with_default, &choice, NULL, 0);
}

static bool check_setting(const char *setting, ml_error *error)
{
    char names[sizeof error->message] = "";
    const ml_assumption *known;
    struct assumption_choice choice;
    for (size_t chip = 0; chip < CHIP_COUNT; chip++)
        for (unsigned i = 0; (known = chip_assumption(chips[chip], i)); i++) {
            if (sets(setting, known))
                return assumption_parse(known, 1, setting, &choice, error->message,
                                        sizeof error->message);
            size_t used = strlen(names);
            snprintf(names + used, sizeof names - used, "%s%s", used ? ", " : "", known->name);
        }
    return error_set(error, "unknown assumption '%.40s'; give NAME=VALUE, where NAME is one of %s",
                     setting, names);
}

bool settings_check(const struct settings *settings, ml_error *error)
{
    for (size_t i = 0; i < settings->count; i++)
        if (!check_setting(settings->list[i], error))
            return false;
    return true;
}

const char *settings_value(const struct settings *settings, const ml_assumption *assumption)
{
    for (size_t i = settings->count; i-- > 0;)
        if (sets(settings->list[i], assumption))
            return strchr(settings->list[i], '=') + 1;
    return NULL;
}

/* A chip refuses the settings of the others, and is none the worse. */
void *chip_state_new(const struct chip *chip, const struct settings *settings)
{
    void *state = allocate(1, chip->state_size);
    for (size_t i = 0; chip->assume && i < settings->count; i++)
        chip->assume(state, settings->list[i], NULL);
    return state;
}
