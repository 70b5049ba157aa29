/* Waveforms that are drawn by hand, as text. */
#ifndef TESTS_CAPTURES_SKETCH_H
#define TESTS_CAPTURES_SKETCH_H

#include "recording.h"

/* A tick is four characters: the byte that the address lines take in its middle, or -- to keep the
 * last; a dot for no strobe, r for RAS or * for both; and a space. */
#define READ(high, low)         "--. " high ". " low "r --* --r "
#define PAGED(low)              "--r " low "r --* --r "
#define WRITE(high, low)        "--. " high ". " low "r --r --* "
#define ACCESS(high, low, wait) "--. " high ". " low ". --. --. " wait
#define FETCH(high, a, b, c, d) high ". --. " a "r --* " b "r --* " c "r --* " d "r --* "
#define REFRESH(row)            "--. " row ". --r --* "
#define WAIT_3                  "--. --. --. "
#define WAIT_4                  "--. " WAIT_3
#define SLEEP                   ACCESS("FD", "91", "")
#define START                   READ("02", "00")
#define END                     READ("03", "00") WAIT_4 WAIT_4

struct recording sketch_sample(const char *drawing, double ticks_per_sample);
struct bus_verdict sketch_verdict(const char *drawing);

#endif
