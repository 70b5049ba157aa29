/* Commands for the calls in progress, and their C variables. */
#include "tools/debug/commands/commands.h"

#include <stdlib.h>

enum { INWARDS = -1, OUTWARDS = 1 };

static struct stack_frame_view show_frame(const struct shell *shell, unsigned level)
{
    struct scope scope = debugger_scope(shell->debugger);
    struct stack_frame_view frame = {0};
    view_stack_frame(shell->debugger, level, &frame);
    scope.frame = level;
    char *call = scope.language == LANGUAGE_C ? c_frame_text(&scope) : NULL;
    const char *remark = stack_frame_remark(&frame);
    say(shell, "#%-2u %s%s%s%s%s", level,
        code_place_words(shell, (struct code_place){frame.address, frame.overlay}).text,
        call ? " in " : "", call ? call : "", *remark ? ", " : "", remark);
    free(call);
    return frame;
}

static bool backtrace(struct shell *shell, char *arguments)
{
    uint64_t most = CALL_LIMIT + 1;
    if (!shell_count(shell, arguments, 1, INT32_MAX, &most))
        return false;
    for (unsigned level = 0; level <= debugger_scope(shell->debugger).depth && level < most;
         level++)
        show_frame(shell, level);
    return true;
}

static bool select_frame(struct shell *shell, char *arguments)
{
    bool outwards = shell->variant == OUTWARDS;
    struct scope scope = debugger_scope(shell->debugger);
    unsigned room = outwards ? scope.depth - scope.frame : scope.frame;
    uint64_t count = 1;
    if (!shell_count(shell, arguments, 0, INT32_MAX, &count))
        return false;
    if (room == 0 && count > 0)
        return error_set(&shell->error, "the %s call is selected already",
                         outwards ? "outermost" : "innermost");
    unsigned steps = (unsigned)earlier(count, room);
    unsigned level = outwards ? scope.frame + steps : scope.frame - steps;
    debugger_select_frame(shell->debugger, level);

    struct source_line line;
    struct stack_frame_view frame = show_frame(shell, level);
    if (symbols_line_at(symbols_view(scope.symbols, frame.overlay), frame.address, &line))
        show_source_line(shell, line.file, line.number);
    free(shell->listed_file);
    shell->listed_file = NULL;
    return true;
}

static bool show_variables(struct shell *shell)
{
    enum c_variable_set set = (enum c_variable_set)shell->variant;
    struct scope scope = debugger_scope(shell->debugger);
    if (set != C_GLOBALS && !c_frame_function(&scope))
        return error_set(&shell->error, "the selected call is in no C function that has debug "
                                        "information; 'up' selects its caller");
    size_t shown = 0;
    /* Whoever asks for the locals wants to see the arguments too. */
    for (enum c_variable_set at = set == C_LOCALS ? C_ARGUMENTS : set; at <= set; at++) {
        struct c_variables variables = c_variables(&scope, at);
        for (size_t i = 0; i < variables.count; i++, shown++) {
            char *text = value_text(&variables.items[i], (struct value_format){0}, &scope);
            say(shell, "%s = %s", variables.items[i].name, text);
            free(text);
        }
        free(variables.items);
    }
    if (shown == 0)
        say(shell, "There are none.");
    return true;
}

static bool choose_language(struct shell *shell, char *arguments)
{
    int choice = find_keyword("asm c auto", arguments);
    if (*arguments == '\0') {
        say(shell, "The language is %s.",
            debugger_scope(shell->debugger).language == LANGUAGE_C
                ? "c: a variable's name is its value"
                : "asm: a global variable's name is its address");
        return true;
    }
    if (choice < 0)
        return error_set(&shell->error, "'%.40s' is none of: c asm auto", arguments);
    shell->has_chosen_language = choice <= LANGUAGE_C;
    shell->chosen_language = choice == LANGUAGE_C ? LANGUAGE_C : LANGUAGE_ASM;
    return true;
}

static const char language_details[] =
    "In c, a global variable's name is its value; in asm, it is its address. Under auto,\n"
    "which holds until you choose, the language is c if the program has C in it.";

static const struct shell_command commands[] = {
    {"backtrace", "[N]", "Show the calls and interrupts in progress", .run = backtrace,
     .argument = TAKES_TEXT, .aliases = "bt where info:stack"},
    {"up", "[N]", "Select the caller, to see its variables", .run = select_frame,
     .argument = TAKES_TEXT, .variant = OUTWARDS, .repetition = REPEATS_WHOLE},
    {"down", "[N]", "Select the call that it made", .run = select_frame, .argument = TAKES_TEXT,
     .variant = INWARDS, .repetition = REPEATS_WHOLE},
    {"info locals", "", "Show the selected call's arguments and local variables",
     .act = show_variables, .variant = C_LOCALS},
    {"info args", "", "Show its arguments alone", .act = show_variables, .variant = C_ARGUMENTS},
    {"info globals", "", "Show the program's global and static variables", .act = show_variables,
     .variant = C_GLOBALS},
    {"language", "[c | asm | auto]", "Choose what a C variable's name means",
     .run = choose_language, .argument = TAKES_TEXT, .details = language_details,
     .keywords = "c asm auto"},
    {0},
};

const struct command_group frame_commands = {"stack", "Calls and their variables", commands};
