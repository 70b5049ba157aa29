/* `mathland calc sh3`: one instruction, executed from its opcode on a fresh bench. */
#include "cli/calc/calc.h"

#include "hwlog/chip.h"
#include "hwlog/sh3_bench.h"
#include "hwlog/sh3_syntax.h"
#include "os/memory.h"
#include "text/json.h"
#include "text/number.h"
#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { FACTORS = 2, FACTOR_SPACING = 0x1000, MOST_STEPS = 12, STEP_SIZE = 96 };

struct work {
    struct sh3_bench bench;
    uint32_t opcode;
    struct sh3_registers before;
    char steps[MOST_STEPS][STEP_SIZE];
    size_t step_count;
};

static enum sh3_operation operation_of(const struct work *work)
{
    return sh3_decode((uint16_t)work->opcode)->operation;
}

static bool multiplies(enum sh3_operation operation)
{
    return operation <= SH3_MAC_W;
}

static bool accumulates(enum sh3_operation operation)
{
    return operation == SH3_MAC_L || operation == SH3_MAC_W;
}

static bool is_signed(enum sh3_operation operation)
{
    return operation != SH3_MULU_W && operation != SH3_DMULU_L;
}

static unsigned factor_bits(enum sh3_operation operation)
{
    return operation == SH3_MULS_W || operation == SH3_MULU_W || operation == SH3_MAC_W ? 16 : 32;
}

/* Setting up */

static bool set_place(struct work *work, const char *name, const char *text, ml_error *error)
{
    const char *digits = hex_digits(text);
    struct chip_place place;
    uint64_t value;
    return sh3_chip.find(name, digits ? (unsigned)strlen(digits) : 0, &place, error) &&
           (place.bits > 1 ? parse_signed_hex : parse_hex)(text, place.bits, &value, error) &&
           sh3_chip.write(&work->bench, &place, value, error);
}

static bool read_setting(struct work *work, const char *word, ml_error *error)
{
    size_t length = strcspn(word, "=");
    if (!word[length])
        return error_set(error,
                         "'%.60s' is one operand too many; set a register as in r1=5, or quote an "
                         "instruction that has blanks",
                         word);
    char *name = allocate_text("%.*s", (int)length, word);
    for (char *c = name; *c; c++)
        *c = (char)toupper((unsigned char)*c);
    bool ok = set_place(work, name, word + length + 1, error);
    free(name);
    return ok;
}

/* The factors go to R1 and R2, or to where those point. */
static bool read_factors(struct work *work, const char *const *texts, ml_error *error)
{
    enum sh3_operation operation = operation_of(work);
    unsigned bits = factor_bits(operation);
    for (uint32_t i = 1; i <= FACTORS; i++) {
        uint64_t value;
        if (!(is_signed(operation) ? parse_signed_hex : parse_hex)(texts[i - 1], bits, &value,
                                                                   error))
            return false;
        work->bench.registers.r[i] = accumulates(operation) ? i * FACTOR_SPACING : (uint32_t)value;
        if (accumulates(operation))
            sh3_bench_store(&work->bench, i * FACTOR_SPACING, bits / 8, (uint32_t)value, NULL);
    }
    return true;
}

/* Takes the operation and any operands that have no name; `next` is then the first other one. */
static bool read_instruction(struct work *work, const struct calculation *calculation, size_t *next,
                             ml_error *error)
{
    const char *text = calculation->operation, *const *operands = calculation->operands;
    const struct sh3_instruction *named = sh3_find_mnemonic(text);
    *next = 0;
    if (calculation->operand_count && strchr(operands[0], ',')) {
        char *joined = allocate_text("%s %s", text, operands[(*next)++]);
        bool ok = sh3_assemble(joined, &work->opcode, error);
        free(joined);
        return ok;
    }
    if (!named || !multiplies(named->operation) || strpbrk(text, " \t"))
        return sh3_assemble(text, &work->opcode, error);

    work->opcode = sh3_with_r1_and_r2(named);
    if (calculation->operand_count < FACTORS)
        return error_set(error, "%s takes the operands A B%s", text,
                         accumulates(named->operation) ? " [MAC] [s=1]" : "");
    *next = FACTORS;
    bool has_mac = accumulates(named->operation) && calculation->operand_count > FACTORS &&
                   !strchr(operands[FACTORS], '=');
    return read_factors(work, operands, error) &&
           (!has_mac || set_place(work, "MAC", operands[(*next)++], error));
}

static bool set_up(struct work *work, const struct calculation *calculation, ml_error *error)
{
    size_t next, position = 0;
    if (!read_instruction(work, calculation, &next, error))
        return false;
    for (; next < calculation->operand_count; next++)
        if (!read_setting(work, calculation->operands[next], error))
            return false;
    for (const char *setting;
         (setting = option_next(calculation->arguments, "--assume", &position));)
        if (!sh3_chip.assume(&work->bench, setting, error))
            return false;
    work->before = work->bench.registers;
    return true;
}

/* Telling the steps */

static void add_step(struct work *work, const char *format, ...) PRINTF_LIKE(2, 3);

static void add_step(struct work *work, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(work->steps[work->step_count++], STEP_SIZE, format, arguments);
    va_end(arguments);
}

/* 0 is Rm's, and 1 is Rn's. */
static int64_t factor(const struct work *work, unsigned which)
{
    enum sh3_operation operation = operation_of(work);
    unsigned field = sh3_field((uint16_t)work->opcode, which ? SH3_N_SHIFT : SH3_M_SHIFT);
    uint32_t value =
        accumulates(operation) ? work->bench.accesses[!which].value : work->before.r[field];
    if (factor_bits(operation) == 16)
        return is_signed(operation) ? (int64_t)(int16_t)value : (uint16_t)value;
    return is_signed(operation) ? (int64_t)(int32_t)value : value;
}

static void add_arithmetic(struct work *work)
{
    enum sh3_operation operation = operation_of(work);
    uint64_t product = (uint64_t)factor(work, 0) * (uint64_t)factor(work, 1);
    add_step(work, "multiply %" PRId64 " x %" PRId64 " = %016" PRIX64, factor(work, 0),
             factor(work, 1), product);
    if (!accumulates(operation))
        return;
    if (operation == SH3_MAC_W && work->before.sr)
        add_step(work, "add MACL %08" PRIX32, work->before.macl);
    else
        add_step(work, "add MAC %016" PRIX64, sh3_mac_of(&work->before));
    if (work->before.sr)
        add_step(work, "%s %d bits", work->bench.outcome.saturated ? "clamp to" : "the sum fits in",
                 operation == SH3_MAC_W ? 32 : 48);
}

static void add_change(struct work *work, const char *name, uint32_t before, uint32_t after)
{
    if (before != after)
        add_step(work, "%s goes from %08" PRIX32 " to %08" PRIX32, name, before, after);
}

static void list_steps(struct work *work)
{
    const struct sh3_registers *before = &work->before, *after = &work->bench.registers;
    for (size_t i = 0; i < work->bench.access_count; i++) {
        const struct sh3_access *access = &work->bench.accesses[i];
        add_step(work, "%s %0*" PRIX32 " at %08" PRIX32, access->write ? "write" : "read",
                 2 * (int)access->size, access->value, access->address);
    }
    for (unsigned i = 0; i < SH3_REGISTER_COUNT; i++) {
        char name[sizeof "R15"];
        snprintf(name, sizeof name, "R%u", i);
        add_change(work, name, before->r[i], after->r[i]);
    }
    if (multiplies(operation_of(work)))
        add_arithmetic(work);
    add_change(work, "MACH", before->mach, after->mach);
    add_change(work, "MACL", before->macl, after->macl);
    if (before->sr != after->sr)
        add_step(work, "S becomes %d", after->sr != 0);
    if (work->step_count == 0)
        add_step(work, "nothing changes");
}

/* Showing it */

static void print_result(const struct work *work)
{
    const struct sh3_registers *after = &work->bench.registers;
    enum sh3_operation operation = operation_of(work);
    bool in_macl = operation <= SH3_MULU_W || (operation == SH3_MAC_W && after->sr);
    uint64_t value = sh3_mac_of(after);
    if (in_macl)
        value = is_signed(operation) ? (uint64_t)(int32_t)after->macl : after->macl;
    printf("result  %0*" PRIX64 "  ", in_macl ? 8 : 16, in_macl ? after->macl : value);
    printf(is_signed(operation) ? "%" PRId64 "%s\n" : "%" PRIu64 "%s\n", value,
           work->bench.outcome.saturated ? ", saturated" : "");
}

static void print_text(const struct work *work, bool steps)
{
    const struct sh3_bench *bench = &work->bench;
    const struct sh3_registers *after = &bench->registers;
    char text[SH3_TEXT_SIZE];
    printf("%s  (opcode %04" PRIX32 ")\n", sh3_disassemble((uint16_t)work->opcode, text),
           work->opcode);
    if (multiplies(operation_of(work)))
        print_result(work);
    printf("MACH    %08" PRIX32 "\nMACL    %08" PRIX32 "\nS       %d\n", after->mach, after->macl,
           after->sr != 0);
    for (unsigned i = 0; i < SH3_REGISTER_COUNT; i++)
        if (after->r[i] != work->before.r[i])
            printf("R%-7u%08" PRIX32 "\n", i, after->r[i]);
    if (bench->access_count && bench->accesses[0].write)
        printf("memory  [%" PRIX32 "] = %08" PRIX32 "\n", bench->accesses[0].address,
               bench->accesses[0].value);
    printf("cycles  issue %u, latency %u\n", bench->outcome.issue, bench->outcome.latency);
    const ml_sh3_assumption *assumption;
    for (unsigned i = 0; (assumption = ml_sh3_mac_assumption(i)); i++)
        if (bench->outcome.rests_on >> i & 1)
            printf("assumes %s=%s: %s\n", assumption->name,
                   assumption->values[bench->unit.assumed[i]], assumption->question);
    for (size_t i = 0; steps && i < work->step_count; i++)
        printf("%s%zu. %s\n", i ? "" : "\n", i + 1, work->steps[i]);
}

static void print_json(const struct work *work, bool steps)
{
    const struct sh3_bench *bench = &work->bench;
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
        sh3_disassemble((uint16_t)work->opcode, text), "opcode", (int)work->opcode, "mach",
        (json_int_t)after->mach, "macl", (json_int_t)after->macl, "s", after->sr != 0, "saturated",
        bench->outcome.saturated, "r", registers, "accesses", accesses, "issue",
        (int)bench->outcome.issue, "latency", (int)bench->outcome.latency, "rests_on", rests_on);
    if (steps)
        json_object_set_new(report, "steps", json_array());
    for (size_t i = 0; steps && i < work->step_count; i++)
        json_array_append_new(json_object_get(report, "steps"), json_string(work->steps[i]));
    json_print_line(report);
}

enum status calc_sh3(const struct calculation *calculation)
{
    struct work work = {0};
    ml_error error;
    if (!set_up(&work, calculation, &error))
        return refuse_usage(calculation->arguments, "%s", error.message);
    if (!sh3_bench_execute(&work.bench, (uint16_t)work.opcode, &error))
        return refuse(&error);
    list_steps(&work);
    (calculation->json ? print_json : print_text)(&work, calculation->steps);
    return STATUS_OK;
}
