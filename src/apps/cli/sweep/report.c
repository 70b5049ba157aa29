/* A sweep's summary, for people. */
#include "apps/cli/sweep/sweep.h"

#include "support/os/terminal.h"
#include "support/text/text.h"
#include <inttypes.h>
#include <math.h>
#include <string.h>

const char *count_text(uint64_t count, char text[COUNT_TEXT_SIZE])
{
    char digits[COUNT_TEXT_SIZE], *out = text;
    int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            *out++ = ',';
        *out++ = digits[i];
    }
    *out = '\0';
    return text;
}

const char *call_text(const struct sweep_subject *subject, const struct input *input,
                      char text[CALL_TEXT_SIZE])
{
    text_safe(text, LEXER_NAME_SIZE, subject->routine);
    size_t length = strlen(text);
    text[length++] = '(';
    for (unsigned i = 0; i < subject->parameter_count; i++) {
        char name[VARIABLE_NAME_SIZE] = "";
        if (subject->parameters[i].in_memory)
            text_safe(name, sizeof name, subject->parameters[i].name);
        length += (size_t)snprintf(
            text + length, CALL_TEXT_SIZE - length, "%s%s%s%s", i ? ", " : "", name,
            *name ? "=" : "", value_words(input->arguments[i], subject->parameters[i].is_u64).text);
    }
    snprintf(text + length, CALL_TEXT_SIZE - length, ")");
    return text;
}

static void print_count(FILE *stream, uint64_t count, const char *noun)
{
    char text[COUNT_TEXT_SIZE];
    fprintf(stream, "%s %s%s", count_text(count, text), noun, count == 1 ? "" : "s");
}

static void print_call(FILE *stream, const struct sweep_subject *subject, const struct input *input)
{
    char text[CALL_TEXT_SIZE];
    fputs(call_text(subject, input, text), stream);
}

static void print_after(FILE *stream, const char *words, const char *text)
{
    fputs(words, stream);
    text_print(stream, text);
}

static void print_range(FILE *stream, const char *words, const struct swept_parameter *parameter,
                        int64_t first, int64_t last)
{
    print_after(stream, words, parameter->name);
    print_after(stream, " = ", value_words(first, parameter->is_u64).text);
    if (last != first)
        print_after(stream, "..", value_words(last, parameter->is_u64).text);
}

/* Failures */

static bool told_earlier(const struct sweep_summary *summary, const struct told_hazard *hazard)
{
    for (const struct told_failure *failure = summary->failures;; failure++)
        for (unsigned i = 0; i < failure->hazard_count; i++)
            if (strcmp(failure->hazards[i].name, hazard->name) == 0)
                return &failure->hazards[i] != hazard;
}

static void print_failure(FILE *stream, const struct sweep_summary *summary, unsigned index)
{
    const struct told_failure *failure = &summary->failures[index];
    fputs(colour(stream, COLOUR_BOLD), stream);
    print_call(stream, &summary->subject, &summary->tally.first_failures[index]);
    fputs(colour(stream, COLOUR_OFF), stream);
    if (failure->variant)
        print_after(stream, " with ", failure->variant);
    print_after(stream, " ", failure->message);
    for (unsigned i = 0; i < failure->hazard_count; i++) {
        const struct told_hazard *hazard = &failure->hazards[i];
        fprintf(stream, "\n  %s", colour(stream, COLOUR_YELLOW));
        print_after(stream, "hazard ", hazard->name);
        fputs(colour(stream, COLOUR_OFF), stream);
        print_after(stream, " at ", hazard->place);
        print_after(stream, ": ", hazard->message);
        if (!told_earlier(summary, hazard))
            print_after(stream, "\n  remedy: ", hazard->remedy);
    }
    if (failure->advice)
        print_after(stream, "\n  ", failure->advice);
    print_after(stream, "\n  ", failure->command);
    fputc('\n', stream);
}

static void print_failures(FILE *stream, const struct sweep_summary *summary)
{
    const struct tally *tally = &summary->tally;
    char count[COUNT_TEXT_SIZE];
    for (unsigned i = 0; i < tally->kept_failures; i++)
        print_failure(stream, summary, i);
    if (tally->failures > tally->kept_failures)
        fprintf(stream, "and %s more\n", count_text(tally->failures - tally->kept_failures, count));
    if (tally->failures)
        fputc('\n', stream);
}

/* Figures */

static void print_inputs(FILE *stream, const struct sweep_summary *summary)
{
    const struct sweep_subject *subject = &summary->subject;
    char count[COUNT_TEXT_SIZE];
    fputs("inputs    ", stream);
    if (summary->shard.count > 1)
        fprintf(stream, "shard %" PRIu64 "/%" PRIu64 " of ", summary->shard.number,
                summary->shard.count);
    fputs(subject->parameter_count == 0 ? "none"
          : subject->sampled            ? "a sample of"
                                        : "all of",
          stream);
    for (unsigned i = 0; i < subject->parameter_count; i++) {
        const struct swept_parameter *parameter = &subject->parameters[i], *next = parameter + 1;
        if (parameter->in_memory && i + 1 < subject->parameter_count &&
            next->first == parameter->first && next->last == parameter->last)
            print_after(stream, i ? ", " : " ", parameter->name);
        else
            print_range(stream, i ? ", " : " ", parameter, parameter->first, parameter->last);
    }
    if (subject->given)
        print_after(stream, ", given ", subject->given);
    if (subject->where) {
        print_after(stream, " where ", subject->where);
        fprintf(stream, " (%s left out)", count_text(summary->tally.left_out, count));
    }
    fputc('\n', stream);
}

static void print_ticks(FILE *stream, const struct sweep_summary *summary)
{
    const struct tally *tally = &summary->tally;
    char least[COUNT_TEXT_SIZE], most[COUNT_TEXT_SIZE];
    fprintf(stream, "ticks     least %s, mean %.1f, most %s for ",
            count_text(tally->least_ticks, least), tally_mean_ticks(tally),
            count_text(tally->most_ticks, most));
    print_call(stream, &summary->subject, &tally->slowest);
    fputs(tally->returns < tally->calls ? ", of the calls that returned\n" : "\n", stream);
}

static void print_twin(FILE *stream, const struct sweep_summary *summary)
{
    const struct tally *tally = &summary->tally;
    char most[COUNT_TEXT_SIZE];
    print_after(stream, "against   ", summary->subject.same_as);
    fprintf(stream, ": mean %.1f, most %s; the routine is slower for ",
            (double)tally->twin_ticks / (double)tally->returns,
            count_text(tally->most_twin_ticks, most));
    print_count(stream, tally->slower_than_twin, "input");
    fputc('\n', stream);
}

static void print_stretch(FILE *stream, const char *words, const struct used_stretch *stretch)
{
    print_after(stream, words, stretch->name);
    if (!*stretch->name)
        fprintf(stream, stretch->first == stretch->last ? "$%04X" : "$%04X..$%04X", stretch->first,
                stretch->last);
    else if (stretch->first != stretch->start)
        fprintf(stream, stretch->first == stretch->last ? "+%d" : "+%d..%d",
                stretch->first - stretch->start, stretch->last - stretch->start);
}

static void print_memory(FILE *stream, const struct sweep_summary *summary, enum stretch_use use)
{
    enum { MOST_LISTED = 24 };
    size_t count = 0;
    for (size_t i = 0; i < summary->memory.count; i++) {
        const struct used_stretch *stretch = &summary->memory.items[i];
        if (stretch->use == use && count++ < MOST_LISTED)
            print_stretch(stream,
                          count > 1             ? ", "
                          : use == STRETCH_READ ? "reads     "
                                                : "writes    ",
                          stretch);
    }
    if (count > MOST_LISTED)
        fprintf(stream, " and %zu more", count - MOST_LISTED);
    if (count)
        fputc('\n', stream);
}

static void print_errors(FILE *stream, const struct sweep_summary *summary)
{
    const struct tally *tally = &summary->tally;
    fprintf(stream, "error     worst %+.6g for ", tally->worst_error);
    print_call(stream, &summary->subject, &tally->worst);
    /* Errors that cancel leave a trace of rounding, which is not worth showing. */
    double bias = fabs(tally_bias(tally)) > 1e-9 * tally_mean_error(tally) ? tally_bias(tally) : 0;
    fprintf(stream, ", mean %.6g, RMS %.6g, bias %+.6g\n", tally_mean_error(tally),
            tally_rms_error(tally), bias);
    if (fabs(tally->worst_error) < 1 || fabs(tally->worst_error) >= LARGEST_COUNTED_ERROR + 0.5)
        return;
    const char *words = "rounded   ";
    for (int i = 0; i < ERROR_COUNTS; i++) {
        char count[COUNT_TEXT_SIZE];
        if (tally->error_counts[i] == 0)
            continue;
        fprintf(stream, i == LARGEST_COUNTED_ERROR ? "%s%d: %s" : "%s%+d: %s", words,
                i - LARGEST_COUNTED_ERROR, count_text(tally->error_counts[i], count));
        words = "; ";
    }
    fputc('\n', stream);
}

static void print_findings(FILE *stream, const struct sweep_summary *summary, bool at_entry)
{
    const char *heading = at_entry ? "at entry  " : "consoles  ";
    bool any = false;
    for (unsigned i = 0; i < summary->finding_count; i++) {
        const struct sweep_finding *finding = &summary->findings[i];
        if (finding->at_entry != at_entry)
            continue;
        fputs(any ? "          " : heading, stream);
        print_after(stream, "depends on ", finding->name);
        fputs(" for ", stream);
        print_count(stream, finding->inputs, "input");
        print_after(stream, ": ", finding->text);
        fputc('\n', stream);
        any = true;
    }
    /* Of an input that fails anyway, only what would mend it is found. */
    if (!any && !summary->tally.failures && !(summary->tally.doubts & ~(1U << DOUBT_BOUNDS)))
        fprintf(stream, "%sdepends on %s\n", heading,
                at_entry ? (summary->subject.given ? "nothing but what is given"
                                                   : "no register, flag or scratch memory")
                         : "no assumption, and on nothing left in Suzy");
}

static void print_failure_kinds(FILE *stream, const struct sweep_summary *summary)
{
    static const char *const phrases[] = {
        [INPUT_NO_RETURN] = "did not return",
        [INPUT_BRK] = "hit BRK",
        [INPUT_UNBALANCED] = "unbalanced a stack",
        [INPUT_WRONG] = "wrong",
        [INPUT_TOO_SLOW] = "too slow",
        [INPUT_CONVENTION] = "broke the calling convention",
        [INPUT_STRAY_WRITE] = "with a stray write",
        [INPUT_ENTRY_STATE] = "for some callers only",
        [INPUT_HAZARD] = "with a hazard",
        [INPUT_OTHER_CONSOLE] = "on some consoles only",
    };
    const struct tally *tally = &summary->tally;
    const char *words = "failures  ";
    for (unsigned kind = INPUT_PASSES + 1; kind < VERDICT_KIND_COUNT; kind++) {
        char count[COUNT_TEXT_SIZE];
        if (tally->verdicts[kind] == 0)
            continue;
        fprintf(stream, "%s%s %s", words, count_text(tally->verdicts[kind], count), phrases[kind]);
        words = ", ";
    }
    for (unsigned i = 0; i < summary->subject.parameter_count; i++)
        print_range(stream, i ? ", " : "; all within ", &summary->subject.parameters[i],
                    tally->least_failing[i], tally->most_failing[i]);
    fputc('\n', stream);
    if (tally->verdicts[INPUT_NO_RETURN] && !summary->subject.max_ticks)
        fputs("          if the routine is only slow, allow it longer with --max-ticks\n", stream);
}

static void print_coverage(FILE *stream, const struct sweep_summary *summary)
{
    uint64_t done = summary->tally.calls + summary->tally.left_out;
    uint64_t total = shard_size(summary->shard, summary->subject.inputs);
    char count[COUNT_TEXT_SIZE];
    fprintf(stream, "covered   %s of ", count_text(done, count));
    print_count(stream, total, "input");
    fprintf(stream, " (%.1f%%)", floor(1000.0 * (double)done / (double)total) / 10);
    if (!summary->subject.sampled && summary->shard.count == 1) {
        fputs(", with all that come before ", stream);
        print_call(stream, &summary->subject, &summary->first_untried);
    }
    fputc('\n', stream);
}

/* Why a pass is less than a proof. */
static void print_limits(FILE *stream, const struct sweep_summary *summary)
{
    static const char *const doubts[DOUBT_COUNT] = {
        [DOUBT_LEFTOVERS] =
            "leftover bytes may reach the result, and not all their values were tried",
        [DOUBT_HARDWARE] = "hardware that is neither varied nor compared may matter",
        [DOUBT_VARIABLE] =
            "it reads a variable that the program changes, which needs --over or --given",
        [DOUBT_BOUNDS] = "it writes through a pointer or an index, whose bounds need --writes",
    };
    const struct sweep_subject *subject = &summary->subject;
    if (subject->sampled)
        fputs("; a sample, so not a proof", stream);
    else if (summary->shard.count > 1)
        fputs("; one shard, so not a proof", stream);
    if (!subject->checks_entry)
        fprintf(stream, "; not checked: %s%sthe state at entry, the calling convention",
                subject->any_console ? "" : "other consoles, ", subject->check ? "" : "hazards, ");
    if (subject->max_ticks)
        fputs("; a console takes more ticks for the display, and maybe to read a math register",
              stream);
    if (summary->tally.unproved) {
        fputs("; not a proof for ", stream);
        print_count(stream, summary->tally.unproved, "input");
    }
    const char *words = ": ";
    for (unsigned doubt = 0; doubt < DOUBT_COUNT; doubt++) {
        if (summary->tally.doubts >> doubt & 1) {
            print_after(stream, words, doubts[doubt]);
            words = "; ";
        }
    }
}

static void print_verdict(FILE *stream, const struct sweep_summary *summary)
{
    const struct tally *tally = &summary->tally;
    const struct sweep_subject *subject = &summary->subject;
    const struct used_stretch *unvaried = summary_unvaried(summary);
    bool passes = summary->complete && !tally->failures && !unvaried;
    enum colour ink = tally->failures ? COLOUR_RED : passes ? COLOUR_GREEN : COLOUR_YELLOW;
    fprintf(stream, "%s%s%s: ", colour(stream, ink),
            !summary->complete ? "INTERRUPTED"
            : tally->failures  ? "FAIL"
            : unvaried         ? "UNSETTLED"
                               : "PASS",
            colour(stream, COLOUR_OFF));
    print_count(stream, tally->calls, "call");
    fputs(", ", stream);
    print_count(stream, tally->failures, "failure");
    if (!subject->expect && !subject->approx && !subject->asserts && !subject->same_as)
        fputs("; the results were not checked, for want of --expect or --approx", stream);
    if (passes)
        print_limits(stream, summary);
    if (unvaried && !tally->failures) {
        print_stretch(stream, "; a few calls write ", unvaried);
        fputs(", which calls also read, and it was not varied: name it with --writes or --given",
              stream);
    }
    fputc('\n', stream);
}

void print_summary(FILE *stream, const struct sweep_summary *summary)
{
    const struct tally *tally = &summary->tally;
    print_failures(stream, summary);
    print_inputs(stream, summary);
    if (!summary->complete)
        print_coverage(stream, summary);
    if (tally->returns)
        print_ticks(stream, summary);
    if (tally->returns && summary->subject.same_as)
        print_twin(stream, summary);
    if (tally->returns && summary->subject.approx)
        print_errors(stream, summary);
    print_memory(stream, summary, STRETCH_READ);
    print_memory(stream, summary, STRETCH_WRITTEN);
    if (tally->calls && summary->subject.any_console)
        print_findings(stream, summary, false);
    if (tally->calls && summary->subject.checks_entry)
        print_findings(stream, summary, true);
    if (tally->failures)
        print_failure_kinds(stream, summary);
    print_verdict(stream, summary);
}
