/* What a call depends on, and where it writes, as far as that follows from its path.
 *
 * A path is the instructions that ran, the addresses that they used, and the math block's modes and
 * busy flag at each access. The first call along a path is made again with the follower, which
 * carries a tag for each factor and is blind to all other data. So what it finds holds for every
 * call along that path. It may name too many factors, but never too few. */
#ifndef SWEEP_PATH_H
#define SWEEP_PATH_H

#include "tools/sweep/stray.h"

/* Why calls that pass are no proof. */
enum doubt {
    DOUBT_LEFTOVERS, /* bytes that were filled, and not tried in all combinations, may matter */
    DOUBT_HARDWARE,  /* so may a timer, the buttons, drawing or the like */
    DOUBT_VARIABLE,  /* or a variable that the program changes, and the sweep does not */
    DOUBT_BOUNDS,    /* a write is WRITE_UNBOUNDED */
    DOUBT_COUNT,
};

struct path {
    factor_set noticed;
    uint8_t doubts; /* bit N for doubt N */
    bool strays, can_be_interrupted, leaves_masked;
    uint16_t unmasked_place; /* the first use of the math block without SEI */
    struct ram_write stray;  /* the first */
};

/* What the calls that returned, on the usual console, have done to each byte. */
enum { BYTE_READ_FIRST = 1 << 0, BYTE_WRITTEN = 1 << 1, BYTE_PUSHED = 1 << 2 };

struct footprint {
    uint8_t uses[ML_RAM_SIZE];
    uint32_t paths, writing_paths[ML_RAM_SIZE];
};

struct paths;

/* Watches the sandbox, which must be freed later than this. It shows `check`, unless that is NULL,
 * how instructions reach the hardware. */
struct paths *paths_new(const struct sweep_plan *plan, const struct call_frame *frame,
                        struct sandbox *sandbox, struct hazard_check *check);
void paths_free(struct paths *paths);

/* After each call: its path, or NULL if the call must be made again between the next two. */
const struct path *paths_find(struct paths *paths, bool is_usual);
void paths_begin_following(struct paths *paths);
const struct path *paths_end_following(struct paths *paths, bool returned);

const struct footprint *paths_footprint(const struct paths *paths);

#endif
