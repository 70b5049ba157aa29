/* A step is an affine map M over GF(2). By the Cayley-Hamilton theorem it is a root of its
 * characteristic polynomial, so M^n is a sum of M^0 to M^12: those named by x^n modulo that
 * polynomial. A polynomial is held as a bit for each coefficient. */
#include "core/mikey/audio_shifter.h"

enum {
    DEGREE = SHIFTER_BITS + 1, /* the inversion adds a dimension */
    SHORTEST_JUMP = 100,       /* below this, stepping is cheaper */
};

static unsigned characteristic_polynomial(unsigned taps)
{
    unsigned linear = 1U << SHIFTER_BITS;
    for (unsigned bit = 0; bit < SHIFTER_BITS; bit++)
        linear |= (taps >> bit & 1) << (SHIFTER_BITS - 1 - bit);
    return linear << 1 ^ linear;
}

static unsigned times_x(unsigned a, unsigned modulus)
{
    return a << 1 ^ (a >> (DEGREE - 1) ? modulus : 0);
}

static unsigned square(unsigned a, unsigned modulus)
{
    unsigned product = 0;
    for (unsigned bit = DEGREE; bit-- > 0;)
        product = times_x(product, modulus) ^ (a >> bit & 1 ? a : 0);
    return product;
}

static unsigned power_of_x(uint64_t exponent, unsigned modulus)
{
    unsigned power = 1;
    for (int bit = 63 - __builtin_clzll(exponent); bit >= 0; bit--) {
        power = square(power, modulus);
        if (exponent >> bit & 1)
            power = times_x(power, modulus);
    }
    return power;
}

unsigned shifter_jump(unsigned shifter, unsigned taps, uint64_t steps)
{
    if (steps < SHORTEST_JUMP) {
        for (; steps > 0; steps--)
            shifter = shifter_step(shifter, taps);
        return shifter;
    }
    unsigned sum = 0;
    for (unsigned terms = power_of_x(steps, characteristic_polynomial(taps)); terms; terms >>= 1) {
        sum ^= terms & 1 ? shifter : 0;
        shifter = shifter_step(shifter, taps);
    }
    return sum;
}
