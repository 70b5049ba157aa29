/* One instruction, executed from its opcode on a fresh SH-3 multiply unit. */
#ifndef CALC_SH3_H
#define CALC_SH3_H

#include "tools/calc/calc.h"
#include "tools/logs/sh3_bench.h"

enum { SH3_MOST_STEPS = 12, SH3_STEP_SIZE = 96 };

struct sh3_answer {
    uint32_t opcode;
    struct sh3_registers before;
    struct sh3_bench bench; /* afterwards */

    unsigned result_bits; /* 32 for MACL, 64 for MAC, or 0 if it is no multiply */
    bool result_signed;
    uint64_t result; /* extended to 64 bits */

    char steps[SH3_MOST_STEPS][SH3_STEP_SIZE]; /* as sentences */
    size_t step_count;
};

bool calc_sh3(const struct calc_request *request, struct sh3_answer *answer, ml_error *error);

#endif
