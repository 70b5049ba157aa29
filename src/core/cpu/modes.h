/* The addressing modes that opcodes.def names. */
#ifndef CPU_MODES_H
#define CPU_MODES_H

#include <stdbool.h>
#include <stdint.h>

enum mode {
    IMPLIED,
    ACCUMULATOR,     /* a */
    IMMEDIATE,       /* #n */
    ZERO_PAGE,       /* zp */
    ZERO_PAGE_X,     /* zp,x */
    ZERO_PAGE_Y,     /* zp,y */
    X_INDIRECT,      /* (zp,x) */
    INDIRECT,        /* (zp) */
    INDIRECT_Y,      /* (zp),y */
    ABSOLUTE,        /* abs */
    ABSOLUTE_X,      /* abs,x */
    ABSOLUTE_Y,      /* abs,y */
    JUMP_INDIRECT,   /* (abs) */
    JUMP_X_INDIRECT, /* (abs,x) */
    RELATIVE,        /* target */
    BIT_BRANCH,      /* zp,target */
    ONE_CYCLE,       /* the undefined $x3 and $xB */
    EIGHT_CYCLES,    /* the undefined $5C, three bytes long */
};

static inline bool is_in_zero_page(enum mode mode)
{
    return mode == ZERO_PAGE || mode == ZERO_PAGE_X || mode == ZERO_PAGE_Y;
}

/* RMB, SMB, BBR and BBS. On a Lynx I they are one-cycle NOPs (lynx-tests cpu). */
static inline bool is_bit_instruction(uint8_t opcode)
{
    return (opcode & 7) == 7;
}

static inline unsigned bit_of_instruction(uint8_t opcode)
{
    return opcode >> 4 & 7;
}

#endif
