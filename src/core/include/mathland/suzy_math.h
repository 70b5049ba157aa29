/* The math coprocessor of the Atari Lynx's Suzy chip, for use in another emulator or a tool.
 *
 * Hand it the CPU's accesses to $FC00-$FC7F and SPRSYS, each with the tick of the 16 MHz clock
 * at which its cycle ends. Ticks must not go backwards, except over a reset. The block needs no
 * clocking between accesses. Only an address's low byte counts.
 *
 * Given NULL for the block, a function does nothing and returns false, 0, or $FF for a read. */
#ifndef MATHLAND_SUZY_MATH_H
#define MATHLAND_SUZY_MATH_H

#include <mathland/assumption.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* AB x CD = EFGH, accumulated in JKLM. EFGH / NP = ABCD, with the remainder in JKLM. */
enum {
    ML_MATHD = 0xFC52,
    ML_MATHC = 0xFC53,
    ML_MATHB = 0xFC54,
    ML_MATHA = 0xFC55, /* a write starts a multiply */
    ML_MATHP = 0xFC56,
    ML_MATHN = 0xFC57,
    ML_MATHH = 0xFC60,
    ML_MATHG = 0xFC61,
    ML_MATHF = 0xFC62,
    ML_MATHE = 0xFC63, /* a write starts a divide */
    ML_MATHM = 0xFC6C,
    ML_MATHL = 0xFC6D,
    ML_MATHK = 0xFC6E,
    ML_MATHJ = 0xFC6F,
    ML_SPRSYS = 0xFC92,
};

/* The math block's bits of SPRSYS. It ignores the others, and reads them as 0. */
enum {
    ML_SPRSYS_SIGNED = 0x80, /* written */
    ML_SPRSYS_ACCUMULATE = 0x40,
    ML_SPRSYS_CLEAR_UNSAFE = 0x04,

    ML_SPRSYS_BUSY = 0x80,    /* read */
    ML_SPRSYS_MATHBIT = 0x40, /* the accumulator overflowed, or the divisor was zero */
    ML_SPRSYS_LAST_CARRY = 0x20,
    ML_SPRSYS_UNSAFE = 0x04,
};

typedef struct ml_suzy_math ml_suzy_math;

/* A block that has just been switched on, or NULL if memory has run out. */
ml_suzy_math *ml_suzy_math_new(void);
void ml_suzy_math_free(ml_suzy_math *math);
/* Switches off and on. The assumptions stay. */
void ml_suzy_math_reset(ml_suzy_math *math);

/* An address that holds no register reads as $FF. */
uint8_t ml_suzy_math_read(ml_suzy_math *math, uint16_t address, uint64_t tick);
void ml_suzy_math_write(ml_suzy_math *math, uint16_t address, uint8_t value, uint64_t tick);
/* What a read would give. Looking changes nothing. */
uint8_t ml_suzy_math_peek(const ml_suzy_math *math, uint16_t address, uint64_t tick);
/* The first tick at which the latest operation is no longer busy; 0 if there has been none. */
uint64_t ml_suzy_math_done_at(const ml_suzy_math *math);
/* Call this when the sprite engine starts to draw. */
void ml_suzy_math_sprites_drawn(ml_suzy_math *math, uint64_t tick);

/* For the host's save states. The bytes are the same on every machine. They hold a running
 * operation with its ticks, so restore the host's clock with them. The assumptions are left out. */

enum { ML_SUZY_MATH_STATE_SIZE = 160 };

bool ml_suzy_math_save(const ml_suzy_math *math, uint8_t state[ML_SUZY_MATH_STATE_SIZE]);
/* Refuses bytes that are not a state, and then changes nothing. */
bool ml_suzy_math_load(ml_suzy_math *math, const uint8_t state[ML_SUZY_MATH_STATE_SIZE]);

/* Assumptions: what has never been measured has a name, a default and rivals. */

/* The assumptions, from index 0 until NULL. Later versions only add to the end. */
const ml_assumption *ml_suzy_math_assumption(unsigned index);
/* Selects NAME=VALUE. `power-on` shows after the next reset, and its `random` may be given as
 * `random:SEED`. On failure nothing changes, and `message` (which may be NULL) says why. */
bool ml_suzy_math_assume(ml_suzy_math *math, const char *setting, char *message, size_t size);
/* The assumptions on which the given bits of a read would rest: bit N stands for index N.
 * Operands hand theirs on to results. Ask before the read, which may itself change the block. */
unsigned ml_suzy_math_rests_on(const ml_suzy_math *math, uint16_t address, uint8_t bits,
                               uint64_t tick);

#ifdef __cplusplus
}
#endif

#endif
