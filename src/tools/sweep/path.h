/* What a call depends on, and where it writes, as far as that follows from its path.
 *
 * A path is the instructions that ran, the addresses that they used, and the math block's modes and
 * busy flag at each access. The first call along a path is made again with the follower, which
 * carries a tag for each factor and is blind to all other data. So what it finds holds for every
 * call along that path. It may name too many factors, but never too few. */
#ifndef SWEEP_PATH_H
#define SWEEP_PATH_H

#include "tools/sweep/plan.h"

struct path {
    factor_set noticed;
    bool strays, has_table, can_be_interrupted;
    bool heeds_hardware; /* a timer, the buttons or the like, which are not varied, may matter */
    uint16_t stray_address,
        stray_place;         /* the first write that is not allowed, and its instruction */
    uint16_t table;          /* from which that was indexed */
    uint16_t unmasked_place; /* the first use of the math block without SEI */
};

/* What the calls that returned, on the usual console, have done to each byte. */
enum { BYTE_READ_FIRST = 1 << 0, BYTE_WRITTEN = 1 << 1, BYTE_PUSHED = 1 << 2 };

struct footprint {
    uint8_t uses[ML_RAM_SIZE];
    uint32_t paths, writing_paths[ML_RAM_SIZE];
};

struct paths;

/* Watches the sandbox, which must be freed later than this. */
struct paths *paths_new(const struct sweep_plan *plan, const struct call_frame *frame,
                        struct sandbox *sandbox);
void paths_free(struct paths *paths);

/* After each call: its path, or NULL if the call must be made again between the next two. */
const struct path *paths_find(struct paths *paths, bool is_usual);
void paths_begin_following(struct paths *paths);
const struct path *paths_end_following(struct paths *paths, bool returned);

const struct footprint *paths_footprint(const struct paths *paths);

#endif
