/* A math unit as a hardware log sees it.
 *
 * The log reader knows no register. It gives each chip `state_size` zeroed bytes, calls `assume`
 * any number of times, and then `power_on` at the start of every case. A fit keeps several such
 * states side by side. A log may hold a million cases, so `power_on` and `find` must be cheap.
 *
 * A function that fails gives the cause and the remedy; the reader adds the file and line. */
#ifndef LOGS_CHIP_H
#define LOGS_CHIP_H

#include "core/base/error.h"
#include <mathland/assumption.h>

enum { CHIP_MAX_ASSUMPTIONS = 8, CHIP_MAX_RIVALS = 4 };

/* A register, a group of registers or a place in memory. */
struct chip_place {
    uint32_t kind, address; /* both the chip's own */
    unsigned bits;          /* 1 to 64; the reader refuses a wider value or mask */
};

/* An access that does not do what its program presumably meant. The texts are constant. */
struct chip_hazard {
    const char *name, *effect; /* NULL for none */
};

/* Zeroed before each read. */
struct chip_reading {
    uint64_t value;
    unsigned rests_on;         /* bit N: the value rests on the chip's assumption N */
    uint64_t arbitrary;        /* the bits that could be anything, under `random` with no seed */
    uint64_t flips;            /* likewise, those that could all be the other way together */
    struct chip_hazard hazard; /* behind the value */
};

struct chip {
    const char *name;
    size_t state_size;

    /* NULL past the last. This and `assume` are NULL if there are none. */
    const ml_assumption *(*assumption)(unsigned index);
    /* `setting` is NAME=VALUE. It lasts through `power_on`. */
    bool (*assume)(void *state, const char *setting, ml_error *error);
    /* Optional, to speed up a fit: a bit for each assumption under whose other values a read
     * since `power_on` might have differed. */
    unsigned (*in_play)(const void *state);

    void (*power_on)(void *state);
    /* `name` is in upper case. `digits` counts those of the line's value, leading zeros too. */
    bool (*find)(const char *name, unsigned digits, struct chip_place *place, ml_error *error);
    bool (*write)(void *state, const struct chip_place *place, uint64_t value, ml_error *error);
    /* Only the bits in `mask` are compared, so only they need count towards `rests_on`. */
    bool (*read)(void *state, const struct chip_place *place, uint64_t mask,
                 struct chip_reading *reading, ml_error *error);

    /* NULL if the chip has no time. `count` may be huge: do not loop over it. */
    void (*wait)(void *state, uint32_t count);
    void (*wait_done)(void *state);

    /* NULL if the chip has no instructions. `text` is the rest of an `exec` line, in upper case. */
    bool (*assemble)(const char *text, uint32_t *opcode, ml_error *error);
    bool (*execute)(void *state, uint32_t opcode, ml_error *error);
};

/* Of Suzy's places, beside those of mathland/suzy_math.h. */
enum { SUZY_PLACE_SPRGO = 0xFC91, SPRGO_START = 0x01 };

extern const struct chip suzy_chip, snes_chip, sh3_chip;

#endif
