#include "support/os/terminal.h"

#include "support/os/system.h"
#include <stdlib.h>
#include <string.h>

const char *colour(FILE *stream, enum colour which)
{
    static const char *const sequences[] = {
        [COLOUR_OFF] = "\033[0m",   [COLOUR_BOLD] = "\033[1m",   [COLOUR_DIM] = "\033[2m",
        [COLOUR_RED] = "\033[31m",  [COLOUR_GREEN] = "\033[32m", [COLOUR_YELLOW] = "\033[33m",
        [COLOUR_CYAN] = "\033[36m",
    };
    const char *no_colour = getenv("NO_COLOR"), *terminal = getenv("TERM");
    bool unwanted = (no_colour && *no_colour) || (terminal && strcmp(terminal, "dumb") == 0);
    return !unwanted && terminal_takes_colour(stream) ? sequences[which] : "";
}
