#include "tools/calc/sh3.h"

#include "support/os/memory.h"
#include "tools/logs/chip.h"
#include "tools/logs/sh3_syntax.h"
#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

enum { FACTORS = 2, FACTOR_SPACING = 0x1000 };

static enum sh3_operation operation_of(const struct sh3_answer *answer)
{
    return sh3_decode((uint16_t)answer->opcode)->operation;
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

/* In hexadecimal, a value's digits tell a word of memory from a long. In decimal they cannot, so
 * memory has the width of what the instruction reads. */
static bool set_place(struct sh3_answer *answer, const struct calc_request *request,
                      const char *name, const char *text, ml_error *error)
{
    const char *digits = hex_digits(text);
    unsigned digit_count = digits ? (unsigned)strlen(digits) : 0;
    struct chip_place place;
    uint64_t value;
    if (request->decimal && (!digits || digits == text))
        digit_count = operation_of(answer) == SH3_MAC_W ? 4 : 8;
    return sh3_chip.find(name, digit_count, &place, error) &&
           calc_parse(request, text, place.bits, place.bits > 1, &value, error) &&
           sh3_chip.write(&answer->bench, &place, value, error);
}

static bool read_setting(struct sh3_answer *answer, const struct calc_request *request,
                         const char *word, ml_error *error)
{
    size_t length = strcspn(word, "=");
    if (!word[length])
        return error_set(error,
                         "'%.60s' is one operand too many; set a register as in r1=5, or quote an "
                         "instruction that has blanks",
                         word);
    char *name = allocate_text("%.*s", (int)length, word);
    if (request->decimal && name[0] == '[' && name[length - 1] == ']') {
        uint64_t address;
        name[length - 1] = '\0';
        bool valid = parse_decimal_bits(name + 1, 32, &address, error);
        free(name);
        if (!valid)
            return false;
        name = allocate_text("[%" PRIX64 "]", address);
    }
    for (char *c = name; *c; c++)
        *c = (char)toupper((unsigned char)*c);
    bool ok = set_place(answer, request, name, word + length + 1, error);
    free(name);
    return ok;
}

/* The factors go to R1 and R2, or to where those point. */
static bool read_factors(struct sh3_answer *answer, const struct calc_request *request,
                         ml_error *error)
{
    enum sh3_operation operation = operation_of(answer);
    unsigned bits = factor_bits(operation);
    for (uint32_t i = 1; i <= FACTORS; i++) {
        uint64_t value;
        if (!calc_parse(request, request->operands[i - 1], bits, is_signed(operation), &value,
                        error))
            return false;
        answer->bench.registers.r[i] =
            accumulates(operation) ? i * FACTOR_SPACING : (uint32_t)value;
        if (accumulates(operation))
            sh3_bench_store(&answer->bench, i * FACTOR_SPACING, bits / 8, (uint32_t)value, NULL);
    }
    return true;
}

/* Takes the operation and any operands that have no name; `next` is then the first other one. */
static bool read_instruction(struct sh3_answer *answer, const struct calc_request *request,
                             size_t *next, ml_error *error)
{
    const char *text = request->operation, *const *operands = request->operands;
    const struct sh3_instruction *named = sh3_find_mnemonic(text);
    *next = 0;
    if (request->operand_count && strchr(operands[0], ',')) {
        char *joined = allocate_text("%s %s", text, operands[(*next)++]);
        bool ok = sh3_assemble(joined, &answer->opcode, error);
        free(joined);
        return ok;
    }
    if (!named || !multiplies(named->operation) || strpbrk(text, " \t"))
        return sh3_assemble(text, &answer->opcode, error);

    answer->opcode = sh3_with_r1_and_r2(named);
    if (request->operand_count < FACTORS)
        return error_set(error, "%s takes the operands A B%s", text,
                         accumulates(named->operation) ? " [MAC] [s=1]" : "");
    *next = FACTORS;
    bool has_mac = accumulates(named->operation) && request->operand_count > FACTORS &&
                   !strchr(operands[FACTORS], '=');
    return read_factors(answer, request, error) &&
           (!has_mac || set_place(answer, request, "MAC", operands[(*next)++], error));
}

static bool set_up(struct sh3_answer *answer, const struct calc_request *request, ml_error *error)
{
    size_t next;
    if (!read_instruction(answer, request, &next, error))
        return false;
    for (; next < request->operand_count; next++)
        if (!read_setting(answer, request, request->operands[next], error))
            return false;
    for (size_t i = 0; i < request->assumption_count; i++)
        if (!ml_sh3_mac_assume(&answer->bench.unit, request->assumptions[i], error->message,
                               sizeof error->message))
            return false;
    answer->before = answer->bench.registers;
    return true;
}

/* Telling the steps */

static void add_step(struct sh3_answer *answer, const char *format, ...) PRINTF_LIKE(2, 3);

static void add_step(struct sh3_answer *answer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(answer->steps[answer->step_count++], SH3_STEP_SIZE, format, arguments);
    va_end(arguments);
}

/* 0 is Rm's, and 1 is Rn's. */
static int64_t factor(const struct sh3_answer *answer, unsigned which)
{
    enum sh3_operation operation = operation_of(answer);
    unsigned field = sh3_field((uint16_t)answer->opcode, which ? SH3_N_SHIFT : SH3_M_SHIFT);
    uint32_t value =
        accumulates(operation) ? answer->bench.accesses[!which].value : answer->before.r[field];
    if (factor_bits(operation) == 16)
        return is_signed(operation) ? (int64_t)(int16_t)value : (uint16_t)value;
    return is_signed(operation) ? (int64_t)(int32_t)value : value;
}

static void add_arithmetic(struct sh3_answer *answer)
{
    enum sh3_operation operation = operation_of(answer);
    uint64_t product = (uint64_t)factor(answer, 0) * (uint64_t)factor(answer, 1);
    add_step(answer, "multiply %" PRId64 " x %" PRId64 " = %016" PRIX64, factor(answer, 0),
             factor(answer, 1), product);
    if (!accumulates(operation))
        return;
    if (operation == SH3_MAC_W && answer->before.sr)
        add_step(answer, "add MACL %08" PRIX32, answer->before.macl);
    else
        add_step(answer, "add MAC %016" PRIX64, sh3_mac_of(&answer->before));
    if (answer->before.sr)
        add_step(answer, "%s %d bits",
                 answer->bench.outcome.saturated ? "clamp to" : "the sum fits in",
                 operation == SH3_MAC_W ? 32 : 48);
}

static void add_change(struct sh3_answer *answer, const char *name, uint32_t before, uint32_t after)
{
    if (before != after)
        add_step(answer, "%s goes from %08" PRIX32 " to %08" PRIX32, name, before, after);
}

static void list_steps(struct sh3_answer *answer)
{
    const struct sh3_registers *before = &answer->before, *after = &answer->bench.registers;
    for (size_t i = 0; i < answer->bench.access_count; i++) {
        const struct sh3_access *access = &answer->bench.accesses[i];
        add_step(answer, "%s %0*" PRIX32 " at %08" PRIX32, access->write ? "write" : "read",
                 2 * (int)access->size, access->value, access->address);
    }
    for (unsigned i = 0; i < SH3_REGISTER_COUNT; i++) {
        char name[sizeof "R15"];
        snprintf(name, sizeof name, "R%u", i);
        add_change(answer, name, before->r[i], after->r[i]);
    }
    if (multiplies(operation_of(answer)))
        add_arithmetic(answer);
    add_change(answer, "MACH", before->mach, after->mach);
    add_change(answer, "MACL", before->macl, after->macl);
    if (before->sr != after->sr)
        add_step(answer, "S becomes %d", after->sr != 0);
    if (answer->step_count == 0)
        add_step(answer, "nothing changes");
}

static void take_result(struct sh3_answer *answer)
{
    const struct sh3_registers *after = &answer->bench.registers;
    enum sh3_operation operation = operation_of(answer);
    bool in_macl = operation <= SH3_MULU_W || (operation == SH3_MAC_W && after->sr);
    answer->result_bits = in_macl ? 32 : 64;
    answer->result_signed = is_signed(operation);
    answer->result = sh3_mac_of(after);
    if (in_macl)
        answer->result = is_signed(operation) ? (uint64_t)(int32_t)after->macl : after->macl;
}

bool calc_sh3(const struct calc_request *request, struct sh3_answer *answer, ml_error *error)
{
    memset(answer, 0, sizeof *answer);
    if (!set_up(answer, request, error) ||
        !sh3_bench_execute(&answer->bench, (uint16_t)answer->opcode, error))
        return false;
    if (multiplies(operation_of(answer)))
        take_result(answer);
    list_steps(answer);
    return true;
}
