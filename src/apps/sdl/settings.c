#include "apps/sdl/settings.h"

#include "apps/sdl/keyboard.h"
#include "apps/sdl/pads.h"
#include "apps/sdl/player.h"
#include "core/base/error.h"
#include "support/os/file.h"
#include "support/os/installed.h"
#include "support/text/number.h"
#include "support/text/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { USUAL_FAST_FORWARD_SPEED = 4, LARGEST_FAST_FORWARD_SPEED = 32, MOST_FAULTS = 10 };

enum section { SECTION_PLAYER, SECTION_KEYS, SECTION_PAD, SECTION_UNKNOWN };

struct settings_parser {
    struct player_settings *settings;
    enum section section;
    bool by_place;                              /* while the defaults are read */
    bool given[SECTION_UNKNOWN][CONTROL_COUNT]; /* by the user */
};

static bool refuse_name(const struct suggestion *suggestion, const char *kind, ml_error *error)
{
    if (suggestion->best)
        return error_set(error, "'%.40s' is not %s; did you mean '%s'?", suggestion->typed, kind,
                         suggestion->best);
    return error_set(error, "'%.40s' is not %s; the manual's page on playing lists them",
                     suggestion->typed, kind);
}

/* Preferences */

static bool parse_switch(const char *text, bool *value, ml_error *error)
{
    static const char *const words[] = {"no", "yes", "off", "on", "false", "true", "0", "1"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *value = i % 2;
            return true;
        }
    }
    return error_set(error, "'%.40s' is neither yes nor no", text);
}

static bool parse_factor(const char *text, unsigned largest, unsigned *value, ml_error *error)
{
    uint64_t number;
    if (!parse_decimal(text, largest, &number, NULL) || number == 0)
        return error_set(error, "'%.40s' is not a whole number from 1 to %u", text, largest);
    *value = (unsigned)number;
    return true;
}

static bool set_preference(struct player_settings *settings, const char *name, const char *value,
                           ml_error *error)
{
    const struct {
        const char *name;
        bool *flag;
        unsigned *factor, largest;
    } preferences[] = {
        {"panel", .flag = &settings->with_panel},
        {"full-screen", .flag = &settings->full_screen},
        {"mute", .flag = &settings->muted},
        {"scale", .factor = &settings->scale, LARGEST_SCALE},
        {"fast-forward-speed", .factor = &settings->fast_forward_speed, LARGEST_FAST_FORWARD_SPEED},
    };
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(preferences); i++) {
        bool named = strcasecmp(name, preferences[i].name) == 0;
        if (named && preferences[i].flag)
            return parse_switch(value, preferences[i].flag, error);
        if (named && preferences[i].factor)
            return parse_factor(value, preferences[i].largest, preferences[i].factor, error);
        suggestion_offer(&suggestion, preferences[i].name);
    }
    for (size_t i = 0; i < CONTROL_COUNT; i++)
        if (strcasecmp(name, controls[i].name) == 0)
            return error_set(error, "'%s' belongs under a line that says [keys] or [pad]", name);
    return refuse_name(&suggestion, "a preference", error);
}

/* Keys and pads */

static bool parse_list(const struct settings_parser *parser, const char *text,
                       struct binding_list *list, ml_error *error)
{
    char names[SETTINGS_LONGEST_LINE + 1], *rest;
    snprintf(names, sizeof names, "%s", strcasecmp(text, "none") == 0 ? "" : text);
    list->count = 0;
    for (char *name = strtok_r(names, ",", &rest); name; name = strtok_r(NULL, ",", &rest)) {
        if (list->count == MOST_BINDINGS)
            return error_set(error, "the list is too long; the limit is %d", MOST_BINDINGS);
        struct binding *binding = &list->items[list->count++];
        if (parser->section == SECTION_KEYS
                ? !key_parse(text_trim(name), parser->by_place, binding, error)
                : !pad_parse(text_trim(name), binding, error))
            return false;
    }
    return list->count > 0 || strcasecmp(text, "none") == 0 ||
           error_set(error,
                     "nothing is named; write 'none' if that is meant, or Comma for that key");
}

static bool lists_binding(const struct binding_list *list, const struct binding *binding)
{
    for (unsigned i = 0; i < list->count; i++)
        if (list->items[i].code == binding->code && list->items[i].sign == binding->sign &&
            list->items[i].modifiers == binding->modifiers)
            return true;
    return false;
}

/* A slot's key keeps its place in the list, which is its number. */
static void give_up(struct binding_list *list, const struct binding_list *taken, bool keeps_places)
{
    unsigned kept = 0;
    for (unsigned i = 0; i < list->count; i++) {
        if (!lists_binding(taken, &list->items[i]))
            list->items[kept++] = list->items[i];
        else if (keeps_places)
            list->items[kept++] = (struct binding){.code = NO_BINDING};
    }
    list->count = kept;
}

/* The user's choice takes a key away from whatever had it by default. */
static bool bind_control(struct settings_parser *parser, size_t control, const char *text,
                         ml_error *error)
{
    struct player_settings *settings = parser->settings;
    struct bindings *bindings = parser->section == SECTION_KEYS ? &settings->keys : &settings->pad;
    bool *given = parser->given[parser->section];
    struct binding_list list;
    if (!parse_list(parser, text, &list, error))
        return false;
    for (size_t other = 0; other < CONTROL_COUNT; other++)
        for (unsigned i = 0; given[other] && other != control && i < list.count; i++)
            if (lists_binding(&bindings->of[other], &list.items[i]))
                return error_set(error, "an earlier line gives the same to '%s'; keep one",
                                 controls[other].name);
    for (size_t other = 0; other < CONTROL_COUNT; other++)
        give_up(&bindings->of[other], &list, controls[other].action == ACTION_SLOT);
    bindings->of[control] = list;
    given[control] = !parser->by_place;
    return true;
}

static bool set_control(struct settings_parser *parser, const char *name, const char *value,
                        ml_error *error)
{
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < CONTROL_COUNT; i++) {
        if (strcasecmp(name, controls[i].name) == 0)
            return bind_control(parser, i, value, error);
        suggestion_offer(&suggestion, controls[i].name);
    }
    return refuse_name(&suggestion, "a button or an action", error);
}

/* The file */

static bool parse_heading(struct settings_parser *parser, const char *text, ml_error *error)
{
    static const char *const headings[] = {"[player]", "[keys]", "[pad]"};
    for (parser->section = 0; parser->section < SECTION_UNKNOWN; parser->section++)
        if (strcasecmp(text, headings[parser->section]) == 0)
            return true;
    return error_set(error,
                     "'%.40s' is not [player], [keys] or [pad], so the lines under it are "
                     "not used",
                     text);
}

/* Text that was copied from a web page has no-break spaces. */
static void make_spaces_plain(char *text)
{
    while ((text = strstr(text, "\xC2\xA0")))
        text[0] = text[1] = ' ';
}

static char *unquote(char *text)
{
    size_t length = strlen(text);
    if (length < 3 || text[0] != '"' || text[length - 1] != '"')
        return text;
    text[length - 1] = '\0';
    return text + 1;
}

static bool parse_line(struct settings_parser *parser, const struct line *line, ml_error *error)
{
    if (strlen(line->text) != line->length)
        return error_set(error, "this is not text; check that it is the right file");
    line->text[strcspn(line->text, "#")] = '\0';
    make_spaces_plain(line->text);
    char *text = text_trim(line->text), *equals = strchr(text, '=');
    if (*text == '[')
        return parse_heading(parser, text, error);
    if (!*text || *text == ';' || parser->section == SECTION_UNKNOWN)
        return true;
    if (!equals)
        return error_set(error, "'%.40s' has no value; write NAME = VALUE", text);
    *equals = '\0';
    const char *name = text_trim(text), *value = unquote(text_trim(equals + 1));
    return parser->section == SECTION_PLAYER ? set_preference(parser->settings, name, value, error)
                                             : set_control(parser, name, value, error);
}

static void set_defaults(struct player_settings *settings)
{
    *settings = (struct player_settings){.fast_forward_speed = USUAL_FAST_FORWARD_SPEED};
    struct settings_parser parser = {.settings = settings, .by_place = true};
    for (size_t i = 0; i < CONTROL_COUNT; i++) {
        parser.section = SECTION_KEYS;
        bind_control(&parser, i, controls[i].keys, NULL);
        parser.section = SECTION_PAD;
        bind_control(&parser, i, controls[i].pad, NULL);
    }
}

void settings_parse(struct player_settings *settings, struct line_reader *lines, const char *path,
                    warning_handler *warn, void *context)
{
    set_defaults(settings);
    struct settings_parser parser = {.settings = settings};
    struct line line;
    ml_error fault, cause;
    enum line_result result = lines ? LINE_READ : LINE_END;
    for (unsigned faults = 0; result != LINE_END && result != LINE_FAILED;) {
        result = lines_next(lines, &line, &fault);
        if (result == LINE_END || (result == LINE_READ && parse_line(&parser, &line, &cause)))
            continue;
        if (result == LINE_READ)
            file_error(&fault, path, "line %lu: %s", line.number, cause.message);
        if (++faults > MOST_FAULTS) {
            file_error(&fault, path, "line %lu: after so many faults, the rest is not read",
                       line.number);
            result = LINE_FAILED;
        }
        warn(context, fault.message);
    }

    for (size_t i = 0; i < CONTROL_COUNT; i++) {
        if (controls[i].button && !settings->keys.of[i].count && !parser.given[SECTION_KEYS][i]) {
            file_error(&fault, path, "'%s' has lost its key; give it another, or 'none'",
                       controls[i].name);
            warn(context, fault.message);
        }
    }
}

bool settings_read(struct player_settings *settings, const char *path, warning_handler *warn,
                   void *context, ml_error *error)
{
    char *usual = path ? NULL : user_settings_path(PLAYER_SETTINGS_FILE);
    const char *chosen = usual && file_exists(usual) ? usual : path;
    ml_error fault;
    struct line_reader *lines = chosen ? lines_open(chosen, SETTINGS_LONGEST_LINE, &fault) : NULL;
    bool refused = path && !lines;
    if (refused)
        *error = fault;
    else if (chosen && !lines)
        warn(context, fault.message);
    settings_parse(settings, lines, chosen, warn, context);
    if (lines)
        lines_close(lines);
    free(usual);
    return !refused;
}
