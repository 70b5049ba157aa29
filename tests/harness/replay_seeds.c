/* Stands in for libFuzzer: feeds a fuzz target each named file, and seeded mutations of it. */
#include "harness/suite.h"
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LARGEST_SEED = 1 << 20, MUTATIONS = 40, CHANGES_PER_MUTATION = 3 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The copy has the input's exact size, so that a sanitizer sees any read beyond it. */
static void feed(const uint8_t *seed, size_t size, unsigned changes, uint64_t *random)
{
    uint8_t *input = malloc(size + !size);
    if (!input)
        abort();
    memcpy(input, seed, size);
    for (unsigned i = 0; size && i < changes; i++) {
        uint64_t draw = test_random(random);
        input[(draw >> 8) % size] = (uint8_t)draw;
    }
    LLVMFuzzerTestOneInput(input, size);
    free(input);
}

int main(int argc, char **argv)
{
    static uint8_t seed[LARGEST_SEED];
    uint64_t random = 1;
    for (int i = 1; i < argc; i++) {
        FILE *file = fopen(argv[i], "rb");
        if (!file) {
            perror(argv[i]);
            return EXIT_FAILURE;
        }
        size_t size = fread(seed, 1, sizeof seed, file);
        fclose(file);
        feed(seed, size, 0, &random);
        for (unsigned round = 0; round < MUTATIONS; round++) {
            bool cut_short = round % 4 == 0;
            feed(seed, cut_short ? test_random(&random) % (size + 1) : size, CHANGES_PER_MUTATION,
                 &random);
        }
    }
    return EXIT_SUCCESS;
}
