/* Whole consoles, on a cable or with the host on the wire. */
#include "core/base/compiler.h"
#include "core/lynx/console.h"
#include "core/mikey/sound/rig.h"
#include "harness/console.h"
#include "harness/suite.h"
#include <stdlib.h>
#include <string.h>

enum {
    MOST_CONSOLES = 18,
    EVEN = SERCTL_TXOPEN | SERCTL_PAREN | SERCTL_PAREVEN,
    ERRORS = SERCTL_PARERR | SERCTL_OVERRUN | SERCTL_FRAMERR,
    BIT_TICKS = 16 * MICROSECOND,
    ALL_SWITCHED_ON = 40 * MILLISECOND, /* for each console */
    TO_SEND = 0x10,
    RECEIVED = 0x11,
    INBOX = 0x0300,
};

/* Stores what it receives, and sends the numbers from TO_SEND down to 1. */
static const uint8_t chatter[] = {
    0x2C, 0x8C, 0xFD, /* loop: bit SERCTL  */
    0x50, 0x0B,       /*       bvc send    */
    0xAD, 0x8D, 0xFD, /*       lda SERDAT  */
    0x9D, 0x00, 0x03, /*       sta INBOX,x */
    0xE8,             /*       inx         */
    0x86, 0x11,       /*       stx RECEIVED */
    0x80, 0xF0,       /*       bra loop    */
    0x10, 0xEE,       /* send: bpl loop    */
    0xA5, 0x10,       /*       lda TO_SEND */
    0xF0, 0xEA,       /*       beq loop    */
    0x8D, 0x8D, 0xFD, /*       sta SERDAT  */
    0xC6, 0x10,       /*       dec TO_SEND */
    0x80, 0xE3,       /*       bra loop    */
};

struct network {
    ml_cable *cable;
    unsigned count;
    ml_lynx *lynx[MOST_CONSOLES];
    struct test_console console[MOST_CONSOLES];
};

static void poke(ml_lynx *lynx, unsigned offset, unsigned value)
{
    ml_lynx_poke(lynx, (uint16_t)(0xFD00 + offset), (uint8_t)value);
}

static unsigned status(const ml_lynx *lynx, unsigned mask)
{
    return ml_lynx_peek(lynx, 0xFD00 + MIKEY_SERCTL) & mask;
}

static struct test_console new_chatterer(void)
{
    struct test_console console = test_console_new(chatter, sizeof chatter, ML_LYNX_2);
    ml_lynx_ram(console.lynx)[TO_SEND] = ml_lynx_ram(console.lynx)[RECEIVED] = 0;
    poke(console.lynx, TIM4BKUP, 1);
    poke(console.lynx, TIM4CTLA, RUNNING);
    poke(console.lynx, MIKEY_SERCTL, EVEN);
    return console;
}

static void run_sliced(const struct network *net, uint64_t ticks, uint64_t slice)
{
    uint64_t end = ml_lynx_ticks(net->lynx[0]) + ticks;
    while (ml_lynx_ticks(net->lynx[0]) < end)
        ml_cable_run(net->cable, earlier(end, ml_lynx_ticks(net->lynx[0]) + slice));
}

static void run(const struct network *net, uint64_t ticks)
{
    run_sliced(net, ticks, ticks);
}

static void attach(struct network *net, struct test_console console)
{
    net->console[net->count] = console;
    net->lynx[net->count++] = console.lynx;
    ck_assert(ml_cable_attach(net->cable, console.lynx, NULL));
}

static struct network network_new(unsigned count)
{
    struct network net = {.cable = ml_cable_new()};
    for (unsigned i = 0; i < count; i++)
        attach(&net, new_chatterer());
    run(&net, count * ALL_SWITCHED_ON);
    return net;
}

static void network_free(struct network *net)
{
    ml_cable_free(net->cable);
    for (unsigned i = 0; i < net->count; i++)
        test_console_free(net->console[i]);
}

static void expect_countdown(ml_lynx *lynx, unsigned position, unsigned count)
{
    const uint8_t *ram = ml_lynx_ram(lynx);
    ck_assert_uint_eq(ram[RECEIVED], position + count);
    for (unsigned i = 0; i < count; i++)
        ck_assert_uint_eq(ram[INBOX + position + i], count - i);
    ck_assert_uint_eq(status(lynx, ERRORS), 0);
}

static const struct {
    unsigned consoles, backup;
} networks[] = {{2, 1}, {5, 1}, {2, 12}};

START_TEST(everyone_hears_each_burst_whole)
{
    struct network net = network_new(networks[_i].consoles);
    for (unsigned i = 0; i < net.count; i++)
        poke(net.lynx[i], TIM4BKUP, networks[_i].backup);
    for (unsigned speaker = 0; speaker < net.count; speaker++) {
        ml_lynx_ram(net.lynx[speaker])[TO_SEND] = 20;
        run(&net, 30 * MILLISECOND);
        for (unsigned i = 0; i < net.count; i++)
            expect_countdown(net.lynx[i], 20 * speaker, 20);
    }
    network_free(&net);
}
END_TEST

START_TEST(turbo_frames_cross_the_cable_back_to_back)
{
    struct network net = network_new(2);
    uint8_t countdown[200];
    for (unsigned i = 0; i < sizeof countdown; i++)
        countdown[i] = (uint8_t)(sizeof countdown - i);
    for (unsigned i = 0; i < net.count; i++)
        poke(net.lynx[i], MIKEY_MTEST0, UART_TURBO);
    run(&net, MILLISECOND);
    ml_lynx_send_serial(net.lynx[_i], countdown, sizeof countdown);
    run(&net, 3 * MILLISECOND);
    for (unsigned i = 0; i < net.count; i++)
        expect_countdown(net.lynx[i], 0, sizeof countdown);
    network_free(&net);
}
END_TEST

START_TEST(the_receiver_judges_parity)
{
    struct network net = network_new(2);
    poke(net.lynx[0], MIKEY_SERCTL, EVEN & ~SERCTL_PAREVEN);
    ml_lynx_ram(net.lynx[0])[TO_SEND] = 1;
    run(&net, MILLISECOND);
    expect_countdown(net.lynx[0], 0, 1);
    ck_assert_uint_eq(status(net.lynx[1], ERRORS), SERCTL_PARERR);
    network_free(&net);
}
END_TEST

/* The frames start less than a bit apart, so a run of four zeros shows through the other's ones. */
START_TEST(a_collision_gives_the_and_of_both_frames_and_the_link_recovers)
{
    struct network net = network_new(2);
    poke(net.lynx[0], MIKEY_SERDAT, 0xF0);
    poke(net.lynx[1], MIKEY_SERDAT, 0x0F);
    run(&net, MILLISECOND);
    for (unsigned i = 0; i < net.count; i++) {
        ck_assert_uint_eq(ml_lynx_ram(net.lynx[i])[INBOX] & 0xE7, 0);
        poke(net.lynx[i], MIKEY_SERCTL, EVEN | SERCTL_RESETERR);
    }
    unsigned garbled = ml_lynx_ram(net.lynx[1])[RECEIVED];
    ck_assert_uint_ge(garbled, 1);
    ml_lynx_ram(net.lynx[0])[TO_SEND] = 3;
    run(&net, MILLISECOND);
    expect_countdown(net.lynx[1], garbled, 3);
    network_free(&net);
}
END_TEST

/* At half the rate, each bit is sampled twice: 0, then 1 0 1 0 0 gives 0 11 00 11 0, 0, and 0. */
START_TEST(a_slower_sender_is_misread)
{
    struct network net = network_new(2);
    poke(net.lynx[0], TIM4BKUP, 3);
    poke(net.lynx[0], MIKEY_SERDAT, 0x05);
    run(&net, MILLISECOND);
    ck_assert_uint_eq(ml_lynx_ram(net.lynx[1])[INBOX], 0x66);
    ck_assert(status(net.lynx[1], SERCTL_FRAMERR));
    network_free(&net);
}
END_TEST

START_TEST(two_unread_frames_of_a_peer_are_kept_but_not_three)
{
    struct network net = network_new(1);
    attach(&net, test_console_idle());
    ml_lynx *listener = net.lynx[1];
    poke(listener, TIM4BKUP, 1);
    poke(listener, TIM4CTLA, RUNNING);
    run(&net, MILLISECOND);
    for (unsigned frames = 1; frames <= 3; frames++) {
        poke(net.lynx[0], MIKEY_SERDAT, frames);
        run(&net, MILLISECOND);
        ck_assert_uint_eq(status(listener, SERCTL_OVERRUN) != 0, frames == 3);
    }
    network_free(&net);
}
END_TEST

START_TEST(a_break_crosses_the_cable_and_ends_when_it_is_unplugged)
{
    struct network net = network_new(2);
    poke(net.lynx[0], MIKEY_SERCTL, EVEN | SERCTL_TXBRK);
    run(&net, 30 * BIT_TICKS);
    ck_assert(status(net.lynx[1], SERCTL_RXBRK));
    ml_cable_free(net.cable);
    net.cable = NULL;
    test_run_for(net.lynx[1], 2 * BIT_TICKS);
    ck_assert(!status(net.lynx[1], SERCTL_RXBRK));
    network_free(&net);
}
END_TEST

START_TEST(a_latecomer_hears_only_what_follows)
{
    struct network net = network_new(1);
    struct test_console late = new_chatterer();
    ml_lynx_ram(net.lynx[0])[TO_SEND] = 2;
    run(&net, MILLISECOND);
    test_run_for(late.lynx, 100 * MILLISECOND);
    attach(&net, late);
    ml_lynx_ram(net.lynx[0])[TO_SEND] = 4;
    run(&net, MILLISECOND);
    expect_countdown(late.lynx, 0, 4);
    network_free(&net);
}
END_TEST

static void start_quarrel(const struct network *net)
{
    for (unsigned i = 0; i < net->count; i++)
        ml_lynx_ram(net->lynx[i])[TO_SEND] = (uint8_t)(20 + 7 * i);
}

/* Loads each console's state into a new one, on a new cable. */
static struct network resume(struct network *old)
{
    struct network net = {.cable = ml_cable_new()};
    for (unsigned i = 0; i < old->count; i++) {
        uint8_t *state = test_state(old->lynx[i]);
        attach(&net, new_chatterer());
        ck_assert(ml_lynx_load_state(net.lynx[i], state, ml_lynx_state_size(net.lynx[i]), NULL));
        free(state);
    }
    network_free(old);
    return net;
}

START_TEST(slicing_and_resuming_change_nothing)
{
    struct network plain = network_new(3), sliced = network_new(3);
    start_quarrel(&plain);
    start_quarrel(&sliced);
    run(&plain, 10 * MILLISECOND);
    for (int i = 0; i < 20; i++) {
        run_sliced(&sliced, 3001 + 17 * (uint64_t)_i, 37);
        sliced = resume(&sliced);
    }
    run(&sliced, ml_lynx_ticks(plain.lynx[0]) - ml_lynx_ticks(sliced.lynx[0]));
    for (unsigned i = 0; i < plain.count; i++)
        ck_assert(test_same_state(plain.lynx[i], sliced.lynx[i]));
    network_free(&plain);
    network_free(&sliced);
}
END_TEST

static void stop_console(void *context, uint8_t byte)
{
    (void)byte;
    ml_lynx_stop(context);
}

START_TEST(any_console_can_stop_the_run)
{
    struct network net = network_new(2);
    ml_lynx_on_serial(net.lynx[_i], stop_console, net.lynx[_i]);
    ml_lynx_ram(net.lynx[_i])[TO_SEND] = 3;
    int stops = 0;
    for (uint64_t end = ml_lynx_ticks(net.lynx[0]) + MILLISECOND; ml_lynx_ticks(net.lynx[0]) < end;)
        stops += ml_cable_run(net.cable, end) == ML_STOP_REQUESTED;
    ck_assert_int_eq(stops, 3);
    expect_countdown(net.lynx[1 - _i], 0, 3);
    network_free(&net);
}
END_TEST

START_TEST(a_cable_refuses_a_console_twice_and_a_nineteenth)
{
    struct network net = {.cable = ml_cable_new()};
    struct test_console extra = test_console_idle();
    ml_error error;
    ck_assert_int_eq(ml_cable_run(net.cable, 1000), ML_STOP_TIME);
    while (net.count < MOST_CONSOLES)
        attach(&net, test_console_idle());
    ck_assert(!ml_cable_attach(net.cable, net.lynx[0], &error));
    ck_assert_ptr_nonnull(strstr(error.message, "already"));
    ck_assert(!ml_cable_attach(net.cable, extra.lynx, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "at most 18"));
    test_console_free(extra);
    network_free(&net);
}
END_TEST

static void answer(void *context, uint8_t byte)
{
    byte--;
    ck_assert_uint_eq(ml_lynx_send_serial(context, &byte, 1), 1);
}

START_TEST(the_host_can_answer_from_its_handler_and_does_not_hear_itself)
{
    struct test_console console = new_chatterer();
    ml_lynx_on_serial(console.lynx, answer, console.lynx);
    poke(console.lynx, MIKEY_SERDAT, 2);
    test_run_for(console.lynx, 2 * MILLISECOND);
    expect_countdown(console.lynx, 0, 2);
    test_console_free(console);
}
END_TEST

START_TEST(the_host_learns_how_many_bytes_found_room)
{
    static const uint8_t bytes[2 * UART_DEVICE_QUEUE];
    struct test_console console = new_chatterer();
    ck_assert_uint_eq(ml_lynx_send_serial(console.lynx, bytes, sizeof bytes), UART_DEVICE_QUEUE);
    test_run_for(console.lynx, 100 * 11 * BIT_TICKS);
    ck_assert_uint_eq(ml_lynx_send_serial(console.lynx, bytes, sizeof bytes), 100);
    test_console_free(console);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("ComLynx");
    TCase *tests = tcase_create("consoles");
    tcase_add_loop_test(tests, everyone_hears_each_burst_whole, 0, COUNT_OF(networks));
    tcase_add_loop_test(tests, turbo_frames_cross_the_cable_back_to_back, 0, 2);
    tcase_add_test(tests, the_receiver_judges_parity);
    tcase_add_test(tests, a_collision_gives_the_and_of_both_frames_and_the_link_recovers);
    tcase_add_test(tests, a_slower_sender_is_misread);
    tcase_add_test(tests, two_unread_frames_of_a_peer_are_kept_but_not_three);
    tcase_add_test(tests, a_break_crosses_the_cable_and_ends_when_it_is_unplugged);
    tcase_add_test(tests, a_latecomer_hears_only_what_follows);
    tcase_add_loop_test(tests, slicing_and_resuming_change_nothing, 0, 4);
    tcase_add_loop_test(tests, any_console_can_stop_the_run, 0, 2);
    tcase_add_test(tests, a_cable_refuses_a_console_twice_and_a_nineteenth);
    tcase_add_test(tests, the_host_can_answer_from_its_handler_and_does_not_hear_itself);
    tcase_add_test(tests, the_host_learns_how_many_bytes_found_room);
    suite_add_tcase(suite, tests);
    return suite;
}
