/* Follows the sprite engine through its bursts, and holds the gaps between them to the rules by
 * which the emulator runs (core/suzy/sprite_bus_rules.h).
 *
 * Addresses and lengths tell what a burst may be: part of an SCB, a line's offset, source data and
 * so on. Every reading that fits is kept, and a gap passes if any of them allows it. */
#ifndef CAPTURES_SPRITE_WALK_H
#define CAPTURES_SPRITE_WALK_H

#include "tools/trace/bus.h"

/* Zeroed, it has no place, and finds one at the next SCB. */
struct sprite_walk {
    struct bus_cycle last;
    unsigned parts; /* a bit for each thing that it may have been */
    bool is_sure;   /* that it was one of them */
    uint16_t line;  /* the offset byte of the row that is being drawn */
};

enum burst_timing {
    BURST_ON_TIME,
    BURST_MISTIMED,
    BURST_UNTIMED, /* its tick depends on the data, or it cannot be told what it is */
};

/* `earliest` is when she could take over the bus, if another has had it since her last burst. */
enum burst_timing sprite_walk_on(struct sprite_walk *walk, const struct bus_cycle *burst,
                                 uint64_t earliest);
/* Whether she may have finished so that the CPU starts at `tick`. */
bool sprite_walk_may_end(const struct sprite_walk *walk, uint64_t tick, uint64_t earliest);
/* The CPU has the bus, and may start a new chain. */
void sprite_walk_pause(struct sprite_walk *walk);

#endif
