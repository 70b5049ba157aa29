/* Telling waiting from work.
 *
 * A loop only waits if a short round of it leaves the registers and all of RAM as they were, and
 * neither draws nor does math. Once one round has shown that, the program is idle whenever it takes
 * the same path from the loop's head, through whatever it calls. A loop that counts is work.
 *
 * lynx/polling.h asks more, since it skips the rounds: it passes no call and no write, and so not
 * `while (tgi_busy());`. */
#ifndef PROFILE_WAITS_H
#define PROFILE_WAITS_H

#include "core/lynx/machine.h"

enum { LONGEST_ROUND = 200 /* instructions */, OPCODE_NOP = 0xEA };

struct loop {
    uint32_t registers; /* at its head, the last time */
    unsigned patience, rounds_left;
    unsigned length; /* of the path; 0 until it has been found to wait */
    uint16_t path[LONGEST_ROUND];
};

/* The rest of a round that waits. It is empty while the program works. */
struct wait_path {
    const uint16_t *next, *end;
};

/* Starts zeroed. */
struct waits {
    struct wait_path path;
    struct loop *tried; /* or NULL; the rest is about its present round */
    struct loop round;
    uint8_t stack;
    uint64_t began;
    uint8_t ram[ML_RAM_SIZE];
};

/* Before each instruction while the program is idle. Returns whether it still is. */
static inline bool waits_go_on(struct waits *waits, uint16_t address)
{
    if (waits->path.next != waits->path.end && *waits->path.next++ == address)
        return true;
    waits->path = (struct wait_path){0};
    return false;
}

/* At a loop's head: true if there is no more to do, since it is not known to wait and its registers
 * have changed. */
static inline bool waits_pass_over(struct loop *loop, uint32_t registers)
{
    if (loop->length > 0 || loop->registers == registers)
        return false;
    loop->registers = registers;
    return true;
}

/* Before each instruction while a loop is tried. `registers` has A, X and Y. */
void waits_try(struct waits *waits, const struct machine *machine, uint16_t address,
               uint32_t registers);
/* At a loop's head. Returns whether a round that waits begins. */
bool waits_begin_round(struct waits *waits, const struct machine *machine, struct loop *loop,
                       uint16_t address, uint32_t registers);
/* Drops the trial, as for an interrupt. If the loop is `to_blame`, its next comes later. */
void waits_give_up(struct waits *waits, bool to_blame);

#endif
