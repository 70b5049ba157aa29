#include "core/cart/frames.h"

#include "harness/suite.h"
#include <stdlib.h>
#include <string.h>

enum { SIZE = FRAME_BLOCK_SIZE, POOL_SIZE = 12, MAX_TRIES = 100000 };

/* Chosen so that the pool has a block that is a whole frame, with a sum of 0. */
enum { SEED = 26 };

static const char modulus_digits[] = "35B5A3942806D8A22695D771B23CFD561C4A19B6A3B02600365A306E3C4D6"
                                     "3381BD41C136489364CF2BA2A58F4FEE1FDAC7E79";

static uint8_t modulus[SIZE];
static struct block {
    uint8_t number[SIZE], cube[SIZE];
} pool[POOL_SIZE];

/* Returns the carry out of the top digit, leaving each digit from 0 to 255. */
static int carry_through(int *digits, unsigned count)
{
    int carry = 0;
    for (unsigned i = 0; i < count; i++) {
        carry += digits[i];
        digits[i] = carry & 0xFF;
        carry = (carry - digits[i]) / 256;
    }
    return carry;
}

/* Long multiplication and long division, in base 256. */
static void multiply(const uint8_t *a, const uint8_t *b, uint8_t *result)
{
    int digits[2 * SIZE + 1] = {0};
    for (unsigned i = 0; i < SIZE; i++)
        for (unsigned j = 0; j < SIZE; j++)
            digits[i + j] += a[i] * b[j];
    carry_through(digits, 2 * SIZE + 1);

    for (unsigned shift = SIZE + 1; shift-- > 0;) {
        int *window = digits + shift;
        int top = window[SIZE] << 16 | window[SIZE - 1] << 8 | window[SIZE - 2];
        int times = top / (modulus[SIZE - 1] << 8 | modulus[SIZE - 2]); /* never too small */
        do {
            for (unsigned i = 0; i < SIZE; i++)
                window[i] -= times * modulus[i];
            window[SIZE] += carry_through(window, SIZE);
            times = -1;
        } while (window[SIZE] < 0);
    }
    for (unsigned i = 0; i < SIZE; i++)
        result[i] = (uint8_t)digits[i];
}

static void fill_pool(uint64_t *seed)
{
    for (size_t i = 0; i < SIZE; i++) {
        const char pair[] = {modulus_digits[2 * i], modulus_digits[2 * i + 1], '\0'};
        modulus[SIZE - 1 - i] = (uint8_t)strtoul(pair, NULL, 16);
    }
    for (struct block *block = pool; block < pool + POOL_SIZE;) {
        for (unsigned i = 0; i < SIZE; i++)
            block->number[i] = (uint8_t)test_random(seed);
        multiply(block->number, block->number, block->cube);
        multiply(block->cube, block->number, block->cube);
        block += block->cube[SIZE - 1] == FRAME_BLOCK_MARK;
    }
}

size_t make_frame(unsigned blocks, bool zero_sum, uint8_t *cart, uint8_t *plain)
{
    static uint64_t seed = SEED;
    if (modulus[0] == 0)
        fill_pool(&seed);
    cart[0] = (uint8_t)-blocks;
    for (unsigned try = 0; try < MAX_TRIES; try++) {
        uint8_t sum = 0;
        for (size_t b = 0; b < blocks; b++) {
            const struct block *block = &pool[test_random(&seed) % POOL_SIZE];
            memcpy(cart + 1 + b * SIZE, block->number, SIZE);
            for (size_t i = 0; i < FRAME_BLOCK_PAYLOAD; i++)
                plain[b * FRAME_BLOCK_PAYLOAD + i] = sum += block->cube[i];
        }
        if ((sum == 0) == zero_sum)
            return 1 + (size_t)blocks * SIZE;
    }
    ck_abort_msg("no frame of %u blocks can be made from the pool", blocks);
}
