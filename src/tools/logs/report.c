#include "tools/logs/report.h"

#include "support/text/text.h"

#include <inttypes.h>

static void put(FILE *stream, const char *text)
{
    if (text)
        fputs(text, stream);
}

static void print_place(FILE *stream, const char *file, unsigned long line)
{
    text_print(stream, file);
    if (line)
        fprintf(stream, ":%lu", line);
}

static void print_heading(FILE *stream, const struct report_style *style, const char *file,
                          unsigned long line)
{
    put(stream, style->bold);
    print_place(stream, file, line);
    put(stream, ":");
    put(stream, style->plain);
    put(stream, " ");
}

static void print_quoted(FILE *stream, const char *before, const char *text)
{
    fprintf(stream, "%s\"", before);
    text_print(stream, text);
    put(stream, "\"");
}

static void print_count(FILE *stream, uint64_t count, const char *one, const char *several)
{
    fprintf(stream, "%" PRIu64 " %s", count, count == 1 ? one : several);
}

const char *report_value(char text[REPORT_VALUE_SIZE], const struct log_step *read, uint64_t value)
{
    if (read->notation == IN_HEX)
        snprintf(text, REPORT_VALUE_SIZE, "%0*" PRIX64, (int)place_digits(&read->place), value);
    else if (read->notation == IN_SIGNED_DECIMAL && value >> (read->place.bits - 1))
        snprintf(text, REPORT_VALUE_SIZE, "-%" PRIu64, -value & place_mask(&read->place));
    else
        snprintf(text, REPORT_VALUE_SIZE, "%" PRIu64, value);
    return text;
}

void report_mismatch(FILE *stream, const struct report_style *style,
                     const struct mismatch *mismatch)
{
    const struct log_step *read = mismatch->read;
    const struct chip_reading *reading = &mismatch->reading;
    char value[REPORT_VALUE_SIZE];
    print_heading(stream, style, mismatch->in->file, read->line);
    print_quoted(stream, "case ", mismatch->in->name);
    put(stream, ": ");
    text_print(stream, read->name);
    fprintf(stream, " observed %s", report_value(value, read, read->value));
    fprintf(stream, ", emulated %s", report_value(value, read, reading->value));
    if (read->mask != place_mask(&read->place))
        fprintf(stream, ", mask %s", report_value(value, read, read->mask));
    const char *before = "; assumes ";
    for (unsigned i = 0; reading->rests_on >> i; i++) {
        if (!(reading->rests_on >> i & 1))
            continue;
        fprintf(stream, "%s%s=", before, chip_assumption(mismatch->in->chip, i)->name);
        text_print(stream, mismatch->assumed[i]);
        before = ", ";
    }
    if (reading->hazard.name)
        fprintf(stream, "; hazard %s: %s", reading->hazard.name, reading->hazard.effect);
    put(stream, "\n");
}

void report_difference(FILE *stream, const struct report_style *style,
                       const struct line_difference *difference)
{
    print_heading(stream, style, difference->at.file, difference->at.line);
    if (!difference->observed) {
        print_quoted(stream, "the log ends, but the cart goes on with ", difference->emulated);
        if (style->for_partial)
            fprintf(stream, "; %s if the capture was stopped early", style->for_partial);
    } else if (difference->emulated) {
        print_quoted(stream, "observed ", difference->observed);
        print_quoted(stream, ", emulated ", difference->emulated);
    } else {
        print_quoted(stream, "observed ", difference->observed);
        put(stream, ", but the cart is silent with ");
        print_count(stream, difference->lines, "line to go", "lines to go");
        if (style->for_patience)
            fprintf(stream, "; if it only pauses, %s", style->for_patience);
    }
    put(stream, "\n");
}

const char *report_message(char text[REPORT_MESSAGE_SIZE], const struct report_style *style,
                           const struct log_remark *remark)
{
    bool hints = remark->looks_decimal && style->for_decimal;
    snprintf(text, REPORT_MESSAGE_SIZE, "%s%s%s", remark->error.message,
             hints ? "; for decimal values, " : "", hints ? style->for_decimal : "");
    return text;
}

void report_remark(FILE *stream, const struct report_style *style, enum remark_kind kind,
                   const struct log_remark *remark)
{
    char text[REPORT_MESSAGE_SIZE];
    if (remark->file) {
        print_place(stream, remark->file, remark->line);
        put(stream, ": ");
    }
    put(stream, kind == REMARK_NOTE ? "note: " : "");
    text_print(stream, report_message(text, style, remark));
    put(stream, "\n");
}

/* The verdict */

static void print_values(FILE *stream, const struct assumption_verdict *assumption, bool fits)
{
    const char *separator = " ";
    for (size_t i = 0; i < assumption->count; i++) {
        const struct value_verdict *value = &assumption->values[i];
        if (value->fits != fits)
            continue;
        fprintf(stream, "%s%s", separator, value->value);
        separator = ", ";
        if (value->needs_luck)
            put(stream, " (barring luck)");
        if (value->by_one_seed)
            put(stream, " with the one seed tried");
        if (value->against.file) {
            put(stream, " (");
            print_place(stream, value->against.file, value->against.line);
            put(stream, ")");
        }
    }
}

static void print_assumption(FILE *stream, const struct report_style *style,
                             const struct assumption_verdict *assumption)
{
    put(stream, style->bold);
    fprintf(stream, "%-14s", assumption->name);
    put(stream, style->plain);
    if (assumption->given) {
        put(stream, " held at ");
        text_print(stream, assumption->given);
    } else if (assumption_fits_no_value(assumption)) {
        put(stream, " fits no value that we know");
    } else {
        put(stream, assumption->fitting == 1 ? " supports" : " cannot tell apart");
        print_values(stream, assumption, true);
    }
    if (assumption->fitting < assumption->count) {
        put(stream, "; rules out");
        print_values(stream, assumption, false);
    }
    put(stream, "\n");
}

static void print_best(FILE *stream, const struct report_style *style,
                       const struct fit_verdict *verdict)
{
    bool all_defaults = true;
    put(stream, "Best fit:");
    for (size_t i = 0; i < verdict->count; i++) {
        const struct assumption_verdict *assumption = &verdict->assumptions[i];
        if (!assumption->given && assumption->best == assumption->values[0].value)
            continue;
        put(stream, " ");
        put(stream, style->before_setting);
        fprintf(stream, "%s=", assumption->name);
        text_print(stream, assumption->best);
        all_defaults = false;
    }
    put(stream, all_defaults ? " the defaults\n" : "\n");
}

static void print_verdict(FILE *stream, const struct report_style *style,
                          const struct fit_verdict *verdict)
{
    if (!verdict->count) {
        fprintf(stream, "Chip %s has no assumptions to fit.\n", verdict->chip->name);
        return;
    }
    for (size_t i = 0; i < verdict->count; i++)
        print_assumption(stream, style, &verdict->assumptions[i]);
    if (verdict->unexplained) {
        put(stream, "No combination explains everything. The best leaves ");
        print_count(stream, verdict->unexplained, "mismatch, at ", "mismatches, the first at ");
        print_place(stream, verdict->first_unexplained.file, verdict->first_unexplained.line);
        if (verdict->unexplained > MOST_UNEXPLAINED_LISTED)
            fprintf(stream, "; %d are listed, and a plain comparison under the best fit lists all",
                    MOST_UNEXPLAINED_LISTED);
        put(stream, ".\n");
    }
    print_best(stream, style, verdict);
}

static void print_no_verdict(FILE *stream, const struct report_style *style,
                             const struct log_summary *summary)
{
    put(stream, "No verdict: ");
    print_count(stream, summary->tally.set_aside, "case is", "cases are");
    put(stream, " damaged, doubtful or missing.");
    if (style->for_skipping && summary->tally.reads && !summary->by_lines)
        fprintf(stream, " To judge by the others, %s.", style->for_skipping);
    put(stream, "\n");
}

static void print_tally(FILE *stream, const struct report_style *style,
                        const struct log_summary *summary)
{
    const struct log_tally *tally = &summary->tally;
    size_t faults = summary->lists[REMARK_FAULT].count;
    put(stream, summary->result == LOG_AGREES ? style->good : style->bad);
    if (summary->by_lines) {
        print_count(stream, tally->reads, "line, ", "lines, ");
    } else {
        print_count(stream, tally->cases, "case, ", "cases, ");
        print_count(stream, tally->reads, "read, ", "reads, ");
    }
    print_count(stream, summary->unexplained, "mismatch", "mismatches");
    if (summary->unexplained != tally->mismatches)
        fprintf(stream, " at the best fit (%" PRIu64 " before fitting)", tally->mismatches);
    if (faults) {
        put(stream, " so far; ");
        print_count(stream, faults, "file", "files");
        put(stream, " could not be read to the end");
    }
    if (tally->set_aside && summary->result != LOG_UNUSABLE) {
        put(stream, "; ");
        print_count(stream, tally->set_aside, "case", "cases");
        put(stream, " set aside or missing");
    }
    put(stream, style->plain);
    put(stream, "\n");
}

void report_summary(FILE *stream, const struct report_style *style,
                    const struct log_summary *summary)
{
    for (size_t i = 0; i < summary->source_count; i++) {
        put(stream, "Source: ");
        text_print(stream, summary->sources[i]);
        put(stream, "\n");
    }
    for (size_t i = 0; i < summary->verdict_count; i++)
        print_verdict(stream, style, &summary->verdicts[i]);
    if (summary->tally.reads || summary->result != LOG_UNUSABLE)
        print_tally(stream, style, summary);
    if (summary->tally.set_aside && summary->result == LOG_UNUSABLE)
        print_no_verdict(stream, style, summary);
}
