/* One UART. Expected values are from Epyx's chapter 11, or were measured on a console by Ignacio
 * Sanchez Gines for lynx-tests' uart, uart2 and uart3. */
#include "core/base/compiler.h"
#include "core/mikey/sound/rig.h"
#include "harness/suite.h"
#include <stdlib.h>

enum {
    BACKUP_62500 = 1,
    BACKUP_9600 = 12,
    ERRORS = SERCTL_PARERR | SERCTL_OVERRUN | SERCTL_FRAMERR,
    UART_INTERRUPT = 0x10,
    /* What a 65SC02 needs from seeing TXEMPTY to reading SERDAT, in the measuring program. */
    REACTION_TICKS = 10 * MICROSECOND,
};

static struct rig *rig;
static uint64_t bit;

static void set_rate(unsigned backup)
{
    rig_write(rig, TIM4BKUP, backup);
    rig_write(rig, TIM4CNT, backup);
    rig_write(rig, TIM4CTLA, RUNNING);
    bit = (backup + 1) * UINT64_C(8) * MICROSECOND;
}

static void set_control(unsigned bits)
{
    rig_write(rig, MIKEY_SERCTL, SERCTL_TXOPEN | bits);
}

static void set_up(void)
{
    rig = rig_new(ML_LYNX_2);
    set_rate(BACKUP_62500);
    set_control(0);
}

static void tear_down(void)
{
    free(rig);
}

static unsigned status(unsigned mask)
{
    return rig_read(rig, MIKEY_SERCTL) & mask;
}

/* Returns the ticks that it took. */
static uint64_t await(unsigned flag)
{
    uint64_t start = rig->now;
    while (!status(flag) && rig->mikey.next_event != NEVER)
        rig_wait(rig, rig->mikey.next_event - rig->now);
    ck_assert(status(flag));
    return rig->now - start;
}

static void put(unsigned byte)
{
    await(SERCTL_TXRDY);
    rig_write(rig, MIKEY_SERDAT, byte);
}

static unsigned get(void)
{
    await(SERCTL_RXRDY);
    return rig_read(rig, MIKEY_SERDAT);
}

static const unsigned backups[] = {BACKUP_62500, BACKUP_9600, 51, 103};

START_TEST(frames_take_the_measured_times)
{
    set_rate(backups[_i]);
    put(0);
    await(SERCTL_TXEMPTY);
    get();

    put(0xA5);
    ck_assert_uint_eq(status(SERCTL_TXRDY | SERCTL_TXEMPTY), 0);
    ck_assert_uint_eq(await(SERCTL_TXRDY), 2 * bit);
    uint64_t echo = await(SERCTL_RXRDY);
    ck_assert(echo >= 10 * bit && echo < 11 * bit);
    ck_assert_uint_eq(echo + await(SERCTL_TXEMPTY), 11 * bit);

    put(1);
    put(2);
    ck_assert_uint_eq(await(SERCTL_TXRDY), 11 * bit);
    put(3);
    ck_assert_uint_eq(await(SERCTL_TXEMPTY), 22 * bit);
}
END_TEST

START_TEST(turbo_runs_at_a_megabaud_without_timer_4)
{
    rig_write(rig, TIM4CTLA, 0);
    rig_write(rig, MIKEY_MTEST0, UART_TURBO);
    put(0x12);
    put(0x34);
    ck_assert_uint_eq(get(), 0x12);
    ck_assert_uint_eq(await(SERCTL_RXRDY), 11 * MICROSECOND);
    ck_assert_uint_eq(get(), 0x34);
}
END_TEST

START_TEST(every_byte_echoes_with_its_ninth_bit)
{
    bool parity = _i & 2, even = _i & 1;
    set_control((parity ? SERCTL_PAREN : 0) | (even ? SERCTL_PAREVEN : 0));
    for (unsigned byte = 0; byte < 0x100; byte++) {
        put(byte);
        ck_assert_uint_eq(get(), byte);
        unsigned ninth = status(SERCTL_PARBIT), ones = (unsigned)__builtin_popcount(byte) + ninth;
        ck_assert_uint_eq(parity ? ones % 2 == 0 : ninth, even);
        ck_assert_uint_eq(status(ERRORS | SERCTL_RXRDY), 0);
    }
}
END_TEST

START_TEST(a_parity_error_stays_until_it_is_reset)
{
    set_control(SERCTL_PAREN);
    put(0x7E);
    await(SERCTL_TXRDY);
    set_control(SERCTL_PAREN | SERCTL_PAREVEN);
    get();
    put(0x7E);
    get();
    ck_assert_uint_eq(status(ERRORS), SERCTL_PARERR);
    set_control(SERCTL_RESETERR);
    ck_assert_uint_eq(status(ERRORS), 0);
}
END_TEST

START_TEST(a_write_replaces_the_held_byte)
{
    put(0x11);
    put(0x22);
    rig_write(rig, MIKEY_SERDAT, 0x33);
    ck_assert_uint_eq(get(), 0x11);
    ck_assert_uint_eq(get(), 0x33);
    rig_wait(rig, 30 * bit);
    ck_assert_uint_eq(status(0xFF), SERCTL_TXRDY | SERCTL_TXEMPTY);
}
END_TEST

static const struct {
    unsigned backup, frames;
    bool keeps_both;
} unread[] = {{BACKUP_62500, 2, false}, {8, 2, false},           {10, 2, true},
              {BACKUP_9600, 2, true},   {BACKUP_9600, 3, false}, {BACKUP_62500, 8, false}};

START_TEST(unread_echoes_overrun_as_measured)
{
    set_rate(unread[_i].backup);
    for (unsigned i = 1; i <= unread[_i].frames; i++)
        put(i);
    await(SERCTL_TXEMPTY);
    rig_wait(rig, REACTION_TICKS);
    ck_assert_uint_eq(status(ERRORS), unread[_i].keeps_both ? 0 : SERCTL_OVERRUN);
    if (unread[_i].backup >= 10)
        ck_assert_uint_eq(get(), unread[_i].frames - 1);
    ck_assert_uint_eq(get(), unread[_i].frames);
    ck_assert(!status(SERCTL_RXRDY));
}
END_TEST

static bool interrupt_survives_clearing(void)
{
    rig_write(rig, MIKEY_INTRST, UART_INTERRUPT);
    return rig_read(rig, MIKEY_INTSET) & UART_INTERRUPT;
}

START_TEST(interrupts_are_latched_levels)
{
    set_control(SERCTL_TXINTEN);
    ck_assert(interrupt_survives_clearing());
    put(1);
    ck_assert_uint_eq(rig_read(rig, MIKEY_INTSET), UART_INTERRUPT);
    ck_assert(!interrupt_survives_clearing());
    await(SERCTL_TXRDY);
    ck_assert_uint_eq(rig_read(rig, MIKEY_INTSET), UART_INTERRUPT);

    set_control(SERCTL_RXINTEN);
    ck_assert(!interrupt_survives_clearing());
    await(SERCTL_RXRDY);
    ck_assert(interrupt_survives_clearing());
    get();
    ck_assert(!interrupt_survives_clearing());
}
END_TEST

START_TEST(a_break_holds_the_byte_and_is_seen_after_24_bits)
{
    set_control(SERCTL_TXBRK | SERCTL_PAREN | SERCTL_PAREVEN);
    put(0x5A);
    ck_assert_uint_eq(await(SERCTL_RXBRK) / bit, 24);
    ck_assert_uint_eq(get(), 0);
    rig_wait(rig, 100 * bit);
    ck_assert_uint_eq(status(0xFF), SERCTL_RXBRK);

    set_control(SERCTL_PAREN);
    ck_assert_uint_le(await(SERCTL_TXRDY), 2 * bit);
    ck_assert_uint_eq(get(), 0x5A);
    ck_assert_uint_eq(status(ERRORS | SERCTL_RXBRK | SERCTL_PARBIT), SERCTL_PARBIT);
}
END_TEST

START_TEST(a_break_within_a_frame_is_a_framing_error)
{
    put(0xFF);
    await(SERCTL_TXRDY);
    rig_wait(rig, 4 * bit);
    set_control(SERCTL_TXBRK);
    ck_assert_uint_eq(get(), 0x0F);
    ck_assert_uint_eq(status(ERRORS), SERCTL_FRAMERR);
}
END_TEST

START_TEST(an_echo_survives_a_stop_and_a_change_of_rate)
{
    put(0x96);
    rig_wait(rig, (uint64_t)_i * bit * 11 / 8);
    rig_write(rig, TIM4CTLA, 0);
    rig_wait(rig, MILLISECOND);
    ck_assert(!status(SERCTL_RXRDY | SERCTL_TXEMPTY));
    set_rate(BACKUP_9600);
    ck_assert_uint_eq(get(), 0x96);
    ck_assert_uint_eq(status(ERRORS), 0);
}
END_TEST

START_TEST(software_can_clock_a_frame)
{
    rig_write(rig, TIM4CTLA, 0);
    rig_write(rig, TIM4CNT, 0);
    put(0xC3);
    int clocks = 0;
    for (; !status(SERCTL_TXEMPTY) && clocks < 1000; clocks++) {
        rig_wait(rig, 100);
        rig_write(rig, TIM4CTLB, CTLB_BORROW_IN);
    }
    ck_assert(clocks > 12 * 8 && clocks <= 13 * 8);
    ck_assert_uint_eq(get(), 0xC3);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("UART");
    TCase *tests = tcase_create("one console");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, frames_take_the_measured_times, 0, COUNT_OF(backups));
    tcase_add_test(tests, turbo_runs_at_a_megabaud_without_timer_4);
    tcase_add_loop_test(tests, every_byte_echoes_with_its_ninth_bit, 0, 4);
    tcase_add_test(tests, a_parity_error_stays_until_it_is_reset);
    tcase_add_test(tests, a_write_replaces_the_held_byte);
    tcase_add_loop_test(tests, unread_echoes_overrun_as_measured, 0, COUNT_OF(unread));
    tcase_add_test(tests, interrupts_are_latched_levels);
    tcase_add_test(tests, a_break_holds_the_byte_and_is_seen_after_24_bits);
    tcase_add_test(tests, a_break_within_a_frame_is_a_framing_error);
    tcase_add_loop_test(tests, an_echo_survives_a_stop_and_a_change_of_rate, 0, 9);
    tcase_add_test(tests, software_can_clock_a_frame);
    suite_add_tcase(suite, tests);
    return suite;
}
