/* Suzy's math block, as the console embeds it.
 *
 *   math.c            the hardware: all its rules, and the evidence for each
 *   math_flow.h       which parts feed which, for those who follow tags through it
 *   math_tracking.c   which assumptions each value rests on; it decides no value
 *   math_inspect.c    the block explained, for the debugger, traces and `calc`
 *   math_api.c        the installed interface, and the names of the assumptions
 *   math_archive.c    save states */
#ifndef SUZY_MATH_H
#define SUZY_MATH_H

#include "core/base/tags.h"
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

/* What can carry a tag: the bytes of the cells, from 0, and then these. AB's sign latch needs none,
 * since every signed multiply sets it afresh. */
enum math_part {
    PART_CD_SIGN = SUZY_CELL_BYTES,
    PART_SIGNED, /* the two modes */
    PART_ACCUMULATE,
    PART_OVERFLOW,
    PART_CARRY, /* last carry, and unsafe access: every operation decides both */
    PART_TICKS, /* when the operation ends */
    MATH_PART_COUNT,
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

/* A multiply's kind is its two mode bits in SPRSYS. */
enum math_kind {
    MATH_MUL = 0,
    MATH_MAC = ML_SPRSYS_ACCUMULATE,
    MATH_SMUL = ML_SPRSYS_SIGNED,
    MATH_SMAC = ML_SPRSYS_SIGNED | ML_SPRSYS_ACCUMULATE,
    MATH_DIV = 1,
};

/* All that an operation started from. Its state at any tick follows from this. */
struct math_operation {
    uint64_t started, done_at;          /* busy while now < done_at, which is 0 before the first */
    uint32_t left;                      /* AB or EFGH */
    uint16_t right;                     /* CD or NP */
    bool left_negative, right_negative; /* the sign latches, in a signed multiply */
    uint32_t old_result, old_jklm;      /* what it overwrote */
    uint8_t old_flags;
    uint8_t kind; /* enum math_kind */
};

/* A set of assumptions: bit N stands for assumption N. */
typedef uint8_t math_assumptions;
enum { EVERY_ASSUMPTION = (1 << ASSUMPTION_COUNT) - 1 };
_Static_assert(ASSUMPTION_COUNT <= 8 * sizeof(math_assumptions), "widen math_assumptions");

/* Not hardware: how each value came about. math.c never looks at it. */
struct math_tracking {
    value_tag rests_on[MATH_PART_COUNT]; /* PART_CARRY has all that the operation's inputs had */
    bool sign_taken[SUZY_CELL_COUNT];    /* the cell's sign latch was set from its present value */
    struct math_operation_origin {
        bool qbert; /* E was written during a multiply */
        bool cd_sign_stale, cd_sign_unset;
    } operation;
    bool ab_sign_unset, cd_sign_unset;
    math_assumptions touched; /* see math_take_touched; not saved in a state */
};

/* Plain data. Zeroed, it has the default assumptions and is ready for math_power_on. */
struct ml_suzy_math {
    uint16_t cells[SUZY_CELL_COUNT];    /* $FC00-$FC2F, and again at $FC40-$FC6F */
    bool holds_result[SUZY_CELL_BYTES]; /* an operation wrote this byte last, not the CPU */
    struct math_operation operation;    /* the running or latest one */
    uint8_t modes;                      /* ML_SPRSYS_SIGNED and ML_SPRSYS_ACCUMULATE */
    uint8_t flags;                      /* ML_SPRSYS_MATHBIT, _LAST_CARRY and _UNSAFE */
    bool ab_negative, cd_negative;      /* the sign latches */

    /* Settings, not state: neither power-on nor a loaded state changes them. */
    uint8_t assumed[ASSUMPTION_COUNT];
    uint64_t power_on_seed;

    struct math_tracking tracking;
};

/* The hardware. Throughout, `offset` is an address's low byte, $00-$7F, and `now` is the tick at
 * which the cycle ends. */

typedef void math_write_rule(struct ml_suzy_math *math, uint8_t offset, uint8_t value,
                             uint64_t now);

struct math_register {
    math_write_rule *write; /* NULL for an offset that has no letter */
    char letter;
};

extern const struct math_register math_registers[MATH_END];
math_write_rule math_write_unlettered;

static inline void math_write_cell(struct ml_suzy_math *math, uint8_t offset, uint8_t value,
                                   uint64_t now)
{
    math_write_rule *write = math_registers[offset].write;
    (write ? write : math_write_unlettered)(math, offset, value, now);
}

uint8_t math_read_cell(struct ml_suzy_math *math, uint8_t offset, uint64_t now);
uint8_t math_peek_cell(const struct ml_suzy_math *math, uint8_t offset, uint64_t now);
void math_write_control(struct ml_suzy_math *math, uint8_t sprsys);
/* The block's bits of SPRSYS. */
uint8_t math_status(const struct ml_suzy_math *math, uint64_t now);
void math_flag_unsafe_access(struct ml_suzy_math *math);
/* Called each time the sprite engine takes the bus; it then uses `cells` directly. */
void math_yield_to_sprites(struct ml_suzy_math *math);
/* The same for a block on its own, whose cells nothing overwrites: they keep their tags. */
void math_notice_drawing(struct ml_suzy_math *math);
void math_power_on(struct ml_suzy_math *math);

/* Looking */

static inline bool math_is_cell(uint8_t offset)
{
    return offset < MATH_END && offset % MATH_MIRROR < SUZY_CELL_BYTES;
}

static inline bool math_busy(const struct ml_suzy_math *math, uint64_t now)
{
    return now < math->operation.done_at;
}

static inline bool math_has_one_mode(const struct math_operation *operation)
{
    return operation->kind == MATH_SMUL || operation->kind == MATH_MAC;
}

static inline bool math_multiplying(const struct ml_suzy_math *math, uint64_t now)
{
    return math_busy(math, now) && math->operation.kind != MATH_DIV;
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

/* The byte of a cell that an offset selects. */
static inline uint8_t math_byte(uint16_t cell, unsigned offset)
{
    return (uint8_t)(cell >> offset % 2 * 8);
}

static inline uint32_t math_group(const struct ml_suzy_math *math, enum math_cell group)
{
    const uint16_t *cells = math->cells + group;
    return cells[0] | (uint32_t)cells[1] << 16;
}

/* For tools. They may also set `modes`, `flags` and `assumed` directly. */

struct math_sign {
    bool negative;
    bool ever_set;
    bool of_this_value; /* it was taken from what the cell now holds */
};

/* The sign latch of MATH_AB or MATH_CD. */
struct math_sign math_sign(const struct ml_suzy_math *math, enum math_cell cell);
void math_set_sign(struct ml_suzy_math *math, enum math_cell cell, bool negative);
/* Unlike a write by the CPU, this takes no sign and starts nothing. */
void math_set_cell(struct ml_suzy_math *math, unsigned cell, uint16_t value);
/* Whether a byte of the cells, 0 to 47, is as power-on left it. */
bool math_never_written(const struct ml_suzy_math *math, unsigned byte);

/* Whether an operation gave a byte of the cells, 0 to 47, its value. */
static inline bool math_holds_result(const struct ml_suzy_math *math, unsigned byte)
{
    return math->holds_result[byte];
}

/* The assumptions touched since the last call: bit N for assumption N. Another value of one that
 * is not in the set would have changed nothing. `power-on` is never in it. */
static inline unsigned math_take_touched(struct ml_suzy_math *math)
{
    unsigned touched = math->tracking.touched;
    math->tracking.touched = 0;
    return touched;
}

/* The arithmetic and the timing alone, for those who explain an operation. */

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
unsigned math_multiply_ticks(uint8_t modes, unsigned assumed_mode_ticks);
unsigned math_divide_ticks(uint16_t divisor);
/* Whether some value of `mode-ticks` has the operation done by now, and another has not. */
bool math_end_in_doubt(const struct math_operation *operation, uint64_t now);
/* Whether a cell is among those that an operation writes. */
bool math_writes_cell(const struct math_operation *operation, unsigned cell);

struct archive;
void math_archive(struct ml_suzy_math *math, struct archive *archive, uint64_t now);

#endif
