/* What one CPU access does to the math block, in words. */
#ifndef TRACE_NARRATION_H
#define TRACE_NARRATION_H

#include "core/lynx/observer.h"

enum { MATH_EFFECT_SIZE = 256 };

/* Gives "wrote D; C cleared", "wrote A; started mul 2 x 255 = 510, 44 ticks" or "read H, 12 ticks
 * early". Call it from `before_suzy_access`. Returns false, and "", if the access has nothing to
 * do with math. */
bool math_effect(const ml_lynx *lynx, const struct bus_access *access, char text[MATH_EFFECT_SIZE]);

#endif
