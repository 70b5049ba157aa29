/* One operation of Suzy's, at each of its ticks. */
#include "apps/web/web.h"

#include "apps/web/request.h"
#include "tools/calc/suzy.h"

#include <stdlib.h>

static json_t *assumed(const struct suzy_answer *answer, unsigned rests_on)
{
    char text[MATH_TEXT_SIZE];
    return json_string(math_format_assumptions(&answer->math, rests_on, text));
}

static json_t *register_at(const struct suzy_answer *answer, const char *name, uint32_t so_far,
                           struct math_value read)
{
    return json_pack("{ss sI sI sI so}", "name", name, "soFar", (json_int_t)so_far, "read",
                     (json_int_t)read.value, "number",
                     (json_int_t)math_in_mode(&answer->record, read.value), "assumes",
                     assumed(answer, read.rests_on));
}

static json_t *block_at(const struct suzy_answer *answer, unsigned tick)
{
    struct math_snapshot state = suzy_answer_at(answer, tick);
    uint32_t status = state.status.value;
    json_t *registers =
        json_pack("[o]", register_at(answer, answer->result_name, state.progress.result,
                                     suzy_answer_result(answer, &state)));
    if (answer->has_jklm)
        json_array_append_new(registers,
                              register_at(answer, "JKLM", state.progress.jklm, state.jklm));
    return json_pack(
        "{si si so s{sb sb sb sb sb sb} so}", "step", (int)state.progress.steps_done, "steps",
        (int)state.progress.steps, "registers", registers, "flags", "sign", state.signed_mode,
        "accum", state.accumulate_mode, "busy", state.ticks_left != 0, "overflow",
        (status & ML_SPRSYS_MATHBIT) != 0, "carry", (status & ML_SPRSYS_LAST_CARRY) != 0, "unsafe",
        (status & ML_SPRSYS_UNSAFE) != 0, "flagsAssume", assumed(answer, state.status.rests_on));
}

/* For a QbertRoot, the ticks of the multiply come before those of the divide. Returns its formula,
 * or else null. */
static json_t *add_cut_multiply(json_t *ticks, const struct suzy_answer *answer,
                                struct calc_request asked)
{
    struct suzy_answer multiply;
    asked.operation = "mul";
    asked.operand_count = 2;
    if (!(answer->record.quirks >> QUIRK_QBERT_ROOT & 1) || !calc_suzy(&asked, &multiply, NULL))
        return json_null();
    for (unsigned tick = 0; multiply.record.started + tick < answer->record.started; tick++)
        json_array_append_new(ticks, block_at(&multiply, tick));
    char text[MATH_TEXT_SIZE];
    return json_pack("{ss sI}", "formula", math_format_record(&multiply.record, text), "ticks",
                     (json_int_t)json_array_size(ticks));
}

static json_t *describe(const struct suzy_answer *answer, const struct calc_request *asked)
{
    json_t *ticks = json_array(), *quirks = json_array();
    json_t *cut = add_cut_multiply(ticks, answer, *asked);
    for (unsigned tick = 0; tick <= answer->record.ticks; tick++)
        json_array_append_new(ticks, block_at(answer, tick));
    for (enum math_quirk quirk = 0; quirk < QUIRK_COUNT; quirk++) {
        const struct math_quirk_text *about = math_quirk_text(quirk);
        if (answer->record.quirks >> quirk & 1)
            json_array_append_new(quirks, json_pack("{ss ss ss ss}", "name", about->name, "meaning",
                                                    about->meaning, "grade", about->grade, "source",
                                                    about->source));
    }
    char text[MATH_TEXT_SIZE];
    return json_pack("{so ss so so so}", "cutShort", cut, "formula",
                     math_format_record(&answer->record, text), "ticks", ticks, "lengthAssumes",
                     assumed(answer, answer->ticks_rest_on), "quirks", quirks);
}

char *web_operate(const char *request_json)
{
    json_t *request = json_loads(request_json, 0, NULL);
    const char *operation = optional_text(request, "operation");
    struct calc_request asked = {.operation = operation ? operation : "",
                                 .decimal = request_flag(request, "decimal")};
    const char **operands = request_texts(request, "operands", &asked.operand_count);
    const char **assumptions = request_texts(request, "assumptions", &asked.assumption_count);
    asked.operands = operands;
    asked.assumptions = assumptions;

    struct suzy_answer answer;
    ml_error error;
    json_t *result =
        calc_suzy(&asked, &answer, &error) ? describe(&answer, &asked) : refusal(&error);
    free(operands);
    free(assumptions);
    json_decref(request);
    return answer_with(result);
}
