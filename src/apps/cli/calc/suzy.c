/* What `mathland calc suzy` prints. */
#include "tools/calc/suzy.h"
#include "apps/cli/calc/calc.h"
#include "support/os/memory.h"
#include "support/text/json.h"
#include "support/text/phrase.h"
#include "tools/trace/math_print.h"
#include <inttypes.h>
#include <stdlib.h>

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

static json_t *steps_json(const struct suzy_answer *answer)
{
    json_t *steps = json_array();
    for (unsigned tick = 0; tick <= answer->record.ticks; tick++) {
        struct math_snapshot state = suzy_answer_at(answer, tick);
        json_t *step = json_pack("{si sb si sI sI si}", "tick", (int)tick, "busy",
                                 state.ticks_left != 0, "step", (int)state.progress.steps_done,
                                 "result_so_far", (json_int_t)state.progress.result, "result_read",
                                 (json_int_t)suzy_answer_result(answer, &state).value, "sprsys",
                                 (int)state.status.value);
        if (answer->has_jklm) {
            json_object_set_new(step, "jklm_so_far", json_integer(state.progress.jklm));
            json_object_set_new(step, "jklm_read", json_integer(state.jklm.value));
        }
        json_array_append_new(steps, step);
    }
    return steps;
}

static json_t *evidence_json(unsigned quirks)
{
    json_t *evidence = json_array();
    for (enum math_quirk quirk = 0; quirk < QUIRK_COUNT; quirk++) {
        const struct math_quirk_text *about = math_quirk_text(quirk);
        if (quirks >> quirk & 1)
            json_array_append_new(evidence, json_pack("{ss ss ss ss}", "quirk", about->name,
                                                      "meaning", about->meaning, "grade",
                                                      about->grade, "source", about->source));
    }
    return evidence;
}

/* The fields are a trace's, which prints them itself for speed. */
static json_t *operation_json(const struct math_record *record)
{
    struct memory_stream stream;
    fputs("{\"chip\":\"suzy\",", memory_stream_open(&stream));
    math_print_json(stream.file, record);
    fputc('}', stream.file);
    char *text = memory_stream_close(&stream);
    json_t *operation = json_loads(text, 0, NULL);
    free(text);
    return operation;
}

static void print_json(const struct suzy_answer *answer, bool steps)
{
    json_t *object = operation_json(&answer->record);
    json_object_set_new(object, "sprsys", json_integer(answer->end.status.value));
    json_object_set_new(object, "evidence", evidence_json(answer->record.quirks));
    if (steps)
        json_object_set_new(object, "steps", steps_json(answer));
    json_print_line(object);
}

bool show_suzy(const struct calc_request *request, struct calc_style style, ml_error *error)
{
    struct suzy_answer answer;
    if (!calc_suzy(request, &answer, error))
        return false;
    (style.json ? print_json : print_text)(&answer, style.steps);
    return true;
}
