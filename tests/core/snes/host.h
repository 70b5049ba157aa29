/* Whole operations on the SNES's units, for the tests. */
#ifndef SNES_HOST_H
#define SNES_HOST_H

#include <mathland/snes.h>

struct host {
    ml_snes_math *math;
    uint64_t cycle;
};

/* Each of these takes one cycle. */

static inline void host_write(struct host *host, uint16_t address, unsigned value)
{
    ml_snes_math_write(host->math, address, (uint8_t)value, host->cycle++);
}

static inline unsigned host_read(struct host *host, uint16_t address, unsigned bytes)
{
    unsigned value = 0;
    for (unsigned i = 0; i < bytes; i++)
        value |= (unsigned)ml_snes_math_read(host->math, (uint16_t)(address + i), host->cycle)
                 << 8 * i;
    host->cycle++;
    return value;
}

/* These end just after the last write. */

static inline void host_multiply(struct host *host, unsigned a, unsigned b)
{
    host_write(host, ML_SNES_WRMPYA, a);
    host_write(host, ML_SNES_WRMPYB, b);
}

static inline void host_divide(struct host *host, unsigned dividend, unsigned divisor)
{
    host_write(host, ML_SNES_WRDIVL, dividend);
    host_write(host, ML_SNES_WRDIVH, dividend >> 8);
    host_write(host, ML_SNES_WRDIVB, divisor);
}

static inline void host_write_twice(struct host *host, uint16_t address, int value)
{
    host_write(host, address, (unsigned)value);
    host_write(host, address, (unsigned)value >> 8);
}

/* Each says whether the unit agrees with plain arithmetic, read as soon as is allowed. */

static inline bool multiply_is_right(struct host *host, unsigned a, unsigned b)
{
    host_multiply(host, a, b);
    host->cycle += 8;
    return host_read(host, ML_SNES_RDMPYL, 2) == a * b && host_read(host, ML_SNES_RDDIVL, 2) == b;
}

static inline bool divide_is_right(struct host *host, unsigned dividend, unsigned divisor)
{
    host_divide(host, dividend, divisor);
    host->cycle += 16;
    return host_read(host, ML_SNES_RDDIVL, 4) ==
           (divisor ? dividend % divisor << 16 | dividend / divisor : dividend << 16 | 0xFFFF);
}

static inline bool ppu_product_is_right(struct host *host, int a, int b)
{
    host_write_twice(host, ML_SNES_M7A, a);
    host_write(host, ML_SNES_M7B, (unsigned)b);
    return host_read(host, ML_SNES_MPYL, 3) == ((unsigned)(a * b) & 0xFFFFFF);
}

#endif
