/* The calls and interrupts in progress, followed as they happen.
 *
 * 6502 code leaves subroutines in many ways, so a call counts as over once the stack pointer has
 * passed its return address, whatever instruction moved it. */
#ifndef C_CALLS_H
#define C_CALLS_H

#include "core/cpu/cpu.h"
#include "program/c/frames.h"

enum {
    CALL_PUSHES = 2,
    INTERRUPT_PUSHES = 3,
    CALL_LIMIT = 128, /* the stack holds no more */
};

static inline bool is_about_to_boot(const struct cpu *cpu)
{
    return cpu->now == 0 && cpu->pc >= CPU_DECODED_START;
}

static inline bool flow_is_interrupt(enum cpu_flow kind)
{
    return kind == CPU_FLOW_IRQ || kind == CPU_FLOW_NMI;
}

struct call {
    uint16_t from, to;
    uint8_t stack;  /* S before the call */
    uint8_t kind;   /* an `enum cpu_flow` */
    uint64_t began; /* its tick, which tells it from other calls at the same depth */
    struct c_call c;
};

/* Plain data, outermost first. Starts zeroed. */
struct calls {
    struct call items[CALL_LIMIT];
    unsigned count; /* some may be over: see calls_depth */

    /* Where the stack stood when the PC was set by hand, until that routine has returned */
    bool has_jump;
    uint8_t jump_stack;
    unsigned jump_depth;
};

enum call_news {
    NEWS_NONE,
    NEWS_RESUMED,      /* an interrupted instruction is about to run */
    NEWS_STRAY_RETURN, /* a routine that was jumped to by hand has returned, but to no caller */
};

/* Takes what a `flow` callback gives. */
enum call_news calls_follow(struct calls *calls, enum cpu_flow kind, uint16_t from,
                            const struct cpu *cpu);
/* The PC has been set by hand. */
void calls_note_jump(struct calls *calls, uint8_t stack);
unsigned calls_depth(const struct calls *calls, uint8_t stack);
unsigned calls_interrupt_depth(const struct calls *calls, uint8_t stack);
/* For a loaded state, whose past is unknown: takes each stacked address that follows a JSR. */
void calls_guess(struct calls *calls, const uint8_t *ram, uint8_t stack);

#endif
