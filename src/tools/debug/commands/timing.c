/* Commands that measure time. */
#include "tools/debug/commands/commands.h"

#include "support/os/file.h"
#include <stdlib.h>

enum { LISTED_FUNCTIONS = 20, LISTED_OF_STRETCH = 8 };

static uint64_t now(const struct shell *shell)
{
    return debugger_now(shell->debugger);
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

static bool set_mark(struct shell *shell, char *arguments)
{
    struct code_place place;
    if (*arguments && !shell_locate(shell, arguments, &place))
        return false;
    free(shell->frame_mark);
    shell->frame_mark = *arguments ? shell_spell_location(shell, arguments) : NULL;
    if (*arguments)
        say(shell, "A game frame ends at %s.", code_place_words(shell, place).text);
    else
        say(shell, "A game frame ends when another buffer is shown.");
    return true;
}

/* Up to the present. It is empty if it was interrupted. */
static bool profile_by_mark(struct shell *shell, uint64_t since, struct profile *profile)
{
    struct code_place mark;
    if (shell->frame_mark && !shell_locate(shell, shell->frame_mark, &mark))
        return false;
    shell->interrupted =
        !debugger_profile(shell->debugger, since, shell->frame_mark ? &mark : NULL, profile);
    return true;
}

/* If it is empty, the user has been told why. */
static bool make_profile(struct shell *shell, uint64_t since, struct profile *profile)
{
    if (!profile_by_mark(shell, since, profile))
        return false;
    if (profile->ticks == 0)
        say(shell, shell->interrupted
                       ? "Interrupted."
                       : "There is nothing to profile until the program has run on.");
    return true;
}

bool shell_profile(struct shell *shell, uint64_t since, struct profile *profile, ml_error *error)
{
    if (!profile_by_mark(shell, later(since, shell->profile_start), profile))
        return error_set(error, "%s", shell->error.message);
    return !shell->interrupted || error_set(error, "interrupted");
}

static bool print_profile(struct shell *shell, uint64_t since, size_t count, bool by_frame)
{
    uint64_t history_start = history_extent(debugger_history(shell->debugger)).first_tick;
    struct profile profile;
    if (!make_profile(shell, since, &profile))
        return false;
    if (profile.ticks > 0) {
        say(shell, "%s from tick %" PRIu64 "%s", duration_words((int64_t)profile.ticks).text,
            profile.first_tick,
            history_start > since && history_start == profile.first_tick
                ? ", where the history starts; what came before is left out"
                : "");
        FILE *stream = shell_begin_text(shell);
        profile_print(stream, &profile, count);
        if (by_frame)
            profile_print_frames(stream, &profile.frames);
        shell_end_text(shell);
    }
    profile_free(&profile);
    return true;
}

static bool show_profile(struct shell *shell, char *arguments)
{
    uint64_t count = LISTED_FUNCTIONS;
    return shell_count(shell, arguments, 1, ML_RAM_SIZE, &count) &&
           print_profile(shell, shell->profile_start, (size_t)count, true);
}

/* If the stretch is not empty, shows its profile on the way. */
static bool go_to_stretch(struct shell *shell, uint64_t first, uint64_t end)
{
    const struct stop *stop = debugger_go_to(shell->debugger, end);
    if (first < end && stop->reason == STOP_ARRIVED && stop->hit_count == 0) {
        if (!print_profile(shell, first, LISTED_OF_STRETCH, false) || shell->interrupted)
            return shell->interrupted;
        stop = debugger_go_to(shell->debugger, first);
    }
    return shell_report_move(shell, stop);
}

static bool go_to_tick(struct shell *shell, char *arguments)
{
    uint64_t first = 0;
    if (!shell_count(shell, cut_word(&arguments), 0, INT64_MAX / 2, &first))
        return false;
    uint64_t end = first;
    return shell_count(shell, arguments, (int64_t)first, INT64_MAX / 2, &end) &&
           go_to_stretch(shell, first, end);
}

static bool go_to_frame(struct shell *shell, char *arguments)
{
    struct profile profile;
    if (!make_profile(shell, shell->profile_start, &profile))
        return false;
    uint64_t number = profile.frames.worst + 1;
    bool found = profile.frames.count > 0
                     ? shell_count(shell, arguments, 1, (int64_t)profile.frames.count, &number)
                     : error_set(&shell->error, "no game frame has ended yet; let the program run "
                                                "on, or see 'help profile mark'");
    struct game_frame frame = found ? profile.frames.items[number - 1] : (struct game_frame){0};
    profile_free(&profile);
    if (!found)
        return shell->interrupted;
    say(shell, "Game frame %" PRIu64 ":", number);
    return go_to_stretch(shell, frame.first_tick, frame.first_tick + frame.ticks);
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
    "It covers the history since 'profile start', or else all of it. Work leaves out loops that\n"
    "only wait. Math wait is the share of a function's own work in which it polled SPRSYS, or ran\n"
    "NOPs, during an operation.";

static const struct shell_command commands[] = {
    {"stopwatch", "", "Show the time since it was started, and that of the last run",
     .act = show_stopwatch},
    {"stopwatch start", "", "Start the stopwatch from 0", .act = restart_stopwatch,
     .aliases = "stopwatch:reset"},
    {"profile", "[N]", "Show the N busiest functions, and the late frames", .run = show_profile,
     .argument = TAKES_TEXT, .details = profile_details},
    {"profile start", "", "Leave what has run so far out of the profile", .act = restart_profile,
     .aliases = "profile:reset profile:on"},
    {"profile mark", "[LOCATION]",
     "End each game frame there, and not when another buffer is shown", .run = set_mark,
     .argument = TAKES_LOCATION},
    {"goto frame", "[N]", "Profile the worst game frame, or frame N, and go to its start",
     .run = go_to_frame, .argument = TAKES_TEXT},
    {"goto tick", "TICK [END]", "Go back or on to a tick; with END, profile the time between",
     .run = go_to_tick, .argument = TAKES_TEXT},
    {"info history", "", "Show how far back the program can run", .act = show_history,
     .aliases = "info:record"},
    {0},
};

const struct command_group timing_commands = {"timing", "Measuring time", commands};
