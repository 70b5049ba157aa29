/* Finds the instructions of a wait that are there only to pass time. */
#ifndef SNES_BENCH_PADDING_H
#define SNES_BENCH_PADDING_H

#include "tools/snes-bench/bench.h"

enum { SNES_WAIT_INSTRUCTIONS = 128 }; /* a read that comes later than this is not waited for */

/* The instructions that a thread has begun since it started an operation. */
struct snes_wait {
    bool is_open;
    size_t count;
    struct snes_waited {
        uint32_t place;
        uint8_t opcode, operand;
        uint64_t cycle; /* the thread's own, at its beginning */
    } instructions[SNES_WAIT_INSTRUCTIONS];
};

void snes_wait_begin(struct snes_wait *wait);
/* Adds the instruction that is about to run, if the wait is open. */
void snes_wait_add(struct snes_wait *wait, const struct snes_bench *bench);
/* The last instruction that was added ends the wait. Returns how many before it are padding, with
 * their places and the sum of their cycles. */
size_t snes_wait_end(struct snes_wait *wait, uint32_t places[SNES_WAIT_INSTRUCTIONS],
                     unsigned *cycles);

#endif
