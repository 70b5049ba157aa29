/* The views of the math block. */
#include "tools/debug/commands/commands.h"

#include "support/text/phrase.h"
#include <string.h>

enum { LISTED_OPERATIONS = 10 };

static void add_assumptions(const struct shell *shell, const struct phrase *remarks, unsigned set)
{
    char text[MATH_TEXT_SIZE];
    if (set)
        phrase_add(remarks, "rests on %s", view_assumptions(shell->session->lynx, set, text));
}

static void show_group(const struct shell *shell, const char *letters, struct math_value group,
                       bool is_signed)
{
    struct typed_value value = {group.value, .bytes = (unsigned)strlen(letters)};
    char whole[16], bytes[32] = "", remarks[2 * MATH_TEXT_SIZE] = "";
    struct phrase phrase = {remarks, sizeof remarks, "; "};
    for (unsigned i = 0; i < value.bytes; i++)
        phrase_add(&(struct phrase){bytes, sizeof bytes, " "}, "%c=%02X", letters[i],
                   group.value >> 8 * (value.bytes - 1 - i) & 0xFF);
    snprintf(whole, sizeof whole, "$%0*X", 2 * (int)value.bytes, group.value);
    if (strcmp(letters, "ABCD") == 0)
        phrase_add(&phrase, "AB = %u, CD = %u", group.value >> 16, group.value & 0xFFFF);
    if (is_signed && value_as_signed(&value) < 0)
        phrase_add(&phrase, "signed %" PRId64, value_as_signed(&value));
    add_assumptions(shell, &phrase, group.rests_on);
    say(shell, "%-10s %-19s  %9s %10u  %s", letters, bytes, whole, group.value, remarks);
}

static const char *sign_name(struct math_sign sign)
{
    return !sign.ever_set ? "never set" : sign.negative ? "negative" : "positive";
}

static void show_signs_and_flags(const struct shell *shell, const struct math_view *view)
{
    const struct math_snapshot *now = &view->block;
    say(shell, "Signs      AB %s, CD %s%s", sign_name(view->ab_sign), sign_name(view->cd_sign),
        view->cd_sign_is_stale ? " (latched from an earlier value)" : "");
    say(shell, "Modes      %s, %saccumulating", now->signed_mode ? "signed" : "unsigned",
        now->accumulate_mode ? "" : "not ");

    char flags[2 * MATH_TEXT_SIZE];
    uint32_t status = now->status.value;
    snprintf(flags, sizeof flags, "busy %d, overflow %d, last carry %d, unsafe %d",
             !!(status & ML_SPRSYS_BUSY), !!(status & ML_SPRSYS_MATHBIT),
             !!(status & ML_SPRSYS_LAST_CARRY), !!(status & ML_SPRSYS_UNSAFE));
    add_assumptions(shell, &(struct phrase){flags, sizeof flags, "; "}, now->status.rests_on);
    say(shell, "Flags      %s", flags);
}

void show_operation_progress(const struct shell *shell)
{
    struct math_view view = view_math(shell->debugger);
    struct math_snapshot now = view.block;
    const struct math_record *record = &now.operation;
    const struct math_progress *progress = &now.progress;
    uint64_t elapsed = view.elapsed;
    char text[MATH_TEXT_SIZE];
    if (!now.has_operation) {
        say(shell, "Operation  none yet");
        return;
    }
    say(shell, "Operation  %s", math_format_record(record, text));
    if (now.ticks_left == 0) {
        say(shell, "           took %u ticks, and was done %" PRIu64 " tick%s ago", record->ticks,
            elapsed - record->ticks, plural(elapsed - record->ticks));
        return;
    }
    say(shell, "           running: %u of %u ticks left", now.ticks_left, record->ticks);
    if (record->kind == MATH_DIV)
        say(shell, "           step %u of %u in our model: quotient $%08X, remainder $%04X",
            progress->steps_done, progress->steps, progress->result, progress->jklm);
    else
        say(shell, "           step %u of %u in our model: product $%08X", progress->steps_done,
            progress->steps, progress->result);
}

static void show_operation(const struct shell *shell, const struct math_view *view)
{
    const struct math_record *record = &view->block.operation;
    const struct math_entry *latest = view->latest;
    char text[MATH_TEXT_SIZE];
    if (latest)
        say(shell, "           started by %s",
            code_place_words(shell, (struct code_place){latest->place, latest->overlay}).text);
    if (record->rests_on)
        say(shell, "           rests on %s",
            view_assumptions(shell->session->lynx, record->rests_on, text));
    for (enum math_quirk quirk = 0; quirk < QUIRK_COUNT; quirk++) {
        const struct math_quirk_text *about = math_quirk_text(quirk);
        if (record->quirks >> quirk & 1) {
            say(shell, "Quirk      %s: %s", about->name, about->meaning);
            say(shell, "           %s (%s)", about->grade, about->source);
        }
    }
}

static bool show_block(struct shell *shell)
{
    struct math_view view = view_math(shell->debugger);
    struct math_snapshot now = view.block;
    bool is_signed = now.has_operation && now.operation.kind & ML_SPRSYS_SIGNED;
    show_group(shell, "ABCD", now.abcd, false);
    show_group(shell, "EFGH", now.efgh, is_signed);
    show_group(shell, "JKLM", now.jklm, is_signed);
    show_group(shell, "NP", now.np, false);
    show_signs_and_flags(shell, &view);
    show_operation_progress(shell);
    if (now.has_operation)
        show_operation(shell, &view);
    return true;
}

static void show_entry(const struct shell *shell, const struct math_entry *entry)
{
    const struct math_record *record = &entry->record;
    char place[PLACE_SIZE], text[MATH_TEXT_SIZE], quirks[MATH_TEXT_SIZE] = "";
    for (enum math_quirk quirk = 0; quirk < QUIRK_COUNT; quirk++)
        if (record->quirks >> quirk & 1)
            phrase_add(&(struct phrase){quirks, sizeof quirks, " "}, "[%s]",
                       math_quirk_text(quirk)->name);
    say(shell, "%5" PRIu64 " %10" PRIu64 "  %-20s %s %s", entry->number, record->started,
        place_text(symbols_view(shell->session->symbols, entry->overlay), entry->place, place),
        math_format_record(record, text), quirks);
}

static bool show_history(struct shell *shell, char *arguments)
{
    uint64_t count = LISTED_OPERATIONS;
    if (!shell_count(shell, arguments, 1, INT32_MAX, &count))
        return false;
    say(shell, debugger_operation(shell->debugger, 0)
                   ? "  No.       Tick  Started by           Operation"
                   : "There has been no operation yet.");
    for (size_t age = (size_t)earlier(count, MATH_HISTORY_LENGTH); age-- > 0;)
        if (debugger_operation(shell->debugger, age))
            show_entry(shell, debugger_operation(shell->debugger, age));
    return true;
}

static bool show_assumptions(struct shell *shell)
{
    char text[MATH_TEXT_SIZE];
    for (unsigned i = 0; ml_suzy_math_assumption(i); i++)
        say(shell, "%-29s %s", view_assumptions(shell->session->lynx, 1U << i, text),
            ml_suzy_math_assumption(i)->question);
    return true;
}

static const struct shell_command commands[] = {
    {"math", "", "Show the math block", .act = show_block, .aliases = "m info:math",
     .details = "A value that \"rests on\" an assumption has never been measured on a console."},
    {"math history", "[N]", "List the latest operations, up to 256", .run = show_history,
     .argument = TAKES_TEXT},
    {"math assumptions", "", "List the assumptions in force", .act = show_assumptions},
    {0},
};

const struct command_group math_commands = {"suzy-math", "The math block", commands};
