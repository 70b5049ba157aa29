/* Inside the hazard check: what it remembers, and the parts that share the work.
 *
 * The check follows where each of the 14 lettered bytes got its value. A value that cannot be
 * trusted carries a flaw, as its tag (core/base/tags.h), and the flaw is reported when the program
 * uses the value. So a program may draw over a product or leave a remainder lying, and hear nothing
 * of it. */
#ifndef CHECK_HAZARD_RULES_H
#define CHECK_HAZARD_RULES_H

#include "core/base/compiler.h"
#include "core/lynx/inspect.h"
#include "core/suzy/math_flow.h"
#include "program/c/calls.h"
#include "tools/check/selection.h"

/* In the order of their addresses: low byte first, and each group together. */
#define FOR_EACH_MATH_LETTER(DO)                                                                   \
    DO(D) DO(C) DO(B) DO(A) DO(P) DO(N) DO(H) DO(G) DO(F) DO(E) DO(M) DO(L) DO(K) DO(J)
#define NAME_LETTER(name) LETTER_##name,
enum letter { FOR_EACH_MATH_LETTER(NAME_LETTER) LETTER_COUNT, NO_LETTER = LETTER_COUNT };

enum { FLAW_NONE, FLAW_UNSET, FLAW_DRAWN_OVER, FLAW_REMAINDER, FLAW_WIPED, FLAW_INTERRUPT };

/* What the check's tags mean. A value keeps the first flaw among those that it was made from. */
union flaw {
    struct {
        unsigned kind : 4;
        unsigned culprit : 4; /* the letter that had it first */
        unsigned level : 8;   /* how many interrupt handlers were running */
        unsigned place : 16;  /* of the instruction that caused it */
    };
    value_tag tag;
};
_Static_assert(sizeof(union flaw) == sizeof(value_tag), "a flaw must fit in a tag");

enum {
    MARK_UNUSED = 1 << 0,    /* the CPU wrote it, and nothing has used it since */
    MARK_PAIRED = 1 << 1,    /* a high byte that followed its low byte */
    MARK_NOT_ZERO = 1 << 2,  /* a high byte that would be missed */
    MARK_SIGNED = 1 << 3,    /* C and A: the sign latch was taken from this value */
    MARK_MAGNITUDE = 1 << 4, /* a low byte that was changed when its operand was negated */
    MARK_SUM = 1 << 5,       /* its flaw was there before a product was added */
};

/* How a byte was written. */
struct origin {
    uint16_t place; /* of the instruction that gave it its value */
    uint16_t wiped; /* with FLAW_WIPED: where the lost value was written */
    uint8_t marks;
    uint8_t level; /* how many interrupt handlers were running */
};

struct origins {
    struct origin letters[LETTER_COUNT];
    struct origin modes;
    uint16_t sign_place; /* of the write that set CD's sign latch */
};

/* An interrupt handler that is running, and the math block as it was before its first write. */
struct handler_frame {
    uint8_t stack; /* S at its first instruction */
    bool has_written;
    uint16_t first_write;
    uint8_t values[LETTER_COUNT], modes;
    bool cd_negative;
    struct origins origins;
    value_tag flaws[LETTER_COUNT], modes_flaw;
};

enum { DEEPEST_HANDLER = 4, INNOCENT_PLACES = 16 };

enum overflow_story { OVERFLOW_NOT_RAISED, OVERFLOW_RAISED, OVERFLOW_LOST };

/* The bytes of one register at which one kind of hazard has just been found. */
struct wide_access {
    uint64_t tick, operations; /* at its latest byte */
    uint16_t letters;          /* bit N for letter N */
    struct code_place place;   /* of its first byte */
    bool writing;
};

/* Plain data, which a debugger may copy out and in. */
struct hazard_memory {
    value_tag flaws[MATH_PART_COUNT];
    struct origins origins;
    uint64_t operations, occurrences;
    uint16_t start_place; /* of the running or latest operation */
    uint8_t start_level;

    uint8_t last_letter; /* of the latest access if it was a write, or else NO_LETTER */
    uint64_t last_write_tick;

    bool writing; /* of the access that is being looked at */
    struct wide_access wide[HAZARD_COUNT];

    uint8_t overflow;    /* an `enum overflow_story` */
    uint16_t loss_place; /* of the latest access that could have lost it */
    /* Reads of SPRSYS that are known to ignore it: when it is lost, and when it is pending. */
    uint16_t innocent[2][INNOCENT_PLACES];

    uint16_t sprgo_place; /* of the write that started the sprite engine */
    uint8_t before_drawing[LETTER_COUNT];
    bool sprites_reported; /* since it last had the bus */

    uint8_t level;
    struct handler_frame handlers[DEEPEST_HANDLER];

    bool has_crashed;
    uint64_t loop_began_at, loop_seen_at; /* of a sprite chain that goes round */
};

struct hazard_check {
    ml_lynx *lynx;
    const struct ml_suzy_math *math;
    const struct symbols *symbols;
    struct hazard_memory memory;
    struct observer observer;
    bool sees_math;
    struct memory_layout *layout;  /* NULL unless it sees crashes */
    struct program_check *program; /* NULL below CHECK_ALL */
    uint64_t began;
    ARRAY(struct ignored) ignored;
    hazard_set ignored_anywhere;

    hazard_handler *handler;
    void *context;
    uint64_t counted;
    struct findings findings;
};

struct hazard_finding {
    enum hazard hazard;
    uint16_t place;
    const char *cause_role;
    uint16_t cause;
    unsigned ticks_early;
};

/* hazards.c. The message is made only if someone will see it. `letter` is the byte at
 * fault, or NO_LETTER. */
void hazard_found(struct hazard_check *check, enum letter letter, struct hazard_finding finding,
                  const char *format, ...) PRINTF_LIKE(4, 5);

bool hazard_is_ignored(const struct hazard_check *check, struct hazard_finding finding);

/* crashes.c */
alarm_handler hazard_see_alarm;

/* program_check.c */
struct program_check *program_check_new(struct hazard_check *check);
void program_check_free(struct program_check *program);
void program_check_begin(struct program_check *program);
void program_check_follow_layout(struct program_check *program);
const struct calls *program_check_calls(const struct program_check *program);

/* hazard_accesses.c: the observer's callbacks for the CPU and the sprite engine. */
void hazard_see_access(void *context, const struct bus_access *access);
void hazard_see_sprites(void *context, bool owning);

/* hazard_operands.c */
/* Reports the flaw of a byte that the instruction at `place` uses; `use` is "read" or the like. */
void hazard_use_flawed(struct hazard_check *check, enum letter letter, uint16_t place,
                       const char *use);
/* `value` is about to be written to C or A in signed mode. */
void hazard_take_sign(struct hazard_check *check, enum letter letter, uint8_t value);
/* `access` is about to write A or E. */
void hazard_start_operation(struct hazard_check *check, const struct bus_access *access);

/* hazard_interrupts.c */
void hazard_see_flow(void *context, enum cpu_flow kind, uint16_t from);
void hazard_leave_ended_handlers(struct hazard_check *check);
/* The running handler is about to write a letter or SPRSYS. */
void hazard_note_handler_write(struct hazard_check *check, uint16_t place);

/* Its place among the cells' bytes. */
static inline unsigned letter_byte(enum letter letter)
{
    unsigned first = letter >= LETTER_M   ? 2 * MATH_JKLM - LETTER_M
                     : letter >= LETTER_H ? 2 * MATH_EFGH - LETTER_H
                                          : 2 * MATH_ABCD;
    return first + letter;
}

static inline bool is_among(enum letter letter, part_set parts)
{
    return parts & PART(letter_byte(letter));
}

static inline char letter_name(enum letter letter)
{
    return math_registers[MATH_MIRROR + letter_byte(letter)].letter;
}

static inline union flaw flaw_of(const struct hazard_memory *memory, enum letter letter)
{
    return (union flaw){.tag = memory->flaws[letter_byte(letter)]};
}

static inline unsigned flaw_kind(const struct hazard_memory *memory, enum letter letter)
{
    return flaw_of(memory, letter).kind;
}

static inline value_tag flaw_tag(unsigned kind, enum letter culprit, uint8_t level, uint16_t place)
{
    return (union flaw){
        .kind = kind & 0xF, .culprit = culprit & 0xF, .level = level, .place = place}
        .tag;
}

static inline uint8_t letter_value(const struct ml_suzy_math *math, enum letter letter)
{
    return math_byte(math->cells[letter_byte(letter) / 2], letter);
}

static inline void letter_values(const struct ml_suzy_math *math, uint8_t values[LETTER_COUNT])
{
    for (enum letter letter = 0; letter < LETTER_COUNT; letter++)
        values[letter] = letter_value(math, letter);
}

#endif
