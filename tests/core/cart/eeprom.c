/* The 93Cxx protocol, spoken through the cart's address counter and AUDIN. */
#include "core/base/compiler.h"
#include "core/cart/images.h"
#include "core/lynx/inspect.h"
#include "harness/suite.h"
#include <stdlib.h>

enum { EXTENDED = 4, WRITE, READ, ERASE }; /* with the start bit */
enum { EWDS, WRAL, ERAL, EWEN };
enum { SELECT_COUNT = 128, LONGEST_WRITE_TICKS = ML_TICKS_PER_SECOND / 100 };

static const struct chip {
    unsigned header, bytes, address_bits, cell_bits;
} chips[] = {
    {0x01, 128, 6, 16},   {0x02, 256, 8, 16},  {0x03, 512, 8, 16}, {0x04, 1024, 10, 16},
    {0x05, 2048, 10, 16}, {0x81, 128, 7, 8},   {0x82, 256, 9, 8},  {0x83, 512, 9, 8},
    {0x84, 1024, 11, 8},  {0x85, 2048, 11, 8},
};

static struct test_console console;
static const struct chip *chip;

static void insert(int index)
{
    chip = &chips[index];
    size_t size = make_lnx(256, 0, 1);
    image[LNX_EEPROM] = (uint8_t)chip->header;
    console = console_of(image, size);
}

static void eject(void)
{
    test_console_free(console);
}

static unsigned cell_mask(void)
{
    return (1U << chip->cell_bits) - 1;
}

static void count_up(unsigned count)
{
    while (count-- > 0)
        ml_lynx_poke(console.lynx, RCART0, 0);
}

static void reselect(void)
{
    select_block(console.lynx, 0);
    count_up(SELECT_COUNT);
}

static void send(unsigned value, unsigned bits)
{
    while (bits-- > 0) {
        drive_audin(console.lynx, value >> bits & 1);
        count_up(4);
    }
}

static bool output(void)
{
    ml_lynx_poke(console.lynx, IODIR, IO_CART_ADDRESS);
    return ml_lynx_peek(console.lynx, IODAT) & AUDIN;
}

static unsigned receive(unsigned bits)
{
    unsigned value = 0;
    while (bits-- > 0) {
        count_up(4);
        value = value << 1 | output();
    }
    return value;
}

static void command(unsigned opcode, unsigned address)
{
    reselect();
    send(opcode, 4); /* a leading zero is allowed */
    send(address, chip->address_bits);
}

static void extended(unsigned extension)
{
    command(EXTENDED, extension << (chip->address_bits - 2));
}

static void write_cell(unsigned address, unsigned value)
{
    command(WRITE, address);
    send(value, chip->cell_bits);
}

static unsigned read_cell(unsigned address)
{
    command(READ, address);
    ck_assert(!output());
    return receive(chip->cell_bits);
}

START_TEST(the_last_cell_is_written_and_read)
{
    insert(_i);
    size_t size;
    const uint8_t *cells = ml_lynx_eeprom(console.lynx, &size);
    ck_assert_uint_eq(size, chip->bytes);

    unsigned last = (1U << chip->address_bits) - 1;
    ck_assert_uint_eq(read_cell(last), cell_mask());
    extended(EWEN);
    write_cell(last, 0xA15C);
    ck_assert_uint_eq(read_cell(last), 0xA15C & cell_mask());
    ck_assert_uint_eq(read_cell(last - 1), cell_mask());
    ck_assert_uint_eq(cells[size - chip->cell_bits / 8], 0x5C);
}
END_TEST

START_TEST(erase_and_the_whole_chip_commands)
{
    insert(_i);
    extended(EWEN);
    extended(WRAL);
    send(0x12, chip->cell_bits);
    command(ERASE, 5);
    ck_assert_uint_eq(read_cell(5), cell_mask());
    ck_assert_uint_eq(read_cell(63), 0x12);
    extended(ERAL);
    ck_assert_uint_eq(read_cell(63), cell_mask());
}
END_TEST

START_TEST(writing_must_be_enabled_after_each_power_on)
{
    insert(0);
    write_cell(1, 0x1111);
    extended(EWEN);
    write_cell(2, 0x2222);
    extended(EWDS);
    command(ERASE, 2);
    extended(EWEN);
    ml_lynx_reset(console.lynx);
    write_cell(2, 0x3333);
    ck_assert_uint_eq(read_cell(1), 0xFFFF);
    ck_assert_uint_eq(read_cell(2), 0x2222);
}
END_TEST

START_TEST(deselecting_abandons_a_write)
{
    insert(0);
    extended(EWEN);
    command(WRITE, 1);
    send(0, 15);
    ck_assert_uint_eq(read_cell(1), 0xFFFF);
}
END_TEST

START_TEST(a_read_runs_on_and_wraps)
{
    insert(5);
    extended(EWEN);
    write_cell(127, 0x12);
    write_cell(0, 0x34);
    ck_assert_uint_eq(read_cell(127), 0x12);
    ck_assert_uint_eq(receive(8), 0x34);
}
END_TEST

START_TEST(the_chip_is_busy_after_a_write)
{
    insert(0);
    extended(EWEN);
    write_cell(0, 0);
    reselect();
    ck_assert(!output());
    const struct machine *machine = inspect_machine(console.lynx);
    ck_assert(
        slot_audin(&machine->slot, console.cart, false, machine->cpu.now + LONGEST_WRITE_TICKS));
}
END_TEST

START_TEST(a_state_resumes_inside_a_command)
{
    insert(0);
    extended(EWEN);
    command(WRITE, 9);
    send(0xBE, 8);
    uint8_t *state = test_state(console.lynx);
    ml_lynx_reset(console.lynx);
    ck_assert(ml_lynx_load_state(console.lynx, state, ml_lynx_state_size(console.lynx), NULL));
    send(0xEF, 8);
    ck_assert_uint_eq(read_cell(9), 0xBEEF);
    free(state);
}
END_TEST

START_TEST(a_command_to_an_undeclared_chip_is_noticed)
{
    static const char *const guesses[] = {"93c46",   "93c66",   "93c66",   "93c86",   "93c86",
                                          "93c46x8", "93c66x8", "93c66x8", "93c86x8", "93c86x8"};
    chip = &chips[_i];
    console = console_of(image, make_lnx(256, 0, 1));
    ml_warning warning;
    /* Reading the cart with AUDIN driven, as cc65's programs do, is no command. */
    for (unsigned i = 0; i < 40; i++) {
        drive_audin(console.lynx, i % 2);
        count_up(20);
    }
    ck_assert(!ml_lynx_warning(console.lynx, 0, &warning));
    command(READ, 1);
    receive(1);
    ck_assert(ml_lynx_warning(console.lynx, 0, &warning));
    ck_assert_str_eq(strrchr(warning.message, ' ') + 1, guesses[_i]);
    ck_assert(!ml_lynx_warning(console.lynx, 1, &warning));
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("eeprom");
    tcase_add_checked_fixture(tests, NULL, eject);
    tcase_add_loop_test(tests, the_last_cell_is_written_and_read, 0, COUNT_OF(chips));
    tcase_add_loop_test(tests, erase_and_the_whole_chip_commands, 0, COUNT_OF(chips));
    tcase_add_test(tests, writing_must_be_enabled_after_each_power_on);
    tcase_add_test(tests, deselecting_abandons_a_write);
    tcase_add_test(tests, a_read_runs_on_and_wraps);
    tcase_add_test(tests, the_chip_is_busy_after_a_write);
    tcase_add_test(tests, a_state_resumes_inside_a_command);
    tcase_add_loop_test(tests, a_command_to_an_undeclared_chip_is_noticed, 0, COUNT_OF(chips));
    Suite *suite = suite_create("cart EEPROM");
    suite_add_tcase(suite, tests);
    return suite;
}
