/* What `mathland calc sh3` prints. */
#include "tools/calc/sh3.h"
#include "apps/cli/calc/calc.h"
#include "support/text/json.h"
#include "tools/logs/sh3_syntax.h"
#include <inttypes.h>

static void print_result(const struct sh3_answer *answer)
{
    printf("result  %0*" PRIX64 "  ", (int)answer->result_bits / 4,
           answer->result & UINT64_MAX >> (64 - answer->result_bits));
    printf(answer->result_signed ? "%" PRId64 "%s\n" : "%" PRIu64 "%s\n", answer->result,
           answer->bench.outcome.saturated ? ", saturated" : "");
}

static void print_text(const struct sh3_answer *answer, bool steps)
{
    const struct sh3_bench *bench = &answer->bench;
    const struct sh3_registers *after = &bench->registers;
    char text[SH3_TEXT_SIZE];
    printf("%s  (opcode %04" PRIX32 ")\n", sh3_disassemble((uint16_t)answer->opcode, text),
           answer->opcode);
    if (answer->result_bits)
        print_result(answer);
    printf("MACH    %08" PRIX32 "\nMACL    %08" PRIX32 "\nS       %d\n", after->mach, after->macl,
           after->sr != 0);
    for (unsigned i = 0; i < SH3_REGISTER_COUNT; i++)
        if (after->r[i] != answer->before.r[i])
            printf("R%-7u%08" PRIX32 "\n", i, after->r[i]);
    if (bench->access_count && bench->accesses[0].write)
        printf("memory  [%" PRIX32 "] = %08" PRIX32 "\n", bench->accesses[0].address,
               bench->accesses[0].value);
    printf("cycles  issue %u, latency %u\n", bench->outcome.issue, bench->outcome.latency);
    const ml_assumption *assumption;
    for (unsigned i = 0; (assumption = ml_sh3_mac_assumption(i)); i++)
        if (bench->outcome.rests_on >> i & 1)
            printf("assumes %s=%s: %s\n", assumption->name,
                   assumption->values[bench->unit.assumed[i]], assumption->question);
    for (size_t i = 0; steps && i < answer->step_count; i++)
        printf("%s%zu. %s\n", i ? "" : "\n", i + 1, answer->steps[i]);
}

static void print_json(const struct sh3_answer *answer, bool steps)
{
    const struct sh3_bench *bench = &answer->bench;
    const struct sh3_registers *after = &bench->registers;
    json_t *registers = json_array(), *accesses = json_array(), *rests_on = json_array();
    for (unsigned i = 0; i < SH3_REGISTER_COUNT; i++)
        json_array_append_new(registers, json_integer(after->r[i]));
    for (size_t i = 0; i < bench->access_count; i++) {
        const struct sh3_access *access = &bench->accesses[i];
        json_array_append_new(accesses,
                              json_pack("{sb sI si sI}", "write", access->write, "address",
                                        (json_int_t)access->address, "size", (int)access->size,
                                        "value", (json_int_t)access->value));
    }
    for (unsigned i = 0; i < SH3_ASSUMPTION_COUNT; i++)
        if (bench->outcome.rests_on >> i & 1)
            json_array_append_new(rests_on, json_string(ml_sh3_mac_assumption(i)->name));
    char text[SH3_TEXT_SIZE];
    json_t *report = json_pack(
        "{ss ss si sI sI sb sb so so si si so}", "chip", "sh3", "instruction",
        sh3_disassemble((uint16_t)answer->opcode, text), "opcode", (int)answer->opcode, "mach",
        (json_int_t)after->mach, "macl", (json_int_t)after->macl, "s", after->sr != 0, "saturated",
        bench->outcome.saturated, "r", registers, "accesses", accesses, "issue",
        (int)bench->outcome.issue, "latency", (int)bench->outcome.latency, "rests_on", rests_on);
    if (steps)
        json_object_set_new(report, "steps", json_array());
    for (size_t i = 0; steps && i < answer->step_count; i++)
        json_array_append_new(json_object_get(report, "steps"), json_string(answer->steps[i]));
    json_print_line(report);
}

bool show_sh3(const struct calc_request *request, struct calc_style style, ml_error *error)
{
    struct sh3_answer answer;
    if (!calc_sh3(request, &answer, error))
        return false;
    (style.json ? print_json : print_text)(&answer, style.steps);
    return true;
}
