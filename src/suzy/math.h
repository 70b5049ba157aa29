/* Suzy's math block, as the console embeds it. math.c gives the rules and their evidence.
 *
 *        AB        EFGH           $FC52 D C   $FC60 H G   $FC6C M L
 *      x CD        / NP           $FC54 B A   $FC62 F E   $FC6E K J
 *      ----        ----           $FC56 P N
 *      EFGH        ABCD
 *    + JKLM    remainder JKLM     Writing A starts a multiply, and writing E a divide.
 *
 * The block has no registers of its own. Suzy has 24 sixteen-bit cells, which answer at
 * $FC00-$FC2F as the sprite engine's registers and again at $FC40-$FC6F (measured: lynx-tests,
 * memio). The letters are seven of them, so the block owns all 24 and lends them for drawing.
 *
 * Not modelled: the up to 6 ticks that Suzy takes to place a written byte, and whatever happens
 * when an operation and the sprite engine run at once. */
#ifndef SUZY_MATH_H
#define SUZY_MATH_H

#include <mathland/suzy_math.h>

enum {
    SUZY_CELL_COUNT = 24,
    SUZY_CELL_BYTES = 2 * SUZY_CELL_COUNT,
    MATH_MIRROR = 0x40, /* the offset at which the cells answer again */
    MATH_END = 0x80,
};

/* Indexes into `cells`. A 32-bit group is two neighbours, named by the lower. */
enum math_cell {
    MATH_CD = 0x12 / 2, /* SPRDLINE */
    MATH_AB = 0x14 / 2, /* HPOSSTRT */
    MATH_NP = 0x16 / 2, /* VPOSSTRT */
    MATH_GH = 0x20 / 2, /* SPRDOFF */
    MATH_EF = 0x22 / 2, /* SPRVPOS */
    MATH_LM = 0x2C / 2, /* SCBADR */
    MATH_JK = 0x2E / 2, /* PROCADR */
    MATH_ABCD = MATH_CD,
    MATH_EFGH = MATH_GH,
    MATH_JKLM = MATH_LM,
};

/* In the order of ml_suzy_math_assumption. Each one's default is 0. */
enum math_assumption {
    ASSUME_REMAINDER,
    ASSUME_EARLY_READ,
    ASSUME_QBERT,
    ASSUME_OVERFLOW_LOSS,
    ASSUME_MODE_TICKS,
    ASSUME_POWER_ON,
    ASSUMPTION_COUNT,
};
enum { REMAINDER_EXACT, REMAINDER_SHIFTED };
enum { EARLY_READ_FINAL, EARLY_READ_PARTIAL, EARLY_READ_STALE };
enum { QBERT_PARTIAL, QBERT_FINAL, QBERT_IGNORED };
enum { LOSS_SCB_ACCESS, LOSS_SPRITE_RUN, LOSS_NEXT_OPERATION, LOSS_NEVER };
enum { MODE_TICKS_EITHER, MODE_TICKS_BOTH, MODE_TICKS_SPLIT };
enum { POWER_ON_ZERO, POWER_ON_ONES, POWER_ON_RANDOM };

/* Each byte of a cell has a byte of notes on where its value came from. A write by the CPU
 * wipes them. The low bits are its basis: the set of assumptions on which the value rests. */
enum {
    NOTE_BASIS = (1 << ASSUMPTION_COUNT) - 1,
    NOTE_SIGN_TAKEN = 0x40, /* the sign latch belongs to this value */
    NOTE_RESULT = 0x80,     /* an operation put it there */
};

/* A multiply's kind is its two mode bits in SPRSYS. */
enum math_kind {
    MATH_MUL = 0,
    MATH_MAC = ML_SPRSYS_ACCUMULATE,
    MATH_SMUL = ML_SPRSYS_SIGNED,
    MATH_SMAC = ML_SPRSYS_SIGNED | ML_SPRSYS_ACCUMULATE,
    MATH_DIV = 1,
};

/* The sign latch of an operand. */
enum {
    SIGN_NEGATIVE = 1,
    SIGN_NEVER_SET = 2,
    SIGN_LEFT_OVER = 4, /* in an operation only: it was taken from some earlier value */
};

/* All that an operation started from. Its state at any tick follows from this. */
struct math_operation {
    uint64_t started, done_at;     /* busy while now < done_at, which is 0 before the first */
    uint32_t left;                 /* AB or EFGH */
    uint16_t right;                /* CD or NP */
    uint8_t left_sign, right_sign; /* of a signed multiply */
    uint32_t old_result, old_jklm; /* what it overwrote */
    uint8_t old_flags;
    uint8_t kind;        /* enum math_kind */
    uint8_t basis;       /* of all its inputs */
    uint8_t ticks_basis; /* of what decided its length, `mode-ticks` apart */
    bool qbert;          /* E was written during a multiply */
};

struct ml_suzy_math {
    uint16_t cells[SUZY_CELL_COUNT]; /* $FC00-$FC2F, and again at $FC40-$FC6F */
    uint16_t notes[SUZY_CELL_COUNT];
    struct math_operation operation; /* the running or latest one */
    uint8_t modes;                   /* ML_SPRSYS_SIGNED and ML_SPRSYS_ACCUMULATE */
    uint8_t flags;                   /* ML_SPRSYS_MATHBIT, _LAST_CARRY and _UNSAFE */
    uint8_t ab_sign, cd_sign;
    uint8_t mathbit_basis, cd_sign_basis;
    uint8_t touched;

    /* Settings, not state: neither power-on nor a loaded state changes them. */
    uint8_t assumed[ASSUMPTION_COUNT];
    uint64_t power_on_seed;
};

/* A zeroed struct has the default assumptions; power-on keeps the assumptions. */
void math_power_on(struct ml_suzy_math *math);
/* `offset` is the address's low byte, $00-$7F. `now` is the tick at which the cycle ends. */
uint8_t math_peek_cell(const struct ml_suzy_math *math, uint8_t offset, uint64_t now);
void math_write_cell(struct ml_suzy_math *math, uint8_t offset, uint8_t value, uint64_t now);
void math_write_control(struct ml_suzy_math *math, uint8_t sprsys, uint64_t now);
/* Called each time the sprite engine takes the bus; it then uses `cells` directly. */
void math_yield_to_sprites(struct ml_suzy_math *math, uint64_t now);

static inline bool math_assume(struct ml_suzy_math *math, const char *setting, char *message,
                               size_t size)
{
    return ml_suzy_math_assume(math, setting, message, size);
}

static inline bool math_busy(const struct ml_suzy_math *math, uint64_t now)
{
    return now < math->operation.done_at;
}

static inline unsigned math_ticks_left(const struct ml_suzy_math *math, uint64_t now)
{
    return math_busy(math, now) ? (unsigned)(math->operation.done_at - now) : 0;
}

/* Whether `cells` and `flags` are what the CPU sees. */
static inline bool math_results_show(const struct ml_suzy_math *math, uint64_t now)
{
    return math->assumed[ASSUME_EARLY_READ] == EARLY_READ_FINAL || !math_busy(math, now);
}

/* The byte of a cell, or of its notes, that an offset selects. */
static inline uint8_t math_byte(uint16_t cell, unsigned offset)
{
    return (uint8_t)(offset & 1 ? cell >> 8 : cell);
}

static inline uint32_t math_group(const struct ml_suzy_math *math, enum math_cell group)
{
    const uint16_t *cells = math->cells + group;
    return cells[0] | (uint32_t)cells[1] << 16;
}

uint8_t math_read_any_cell(struct ml_suzy_math *math, uint8_t offset, uint64_t now);

static inline uint8_t math_read_cell(struct ml_suzy_math *math, uint8_t offset, uint64_t now)
{
    unsigned byte = (unsigned)offset - MATH_MIRROR;
    if (byte < SUZY_CELL_BYTES && !math_busy(math, now))
        return math_byte(math->cells[byte / 2], byte);
    return math_read_any_cell(math, offset, now);
}

/* SPRSYS: bits 7, 6, 5 and 2. */
static inline uint8_t math_status(const struct ml_suzy_math *math, uint64_t now)
{
    if (!math_busy(math, now))
        return math->flags;
    if (math_results_show(math, now))
        return ML_SPRSYS_BUSY | math->flags;
    return ML_SPRSYS_BUSY | (math->operation.old_flags & (uint8_t)~ML_SPRSYS_UNSAFE) |
           (math->flags & ML_SPRSYS_UNSAFE);
}

static inline void math_flag_unsafe_access(struct ml_suzy_math *math)
{
    math->flags |= ML_SPRSYS_UNSAFE;
}

/* For tools. They may also set `modes`, `flags` and `assumed` directly. */

struct math_sign {
    bool negative;
    bool ever_set;
    bool of_this_value; /* it was taken from what the cell now holds */
};

/* The sign latch of MATH_AB or MATH_CD. */
static inline struct math_sign math_sign(const struct ml_suzy_math *math, enum math_cell cell)
{
    uint8_t latch = cell == MATH_AB ? math->ab_sign : math->cd_sign;
    return (struct math_sign){latch & SIGN_NEGATIVE, !(latch & SIGN_NEVER_SET),
                              math->notes[cell] & NOTE_SIGN_TAKEN << 8};
}

static inline void math_set_sign(struct ml_suzy_math *math, enum math_cell cell, bool negative)
{
    *(cell == MATH_AB ? &math->ab_sign : &math->cd_sign) = negative;
}

/* Unlike a write by the CPU, this takes no sign and starts nothing. */
static inline void math_set_cell(struct ml_suzy_math *math, unsigned cell, uint16_t value)
{
    math->cells[cell] = value;
    math->notes[cell] &= NOTE_SIGN_TAKEN << 8;
}

/* Whether an operation gave a byte of the cells, 0 to 47, its value. */
static inline bool math_holds_result(const struct ml_suzy_math *math, unsigned byte)
{
    return math_byte(math->notes[byte / 2], byte) & NOTE_RESULT;
}

/* The assumptions touched since the last call: bit N for assumption N. Another value of one that
 * is not in the set would have changed nothing. `power-on` is never in it. */
static inline unsigned math_take_touched(struct ml_suzy_math *math)
{
    unsigned touched = math->touched;
    math->touched = 0;
    return touched;
}

/* The arithmetic alone, for those who explain an operation. */

enum {
    MULTIPLY_TICKS = 44,      /* specified: Epyx 12.1.3 */
    FULL_MULTIPLY_TICKS = 54, /* with sign and accumulate; specified: Epyx 12.1.3 */
    DIVIDE_TICKS = 176,       /* specified: Epyx 12.1.3 */
    DIVIDE_TICKS_PER_ZERO = 14,
    LONGEST_DIVIDE_TICKS = DIVIDE_TICKS + 16 * DIVIDE_TICKS_PER_ZERO,
};

struct math_outcome {
    uint32_t result; /* EFGH after a multiply, ABCD after a divide */
    uint32_t jklm;
    uint8_t flags; /* those of ML_SPRSYS_MATHBIT and _LAST_CARRY that it raises */
};

struct math_progress {
    unsigned steps_done, steps;
    uint32_t result, jklm; /* so far */
};

struct math_outcome math_outcome(const struct ml_suzy_math *math);
struct math_progress math_progress(const struct math_operation *operation, uint64_t now);
/* Whether some value of `mode-ticks` has the operation done by now, and another has not. */
bool math_end_in_doubt(const struct math_operation *operation, uint64_t now);
/* Whether a cell is among those that an operation writes. */
bool math_writes_cell(const struct math_operation *operation, unsigned cell);

struct archive;
/* In a file of its own, so that the block depends on nothing. */
void math_archive(struct ml_suzy_math *math, struct archive *archive, uint64_t now);

#endif
