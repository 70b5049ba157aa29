#include "tools/profile/profile.h"

#include "core/base/ticks.h"
#include "support/text/text.h"
#include <inttypes.h>

enum { SHOWN_CALLED = 5, SHOWN_CALLERS = 3, SHOWN_LINES = 8, SHOWN_LATE = 5, SHOWN_SUSPECTS = 6 };

static const char *const part_titles[PART_COUNT] = {"CPU",        "Math",    "Sprites",
                                                    "Interrupts", "Display", "Idle"};

static double percent(uint64_t part, uint64_t whole)
{
    return whole ? 100.0 * (double)part / (double)whole : 0;
}

static double milliseconds(uint64_t ticks)
{
    return 1000.0 * (double)ticks / ML_TICKS_PER_SECOND;
}

const char *profile_function_text(const struct profile_function *function,
                                  char text[FUNCTION_TEXT_SIZE])
{
    unsigned address = function->place.address;
    if (function->name)
        snprintf(text, FUNCTION_TEXT_SIZE, "%s", function->name);
    else if (function->reached_from)
        snprintf(text, FUNCTION_TEXT_SIZE, "$%04X (from %s)", address, function->reached_from);
    else
        snprintf(text, FUNCTION_TEXT_SIZE, "$%04X", address);
    return text;
}

static void print_functions(FILE *stream, const struct profile *profile, size_t count)
{
    char text[FUNCTION_TEXT_SIZE];
    fputs(
        "   Own work  Share  With calls    Calls    Least     Mean     Most  Math wait  Function\n",
        stream);
    for (size_t i = 0; i < count; i++) {
        const struct profile_function *function = profile->functions.items[i];
        uint64_t work = own_work(function->cost);
        fprintf(stream, "%11" PRIu64 " %5.1f%% %11" PRIu64 " %8" PRIu64, work,
                percent(work, profile->ticks), total_work(function->cost), function->calls);
        if (function->timed_calls)
            fprintf(stream, " %8" PRIu64 " %8" PRIu64 " %8" PRIu64, function->min_ticks,
                    function->timed_ticks / function->timed_calls, function->max_ticks);
        else
            fprintf(stream, " %8s %8s %8s", "-", "-", "-");
        fprintf(stream, " %9.1f%%  %s\n", percent(function->math_ticks, work),
                profile_function_text(function, text));
    }
    if (profile->functions.count > count)
        fprintf(stream, "And %zu more.\n", profile->functions.count - count);
}

static void print_callers(FILE *stream, const struct profile_function *function)
{
    char text[FUNCTION_TEXT_SIZE];
    size_t count = function->callers.count;
    uint64_t ticks = 0;
    if (count == 0)
        return;
    for (size_t i = 0; i < count; i++)
        ticks += function->callers.items[i].ticks;
    fprintf(stream, "%s is called by", profile_function_text(function, text));
    for (size_t i = 0; i < count && i < SHOWN_CALLERS; i++) {
        const struct profile_caller *caller = &function->callers.items[i];
        fprintf(stream, "%s %s (%" PRIu64 " call%s, %.0f%%)", i ? "," : "",
                caller->function ? profile_function_text(caller->function, text) : "an interrupt",
                caller->calls, plural(caller->calls), percent(caller->ticks, ticks));
    }
    if (count > SHOWN_CALLERS)
        fprintf(stream, " and %zu more", count - SHOWN_CALLERS);
    fputs(".\n", stream);
}

static void print_lines(FILE *stream, const struct profile *profile)
{
    char text[FUNCTION_TEXT_SIZE];
    fputs("\n       Work  Share  Line\n", stream);
    for (size_t i = 0; i < profile->lines.count && i < SHOWN_LINES; i++) {
        const struct profile_line *line = &profile->lines.items[i];
        fprintf(stream, "%11" PRIu64 " %5.1f%%  ", line->work, percent(line->work, profile->ticks));
        if (line->file)
            fprintf(stream, "%s:%u", line->file, line->number);
        else
            fprintf(stream, "$%04X", line->address);
        if (line->function)
            fprintf(stream, " in %s", profile_function_text(line->function, text));
        fputc('\n', stream);
    }
}

void profile_print(FILE *stream, const struct profile *profile, size_t most)
{
    size_t count = (size_t)earlier(profile->functions.count, most);
    print_functions(stream, profile, count);
    fputc('\n', stream);
    for (size_t i = 0; i < count && i < SHOWN_CALLED; i++)
        print_callers(stream, profile->functions.items[i]);
    print_lines(stream, profile);
    fprintf(stream, "\nOf %" PRIu64 " ticks:", profile->ticks);
    for (enum profile_part part = 0; part < PART_COUNT; part++)
        fprintf(stream, " %s %.1f%%%s", part_titles[part],
                percent(profile->parts[part], profile->ticks), part + 1 < PART_COUNT ? "," : ".\n");
}

static void print_late(FILE *stream, const struct game_frames *frames)
{
    if (frames->late.count == 0) {
        fputs("None is late.\n", stream);
        return;
    }
    fprintf(stream, "%zu %s late, or one in %.0f:", frames->late.count,
            frames->late.count == 1 ? "is" : "are",
            (double)(frames->count - 1) / (double)frames->late.count);
    for (size_t i = 0; i < frames->late.count && i < SHOWN_LATE; i++)
        fprintf(stream, "%s %zu (%.1f ms)", i ? "," : "", frames->late.items[i] + 1,
                milliseconds(frames->items[frames->late.items[i]].ticks));
    fputs(frames->late.count > SHOWN_LATE ? " and more.\n" : ".\n", stream);
}

static void print_worst(FILE *stream, const struct game_frames *frames)
{
    char text[FUNCTION_TEXT_SIZE];
    const struct game_frame *worst = &frames->items[frames->worst];
    fprintf(stream,
            "The worst is frame %zu, which takes %.1f ms.\n\n      Worst      Usual  Ticks of\n",
            frames->worst + 1, milliseconds(worst->ticks));
    for (enum profile_part part = 0; part < PART_COUNT; part++)
        fprintf(stream, "%11" PRIu64 "%11" PRIu64 "  %s\n", worst->parts[part],
                frames->usual_parts[part], part_titles[part]);
    for (size_t i = 0; i < frames->suspects.count && i < SHOWN_SUSPECTS; i++) {
        const struct profile_function *function = frames->suspects.items[i];
        uint64_t (*work)(struct profile_cost) = function->spans_worst ? own_work : total_work;
        if (profile_excess(function) <= 0)
            break;
        fprintf(stream, "%s%11" PRIu64 "%11" PRIu64 "  %s%s\n",
                i ? "" : "\n      Worst      Usual  Work of\n", work(function->worst),
                work(function->usual), profile_function_text(function, text),
                function->spans_worst ? ", without its calls" : "");
    }
}

void profile_print_frames(FILE *stream, const struct game_frames *frames)
{
    if (frames->count < 2) {
        fputs("There is no frame rate, since fewer than two game frames ended.\n", stream);
        return;
    }
    fprintf(stream, "%zu game frames, %.1f a second; the median takes %.1f ms.\n", frames->count,
            frames->fps, milliseconds(frames->median_ticks));
    print_late(stream, frames);
    if (frames->unfinished_ticks > frames->items[frames->worst].ticks)
        fprintf(stream, "No frame ended in the last %.1f ms.\n",
                milliseconds(frames->unfinished_ticks));
    print_worst(stream, frames);
}
