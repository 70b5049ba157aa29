/* The hazards of a single access: when it comes, and what it destroys. Each is seen just before
 * it takes effect. */
#include "tools/check/hazard_rules.h"
#include "tools/check/overflow_use.h"

/* Two writes this close, with no other between, are taken for the halves of one value. */
enum { SAME_VALUE_TICKS = 128 };

enum { SPRGO_GO = 0x01 };

/* By either of its addresses. NO_LETTER for any other offset. */
static enum letter letter_at(uint8_t offset)
{
    unsigned byte = offset & ~(unsigned)MATH_MIRROR;
    if (byte - 2 * MATH_ABCD <= LETTER_N)
        return byte - 2 * MATH_ABCD;
    if (byte - 2 * MATH_EFGH <= LETTER_E - LETTER_H)
        return byte - 2 * MATH_EFGH + LETTER_H;
    if (byte - 2 * MATH_JKLM <= LETTER_J - LETTER_M)
        return byte - 2 * MATH_JKLM + LETTER_M;
    return NO_LETTER;
}

/* Only through these does a write do more than store. */
static bool by_math_address(const struct bus_access *access)
{
    return access->address & MATH_MIRROR;
}

/* A busy block */

static const char *running(const struct hazard_check *check)
{
    return check->math->operation.kind == MATH_DIV ? "divide" : "multiply";
}

NOINLINE static void found_too_early(struct hazard_check *check, enum hazard hazard,
                                     const struct bus_access *access, enum letter letter,
                                     const char *name)
{
    const struct hazard_memory *memory = &check->memory;
    unsigned early = math_ticks_left(check->math, access->tick);
    bool interrupting = memory->level > memory->start_level;
    hazard_found(check, letter,
                 (struct hazard_finding){interrupting ? HAZARD_INTERRUPT : hazard,
                                         access->instruction, "started", memory->start_place,
                                         early},
                 "%s is %s %u tick%s before the %s%s is done%s", name,
                 access->kind == CPU_CYCLE_WRITE ? "written" : "read", early, early == 1 ? "" : "s",
                 interrupting ? "interrupted " : "", running(check),
                 math_end_in_doubt(&check->math->operation, access->tick)
                     ? ", unless a multiply with one mode is quicker than assumed (mode-ticks)"
                     : "");
}

NOINLINE static void letter_too_early(struct hazard_check *check, enum hazard hazard,
                                      const struct bus_access *access, enum letter letter)
{
    found_too_early(check, hazard, access, letter, (char[]){letter_name(letter), '\0'});
}

static bool is_result(const struct hazard_check *check, enum letter letter)
{
    return is_among(letter, math_results(check->math->operation.kind));
}

NOINLINE static void see_busy_write(struct hazard_check *check, const struct bus_access *access,
                                    enum letter letter)
{
    enum math_kind kind = check->math->operation.kind;
    if (access->address == ML_MATHE && kind != MATH_DIV)
        letter_too_early(check, HAZARD_QBERT_ROOT, access, letter);
    else if (is_among(letter, math_operands(kind) | math_results(kind)))
        letter_too_early(check, HAZARD_BUSY_WRITE, access, letter);
}

/* Epyx asks for both the sprite engine and the math block to be idle. The letters' own rules say
 * more exactly what they may do. */
NOINLINE static void see_sprite_register(struct hazard_check *check,
                                         const struct bus_access *access)
{
    const char *name = hardware_register_name(access->address);
    if (name && math_busy(check->math, access->tick))
        found_too_early(check, HAZARD_SPRITE_REGISTER, access, NO_LETTER, name);
}

/* The overflow bit */

/* Notices what the previous access or drawing did to it. */
static void follow_overflow(struct hazard_check *check)
{
    struct hazard_memory *memory = &check->memory;
    if (check->math->flags & ML_SPRSYS_MATHBIT)
        memory->overflow = OVERFLOW_RAISED;
    else if (memory->overflow == OVERFLOW_RAISED)
        memory->overflow = OVERFLOW_LOST;
}

static void endanger_overflow(struct hazard_memory *memory, uint16_t place)
{
    if (memory->overflow == OVERFLOW_RAISED)
        memory->loss_place = place;
}

static bool overflow_pending(const struct ml_suzy_math *math, uint64_t tick)
{
    uint8_t kind = math->operation.kind;
    return math_busy(math, tick) && (kind == MATH_DIV || kind & ML_SPRSYS_ACCUMULATE);
}

/* SPRSYS is read while its overflow bit is lost, or its flags are not yet decided. */
NOINLINE static void see_doubtful_status(struct hazard_check *check,
                                         const struct bus_access *access)
{
    struct hazard_memory *memory = &check->memory;
    uint16_t place = access->instruction;
    bool busy = math_busy(check->math, access->tick);
    bool pending = overflow_pending(check->math, access->tick);
    uint16_t *innocent = &memory->innocent[busy][place % INNOCENT_PLACES];

    if (LIKELY(*innocent == place))
        return;
    bool wants_overflow = uses_status_bit(check->lynx, place, ML_SPRSYS_MATHBIT, busy);
    if (!wants_overflow && busy && uses_status_bit(check->lynx, place, ML_SPRSYS_LAST_CARRY, busy))
        found_too_early(check, HAZARD_EARLY_READ, access, NO_LETTER,
                        "last carry, bit 5 of SPRSYS,");
    else if (!wants_overflow)
        *innocent = place;
    else if (pending)
        found_too_early(check, HAZARD_EARLY_READ, access, NO_LETTER, "bit 6 of SPRSYS");
    else if (memory->overflow == OVERFLOW_LOST)
        hazard_found(
            check, NO_LETTER,
            (struct hazard_finding){HAZARD_LOST_OVERFLOW, place, "lost", memory->loss_place, 0},
            "bit 6 of SPRSYS is read after it was set and then lost");
}

/* The sprite engine */

NOINLINE static void see_math_beside_sprites(struct hazard_check *check,
                                             const struct bus_access *access, enum letter letter)
{
    struct hazard_memory *memory = &check->memory;
    if (memory->sprites_reported)
        return;
    memory->sprites_reported = true;
    hazard_found(check, NO_LETTER,
                 (struct hazard_finding){HAZARD_SPRITES_RUNNING, access->instruction,
                                         "drawing started", memory->sprgo_place, 0},
                 "%c is %s while the sprite engine is at work in the same registers",
                 letter_name(letter), access->kind == CPU_CYCLE_WRITE ? "written" : "read");
}

NOINLINE static void see_sprites_start(struct hazard_check *check, const struct bus_access *access)
{
    check->memory.sprgo_place = access->instruction;
    check->memory.sprites_reported = false;
    if (math_busy(check->math, access->tick))
        found_too_early(check, HAZARD_SPRITES_RUNNING, access, NO_LETTER, "SPRGO");
}

/* A byte that drawing leaves as it was is none the worse, and small programs count on that. */
static void see_drawing_done(struct hazard_check *check)
{
    struct hazard_memory *memory = &check->memory;
    for (enum letter letter = 0; letter < LETTER_COUNT; letter++) {
        unsigned flaw = flaw_kind(memory, letter);
        if (letter_value(check->math, letter) == memory->before_drawing[letter] ||
            flaw == FLAW_UNSET || flaw == FLAW_DRAWN_OVER)
            continue;
        memory->origins.letters[letter] = (struct origin){.place = memory->sprgo_place};
        memory->flaws[letter_byte(letter)] =
            flaw_tag(FLAW_DRAWN_OVER, letter, 0, memory->sprgo_place);
    }
}

void hazard_see_sprites(void *context, bool owning)
{
    struct hazard_check *check = context;
    struct hazard_memory *memory = &check->memory;
    if (!owning) {
        see_drawing_done(check);
        return;
    }
    follow_overflow(check);
    endanger_overflow(memory, memory->sprgo_place);
    memory->sprites_reported = false;
    memory->last_letter = NO_LETTER;
    letter_values(check->math, memory->before_drawing);
}

/* Writes */

static void note_write(const struct hazard_memory *memory, struct origin *origin, uint16_t place,
                       unsigned marks)
{
    origin->place = place;
    origin->marks = (uint8_t)marks;
    origin->level = memory->level;
}

static bool follows_closely(const struct hazard_memory *memory, enum letter letter, uint64_t tick)
{
    return memory->last_letter == letter && tick - memory->last_write_tick <= SAME_VALUE_TICKS;
}

/* Writing A or E first is the same slip as for any high byte, but it has started an operation
 * already. A busy write of the next operand's low byte comes after a whole operand. */
ALWAYS_INLINE bool see_starter_first(struct hazard_check *check, const struct bus_access *access,
                                     enum letter low)
{
    const struct hazard_memory *memory = &check->memory;
    if ((low != LETTER_B && low != LETTER_F) || !by_math_address(access) ||
        memory->origins.letters[low + 1].marks & MARK_PAIRED ||
        !follows_closely(memory, low + 1, access->tick))
        return false;
    hazard_found(check, low,
                 (struct hazard_finding){HAZARD_WIPED_HIGH_BYTE, access->instruction, "started",
                                         memory->start_place, 0},
                 "%c is written after %c, which started the %s without it", letter_name(low),
                 letter_name(low + 1), running(check));
    return true;
}

/* A zero is not missed, and nor is a whole value that was written and then abandoned. */
static bool would_be_missed(const struct hazard_memory *memory, enum letter high, uint64_t tick)
{
    const struct origin *origin = &memory->origins.letters[high];
    return origin->marks & MARK_UNUSED && origin->marks & MARK_NOT_ZERO &&
           origin->level == memory->level &&
           (!(origin->marks & MARK_PAIRED) || follows_closely(memory, high, tick));
}

ALWAYS_INLINE void write_low_byte(struct hazard_memory *memory, const struct bus_access *access,
                                  enum letter letter)
{
    struct origin *low = &memory->origins.letters[letter], *high = low + 1;
    bool missed = would_be_missed(memory, letter + 1, access->tick);

    high->wiped = high->place;
    note_write(memory, low, access->instruction, MARK_UNUSED);
    note_write(memory, high, access->instruction, 0);
    if (missed)
        memory->flaws[letter_byte(letter + 1)] =
            flaw_tag(FLAW_WIPED, letter + 1, memory->level, access->instruction);
}

ALWAYS_INLINE void write_high_byte(struct hazard_check *check, const struct bus_access *access,
                                   enum letter letter)
{
    struct origin *high = &check->memory.origins.letters[letter], *low = high - 1;
    bool paired = low->marks & ~high->marks & MARK_UNUSED;

    note_write(&check->memory, high, access->instruction,
               MARK_UNUSED | (paired ? MARK_PAIRED : 0) | (access->value ? MARK_NOT_ZERO : 0));
    if ((letter == LETTER_C || letter == LETTER_A) && by_math_address(access) &&
        check->math->modes & ML_SPRSYS_SIGNED)
        hazard_take_sign(check, letter, access->value);
}

ALWAYS_INLINE void see_write(struct hazard_check *check, const struct bus_access *access,
                             enum letter letter)
{
    struct hazard_memory *memory = &check->memory;
    if (memory->level != 0)
        hazard_note_handler_write(check, access->instruction);
    if (!see_starter_first(check, access, letter) && math_busy(check->math, access->tick))
        see_busy_write(check, access, letter);
    math_tags_store(memory->flaws, letter_byte(letter), 0);
    if (letter % 2 == 0)
        write_low_byte(memory, access, letter);
    else
        write_high_byte(check, access, letter);
    memory->last_letter = (uint8_t)letter;
    memory->last_write_tick = access->tick;

    if (!by_math_address(access))
        return;
    if (letter == LETTER_M) {
        memory->overflow = OVERFLOW_NOT_RAISED;
    } else if (letter == LETTER_A || letter == LETTER_E) {
        /* Only a sum that goes on is still waiting for its overflow bit. */
        if (letter == LETTER_E || !(check->math->modes & ML_SPRSYS_ACCUMULATE))
            memory->overflow = OVERFLOW_NOT_RAISED;
        endanger_overflow(memory, access->instruction);
        hazard_start_operation(check, access);
    }
}

/* With the letter a constant, most of see_write vanishes. */
#define SEE_WRITE(name)                                                                            \
    static void see_write_##name(struct hazard_check *check, const struct bus_access *access)      \
    {                                                                                              \
        see_write(check, access, LETTER_##name);                                                   \
    }
#define NAME_SEE_WRITE(name) [LETTER_##name] = see_write_##name,
FOR_EACH_MATH_LETTER(SEE_WRITE)
static void (*const see_write_of[])(struct hazard_check *, const struct bus_access *) = {
    FOR_EACH_MATH_LETTER(NAME_SEE_WRITE)};

NOINLINE static void see_modes(struct hazard_check *check, const struct bus_access *access)
{
    const struct ml_suzy_math *math = check->math;
    hazard_leave_ended_handlers(check);
    if (check->memory.level != 0)
        hazard_note_handler_write(check, access->instruction);
    note_write(&check->memory, &check->memory.origins.modes, access->instruction, 0);
    tags_give(check->memory.flaws, PARTS_MODES, 0);
    if (math_busy(math, access->tick) && math->operation.kind != MATH_DIV &&
        (access->value & MATH_SMAC) != math->modes)
        found_too_early(check, HAZARD_BUSY_WRITE, access, NO_LETTER, "a new mode");
}

/* Reads */

NOINLINE static void see_read(struct hazard_check *check, const struct bus_access *access,
                              enum letter letter)
{
    struct hazard_memory *memory = &check->memory;
    struct origin *origin = &memory->origins.letters[letter];
    if (math_busy(check->math, access->tick) && is_result(check, letter))
        letter_too_early(check, HAZARD_EARLY_READ, access, letter);
    /* A handler that reads what it did not write is saving it. */
    if (origin->level < memory->level)
        return;
    if (flaw_of(memory, letter).tag && by_math_address(access))
        hazard_use_flawed(check, letter, access->instruction, "read");
    origin->marks &= (uint8_t)~MARK_UNUSED;
    memory->last_letter = NO_LETTER;
}

ALWAYS_INLINE void see_letter(struct hazard_check *check, const struct bus_access *access,
                              enum letter letter)
{
    if (access->kind == CPU_CYCLE_WRITE)
        see_write_of[letter](check, access);
    else
        see_read(check, access, letter);
}

NOINLINE static void see_any_cell(struct hazard_check *check, const struct bus_access *access,
                                  enum letter letter)
{
    if (check->memory.level != 0)
        hazard_leave_ended_handlers(check);
    if ((uint8_t)access->address < SUZY_CELL_BYTES)
        endanger_overflow(&check->memory, access->instruction);
    if (letter == NO_LETTER) {
        see_sprite_register(check, access);
        return;
    }
    if (inspect_machine(check->lynx)->suzy.sprites.working && by_math_address(access))
        see_math_beside_sprites(check, access, letter);
    see_letter(check, access, letter);
}

static void see_cell(struct hazard_check *check, const struct bus_access *access)
{
    enum letter letter = letter_at((uint8_t)access->address);
    check->memory.writing = access->kind == CPU_CYCLE_WRITE;
    if (LIKELY(letter != NO_LETTER && by_math_address(access) && check->memory.level == 0 &&
               !inspect_machine(check->lynx)->suzy.sprites.working))
        see_letter(check, access, letter);
    else
        see_any_cell(check, access, letter);
}

void hazard_see_access(void *context, const struct bus_access *access)
{
    struct hazard_check *check = context;
    uint8_t offset = (uint8_t)access->address;
    bool write = access->kind == CPU_CYCLE_WRITE;

    follow_overflow(check);
    if (offset < MATH_END)
        see_cell(check, access);
    else if (offset == SUZY_SPRSYS && write)
        see_modes(check, access);
    else if (offset == SUZY_SPRSYS &&
             (check->memory.overflow == OVERFLOW_LOST || math_busy(check->math, access->tick)))
        see_doubtful_status(check, access);
    else if (offset == SUZY_SPRGO && write && access->value & SPRGO_GO)
        see_sprites_start(check, access);
    else if (offset <= SUZY_SPRINIT)
        see_sprite_register(check, access);
}
