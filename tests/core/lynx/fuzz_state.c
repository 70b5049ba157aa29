/* Loads a state that the input has damaged, with its checksum mended so that the units' own checks
 * are what is tried. A state that is accepted must run, and save again.
 *
 * The input is a list of changes: a block's number, a 16-bit offset in it, and a byte. */
#include "core/lynx/states.h"
#include "harness/console.h"
#include <stdlib.h>

enum { CHANGE_SIZE = 4, RUN_TICKS = 20000 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct test_console console = busy_console();
    size_t state_size = ml_lynx_state_size(console.lynx);
    uint8_t *state = test_state(console.lynx);
    struct state_block blocks[MOST_STATE_BLOCKS];
    size_t count = state_blocks(state, state_size, blocks);
    for (; size >= CHANGE_SIZE; data += CHANGE_SIZE, size -= CHANGE_SIZE) {
        /* One number beyond the blocks stands for the header and the first tags. */
        size_t number = data[0] % (count + 1);
        struct state_block block = number < count ? blocks[number] : (struct state_block){0, 64};
        state[block.start + (data[1] | (size_t)data[2] << 8) % block.size] = data[3];
    }
    state_mend_checksum(state, state_size);

    if (ml_lynx_load_state(console.lynx, state, state_size, NULL)) {
        int16_t sound[64][2];
        test_run_for(console.lynx, RUN_TICKS);
        ml_lynx_read_sound(console.lynx, sound[0], 64);
        if (!ml_lynx_save_state(console.lynx, state, state_size, NULL))
            abort();
    }
    free(state);
    test_console_free(console);
    return 0;
}
