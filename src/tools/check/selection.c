#include "tools/check/selection.h"

#include "core/base/error.h"
#include "program/symbols/address.h"
#include <stdio.h>
#include <string.h>

hazard_set hazards_of_group(const char *group)
{
    hazard_set found = 0;
    for (enum hazard hazard = 0; hazard < HAZARD_COUNT; hazard++)
        if (strcmp(hazard_kind(hazard)->group, group) == 0)
            found |= 1U << hazard;
    return found;
}

hazard_set hazards_named(const char *name, ml_error *error)
{
    hazard_set found = hazards_of_group(name);
    for (enum hazard hazard = 0; hazard < HAZARD_COUNT; hazard++)
        if (strcmp(hazard_kind(hazard)->name, name) == 0)
            found = 1U << hazard;
    if (!found)
        error_set(error,
                  "'%.40s' is no hazard; use math, memory, hardware, or the name in a report, such "
                  "as early-read or unset-value",
                  name);
    return found;
}

enum check_depth depth_for(hazard_set hazards)
{
    hazards &= ~hazards_of_group("crash");
    return hazards & ~hazards_of_group("math") ? CHECK_ALL : hazards ? CHECK_MATH : CHECK_CRASHES;
}

bool ignored_parse(const char *text, const struct symbols *symbols, struct ignored *ignored,
                   ml_error *error)
{
    char name[64];
    const char *place = strchr(text, '@');
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, "@"), text);
    *ignored = (struct ignored){text, .hazards = hazards_named(name, error)};
    if (ignored->hazards & hazards_of_group("crash"))
        return error_set(error, "a crash is always reported");
    if (!ignored->hazards || !place)
        return ignored->hazards != 0;
    if (!parse_code_place(++place, symbols, &ignored->place, error))
        return false;

    const char *colon = find_lone_colon(place);
    const char *last = colon ? colon + 1 : place;
    const struct symbol *function =
        symbols_function(symbols_view(symbols, ignored->place.overlay), ignored->place.address);
    bool is_number = strchr("$0123456789", *last);
    if (!is_number && function && function->address == ignored->place.address)
        ignored->reach = IN_FUNCTION;
    else
        ignored->reach = colon && is_number ? AT_LINE : AT_ADDRESS;
    return true;
}

bool ignored_covers(const struct ignored *ignored, const struct symbols *symbols,
                    struct code_place place)
{
    if (ignored->reach == ANYWHERE)
        return true;
    if (ignored->place.overlay != NO_OVERLAY && ignored->place.overlay != place.overlay)
        return false;
    symbols = symbols_view(symbols, place.overlay);
    struct source_line one, other;
    if (ignored->reach == AT_LINE)
        return symbols_line_at(symbols, ignored->place.address, &one) &&
               symbols_line_at(symbols, place.address, &other) && one.number == other.number &&
               strcmp(one.file, other.file) == 0;
    const struct symbol *function = symbols_function(symbols, place.address);
    return place.address == ignored->place.address || (ignored->reach == IN_FUNCTION && function &&
                                                       function->address == ignored->place.address);
}
