/* One operation, done through the registers of fresh SNES math units. */
#ifndef CALC_SNES_H
#define CALC_SNES_H

#include "tools/calc/calc.h"
#include <mathland/snes.h>

enum { SNES_CALC_MOST_HAZARDS = 2, SNES_CALC_MOST_CYCLES = 16 };

enum snes_calc_unit { SNES_CALC_MULTIPLIER, SNES_CALC_DIVIDER, SNES_CALC_PPU };

/* What the CPU finds if it reads the results in one cycle. */
struct snes_reading {
    uint32_t rddiv, rdmpy, mpy;
    bool early;
    bool restarted;                                 /* the operation was started again before it */
    ml_snes_hazard hazards[SNES_CALC_MOST_HAZARDS]; /* the first of each kind */
    size_t hazard_count;
};

struct snes_answer {
    const char *name; /* "mul", "div" or "smul" */
    enum snes_calc_unit unit;
    int left, right, result;     /* signed for the PPU */
    unsigned cycles;             /* that the operation takes */
    unsigned valid_after;        /* fewer, if its last steps change nothing */
    struct snes_reading reading; /* after the wait that was asked for, or else at the end */
    struct snes_reading steps[SNES_CALC_MOST_CYCLES + 1]; /* after each wait from 0 to `cycles` */
};

bool calc_snes(const struct calc_request *request, struct snes_answer *answer, ml_error *error);

#endif
