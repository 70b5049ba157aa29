/* A private copy of a console, for calling one routine many times from one state.
 *
 * So that a call's ticks are the routine's own, no interrupt is ever taken, and the display and
 * the refresh take no time. The timers, the math block, the sprites and the cart work as usual.
 * Going back is cheap after a call that touched only RAM and the math block. */
#ifndef LYNX_SANDBOX_H
#define LYNX_SANDBOX_H

#include "core/lynx/inspect.h"

/* A call ends when it comes here. The caller pushes this address, less one. */
enum { SANDBOX_RETURN_ADDRESS = CPU_END_OF_CALL };

/* A rewind always restores the zero page and the stack, however they were written. */
enum { SANDBOX_UNTRAPPED_BYTES = CPU_FIRST_TRAPPED_PAGE * CPU_PAGE_SIZE };

enum sandbox_end {
    SANDBOX_RETURNED,
    SANDBOX_BRK, /* the PC is at the BRK */
    SANDBOX_TIMED_OUT,
};

struct sandbox_outcome {
    enum sandbox_end end;
    uint64_t ticks; /* from the first opcode to the end of the RTS */
};

/* Copies the console as it stands, without its observers and handlers, and marks that state. The
 * cart must outlive the sandbox. NULL if there is no memory. */
struct sandbox *sandbox_new(const ml_lynx *origin);
void sandbox_free(struct sandbox *sandbox);
/* For looking, for adding observers, and for edits. Never run or stop it. A rewind undoes edits of
 * the math block, its assumptions among them; mark the state after any other edit. */
ml_lynx *sandbox_console(struct sandbox *sandbox);

/* Makes the present state the one to go back to. */
void sandbox_mark(struct sandbox *sandbox);
void sandbox_rewind(struct sandbox *sandbox);
/* An ml_lynx_poke that a rewind undoes. */
void sandbox_poke(struct sandbox *sandbox, uint16_t address, uint8_t value);
/* Starts as just after a jump to `start.pc`. */
struct sandbox_outcome sandbox_run(struct sandbox *sandbox, ml_registers start, uint64_t max_ticks);
/* The hash of the latest run's path (see `path` in cpu/cpu.h), if the sandbox has an observer. */
uint64_t sandbox_path(const struct sandbox *sandbox);
/* The pages of RAM that may differ from the mark, lowest first. */
const uint8_t *sandbox_changed_pages(struct sandbox *sandbox, size_t *count);

#endif
