/* The options that several commands take, besides the console's settings. */
#include "apps/cli/command.h"

#include <mathland/sh3.h>
#include <mathland/suzy_math.h>

static const ml_assumption *any_assumption(unsigned index)
{
    unsigned suzys = 0;
    while (ml_suzy_math_assumption(suzys))
        suzys++;
    return index < suzys ? ml_suzy_math_assumption(index) : ml_sh3_mac_assumption(index - suzys);
}

static const struct {
    unsigned group; /* 0 for every command */
    struct command_option option;
} shared_options[] = {
    {TAKES_RIG,
     {.name = "--seconds",
      .value = "S",
      .help = "stop after S emulated seconds",
      .kind = OPTION_NUMBER}},
    {TAKES_RIG,
     {.name = "--frames", .value = "N", .help = "stop after N pictures", .kind = OPTION_INTEGER}},
    {TAKES_RIG,
     {.name = "--until",
      .value = "ADDR|SYMBOL",
      .help = "stop when the CPU gets there; fail if it never does"}},
    {TAKES_RIG,
     {.name = "--check",
      .help = "look for hazards of math, memory and hardware, and fail if there are any"}},
    {TAKES_RIG,
     {.name = "--ignore",
      .value = "NAME[@PLACE]",
      .help = "set aside a group or a kind of hazard, everywhere or at a function, line or address",
      .repeats = true}},
    {TAKES_RIG,
     {.name = "--input",
      .value = "SCRIPT",
      .help = "press buttons as the script says",
      .file = FILE_READ}},
    {TAKES_RIG,
     {.name = "--load-state",
      .value = "FILE",
      .help = "start from a saved state; once for each console",
      .repeats = true,
      .file = FILE_STATE_READ}},
    {TAKES_RIG,
     {.name = "--link",
      .value = "CART",
      .help = "add a console with this cart to the ComLynx cable",
      .repeats = true,
      .file = FILE_READ}},
    {TAKES_ANY_ASSUMPTION,
     {"--assume", "NAME=VALUE", "choose how a chip acts where nobody has measured it",
      .repeats = true, .assumptions = any_assumption}},
    {TAKES_JSON, {.name = "--json", .help = "print the results as JSON"}},
    {0, {.name = "--help", .help = "show this help", .alias = "-h"}},
};

const struct command_option *command_option(const struct command *command, size_t index)
{
    unsigned groups = command->shared_options;
    if (groups & TAKES_ANY_ASSUMPTION)
        groups &= ~(unsigned)TAKES_ASSUME;
    for (const struct command_option *own = command->options; own && own->name; own++)
        if (index-- == 0)
            return own;
    for (size_t i = 0; i < SETTING_COUNT; i++)
        if (groups & console_settings[i].group && index-- == 0)
            return &console_settings[i].option;
    for (size_t i = 0; i < COUNT_OF(shared_options); i++) {
        unsigned group = shared_options[i].group;
        if ((groups & group) == group && index-- == 0)
            return &shared_options[i].option;
    }
    return NULL;
}
