#include "tools/input/script.h"

#include "core/base/error.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Long enough for a program that reads the buttons once in each of its slow frames. */
enum { TAP_FRAMES = 6 };

const struct input_button input_buttons[] = {
    {"a", ML_BUTTON_A},
    {"b", ML_BUTTON_B},
    {"up", ML_BUTTON_UP},
    {"down", ML_BUTTON_DOWN},
    {"left", ML_BUTTON_LEFT},
    {"right", ML_BUTTON_RIGHT},
    {"option1", ML_BUTTON_OPTION_1},
    {"option2", ML_BUTTON_OPTION_2},
    {"pause", ML_BUTTON_PAUSE},
    {0},
};

struct input_parser {
    struct input_script *script;
    const struct input_button *buttons;
    size_t consoles;
    uint8_t console;
    uint16_t held[INPUT_MOST_CONSOLES];
    char *rest; /* of the line */
};

static char *next_word(struct input_parser *parser)
{
    static const char separators[] = " \t,+";
    char *word = parser->rest + strspn(parser->rest, separators);
    parser->rest = word + strcspn(word, separators);
    if (*parser->rest)
        *parser->rest++ = '\0';
    return *word ? word : NULL;
}

static void add_step(struct input_parser *parser, uint64_t wait, bool in_frames)
{
    *array_add(&parser->script->steps) =
        (struct input_step){wait, in_frames, parser->console, parser->held[parser->console]};
}

static bool refuse_button(const struct input_button *buttons, const char *word, ml_error *error)
{
    char names[128] = "";
    for (const struct input_button *button = buttons; button->name; button++)
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s",
                 button == buttons ? ""
                 : button[1].name  ? ", "
                                   : " or ",
                 button->name);
    return error_set(error, "'%.40s' is not a button; use %s", word, names);
}

static bool parse_buttons(struct input_parser *parser, uint16_t *bits, ml_error *error)
{
    *bits = 0;
    for (const char *word; (word = next_word(parser));) {
        const struct input_button *button = parser->buttons;
        while (button->name && strcasecmp(word, button->name) != 0)
            button++;
        if (!button->name)
            return refuse_button(parser->buttons, word, error);
        *bits |= button->bit;
    }
    return true;
}

static bool press(struct input_parser *parser, bool tap, ml_error *error)
{
    uint16_t bits, *held = &parser->held[parser->console];
    if (!parse_buttons(parser, &bits, error))
        return false;
    if (!bits)
        return error_set(error, "name a button, as in 'press a'");
    *held |= bits;
    add_step(parser, tap ? TAP_FRAMES : 0, true);
    if (tap) {
        *held &= (uint16_t)~bits;
        add_step(parser, TAP_FRAMES, true);
    }
    return true;
}

static bool parse_press(struct input_parser *parser, ml_error *error)
{
    return press(parser, false, error);
}

static bool parse_tap(struct input_parser *parser, ml_error *error)
{
    return press(parser, true, error);
}

static bool parse_release(struct input_parser *parser, ml_error *error)
{
    uint16_t bits;
    if (!parse_buttons(parser, &bits, error))
        return false;
    parser->held[parser->console] &= bits ? (uint16_t)~bits : 0;
    add_step(parser, 0, true);
    return true;
}

static bool is_unit(const char *word, const char *singular)
{
    size_t length = strlen(singular);
    return (strlen(word) == 1 && strncasecmp(word, singular, 1) == 0) ||
           (strncasecmp(word, singular, length) == 0 &&
            (!word[length] || strcasecmp(word + length, "s") == 0));
}

static bool parse_wait(struct input_parser *parser, ml_error *error)
{
    char *amount = text_trim(parser->rest), *end = amount + strspn(amount, "0123456789.");
    const char *unit = text_trim(end);
    bool in_frames = !*unit || is_unit(unit, "frame");
    if (end == amount || !(in_frames || is_unit(unit, "second")))
        return error_set(error, "'%.40s' is not a time; write 'wait 30 frames' or 'wait 1.5 s'",
                         amount);
    *end = '\0';
    uint64_t wait;
    if (!(in_frames ? parse_decimal(amount, UINT32_MAX, &wait, error)
                    : parse_seconds(amount, &wait, error)))
        return false;
    add_step(parser, wait, in_frames);
    return true;
}

static bool parse_console(struct input_parser *parser, ml_error *error)
{
    uint64_t number;
    if (!parse_decimal(text_trim(parser->rest), UINT32_MAX, &number, error))
        return false;
    if (number == 0 || number > parser->consoles)
        return error_set(
            error, "there is no console %u: they count from 1, and %s", (unsigned)number,
            parser->buttons == input_buttons ? "each --link adds one" : "each is a pad");
    parser->console = (uint8_t)(number - 1);
    return true;
}

static bool parse_state(struct input_parser *parser, ml_error *error)
{
    const char *name = text_trim(parser->rest);
    if (!*name || parser->script->state)
        return error_set(error, "name one state, as in 'state bug.state'");
    parser->script->state = allocate_text("%s", name);
    return true;
}

static bool parse_save(struct input_parser *parser, ml_error *error)
{
    struct input_script *script = parser->script;
    uint64_t size;
    if (script->save)
        return error_set(error, "the script has a save already; keep one");
    if (!parse_decimal(text_trim(parser->rest), INPUT_LARGEST_SAVE, &size, error))
        return false;
    script->save_size = (size_t)size;
    script->save = memset(allocate(script->save_size, 1), INPUT_BLANK_BYTE, script->save_size);
    return true;
}

static bool parse_data(struct input_parser *parser, ml_error *error)
{
    struct input_script *script = parser->script;
    const char *word = next_word(parser);
    uint64_t offset;
    if (!script->save || !word)
        return error_set(error, "data follows a save, as in 'save 128' and 'data 0010 2A00'");
    if (!parse_hex(word, 32, &offset, error))
        return false;
    for (size_t count; (word = next_word(parser)); offset += count) {
        uint8_t bytes[INPUT_LONGEST_LINE];
        if (!parse_hex_bytes(word, bytes, &count, error))
            return false;
        if (offset + count > script->save_size)
            return error_set(error, "the data runs past the save's %zu bytes", script->save_size);
        memcpy(script->save + offset, bytes, count);
    }
    return true;
}

static bool parse_end(struct input_parser *parser, ml_error *error)
{
    parser->script->has_end = true;
    return !next_word(parser) || error_set(error, "write 'end' alone on its line");
}

static bool parse_line(struct input_parser *parser, const struct line *line, ml_error *error)
{
    static const struct {
        const char *name;
        bool (*parse)(struct input_parser *parser, ml_error *error);
        bool comes_first;
    } verbs[] = {
        {"press", parse_press, false},     {"tap", parse_tap, false},
        {"release", parse_release, false}, {"wait", parse_wait, false},
        {"console", parse_console, false}, {"end", parse_end, false},
        {"state", parse_state, true},      {"save", parse_save, true},
        {"data", parse_data, true},
    };
    if (line->number > INPUT_MOST_LINES)
        return error_set(error, "a script may have at most %d lines", INPUT_MOST_LINES);
    if (strlen(line->text) != line->length)
        return error_set(error, "this is not text; check that it is the right file");
    if (strncmp(line->text, "state ", strlen("state ")) !=
        0) /* a file's name may have odd spaces */
        text_tidy(line->text, line->length);
    parser->rest = line->text;
    line->text[strcspn(line->text, "#")] = '\0';

    const char *verb = next_word(parser);
    if (!verb)
        return true;
    if (parser->script->has_end)
        return error_set(error, "nothing may follow 'end'; move that to the last line");
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        if (strcasecmp(verb, verbs[i].name) != 0)
            continue;
        if (verbs[i].comes_first && parser->script->steps.count > 0)
            return error_set(error, "'%s' must come before the first action", verbs[i].name);
        return verbs[i].parse(parser, error);
    }
    return error_set(error,
                     "'%.40s' is not an action; start the line with press, release, tap, wait or "
                     "console, as in 'wait 30 frames' and 'tap a'",
                     verb);
}

struct input_script *input_script_parse(struct line_reader *lines, const char *path,
                                        const struct input_button *buttons, size_t consoles,
                                        ml_error *error)
{
    struct input_parser parser = {
        .script = allocate(1, sizeof *parser.script), .buttons = buttons, .consoles = consoles};
    struct line line;
    enum line_result result;
    while ((result = lines_next(lines, &line, error)) == LINE_READ) {
        ml_error cause;
        if (!parse_line(&parser, &line, &cause)) {
            file_error(error, path, "line %lu: %s", line.number, cause.message);
            break;
        }
    }
    if (result == LINE_END)
        return parser.script;
    input_script_free(parser.script);
    return NULL;
}

void input_script_free(struct input_script *script)
{
    if (!script)
        return;
    free(script->steps.items);
    free(script->state);
    free(script->save);
    free(script);
}
