/* Inside the check of memory and hardware, which follows every instruction.
 *
 * A value that nothing has set carries its story as a tag, and may be copied freely. The other
 * rules watch a few addresses each, through the same follower. */
#ifndef CHECK_PROGRAM_RULES_H
#define CHECK_PROGRAM_RULES_H

#include "tools/check/follower.h"
#include "tools/check/hazard_rules.h"
#include "tools/check/layout.h"

/* A value keeps the greatest of its inputs' stories, so that a note never hides a hazard. */
enum story_kind {
    STORY_CLEARED = 1, /* only the boot ROM has written `address` */
    STORY_UNSET,       /* it has held chance values since the boot */
    STORY_C_STACK,     /* it lay beyond the top of the C stack */
    STORY_LOCAL,       /* the instruction at `address` made room for it there */
    STORY_DRAWN,       /* the drawing that was started at `address` wrote over the C stack */
};

static inline byte_tag story_tag(enum story_kind kind, size_t address)
{
    return byte_tag_of((value_tag)kind << 16 | (uint16_t)address, 0xFF);
}

/* What has happened at an address. */
enum {
    SEEN_RUN = 1 << 0,        /* an instruction started here, and has not been replaced */
    SEEN_COUNTED = 1 << 1,    /* it is among `instructions` */
    SEEN_DAMAGED = 1 << 2,    /* a stray write has changed code here that has yet to run */
    SEEN_REPORTED = 1 << 3,   /* a use of its unset value */
    SEEN_BY_HANDLER = 1 << 4, /* a handler has read it */
};

enum { WIDEST_NUMBER = 4 };

struct shared_read {
    uint16_t address, place;
    uint16_t call_site, function; /* of the innermost call; or 0 */
    uint64_t tick;
};

/* The main program's latest reads of what handlers write, the latest first. */
struct torn_watch {
    struct shared_read reads[2 * WIDEST_NUMBER];
    uint64_t open_reads;     /* since the program last did what may let an interrupt in */
    uint64_t interrupted_at; /* if a handler began soon after reads[0]; or 0 */
    uint16_t centre;         /* the address of that read */
    uint8_t before[2 * WIDEST_NUMBER - 1]; /* the bytes around it, as they were then */
    uint16_t writer;
    bool has_returned;
};

/* Plain data. */
struct program_memory {
    uint8_t seen[ML_RAM_SIZE];
    struct calls calls;
    unsigned instructions;         /* at different addresses */
    bool is_booting, is_in_loader; /* the ROM is at work on the cart's first frame; on any */

    unsigned stack_used, most_stack;  /* bytes of the CPU's, since S was set and ever */
    uint16_t c_top, c_last, c_lowest; /* the C stack's pointer; all 0 until it is known */
    uint16_t c_floor;                 /* the end of what it has run into; or 0 */

    bool timer_was_done;   /* before the write that is under way */
    uint64_t cart_read_at; /* 0 if not since start-up code set S */
    uint16_t stray_writer;
    struct torn_watch torn;
};

struct program_check {
    struct hazard_check *check;
    const struct machine *machine;
    struct observer observer;
    uint8_t timers_watched[ML_RAM_SIZE];
    /* A snapshot has the follower's state and what follows, in one piece. */
    struct follower follower;
    struct program_memory memory;
};

static inline uint16_t present_place(const struct program_check *program)
{
    return inspect_instruction_address(program->check->lynx);
}

static inline uint8_t present_opcode(const struct program_check *program)
{
    return ml_lynx_peek(program->check->lynx, present_place(program));
}

/* program_check.c */
/* Whether one of the next few instructions after `place` names an address in the range. With
 * `only_stores`, it must write there. */
bool soon_names(const struct program_check *program, uint16_t place, uint16_t first, uint16_t last,
                bool only_stores);

/* unset_values.c */
/* As the boot ROM leaves RAM, around a program from `first` to before `end`. */
void unset_after_boot(struct program_check *program, size_t first, size_t end);
/* The ROM has decrypted another frame. */
void unset_scratch(struct program_check *program);
void unset_see_use(void *context, enum tag_use use, value_tag tag, uint16_t address);
void unset_see_sprite_read(struct program_check *program, uint16_t address);

/* stacks.c */
void stacks_begin_cpu(struct program_check *program);
void stacks_see_first_push(struct program_check *program, uint16_t address);
/* After a call or a return of the main program. `place` is that of the JSR. */
void stacks_follow_c(struct program_check *program, uint16_t place);

/* stray_writes.c */
void stray_see_write(struct program_check *program, uint16_t address);
void stray_see_damaged_run(struct program_check *program);
void stray_see_sprite_write(struct program_check *program, uint16_t first, unsigned count);

/* torn_reads.c */
void torn_see_flow(struct program_check *program, enum cpu_flow kind);
void torn_see_handler_write(struct program_check *program, uint16_t address);
void torn_see_handler_read(struct program_check *program, uint16_t address);
/* A CLI, PLP or BRK, or a write to what starts Mikey's interrupts or to what a handler reads. */
void torn_see_invitation(struct program_check *program);
void torn_see_read(struct program_check *program, uint16_t address);

/* hardware_rules.c */
void hardware_begin(struct program_check *program);
void hardware_see_touch(struct program_check *program, enum touch_kind touch, uint16_t address);
void hardware_see_timer_write(void *context, const struct bus_access *access);
void hardware_see_scb(struct program_check *program, uint16_t address, const struct scb *scb);
void hardware_see_instruction(struct program_check *program, uint8_t opcode);

#endif
