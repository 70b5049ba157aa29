/* Scripts of button presses, as described in doc/commands.md. */
#ifndef SESSION_INPUT_SCRIPT_H
#define SESSION_INPUT_SCRIPT_H

#include "text/lines.h"

enum {
    INPUT_LONGEST_LINE = 4096,
    INPUT_MOST_LINES = 200000,
    INPUT_MOST_CONSOLES = 18,
};

/* Sets one console's buttons, and then waits. */
struct input_step {
    uint64_t wait;
    bool in_frames; /* or else in ticks */
    uint8_t console;
    uint16_t held; /* with directions as the player sees them */
};

struct input_script {
    struct input_step *steps;
    size_t count;
};

/* `consoles` is how many the script may address. Free `steps` afterwards, even on failure. */
bool input_script_parse(struct input_script *script, struct line_reader *lines, const char *path,
                        size_t consoles, ml_error *error);

#endif
