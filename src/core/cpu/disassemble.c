#include "core/cpu/disassemble.h"

#include <stdio.h>

static const struct instruction {
    char name[4];
    enum mode mode;
} instructions[256] = {
#define OPCODE(byte, operation, mode) [byte] = {#operation, mode},
#include "core/cpu/opcodes.def"
#undef OPCODE
};

static const struct syntax {
    unsigned length;
    char before[3], after[4];
} syntaxes[] = {
    [IMPLIED] = {1, "", ""},          [ACCUMULATOR] = {1, " a", ""},
    [IMMEDIATE] = {2, " #", ""},      [ZERO_PAGE] = {2, " ", ""},
    [ZERO_PAGE_X] = {2, " ", ",x"},   [ZERO_PAGE_Y] = {2, " ", ",y"},
    [X_INDIRECT] = {2, " (", ",x)"},  [INDIRECT] = {2, " (", ")"},
    [INDIRECT_Y] = {2, " (", "),y"},  [ABSOLUTE] = {3, " ", ""},
    [ABSOLUTE_X] = {3, " ", ",x"},    [ABSOLUTE_Y] = {3, " ", ",y"},
    [JUMP_INDIRECT] = {3, " (", ")"}, [JUMP_X_INDIRECT] = {3, " (", ",x)"},
    [RELATIVE] = {2, " ", ""},        [BIT_BRANCH] = {3, " ", ","},
    [ONE_CYCLE] = {1, "", ""},        [EIGHT_CYCLES] = {3, " ", ""},
};

static struct instruction decode(uint8_t opcode, bool has_bit_instructions)
{
    if (is_bit_instruction(opcode) && !has_bit_instructions)
        return (struct instruction){"nop", ONE_CYCLE};
    return instructions[opcode];
}

enum mode cpu_mode_of(uint8_t opcode)
{
    return instructions[opcode].mode;
}

unsigned cpu_instruction_length(uint8_t opcode, bool has_bit_instructions)
{
    return syntaxes[decode(opcode, has_bit_instructions).mode].length;
}

struct operand_text {
    char text[128];
};

static struct operand_text describe(cpu_address_namer *namer, void *context, uint16_t address,
                                    int digits)
{
    struct operand_text operand;
    const char *name = namer ? namer(context, address) : NULL;
    if (name)
        snprintf(operand.text, sizeof operand.text, "%s", name);
    else
        snprintf(operand.text, sizeof operand.text, "$%0*X", digits, address);
    return operand;
}

unsigned cpu_disassemble(const uint8_t bytes[CPU_LONGEST_INSTRUCTION], uint16_t address,
                         bool has_bit_instructions, cpu_address_namer *namer, void *context,
                         char *text, size_t size)
{
    struct instruction instruction = decode(bytes[0], has_bit_instructions);
    enum mode mode = instruction.mode;
    const struct syntax *syntax = &syntaxes[mode];

    struct operand_text operand = {""}, target = {""};
    if (mode == IMMEDIATE)
        operand = describe(NULL, NULL, bytes[1], 2);
    else if (mode == BIT_BRANCH || (syntax->length == 2 && mode != RELATIVE))
        operand = describe(namer, context, bytes[1], 2);
    else if (syntax->length == 3)
        operand = describe(namer, context, (uint16_t)(bytes[1] | bytes[2] << 8), 4);
    if (mode == RELATIVE || mode == BIT_BRANCH) {
        int8_t displacement = (int8_t)bytes[syntax->length - 1];
        target =
            describe(namer, context, (uint16_t)(address + (int)syntax->length + displacement), 4);
    }

    char bit[2] = "";
    if (is_bit_instruction(bytes[0]) && has_bit_instructions)
        bit[0] = (char)('0' + bit_of_instruction(bytes[0]));
    snprintf(text, size, "%s%s%s%s%s%s", instruction.name, bit, syntax->before, operand.text,
             syntax->after, target.text);
    return syntax->length;
}
