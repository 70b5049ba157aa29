#include "apps/sdl/controls.h"

#include <mathland/lynx.h>

const struct control controls[CONTROL_COUNT] = {
    {"up", "up", "Up", "dpup, -lefty", .button = ML_BUTTON_UP},
    {"down", "down", "Down", "dpdown, +lefty", .button = ML_BUTTON_DOWN},
    {"left", "left", "Left", "dpleft, -leftx", .button = ML_BUTTON_LEFT},
    {"right", "right", "Right", "dpright, +leftx", .button = ML_BUTTON_RIGHT},
    {"a", "A", "X", "a, y", .button = ML_BUTTON_A},
    {"b", "B", "Z", "b, x", .button = ML_BUTTON_B},
    {"option1", "Option 1", "Q", "leftshoulder", .button = ML_BUTTON_OPTION_1},
    {"option2", "Option 2", "W", "rightshoulder", .button = ML_BUTTON_OPTION_2},
    {"pause", "Lynx's Pause", "Enter, Keypad Enter", "start", .button = ML_BUTTON_PAUSE},

    {"freeze", "pause", "P, Pause", "none", .action = ACTION_PAUSE},
    {"next-frame", "next frame", "N", "none", .action = ACTION_ADVANCE},
    {"fast-forward", "fast-forward", "Tab", "righttrigger", .action = ACTION_FAST_FORWARD},
    {"rewind", "rewind", "Backspace", "lefttrigger", .action = ACTION_REWIND},
    {"reset", "reset", "F2", "none", .action = ACTION_RESET},
    {"slots", "state slot", "1, 2, 3, 4, 5, 6, 7, 8, 9", "none", .action = ACTION_SLOT},
    {"save-state", "save state", "F5", "none", .action = ACTION_SAVE_STATE},
    {"load-state", "load state", "F9", "none", .action = ACTION_LOAD_STATE},

    {"panel", "math panel", "M", "back", .action = ACTION_PANEL},
    {"rotate", "rotate", "R", "none", .action = ACTION_ROTATE},
    {"mute", "sound on or off", "S", "none", .action = ACTION_MUTE},
    {"full-screen", "full screen", "F11, Alt+Enter", "none", .action = ACTION_FULL_SCREEN},
    {"screenshot", "screenshot", "F12", "none", .action = ACTION_SCREENSHOT},
    {"window-shot", "whole window", "Shift+F12", "none", .action = ACTION_WINDOW_SHOT},
    {"help", "this help", "F1, H", "none", .action = ACTION_HELP},
    {"back", NULL, "Escape", "none", .action = ACTION_BACK},
    {"quit", "quit", "Ctrl+Q", "none", .action = ACTION_QUIT},
};

struct request control_request(size_t control, unsigned binding)
{
    return (struct request){.action = controls[control].action, .slot = binding + 1};
}

void held_add(struct held *held, size_t control)
{
    held->buttons |= controls[control].button;
    held->actions |= 1U << controls[control].action;
}
