/* What `mathland calc suzy` prints. */
#include "tools/calc/suzy.h"
#include "apps/cli/calc/calc.h"
#include "support/text/phrase.h"
#include "tools/trace/math_print.h"
#include <inttypes.h>

static void end_row(const struct suzy_answer *answer, unsigned rests_on)
{
    char text[MATH_TEXT_SIZE];
    if (rests_on)
        printf("  (assuming %s)", math_format_assumptions(&answer->math, rests_on, text));
    putchar('\n');
}

static void print_value(const struct suzy_answer *answer, const char *name, struct math_value value)
{
    printf("%-7s %08" PRIX32 "  %" PRId64, name, value.value,
           math_in_mode(&answer->record, value.value));
    end_row(answer, value.rests_on);
}

static void print_flags(const struct suzy_answer *answer)
{
    char text[MATH_TEXT_SIZE] = "";
    const struct phrase flags = {text, sizeof text, ", "};
    uint32_t status = answer->end.status.value;
    if (status & ML_SPRSYS_MATHBIT)
        phrase_add(&flags, answer->record.kind == MATH_DIV ? "divide by zero" : "overflow");
    if (status & ML_SPRSYS_LAST_CARRY)
        phrase_add(&flags, "last carry");
    if (status & ML_SPRSYS_UNSAFE)
        phrase_add(&flags, "unsafe access");
    printf("flags   SPRSYS=%02" PRIX32 ": %s", status, text);
    end_row(answer, answer->end.status.rests_on);
}

static void print_answer(const struct suzy_answer *answer)
{
    char text[MATH_TEXT_SIZE];
    puts(math_format_record(&answer->record, text));
    print_value(answer, answer->result_name, suzy_answer_result(answer, &answer->end));
    if (answer->has_jklm)
        print_value(answer, "JKLM", answer->end.jklm);
    print_flags(answer);
    printf("ticks   %u", answer->record.ticks);
    end_row(answer, answer->ticks_rest_on);

    if (answer->record.quirks == 0)
        puts("quirk   none");
    for (enum math_quirk quirk = 0; quirk < QUIRK_COUNT; quirk++) {
        const struct math_quirk_text *about = math_quirk_text(quirk);
        if (answer->record.quirks >> quirk & 1)
            printf("quirk   %s: %s\n        evidence: %s (%s)\n", about->name, about->meaning,
                   about->grade, about->source);
    }
}

static void print_steps(const struct suzy_answer *answer)
{
    const char *jklm_title = answer->has_jklm ? "  JKLM    " : "";
    int width = answer->has_jklm ? 20 : 10;
    printf("\nThe work so far is a textbook model: the inside of Suzy is unknown.\n"
           "What the CPU reads while busy assumes early-read=%s.\n\n"
           "             %-*s  the CPU reads\ntick  step   %-8s%s    %-8s%s  SPRSYS\n",
           math_assumed_value(&answer->math, ASSUME_EARLY_READ), width, "so far",
           answer->result_name, jklm_title, answer->result_name, jklm_title);
    for (unsigned tick = 0; tick <= answer->record.ticks; tick++) {
        struct math_snapshot state = suzy_answer_at(answer, tick);
        printf("%4u  %2u/%-2u  %08" PRIX32, tick, state.progress.steps_done, state.progress.steps,
               state.progress.result);
        if (answer->has_jklm)
            printf("  %08" PRIX32, state.progress.jklm);
        printf("    %08" PRIX32, suzy_answer_result(answer, &state).value);
        if (answer->has_jklm)
            printf("  %08" PRIX32, state.jklm.value);
        printf("  %02" PRIX32 " %s\n", state.status.value, state.ticks_left ? "busy" : "done");
    }
}

static void print_text(const struct suzy_answer *answer, bool steps)
{
    print_answer(answer);
    if (steps)
        print_steps(answer);
}

static void print_json_steps(const struct suzy_answer *answer)
{
    fputs(",\"steps\":[", stdout);
    for (unsigned tick = 0; tick <= answer->record.ticks; tick++) {
        struct math_snapshot state = suzy_answer_at(answer, tick);
        printf("%s{\"tick\":%u,\"busy\":%s,\"step\":%u,\"result_so_far\":%" PRIu32
               ",\"result_read\":%" PRIu32 ",\"sprsys\":%" PRIu32,
               tick ? "," : "", tick, state.ticks_left ? "true" : "false",
               state.progress.steps_done, state.progress.result,
               suzy_answer_result(answer, &state).value, state.status.value);
        if (answer->has_jklm)
            printf(",\"jklm_so_far\":%" PRIu32 ",\"jklm_read\":%" PRIu32, state.progress.jklm,
                   state.jklm.value);
        putchar('}');
    }
    putchar(']');
}

static void print_json(const struct suzy_answer *answer, bool steps)
{
    const char *comma = "";
    fputs("{\"chip\":\"suzy\",", stdout);
    math_print_json(stdout, &answer->record);
    printf(",\"sprsys\":%" PRIu32 ",\"evidence\":[", answer->end.status.value);
    for (enum math_quirk quirk = 0; quirk < QUIRK_COUNT; quirk++) {
        const struct math_quirk_text *about = math_quirk_text(quirk);
        if (answer->record.quirks >> quirk & 1) {
            printf("%s{\"quirk\":\"%s\",\"meaning\":\"%s\",\"grade\":\"%s\",\"source\":\"%s\"}",
                   comma, about->name, about->meaning, about->grade, about->source);
            comma = ",";
        }
    }
    putchar(']');
    if (steps)
        print_json_steps(answer);
    puts("}");
}

bool show_suzy(const struct calc_request *request, struct calc_style style, ml_error *error)
{
    struct suzy_answer answer;
    if (!calc_suzy(request, &answer, error))
        return false;
    (style.json ? print_json : print_text)(&answer, style.steps);
    return true;
}
