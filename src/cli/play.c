/* mathland play */
#include "cli/command.h"
#include "os/terminal.h"
#include "sdl/player.h"

static const struct command_option options[] = {
    {.name = "--panel", .help = "start with the math panel open"},
    {.name = "--full-screen", .help = "start in full screen"},
    {.name = "--scale",
     .value = "N",
     .help = "enlarge the picture N times (default: to suit the desktop)"},
    {.name = "--mute", .help = "start with the sound off"},
    {.name = "--load-state", .value = "FILE", .help = "start from a saved state"},
    {.name = "--frames", .value = "N", .help = "close the window after N frames"},
    {0},
};

static enum status play(const struct arguments *arguments)
{
    struct play_plan plan = {
        .path = arguments->operands[0],
        .options = option_session(arguments),
        .state = option_value(arguments, "--load-state"),
        .with_panel = option_given(arguments, "--panel"),
        .full_screen = option_given(arguments, "--full-screen"),
        .muted = option_given(arguments, "--mute"),
    };
    uint64_t scale = 0;
    if (!option_number(arguments, "--frames", 1, UINT64_MAX, &plan.frames) ||
        !option_number(arguments, "--scale", 1, LARGEST_SCALE, &scale))
        return STATUS_UNUSABLE;
    plan.scale = (int)scale;

    ml_error error;
    struct player *player = player_open(&plan, &error);
    if (!player)
        return refuse(&error);
    interrupt_catch();
    while (!interrupt_pending() && player_step(player))
        continue;
    return player_close(player) ? STATUS_OK : STATUS_UNUSABLE;
}

const struct command play_command = {
    .name = "play",
    .operands = "CART",
    .fewest_operands = 1,
    .most_operands = 1,
    .summary = "Play a cart in a window",
    .options = options,
    .shared_options = TAKES_SESSION,
    .notes =
        "The arrows are the direction pad, X is A, Z is B, Q and W are the Option buttons and\n"
        "Enter is Pause. M opens the math panel, and F1 shows all the keys.\n"
        "\n"
        "Example:\n"
        "  mathland play demo --panel\n",
    .run = play,
};
