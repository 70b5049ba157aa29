#include "tools/calc/suzy.h"

#include "core/base/error.h"
#include <strings.h>

enum { MOST_OPERANDS = 4 };

/* The soonest that a program can write E after A: one more STA, in page mode. */
enum { QBERT_DELAY_TICKS = 18 };

struct suzy_operand {
    const char *name;
    uint16_t address; /* of its lowest byte */
    unsigned bytes;
};

static const struct suzy_operand ab = {"AB", ML_MATHB, 2}, cd = {"CD", ML_MATHD, 2},
                                 np = {"NP", ML_MATHP, 2}, efgh = {"EFGH", ML_MATHH, 4},
                                 jklm = {"JKLM", ML_MATHM, 4}, e = {"E", ML_MATHE, 1};

/* The first operand starts the operation, so it is written last. */
static const struct suzy_recipe {
    const char *name;
    uint8_t modes;
    size_t required;
    const struct suzy_operand *operands[MOST_OPERANDS];
    const char *usage;
} operations[] = {
    {"mul", MATH_MUL, 2, {&ab, &cd}, "AB CD"},
    {"smul", MATH_SMUL, 2, {&ab, &cd}, "AB CD"},
    {"mac", MATH_MAC, 2, {&ab, &cd, &jklm}, "AB CD [JKLM]"},
    {"smac", MATH_SMAC, 2, {&ab, &cd, &jklm}, "AB CD [JKLM]"},
    {"div", 0, 2, {&efgh, &np}, "EFGH NP"},
    {"qbert", 0, 4, {&ab, &cd, &e, &np}, "AB CD E NP"},
};

static const struct suzy_recipe *find_operation(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        if (strcasecmp(name, operations[i].name) == 0)
            return &operations[i];
    return NULL;
}

static void write_operand(ml_suzy_math *math, const struct suzy_operand *operand, uint32_t value,
                          uint64_t tick)
{
    for (unsigned i = 0; i < operand->bytes; i++)
        ml_suzy_math_write(math, (uint16_t)(operand->address + i), (uint8_t)(value >> 8 * i), tick);
}

static void perform(ml_suzy_math *math, const struct suzy_recipe *operation, const uint32_t *values)
{
    math_power_on(math);
    ml_suzy_math_write(math, ML_SPRSYS, operation->modes, 0);
    for (size_t i = MOST_OPERANDS; i-- > 0;)
        if (operation->operands[i] && operation->operands[i] != &e)
            write_operand(math, operation->operands[i], values[i], 0);
    if (operation->operands[2] == &e)
        write_operand(math, &e, values[2], QBERT_DELAY_TICKS);
}

static void fill_answer(struct suzy_answer *answer)
{
    const ml_suzy_math *math = &answer->math;
    uint64_t settled =
        math->operation.done_at + math_divide_ticks(0) + math_multiply_ticks(MATH_SMAC, 0);
    answer->record = math_record(math);
    answer->end = math_snapshot(math, settled);
    answer->result_name = answer->record.kind == MATH_DIV ? "ABCD" : "EFGH";
    answer->has_jklm = math_writes_cell(&math->operation, MATH_JKLM);
    answer->ticks_rest_on = ml_suzy_math_rests_on(
        math, ML_SPRSYS, ML_SPRSYS_BUSY, answer->record.started + math_multiply_ticks(MATH_MUL, 0));
}

bool calc_suzy(const struct calc_request *request, struct suzy_answer *answer, ml_error *error)
{
    const struct suzy_recipe *operation = find_operation(request->operation);
    size_t count = request->operand_count;
    uint32_t values[MOST_OPERANDS] = {0};
    ml_error cause;

    *answer = (struct suzy_answer){0};
    if (!operation)
        return error_set(error,
                         "Suzy has no operation '%.60s'; use mul, smul, mac, smac, div or qbert",
                         request->operation);
    if (count < operation->required || count > MOST_OPERANDS || !operation->operands[count - 1])
        return error_set(error, "%s takes the operands %s", operation->name, operation->usage);
    for (size_t i = 0; i < count; i++) {
        const struct suzy_operand *operand = operation->operands[i];
        uint64_t value;
        if (!calc_parse(request, request->operands[i], 8 * operand->bytes,
                        operation->modes & ML_SPRSYS_SIGNED, &value, &cause))
            return error_set(error, "%s: %s", operand->name, cause.message);
        values[i] = (uint32_t)value;
    }
    for (size_t i = 0; i < request->assumption_count; i++)
        if (!ml_suzy_math_assume(&answer->math, request->assumptions[i], cause.message,
                                 sizeof cause.message))
            return error_set(error, "%s", cause.message);

    perform(&answer->math, operation, values);
    fill_answer(answer);
    return true;
}

struct math_snapshot suzy_answer_at(const struct suzy_answer *answer, unsigned tick)
{
    struct math_snapshot state = math_snapshot(&answer->math, answer->record.started + tick);
    if (state.ticks_left == 0) {
        state.progress.result = answer->record.result;
        state.progress.jklm = answer->record.jklm;
    }
    return state;
}

struct math_value suzy_answer_result(const struct suzy_answer *answer,
                                     const struct math_snapshot *state)
{
    return answer->record.kind == MATH_DIV ? state->abcd : state->efgh;
}
