#include "tools/captures/channels.h"

#include "core/base/error.h"
#include "support/text/text.h"
#include <ctype.h>

enum { NAME_SIZE = 256 };

/* People mark an active-low signal in many ways, and write A0 as A[0] or a_0. */
static const char *skip_marks(const char *name)
{
    return name + strspn(name, " _-/\\~!#*[]");
}

static bool is_same_name(const char *one, const char *other)
{
    for (;; one++, other++) {
        one = skip_marks(one);
        other = skip_marks(other);
        if (!*one || toupper((unsigned char)*one) != toupper((unsigned char)*other))
            return !*one && !*other;
    }
}

static bool is_usual_name(unsigned pin, const char *name)
{
    static const char *const of_strobes[] = {"?", "n?", "?n", "?b", "?L"};
    static const char *const of_lines[] = {"A?", "MA?", "RA?", "ADR?", "ADDR?"};
    bool is_strobe = pin >= PIN_RAS;
    for (size_t i = 0; i < COUNT_OF(of_lines); i++) {
        const char *form = is_strobe ? of_strobes[i] : of_lines[i], *hole = strchr(form, '?');
        char usual[16];
        snprintf(usual, sizeof usual, "%.*s%s%s", (int)(hole - form), form,
                 pin_names[pin] + !is_strobe, hole + 1);
        if (is_same_name(name, usual))
            return true;
    }
    return false;
}

bool channel_names_add(struct channel_names *names, const char *text, ml_error *error)
{
    char name[40];
    size_t length = strcspn(text, "=");
    text_safe_bytes(name, sizeof name, text, length);
    if (!text[length] || !text[length + 1])
        return error_set(error, "'%s' names no signal; write NAME=SIGNAL, as in RAS=D6", name);
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        if (!is_usual_name(pin, name))
            continue;
        if (names->of_pin[pin])
            return error_set(error, "%s is given twice", pin_names[pin]);
        names->of_pin[pin] = text + length + 1;
        return true;
    }
    return error_set(error, "'%s' is no pin that is read; choose RAS, CAS or one of A0 to A7",
                     name);
}

static bool is_same_place(const struct signal_place *one, const struct signal_place *other)
{
    return one->bit == other->bit && strcmp(one->code, other->code) == 0;
}

static void list_name(struct channel_search *search, const char *name)
{
    char list[2 * sizeof search->offered];
    snprintf(list, sizeof list, "%s%s%.40s", search->offered, *search->offered ? ", " : "", name);
    text_safe(search->offered, sizeof search->offered, list);
}

void channel_offer(struct channel_search *search, const char *scope, const char *name,
                   const struct signal_place *place)
{
    char full_name[NAME_SIZE];
    snprintf(full_name, sizeof full_name, "%s.%s", scope, name);
    list_name(search, name);
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        const char *given = search->names->of_pin[pin];
        if (given ? !is_same_name(name, given) && !is_same_name(full_name, given)
                  : !is_usual_name(pin, name))
            continue;
        if (!is_same_place(place, &search->places[pin]))
            search->ambiguous |= search->found & 1U << pin;
        search->found |= 1U << pin;
        search->places[pin] = *place;
    }
}

static bool check_pin(const struct channel_search *search, unsigned pin, ml_error *error)
{
    const char *name = pin_names[pin], *given = search->names->of_pin[pin];
    if (!(search->found >> pin & 1))
        return error_set(error, "no channel is called %.30s; give --channel %s=SIGNAL. It has %s",
                         given ? given : name, name, *search->offered ? search->offered : "none");
    if (search->ambiguous >> pin & 1)
        return error_set(error, "several channels may be %s; choose one with --channel %s=SIGNAL",
                         name, name);
    for (unsigned other = 0; other < pin; other++)
        if (search->found >> other & 1 &&
            is_same_place(&search->places[pin], &search->places[other]))
            return error_set(error, "%s and %s are the same channel; give each its own",
                             pin_names[other], name);
    return true;
}

bool channels_found(const struct channel_search *search, ml_error *error)
{
    for (unsigned i = 0; i < PIN_COUNT; i++)
        if (!check_pin(search, (PIN_RAS + i) % PIN_COUNT, error))
            return false;
    return true;
}
