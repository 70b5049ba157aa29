/* A math block driven through its public header alone. Accesses take no time. */
#ifndef MATH_BLOCK_H
#define MATH_BLOCK_H

#include "harness/suite.h"
#include <mathland/suzy_math.h>

enum { SIGNED = ML_SPRSYS_SIGNED, ACCUMULATE = ML_SPRSYS_ACCUMULATE };
enum { OVERFLOW = ML_SPRSYS_MATHBIT, CARRY = ML_SPRSYS_LAST_CARRY, BUSY = ML_SPRSYS_BUSY };
enum { AB = ML_MATHB, CD = ML_MATHD, NP = ML_MATHP, HOFF = 0xFC04 };
enum { ABCD = ML_MATHD, EFGH = ML_MATHH, JKLM = ML_MATHM };

static ml_suzy_math *block;
static uint64_t now;

static inline void block_setup(void)
{
    block = ml_suzy_math_new();
    now = 0;
}

static inline void block_teardown(void)
{
    ml_suzy_math_free(block);
}

/* A suite whose tests each get a fresh block. */
static inline TCase *block_case(Suite *suite)
{
    TCase *tests = tcase_create("all");
    tcase_add_checked_fixture(tests, block_setup, block_teardown);
    suite_add_tcase(suite, tests);
    return tests;
}

static inline void assume(const char *setting)
{
    ck_assert(ml_suzy_math_assume(block, setting, NULL, 0));
}

static inline void put8(unsigned address, unsigned value)
{
    ml_suzy_math_write(block, (uint16_t)address, (uint8_t)value, now);
}

static inline void put16(unsigned address, unsigned value)
{
    put8(address, value);
    put8(address + 1, value >> 8);
}

static inline void put32(unsigned address, uint32_t value)
{
    put16(address, value);
    put16(address + 2, value >> 16);
}

static inline unsigned get8(unsigned address)
{
    return ml_suzy_math_read(block, (uint16_t)address, now);
}

static inline unsigned get16(unsigned address)
{
    return get8(address) | get8(address + 1) << 8;
}

static inline uint32_t get32(unsigned address)
{
    return get16(address) | (uint32_t)get16(address + 2) << 16;
}

static inline unsigned flags(void)
{
    return get8(ML_SPRSYS) & (OVERFLOW | CARRY);
}

/* Returns the ticks waited. */
static inline unsigned finish(void)
{
    uint64_t started = now;
    while (get8(ML_SPRSYS) & BUSY)
        now++;
    return (unsigned)(now - started);
}

static inline void start_multiply(unsigned modes, unsigned ab, unsigned cd)
{
    put8(ML_SPRSYS, modes);
    put16(CD, cd);
    put16(AB, ab);
}

static inline unsigned multiply(unsigned modes, unsigned ab, unsigned cd)
{
    start_multiply(modes, ab, cd);
    return finish();
}

static inline unsigned divide(uint32_t efgh, unsigned np)
{
    put16(NP, np);
    put32(EFGH, efgh);
    return finish();
}

static inline void overflow_the_sum(void)
{
    put32(JKLM, UINT32_MAX);
    multiply(ACCUMULATE, 1, 1);
}

#endif
