/* Watching a console from inside the program: the hooks behind the debugger, the hazard check,
 * the traces and the math panel. Not installed, so free to change.
 *
 * Callbacks may look at anything in inspect_machine and call ml_lynx_peek and ml_lynx_stop, but
 * change nothing. A console without observers runs a loop that has no hooks in it. */
#ifndef LYNX_OBSERVER_H
#define LYNX_OBSERVER_H

#include "core/cpu/cpu.h"
#include <mathland/lynx.h>

struct bus_access {
    enum cpu_cycle kind;
    uint16_t address;
    uint16_t instruction; /* the address of the instruction that made it */
    uint8_t value;        /* read or written */
    uint8_t old;          /* for a write: what a read would have given just before */
    uint64_t tick;        /* at the end of the cycle */
};

/* Any callback may be NULL. */
struct observer {
    void *context;
    /* For each address, the `enum cpu_cycle` bits and CPU_WATCH_ARRIVAL that this observer wants.
     * Either NULL or ML_RAM_SIZE bytes. After changing it or a callback, call observers_refresh. */
    const uint8_t *watched;

    /* Before the instruction at a watched address. ml_lynx_stop here stops before it runs, and
     * the next run does not announce it again. Any other stop waits for the instruction's end. */
    void (*arrival)(void *context, uint16_t address);
    /* After a CPU cycle at a watched address. */
    void (*access)(void *context, const struct bus_access *access);
    /* At the tick of any CPU access to Suzy but a read of the buttons, before it takes effect.
     * It gives no `old`, and for a read no `value`. Of the registers, only A and S are current. */
    void (*before_suzy_access)(void *context, const struct bus_access *access);
    /* Lets that be spared the reads of SPRSYS after which a BMI leads straight back to the read. */
    bool ignores_math_waits;
    /* After each JSR, RTS, BRK, RTI and interrupt entry; the PC is at its destination. */
    void (*flow)(void *context, enum cpu_flow kind, uint16_t from);
    /* Before each step of the sprite engine (suzy/sprites.h), if `sprite_access` is given too. */
    void (*sprite_step)(void *context);
    /* When the sprite engine is about to take the bus, and when it has given it back. */
    void (*sprites_own_bus)(void *context, bool owning);
    /* After the sprite engine has read or written `count` bytes of RAM. Slows drawing. */
    void (*sprite_access)(void *context, uint16_t address, unsigned count, bool write);
    /* After a refresh, or the display's fetch of four bytes from `address`. A burst is two of each.
     * A refresh has its row in both bytes; the rows count from the first that is told. */
    void (*dma)(void *context, bool refresh, uint16_t address, uint64_t end_tick);

    struct observer *next; /* the console's */
};

/* The observer must stay where it is until removed. It survives resets and loaded states. */
void observer_add(ml_lynx *lynx, struct observer *observer);
void observer_remove(ml_lynx *lynx, struct observer *observer);
void observers_refresh(ml_lynx *lynx);

#endif
