/* Suzy's math block: a 16 x 16 multiplier with sign and accumulate, and a 32 / 16 divider.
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
 * Lines about `notes` or a `basis` are not hardware. They keep track of the assumptions on which
 * each value rests, so that a comparison with a console can say which one is in doubt. */
#include "suzy/math.h"

#include <string.h>

/* Keeps the long paths from slowing the short ones of math_write_cell. */
#define OUT_OF_LINE __attribute__((noinline))

enum { OPEN_BUS = 0xFF }; /* $FC30-$FC3F and $FC70-$FC7F hold no cell; the value is unknown */

/* Cells and their notes */

static uint16_t on_both_bytes(unsigned note)
{
    return (uint16_t)(note * 0x0101);
}

static uint8_t basis_of(unsigned notes)
{
    return (notes | notes >> 8) & NOTE_BASIS;
}

static uint8_t group_basis(const struct ml_suzy_math *math, enum math_cell group)
{
    return basis_of(math->notes[group] | math->notes[group + 1]);
}

static void add_to_basis(struct ml_suzy_math *math, enum math_cell group, unsigned basis)
{
    math->notes[group] |= on_both_bytes(basis);
    math->notes[group + 1] |= on_both_bytes(basis);
}

static void store_result(struct ml_suzy_math *math, enum math_cell group, uint32_t value,
                         unsigned basis)
{
    math->cells[group] = (uint16_t)value;
    math->cells[group + 1] = (uint16_t)(value >> 16);
    math->notes[group] = math->notes[group + 1] = on_both_bytes(NOTE_RESULT | basis);
}

/* Writing a low byte zeroes the high byte of its cell, so 8-bit values need one write, and
 * 16-bit values must be written low byte first. Specified (Epyx 12.1), partly measured. */
static void store_low_byte(struct ml_suzy_math *math, unsigned cell, uint8_t value)
{
    math->cells[cell] = value;
    math->notes[cell] = 0;
}

static void store_high_byte(struct ml_suzy_math *math, unsigned cell, uint8_t value)
{
    math->cells[cell] = (uint16_t)(value << 8 | (math->cells[cell] & 0x00FF));
    math->notes[cell] &= 0x00FF;
}

/* The arithmetic */

/* The multiplier is unsigned. In signed mode the operands are magnitudes by now (see take_sign),
 * and the product is negated if their sign latches differ. Specified (Epyx 12.1.1), measured.
 *
 * The accumulator is a plain 32-bit adder, and "overflow" is its carry out (measured). So in
 * signed mode, adding a negative product to a larger sum also overflows (inferred).
 *
 * Last carry is set by a negated product other than zero, and by the accumulator's carry.
 * Inferred from four measured results, none of them both signed and accumulating. */
static inline struct math_outcome multiply(const struct math_operation *operation)
{
    struct math_outcome outcome = {operation->left * operation->right, operation->old_jklm, 0};

    if ((operation->left_sign ^ operation->right_sign) & SIGN_NEGATIVE && outcome.result != 0) {
        outcome.result = 0 - outcome.result;
        outcome.flags = ML_SPRSYS_LAST_CARRY;
    }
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
 * `remainder`: it is exact, or shifted once too often, as new_bll's random.inc expects. */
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

/* Epyx 12.1.3 times a multiply with neither mode and with both. Assumption `mode-ticks`: one
 * mode alone costs all of the difference, none of it, or half. */
static unsigned multiply_ticks(const struct ml_suzy_math *math)
{
    static const uint8_t with_one_mode[] = {
        [MODE_TICKS_EITHER] = FULL_MULTIPLY_TICKS,
        [MODE_TICKS_BOTH] = MULTIPLY_TICKS,
        [MODE_TICKS_SPLIT] = (MULTIPLY_TICKS + FULL_MULTIPLY_TICKS) / 2,
    };
    if (math->modes == MATH_MUL)
        return MULTIPLY_TICKS;
    if (math->modes == MATH_SMAC)
        return FULL_MULTIPLY_TICKS;
    return with_one_mode[math->assumed[ASSUME_MODE_TICKS]];
}

bool math_end_in_doubt(const struct math_operation *operation, uint64_t now)
{
    uint64_t elapsed = now - operation->started;
    return (operation->kind == MATH_SMUL || operation->kind == MATH_MAC) &&
           elapsed >= MULTIPLY_TICKS && elapsed < FULL_MULTIPLY_TICKS;
}

static unsigned leading_zeros(uint16_t divisor)
{
    /* The added bit stops the count at 16. */
    return (unsigned)__builtin_clz((uint32_t)divisor << 16 | 0x8000);
}

/* Specified (Epyx 12.1.3). A zero divisor takes the "400 ticks max" of Epyx 12.1. */
static unsigned divide_ticks(uint16_t divisor)
{
    return DIVIDE_TICKS + DIVIDE_TICKS_PER_ZERO * leading_zeros(divisor);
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

/* The overflow bit */

static void clear_mathbit(struct ml_suzy_math *math)
{
    math->flags &= (uint8_t)~ML_SPRSYS_MATHBIT;
    math->operation.old_flags &= (uint8_t)~ML_SPRSYS_MATHBIT;
}

/* The bit "is not permanently saved": read it "before you access the SCB registers" (Epyx
 * 12.1.4). It survives reads through the math addresses (measured). Assumption `overflow-loss`:
 * what does lose it. `fatal_under` is the set of values under which this event does. */
static void endanger_mathbit(struct ml_suzy_math *math, unsigned fatal_under)
{
    if (!(math->flags & ML_SPRSYS_MATHBIT))
        return;
    math->mathbit_basis |= 1 << ASSUME_OVERFLOW_LOSS;
    math->touched |= 1 << ASSUME_OVERFLOW_LOSS;
    if (fatal_under >> math->assumed[ASSUME_OVERFLOW_LOSS] & 1)
        clear_mathbit(math);
}

/* Starting an operation
 *
 * The modes and operands are taken now, so the CPU may write the next ones while the block is
 * busy. Inferred, from issue 7 of the Felix emulator and from new_bll's demo0006, which depends on
 * it. If an operation is still running, its results stand and the new one takes over (unknown).
 *
 * Every operation sets the unsafe-access flag, even if the CPU only polls SPRSYS: "unsafe access
 * is broken for math operations" (Epyx 12.6). Measured. */

/* In signed mode, writing an operand's high byte latches its sign and replaces it by its
 * magnitude. Nothing else touches the latch, so a low byte written alone inherits the sign of
 * the operand before it. Specified (Epyx 12.1.1), measured.
 *
 * The sign is that of the value less one, which gives both bugs of Epyx 12.1.4: $8000 is
 * positive (measured), and 0 is negative (specified). */
static void take_sign(struct ml_suzy_math *math, enum math_cell cell, uint8_t *latch)
{
    bool negative = (math->cells[cell] - 1) & 0x8000;
    if (negative)
        math->cells[cell] = (uint16_t)-math->cells[cell];
    *latch = negative ? SIGN_NEGATIVE : 0;
    /* The high byte now depends on the low one. */
    math->notes[cell] |= (uint16_t)((NOTE_SIGN_TAKEN | (math->notes[cell] & NOTE_BASIS)) << 8);
}

OUT_OF_LINE static void start_multiply(struct ml_suzy_math *math, uint64_t now)
{
    struct math_operation *operation = &math->operation;
    unsigned basis = group_basis(math, MATH_ABCD);

    endanger_mathbit(math, 1 << LOSS_NEXT_OPERATION);
    *operation = (struct math_operation){
        .started = now,
        .done_at = now + multiply_ticks(math),
        .kind = math->modes,
        .left = math->cells[MATH_AB],
        .right = math->cells[MATH_CD],
        .old_result = math_group(math, MATH_EFGH),
        .old_jklm = math_group(math, MATH_JKLM),
        .old_flags = math->flags,
    };
    if (math->modes & ML_SPRSYS_SIGNED) {
        bool cd_sign_taken = math->notes[MATH_CD] & NOTE_SIGN_TAKEN << 8;
        operation->left_sign = math->ab_sign;
        operation->right_sign = math->cd_sign | (cd_sign_taken ? 0 : SIGN_LEFT_OVER);
        basis |= math->cd_sign_basis;
    }

    struct math_outcome outcome = multiply(operation);
    store_result(math, MATH_EFGH, outcome.result, basis);
    if (operation->kind & ML_SPRSYS_ACCUMULATE) {
        basis |= group_basis(math, MATH_JKLM);
        store_result(math, MATH_JKLM, outcome.jklm, basis);
        if (outcome.flags & ML_SPRSYS_MATHBIT)
            math->mathbit_basis = 0;
        math->mathbit_basis |= (uint8_t)basis;
    }
    operation->basis = (uint8_t)basis;
    /* A multiply only ever sets the overflow bit, so one look after a whole sum is enough. */
    math->flags = (math->flags & ML_SPRSYS_MATHBIT) | outcome.flags | ML_SPRSYS_UNSAFE;
    if (operation->kind == MATH_SMUL || operation->kind == MATH_MAC)
        math->touched |= 1 << ASSUME_MODE_TICKS;
    if ((math->flags ^ operation->old_flags) & ~ML_SPRSYS_UNSAFE)
        math->touched |= 1 << ASSUME_EARLY_READ;
}

OUT_OF_LINE static void start_divide(struct ml_suzy_math *math, uint64_t now)
{
    struct math_operation *operation = &math->operation;
    uint8_t divisor_basis = basis_of(math->notes[MATH_NP]);

    *operation = (struct math_operation){
        .started = now,
        .done_at = now + divide_ticks(math->cells[MATH_NP]),
        .kind = MATH_DIV,
        .left = math_group(math, MATH_EFGH),
        .right = math->cells[MATH_NP],
        .old_result = math_group(math, MATH_ABCD),
        .old_jklm = math_group(math, MATH_JKLM),
        .old_flags = math->flags,
        .basis = divisor_basis | group_basis(math, MATH_EFGH),
        .ticks_basis = divisor_basis,
    };

    struct math_outcome outcome = divide(operation, math->assumed[ASSUME_REMAINDER]);
    store_result(math, MATH_ABCD, outcome.result, operation->basis);
    store_result(math, MATH_JKLM, outcome.jklm, operation->basis);
    math->notes[MATH_JK] = on_both_bytes(NOTE_RESULT);
    if (outcome.flags == ML_SPRSYS_LAST_CARRY) /* an exact division is measured to leave 0 */
        math->notes[MATH_LM] |= on_both_bytes(1 << ASSUME_REMAINDER);
    /* After a divide, the bit says whether this divisor was zero. Specified (SPRSYS, bit 6). */
    math->flags = outcome.flags | ML_SPRSYS_UNSAFE;
    math->mathbit_basis = divisor_basis;
    if (outcome.flags == ML_SPRSYS_LAST_CARRY)
        math->touched |= 1 << ASSUME_REMAINDER;
    if ((math->flags ^ operation->old_flags) & ~ML_SPRSYS_UNSAFE)
        math->touched |= 1 << ASSUME_EARLY_READ;
}

/* Seeing an operation unfinished */

bool math_writes_cell(const struct math_operation *operation, unsigned cell)
{
    if (cell == MATH_LM || cell == MATH_JK)
        return operation->kind == MATH_DIV || operation->kind & ML_SPRSYS_ACCUMULATE;
    return operation->kind == MATH_DIV ? cell == MATH_CD || cell == MATH_AB
                                       : cell == MATH_GH || cell == MATH_EF;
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
    unsigned pending = (math->notes[cell] & NOTE_RESULT ? 0x00FFU : 0) |
                       (math->notes[cell] & NOTE_RESULT << 8 ? 0xFF00U : 0);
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

/* QbertRoot (Epyx 12.4): start a multiply, write E at once, and read ABCD. Epyx gives the steps
 * and no value. Assumption `qbert`: the divide runs on the product so far, or on the finished
 * product, with E replaced in both cases; or the write is ignored. */
static void qbert_root(struct ml_suzy_math *math, uint8_t e, uint64_t now)
{
    if (math->assumed[ASSUME_QBERT] == QBERT_PARTIAL) {
        uint32_t so_far = math_progress(&math->operation, now).result;
        math->cells[MATH_GH] = unfinished_cell(math, MATH_GH, so_far, 0);
        math->cells[MATH_EF] = unfinished_cell(math, MATH_EF, so_far, 0);
    }
    if (math->assumed[ASSUME_QBERT] != QBERT_IGNORED) {
        store_high_byte(math, MATH_EF, e);
        start_divide(math, now);
    }
    math->operation.qbert = true;
}

/* E is written so soon after another operation's start that some assumption makes it a QbertRoot.
 * All that follows rests on those which decide whether it is. */
OUT_OF_LINE static void write_e_early(struct ml_suzy_math *math, uint8_t e, uint64_t now)
{
    struct math_operation *operation = &math->operation;
    uint8_t doubts = operation->ticks_basis & (1 << ASSUME_QBERT | 1 << ASSUME_MODE_TICKS);
    if (math_end_in_doubt(operation, now))
        doubts |= 1 << ASSUME_MODE_TICKS;

    if (math_busy(math, now) && operation->kind != MATH_DIV) {
        doubts |= 1 << ASSUME_QBERT;
        qbert_root(math, e, now);
    } else {
        store_high_byte(math, MATH_EF, e);
        start_divide(math, now);
    }
    add_to_basis(math, MATH_ABCD, doubts);
    add_to_basis(math, MATH_EFGH, doubts);
    add_to_basis(math, MATH_JKLM, doubts);
    operation->basis |= doubts;
    operation->ticks_basis |= doubts;
    math->mathbit_basis |= doubts;
    math->touched |= doubts;
}

/* The CPU's accesses */

uint8_t math_peek_cell(const struct ml_suzy_math *math, uint8_t offset, uint64_t now)
{
    unsigned byte = offset % MATH_MIRROR;
    return byte < SUZY_CELL_BYTES ? math_byte(visible_cell(math, byte / 2, now), byte) : OPEN_BUS;
}

uint8_t math_read_any_cell(struct ml_suzy_math *math, uint8_t offset, uint64_t now)
{
    if (offset < SUZY_CELL_BYTES)
        endanger_mathbit(math, 1 << LOSS_SCB_ACCESS);
    if (math_busy(math, now) && math_writes_cell(&math->operation, offset % MATH_MIRROR / 2))
        math->touched |= 1 << ASSUME_EARLY_READ;
    return math_peek_cell(math, offset, now);
}

static void write_plain_cell(struct ml_suzy_math *math, uint8_t offset, uint8_t value)
{
    unsigned byte = offset % MATH_MIRROR;
    if (byte >= SUZY_CELL_BYTES)
        return;
    if (byte & 1)
        store_high_byte(math, byte / 2, value);
    else
        store_low_byte(math, byte / 2, value);
    if (offset < SUZY_CELL_BYTES)
        endanger_mathbit(math, 1 << LOSS_SCB_ACCESS);
}

static void write_c(struct ml_suzy_math *math, uint8_t value)
{
    store_high_byte(math, MATH_CD, value);
    if (math->modes & ML_SPRSYS_SIGNED) {
        take_sign(math, MATH_CD, &math->cd_sign);
        math->cd_sign_basis = math->notes[MATH_CD] & NOTE_BASIS;
    }
}

static void write_a(struct ml_suzy_math *math, uint8_t value, uint64_t now)
{
    store_high_byte(math, MATH_AB, value);
    if (math->modes & ML_SPRSYS_SIGNED)
        take_sign(math, MATH_AB, &math->ab_sign);
    start_multiply(math, now);
}

static void write_e(struct ml_suzy_math *math, uint8_t value, uint64_t now)
{
    if (now - math->operation.started < FULL_MULTIPLY_TICKS) {
        write_e_early(math, value, now);
    } else {
        store_high_byte(math, MATH_EF, value);
        start_divide(math, now);
    }
}

/* Writing M clears the overflow bit, but not last carry. Specified (Epyx 12.1), measured. */
static void write_m(struct ml_suzy_math *math, uint8_t value)
{
    store_low_byte(math, MATH_LM, value);
    clear_mathbit(math);
    math->mathbit_basis = 0;
}

/* Four letters do more than store, and only at their math addresses: through the sprite
 * addresses the same bytes are plain. Inferred: they are sprite registers that the CPU may set. */
void math_write_cell(struct ml_suzy_math *math, uint8_t offset, uint8_t value, uint64_t now)
{
    switch (0xFC00 | offset) {
    case ML_MATHC:
        write_c(math, value);
        break;
    case ML_MATHA:
        write_a(math, value, now);
        break;
    case ML_MATHE:
        write_e(math, value, now);
        break;
    case ML_MATHM:
        write_m(math, value);
        break;
    default:
        write_plain_cell(math, offset, value);
    }
}

void math_write_control(struct ml_suzy_math *math, uint8_t sprsys, uint64_t now)
{
    (void)now; /* a running operation has taken its modes already */
    math->modes = sprsys & (ML_SPRSYS_SIGNED | ML_SPRSYS_ACCUMULATE);
    if (sprsys & ML_SPRSYS_CLEAR_UNSAFE)
        math->flags &= (uint8_t)~ML_SPRSYS_UNSAFE;
}

/* The rest of Suzy */

/* Drawing works in all seven lettered cells. The sign latches are not cells, and stay. */
void math_yield_to_sprites(struct ml_suzy_math *math, uint64_t now)
{
    (void)now; /* a running operation has stored its results already */
    math->notes[MATH_CD] = math->notes[MATH_AB] = math->notes[MATH_NP] = 0;
    math->notes[MATH_GH] = math->notes[MATH_EF] = 0;
    math->notes[MATH_LM] = math->notes[MATH_JK] = 0;
    endanger_mathbit(math, 1 << LOSS_SCB_ACCESS | 1 << LOSS_SPRITE_RUN);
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
    struct ml_suzy_math fresh = {.power_on_seed = math->power_on_seed};
    unsigned assumed = math->assumed[ASSUME_POWER_ON];
    uint64_t random = math->power_on_seed;

    memcpy(fresh.assumed, math->assumed, sizeof fresh.assumed);
    for (unsigned cell = 0; cell < SUZY_CELL_COUNT; cell++) {
        fresh.cells[cell] = assumed == POWER_ON_RANDOM ? next_random(&random)
                            : assumed == POWER_ON_ONES ? 0xFFFF
                                                       : 0;
        fresh.notes[cell] = on_both_bytes(1 << ASSUME_POWER_ON);
    }
    fresh.ab_sign = fresh.cd_sign = SIGN_NEVER_SET;
    fresh.cd_sign_basis = 1 << ASSUME_POWER_ON;
    if (assumed == POWER_ON_RANDOM)
        fresh.cd_sign |= next_random(&random) & SIGN_NEGATIVE;
    *math = fresh;
}
