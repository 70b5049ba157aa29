/* Commands that run the console, forwards or backwards. */
#include "tools/debug/commands/commands.h"

enum { BY_LINE = 1 << 0, OVER_CALLS = 1 << 1, OUT = 1 << 2, ONWARDS = 1 << 3, BACKWARDS = 1 << 4 };
enum { MOST_STEPS = 100000000 };

/* Where a run began, for the report at its end. */
struct departure {
    const struct symbol *function;
    uint64_t operations;
    int manner;
};

static const struct symbol *current_function(const struct shell *shell)
{
    return symbols_function(shell->session->symbols, shell_machine(shell)->cpu.pc);
}

static uint64_t operation_count(const struct shell *shell)
{
    const struct math_entry *latest = debugger_operation(shell->debugger, 0);
    return latest ? latest->number : 0;
}

static struct departure depart(struct shell *shell, int manner)
{
    shell->last_run_start = debugger_now(shell->debugger);
    return (struct departure){current_function(shell), operation_count(shell), manner};
}

/* In place of more notes than a step can show. */
static void sum_up_operations(const struct shell *shell, uint64_t count)
{
    char text[MATH_TEXT_SIZE];
    if (count == 0)
        return;
    math_format_record(&debugger_operation(shell->debugger, 0)->record, text);
    if (count == 1)
        say(shell, "   %s", text);
    else
        say(shell, "   %" PRIu64 " math operations, ending with %s", count, text);
}

bool shell_fail_for_time(struct shell *shell)
{
    const char *name = debugger_settings(shell->debugger)->run_limit_name;
    shell->failure = OUTCOME_FAILED;
    return error_set(&shell->error, "nothing stopped the program in the time that %s allows",
                     name ? name : "the limit");
}

static bool is_silent(const struct shell *shell, const struct stop *stop)
{
    for (size_t i = 0; i < stop->hit_count; i++) {
        const struct command_list *list = command_list_of(shell, stop->hits[i].id);
        if (!list || !list->silent || stop->hits[i].fault.message[0] || stop->hits[i].call_is_over)
            return false;
    }
    return stop->hit_count > 0 && !stop->returned;
}

static bool report(struct shell *shell, const struct stop *stop, struct departure departure)
{
    bool backwards = departure.manner & BACKWARDS;
    shell->lists_due = stop->hit_count > 0;
    if (is_silent(shell, stop))
        return true;
    if (stop->replayed_edit)
        say(shell, "A change that you made with 'set' has been replayed.");
    if (!backwards)
        show_notes(shell, stop, "");
    if (stop->note_count > NOTE_LIMIT)
        sum_up_operations(shell, operation_count(shell) - departure.operations);
    show_hits(shell, stop, backwards);
    if (stop->reason == STOP_INTERRUPTED)
        say(shell, "Interrupted.");
    else if (stop->reason == STOP_HISTORY_START)
        say(shell, "The history goes back no further.");
    else if (stop->reason == STOP_NO_CALLER)
        say(shell, "The routine is about to return. The PC was set by hand, so it has no caller.");
    show_return(shell, stop);
    if (backwards)
        show_notes(shell, stop, "undone: ");

    bool named = stop->hit_count > 0 && stop->hits[stop->hit_count - 1].trigger == ON_ARRIVAL;
    bool moved = current_function(shell) != departure.function || stop->reason != STOP_ARRIVED;
    show_position(shell, (moved && !named ? SHOW_FUNCTION : 0) |
                             (departure.manner & BY_LINE ? SHOW_LINE_ONLY : 0));

    shell->interrupted = stop->reason == STOP_INTERRUPTED;
    return stop->reason != STOP_RUN_LIMIT || shell_fail_for_time(shell);
}

bool shell_report_move(struct shell *shell, const struct stop *stop)
{
    return report(shell, stop, (struct departure){NULL, operation_count(shell), BY_LINE});
}

static bool continue_times(struct shell *shell, uint64_t count)
{
    struct departure departure = depart(shell, BY_LINE);
    const struct stop *stop;
    do
        stop = debugger_continue(shell->debugger);
    while (--count > 0 && stop->reason == STOP_HIT);
    return report(shell, stop, departure);
}

static bool run_on(struct shell *shell, char *arguments)
{
    uint64_t count = 1;
    return shell_count(shell, arguments, 1, MOST_STEPS, &count) && continue_times(shell, count);
}

static bool run_back(struct shell *shell)
{
    struct departure departure = depart(shell, BY_LINE | BACKWARDS);
    return report(shell, debugger_continue_back(shell->debugger), departure);
}

static bool run_anew(struct shell *shell)
{
    debugger_reset(shell->debugger);
    shell_restart_clocks(shell);
    return continue_times(shell, 1);
}

static bool take_steps(struct shell *shell, uint64_t count, int manner)
{
    struct departure departure = depart(shell, manner);
    struct step_rule rule = {manner & BY_LINE, manner & OVER_CALLS, manner & ONWARDS, manner & OUT};
    const struct stop *stop = manner & BACKWARDS ? debugger_step_back(shell->debugger, rule, count)
                                                 : debugger_step(shell->debugger, rule, count);
    return report(shell, stop, departure);
}

static bool step(struct shell *shell, char *arguments)
{
    uint64_t count = 1;
    return shell_count(shell, arguments, 1, MOST_STEPS, &count) &&
           take_steps(shell, count, shell->variant);
}

static bool finish(struct shell *shell)
{
    int manner = shell->variant;
    struct scope scope = debugger_scope(shell->debugger);
    bool has_jumped = debugger_has_jumped(shell->debugger);
    struct stack_frame_view frame;
    if (scope.depth == scope.frame && !(has_jumped && scope.frame == 0 && manner == OUT))
        return error_set(&shell->error, "the CPU is in no subroutine or handler");
    view_stack_frame(shell->debugger, scope.frame, &frame);
    say(shell, manner & BACKWARDS ? "Run back to the call of %s" : "Run till exit from %s",
        place_words(shell, frame.address).text);
    const char *function = scope.language == LANGUAGE_C ? c_frame_function(&scope) : NULL;
    if (!take_steps(shell, scope.frame + 1, manner))
        return false;
    const struct stop *stop = debugger_last_stop(shell->debugger);
    if (function && manner == OUT && stop->reason == STOP_ARRIVED && !stop->returned)
        show_result_of(shell, function);
    return true;
}

static bool run_to(struct shell *shell, struct code_place place)
{
    struct departure departure = depart(shell, BY_LINE);
    const struct stop *stop = debugger_run_to(shell->debugger, place);
    if (stop->reason == STOP_ARRIVED && shell_machine(shell)->cpu.pc != place.address)
        say(shell, "The call ended first; 'tbreak' and 'continue' would go on.");
    return report(shell, stop, departure);
}

static bool until(struct shell *shell, char *arguments)
{
    struct code_place place;
    if (*arguments == '\0')
        return take_steps(shell, 1, BY_LINE | OVER_CALLS | ONWARDS);
    return shell_locate(shell, arguments, &place) && run_to(shell, place);
}

static bool start(struct shell *shell, char *arguments)
{
    struct code_place place = {.address = PROGRAM_START};
    if (*arguments && !shell_locate(shell, arguments, &place))
        return false;
    debugger_reset(shell->debugger);
    shell_restart_clocks(shell);
    if (*arguments || symbols_find_place(shell->session->symbols, "main", &place) ||
        is_about_to_boot(&shell_machine(shell)->cpu))
        return run_to(shell, place);
    show_position(shell, SHOW_FUNCTION);
    return true;
}

static bool frame(struct shell *shell, char *arguments)
{
    uint64_t count = 1, before = ml_lynx_frames(shell->session->lynx);
    if (!shell_count(shell, arguments, 1, MOST_STEPS, &count))
        return false;
    struct departure departure = depart(shell, 0);
    const struct stop *stop = debugger_run_frames(shell->debugger, count);
    uint64_t frames = ml_lynx_frames(shell->session->lynx);
    if (stop->reason == STOP_ARRIVED && frames == before)
        say(shell, "The display's timers stand still, so a frame counts as 1/25 s.");
    else if (stop->reason == STOP_ARRIVED)
        say(shell, "Frame %" PRIu64 " is complete.", frames);
    return report(shell, stop, departure);
}

static bool tick(struct shell *shell, char *arguments)
{
    uint64_t count = 1;
    if (!shell_count(shell, arguments, 1, INT64_C(1) << 40, &count))
        return false;
    struct departure departure = depart(shell, 0);
    uint64_t cpu_tick = ml_lynx_ticks(shell->session->lynx);
    const struct stop *stop = debugger_tick(shell->debugger, count);
    bool done = true;
    if (stop->reason != STOP_ARRIVED || ml_lynx_ticks(shell->session->lynx) != cpu_tick)
        done = report(shell, stop, departure);
    show_operation_progress(shell);
    return done;
}

static const char step_details[] =
    "A step is a line of C, or else one instruction. It says what it did to the math block.";

static const struct shell_command commands[] = {
    {"continue", "[N]", "Run until something stops the program, or does so N times", .run = run_on,
     .argument = TAKES_TEXT, .repetition = REPEATS_WHOLE, .aliases = "c"},
    {"step", "[N]", "Take a step, into calls", .run = step, .argument = TAKES_TEXT,
     .variant = BY_LINE, .repetition = REPEATS_WHOLE, .aliases = "s", .details = step_details},
    {"next", "[N]", "Take a step, over calls and interrupts", .run = step, .argument = TAKES_TEXT,
     .variant = BY_LINE | OVER_CALLS, .repetition = REPEATS_WHOLE, .aliases = "n",
     .details = step_details},
    {"stepi", "[N]", "Run one instruction, or enter an interrupt handler", .run = step,
     .argument = TAKES_TEXT, .repetition = REPEATS_WHOLE, .aliases = "si"},
    {"nexti", "[N]", "Run one instruction, over calls and interrupts", .run = step,
     .argument = TAKES_TEXT, .variant = OVER_CALLS, .repetition = REPEATS_WHOLE, .aliases = "ni"},
    {"finish", "", "Run until this subroutine or handler returns", .act = finish, .variant = OUT,
     .repetition = REPEATS_WHOLE},
    {"until", "[LOCATION]", "Run to a place, or until this subroutine returns", .run = until,
     .argument = TAKES_LOCATION, .repetition = REPEATS_WHOLE, .aliases = "u advance",
     .details = "Without a location it is 'next', but runs a loop to its end."},
    {"frame", "[N]", "Run to the end of the picture, or of N pictures", .run = frame,
     .argument = TAKES_TEXT, .repetition = REPEATS_WHOLE, .aliases = "f"},
    {"tick", "[N]", "Move a running math operation on by N ticks", .run = tick,
     .argument = TAKES_TEXT, .repetition = REPEATS_WHOLE,
     .details = "The CPU runs each instruction that ends by then; 'math' and 'print' see the tick "
                "itself."},
    {"run", "", "Reset, and continue", .act = run_anew, .aliases = "r"},
    {"start", "[LOCATION]", "Reset, and run to main, or else to the program's first instruction",
     .run = start, .argument = TAKES_LOCATION, .details = "With a location, it runs there."},
    {"reverse-continue", "", "Run backwards until something stops the program", .act = run_back,
     .repetition = REPEATS_WHOLE, .aliases = "rc",
     .details =
         "A watchpoint stops before the instruction that touched it, with the change undone."},
    {"reverse-step", "[N]", "Take a step back, into calls", .run = step, .argument = TAKES_TEXT,
     .variant = BACKWARDS | BY_LINE, .repetition = REPEATS_WHOLE, .aliases = "rs"},
    {"reverse-next", "[N]", "Take a step back, over calls and interrupts", .run = step,
     .argument = TAKES_TEXT, .variant = BACKWARDS | BY_LINE | OVER_CALLS,
     .repetition = REPEATS_WHOLE, .aliases = "rn"},
    {"reverse-stepi", "[N]", "Undo one instruction", .run = step, .argument = TAKES_TEXT,
     .variant = BACKWARDS, .repetition = REPEATS_WHOLE, .aliases = "rsi"},
    {"reverse-nexti", "[N]", "Undo one instruction, or a whole call", .run = step,
     .argument = TAKES_TEXT, .variant = BACKWARDS | OVER_CALLS, .repetition = REPEATS_WHOLE,
     .aliases = "rni"},
    {"reverse-finish", "", "Run back to the call of this subroutine or handler", .act = finish,
     .variant = BACKWARDS | OUT, .repetition = REPEATS_WHOLE},
    {0},
};

const struct command_group running_commands = {"running", "Running forwards and backwards",
                                               commands};
