/* What a key or a pad can ask of the console, the window or the player. One table drives the
 * keys, the pads, the settings file and the help. */
#ifndef SDL_CONTROLS_H
#define SDL_CONTROLS_H

#include <stddef.h>

enum action {
    ACTION_NONE,

    /* The viewer's. */
    ACTION_PANEL,
    ACTION_ROTATE,
    ACTION_FULL_SCREEN,
    ACTION_MUTE,
    ACTION_SCREENSHOT,
    ACTION_WINDOW_SHOT,
    ACTION_HELP,
    ACTION_BACK, /* out of the help, or else out of full screen */
    ACTION_QUIT,

    /* The player's. These change the console, which under the debugger only its commands do. */
    ACTION_PAUSE,
    ACTION_ADVANCE,
    ACTION_FAST_FORWARD, /* while held */
    ACTION_REWIND,       /* while held */
    ACTION_RESET,
    ACTION_SAVE_STATE,
    ACTION_LOAD_STATE,
    ACTION_SLOT,
    ACTION_OPEN,

    FIRST_PLAYER_ACTION = ACTION_PAUSE,
};

struct request {
    enum action action;
    unsigned slot;    /* for ACTION_SLOT */
    const char *path; /* for ACTION_OPEN */
};

/* What is held down. */
struct held {
    unsigned buttons; /* ML_BUTTON_ bits, with the directions that the player sees */
    unsigned actions; /* bit N is action N */
};

struct control {
    const char *name; /* in the settings file */
    const char *help; /* NULL leaves it out of the help */
    /* The defaults, as the settings file would give them. Keys go by their place on a US keyboard,
     * so that they lie the same way in every layout. */
    const char *keys, *pad;
    unsigned button;
    enum action action;
};

/* The four directions come first. */
enum { CONTROL_COUNT = 26, DIRECTION_CONTROLS = 4, MOST_BINDINGS = 9, NO_BINDING = -1 };

extern const struct control controls[CONTROL_COUNT];

/* A key; or a button or half an axis of a pad. */
struct binding {
    int code;           /* an SDL_Scancode, SDL_GameControllerButton or SDL_GameControllerAxis */
    unsigned modifiers; /* of a key: KMOD_CTRL, KMOD_ALT, KMOD_SHIFT or none */
    int sign;           /* of an axis; otherwise 0 */
};

/* For each control, what works it on one kind of device. */
struct bindings {
    struct binding_list {
        struct binding items[MOST_BINDINGS];
        unsigned count;
    } of[CONTROL_COUNT];
};

/* The request that a control's binding makes when it is pressed. */
struct request control_request(size_t control, unsigned binding);
void held_add(struct held *held, size_t control);

#endif
