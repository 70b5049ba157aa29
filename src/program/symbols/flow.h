/* Where an instruction may lead, for following code without running it. */
#ifndef SYMBOLS_FLOW_H
#define SYMBOLS_FLOW_H

#include "core/cpu/disassemble.h"

enum {
    OPCODE_JSR = 0x20,
    OPCODE_RTI = 0x40,
    OPCODE_JMP = 0x4C,
    OPCODE_RTS = 0x60,
    OPCODE_JMP_INDIRECT = 0x6C,
    OPCODE_JMP_INDEXED = 0x7C
};

struct instruction_flow {
    uint32_t next;
    uint16_t target;
    bool goes_on; /* to `next`, as a call is taken to */
    bool has_target, is_call;
};

static inline unsigned word_at(const uint8_t *bytes)
{
    return bytes[0] | (unsigned)bytes[1] << 8;
}

/* Reads only the instruction's own bytes. */
static inline struct instruction_flow instruction_flow(const uint8_t *code, uint16_t address)
{
    enum { BRA = 0x80, BRANCH_MASK = 0x1F, BRANCH_BITS = 0x10 };
    uint8_t opcode = code[0];
    struct instruction_flow flow = {
        .next = address + cpu_instruction_length(opcode, false),
        .goes_on = opcode != OPCODE_RTS && opcode != OPCODE_RTI && opcode != OPCODE_JMP &&
                   opcode != OPCODE_JMP_INDIRECT && opcode != OPCODE_JMP_INDEXED && opcode != BRA,
        .has_target = true,
        .is_call = opcode == OPCODE_JSR,
    };
    if (opcode == OPCODE_JSR || opcode == OPCODE_JMP)
        flow.target = (uint16_t)word_at(code + 1);
    else if (opcode == BRA || (opcode & BRANCH_MASK) == BRANCH_BITS)
        flow.target = (uint16_t)((int)flow.next + (int8_t)code[1]);
    else
        flow.has_target = false;
    return flow;
}

#endif
