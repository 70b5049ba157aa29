/* Scripts of button presses, as described in doc/commands.md. */
#ifndef INPUT_SCRIPT_H
#define INPUT_SCRIPT_H

#include "support/os/array.h"
#include "support/text/lines.h"

enum {
    INPUT_LONGEST_LINE = 4096,
    INPUT_MOST_LINES = 200000,
    INPUT_MOST_CONSOLES = 18,
    INPUT_LARGEST_SAVE = 4 << 20,
    INPUT_BLANK_BYTE = 0xFF, /* of a save, where the script gives no data */
};

/* Sets one console's buttons, and then waits. */
struct input_step {
    uint64_t wait;
    bool in_frames; /* or else in ticks */
    uint8_t console;
    uint16_t held; /* with directions as the player sees them */
};

struct input_script {
    ARRAY(struct input_step) steps;

    /* A recording says where it began and ended. Either pointer may be NULL. */
    char *state; /* a file, by its path from the script's folder */
    uint8_t *save;
    size_t save_size;
    bool has_end;
};

struct input_button {
    const char *name;
    uint16_t bit;
};

/* The Lynx's. Such a table ends with a zeroed row. */
extern const struct input_button input_buttons[];

/* `consoles` is how many the script may address. */
struct input_script *input_script_parse(struct line_reader *lines, const char *path,
                                        const struct input_button *buttons, size_t consoles,
                                        ml_error *error);
void input_script_free(struct input_script *script);

#endif
