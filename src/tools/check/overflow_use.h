/* SPRSYS is read all the time, to wait for math and for sprites. Only the code that follows a
 * read shows whether it is after the overflow bit or the last carry. */
#ifndef CHECK_OVERFLOW_USE_H
#define CHECK_OVERFLOW_USE_H

#include <mathland/lynx.h>

/* Whether that `bit` of what the instruction at `place` reads goes on to decide a branch, or is
 * stored, pushed or returned. Looks a few instructions ahead on every path, and says no when in
 * doubt. If the read finds the block `busy`, only a use that comes before any other test counts. */
bool uses_status_bit(const ml_lynx *lynx, uint16_t place, uint8_t bit, bool busy);

#endif
