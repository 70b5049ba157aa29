#include "tools/calc/snes.h"

#include "core/base/error.h"
#include "core/snes/units.h"
#include <string.h>
#include <strings.h>

enum { OPERANDS = 2, MOST_WRITES = 3, LONGEST_WAIT = 999, NOT_GIVEN = -1 };

static const struct snes_recipe {
    const char *name, *alias;
    enum snes_calc_unit unit;
    const char *operands[OPERANDS];
    unsigned first_bits;
    uint16_t writes[MOST_WRITES]; /* the operands' bytes go to these in turn */
} operations[] = {
    {"mul", "mul", SNES_CALC_MULTIPLIER, {"WRMPYA", "WRMPYB"}, 8, {ML_SNES_WRMPYA, ML_SNES_WRMPYB}},
    {"div",
     "div",
     SNES_CALC_DIVIDER,
     {"WRDIV", "WRDIVB"},
     16,
     {ML_SNES_WRDIVL, ML_SNES_WRDIVH, ML_SNES_WRDIVB}},
    {"smul", "ppu", SNES_CALC_PPU, {"M7A", "M7B"}, 16, {ML_SNES_M7A, ML_SNES_M7A, ML_SNES_M7B}},
};

/* Waits count the cycles between the write that starts the operation and the access. */
struct snes_plan {
    const struct snes_recipe *operation;
    uint64_t values[OPERANDS];
    int wait, restart;
};

/* Keeps the first of each kind. */
static void note_hazard(void *context, const ml_snes_hazard *hazard)
{
    struct snes_reading *reading = context;
    if (!reading->hazard_count || reading->hazards[reading->hazard_count - 1].kind != hazard->kind)
        reading->hazards[reading->hazard_count++] = *hazard;
}

static uint32_t read_bytes(ml_snes_math *math, uint16_t address, unsigned count, uint64_t cycle,
                           bool is_wanted)
{
    uint32_t value = 0;
    for (uint16_t at = (uint16_t)(address + count); at-- > address;)
        value = value << 8 | (is_wanted ? ml_snes_math_read(math, at, cycle)
                                        : ml_snes_math_peek(math, at, cycle));
    return value;
}

static struct snes_reading reading_after(const struct snes_plan *plan, int wait, unsigned *cycles)
{
    const struct snes_recipe *operation = plan->operation;
    struct snes_reading reading = {0};
    ml_snes_math math = {.handler = note_hazard, .context = &reading};
    ml_snes_math_reset(&math);
    unsigned last = operation->first_bits / 8;
    for (unsigned i = 0; i < last; i++)
        ml_snes_math_write(&math, operation->writes[i], (uint8_t)(plan->values[0] >> 8 * i), i);
    ml_snes_math_write(&math, operation->writes[last], (uint8_t)plan->values[1], last);

    uint64_t first_cycle = last + 1;
    if (cycles && operation->unit != SNES_CALC_PPU)
        *cycles = (unsigned)(ml_snes_math_done_at(&math) - first_cycle);
    reading.restarted = plan->restart != NOT_GIVEN && (wait == NOT_GIVEN || plan->restart < wait);
    if (reading.restarted)
        ml_snes_math_write(&math, operation->writes[last], (uint8_t)plan->values[1],
                           first_cycle + (unsigned)plan->restart);
    uint64_t cycle = wait == NOT_GIVEN ? ml_snes_math_done_at(&math) : first_cycle + (unsigned)wait;
    reading.rddiv =
        read_bytes(&math, ML_SNES_RDDIVL, 2, cycle, operation->unit == SNES_CALC_DIVIDER);
    reading.rdmpy = read_bytes(&math, ML_SNES_RDMPYL, 2, cycle, true);
    reading.mpy = read_bytes(&math, ML_SNES_MPYL, 3, cycle, true);
    reading.early = reading.hazard_count &&
                    reading.hazards[reading.hazard_count - 1].kind == ML_SNES_EARLY_READ;
    return reading;
}

static bool read_timing(struct snes_plan *plan, const char *word, ml_error *error)
{
    bool is_wait = strncasecmp(word, "wait=", strlen("wait=")) == 0;
    if (plan->operation->unit == SNES_CALC_PPU)
        return error_set(error, "'%.60s' is one word too many: smul takes M7A M7B", word);
    if (!is_wait && strncasecmp(word, "restart=", strlen("restart=")) != 0)
        return error_set(error, "'%.60s' is neither wait=N nor restart=N", word);
    unsigned steps =
        plan->operation->unit == SNES_CALC_DIVIDER ? SNES_DIVIDE_STEPS : SNES_MULTIPLY_STEPS;
    uint64_t cycles;
    if (!parse_decimal(strchr(word, '=') + 1, is_wait ? LONGEST_WAIT : steps - 1, &cycles, error))
        return false;
    *(is_wait ? &plan->wait : &plan->restart) = (int)cycles;
    return true;
}

static bool read_plan(struct snes_plan *plan, const struct calc_request *request, ml_error *error)
{
    const struct snes_recipe *operation = plan->operation;
    if (request->assumption_count != 0)
        return error_set(error, "the SNES's units have no assumptions to choose from");
    if (request->operand_count < OPERANDS)
        return error_set(error, "%s takes the operands %s %s", operation->name,
                         operation->operands[0], operation->operands[1]);
    for (size_t i = 0; i < OPERANDS; i++) {
        ml_error cause;
        if (!calc_parse(request, request->operands[i], i ? 8 : operation->first_bits,
                        operation->unit == SNES_CALC_PPU, &plan->values[i], &cause))
            return error_set(error, "%s: %s", operation->operands[i], cause.message);
    }
    for (size_t i = OPERANDS; i < request->operand_count; i++)
        if (!read_timing(plan, request->operands[i], error))
            return false;
    return true;
}

static unsigned valid_after(struct snes_plan plan)
{
    int wait = 0;
    plan.restart = NOT_GIVEN;
    while (reading_after(&plan, wait, NULL).early)
        wait++;
    return (unsigned)wait;
}

static int in_mode(enum snes_calc_unit unit, uint64_t value, unsigned bits)
{
    bool negative = unit == SNES_CALC_PPU && value >> (bits - 1);
    return (int)value - (negative ? 1 << bits : 0);
}

bool calc_snes(const struct calc_request *request, struct snes_answer *answer, ml_error *error)
{
    struct snes_plan plan = {.wait = NOT_GIVEN, .restart = NOT_GIVEN};
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        if (strcasecmp(request->operation, operations[i].name) == 0 ||
            strcasecmp(request->operation, operations[i].alias) == 0)
            plan.operation = &operations[i];
    if (!plan.operation)
        return error_set(error,
                         "the SNES has no operation '%.60s'; use mul, div, or smul for the PPU's "
                         "signed multiply",
                         request->operation);
    if (!read_plan(&plan, request, error))
        return false;

    enum snes_calc_unit unit = plan.operation->unit;
    *answer = (struct snes_answer){
        .name = plan.operation->name,
        .unit = unit,
        .left = in_mode(unit, plan.values[0], plan.operation->first_bits),
        .right = in_mode(unit, plan.values[1], 8),
        .valid_after = valid_after(plan),
    };
    answer->reading = reading_after(&plan, plan.wait, &answer->cycles);
    answer->result =
        unit == SNES_CALC_PPU
            ? in_mode(unit, answer->reading.mpy, 24)
            : (int)(unit == SNES_CALC_DIVIDER ? answer->reading.rddiv : answer->reading.rdmpy);
    for (unsigned wait = 0; wait <= answer->cycles; wait++)
        answer->steps[wait] = reading_after(&plan, (int)wait, NULL);
    return true;
}
