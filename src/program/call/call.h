/* Calls a routine in a console, as its prototype says. The sweep and the debugger share this.
 *
 * After call_prepare, either call_run makes the whole call in a sandbox; or call_enter starts it on
 * a live console, and call_returned judges it once that has been run to the return address.
 */
#ifndef CALL_CALL_H
#define CALL_CALL_H

#include "core/lynx/sandbox.h"
#include "program/call/prototype.h"

/* Where a call returns to, unless the program is to go on afterwards. No code can be there: the
 * address is reserved, and MAPCTL follows it. */
enum { CALL_RETURN_ADDRESS = SANDBOX_RETURN_ADDRESS };

/* Where one byte of an argument goes. */
struct argument_byte {
    uint16_t address; /* in memory; or for a register, its `enum byte_place_kind` */
    uint8_t parameter, shift;
};

/* All that a call needs but its arguments. Plain data; the prototype must outlive it. */
struct call_frame {
    const struct prototype *prototype;
    uint16_t return_address;
    ml_registers before; /* the return brings S back to this */
    uint16_t c_stack_before;
    /* Worked out once, since a sweep makes millions of calls. Those in registers come first. */
    struct argument_byte bytes[PROTOTYPE_MOST_PARAMETERS * ROUTINE_VALUE_MOST_BYTES];
    unsigned register_bytes, all_bytes;
};

enum call_end {
    CALL_RETURNED,
    CALL_NO_RETURN, /* in the ticks allowed */
    CALL_HIT_BRK,
    CALL_UNBALANCED,         /* it left S changed, or returned to some other place */
    CALL_C_STACK_UNBALANCED, /* it did not take exactly its arguments off */
};

struct call_outcome {
    enum call_end end;
    int64_t value;    /* the result, if it returned */
    uint64_t ticks;   /* from its first instruction to the end of its RTS */
    uint16_t address; /* of the BRK, or where the CPU was at the end */
    int excess_bytes; /* left on the unbalanced stack; negative if it took too many; 0 if unknown */
};

/* Changes nothing. Fails if the program has not set up the C stack that the routine needs. */
bool call_prepare(struct call_frame *frame, const ml_lynx *lynx, const struct prototype *prototype,
                  uint16_t return_address, ml_error *error);
/* Has the call made with the C stack's pointer at `top`, before its arguments are pushed. */
void call_put_c_stack(struct call_frame *frame, uint16_t top);
/* The console must be in the state that call_prepare saw. Arguments are cut to their types.
 * Interrupts are masked, and no time passes. */
void call_enter(const struct call_frame *frame, ml_lynx *lynx, const int64_t *arguments);
/* The sandbox must be in the state that call_prepare saw, and the frame must have
 * CALL_RETURN_ADDRESS. It is left as the call ends. */
struct call_outcome call_run(const struct call_frame *frame, struct sandbox *sandbox,
                             const int64_t *arguments, uint64_t most_ticks);
/* The outcome, but for its ticks, once the CPU is at the return address. */
struct call_outcome call_returned(const struct call_frame *frame, const ml_lynx *lynx);

enum { CALL_END_TEXT_SIZE = 320 };

/* How a call ended, to follow the routine's name: "hit BRK at $0245 <_fmul+3>". Returns `text`. */
const char *call_describe_end(const struct call_outcome *outcome, const struct symbols *symbols,
                              char text[CALL_END_TEXT_SIZE]);

#endif
