/* `make check-multiplier`: all 2^32 pairs of operands, unsigned and signed, through the registers.
 * The expected product is made by adding, so it owes nothing to the host's multiplier. */
#include <inttypes.h>
#include <mathland/suzy_math.h>
#include <stdio.h>
#include <stdlib.h>

enum { LONGEST_MULTIPLY_TICKS = 54 };

static uint64_t now;

static void put(ml_suzy_math *math, uint16_t low, uint32_t value)
{
    ml_suzy_math_write(math, low, (uint8_t)value, now);
    ml_suzy_math_write(math, (uint16_t)(low + 1), (uint8_t)(value >> 8), now);
}

static uint32_t product(ml_suzy_math *math, uint32_t ab)
{
    uint32_t efgh = 0;
    put(math, ML_MATHB, ab);
    now += LONGEST_MULTIPLY_TICKS;
    for (uint16_t address = ML_MATHE; address >= ML_MATHH; address--)
        efgh = efgh << 8 | ml_suzy_math_read(math, address, now);
    return efgh;
}

/* Operands run from `lowest` through 65,536 values. */
static bool check_mode(ml_suzy_math *math, const char *name, uint8_t modes, int32_t lowest)
{
    uint32_t first_of_row = (uint32_t)(lowest * lowest);
    ml_suzy_math_write(math, ML_SPRSYS, modes, now);
    for (int32_t cd = lowest; cd <= lowest + UINT16_MAX; cd++) {
        uint32_t expected = first_of_row;
        put(math, ML_MATHD, (uint32_t)cd);
        for (int32_t ab = lowest; ab <= lowest + UINT16_MAX; ab++, expected += (uint32_t)cd) {
            uint32_t got = product(math, (uint32_t)ab);
            if (got != expected) {
                printf("%s: %" PRId32 " x %" PRId32 " gave %08" PRIX32 ", not %08" PRIX32 "\n",
                       name, ab, cd, got, expected);
                return false;
            }
        }
        first_of_row += (uint32_t)lowest;
    }
    printf("%s: all 4294967296 pairs are right\n", name);
    fflush(stdout);
    return true;
}

int main(void)
{
    ml_suzy_math *math = ml_suzy_math_new();
    /* $8000 is +32768 (Epyx 12.1.4), so signed operands start at -32767. */
    bool right = math && check_mode(math, "unsigned", 0, 0) &&
                 check_mode(math, "signed", ML_SPRSYS_SIGNED, -INT16_MAX);
    ml_suzy_math_free(math);
    return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
