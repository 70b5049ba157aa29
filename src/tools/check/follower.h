/* Follows tags (core/base/tags.h) through the CPU: each instruction's flow among RAM, the registers
 * and the flags, and into and out of the math block. It serves a console or a sandbox.
 *
 * It knows which bits of a byte have the tag, so eight shifts, or AND #0, leave none. Only bits
 * without a tag can cancel one. The sprite engine and Mikey are not followed: what is read from
 * Mikey has no tag, and what Suzy draws keeps the tags that were there. */
#ifndef CHECK_FOLLOWER_H
#define CHECK_FOLLOWER_H

#include "core/lynx/inspect.h"
#include "core/suzy/math_flow.h"

/* A byte's tag, with the bits that have it. 0 if none has. */
typedef uint64_t byte_tag;

static inline byte_tag byte_tag_of(value_tag tag, unsigned bits)
{
    return tag && (uint8_t)bits ? (uint64_t)(uint8_t)bits << 32 | tag : 0;
}

static inline uint8_t tagged_bits(byte_tag byte)
{
    return (uint8_t)(byte >> 32);
}

/* Whether a write goes to RAM, as MAPCTL stands. A read may get the ROM all the same. */
static inline bool is_plain_ram(const struct machine *machine, uint16_t address)
{
    return !machine_reaches_suzy(machine, address) && !machine_reaches_mikey(machine, address) &&
           address != MAPCTL_ADDRESS;
}

/* Plain data, which the user fills, reads and restores as it likes. */
struct cpu_tags {
    byte_tag a, x, y, s;
    value_tag n, z, c, v, d, i;
    value_tag math[MATH_PART_COUNT];
};

enum tag_use {
    USE_BRANCH,
    USE_ADDRESS,  /* a pointer, an index, or an instruction's own address bytes */
    USE_JUMP,     /* where a JMP, JSR, RTS or RTI goes */
    USE_OPCODE,   /* the byte is run */
    USE_STACK,    /* TXS */
    USE_HARDWARE, /* written to a register; in the math block it then flows on */
    USE_MODE,     /* SPRSYS's signed or accumulate bit decides what a write does */
};

enum touch_kind {
    TOUCH_READ = 1 << 0, /* of data or of a pointer */
    TOUCH_WRITE = 1 << 1,
    TOUCH_PULL = 1 << 2,
    TOUCH_PUSH = 1 << 3,
    TOUCH_RUN = 1 << 4, /* an instruction starts here */
    /* Read, modify, write: one call, which either of the two asks for. */
    TOUCH_MODIFY = TOUCH_READ | TOUCH_WRITE,
};

/* All that changes as a program runs. Plain data. */
struct followed {
    struct cpu_tags cpu;
    uint8_t watched_everywhere;   /* `enum touch_kind` bits */
    uint8_t watched[ML_RAM_SIZE]; /* likewise; either may be changed at any time */
    byte_tag ram[ML_RAM_SIZE];
};

/* The callbacks come before the instruction has had any effect, except for an interrupt's pushes.
 * They may change tags, and call ml_lynx_stop. Of the console, the tick, S, RAM and
 * inspect_instruction_address are current. */
struct follower {
    enum tag_rule rule;
    void *context;
    /* `address` is that of the register for USE_HARDWARE and USE_MODE, and otherwise 0. */
    void (*used)(void *context, enum tag_use use, value_tag tag, uint16_t address);
    /* Before the tags of a watched address are read or replaced. May be NULL if none is watched. */
    void (*touched)(void *context, enum touch_kind touch, uint16_t address);

    /* Gives the tag of a read of Suzy or Mikey; `tag` is the math block's own. May be NULL. */
    byte_tag (*hardware_read)(void *context, uint16_t address, byte_tag tag);
    /* Only an immediate operand can cancel a tag, so flows depend on the path and not on data. */
    bool ignores_data;

    ml_lynx *lynx;
    struct observer observer;
    struct followed state;
};

/* The caller allocates it zeroed, and sets the fields before `lynx`. A console has at most one. It
 * may be stopped and started again, but each costs a pass over 64 KB: see follower_pause. */
void follower_start(struct follower *follower, ml_lynx *lynx);
void follower_stop(struct follower *follower);
/* Between runs, at no cost: while paused, the CPU runs almost as if it were not there. */
void follower_pause(struct follower *follower, bool paused);

#endif
