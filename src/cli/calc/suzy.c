/* `mathland calc suzy`: one operation, done through the registers of a fresh math block. */
#include "cli/calc/calc.h"

#include "observers/math_print.h"
#include "observers/phrase.h"
#include "text/number.h"
#include <inttypes.h>
#include <strings.h>

enum { MOST_OPERANDS = 4 };

/* The soonest that a program can write E after A: one more STA, in page mode. */
enum { QBERT_DELAY_TICKS = 18 };

struct operand {
    const char *name;
    uint16_t address; /* of its lowest byte */
    unsigned bytes;
};

static const struct operand ab = {"AB", ML_MATHB, 2}, cd = {"CD", ML_MATHD, 2},
                            np = {"NP", ML_MATHP, 2}, efgh = {"EFGH", ML_MATHH, 4},
                            jklm = {"JKLM", ML_MATHM, 4}, e = {"E", ML_MATHE, 1};

/* The first operand starts the operation, so it is written last. */
static const struct operation {
    const char *name;
    uint8_t modes;
    size_t required;
    const struct operand *operands[MOST_OPERANDS];
    const char *usage;
} operations[] = {
    {"mul", MATH_MUL, 2, {&ab, &cd}, "AB CD"},
    {"smul", MATH_SMUL, 2, {&ab, &cd}, "AB CD"},
    {"mac", MATH_MAC, 2, {&ab, &cd, &jklm}, "AB CD [JKLM]"},
    {"smac", MATH_SMAC, 2, {&ab, &cd, &jklm}, "AB CD [JKLM]"},
    {"div", 0, 2, {&efgh, &np}, "EFGH NP"},
    {"qbert", 0, 4, {&ab, &cd, &e, &np}, "AB CD E NP"},
};

/* Doing it */

static bool parse_operand(const char *text, const struct operand *operand, bool is_signed,
                          uint32_t *value, ml_error *error)
{
    uint64_t bits = 0;
    bool valid = (is_signed ? parse_signed_hex : parse_hex)(text, 8 * operand->bytes, &bits, error);
    *value = (uint32_t)bits;
    return valid;
}

static void write_operand(ml_suzy_math *math, const struct operand *operand, uint32_t value,
                          uint64_t tick)
{
    for (unsigned i = 0; i < operand->bytes; i++)
        ml_suzy_math_write(math, (uint16_t)(operand->address + i), (uint8_t)(value >> 8 * i), tick);
}

static void perform(ml_suzy_math *math, const struct operation *operation, const uint32_t *values)
{
    math_power_on(math);
    ml_suzy_math_write(math, ML_SPRSYS, operation->modes, 0);
    for (size_t i = MOST_OPERANDS; i-- > 0;)
        if (operation->operands[i] && operation->operands[i] != &e)
            write_operand(math, operation->operands[i], values[i], 0);
    if (operation->operands[2] == &e)
        write_operand(math, &e, values[2], QBERT_DELAY_TICKS);
}

/* Showing it */

struct answer {
    const ml_suzy_math *math;
    struct math_record record;
    struct math_snapshot end;
    const char *result_name;
    bool has_jklm;
    unsigned ticks_rest_on;
};

static struct answer answer_of(const ml_suzy_math *math)
{
    /* Late enough for no value to depend on when it is read. */
    uint64_t settled = math->operation.done_at + LONGEST_DIVIDE_TICKS + FULL_MULTIPLY_TICKS;
    struct math_record record = math_record(math);
    return (struct answer){
        .math = math,
        .record = record,
        .end = math_snapshot(math, settled),
        .result_name = record.kind == MATH_DIV ? "ABCD" : "EFGH",
        .has_jklm = math_writes_cell(&math->operation, MATH_JKLM),
        .ticks_rest_on =
            ml_suzy_math_rests_on(math, ML_SPRSYS, ML_SPRSYS_BUSY, record.started + MULTIPLY_TICKS),
    };
}

static struct math_value result_in(const struct answer *answer, const struct math_snapshot *state)
{
    return answer->record.kind == MATH_DIV ? state->abcd : state->efgh;
}

static void end_row(const struct answer *answer, unsigned rests_on)
{
    char text[MATH_TEXT_SIZE];
    if (rests_on)
        printf("  (assuming %s)", math_format_assumptions(answer->math, rests_on, text));
    putchar('\n');
}

static void print_value(const struct answer *answer, const char *name, struct math_value value)
{
    printf("%-7s %08" PRIX32 "  %" PRId64, name, value.value,
           math_in_mode(&answer->record, value.value));
    end_row(answer, value.rests_on);
}

static void print_flags(const struct answer *answer)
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

static void print_answer(const struct answer *answer)
{
    char text[MATH_TEXT_SIZE];
    puts(math_format_record(&answer->record, text));
    print_value(answer, answer->result_name, result_in(answer, &answer->end));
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

/* The state at a tick of the operation. Sign and accumulate come in after the last step. */
static struct math_snapshot state_at(const struct answer *answer, unsigned tick)
{
    struct math_snapshot state = math_snapshot(answer->math, answer->record.started + tick);
    if (state.ticks_left == 0) {
        state.progress.result = answer->record.result;
        state.progress.jklm = answer->record.jklm;
    }
    return state;
}

static void print_steps(const struct answer *answer)
{
    const char *jklm_title = answer->has_jklm ? "  JKLM    " : "";
    int width = answer->has_jklm ? 20 : 10;
    printf("\nThe work so far is a textbook model: the inside of Suzy is unknown.\n"
           "What the CPU reads while busy assumes early-read=%s.\n\n"
           "             %-*s  the CPU reads\ntick  step   %-8s%s    %-8s%s  SPRSYS\n",
           math_assumed_value(answer->math, ASSUME_EARLY_READ), width, "so far",
           answer->result_name, jklm_title, answer->result_name, jklm_title);
    for (unsigned tick = 0; tick <= answer->record.ticks; tick++) {
        struct math_snapshot state = state_at(answer, tick);
        printf("%4u  %2u/%-2u  %08" PRIX32, tick, state.progress.steps_done, state.progress.steps,
               state.progress.result);
        if (answer->has_jklm)
            printf("  %08" PRIX32, state.progress.jklm);
        printf("    %08" PRIX32, result_in(answer, &state).value);
        if (answer->has_jklm)
            printf("  %08" PRIX32, state.jklm.value);
        printf("  %02" PRIX32 " %s\n", state.status.value, state.ticks_left ? "busy" : "done");
    }
}

static void print_json_steps(const struct answer *answer)
{
    fputs(",\"steps\":[", stdout);
    for (unsigned tick = 0; tick <= answer->record.ticks; tick++) {
        struct math_snapshot state = state_at(answer, tick);
        printf("%s{\"tick\":%u,\"busy\":%s,\"step\":%u,\"result_so_far\":%" PRIu32
               ",\"result_read\":%" PRIu32 ",\"sprsys\":%" PRIu32,
               tick ? "," : "", tick, state.ticks_left ? "true" : "false",
               state.progress.steps_done, state.progress.result, result_in(answer, &state).value,
               state.status.value);
        if (answer->has_jklm)
            printf(",\"jklm_so_far\":%" PRIu32 ",\"jklm_read\":%" PRIu32, state.progress.jklm,
                   state.jklm.value);
        putchar('}');
    }
    putchar(']');
}

static void print_json(const struct answer *answer, bool steps)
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

/* The command */

static const struct operation *find_operation(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        if (strcasecmp(name, operations[i].name) == 0)
            return &operations[i];
    return NULL;
}

enum status calc_suzy(const struct calculation *calculation)
{
    const struct arguments *arguments = calculation->arguments;
    const struct operation *operation = find_operation(calculation->operation);
    size_t count = calculation->operand_count, position = 0;
    uint32_t values[MOST_OPERANDS] = {0};
    ml_suzy_math math = {0};
    ml_error error;

    if (!operation)
        return refuse_usage(arguments,
                            "Suzy has no operation '%s'; use mul, smul, mac, smac, div or qbert",
                            calculation->operation);
    if (count < operation->required || count > MOST_OPERANDS || !operation->operands[count - 1])
        return refuse_usage(arguments, "%s takes the operands %s", operation->name,
                            operation->usage);
    for (size_t i = 0; i < count; i++)
        if (!parse_operand(calculation->operands[i], operation->operands[i],
                           operation->modes & ML_SPRSYS_SIGNED, &values[i], &error))
            return refuse_usage(arguments, "%s: %s", operation->operands[i]->name, error.message);
    for (const char *setting; (setting = option_next(arguments, "--assume", &position));)
        if (!ml_suzy_math_assume(&math, setting, error.message, sizeof error.message))
            return refuse(&error);

    perform(&math, operation, values);
    struct answer answer = answer_of(&math);
    if (calculation->json) {
        print_json(&answer, calculation->steps);
    } else {
        print_answer(&answer);
        if (calculation->steps)
            print_steps(&answer);
    }
    return STATUS_OK;
}
