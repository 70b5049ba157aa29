/* Commands for breakpoints, watchpoints and catchpoints. */
#include "tools/debug/commands/commands.h"

#include "support/text/number.h"
#include "support/text/phrase.h"
#include "tools/check/selection.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define WATCH_MODES "read write access change" /* in the order of their triggers */
#define IRQ_SOURCES "line 1 frame 3 uart 5 6 7"

enum { HARDWARE_END = 0xFE00, NO_MODE = -1 };
enum list_change { DELETE, ENABLE, DISABLE };

static struct breakpoints *list_of(const struct shell *shell)
{
    return debugger_breakpoints(shell->debugger);
}

static struct breakpoint *add(struct shell *shell, struct breakpoint_request request)
{
    struct scope scope = debugger_scope(shell->debugger);
    return breakpoints_add(list_of(shell), &request, &scope, &shell->error);
}

static void describe_causes(const struct breakpoint *breakpoint, const struct phrase *phrase)
{
    unsigned causes = breakpoint->causes;
    if (is_watch(breakpoint->trigger)) {
        if (causes != (BY_CPU | BY_SUZY))
            phrase_add(phrase, "by %s", causes == BY_CPU ? "the CPU" : "Suzy");
        return;
    }
    if (breakpoint->trigger == ON_HAZARD && causes == hazards_of_group("math"))
        return;
    for (unsigned bit = 0; causes >> bit; bit++)
        if (causes >> bit & 1)
            phrase_add(phrase, "%s",
                       breakpoint->trigger == ON_IRQ ? interrupt_source_name(bit)
                                                     : hazard_kind((enum hazard)bit)->name);
}

static struct words describe(const struct shell *shell, const struct breakpoint *breakpoint)
{
    struct words words = {""};
    struct phrase phrase = {words.text, sizeof words.text, ", "};
    struct address_range range = breakpoint->range;
    bool of_math = breakpoint->trigger == ON_HAZARD && depth_for(breakpoint->causes) == CHECK_MATH;
    const char *kind = of_math ? "math hazard" : trigger_name(breakpoint->trigger);
    const char *name = hardware_register_name(range.first);
    if (!breakpoint->place)
        phrase_add(&phrase, "%s", kind);
    else if (breakpoint->pending)
        phrase_add(&phrase, "%s (pending)", breakpoint->place);
    else if (breakpoint->trigger == ON_ARRIVAL)
        words = code_place_words(shell, (struct code_place){range.first, range.overlay});
    else if (breakpoint->trigger == ON_VALUE || breakpoint->of_variable)
        phrase_add(&phrase, "%s of %s", kind, breakpoint->place);
    else
        phrase_add(&phrase, "%s of %s", kind, name ? name : place_words(shell, range.first).text);
    if (range.last > range.first)
        phrase_add(&phrase, "%d bytes", range.last - range.first + 1);
    if (range.first < CPU_DECODED_START && range.last >= CPU_DECODED_START)
        phrase_add(&phrase, "not the registers that lie over them");
    if (breakpoint->site_count > 1 && !breakpoint->pending)
        phrase_add(&phrase, "in %zu places", breakpoint->site_count);
    describe_causes(breakpoint, &phrase);
    return words;
}

static bool announce(const struct shell *shell, const struct breakpoint *breakpoint)
{
    if (breakpoint)
        say(shell, "%s %u%s %s",
            breakpoint->log ? "Dprintf"
                            : breakpoint_noun(breakpoint->trigger, breakpoint->temporary),
            breakpoint->id, breakpoint->trigger == ON_ARRIVAL ? " at" : ":",
            describe(shell, breakpoint).text);
    return breakpoint != NULL;
}

static bool set_breakpoint(struct shell *shell, char *arguments)
{
    int temporary = shell->variant;
    const char *condition = cut_at_keyword(arguments, "if");
    char *place = shell_spell_location(shell, arguments);
    const struct breakpoint *breakpoint =
        add(shell,
            (struct breakpoint_request){ON_ARRIVAL, 0, temporary, place, .condition = condition});
    free(place);
    if (!announce(shell, breakpoint))
        return false;

    struct source_line line;
    if (arguments[0] > '0' && arguments[strspn(arguments, "0123456789")] == '\0' &&
        shell_current_line(shell, &line) &&
        !symbols_line_at(shell->session->symbols, breakpoint->range.first, &line))
        say(shell, "A plain number is an address; for line %s, write :%s.", arguments, arguments);
    return true;
}

static bool set_dprintf(struct shell *shell, char *arguments)
{
    char *format = arguments + strcspn(arguments, "\"");
    struct breakpoint_request request = {ON_ARRIVAL, .log = format};
    char *before = allocate_text("%.*s", (int)(format - arguments), arguments), *list = before;
    char *location = cut_list_item(&list);
    request.condition = cut_at_keyword(location, "if");
    char *place = shell_spell_location(shell, location);
    request.place = place;
    bool added = announce(shell, add(shell, request));
    free(place);
    free(before);
    return added;
}

static bool read_master(struct shell *shell, const char *word, unsigned *masters)
{
    int index = word ? find_keyword("cpu suzy", word) : -1;
    *masters = index < 0 ? BY_CPU | BY_SUZY : index == 0 ? BY_CPU : BY_SUZY;
    return !word || index >= 0 ||
           error_set(&shell->error, "after 'by' comes cpu or suzy, not '%.40s'", word);
}

/* A mode is a first word that something follows, so that `watch read` can mean a label. */
static int cut_mode(char **arguments)
{
    char word[sizeof WATCH_MODES];
    size_t length = strcspn(*arguments, " \t");
    snprintf(word, sizeof word, "%.*s", (int)length, *arguments);
    int index = (*arguments)[length] ? find_keyword(WATCH_MODES, word) : -1;
    if (index < 0)
        return NO_MODE;
    cut_word(arguments);
    return ON_READ + index;
}

static bool set_watchpoint(struct shell *shell, char *arguments)
{
    int mode = shell->variant;
    struct breakpoint_request request = {.condition = cut_at_keyword(arguments, "if")};
    if (!read_master(shell, cut_at_keyword(arguments, "by"), &request.causes))
        return false;
    if (*arguments == '\0')
        return error_set(&shell->error, "say what to watch, as in: watch $80:2");
    if (mode == NO_MODE)
        mode = cut_mode(&arguments);
    request.trigger = mode == NO_MODE ? ON_CHANGE : (enum trigger)mode;
    request.place = arguments;
    struct breakpoint *watch = add(shell, request);
    /* Writing a register matters even when the value stays, and many cannot be read back. */
    if (watch && mode == NO_MODE && watch->trigger == ON_CHANGE &&
        watch->range.first >= CPU_DECODED_START && watch->range.last < HARDWARE_END)
        watch->trigger = ON_WRITE;
    return announce(shell, watch);
}

static bool read_hazard(struct shell *shell, const char *word, unsigned *causes)
{
    char names[HAZARD_COUNT * 24] = "";
    for (enum hazard hazard = 0; hazard < HAZARD_COUNT; hazard++)
        phrase_add(&(struct phrase){names, sizeof names, " "}, "%s", hazard_kind(hazard)->name);
    int index = hazards_of_group(word) ? -1 : find_keyword(names, word);
    hazard_set named = index >= 0 ? 1U << index : hazards_named(word, &shell->error);
    for (enum hazard hazard = 0; index < 0 && hazard < HAZARD_COUNT; hazard++)
        if (hazard_kind(hazard)->weight == FINDING_NOTE)
            named &= ~(1U << hazard);
    *causes |= named;
    return named != 0;
}

static bool read_interrupt_source(struct shell *shell, const char *word, unsigned *causes)
{
    int index = find_keyword(IRQ_SOURCES, word);
    if (index < 0)
        index = find_keyword("0 1 2 3 4", word);
    if (index < 0)
        return error_set(&shell->error, "'%.40s' is not a timer from 0 to 7, line, frame or uart",
                         word);
    *causes |= 1U << index;
    return true;
}

enum { ON_MATH_HAZARD = -1 };

static bool set_catchpoint(struct shell *shell, char *arguments)
{
    int trigger = shell->variant == ON_MATH_HAZARD ? ON_HAZARD : shell->variant;
    struct breakpoint_request request = {(enum trigger)trigger,
                                         .condition = cut_at_keyword(arguments, "if")};
    while (*arguments) {
        const char *word = cut_word(&arguments);
        if (trigger != ON_HAZARD && trigger != ON_IRQ)
            return error_set(&shell->error, "expected 'if' before '%.40s'", word);
        if (!(trigger == ON_IRQ ? read_interrupt_source : read_hazard)(shell, word,
                                                                       &request.causes))
            return false;
    }
    if (shell->variant == ON_MATH_HAZARD && !request.causes)
        request.causes = hazards_of_group("math");
    return announce(shell, add(shell, request));
}

static bool catch_sprite(struct shell *shell, char *arguments)
{
    struct breakpoint_request request = {ON_SPRITE, .condition = cut_at_keyword(arguments, "if")};
    request.place = *arguments ? arguments : NULL;
    return announce(shell, add(shell, request));
}

struct breakpoint *shell_find_breakpoint(struct shell *shell, const char *word)
{
    uint64_t id;
    if (!parse_decimal(word, INT32_MAX, &id, &shell->error))
        return NULL;
    struct breakpoint *breakpoint = breakpoints_find(list_of(shell), (int64_t)id);
    if (!breakpoint)
        error_set(&shell->error, "there is no breakpoint %s; 'info breakpoints' lists them", word);
    return breakpoint;
}

/* Marks those that a list such as "1 4-6" names, or all of them if it is empty. */
static bool choose(struct shell *shell, char *arguments, bool chosen[BREAKPOINT_LIMIT])
{
    const struct breakpoints *list = list_of(shell);
    memset(chosen, *arguments == '\0', BREAKPOINT_LIMIT);
    while (*arguments) {
        char *word = cut_word(&arguments), *dash = strchr(word + 1, '-');
        if (dash)
            *dash = '\0';
        const struct breakpoint *first = shell_find_breakpoint(shell, word);
        const struct breakpoint *last =
            first && dash ? shell_find_breakpoint(shell, dash + 1) : first;
        if (!last)
            return false;
        for (; first <= last; first++)
            chosen[first - list->items] = true;
    }
    return true;
}

static bool change(struct shell *shell, char *arguments)
{
    int action = shell->variant;
    struct breakpoints *list = list_of(shell);
    bool chosen[BREAKPOINT_LIMIT];
    if (!choose(shell, arguments, chosen))
        return false;
    for (size_t i = list->count; i-- > 0;) {
        if (chosen[i] && action == DELETE)
            breakpoints_remove(list, &list->items[i]);
        else if (chosen[i])
            list->items[i].enabled = action == ENABLE;
    }
    return true;
}

static bool clear(struct shell *shell, char *arguments)
{
    struct breakpoints *list = list_of(shell);
    size_t count = list->count;
    struct code_place place;
    if (!shell_locate(shell, arguments, &place))
        return false;
    for (size_t i = count; i-- > 0;) {
        if (list->items[i].trigger == ON_ARRIVAL && list->items[i].range.first == place.address &&
            (!place.overlay || list->items[i].range.overlay == place.overlay)) {
            say(shell, "Deleted breakpoint %u", list->items[i].id);
            breakpoints_remove(list, &list->items[i]);
        }
    }
    return list->count < count || error_set(&shell->error, "there is no breakpoint at %s",
                                            place_words(shell, (uint16_t)place.address).text);
}

static bool condition(struct shell *shell, char *arguments)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct breakpoint *breakpoint = shell_find_breakpoint(shell, cut_word(&arguments));
    return breakpoint && breakpoint_set_condition(breakpoint, *arguments ? arguments : NULL, &scope,
                                                  &shell->error);
}

static bool ignore(struct shell *shell, char *arguments)
{
    struct breakpoint *breakpoint = shell_find_breakpoint(shell, cut_word(&arguments));
    if (breakpoint && *arguments == '\0')
        return error_set(&shell->error, "usage: ignore N COUNT");
    return breakpoint && shell_count(shell, arguments, 0, INT64_MAX, &breakpoint->ignore);
}

static void show_commands(const struct shell *shell, const struct command_list *list)
{
    if (list && list->silent)
        say(shell, "        silent");
    for (const char *line = list ? list->text : ""; *line; line = strchr(line, '\n') + 1)
        say(shell, "        %.*s", (int)strcspn(line, "\n"), line);
}

static bool show_list(struct shell *shell)
{
    const struct breakpoints *list = list_of(shell);
    say(shell, list->count ? "Num  Type    Enabled  Hits  What" : "There are no breakpoints.");
    for (size_t i = 0; i < list->count; i++) {
        const struct breakpoint *item = &list->items[i];
        const char *type = item->log ? "dprintf" : item->temporary ? "tbreak" : "break";
        if (item->trigger != ON_ARRIVAL)
            type = is_watch(item->trigger) ? "watch" : "catch";
        say(shell, "%-4u %-7s %-7s %5" PRIu64 "  %s", item->id, type, item->enabled ? "yes" : "no",
            item->hits, describe(shell, item).text);
        if (item->condition)
            say(shell, "     only if %s", item->condition);
        if (item->ignore > 0)
            say(shell, "     ignores the next %" PRIu64 " hit%s", item->ignore,
                plural(item->ignore));
        if (item->log)
            say(shell, "     prints %s", item->log);
        show_commands(shell, command_list_of(shell, item->id));
    }
    return true;
}

void show_moved_breakpoints(struct shell *shell)
{
    const struct breakpoints *list = list_of(shell);
    for (size_t i = 0; i < list->count; i++) {
        const struct breakpoint *item = &list->items[i];
        const char *noun = breakpoint_noun(item->trigger, item->temporary);
        if (item->pending)
            say(shell, "%s %u is pending: %s", noun, item->id, item->why_pending.message);
        else if (item->moved)
            say(shell, "%s %u is now: %s", noun, item->id, describe(shell, item).text);
    }
}

static const char break_details[] =
    "A location is a label, a hexadecimal address, FILE:LINE, or :LINE in the current file.\n"
    "Without one, it is the PC. For example: break scale if X == 3";

static const char watch_details[] =
    "WHAT is a variable, ADDRESS, ADDRESS:LENGTH, FIRST..LAST or {ADDRESS}; or else an\n"
    "expression, such as EFGH or cd_negative. Without a mode, it stops at a change, or at any\n"
    "write to a hardware register. For example: watch write $C000:80 by suzy if value != 0";

#define CONDITION "[if CONDITION]"
#define WHAT      "WHAT [by cpu | by suzy] " CONDITION

static const struct shell_command commands[] = {
    {"break", "[LOCATION] " CONDITION, "Stop before the instruction at a place",
     .run = set_breakpoint, .argument = TAKES_LOCATION, .aliases = "b br",
     .details = break_details},
    {"tbreak", "[LOCATION] " CONDITION, "The same, only once", .run = set_breakpoint,
     .argument = TAKES_LOCATION, .variant = true, .details = break_details},
    {"dprintf", "LOCATION " CONDITION ", \"FORMAT\"[, VALUE]...",
     "Print a line at a place, and go on", .run = set_dprintf, .argument = TAKES_LOCATION,
     .details = "The format is that of 'printf'. For example: dprintf move, \"x is %d\", x"},
    {"watch", "[read | write | access | change] " WHAT,
     "Stop when memory or a value changes, or is read or written", .run = set_watchpoint,
     .argument = TAKES_EXPRESSION, .variant = NO_MODE, .details = watch_details,
     .keywords = WATCH_MODES " cpu suzy"},
    {"rwatch", WHAT, "Stop when memory is read", .run = set_watchpoint,
     .argument = TAKES_EXPRESSION, .variant = ON_READ},
    {"awatch", WHAT, "Stop when memory is read or written", .run = set_watchpoint,
     .argument = TAKES_EXPRESSION, .variant = ON_ACCESS},
    {"catch math start", CONDITION, "Stop when an operation has been started",
     .run = set_catchpoint, .argument = TAKES_EXPRESSION, .variant = ON_MATH_START},
    {"catch math done", CONDITION, "Stop when an operation is done", .run = set_catchpoint,
     .argument = TAKES_EXPRESSION, .variant = ON_MATH_DONE},
    {"catch math overflow", CONDITION, "Stop at the start of a sum that overflows",
     .run = set_catchpoint, .argument = TAKES_EXPRESSION, .variant = ON_MATH_OVERFLOW},
    {"catch math divzero", CONDITION, "Stop at the start of a division by zero",
     .run = set_catchpoint, .argument = TAKES_EXPRESSION, .variant = ON_MATH_DIVZERO},
    {"catch math hazard", "[HAZARD]... " CONDITION,
     "Stop at a use of the math block that may fail on a console", .run = set_catchpoint,
     .argument = TAKES_TEXT, .variant = ON_MATH_HAZARD,
     .details = "For example: catch math hazard stale-sign"},
    {"catch hazard", "[GROUP | HAZARD]... " CONDITION, "Stop at anything that --check would fail",
     .run = set_catchpoint, .argument = TAKES_TEXT, .variant = ON_HAZARD,
     .details = "A group is math, memory or hardware. A note stops only if it is named.\n"
                "A crash always stops the program.",
     .keywords = "math memory hardware"},
    {"catch irq", "[SOURCE]... " CONDITION, "Stop on entering the interrupt handler",
     .run = set_catchpoint, .argument = TAKES_TEXT, .variant = ON_IRQ,
     .details = "A source is a timer from 0 to 7, line, frame or uart.",
     .keywords = "line frame uart"},
    {"catch brk", CONDITION, "Stop after a BRK", .run = set_catchpoint,
     .argument = TAKES_EXPRESSION, .variant = ON_BRK,
     .details = "While this is enabled, BRK #$42 enters no handler: the program goes on after it."},
    {"catch sprite", "[SCB] " CONDITION, "Stop when Suzy has read an SCB, before she draws from it",
     .run = catch_sprite, .argument = TAKES_EXPRESSION,
     .details = "Her registers then describe it. For example: catch sprite if {VPOSSTRTL} > 90"},
    {"condition", "N [CONDITION]", "Give a breakpoint a condition, or take it away",
     .run = condition, .argument = TAKES_EXPRESSION},
    {"ignore", "N COUNT", "Pass over a breakpoint's next hits", .run = ignore,
     .argument = TAKES_TEXT},
    {"delete", "[N | FIRST-LAST]...", "Delete breakpoints, or all of them", .run = change,
     .argument = TAKES_TEXT, .variant = DELETE, .aliases = "d"},
    {"clear", "[LOCATION]", "Delete the breakpoints at a place", .run = clear,
     .argument = TAKES_LOCATION},
    {"disable", "[N | FIRST-LAST]...", "Switch breakpoints off", .run = change,
     .argument = TAKES_TEXT, .variant = DISABLE, .aliases = "dis disa"},
    {"enable", "[N | FIRST-LAST]...", "Switch breakpoints on", .run = change,
     .argument = TAKES_TEXT, .variant = ENABLE},
    {"info breakpoints", "", "List the breakpoints, watchpoints and catchpoints", .act = show_list,
     .aliases = "info:watchpoints"},
    {0},
};

const struct command_group breakpoint_commands = {"breakpoints", "Stopping the program", commands};
