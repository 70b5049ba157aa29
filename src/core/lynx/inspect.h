/* The tools' way into a console, beside the public <mathland/lynx.h>. Not installed.
 *
 * A tool may read all of `struct machine`, and call the chips' functions that take a const
 * pointer. It changes the console only through the functions here and the public ones, such as
 * ml_lynx_poke and ml_lynx_set_registers, so that the console can keep what it derives in step. */
#ifndef LYNX_INSPECT_H
#define LYNX_INSPECT_H

#include "core/lynx/machine.h"
#include "core/lynx/observer.h"

/* Looking */

/* At one address for the console's life. */
static inline const struct machine *inspect_machine(const ml_lynx *lynx)
{
    return (const struct machine *)lynx;
}

/* A little-endian word of its RAM. The address wraps after $FFFF. */
static inline uint16_t ram_word(const uint8_t *ram, unsigned address)
{
    return (uint16_t)(ram[(uint16_t)address] | ram[(uint16_t)(address + 1)] << 8);
}

/* How many of its bytes are in use, and enough for a copy. The rest is room for a cart's RAM. */
size_t inspect_machine_size(const ml_lynx *lynx);
const ml_cart *inspect_cart(const ml_lynx *lynx);
/* The address of the instruction that is running, or that ran last. Kept only while observed. */
uint16_t inspect_instruction_address(const ml_lynx *lynx);

/* Changing, between runs */

/* Goes back or forward to a copy of the machine, taken from a console with the same cart. */
void inspect_restore(ml_lynx *lynx, const struct machine *copy);
/* The math block, for the edits that no write of the CPU could make. */
struct ml_suzy_math *inspect_edit_math(ml_lynx *lynx);
/* Withdraws an ml_lynx_stop that no run has taken. */
void inspect_cancel_stop(ml_lynx *lynx);

/* Alarms: the moments at which a crash may show. They are rare, so unlike an observer they cost a
 * run nothing. The handler has an observer's rights. */

enum alarm {
    ALARM_ODD_CODE, /* a BRK is about to run at `address`, or anything in the chips' pages */
    ALARM_DRAWING,  /* a frame has ended with the sprite engine at work */
};

typedef void alarm_handler(void *context, enum alarm alarm, uint16_t address);

/* The handler may be NULL. */
void inspect_on_alarm(ml_lynx *lynx, alarm_handler *handler, void *context);
/* A restored machine does not bring it back. */
struct cpu_leap inspect_last_leap(const ml_lynx *lynx);

/* Has the CPU call one of 256 functions before each instruction, or none with NULL. That works only
 * while there is an observer. The rounds of a loop that only waits may be left out. */
void inspect_on_steps(ml_lynx *lynx, cpu_step *const *steps, void *context);

struct step_hook {
    cpu_step *const *steps;
    void *context;
};

/* What that was last given, for a second tool to pass each step on to. */
struct step_hook inspect_step_hook(const ml_lynx *lynx);

/* The debug port: addresses that Mikey leaves unallocated, through which programs talk to an
 * emulator. */

enum { DEBUG_PORT_FIRST = 0xFDC0, DEBUG_PORT_LAST = 0xFDC4 };

typedef void debug_port_handler(void *context, uint16_t address, uint8_t value);

/* The handler, which may be NULL, gets each write there. */
void inspect_on_debug_port(ml_lynx *lynx, debug_port_handler *handler, void *context);

#endif
