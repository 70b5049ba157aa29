#include "core/cart/frame.h"

#include <stdbool.h>

/* Thirteen limbs, lowest first, hold three times the modulus. */
enum { LIMBS = 13, LIMB_BITS = 32 };

struct number {
    uint32_t limbs[LIMBS];
};

static const struct number modulus = {{0xFDAC7E79, 0x58F4FEE1, 0x4CF2BA2A, 0x13648936, 0x381BD41C,
                                       0x6E3C4D63, 0x00365A30, 0xB6A3B026, 0x561C4A19, 0x71B23CFD,
                                       0xA22695D7, 0x942806D8, 0x0035B5A3}};

static void add(struct number *sum, const struct number *term)
{
    uint64_t carry = 0;
    for (unsigned i = 0; i < LIMBS; i++) {
        carry += (uint64_t)sum->limbs[i] + term->limbs[i];
        sum->limbs[i] = (uint32_t)carry;
        carry >>= LIMB_BITS;
    }
}

static void reduce(struct number *number)
{
    for (;;) {
        struct number difference;
        bool borrow = false;
        for (unsigned i = 0; i < LIMBS; i++) {
            uint64_t limb = (uint64_t)number->limbs[i] - modulus.limbs[i] - borrow;
            difference.limbs[i] = (uint32_t)limb;
            borrow = limb >> LIMB_BITS;
        }
        if (borrow)
            return;
        *number = difference;
    }
}

static struct number multiply(const struct number *a, const struct number *b)
{
    struct number product = {{0}};
    for (unsigned bit = 8 * FRAME_BLOCK_SIZE; bit-- > 0;) {
        add(&product, &product);
        if (a->limbs[bit / LIMB_BITS] >> bit % LIMB_BITS & 1)
            add(&product, b);
        reduce(&product);
    }
    return product;
}

static struct number cube(const uint8_t *block)
{
    struct number number = {{0}};
    for (unsigned i = 0; i < FRAME_BLOCK_SIZE; i++)
        number.limbs[i / 4] |= (uint32_t)block[i] << i % 4 * 8;
    reduce(&number);
    struct number square = multiply(&number, &number);
    return multiply(&square, &number);
}

static uint8_t byte_of(const struct number *number, unsigned index)
{
    return (uint8_t)(number->limbs[index / 4] >> index % 4 * 8);
}

static enum frame_fault decrypt_blocks(struct loader_frame *frame, const uint8_t *blocks)
{
    uint8_t sum = 0, *plain = frame->plain;
    for (; frame->good_blocks < frame->blocks; frame->good_blocks++) {
        struct number number = cube(blocks + (size_t)frame->good_blocks * FRAME_BLOCK_SIZE);
        if (byte_of(&number, FRAME_BLOCK_PAYLOAD) != FRAME_BLOCK_MARK)
            return FRAME_BAD_BLOCK;
        for (unsigned i = 0; i < FRAME_BLOCK_PAYLOAD; i++) {
            sum += byte_of(&number, i);
            *plain++ = sum;
        }
    }
    return sum == 0 ? FRAME_GOOD : FRAME_BAD_SUM;
}

struct loader_frame frame_decrypt(struct byte_view rom)
{
    struct loader_frame frame = {.blocks = rom.size > 0 ? 256U - rom.bytes[0] : 1};
    frame.size = 1 + (size_t)frame.blocks * FRAME_BLOCK_SIZE;
    if (frame.blocks > FRAME_MAX_BLOCKS)
        frame.fault = FRAME_BAD_COUNT;
    else if (rom.size < frame.size)
        frame.fault = FRAME_CUT_SHORT;
    else
        frame.fault = decrypt_blocks(&frame, rom.bytes + 1);
    return frame;
}
