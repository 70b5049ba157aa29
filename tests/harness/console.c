#include "harness/console.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HEADER_SIZE = 10 };

static void require(bool condition, const char *message)
{
    if (!condition) {
        fprintf(stderr, "test console: %s\n", message);
        abort();
    }
}

struct test_console test_console_new(const void *code, size_t size, ml_model model)
{
    size_t total = HEADER_SIZE + size;
    const uint8_t header[HEADER_SIZE] = {
        0x80, 0x08, TEST_ORIGIN >> 8, 0, (uint8_t)(total >> 8), (uint8_t)total, 'B', 'S', '9', '3'};
    uint8_t *image = malloc(total);
    require(image, "out of memory");
    memcpy(image, header, sizeof header);
    memcpy(image + sizeof header, code, size);

    ml_error error;
    struct test_console console = {.cart = ml_cart_new(image, total, &error)};
    free(image);
    require(console.cart, error.message);
    console.lynx = ml_lynx_new(console.cart, model, &error);
    require(console.lynx, error.message);
    return console;
}

struct test_console test_console_idle(void)
{
    return test_console_new("\x80\xFE", 2, ML_LYNX_2);
}

void test_console_free(struct test_console console)
{
    ml_lynx_free(console.lynx);
    ml_cart_free(console.cart);
}

void test_run_until(ml_lynx *lynx, uint64_t tick)
{
    while (ml_lynx_ticks(lynx) < tick)
        ml_lynx_run(lynx, tick);
}

void test_run_for(ml_lynx *lynx, uint64_t ticks)
{
    test_run_until(lynx, ml_lynx_ticks(lynx) + ticks);
}

uint8_t *test_state(ml_lynx *lynx)
{
    ml_error error;
    uint8_t *state = malloc(ml_lynx_state_size(lynx));
    require(state, "out of memory");
    require(ml_lynx_save_state(lynx, state, ml_lynx_state_size(lynx), &error), error.message);
    return state;
}

bool test_same_state(ml_lynx *a, ml_lynx *b)
{
    uint8_t *first = test_state(a), *second = test_state(b);
    bool same = ml_lynx_state_size(a) == ml_lynx_state_size(b) &&
                memcmp(first, second, ml_lynx_state_size(a)) == 0;
    free(first);
    free(second);
    return same;
}
