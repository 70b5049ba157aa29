/* Suzy's math block: a 16 x 16 multiplier with sign and accumulate, and a 32 / 16 divider.
 *
 *        AB        EFGH           $FC52 D C   $FC60 H G   $FC6C M L
 *      x CD        / NP           $FC54 B A   $FC62 F E   $FC6E K J
 *      ----        ----           $FC56 P N
 *      EFGH        ABCD
 *    + JKLM    remainder JKLM     Writing A starts a multiply, and writing E a divide.
 *
 * Each letter is a byte. SPRSYS, at $FC92, takes the modes and gives the flags:
 *
 *      bit       7         6            5            2
 *      written   signed    accumulate                clear unsafe access
 *      read      busy      overflow     last carry   unsafe access
 *
 * The block has no registers of its own. Suzy has 24 sixteen-bit cells, which answer at
 * $FC00-$FC2F as the sprite engine's registers and again at $FC40-$FC6F (measured). The letters
 * are seven of them, so this file owns all 24 and lends them for drawing.
 *
 * Each rule carries its grade of evidence:
 *   measured    on a console, by the `math` and `memio` carts of drhelius/lynx-tests
 *   specified   in Epyx's hardware specification ("Epyx 12.1") or its address appendix
 *   inferred    from indirect signs, such as programs that work on consoles
 *   unknown     never published; where it matters, an assumption selects among rivals
 *
 * Nothing here is clocked. The write that starts an operation records its inputs, stores its
 * results at once and works out when it will be done. Until then SPRSYS says "busy", and whoever
 * needs the half-finished state gets it from the record, through math_progress.
 *
 * The table of registers is near the end. Calls with "track" in their names are not hardware: they
 * note which assumptions each value rests on, and decide nothing.
 *
 * Not modelled: the up to 6 ticks that Suzy takes to place a written byte, and whatever happens
 * when an operation and the sprite engine run at once. */
#include "core/suzy/math.h"

#include "core/suzy/math_tracking.h"
#include <string.h>

enum { OPEN_BUS = 0xFF }; /* $FC30-$FC3F and $FC70-$FC7F hold no cell; the value is unknown */

/* The arithmetic */

/* Without a branch, because the signs are as good as random. */
static inline uint32_t negated_if(uint32_t value, bool negate)
{
    return (value ^ -(uint32_t)negate) + negate;
}

/* The multiplier is unsigned. In signed mode the operands are magnitudes by now (see take_sign),
 * and the product is negated if their sign latches differ. Specified (Epyx 12.1.1), measured.
 *
 * The accumulator is a plain 32-bit adder, and "overflow" is its carry out (measured). So in
 * signed mode, adding a negative product to a larger sum also overflows (inferred).
 *
 * Last carry is set by a negated product other than zero, and by the accumulator's carry.
 * Inferred from four measured results, none of them both signed and accumulating. It is each
 * addition's own carry, and does not stick: inferred from Epyx's mult32.src and mandel.src. */
static inline struct math_outcome multiply(const struct math_operation *operation)
{
    struct math_outcome outcome = {operation->left * operation->right, operation->old_jklm, 0};

    bool negative = operation->left_negative != operation->right_negative;
    outcome.result = negated_if(outcome.result, negative);
    outcome.flags = (negative & (outcome.result != 0)) ? ML_SPRSYS_LAST_CARRY : 0;
    if (operation->kind & ML_SPRSYS_ACCUMULATE) {
        outcome.jklm += outcome.result;
        if (outcome.jklm < outcome.result)
            outcome.flags = ML_SPRSYS_MATHBIT | ML_SPRSYS_LAST_CARRY;
    }
    return outcome;
}

/* A divide is unsigned whatever the mode. It leaves the remainder in LM and zeroes JK, which
 * destroys the accumulator. Specified (Epyx 12.1).
 *
 * A zero divisor gives $FFFFFFFF and sets both flags (measured); its remainder is unknown.
 * Otherwise last carry says that there is a remainder (inferred from two measured results).
 *
 * Epyx 12.1.4 says that the remainder has "2 possible errors", and no more. Assumption
 * `remainder`: it is exact, or shifted once too often, as new_bll's random.inc and
 * hardware.inc expect. */
static inline struct math_outcome divide(const struct math_operation *operation, unsigned assumed)
{
    if (operation->right == 0)
        return (struct math_outcome){UINT32_MAX, 0, ML_SPRSYS_MATHBIT | ML_SPRSYS_LAST_CARRY};

    uint32_t remainder = operation->left % operation->right;
    return (struct math_outcome){
        .result = operation->left / operation->right,
        .jklm = assumed == REMAINDER_SHIFTED ? (uint16_t)(remainder << 1) : remainder,
        .flags = remainder != 0 ? ML_SPRSYS_LAST_CARRY : 0,
    };
}

struct math_outcome math_outcome(const struct ml_suzy_math *math)
{
    if (math->operation.kind == MATH_DIV)
        return divide(&math->operation, math->assumed[ASSUME_REMAINDER]);
    return multiply(&math->operation);
}

/* Time */

/* Specified: Epyx 12.1.3. */
enum {
    MULTIPLY_TICKS = 44,        /* with neither mode */
    FULL_MULTIPLY_TICKS = 54,   /* signed and accumulating */
    DIVIDE_TICKS = 176,         /* by a divisor of $8000 or more */
    DIVIDE_TICKS_PER_ZERO = 14, /* more, for each leading zero of the divisor */
};

/* Assumption `mode-ticks`: one mode alone costs all of the difference, none of it, or half. */
static unsigned multiply_ticks(uint8_t modes, unsigned assumed_mode_ticks)
{
    static const uint8_t with_one_mode[] = {
        [MODE_TICKS_EITHER] = FULL_MULTIPLY_TICKS,
        [MODE_TICKS_BOTH] = MULTIPLY_TICKS,
        [MODE_TICKS_SPLIT] = (MULTIPLY_TICKS + FULL_MULTIPLY_TICKS) / 2,
    };
    if (modes == MATH_MUL)
        return MULTIPLY_TICKS;
    return modes == MATH_SMAC ? FULL_MULTIPLY_TICKS : with_one_mode[assumed_mode_ticks];
}

bool math_end_in_doubt(const struct math_operation *operation, uint64_t now)
{
    uint64_t elapsed = now - operation->started;
    return math_has_one_mode(operation) && elapsed >= MULTIPLY_TICKS &&
           elapsed < FULL_MULTIPLY_TICKS;
}

static unsigned leading_zeros(uint16_t divisor)
{
    /* The added bit stops the count at 16. */
    return (unsigned)__builtin_clz((uint32_t)divisor << 16 | 0x8000);
}

/* A zero divisor takes the "400 ticks max" of Epyx 12.1. */
static unsigned divide_ticks(uint16_t divisor)
{
    return DIVIDE_TICKS + DIVIDE_TICKS_PER_ZERO * leading_zeros(divisor);
}

unsigned math_multiply_ticks(uint8_t modes, unsigned assumed_mode_ticks)
{
    return multiply_ticks(modes, assumed_mode_ticks);
}

unsigned math_divide_ticks(uint16_t divisor)
{
    return divide_ticks(divisor);
}

/* The inside of an operation is unknown, and shows only through the `partial` values of
 * `early-read` and `qbert`. The model is the textbook one, with its steps spread evenly. */

static unsigned steps_done(const struct math_operation *operation, uint64_t now, unsigned steps,
                           unsigned ticks)
{
    uint64_t elapsed = now - operation->started;
    return elapsed < ticks ? (unsigned)elapsed * steps / ticks : steps;
}

/* Shift and add: one step for each bit of AB, lowest first, in the 44 ticks that every multiply
 * takes. Negating and accumulating come at the very end. */
static struct math_progress multiply_progress(const struct math_operation *operation, uint64_t now)
{
    unsigned done = steps_done(operation, now, 16, MULTIPLY_TICKS);
    uint32_t bits_used = operation->left & ((UINT32_C(1) << done) - 1);
    return (struct math_progress){done, 16, bits_used * operation->right, operation->old_jklm};
}

/* Shift and subtract: one step for each bit that the quotient can have, highest first. That is
 * 17 and one for each leading zero of the divisor, which would explain Epyx's timing. */
static struct math_progress divide_progress(const struct math_operation *operation, uint64_t now)
{
    uint16_t divisor = operation->right;
    unsigned steps = divisor != 0 ? 17 + leading_zeros(divisor) : 32;
    unsigned done = steps_done(operation, now, steps, divide_ticks(divisor));
    if (divisor == 0) /* every subtraction succeeds */
        return (struct math_progress){done, steps, (uint32_t)((UINT64_C(1) << done) - 1), 0};

    uint32_t bits_used = (uint32_t)((uint64_t)operation->left >> (steps - done));
    return (struct math_progress){done, steps, bits_used / divisor, bits_used % divisor};
}

struct math_progress math_progress(const struct math_operation *operation, uint64_t now)
{
    return operation->kind == MATH_DIV ? divide_progress(operation, now)
                                       : multiply_progress(operation, now);
}

/* The overflow flag, which Epyx calls MATHBIT */

static void clear_overflow(struct ml_suzy_math *math)
{
    math->flags &= (uint8_t)~ML_SPRSYS_MATHBIT;
    math->operation.old_flags &= (uint8_t)~ML_SPRSYS_MATHBIT;
}

/* The flag "is not permanently saved": read it "before you access the SCB registers" (Epyx
 * 12.1.4). It survives reads through the math addresses (measured). Assumption `overflow-loss`:
 * what does lose it. `fatal_under` is the set of values under which this event does. */
static inline void endanger_overflow(struct ml_suzy_math *math, unsigned fatal_under)
{
    if (LIKELY(!(math->flags & ML_SPRSYS_MATHBIT)))
        return;
    track_doubt(math, 1 << ASSUME_OVERFLOW_LOSS, PART(PART_OVERFLOW));
    if (fatal_under >> math->assumed[ASSUME_OVERFLOW_LOSS] & 1)
        clear_overflow(math);
}

/* Signs */

/* In signed mode, writing an operand's high byte latches its sign and replaces it by its
 * magnitude. Nothing else touches the latch, so a low byte written alone inherits the sign of
 * the operand before it. Specified (Epyx 12.1.1), measured.
 *
 * The sign is that of the value less one, which gives both bugs of Epyx 12.1.4: $8000 is
 * positive (measured), and 0 is negative (specified). */
static void take_sign(uint16_t *operand, bool *negative)
{
    *negative = (*operand - 1) & 0x8000;
    *operand = (uint16_t)negated_if(*operand, *negative);
}

/* Starting an operation
 *
 * The modes and operands are taken now, so the CPU may write the next ones while the block is
 * busy. Inferred, from issue 7 of the Felix emulator and from new_bll's demo0006, which depends on
 * it. If an operation is still running, its results stand and the new one takes over (unknown).
 *
 * Every operation sets the unsafe-access flag, even if the CPU only polls SPRSYS: "unsafe access
 * is broken for math operations" (Epyx 12.6). Measured. */

static void store_result(struct ml_suzy_math *math, enum math_cell group, uint32_t value)
{
    math->cells[group] = (uint16_t)value;
    math->cells[group + 1] = (uint16_t)(value >> 16);
    memset(&math->holds_result[2 * group], true, sizeof value);
}

static void start_multiply(struct ml_suzy_math *math, uint64_t now)
{
    bool is_signed = math->modes & ML_SPRSYS_SIGNED;

    endanger_overflow(math, 1 << LOSS_NEXT_OPERATION);
    math->operation = (struct math_operation){
        .started = now,
        .done_at = now + multiply_ticks(math->modes, math->assumed[ASSUME_MODE_TICKS]),
        .kind = math->modes,
        .left = math->cells[MATH_AB],
        .right = math->cells[MATH_CD],
        .left_negative = is_signed & math->ab_negative,
        .right_negative = is_signed & math->cd_negative,
        .old_result = math_group(math, MATH_EFGH),
        .old_jklm = math_group(math, MATH_JKLM),
        .old_flags = math->flags,
    };

    struct math_outcome outcome = multiply(&math->operation);
    store_result(math, MATH_EFGH, outcome.result);
    if (math->modes & ML_SPRSYS_ACCUMULATE)
        store_result(math, MATH_JKLM, outcome.jklm);
    /* A multiply only ever sets the overflow flag, so one look after a whole sum is enough. */
    math->flags = (math->flags & ML_SPRSYS_MATHBIT) | outcome.flags | ML_SPRSYS_UNSAFE;
    track_multiply(math);
}

ALWAYS_INLINE void start_divide(struct ml_suzy_math *math, uint64_t now)
{
    math->operation = (struct math_operation){
        .started = now,
        .done_at = now + divide_ticks(math->cells[MATH_NP]),
        .kind = MATH_DIV,
        .left = math_group(math, MATH_EFGH),
        .right = math->cells[MATH_NP],
        .old_result = math_group(math, MATH_ABCD),
        .old_jklm = math_group(math, MATH_JKLM),
        .old_flags = math->flags,
    };

    struct math_outcome outcome = divide(&math->operation, math->assumed[ASSUME_REMAINDER]);
    store_result(math, MATH_ABCD, outcome.result);
    store_result(math, MATH_JKLM, outcome.jklm);
    /* After a divide, the overflow flag says whether this divisor was zero. Specified. */
    math->flags = outcome.flags | ML_SPRSYS_UNSAFE;
    track_divide(math);
}

/* Seeing an operation unfinished */

bool math_writes_cell(const struct math_operation *operation, unsigned cell)
{
    return math_results(operation->kind) & PART(2 * cell);
}

/* A cell as it would be if the running operation had so far given only `result` and `jklm`.
 * Bytes that the CPU has written since the start stay as written. */
static uint16_t unfinished_cell(const struct ml_suzy_math *math, unsigned cell, uint32_t result,
                                uint32_t jklm)
{
    if (!math_writes_cell(&math->operation, cell))
        return math->cells[cell];

    uint32_t group = cell >= MATH_JKLM ? jklm : result;
    bool upper_half = cell == MATH_AB || cell == MATH_EF || cell == MATH_JK;
    unsigned pending = (math->holds_result[2 * cell] ? 0x00FFU : 0) |
                       (math->holds_result[2 * cell + 1] ? 0xFF00U : 0);
    return (uint16_t)(((upper_half ? group >> 16 : group) & pending) |
                      (math->cells[cell] & ~pending));
}

/* Assumption `early-read`: a result that is read while busy is already final, is the work so
 * far, or is still the old value. Real programs do read without waiting. */
static uint16_t visible_cell(const struct ml_suzy_math *math, unsigned cell, uint64_t now)
{
    const struct math_operation *operation = &math->operation;
    if (math_results_show(math, now))
        return math->cells[cell];
    if (math->assumed[ASSUME_EARLY_READ] == EARLY_READ_STALE)
        return unfinished_cell(math, cell, operation->old_result, operation->old_jklm);
    struct math_progress progress = math_progress(operation, now);
    return unfinished_cell(math, cell, progress.result, progress.jklm);
}

/* The CPU's reads */

uint8_t math_peek_cell(const struct ml_suzy_math *math, uint8_t offset, uint64_t now)
{
    unsigned byte = offset % MATH_MIRROR;
    return byte < SUZY_CELL_BYTES ? math_byte(visible_cell(math, byte / 2, now), byte) : OPEN_BUS;
}

NOINLINE static uint8_t read_any_cell(struct ml_suzy_math *math, uint8_t offset, uint64_t now)
{
    if (offset < SUZY_CELL_BYTES)
        endanger_overflow(math, 1 << LOSS_SCB_ACCESS);
    if (math_busy(math, now) && math_writes_cell(&math->operation, offset % MATH_MIRROR / 2))
        track_doubt(math, 1 << ASSUME_EARLY_READ, 0);
    return math_peek_cell(math, offset, now);
}

uint8_t math_read_cell(struct ml_suzy_math *math, uint8_t offset, uint64_t now)
{
    size_t byte = (size_t)offset - MATH_MIRROR;
    if (LIKELY(byte < SUZY_CELL_BYTES && !math_busy(math, now)))
        return math_byte(math->cells[byte / 2], offset);
    return read_any_cell(math, offset, now);
}

/* The CPU's writes
 *
 * Writing a low byte zeroes the high byte of its cell. So an 8-bit value needs one write, and a
 * 16-bit value goes low byte first. Specified (Epyx 12.1), partly measured. */

static void write_low(struct ml_suzy_math *math, uint8_t offset, uint8_t value, uint64_t now)
{
    size_t byte = offset & (MATH_MIRROR - 2U);
    (void)now;
    math->cells[byte / 2] = value;
    memset(&math->holds_result[byte], false, 2);
    track_store(math, byte);
}

static inline void write_high(struct ml_suzy_math *math, uint8_t offset, uint8_t value,
                              uint64_t now)
{
    size_t cell = offset % MATH_MIRROR / 2U;
    (void)now;
    math->cells[cell] = (uint16_t)(value << 8 | (math->cells[cell] & 0x00FF));
    math->holds_result[2 * cell + 1] = false;
    track_store(math, 2 * cell + 1);
}

/* $FC53, MATHC: takes CD's sign. */
static void write_c(struct ml_suzy_math *math, uint8_t offset, uint8_t value, uint64_t now)
{
    (void)offset;
    write_high(math, (uint8_t)ML_MATHC, value, now);
    if (math->modes & ML_SPRSYS_SIGNED) {
        take_sign(&math->cells[MATH_CD], &math->cd_negative);
        track_cd_sign(math);
    }
}

/* $FC55, MATHA: takes AB's sign, and multiplies. */
static void write_a(struct ml_suzy_math *math, uint8_t offset, uint8_t value, uint64_t now)
{
    (void)offset;
    write_high(math, (uint8_t)ML_MATHA, value, now);
    if (math->modes & ML_SPRSYS_SIGNED)
        take_sign(&math->cells[MATH_AB], &math->ab_negative);
    start_multiply(math, now);
}

/* Leaves the product so far in EFGH. */
static void cut_multiply_short(struct ml_suzy_math *math, uint64_t now)
{
    uint32_t so_far = math_progress(&math->operation, now).result;
    math->cells[MATH_GH] = unfinished_cell(math, MATH_GH, so_far, 0);
    math->cells[MATH_EF] = unfinished_cell(math, MATH_EF, so_far, 0);
}

/* QbertRoot (Epyx 12.4): start a multiply, write E at once, and read ABCD. Epyx gives the steps
 * and no value. Assumption `qbert`: the divide runs on the product so far, or on the finished
 * product, with E replaced in both cases; or the write is ignored. */
NOINLINE static void write_e_early(struct ml_suzy_math *math, uint8_t value, uint64_t now)
{
    math_assumptions doubts = math_doubts_of_early_e(math, now);
    bool qbert = math_multiplying(math, now);
    if (qbert && math->assumed[ASSUME_QBERT] == QBERT_PARTIAL)
        cut_multiply_short(math, now);
    if (!qbert || math->assumed[ASSUME_QBERT] != QBERT_IGNORED) {
        write_high(math, (uint8_t)ML_MATHE, value, now);
        start_divide(math, now);
    }
    math_track_early_e(math, doubts, qbert);
}

/* $FC63, MATHE: divides. */
static void write_e(struct ml_suzy_math *math, uint8_t offset, uint8_t value, uint64_t now)
{
    (void)offset;
    if (now - math->operation.started < FULL_MULTIPLY_TICKS) {
        write_e_early(math, value, now);
        return;
    }
    write_high(math, (uint8_t)ML_MATHE, value, now);
    start_divide(math, now);
}

/* $FC6C, MATHM: clears the overflow flag, but not last carry. Specified (Epyx 12.1), measured. */
static void write_m(struct ml_suzy_math *math, uint8_t offset, uint8_t value, uint64_t now)
{
    write_low(math, offset, value, now);
    clear_overflow(math);
    track_overflow_cleared(math);
}

/* The registers. Every write to a letter comes through this table, whoever makes it. */
const struct math_register math_registers[MATH_END] = {
    [ML_MATHD & 0xFF] = {write_low, 'D'},  /* $FC52 */
    [ML_MATHC & 0xFF] = {write_c, 'C'},    /* $FC53 */
    [ML_MATHB & 0xFF] = {write_low, 'B'},  /* $FC54 */
    [ML_MATHA & 0xFF] = {write_a, 'A'},    /* $FC55 */
    [ML_MATHP & 0xFF] = {write_low, 'P'},  /* $FC56 */
    [ML_MATHN & 0xFF] = {write_high, 'N'}, /* $FC57 */
    [ML_MATHH & 0xFF] = {write_low, 'H'},  /* $FC60 */
    [ML_MATHG & 0xFF] = {write_high, 'G'}, /* $FC61 */
    [ML_MATHF & 0xFF] = {write_low, 'F'},  /* $FC62 */
    [ML_MATHE & 0xFF] = {write_e, 'E'},    /* $FC63 */
    [ML_MATHM & 0xFF] = {write_m, 'M'},    /* $FC6C */
    [ML_MATHL & 0xFF] = {write_high, 'L'}, /* $FC6D */
    [ML_MATHK & 0xFF] = {write_low, 'K'},  /* $FC6E */
    [ML_MATHJ & 0xFF] = {write_high, 'J'}, /* $FC6F */
};

/* Any other address of a cell only stores, and so do the letters at $FC00-$FC2F. Inferred: they are
 * sprite registers that the CPU may set. */
void math_write_unlettered(struct ml_suzy_math *math, uint8_t offset, uint8_t value, uint64_t now)
{
    if (!math_is_cell(offset))
        return;
    if (offset % 2 == 0)
        write_low(math, offset, value, now);
    else
        write_high(math, offset, value, now);
    if (offset < SUZY_CELL_BYTES)
        endanger_overflow(math, 1 << LOSS_SCB_ACCESS);
}

void math_set_cell(struct ml_suzy_math *math, unsigned cell, uint16_t value)
{
    write_low(math, (uint8_t)(2 * cell), (uint8_t)value, 0);
    write_high(math, (uint8_t)(2 * cell + 1), (uint8_t)(value >> 8), 0);
}

/* $FC92, SPRSYS */

/* A running operation has taken its modes already. */
void math_write_control(struct ml_suzy_math *math, uint8_t sprsys)
{
    math->modes = sprsys & (ML_SPRSYS_SIGNED | ML_SPRSYS_ACCUMULATE);
    if (sprsys & ML_SPRSYS_CLEAR_UNSAFE)
        math->flags &= (uint8_t)~ML_SPRSYS_UNSAFE;
}

/* Under the rivals of `early-read`, overflow and last carry change only when the work is done. */
uint8_t math_status(const struct ml_suzy_math *math, uint64_t now)
{
    if (LIKELY(!math_busy(math, now)))
        return math->flags;
    uint8_t old = math_results_show(math, now) ? 0 : ML_SPRSYS_MATHBIT | ML_SPRSYS_LAST_CARRY;
    return (uint8_t)(ML_SPRSYS_BUSY | (math->operation.old_flags & old) | (math->flags & ~old));
}

void math_flag_unsafe_access(struct ml_suzy_math *math)
{
    math->flags |= ML_SPRSYS_UNSAFE;
}

/* The rest of Suzy */

/* Drawing works in all seven lettered cells. The sign latches are not cells, and stay. */
void math_notice_drawing(struct ml_suzy_math *math)
{
    memset(math->holds_result, false, sizeof math->holds_result);
    endanger_overflow(math, 1 << LOSS_SCB_ACCESS | 1 << LOSS_SPRITE_RUN);
}

void math_yield_to_sprites(struct ml_suzy_math *math)
{
    math_notice_drawing(math);
    math_track_drawing(math);
}

/* The top of a 64-bit linear congruential generator, with Knuth's MMIX constants. */
static uint16_t next_random(uint64_t *state)
{
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint16_t)(*state >> 48);
}

/* Reset clears the flags and leaves the rest undefined (specified). Assumption `power-on`: what
 * the cells then hold. The modes are taken to be off. CD's sign latch is positive unless all is
 * random: inferred from lynx_hacking's tuef, which never sets it and was tested on a console. */
void math_power_on(struct ml_suzy_math *math)
{
    unsigned assumed = math->assumed[ASSUME_POWER_ON];
    uint64_t random = math->power_on_seed;

    for (unsigned cell = 0; cell < SUZY_CELL_COUNT; cell++)
        math->cells[cell] = assumed == POWER_ON_RANDOM ? next_random(&random)
                            : assumed == POWER_ON_ONES ? 0xFFFF
                                                       : 0;
    memset(math->holds_result, false, sizeof math->holds_result);
    math->operation = (struct math_operation){0};
    math->modes = math->flags = 0;
    math->ab_negative = false;
    math->cd_negative = assumed == POWER_ON_RANDOM && next_random(&random) & 1;
    math_track_power_on(math);
}
