#include "hwlog/chips.h"

#include "os/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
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

bool chip_assumption(const struct chip *chip, unsigned index, struct chip_assumption *assumption)
{
    *assumption = (struct chip_assumption){0};
    return chip->assumption && index < CHIP_MAX_ASSUMPTIONS && chip->assumption(index, assumption);
}

static bool sets(const char *setting, const char *name)
{
    for (; *name; name++, setting++)
        if ((*setting == '_' ? '-' : tolower((unsigned char)*setting)) != *name)
            return false;
    return *setting == '=' || !*setting;
}

static bool is_for_chip(const char *setting, const struct chip *chip)
{
    struct chip_assumption assumption;
    for (unsigned i = 0; chip_assumption(chip, i, &assumption); i++)
        if (sets(setting, assumption.name))
            return true;
    return false;
}

static bool refuse_name(const char *setting, ml_error *error)
{
    char names[sizeof error->message] = "";
    struct chip_assumption assumption;
    for (size_t chip = 0; chip < CHIP_COUNT; chip++)
        for (unsigned i = 0; chip_assumption(chips[chip], i, &assumption); i++) {
            size_t used = strlen(names);
            snprintf(names + used, sizeof names - used, "%s%s", used ? ", " : "", assumption.name);
        }
    return error_set(error, "unknown assumption '%.40s'; give NAME=VALUE, where NAME is one of %s",
                     setting, names);
}

static bool check_setting(const char *setting, ml_error *error)
{
    for (size_t i = 0; i < CHIP_COUNT; i++) {
        if (!is_for_chip(setting, chips[i]))
            continue;
        void *state = allocate(1, chips[i]->state_size);
        bool good = chips[i]->assume(state, setting, error);
        free(state);
        return good;
    }
    return refuse_name(setting, error);
}

bool settings_check(const struct settings *settings, ml_error *error)
{
    for (size_t i = 0; i < settings->count; i++)
        if (!check_setting(settings->list[i], error))
            return false;
    return true;
}

const char *settings_value(const struct settings *settings, const char *name)
{
    for (size_t i = settings->count; i-- > 0;)
        if (sets(settings->list[i], name))
            return settings->list[i] + strlen(name) + 1;
    return NULL;
}

void *chip_state_new(const struct chip *chip, const struct settings *settings)
{
    void *state = allocate(1, chip->state_size);
    for (size_t i = 0; i < settings->count; i++)
        if (is_for_chip(settings->list[i], chip))
            chip->assume(state, settings->list[i], NULL);
    return state;
}
