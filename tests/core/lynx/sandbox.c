/* Calling a routine in a sandbox, and going back. */
#include "core/lynx/sandbox.h"

#include "core/base/compiler.h"
#include "harness/console.h"
#include "harness/suite.h"

enum { ROUTINE = 0x0300, PLENTY = 10000000 };

static struct test_console console;
static struct sandbox *sandbox;

static void open_with(const void *code, size_t size)
{
    console = test_console_idle();
    memcpy(ml_lynx_ram(console.lynx) + ROUTINE, code, size);
    ml_lynx_poke(console.lynx, 0xFD09, 0x9F); /* an interrupt in every frame */
    ml_lynx_poke(console.lynx, 0xFD01, 0x98); /* and on every line */
    test_run_for(console.lynx, 300000);
    sandbox = sandbox_new(console.lynx);
    ck_assert_ptr_nonnull(sandbox);
}

static void close_both(void)
{
    sandbox_free(sandbox);
    test_console_free(console);
}

static struct sandbox_outcome call(uint8_t a, uint64_t max_ticks)
{
    sandbox_rewind(sandbox);
    sandbox_poke(sandbox, 0x01FF, (SANDBOX_RETURN_ADDRESS - 1) >> 8);
    sandbox_poke(sandbox, 0x01FE, (SANDBOX_RETURN_ADDRESS - 1) & 0xFF);
    return sandbox_run(sandbox, (ml_registers){.pc = ROUTINE, .a = a, .s = 0xFD}, max_ticks);
}

/* By Epyx 4.1.3: CLI 9 and TAX 8; DEX 8 at first and 9 after a jump; BNE 12 if taken and 8 if not;
 * RTS 28. Neither the display nor the waiting interrupt adds anything. */
START_TEST(ticks_are_the_routines_own)
{
    static const uint8_t count_down[] = {0x58, 0xAA, 0xCA, 0xD0, 0xFD, 0x60};
    open_with(count_down, sizeof count_down);
    for (unsigned n = 1; n < 256; n++) {
        struct sandbox_outcome outcome = call((uint8_t)n, PLENTY);
        ck_assert_int_eq(outcome.end, SANDBOX_RETURNED);
        ck_assert_uint_eq(outcome.ticks, 9 + 8 + 8 + (n - 1) * (12 + 9) + 8 + 28);
        ck_assert_uint_eq(ml_lynx_registers(sandbox_console(sandbox)).s, 0xFF);
    }
    ck_assert_int_eq(call(1, 61).end, SANDBOX_RETURNED);
    ck_assert_int_eq(call(1, 60).end, SANDBOX_TIMED_OUT);
}
END_TEST

START_TEST(brk_and_endless_loops_end_a_call)
{
    static const uint8_t code[] = {0xAA, 0xF0, 0xFE, 0x00}; /* tax / beq * / brk */
    open_with(code, sizeof code);
    struct sandbox_outcome outcome = call(1, PLENTY);
    ck_assert_int_eq(outcome.end, SANDBOX_BRK);
    ck_assert_uint_eq(ml_lynx_registers(sandbox_console(sandbox)).pc, ROUTINE + 3);
    ck_assert_uint_eq(ml_lynx_registers(sandbox_console(sandbox)).s, 0xFD);
    outcome = call(0, PLENTY);
    ck_assert_int_eq(outcome.end, SANDBOX_TIMED_OUT);
    ck_assert_uint_lt(outcome.ticks - PLENTY, 13);
}
END_TEST

static const struct {
    char code[32];
} writers[] = {
    {"\x85\x80\x48\x68\x8D\x00\x40\x60"},             /* zero page, stack and one more page */
    {"\x85\x81\x64\x80\x92\x80\x60"},                 /* the page that A names */
    {"\x8D\x92\xFC\x8D\x52\xFC\x8D\x55\xFC\x60"},     /* SPRSYS and a multiply */
    {"\x8D\xA0\xFD\x8D\x04\xFD\xAD\xB2\xFC\x60"},     /* the palette, a timer and the cart */
    {"\x8D\x00\xFE\x8D\xF9\xFF\x60"},                 /* RAM under the ROM, and MAPCTL */
    {"\xEE\x00\x50\xD0\xFB\xEE\x01\x50\xD0\xF6\x60"}, /* counts for several frames */
    {"\xA9\x01\x8D\x11\xFC\x8D\x90\xFC\x8D\x91\xFC\x9C\x90\xFD\x9C\x91\xFD\x60"}, /* a sprite */
};

START_TEST(a_rewind_undoes_everything)
{
    open_with(writers[_i].code, sizeof writers[_i].code);
    for (unsigned a = 0x10; a < 0x30; a++) {
        sandbox_poke(sandbox, (uint16_t)(0x9000 + a), 1);
        ck_assert_int_eq(call((uint8_t)a, PLENTY).end, SANDBOX_RETURNED);
    }
    sandbox_rewind(sandbox);
    ck_assert(test_same_state(sandbox_console(sandbox), console.lynx));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("Sandbox");
    TCase *tests = tcase_create("all");
    tcase_add_checked_fixture(tests, NULL, close_both);
    tcase_add_test(tests, ticks_are_the_routines_own);
    tcase_add_test(tests, brk_and_endless_loops_end_a_call);
    tcase_add_loop_test(tests, a_rewind_undoes_everything, 0, COUNT_OF(writers));
    suite_add_tcase(suite, tests);
    return suite;
}
