/* The keyboard. */
#ifndef SDL_KEYBOARD_H
#define SDL_KEYBOARD_H

#include "apps/sdl/controls.h"
#include "apps/sdl/library.h"

enum { KEY_NAME_SIZE = 64 };

/* Set `keys`, and zero the rest. Bit N is a control's binding N. */
struct keyboard {
    const struct bindings *keys;
    unsigned down[CONTROL_COUNT];
    unsigned tapped[CONTROL_COUNT]; /* since keyboard_forget_taps, so that no tap is too short */
};

struct request keyboard_handle(struct keyboard *keyboard, const SDL_KeyboardEvent *event);
void keyboard_forget_taps(struct keyboard *keyboard);
struct held keyboard_held(const struct keyboard *keyboard);

/* "X", "Left Shift", "Ctrl+Q". A letter is the key that bears it in the user's layout, unless
 * `by_place`. */
bool key_parse(const char *name, bool by_place, struct binding *key, ml_error *error);
/* What is printed on the key, in the user's layout. Returns `name`. */
const char *key_name(const struct binding *key, char name[KEY_NAME_SIZE]);
/* The same, for the first key of the control with this name; NULL if it has none. */
const char *control_key_name(const struct bindings *keys, const char *control,
                             char name[KEY_NAME_SIZE]);

#endif
