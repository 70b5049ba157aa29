/* Any bytes as the log of `compare --cart`, against a cart that prints the same lines for ever. */
#include "harness/console.h"
#include "tools/logs/cart_replay.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* clang-format off */
static const uint8_t printer[] = {
    0xA9, 0x10, 0x8D, 0x9C, 0xFD, /* 0200 lda #$10, sta MTEST0: 1,000,000 baud */
    0xA2, 0x00,                   /* 0205 ldx #0 */
    0xBD, 0x17, 0x02, 0xF0, 0xF9, /* 0207 lda text,x; beq 0205 */
    0x2C, 0x8C, 0xFD, 0x10, 0xFB, /* 020C bit SERCTL; bpl 020C */
    0x8D, 0x8D, 0xFD,             /* 0211 sta SERDAT */
    0xE8, 0x80, 0xF0,             /* 0214 inx; bra 0207 */
    'c', 'h', 'i', 'p', ' ', 's', 'u', 'z', 'y', '\n', '#', '\n', '1', ':', '2', '\n', 0,
};
/* clang-format on */

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    enum { PATIENCE_TICKS = ML_TICKS_PER_SECOND / 100 };
    struct test_console console = test_console_new(printer, sizeof printer, ML_LYNX_2);
    struct cart_replay_options options = {.patience = size % 4 ? PATIENCE_TICKS : 0};
    struct cart_replay *replay = cart_replay_new(console.lynx, &options, &(struct log_listener){0});
    struct line_reader *lines = lines_from_memory("log", data, size, LOG_LONGEST_LINE);
    cart_replay_log(replay, lines, "log");
    cart_replay_conclude(replay);
    lines_close(lines);
    cart_replay_free(replay);
    test_console_free(console);
    return 0;
}
