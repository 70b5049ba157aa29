/* The math block on its own: the handle, the address decoding and the names of the assumptions. */
#include "core/suzy/math.h"

#include "core/base/assumption.h"
#include <stdlib.h>

enum { SPRSYS_OFFSET = ML_SPRSYS & 0xFF };

ml_suzy_math *ml_suzy_math_new(void)
{
    ml_suzy_math *math = calloc(1, sizeof *math);
    if (math)
        math_power_on(math);
    return math;
}

void ml_suzy_math_free(ml_suzy_math *math)
{
    free(math);
}

void ml_suzy_math_reset(ml_suzy_math *math)
{
    if (math)
        math_power_on(math);
}

uint8_t ml_suzy_math_peek(const ml_suzy_math *math, uint16_t address, uint64_t tick)
{
    uint8_t offset = (uint8_t)address;
    if (!math)
        return 0xFF;
    if (offset < MATH_END)
        return math_peek_cell(math, offset, tick);
    return offset == SPRSYS_OFFSET ? math_status(math, tick) : 0xFF;
}

uint8_t ml_suzy_math_read(ml_suzy_math *math, uint16_t address, uint64_t tick)
{
    uint8_t offset = (uint8_t)address;
    return math && offset < MATH_END ? math_read_cell(math, offset, tick)
                                     : ml_suzy_math_peek(math, address, tick);
}

void ml_suzy_math_write(ml_suzy_math *math, uint16_t address, uint8_t value, uint64_t tick)
{
    uint8_t offset = (uint8_t)address;
    if (!math)
        return;
    if (offset < MATH_END)
        math_write_cell(math, offset, value, tick);
    else if (offset == SPRSYS_OFFSET)
        math_write_control(math, value);
}

uint64_t ml_suzy_math_done_at(const ml_suzy_math *math)
{
    return math ? math->operation.done_at : 0;
}

void ml_suzy_math_sprites_drawn(ml_suzy_math *math, uint64_t tick)
{
    (void)tick; /* a running operation has stored its results already */
    if (math)
        math_notice_drawing(math);
}

/* Values are in the order of their enums in math.h. */
static const ml_assumption assumptions[ASSUMPTION_COUNT] = {
    [ASSUME_REMAINDER] = {"remainder", "what a divide leaves in LM",
                          ASSUMPTION_VALUES("exact", "shifted")},
    [ASSUME_EARLY_READ] = {"early-read", "what a result reads as while busy",
                           ASSUMPTION_VALUES("final", "partial", "stale")},
    [ASSUME_QBERT] = {"qbert", "what writing E during a multiply does",
                      ASSUMPTION_VALUES("partial", "final", "ignored")},
    [ASSUME_OVERFLOW_LOSS] = {"overflow-loss", "what loses the overflow bit",
                              ASSUMPTION_VALUES("scb-access", "sprite-run", "next-operation",
                                                "never")},
    [ASSUME_MODE_TICKS] = {"mode-ticks", "how long a multiply with one mode takes",
                           ASSUMPTION_VALUES("either", "both", "split")},
    [ASSUME_POWER_ON] = {"power-on", "what the registers hold at power-on",
                         ASSUMPTION_VALUES("zero", "ones", ASSUMPTION_RANDOM)},
};

const ml_assumption *ml_suzy_math_assumption(unsigned index)
{
    return index < ASSUMPTION_COUNT ? &assumptions[index] : NULL;
}

bool ml_suzy_math_assume(ml_suzy_math *math, const char *setting, char *message, size_t size)
{
    struct assumption_choice choice;
    if (!math)
        return assumption_refuse("the math block is NULL", message, size);
    if (!assumption_parse(assumptions, ASSUMPTION_COUNT, setting, &choice, message, size))
        return false;
    math->assumed[choice.index] = choice.value;
    if (choice.index == ASSUME_POWER_ON)
        math->power_on_seed = choice.seed;
    return true;
}
