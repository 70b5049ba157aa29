/* The SH-3's multiply unit with registers and a little memory around it, for logs and `calc`.
 * Memory is little-endian, and holds 0 where nothing has been written. */
#ifndef LOGS_SH3_BENCH_H
#define LOGS_SH3_BENCH_H

#include "core/sh3/instructions.h"
#include "core/sh3/unit.h"
#include <mathland/lynx.h>

enum { SH3_BENCH_LONGS = 4096, SH3_MOST_ACCESSES = 2 };

struct sh3_registers {
    uint32_t r[SH3_REGISTER_COUNT], mach, macl, sr;
};

struct sh3_access {
    uint32_t address, value;
    unsigned size;
    bool write;
};

/* Starts zeroed. This is also sh3_chip's state. */
struct sh3_bench {
    ml_sh3_mac unit;
    struct sh3_registers registers;
    unsigned mac_rests_on, copies_rest_on; /* assumptions behind MAC, and behind what STS stored */

    /* Of the latest instruction. */
    ml_sh3_outcome outcome;
    struct sh3_access accesses[SH3_MOST_ACCESSES];
    size_t access_count;

    size_t long_count;
    struct sh3_long {
        uint32_t address, value;
    } longs[SH3_BENCH_LONGS];
};

/* Clears all but the assumptions. */
void sh3_bench_clear(struct sh3_bench *bench);
/* The address is a multiple of the size, which is 2 or 4. */
uint32_t sh3_bench_load(const struct sh3_bench *bench, uint32_t address, unsigned size);
bool sh3_bench_store(struct sh3_bench *bench, uint32_t address, unsigned size, uint32_t value,
                     ml_error *error);
bool sh3_bench_execute(struct sh3_bench *bench, uint16_t opcode, ml_error *error);

static inline uint64_t sh3_mac_of(const struct sh3_registers *registers)
{
    return (uint64_t)registers->mach << 32 | registers->macl;
}

#endif
