/* Checks every multiply, divide and PPU product against plain arithmetic. */
#include "core/snes/host.h"
#include <stdio.h>
#include <stdlib.h>

struct tally {
    const char *name;
    unsigned long count, wrong;
};

static void count(struct tally *tally, bool right, int a, int b)
{
    tally->count++;
    if (!right && tally->wrong++ == 0)
        printf("%s: first wrong for %d and %d\n", tally->name, a, b);
}

int main(void)
{
    struct host host = {.math = ml_snes_math_new()};
    struct tally tallies[] = {
        {.name = "multiplies"}, {.name = "divides"}, {.name = "PPU products"}};
    if (!host.math)
        return EXIT_FAILURE;
    for (int a = 0; a <= UINT16_MAX; a++) {
        for (int b = 0; b <= UINT8_MAX; b++) {
            if (a <= UINT8_MAX)
                count(&tallies[0], multiply_is_right(&host, (unsigned)a, (unsigned)b), a, b);
            count(&tallies[1], divide_is_right(&host, (unsigned)a, (unsigned)b), a, b);
            count(&tallies[2], ppu_product_is_right(&host, a + INT16_MIN, b + INT8_MIN),
                  a + INT16_MIN, b + INT8_MIN);
        }
    }
    ml_snes_math_free(host.math);
    unsigned long wrong = 0;
    for (size_t i = 0; i < sizeof tallies / sizeof tallies[0]; i++) {
        printf("%lu %s, %lu wrong\n", tallies[i].count, tallies[i].name, tallies[i].wrong);
        wrong += tallies[i].wrong;
    }
    return wrong ? EXIT_FAILURE : EXIT_SUCCESS;
}
