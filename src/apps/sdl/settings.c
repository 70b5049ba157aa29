#include "apps/sdl/settings.h"

#include "apps/sdl/keyboard.h"
#include "apps/sdl/pads.h"
#include "apps/sdl/player.h"
#include "core/base/error.h"
#include "support/os/file.h"
#include "support/os/installed.h"
#include "support/os/memory.h"
#include "support/text/number.h"
#include "support/text/text.h"

#include <ctype.h>
#include <ini.h>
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

    struct line_reader *lines;
    struct line line;
    bool line_awaits_value;     /* inih reports only the first line that it cannot split */
    unsigned long heading_line; /* 0 once it has been warned of */
    unsigned faults;
    const char *path;
    warning_handler *warn;
    void *context;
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

static void warn_of(struct settings_parser *parser, unsigned long line, const char *cause)
{
    ml_error fault;
    if (++parser->faults > MOST_FAULTS)
        cause = "after so many faults, the rest is not read";
    file_error(&fault, parser->path, "line %lu: %s", line, cause);
    parser->warn(parser->context, fault.message);
}

/* inih would join an indented line to the last one, and take the key ";" for a comment. */
static char *prepare_line(char *text)
{
    text[strcspn(text, "#")] = '\0';
    text = text_trim(text);
    for (char *key = strchr(text, ';'); key && key > text; key = strchr(key + 1, ';')) {
        char *before = key - 1;
        while (before > text && isblank((unsigned char)*before))
            before--;
        if (*before == '=' || *before == ',') {
            *key = ' ';
            before[1] = ';';
        }
    }
    return text;
}

static char *give_line(char *buffer, int size, void *context)
{
    struct settings_parser *parser = context;
    struct line *line = &parser->line;
    ml_error fault;
    if (parser->line_awaits_value) {
        error_set(&fault, "'%.40s' has no value; write NAME = VALUE", text_trim(line->text));
        warn_of(parser, line->number, fault.message);
    }
    enum line_result result = lines_next_tidy(parser->lines, line, &fault);
    if (result == LINE_FAILED)
        parser->warn(parser->context, fault.message);
    if (result == LINE_FAILED || result == LINE_END || parser->faults > MOST_FAULTS)
        return NULL;
    bool is_text = strlen(line->text) == line->length;
    const char *text = prepare_line(line->text);
    if (!is_text || result == LINE_TOO_LONG || (*text != ';' && strlen(text) >= (size_t)size - 1)) {
        warn_of(parser, line->number,
                is_text ? "it is too long; check that this is the right file"
                        : "this is not text; check that it is the right file");
        text = "";
    }
    bool is_heading = *text == '[' && strchr(text, ']');
    if (is_heading)
        parser->heading_line = line->number;
    parser->line_awaits_value = *text && *text != ';' && !is_heading;
    snprintf(buffer, (size_t)size, "%s", *text == ';' ? "" : text);
    return buffer;
}

static enum section section_named(const char *name)
{
    static const char *const names[] = {"player", "keys", "pad"};
    enum section section = SECTION_PLAYER;
    while (*name && section < SECTION_UNKNOWN && strcasecmp(name, names[section]) != 0)
        section++;
    return section;
}

static int take_value(void *context, const char *section, const char *name, const char *quoted)
{
    struct settings_parser *parser = context;
    int length = (int)strlen(quoted);
    int quotes = length > 2 && quoted[0] == '"' && quoted[length - 1] == '"';
    char *value = allocate_text("%.*s", length - 2 * quotes, quoted + quotes);
    ml_error fault;
    parser->line_awaits_value = false;
    parser->section = section_named(section);
    if (parser->section != SECTION_UNKNOWN) {
        if (parser->section == SECTION_PLAYER
                ? !set_preference(parser->settings, name, value, &fault)
                : !set_control(parser, name, value, &fault))
            warn_of(parser, parser->line.number, fault.message);
    } else if (parser->heading_line) {
        error_set(&fault,
                  "'[%.40s]' is not [player], [keys] or [pad], so the lines under it are not used",
                  section);
        warn_of(parser, parser->heading_line, fault.message);
        parser->heading_line = 0;
    }
    free(value);
    return true;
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
    struct settings_parser parser = {
        .settings = settings, .lines = lines, .path = path, .warn = warn, .context = context};
    if (lines)
        ini_parse_stream(give_line, &parser, take_value, &parser);

    ml_error fault;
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
    lines_close(lines);
    free(usual);
    return !refused;
}
