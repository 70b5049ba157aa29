/* The address decoder, wait states, interrupts, and the pins that lead to the host. */
#include "core/lynx/console.h"
#include "harness/console.h"
#include "harness/suite.h"

enum {
    SPRSYS = 0xFC92,
    JOYSTICK = 0xFCB0,
    PARALLEL_STATUS = 0xFCC2,
    PARALLEL_DATA = 0xFCC3,
    HOWIE = 0xFCC4,
    INTRST = 0xFD80,
    INTSET = 0xFD81,
    SYSCTL1 = 0xFD87,
    IODIR = 0xFD8A,
    IODAT = 0xFD8B,
    HANDLER = 0x0300,
};

static struct test_console console;
static ml_lynx *lynx;
static struct cpu *cpu;

static void start(const char *code, size_t size, ml_model model)
{
    console = test_console_new(code, size, model);
    lynx = console.lynx;
    cpu = &lynx->machine.cpu;
}
#define START(code) start(code, sizeof(code) - 1, ML_LYNX_2)

static void tear_down(void)
{
    test_console_free(console);
}

static unsigned step(void)
{
    uint64_t before = cpu->now;
    ml_lynx_step(lynx);
    return (unsigned)(cpu->now - before);
}

START_TEST(each_mapctl_bit_uncovers_its_ram)
{
    static const uint16_t covered[] = {0xFC88, 0xFD88, 0xFE00, 0xFFFD};
    START("\x80\xFE");
    ml_lynx_poke(lynx, MAPCTL_ADDRESS, (uint8_t)_i);
    for (unsigned bit = 0; bit < 4; bit++) {
        ml_lynx_ram(lynx)[covered[bit]] = 0x5B;
        ck_assert_int_eq(ml_lynx_peek(lynx, covered[bit]) == 0x5B, _i >> bit & 1);
    }
    ml_lynx_poke(lynx, 0xFFF8, 0x77);
    ck_assert_int_eq(ml_lynx_peek(lynx, 0xFFF8), 0x77);
}
END_TEST

/* Measured: drhelius's page-mode guide. */
START_TEST(the_models_read_mapctl_differently)
{
    start("\x80\xFE", 2, _i ? ML_LYNX_2 : ML_LYNX_1);
    ml_lynx_poke(lynx, MAPCTL_ADDRESS, 0x83);
    ck_assert_int_eq(ml_lynx_peek(lynx, MAPCTL_ADDRESS), _i ? 0x73 : 0x83);
    ml_lynx_poke(lynx, MAPCTL_ADDRESS, 0x03);
    ck_assert_int_eq(ml_lynx_peek(lynx, MAPCTL_ADDRESS), _i ? 0xF3 : 0x03);
}
END_TEST

START_TEST(the_chips_identify_themselves_and_suzy_has_a_mirror)
{
    START("\x80\xFE");
    ck_assert_int_eq(ml_lynx_peek(lynx, 0xFC88), 1);
    ck_assert_int_eq(ml_lynx_peek(lynx, 0xFD88), 1);
    ml_lynx_poke(lynx, 0xFC04, 0x42);
    ck_assert_int_eq(ml_lynx_peek(lynx, 0xFC44), 0x42);
}
END_TEST

/* Each instruction has three fetches, the first after a data cycle: 13 ticks before its access. */
START_TEST(hardware_makes_the_cpu_wait)
{
    START("\x85\x00\xAD\x88\xFC\x8D\x04\xFC\xAD\xB2\xFC\xAD\x88\xFD");
    lynx->machine.mikey.display.next_request = NEVER;
    step();
    ck_assert_uint_eq(step(), 13 + 9);
    ck_assert_uint_eq(step(), 13 + 5);
    ck_assert_uint_eq(step(), 13 + 15);
    ck_assert_uint_eq(step(), 13 + 5);
}
END_TEST

/* Measured (lynx-tests timers2): each timer answers once a microsecond. */
START_TEST(back_to_back_timer_reads_take_two_microseconds)
{
    START("\xAD\x1A\xFD\xAD\x1A\xFD\xAD\x1E\xFD");
    lynx->machine.mikey.display.next_request = NEVER;
    step();
    ck_assert_uint_eq(step(), 32);
    ck_assert_uint_eq(step(), 33);
}
END_TEST

static void point_vectors_at_handler(void)
{
    uint8_t *ram = ml_lynx_ram(lynx);
    ml_lynx_poke(lynx, MAPCTL_ADDRESS, MAPCTL_HIDE_VECTORS);
    ram[CPU_IRQ_VECTOR + 1] = ram[CPU_NMI_VECTOR + 1] = HANDLER >> 8;
    ram[HANDLER] = 0x80; /* bra to itself */
    ram[HANDLER + 1] = 0xFE;
}

static unsigned interrupted_offset(void)
{
    const uint8_t *stack = ml_lynx_ram(lynx) + CPU_STACK_PAGE;
    ck_assert_uint_eq(cpu->pc, HANDLER);
    return (stack[(cpu->s + 2) & 255] | (unsigned)stack[(cpu->s + 3) & 255] << 8) - TEST_ORIGIN;
}

/* Measured: lynx-tests cpu. An IRQ is pending from the start. */
static const struct {
    char code[8];
    unsigned taken_at;
} latencies[] = {
    {"\x58\xE8\xE8\x80\xFE", 2},         /* cli lets one more instruction run */
    {"\x58\x78\xE8\x80\xFE", 2},         /* sei comes too late to stop it */
    {"\x58\x03\x03\xE8\xE8\x80\xFE", 4}, /* one-cycle NOPs do not look */
    {"\x48\x28\xE8\xE8\x80\xFE", 3},     /* plp is like cli */
};

START_TEST(an_irq_is_taken_at_the_measured_instruction)
{
    start(latencies[_i].code, sizeof latencies[_i].code, ML_LYNX_2);
    point_vectors_at_handler();
    ml_lynx_poke(lynx, INTSET, 0x40);
    test_run_for(lynx, 500);
    ck_assert_uint_eq(interrupted_offset(), latencies[_i].taken_at);
}
END_TEST

START_TEST(a_timer_interrupt_stays_until_reset)
{
    START("\x80\xFE");
    ml_lynx_poke(lynx, 0xFD1A, 9);
    ml_lynx_poke(lynx, 0xFD19, CTLA_INTERRUPT | CTLA_COUNT);
    test_run_for(lynx, 8 * 16);
    ck_assert_int_eq(ml_lynx_peek(lynx, INTSET), 0);
    test_run_for(lynx, 3 * 16);
    ml_lynx_poke(lynx, INTRST, 0xBF);
    ck_assert_int_eq(ml_lynx_peek(lynx, INTSET), 0x40);
    ml_lynx_poke(lynx, INTRST, 0x40);
    ck_assert_int_eq(ml_lynx_peek(lynx, INTSET), 0);
}
END_TEST

/* Inferred: with one here, the sixth test of lynx-tests' timers would count one too many. */
START_TEST(arming_a_linked_timer_sends_no_interrupt)
{
    START("\x80\xFE");
    ml_lynx_poke(lynx, 0xFD16, (uint8_t)_i);
    ml_lynx_poke(lynx, 0xFD15, CTLA_INTERRUPT | CTLA_RESET_DONE | CTLA_COUNT | CTLA_LINKED);
    ck_assert_int_eq(ml_lynx_peek(lynx, INTSET), 0);
}
END_TEST

START_TEST(nmi_ignores_the_mask_and_comes_once_an_edge)
{
    START("\x80\xFE");
    point_vectors_at_handler();
    uint8_t s = cpu->s;
    for (unsigned i = 0; i < 2; i++) {
        ml_lynx_set_pin(lynx, ML_PIN_NMI, true);
        test_run_for(lynx, 500);
    }
    ck_assert_uint_eq(interrupted_offset(), 0);
    ck_assert_uint_eq(cpu->s, (uint8_t)(s - 3));
}
END_TEST

START_TEST(the_io_port_shows_inputs_and_outputs)
{
    START("\x80\xFE");
    ml_lynx_poke(lynx, IODIR, 0x02);
    ml_lynx_poke(lynx, IODAT, 0xFF);
    ml_lynx_set_pin(lynx, ML_PIN_EXTERNAL_POWER, _i & 1);
    ml_lynx_set_pin(lynx, ML_PIN_AUDIN, _i & 2);
    ck_assert_int_eq(ml_lynx_peek(lynx, IODAT), 0x06 | (_i & 1) | (_i & 2) << 3);
    ck_assert(ml_lynx_pin(lynx, ML_PIN_POWER));
    ml_lynx_poke(lynx, SYSCTL1, 0);
    ck_assert(!ml_lynx_pin(lynx, ML_PIN_POWER));
}
END_TEST

START_TEST(rest_is_low_for_three_lines_a_frame)
{
    START("\x80\xFE");
    ml_lynx_poke(lynx, IODIR, IO_REST);
    ml_lynx_poke(lynx, IODAT, IO_REST);
    ml_lynx_run_frame(lynx);
    uint64_t middle_of_line = cpu->now + 1000;
    for (unsigned line = 0; line < 105; line++) {
        test_run_until(lynx, middle_of_line + line * 2544);
        ck_assert_int_eq(!(ml_lynx_peek(lynx, IODAT) & IO_REST), line >= 1 && line <= 3);
    }
}
END_TEST

START_TEST(the_parallel_port_carries_a_byte_each_way)
{
    START("\xAD\xC3\xFC");
    uint8_t byte = 0;
    ck_assert(ml_lynx_parallel_send(lynx, 0x5A));
    ck_assert(!ml_lynx_parallel_send(lynx, 0x5B));
    ck_assert_int_eq(ml_lynx_peek(lynx, PARALLEL_STATUS), 0x80);
    step();
    ck_assert_int_eq(cpu->a, 0x5A);
    ck_assert_int_eq(ml_lynx_peek(lynx, PARALLEL_STATUS), 0);

    ml_lynx_poke(lynx, PARALLEL_STATUS, 0xC0);
    ml_lynx_poke(lynx, PARALLEL_DATA, 0xA5);
    ck_assert(ml_lynx_pin(lynx, ML_PIN_PAPER_OUT));
    ck_assert(ml_lynx_parallel_receive(lynx, &byte));
    ck_assert_int_eq(byte, 0xA5);
    ck_assert(!ml_lynx_parallel_receive(lynx, &byte));
}
END_TEST

static void keep_byte(void *context, uint8_t byte)
{
    *(uint8_t *)context = byte;
}

START_TEST(howie_reaches_the_host)
{
    START("\xAD\xC4\xFC\x1A\x8D\xC4\xFC\x80\xFE");
    uint8_t heard = 0;
    ml_lynx_on_howie(lynx, keep_byte, &heard);
    ml_lynx_set_howie_reply(lynx, 0x41);
    test_run_for(lynx, 200);
    ck_assert_int_eq(heard, 0x42);
}
END_TEST

START_TEST(lefthand_turns_the_pad)
{
    START("\x80\xFE");
    ml_lynx_set_buttons(lynx, ML_BUTTON_UP | ML_BUTTON_RIGHT | ML_BUTTON_A | ML_BUTTON_PAUSE);
    ml_lynx_poke(lynx, SPRSYS, SPRSYS_LEFTHAND);
    ck_assert_int_eq(ml_lynx_peek(lynx, JOYSTICK), 0x61);
    ml_lynx_poke(lynx, SPRSYS, 0);
    ck_assert_int_eq(ml_lynx_peek(lynx, JOYSTICK), 0x91);
    ck_assert_int_eq(ml_lynx_peek(lynx, JOYSTICK + 1) & 1, 1);
}
END_TEST

START_TEST(lefthand_is_set_at_power_on)
{
    static const uint8_t blank[1024];
    console.cart = ml_cart_new(blank, sizeof blank, NULL);
    console.lynx = ml_lynx_new(console.cart, ML_LYNX_2, NULL);
    ck_assert_int_eq(ml_lynx_peek(console.lynx, SPRSYS), SPRSYS_LEFTHAND);
}
END_TEST

START_TEST(unanswered_reads_of_suzy_give_the_last_byte_on_the_bus)
{
    START("\xAD\x84\xFC\xAE\x91\xFC\xAC\xFF\xFC\x80\xFE");
    test_run_for(lynx, 200);
    ml_registers registers = ml_lynx_registers(lynx);
    ck_assert_int_eq(registers.a, 0xFC);
    ck_assert_int_eq(registers.x, 0xFC);
    ck_assert_int_eq(registers.y, 0xFC);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("Bus");
    TCase *tests = tcase_create("all");
    tcase_add_checked_fixture(tests, NULL, tear_down);
    tcase_add_loop_test(tests, each_mapctl_bit_uncovers_its_ram, 0, 16);
    tcase_add_loop_test(tests, the_models_read_mapctl_differently, 0, 2);
    tcase_add_test(tests, the_chips_identify_themselves_and_suzy_has_a_mirror);
    tcase_add_test(tests, hardware_makes_the_cpu_wait);
    tcase_add_test(tests, back_to_back_timer_reads_take_two_microseconds);
    tcase_add_loop_test(tests, an_irq_is_taken_at_the_measured_instruction, 0, 4);
    tcase_add_test(tests, a_timer_interrupt_stays_until_reset);
    tcase_add_loop_test(tests, arming_a_linked_timer_sends_no_interrupt, 0, 2);
    tcase_add_test(tests, nmi_ignores_the_mask_and_comes_once_an_edge);
    tcase_add_loop_test(tests, the_io_port_shows_inputs_and_outputs, 0, 4);
    tcase_add_test(tests, rest_is_low_for_three_lines_a_frame);
    tcase_add_test(tests, the_parallel_port_carries_a_byte_each_way);
    tcase_add_test(tests, howie_reaches_the_host);
    tcase_add_test(tests, lefthand_turns_the_pad);
    tcase_add_test(tests, lefthand_is_set_at_power_on);
    tcase_add_test(tests, unanswered_reads_of_suzy_give_the_last_byte_on_the_bus);
    suite_add_tcase(suite, tests);
    return suite;
}
