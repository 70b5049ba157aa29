/* The report of `mathland compare`, for people. */
#include "cli/compare/compare.h"

#include "os/terminal.h"
#include "text/text.h"

#include <inttypes.h>

static void print_place(const char *file, unsigned long line)
{
    text_print(stdout, file);
    printf(":%lu", line);
}

static void print_heading(const struct log_position *position)
{
    fputs(colour(stdout, COLOUR_BOLD), stdout);
    print_place(position->file, position->line);
    printf(":%s ", colour(stdout, COLOUR_OFF));
}

static void print_quoted(const char *text)
{
    putchar('"');
    text_print(stdout, text);
    putchar('"');
}

static void print_mismatch(const struct mismatch *mismatch, uint64_t index)
{
    (void)index;
    const struct step *read = mismatch->read;
    int digits = (int)place_digits(&read->place);
    print_heading(mismatch->position);
    fputs("case ", stdout);
    print_quoted(mismatch->position->case_name);
    fputs(": ", stdout);
    text_print(stdout, read->name);
    printf(" observed %0*" PRIX64 ", emulated %0*" PRIX64, digits, read->value, digits,
           mismatch->emulated);
    if (read->mask != place_mask(&read->place))
        printf(", mask %0*" PRIX64, digits, read->mask);
    for (size_t i = 0; i < mismatch->assumption_count; i++) {
        printf("%s%s=", i ? ", " : "; assumes ", mismatch->assumptions[i].name);
        text_print(stdout, mismatch->assumptions[i].value);
    }
    putchar('\n');
}

static void print_count(uint64_t count, const char *one, const char *several)
{
    printf("%" PRIu64 " %s", count, count == 1 ? one : several);
}

static void print_difference(const struct difference *difference, uint64_t index)
{
    (void)index;
    print_heading(&difference->position);
    if (!difference->observed) {
        fputs("the log ends, but the cart goes on with ", stdout);
        print_quoted(difference->emulated);
        puts("; give --partial if the capture was stopped early");
        return;
    }
    fputs("observed ", stdout);
    print_quoted(difference->observed);
    if (difference->emulated) {
        fputs(", emulated ", stdout);
        print_quoted(difference->emulated);
        putchar('\n');
        return;
    }
    fputs(", but the cart is silent with ", stdout);
    print_count(difference->lines, "line", "lines");
    puts(" to go; if it only pauses, raise --seconds");
}

/* The verdict */

static void print_values(const struct assumption_verdict *assumption, bool fits)
{
    const char *separator = " ";
    for (size_t i = 0; i < assumption->count; i++) {
        const struct value_verdict *value = &assumption->values[i];
        if (value->fits != fits)
            continue;
        printf("%s%s", separator, value->value);
        separator = ", ";
        if (value->needs_luck)
            fputs(" (barring luck)", stdout);
        if (value->against.file) {
            fputs(" (", stdout);
            print_place(value->against.file, value->against.line);
            putchar(')');
        }
    }
}

static void print_assumption(const struct assumption_verdict *assumption)
{
    printf("%s%-14s%s ", colour(stdout, COLOUR_BOLD), assumption->name, colour(stdout, COLOUR_OFF));
    if (assumption->given) {
        fputs("held at ", stdout);
        text_print(stdout, assumption->given);
    } else {
        fputs(assumption->fitting == 1 ? "supports" : "cannot tell apart", stdout);
        print_values(assumption, true);
    }
    if (assumption->fitting < assumption->count) {
        fputs("; rules out", stdout);
        print_values(assumption, false);
    }
    putchar('\n');
}

static void print_best(const struct verdict *verdict)
{
    bool all_defaults = true;
    for (size_t i = 0; i < verdict->count; i++) {
        const struct assumption_verdict *assumption = &verdict->assumptions[i];
        if (!assumption->given && assumption->best == assumption->values[0].value)
            continue;
        printf("%s--assume %s=", all_defaults ? "" : " ", assumption->name);
        text_print(stdout, assumption->best);
        all_defaults = false;
    }
    puts(all_defaults ? "the defaults" : "");
}

static void print_verdict(const struct verdict *verdict)
{
    if (!verdict->count) {
        printf("Chip %s has no assumptions to fit.\n", verdict->chip->name);
        return;
    }
    for (size_t i = 0; i < verdict->count; i++)
        print_assumption(&verdict->assumptions[i]);
    if (verdict->unexplained) {
        fputs("No combination explains everything. The best leaves ", stdout);
        print_count(verdict->unexplained, "mismatch, at ", "mismatches, the first at ");
        print_place(verdict->first_unexplained.file, verdict->first_unexplained.line);
        fputs(".\n", stdout);
    }
    fputs("Best fit: ", stdout);
    print_best(verdict);
}

static void print_tally(const struct summary *summary)
{
    const struct tally *tally = &summary->tally;
    fputs(colour(stdout, summary->status == STATUS_OK ? COLOUR_GREEN : COLOUR_RED), stdout);
    if (summary->by_lines) {
        print_count(tally->reads, "line, ", "lines, ");
    } else {
        print_count(tally->cases, "case, ", "cases, ");
        print_count(tally->reads, "read, ", "reads, ");
    }
    print_count(summary->unexplained, "mismatch", "mismatches");
    if (summary->unexplained != tally->mismatches)
        printf(" at the best fit (%" PRIu64 " before fitting)", tally->mismatches);
    if (summary->fault_count) {
        fputs(" so far; ", stdout);
        print_count(summary->fault_count, "file", "files");
        fputs(" could not be read to the end", stdout);
    }
    puts(colour(stdout, COLOUR_OFF));
}

static void finish(const struct summary *summary, uint64_t index)
{
    (void)index;
    for (size_t i = 0; i < summary->source_count; i++) {
        fputs("Source: ", stdout);
        text_print(stdout, summary->sources[i]);
        putchar('\n');
    }
    for (size_t i = 0; i < summary->verdict_count; i++)
        print_verdict(&summary->verdicts[i]);
    if (summary->tally.reads || !summary->fault_count)
        print_tally(summary);
}

const struct report_form text_report = {print_mismatch, print_difference, finish};
