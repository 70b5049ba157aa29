#include "apps/cli/mcp/console.h"

#include "apps/cli/debug/answer.h"
#include "apps/cli/debug/debug.h"
#include "apps/mcp/content.h"
#include "support/media/picture.h"
#include "support/os/memory.h"
#include "support/os/terminal.h"
#include "support/text/message.h"
#include "tools/debug/drawing.h"
#include <stdlib.h>

#define SESSION_OPERAND                                                                            \
    {                                                                                              \
        "--session", "N", "the number that 'open' gave", .kind = OPTION_INTEGER                    \
    }

static struct {
    struct front_end *front; /* or NULL */
    json_t *words;           /* that opened it */
    long number;
} opened;

bool console_close(void)
{
    bool saved = !opened.front || debug_close(opened.front);
    json_decref(opened.words);
    opened.front = NULL;
    opened.words = NULL;
    return saved;
}

static bool is_open(const struct arguments *arguments)
{
    if (opened.front && strtol(arguments->operands[0], NULL, 10) == opened.number)
        return true;
    tell_user("session %s is not open; 'open' begins one, and ends the one before",
              arguments->operands[0]);
    return false;
}

/* open */

static enum outcome greet(struct shell *shell, const char *text)
{
    (void)text;
    shell_greet(shell);
    return OUTCOME_OK;
}

static enum status open_cart(const struct arguments *arguments, json_t *words, json_t *content)
{
    (void)content;
    struct front_end *front = debug_open(arguments);
    if (!front)
        return STATUS_UNUSABLE;
    console_close();
    opened.front = front;
    opened.words = json_incref(words);
    json_t *answer = debug_answer(front, greet, "open");
    json_object_set_new(answer, "session", json_integer(++opened.number));
    return (enum status)answer_print(answer);
}

const struct tool open_tool = {
    "open",
    "Open an Atari Lynx cart in the debugger, stopped at power-on, in place of any that is open. "
    "The result's 'session' is for 'debug', 'press' and 'look'. No save is read or written unless "
    "'save' names one.",
    &debug_command,
    {{"--cart", "CART", .help = CART_HELP}},
    .implied = "--batch",
    .run = open_cart,
};

/* debug */

static enum status run_lines(const struct arguments *arguments, json_t *words, json_t *content)
{
    (void)words, (void)content;
    if (!is_open(arguments))
        return STATUS_UNUSABLE;
    struct shell *shell = debug_shell(opened.front);
    enum outcome outcome = OUTCOME_OK;
    int status;
    for (size_t i = 1; i < arguments->operand_count && outcome == OUTCOME_OK &&
                       !shell_has_quit(shell, &status) && !interrupt_pending();
         i++)
        outcome = answer_print(debug_answer(opened.front, shell_run, arguments->operands[i]));
    if (shell_finish(shell) != OUTCOME_OK || (shell_has_quit(shell, &status) && !console_close()))
        return STATUS_UNUSABLE;
    return (enum status)outcome;
}

const struct tool debug_tool = {
    "debug",
    "Run debugger commands until one fails, with a line of JSON for each. They follow gdb's: "
    "break, watch, continue, step, next, print, x, backtrace, and reverse-step and its kin to go "
    "back in time. 'catch hazard' stops at what may fail on a console, 'math' shows the math unit, "
    "and "
    "'help' lists the rest.",
    &(const struct command){.name = "debug", .most_operands = ANY_NUMBER},
    {SESSION_OPERAND, {"--commands", "COMMAND", "one command each", .repeats = true}},
    .run = run_lines,
};

/* press */

static json_t *answer_to(const char *command, const char *argument)
{
    char *line = allocate_text("%s %s", command, argument ? argument : "");
    json_t *answer = debug_answer(opened.front, shell_run, line);
    free(line);
    return answer;
}

static enum status press(const struct arguments *arguments, json_t *words, json_t *content)
{
    (void)words, (void)content;
    if (!is_open(arguments))
        return STATUS_UNUSABLE;
    json_t *answer = answer_to("press", option_value(arguments, "--buttons"));
    if (answer_outcome(answer) == OUTCOME_OK) {
        json_decref(answer);
        answer = answer_to("frame", option_value(arguments, "--frames"));
        json_decref(answer_to("press", NULL));
    }
    return (enum status)answer_print(answer);
}

static const struct command_option press_options[] = {
    {"--buttons", "BUTTON...",
     .help = "with spaces between: a b up down left right option1 option2 pause"},
    {"--frames", "N", "how many pictures (default 1)", .kind = OPTION_INTEGER},
    {0},
};

const struct tool press_tool = {
    "press",
    "Hold buttons down, or none, while frames pass; then release them. Breakpoints stop it early.",
    &(const struct command){.name = "press", .most_operands = 1, .options = press_options},
    {SESSION_OPERAND},
    .run = press,
};

/* look */

enum look_subject { LOOK_SCREEN, LOOK_BACK, LOOK_COLLISIONS };

static const struct command_option look_options[] = {
    {"--at", "WHAT", "the last complete picture (the default), or the buffer at VIDBAS or COLLBAS",
     .choices = CHOICES("screen", "back", "collisions")},
    {"--list", .help = "also list the sprites that were drawn there"},
    {"--sprite", "N", "show only this one of those sprites, from 1", .kind = OPTION_INTEGER},
    {0},
};

static void show_image(json_t *content, struct sprite_image image)
{
    if (image.width > 0)
        content_add_image(content, image.pixels, (unsigned)image.width, (unsigned)image.height);
    else
        tell_user("that sprite paints nothing");
    if (image.is_cut)
        tell_user("the sprite goes on beyond this picture");
    free(image.pixels);
}

static enum status look(const struct arguments *arguments, json_t *words, json_t *content)
{
    (void)words;
    const char *at = option_value(arguments, "--at");
    unsigned subject = LOOK_SCREEN;
    uint64_t number = 0;
    ml_error error;
    if (!is_open(arguments) || !option_number(arguments, "--sprite", 1, UINT32_MAX, &number))
        return STATUS_UNUSABLE;
    if (at && !option_choose(&look_options[0], at, &subject, &error))
        return refuse(&error);
    struct debugger *debugger = debug_engine(opened.front);
    const struct session *session = debugger_session(debugger);
    enum which_frame which = subject == LOOK_SCREEN ? FRAME_SHOWN : FRAME_BACK;

    if (option_given(arguments, "--list")) {
        struct sprite_frame frame;
        if (!debugger_sprites(debugger, which, &frame, &error))
            return refuse(&error);
        json_print_line(sprite_frame_json(&frame, session->symbols));
        free(frame.items);
    }
    if (number) {
        struct drawn_sprite sprite;
        if (!debugger_sprite(debugger, which, number, &sprite, &error))
            return refuse(&error);
        show_image(content, debugger_sprite_image(debugger, &sprite));
    } else if (subject == LOOK_SCREEN) {
        struct picture picture;
        if (ml_lynx_frames(session->lynx) == 0)
            tell_user("there is no picture yet, so this is black; 'press' lets frames pass");
        picture_from_screen(&picture, ml_lynx_picture(session->lynx),
                            ml_cart_rotation(session->cart));
        content_add_image(content, picture.pixels, picture.width, picture.height);
    } else {
        show_image(content,
                   image_of_buffer(session->lynx, subject == LOOK_BACK ? SPR_VIDBAS : SPR_COLLBAS));
    }
    return STATUS_OK;
}

const struct tool look_tool = {
    "look",
    "See the screen, a buffer or one sprite as an image. The console stays where it is.",
    &(const struct command){.name = "look", .most_operands = 1, .options = look_options},
    {SESSION_OPERAND},
    .run = look,
};
