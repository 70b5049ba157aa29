/* What an ml_sh3_mac holds. Zeroed, it has the default assumptions.
 *
 * Not modelled: contention between one multiply and the next, and the bus's own delays. */
#ifndef SH3_UNIT_H
#define SH3_UNIT_H

#include <mathland/sh3.h>

enum sh3_assumption { SH3_MAC_W_OVERFLOW, SH3_MAC_L_TOP, SH3_ASSUMPTION_COUNT };

/* The values of each, in the order of their names. */
enum { SH3_OVERFLOW_SETS_BIT, SH3_OVERFLOW_KEEPS_MACH, SH3_OVERFLOW_WRITES_ONE };
enum { SH3_TOP_IS_SIGN, SH3_TOP_IS_KEPT, SH3_TOP_FOLLOWS_PRODUCT, SH3_TOP_VALUES };

struct ml_sh3_mac {
    ml_sh3_host host;
    unsigned assumed[SH3_ASSUMPTION_COUNT];
};

#endif
