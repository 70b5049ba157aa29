/* What the tests of save states share. The layout is as doc/states.md gives it. */
#ifndef LYNX_STATES_H
#define LYNX_STATES_H

#include "harness/console.h"
#include <zlib.h>

enum { STATE_HEADER_SIZE = 20, MOST_STATE_BLOCKS = 32 };

struct state_block {
    size_t start, size;
};

static inline size_t state_blocks(const uint8_t *state, size_t size, struct state_block *blocks)
{
    size_t count = 0;
    for (size_t at = STATE_HEADER_SIZE; at + 4 < size; count++) {
        const uint8_t *field = state + at + 4;
        blocks[count].start = at + 8;
        blocks[count].size = field[0] | (size_t)field[1] << 8 | (size_t)field[2] << 16;
        at += 8 + blocks[count].size;
    }
    return count;
}

static inline void state_mend_checksum(uint8_t *state, size_t size)
{
    uLong sum = crc32_z(0, state, size - 4);
    for (size_t i = 0; i < 4; i++)
        state[size - 4 + i] = (uint8_t)(sum >> 8 * i);
}

/* A console in the middle of a line, a tone, a serial byte and a divide, whose quotient it will
 * store at $80. A state of it is the fixture of format 1, so its program must never change. */
static inline struct test_console busy_console(void)
{
    static const char code[] =
        "\xA9\x18\x8D\x20\xFD\x8D\x21\xFD\x8D\x24\xFD\x8D\x25\xFD" /* a tone on channel 0 */
        "\x8D\x10\xFD\x8D\x11\xFD\x8D\x8D\xFD"                     /* send $18 */
        "\xA0\x08\xCA\xD0\xFD\x88\xD0\xFA"                         /* wait for the picture */
        "\xA9\x07\x8D\x56\xFC"                                     /* NP = 7 */
        "\xA9\x5B\x8D\x60\xFC\x9C\x62\xFC\x9C\x63\xFC"             /* EFGH = 91 */
        "\x2C\x92\xFC\x30\xFB\xAD\x52\xFC\x85\x80\x80\xFE";        /* wait, and store D */
    struct test_console console = test_console_new(code, sizeof code - 1, ML_LYNX_2);
    while (!(ml_lynx_peek(console.lynx, 0xFC92) & 0x80))
        test_run_for(console.lynx, 100);
    return console;
}

#endif
