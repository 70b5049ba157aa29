#include "apps/sdl/keyboard.h"

#include "core/base/compiler.h"
#include "core/base/error.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

static const struct {
    const char *prefix;
    unsigned modifiers;
} prefixes[] = {{"Ctrl+", KMOD_CTRL}, {"Alt+", KMOD_ALT}, {"Shift+", KMOD_SHIFT}};

/* Where SDL's name is unusual, or means something else in the settings file. */
static const struct {
    const char *ours, *sdl;
} aliases[] = {{"Enter", "Return"}, {"Esc", "Escape"}, {"Comma", ","}, {"Hash", "#"}};

struct key_match {
    size_t control; /* CONTROL_COUNT if there is none */
    unsigned binding;
};

/* With no `modifiers`, finds a binding that has none; otherwise one that has any of them. */
static struct key_match find_key(const struct bindings *keys, int code, unsigned modifiers)
{
    for (size_t control = 0; control < CONTROL_COUNT; control++) {
        for (unsigned i = 0; i < keys->of[control].count; i++) {
            const struct binding *key = &keys->of[control].items[i];
            if (key->code == code && (modifiers ? key->modifiers & modifiers : !key->modifiers))
                return (struct key_match){control, i};
        }
    }
    return (struct key_match){CONTROL_COUNT, 0};
}

/* A Ctrl key that serves as a button must not change what the other keys mean. */
static unsigned true_modifiers(const struct bindings *keys, unsigned modifiers)
{
    static const struct {
        SDL_Scancode key;
        unsigned bit;
    } modifier_keys[] = {{SDL_SCANCODE_LCTRL, KMOD_LCTRL},   {SDL_SCANCODE_RCTRL, KMOD_RCTRL},
                         {SDL_SCANCODE_LALT, KMOD_LALT},     {SDL_SCANCODE_RALT, KMOD_RALT},
                         {SDL_SCANCODE_LSHIFT, KMOD_LSHIFT}, {SDL_SCANCODE_RSHIFT, KMOD_RSHIFT},
                         {SDL_SCANCODE_LGUI, KMOD_LGUI},     {SDL_SCANCODE_RGUI, KMOD_RGUI}};
    for (size_t i = 0; i < COUNT_OF(modifier_keys); i++)
        if (find_key(keys, modifier_keys[i].key, 0).control < CONTROL_COUNT)
            modifiers &= ~modifier_keys[i].bit;
    return modifiers;
}

static void release(struct keyboard *keyboard, int code)
{
    for (size_t control = 0; control < CONTROL_COUNT; control++)
        for (unsigned i = 0; i < keyboard->keys->of[control].count; i++)
            if (keyboard->keys->of[control].items[i].code == code)
                keyboard->down[control] &= ~(1U << i);
}

struct request keyboard_handle(struct keyboard *keyboard, const SDL_KeyboardEvent *event)
{
    static const struct request nothing = {.action = ACTION_NONE};
    int code = event->keysym.scancode;
    if (event->state == SDL_RELEASED) {
        release(keyboard, code);
        return nothing;
    }

    /* A binding with the modifier wins. Ctrl, Alt and Super otherwise belong to the desktop. */
    unsigned modifiers = true_modifiers(keyboard->keys, event->keysym.mod);
    struct key_match match = find_key(keyboard->keys, code, modifiers);
    if (match.control == CONTROL_COUNT && !(modifiers & (KMOD_CTRL | KMOD_ALT | KMOD_GUI)))
        match = find_key(keyboard->keys, code, 0);
    if (match.control == CONTROL_COUNT ||
        (event->repeat && controls[match.control].action != ACTION_ADVANCE))
        return nothing;
    keyboard->down[match.control] |= 1U << match.binding;
    keyboard->tapped[match.control] |= 1U << match.binding;
    return control_request(match.control, match.binding);
}

void keyboard_forget_taps(struct keyboard *keyboard)
{
    memset(keyboard->tapped, 0, sizeof keyboard->tapped);
}

struct held keyboard_held(const struct keyboard *keyboard)
{
    struct held held = {0};
    for (size_t control = 0; control < CONTROL_COUNT; control++)
        if (keyboard->down[control] | keyboard->tapped[control])
            held_add(&held, control);
    return held;
}

bool key_parse(const char *name, bool by_place, struct binding *key, ml_error *error)
{
    *key = (struct binding){0};
    const char *plain = name;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        if (strncasecmp(name, prefixes[i].prefix, strlen(prefixes[i].prefix)) == 0) {
            key->modifiers = prefixes[i].modifiers;
            plain += strlen(prefixes[i].prefix);
        }
    }
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (strcasecmp(plain, aliases[i].ours) == 0)
            plain = aliases[i].sdl;

    /* SDL would take any word that starts with an accented letter for that letter's key. */
    bool is_one_letter = strlen(plain) == 1 || (strlen(plain) == 2 && *plain & 0x80);
    if (!by_place && is_one_letter)
        key->code = sdl.GetScancodeFromKey(sdl.GetKeyFromName(plain));
    if (key->code == SDL_SCANCODE_UNKNOWN)
        key->code = sdl.GetScancodeFromName(plain);
    return key->code != SDL_SCANCODE_UNKNOWN ||
           error_set(error,
                     "'%.40s' is not a key; write names such as X, Space, Left Shift, "
                     "Keypad 8 or Ctrl+Q, with commas between them",
                     name);
}

const char *key_name(const struct binding *key, char name[KEY_NAME_SIZE])
{
    const char *plain = sdl.GetKeyName(sdl.GetKeyFromScancode((SDL_Scancode)key->code));
    if (!*plain || *plain & 0x80) /* the font has only Latin letters */
        plain = sdl.GetScancodeName((SDL_Scancode)key->code);
    if (key->code == SDL_SCANCODE_RETURN)
        plain = "Enter";
    const char *prefix = "";
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (key->modifiers == prefixes[i].modifiers)
            prefix = prefixes[i].prefix;
    snprintf(name, KEY_NAME_SIZE, "%s%s", prefix, plain);
    return name;
}

const char *control_key_name(const struct bindings *keys, const char *control,
                             char name[KEY_NAME_SIZE])
{
    for (size_t i = 0; i < CONTROL_COUNT; i++)
        if (strcmp(controls[i].name, control) == 0 && keys->of[i].count > 0)
            return key_name(&keys->of[i].items[0], name);
    return NULL;
}
