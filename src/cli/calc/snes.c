/* `mathland calc snes`: one operation, done through the registers of fresh math units. */
#include "cli/calc/calc.h"

#include "base/error.h"
#include "snes/units.h"
#include "text/json.h"
#include "text/number.h"
#include <string.h>
#include <strings.h>

enum { OPERANDS = 2, MOST_HAZARDS = 2, MOST_WRITES = 3, LONGEST_WAIT = 999, NOT_GIVEN = -1 };

enum unit { MULTIPLIER, DIVIDER, PPU };

static const struct operation {
    const char *name, *alias;
    enum unit unit;
    const char *operands[OPERANDS];
    unsigned first_bits;
    uint16_t writes[MOST_WRITES]; /* the operands' bytes go to these in turn */
} operations[] = {
    {"mul", "mul", MULTIPLIER, {"WRMPYA", "WRMPYB"}, 8, {ML_SNES_WRMPYA, ML_SNES_WRMPYB}},
    {"div",
     "div",
     DIVIDER,
     {"WRDIV", "WRDIVB"},
     16,
     {ML_SNES_WRDIVL, ML_SNES_WRDIVH, ML_SNES_WRDIVB}},
    {"smul", "ppu", PPU, {"M7A", "M7B"}, 16, {ML_SNES_M7A, ML_SNES_M7A, ML_SNES_M7B}},
};

/* Waits count the cycles between the write that starts the operation and the access. */
struct request {
    const struct operation *operation;
    uint64_t values[OPERANDS];
    int wait, restart;
};

struct answer {
    unsigned cycles; /* that the operation takes */
    uint32_t rddiv, rdmpy, mpy;
    ml_snes_hazard hazards[MOST_HAZARDS];
    size_t hazard_count;
};

/* Keeps the first of each kind. */
static void note_hazard(void *context, const ml_snes_hazard *hazard)
{
    struct answer *answer = context;
    if (!answer->hazard_count || answer->hazards[answer->hazard_count - 1].kind != hazard->kind)
        answer->hazards[answer->hazard_count++] = *hazard;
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

static struct answer answer_after(const struct request *request, int wait)
{
    const struct operation *operation = request->operation;
    struct answer answer = {0};
    ml_snes_math math = {.handler = note_hazard, .context = &answer};
    ml_snes_math_reset(&math);
    unsigned last = operation->first_bits / 8;
    for (unsigned i = 0; i < last; i++)
        ml_snes_math_write(&math, operation->writes[i], (uint8_t)(request->values[0] >> 8 * i), i);
    ml_snes_math_write(&math, operation->writes[last], (uint8_t)request->values[1], last);

    uint64_t first_cycle = last + 1;
    if (operation->unit != PPU)
        answer.cycles = (unsigned)(ml_snes_math_done_at(&math) - first_cycle);
    if (request->restart != NOT_GIVEN && (wait == NOT_GIVEN || request->restart < wait))
        ml_snes_math_write(&math, operation->writes[last], (uint8_t)request->values[1],
                           first_cycle + (unsigned)request->restart);
    uint64_t cycle = wait == NOT_GIVEN ? ml_snes_math_done_at(&math) : first_cycle + (unsigned)wait;
    answer.rddiv = read_bytes(&math, ML_SNES_RDDIVL, 2, cycle, operation->unit == DIVIDER);
    answer.rdmpy = read_bytes(&math, ML_SNES_RDMPYL, 2, cycle, true);
    answer.mpy = read_bytes(&math, ML_SNES_MPYL, 3, cycle, true);
    return answer;
}

static bool is_early(const struct answer *answer)
{
    return answer->hazard_count &&
           answer->hazards[answer->hazard_count - 1].kind == ML_SNES_EARLY_READ;
}

static int valid_after(const struct request *request)
{
    struct request undisturbed = *request;
    undisturbed.restart = NOT_GIVEN;
    for (int wait = 0;; wait++) {
        struct answer answer = answer_after(&undisturbed, wait);
        if (!is_early(&answer))
            return wait;
    }
}

static long in_mode(const struct request *request, uint64_t value, unsigned bits)
{
    bool negative = request->operation->unit == PPU && value >> (bits - 1);
    return (long)value - (negative ? 1L << bits : 0);
}

static long result_of(const struct request *request, const struct answer *answer)
{
    enum unit unit = request->operation->unit;
    return unit == PPU ? in_mode(request, answer->mpy, 24)
                       : (long)(unit == DIVIDER ? answer->rddiv : answer->rdmpy);
}

static void print_alu(const struct request *request, const struct answer *answer)
{
    printf("RDMPY   %04X  %u\nRDDIV   %04X  %u\ncycles  %u", answer->rdmpy, answer->rdmpy,
           answer->rddiv, answer->rddiv, answer->cycles);
    if (valid_after(request) < (int)answer->cycles)
        printf(", but valid after %d: WRMPYA's top bits are zero", valid_after(request));
    putchar('\n');
    if (request->operation->unit == DIVIDER && request->values[1] == 0)
        puts("quirk   a zero divisor gives $FFFF, and leaves the dividend as the remainder");
    for (size_t i = 0; i < answer->hazard_count; i++) {
        const ml_snes_hazard *hazard = &answer->hazards[i];
        printf("hazard  %s, %u cycle%s too soon: %s\n        remedy: %s\n", hazard->name,
               hazard->cycles_early, hazard->cycles_early == 1 ? "" : "s", hazard->effect,
               hazard->remedy);
    }
}

static void print_steps(const struct request *request, unsigned cycles)
{
    if (request->operation->unit == PPU) {
        puts("\nThere are no steps: the product is there at once.");
        return;
    }
    puts("\ncycle  RDDIV  RDMPY");
    for (int wait = 0; wait <= (int)cycles; wait++) {
        struct answer step = answer_after(request, wait);
        printf("%5d  %04X   %04X   %s\n", wait, step.rddiv, step.rdmpy,
               is_early(&step)                                            ? "early"
               : request->restart != NOT_GIVEN && request->restart < wait ? "corrupt"
                                                                          : "valid");
    }
}

static void print_text(const struct request *request, const struct answer *answer, bool steps)
{
    const struct operation *operation = request->operation;
    printf("%s %ld %s %ld %s %ld", operation->name,
           in_mode(request, request->values[0], operation->first_bits),
           operation->unit == DIVIDER ? "/" : "x", in_mode(request, request->values[1], 8),
           answer->hazard_count ? "reads as" : "=", result_of(request, answer));
    if (operation->unit == DIVIDER)
        printf(", remainder %u", answer->rdmpy);
    putchar('\n');
    if (operation->unit == PPU)
        printf("MPY     %06X  %ld\ncycles  0\n", answer->mpy, result_of(request, answer));
    else
        print_alu(request, answer);
    if (steps)
        print_steps(request, answer->cycles);
}

static json_t *registers_json(const struct request *request, const struct answer *answer)
{
    if (request->operation->unit == PPU)
        return json_pack("{si}", "mpy", (int)answer->mpy);
    return json_pack("{si si}", "rddiv", (int)answer->rddiv, "rdmpy", (int)answer->rdmpy);
}

static json_t *steps_json(const struct request *request, unsigned cycles)
{
    json_t *steps = json_array();
    for (int wait = 0; wait <= (int)cycles; wait++) {
        struct answer step = answer_after(request, wait);
        json_t *row = json_pack("{si sb}", "cycle", wait, "early", is_early(&step));
        json_object_update_new(row, registers_json(request, &step));
        json_array_append_new(steps, row);
    }
    return steps;
}

static void print_json(const struct request *request, const struct answer *answer, bool steps)
{
    const struct operation *operation = request->operation;
    json_t *hazards = json_array();
    for (size_t i = 0; i < answer->hazard_count; i++) {
        const ml_snes_hazard *hazard = &answer->hazards[i];
        json_array_append_new(hazards,
                              json_pack("{ss si ss ss}", "hazard", hazard->name, "cycles_early",
                                        (int)hazard->cycles_early, "effect", hazard->effect,
                                        "remedy", hazard->remedy));
    }
    json_t *report = json_pack(
        "{ss ss si si si si si so}", "chip", "snes", "op", operation->name, "left",
        (int)in_mode(request, request->values[0], operation->first_bits), "right",
        (int)in_mode(request, request->values[1], 8), "result", (int)result_of(request, answer),
        "cycles", (int)answer->cycles, "valid_after", valid_after(request), "hazards", hazards);
    json_object_update_new(report, registers_json(request, answer));
    if (steps)
        json_object_set_new(report, "steps", steps_json(request, answer->cycles));
    json_print_line(report);
}

static bool read_timing(struct request *request, const char *word, ml_error *error)
{
    bool is_wait = strncasecmp(word, "wait=", strlen("wait=")) == 0;
    if (request->operation->unit == PPU)
        return error_set(error, "'%.60s' is one word too many: smul takes M7A M7B", word);
    if (!is_wait && strncasecmp(word, "restart=", strlen("restart=")) != 0)
        return error_set(error, "'%.60s' is neither wait=N nor restart=N", word);
    unsigned steps = request->operation->unit == DIVIDER ? SNES_DIVIDE_STEPS : SNES_MULTIPLY_STEPS;
    uint64_t cycles;
    if (!parse_decimal(strchr(word, '=') + 1, is_wait ? LONGEST_WAIT : steps - 1, &cycles, error))
        return false;
    *(is_wait ? &request->wait : &request->restart) = (int)cycles;
    return true;
}

static bool read_request(struct request *request, const struct calculation *calculation,
                         ml_error *error)
{
    const struct operation *operation = request->operation;
    if (option_given(calculation->arguments, "--assume"))
        return error_set(error, "the SNES's units have no assumptions; leave --assume out");
    if (calculation->operand_count < OPERANDS)
        return error_set(error, "%s takes the operands %s %s", operation->name,
                         operation->operands[0], operation->operands[1]);
    for (size_t i = 0; i < OPERANDS; i++) {
        ml_error cause;
        if (!(operation->unit == PPU ? parse_signed_hex : parse_hex)(calculation->operands[i],
                                                                     i ? 8 : operation->first_bits,
                                                                     &request->values[i], &cause))
            return error_set(error, "%s: %s", operation->operands[i], cause.message);
    }
    for (size_t i = OPERANDS; i < calculation->operand_count; i++)
        if (!read_timing(request, calculation->operands[i], error))
            return false;
    return true;
}

enum status calc_snes(const struct calculation *calculation)
{
    struct request request = {.wait = NOT_GIVEN, .restart = NOT_GIVEN};
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        if (strcasecmp(calculation->operation, operations[i].name) == 0 ||
            strcasecmp(calculation->operation, operations[i].alias) == 0)
            request.operation = &operations[i];
    if (!request.operation)
        return refuse_usage(calculation->arguments,
                            "the SNES has no operation '%s'; use mul, div, or smul for the PPU's "
                            "signed multiply",
                            calculation->operation);
    ml_error error;
    if (!read_request(&request, calculation, &error))
        return refuse_usage(calculation->arguments, "%s", error.message);
    struct answer answer = answer_after(&request, request.wait);
    (calculation->json ? print_json : print_text)(&request, &answer, calculation->steps);
    return STATUS_OK;
}
