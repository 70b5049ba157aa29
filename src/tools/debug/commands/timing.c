/* Commands that measure time. */
#include "tools/debug/commands/commands.h"

#include "support/os/file.h"
#include <stdlib.h>

enum { LISTED_FUNCTIONS = 20 };

static uint64_t now(const struct shell *shell)
{
    return debugger_scope(shell->debugger).now;
}

static double seconds(uint64_t ticks)
{
    return (double)ticks / ML_TICKS_PER_SECOND;
}

void shell_restart_clocks(struct shell *shell)
{
    shell->stopwatch_start = shell->profile_start = shell->last_run_start = now(shell);
}

static bool show_stopwatch(struct shell *shell)
{
    say(shell, "Stopwatch  %s",
        duration_words((int64_t)(now(shell) - shell->stopwatch_start)).text);
    say(shell, "Last run   %s", duration_words((int64_t)(now(shell) - shell->last_run_start)).text);
    return true;
}

static bool restart_stopwatch(struct shell *shell)
{
    shell->stopwatch_start = now(shell);
    say(shell, "The stopwatch counts from tick %" PRIu64 ".", now(shell));
    return true;
}

static bool restart_profile(struct shell *shell)
{
    shell->profile_start = now(shell);
    say(shell, "The profile counts from tick %" PRIu64 ".", now(shell));
    return true;
}

static bool show_profile(struct shell *shell, char *arguments)
{
    uint64_t count = LISTED_FUNCTIONS;
    uint64_t history_start = history_extent(debugger_history(shell->debugger)).first_tick;
    struct profile profile;
    if (!shell_count(shell, arguments, 1, ML_RAM_SIZE, &count))
        return false;
    shell->interrupted = !debugger_profile(shell->debugger, shell->profile_start, &profile);
    if (profile.ticks == 0) {
        say(shell, shell->interrupted
                       ? "Interrupted."
                       : "There is nothing to profile until the program has run on.");
        free(profile.rows);
        return true;
    }
    say(shell, "%s from tick %" PRIu64 "%s", duration_words((int64_t)profile.ticks).text,
        profile.first_tick,
        history_start > shell->profile_start && history_start == profile.first_tick
            ? ", where the history starts"
            : "");
    FILE *stream = shell_begin_text(shell);
    profile_print_rows(stream, &profile, shell->session->symbols, (size_t)count);
    if (profile.row_count > count)
        fprintf(stream, "'profile %zu' shows them all.\n", profile.row_count);
    profile_print_totals(stream, &profile);
    shell_end_text(shell);
    free(profile.rows);
    return true;
}

static bool show_history(struct shell *shell)
{
    struct history_extent history = history_extent(debugger_history(shell->debugger));
    uint64_t tick = ml_lynx_ticks(shell->session->lynx);
    say(shell,
        "The history reaches %.3f s back and %.3f s ahead, from tick %" PRIu64 " to %" PRIu64 ".",
        seconds(tick - history.first_tick), seconds(history.last_tick - tick), history.first_tick,
        history.last_tick);
    say(shell, "It has %zu snapshot%s, in %.1f of %zu MB.", history.snapshots,
        plural(history.snapshots), (double)history.bytes / MIB, history.limit / MIB);
    return true;
}

static const char profile_details[] =
    "It covers the history since 'profile start', or else its last 30 s. Math wait is the share "
    "of a\n"
    "function's own ticks in which it polled SPRSYS, or ran NOPs, during an operation.";

static const struct shell_command commands[] = {
    {"stopwatch", "", "Show the time since it was started, and that of the last run",
     .act = show_stopwatch},
    {"stopwatch start", "", "Start the stopwatch from 0", .act = restart_stopwatch,
     .aliases = "stopwatch:reset"},
    {"profile", "[N]", "Show the ticks of the N busiest functions", .run = show_profile,
     .argument = TAKES_TEXT, .details = profile_details},
    {"profile start", "", "Leave what has run so far out of the profile", .act = restart_profile,
     .aliases = "profile:reset profile:on"},
    {"info history", "", "Show how far back the program can run", .act = show_history,
     .aliases = "info:record"},
    {0},
};

const struct command_group timing_commands = {"timing", "Measuring time", commands};
