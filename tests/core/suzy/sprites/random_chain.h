/* Seeded random chains of sprites that use every feature of the engine. */
#ifndef SPRITES_RANDOM_CHAIN_H
#define SPRITES_RANDOM_CHAIN_H

#include "core/suzy/sprites/stage.h"

/* From `low` to `high` inclusive. */
int random_between(uint64_t *seed, int low, int high);
void random_fill(uint64_t *seed, uint8_t *bytes, size_t count);
/* Sets the window, the size offsets and SPRSYS, puts a chain in RAM and returns its head. */
uint16_t random_chain(struct stage *stage, uint64_t *seed);

#endif
