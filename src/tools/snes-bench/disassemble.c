#include "tools/snes-bench/disassemble.h"

#include <stdio.h>

static const struct {
    char name[4];
    enum cpu816_mode mode;
} opcodes[] = {
#define OPCODE(byte, operation, mode) [byte] = {#operation, MODE816_##mode},
#include "tools/snes-bench/opcodes.def"
#undef OPCODE
};

/* What an operand is added to, to make an address. */
enum origin { NO_ADDRESS, DIRECT_PAGE, DATA_BANK, PROGRAM_BANK, BANK_ZERO, NEXT_INSTRUCTION };

static const struct {
    const char *before, *after;
    unsigned bytes;
    enum origin origin;
} forms[] = {
    [MODE816_IMPLIED] = {"", "", 0, NO_ADDRESS},
    [MODE816_ACCUMULATOR] = {" a", "", 0, NO_ADDRESS},
    [MODE816_IMMEDIATE_M] = {" #", "", 1, NO_ADDRESS},
    [MODE816_IMMEDIATE_X] = {" #", "", 1, NO_ADDRESS},
    [MODE816_IMMEDIATE_BYTE] = {" #", "", 1, NO_ADDRESS},
    [MODE816_SIGNATURE] = {" ", "", 1, NO_ADDRESS},
    [MODE816_WORD] = {" ", "", 2, NO_ADDRESS},
    [MODE816_DIRECT] = {" ", "", 1, DIRECT_PAGE},
    [MODE816_DIRECT_X] = {" ", ",x", 1, DIRECT_PAGE},
    [MODE816_DIRECT_Y] = {" ", ",y", 1, DIRECT_PAGE},
    [MODE816_INDIRECT] = {" (", ")", 1, DIRECT_PAGE},
    [MODE816_X_INDIRECT] = {" (", ",x)", 1, DIRECT_PAGE},
    [MODE816_INDIRECT_Y] = {" (", "),y", 1, DIRECT_PAGE},
    [MODE816_INDIRECT_LONG] = {" [", "]", 1, DIRECT_PAGE},
    [MODE816_INDIRECT_LONG_Y] = {" [", "],y", 1, DIRECT_PAGE},
    [MODE816_ABSOLUTE] = {" ", "", 2, DATA_BANK},
    [MODE816_ABSOLUTE_X] = {" ", ",x", 2, DATA_BANK},
    [MODE816_ABSOLUTE_Y] = {" ", ",y", 2, DATA_BANK},
    [MODE816_LONG] = {" ", "", 3, BANK_ZERO},
    [MODE816_LONG_X] = {" ", ",x", 3, BANK_ZERO},
    [MODE816_STACK] = {" ", ",s", 1, NO_ADDRESS},
    [MODE816_STACK_INDIRECT_Y] = {" (", ",s),y", 1, NO_ADDRESS},
    [MODE816_RELATIVE] = {" ", "", 1, NEXT_INSTRUCTION},
    [MODE816_RELATIVE_LONG] = {" ", "", 2, NEXT_INSTRUCTION},
    [MODE816_TARGET] = {" ", "", 2, PROGRAM_BANK},
    [MODE816_VECTOR] = {" (", ")", 2, BANK_ZERO},
    [MODE816_VECTOR_X] = {" (", ",x)", 2, PROGRAM_BANK},
    [MODE816_VECTOR_LONG] = {" [", "]", 2, BANK_ZERO},
    [MODE816_BANKS] = {" ", "", 2, NO_ADDRESS},
};

static uint32_t address_of(const struct cpu816 *cpu, enum origin origin, uint32_t operand)
{
    if (origin == DIRECT_PAGE)
        return (cpu->d + operand) & 0xFFFF;
    if (origin == BANK_ZERO)
        return operand;
    return (uint32_t)(origin == DATA_BANK ? cpu->data_bank : cpu->program_bank) << 16 | operand;
}

unsigned cpu816_disassemble(const uint8_t bytes[CPU816_LONGEST_INSTRUCTION],
                            const struct cpu816 *cpu, cpu816_address_namer *namer,
                            const void *context, char *text, size_t size)
{
    const char *operation = opcodes[bytes[0]].name;
    enum cpu816_mode mode = opcodes[bytes[0]].mode;
    enum origin origin = forms[mode].origin;
    unsigned count = forms[mode].bytes + (mode == MODE816_IMMEDIATE_M && !(cpu->p & P816_SHORT_A)) +
                     (mode == MODE816_IMMEDIATE_X && !(cpu->p & P816_SHORT_INDEX));
    unsigned operand = 0;
    for (unsigned i = count; i > 0; i--)
        operand = operand << 8 | bytes[i];
    if (origin == NEXT_INSTRUCTION)
        operand = (cpu->pc + 1 + count + (count == 1 ? (operand ^ 0x80) - 0x80 : operand)) & 0xFFFF;

    char number[sizeof "#$00,#$00"] = "";
    if (mode == MODE816_BANKS) /* the source is written first, and stored second */
        snprintf(number, sizeof number, "#$%02X,#$%02X", bytes[2], bytes[1]);
    else if (count > 0)
        snprintf(number, sizeof number, "$%0*X",
                 origin == NEXT_INSTRUCTION ? 4 : 2 * (int)(count & 3), operand);
    const char *name = namer && origin ? namer(context, address_of(cpu, origin, operand)) : NULL;
    /* A name hides the operand's size, which decides the cycles; ca65's prefixes show it. */
    bool is_jump = bytes[0] == OP816_jsl_LONG || bytes[0] == OP816_jml_LONG;
    const char *prefix = !name || is_jump        ? ""
                         : count == 3            ? "f:"
                         : origin == DIRECT_PAGE ? "z:"
                                                 : "";
    snprintf(text, size, "%s%s%s%s%s", operation, forms[mode].before, prefix, name ? name : number,
             forms[mode].after);
    return 1 + count;
}
