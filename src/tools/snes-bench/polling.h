/* Notices a program that waits for hardware that the bench lacks.
 *
 * A loop is stuck if its rounds are alike for many frames: the same registers, and the same bytes
 * to and from RAM. One that counts towards a time-out is not, and is left to finish. */
#ifndef SNES_BENCH_POLLING_H
#define SNES_BENCH_POLLING_H

#include <stdbool.h>
#include <stdint.h>

enum { SNES_POLLS = 8, SNES_LACKS = 8 };

/* An instruction that reads an address at which the bench has nothing. */
struct snes_poll {
    uint32_t place, address;
    uint64_t thread;
    uint64_t clock, cycles;  /* at its latest read; the cycles are the thread's own */
    uint64_t registers;      /* then */
    uint32_t traffic, round; /* the thread's hash then, and what the last round added to it */
    uint64_t alike_since;    /* a clock */
    unsigned quick_rounds;   /* in a row */
};

struct snes_polling {
    struct snes_poll polls[SNES_POLLS];
    const struct snes_poll *stuck; /* or NULL */
    uint16_t lacks[SNES_LACKS];    /* the first register read of each absent device; then zeros */
};

struct snes_bench;

void snes_polling_note_read(struct snes_polling *polling, const struct snes_bench *bench,
                            uint32_t address);
/* A program that still starts math operations, or sends to the sound processor, is doing more than
 * wait. */
void snes_polling_note_work(struct snes_polling *polling, const struct snes_bench *bench);
/* When time is up, a tight loop counts as stuck even if its rounds differ. */
void snes_polling_give_up(struct snes_polling *polling, const struct snes_bench *bench);

#endif
