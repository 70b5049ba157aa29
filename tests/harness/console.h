/* Consoles for tests, each running a few bytes of machine code. */
#ifndef TESTS_HARNESS_CONSOLE_H
#define TESTS_HARNESS_CONSOLE_H

#include <mathland/lynx.h>

enum { TEST_ORIGIN = 0x0200 };

struct test_console {
    ml_cart *cart;
    ml_lynx *lynx;
};

/* The code is loaded as a .o, so the console is as the boot ROM leaves it: the display runs at
 * 60 Hz from $2000, and interrupts are masked. Aborts on failure. */
struct test_console test_console_new(const void *code, size_t size, ml_model model);
/* A Lynx II that loops on one branch. */
struct test_console test_console_idle(void);
void test_console_free(struct test_console console);

/* Runs through the ends of frames. */
void test_run_until(ml_lynx *lynx, uint64_t tick);
void test_run_for(ml_lynx *lynx, uint64_t ticks);
/* A save state, for the caller to free. */
uint8_t *test_state(ml_lynx *lynx);
bool test_same_state(ml_lynx *a, ml_lynx *b);

#endif
