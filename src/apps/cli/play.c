/* mathland play */
#include "apps/cli/command.h"
#include "apps/sdl/player.h"
#include "support/os/file.h"
#include "support/os/terminal.h"

static const struct command_option options[] = {
    {.name = "--panel", .help = "start with the math panel open"},
    {.name = "--full-screen", .help = "start in full screen"},
    {.name = "--scale",
     .value = "N",
     .help = "enlarge the picture N times (default: to suit the desktop)",
     .kind = OPTION_INTEGER},
    {.name = "--mute", .help = "start with the sound off"},
    {.name = "--load-state",
     .value = "FILE",
     .help = "start from a saved state",
     .file = FILE_STATE_READ},
    {.name = "--record",
     .value = "SCRIPT",
     .help = "write the buttons as an input script, which --input replays exactly",
     .file = FILE_WRITTEN},
    {.name = "--settings",
     .value = "FILE",
     .help = "read keys and preferences from here instead of from " PLAYER_SETTINGS_FILE,
     .file = FILE_READ},
    {.name = "--frames",
     .value = "N",
     .help = "close the window after N frames",
     .kind = OPTION_INTEGER},
    {0},
};

static enum status play(const struct arguments *arguments)
{
    struct play_plan plan = {
        .path = arguments->operand_count ? arguments->operands[0] : NULL,
        .options = option_session(arguments),
        .state = option_value(arguments, "--load-state"),
        .record = option_value(arguments, "--record"),
        .window = {.settings = option_value(arguments, "--settings"),
                   .with_panel = option_given(arguments, "--panel"),
                   .full_screen = option_given(arguments, "--full-screen"),
                   .muted = option_given(arguments, "--mute")},
    };
    uint64_t scale = 0;
    if (!option_number(arguments, "--frames", 1, UINT64_MAX, &plan.frames) ||
        !option_number(arguments, "--scale", 1, LARGEST_SCALE, &scale))
        return STATUS_UNUSABLE;
    plan.window.scale = (unsigned)scale;
    if (plan.state && !plan.path)
        return refuse_usage(arguments, "--load-state needs the CART that the state is of");
    if (plan.record && (names_standard_output(plan.record) || file_is_device(plan.record)))
        return refuse_usage(arguments,
                            "--record needs a file, since it is written again and again");

    ml_error error;
    struct player *player =
        check_files(arguments, NULL, &error) ? player_open(&plan, &error) : NULL;
    if (!player)
        return refuse(&error);
    interrupt_catch();
    while (!interrupt_pending() && player_step(player))
        continue;
    return player_close(player) ? STATUS_OK : STATUS_UNUSABLE;
}

const struct command play_command = {
    .name = "play",
    .operands = "[CART]",
    .most_operands = 1,
    .summary = "Play a cart in a window",
    .options = options,
    .shared_options = TAKES_SESSION | TAKES_SAVE,
    .notes =
        "The arrows are the direction pad, X is A, Z is B, Q and W are the Option buttons and\n"
        "Enter is Pause. M opens the math panel, and F1 shows all the keys.\n"
        "Without a CART, the window asks for one to be dropped on it. What a cart prints\n"
        "goes to standard output. Keys and preferences are read from " PLAYER_SETTINGS_FILE " in\n"
        "~/.config/mathland, or on Windows in %APPDATA%\\Mathland.\n"
        "\n"
        "Example:\n"
        "  mathland play demo --panel\n",
    .run = play,
};
