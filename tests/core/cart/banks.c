/* Addressing a cart, as Epyx 9.1 specifies it. */
#include "core/base/compiler.h"
#include "core/cart/images.h"
#include "core/lynx/inspect.h"
#include "harness/suite.h"
#include <stdlib.h>

enum { BLOCKS = 256, SMALL_BANK = BLOCKS * 256, COUNTER_RANGE = 2048 };

static uint8_t first_byte_of(ml_lynx *lynx, uint16_t port, unsigned block)
{
    select_block(lynx, block);
    return read_cart(lynx, port);
}

START_TEST(a_block_repeats_while_the_counter_runs_on)
{
    unsigned block_size = 256U << _i;
    struct test_console console =
        console_of(image, make_lnx(block_size, 0, (size_t)BLOCKS * block_size));
    for (size_t block = 1; block < BLOCKS; block += 127) {
        select_block(console.lynx, (unsigned)block);
        unsigned wrong = 0;
        for (size_t i = 0; i < COUNTER_RANGE + 10; i++)
            wrong +=
                read_cart(console.lynx, RCART0) != pattern_at(block * block_size + i % block_size);
        ck_assert_uint_eq(wrong, 0);
    }
    test_console_free(console);
}
END_TEST

START_TEST(the_banks_share_one_counter)
{
    struct test_console console = console_of(image, make_lnx(256, 512, (size_t)3 * SMALL_BANK));
    select_block(console.lynx, 3);
    ck_assert_uint_eq(ml_lynx_peek(console.lynx, RCART0), pattern_at(0x300));
    ck_assert_uint_eq(read_cart(console.lynx, RCART0), pattern_at(0x300));
    ck_assert_uint_eq(read_cart(console.lynx, RCART1), pattern_at(SMALL_BANK + 0x601));
    ml_lynx_poke(console.lynx, RCART1, 0);
    ck_assert_uint_eq(read_cart(console.lynx, RCART0), pattern_at(0x303));

    select_block(console.lynx, 3);
    read_cart(console.lynx, RCART0);
    read_cart(console.lynx, RCART0);
    ck_assert_uint_eq(read_cart(console.lynx, RCART1), pattern_at(SMALL_BANK + 0x602));
    test_console_free(console);
}
END_TEST

START_TEST(a_high_strobe_shifts_once_and_holds_the_counter)
{
    struct test_console console = console_of(image, make_lnx(256, 0, SMALL_BANK));
    select_block(console.lynx, 1);
    for (unsigned i = 0; i < 3; i++) {
        ml_lynx_poke(console.lynx, SYSCTL1, SYSCTL1_POWER | SYSCTL1_CART_STROBE);
        ck_assert_uint_eq(read_cart(console.lynx, RCART0), pattern_at(0x300));
    }
    test_console_free(console);
}
END_TEST

START_TEST(bytes_past_an_unpadded_file_are_blank)
{
    struct test_console console = console_of(image, make_lnx(256, 0, 257));
    ck_assert_uint_eq(first_byte_of(console.lynx, RCART0, 1), pattern_at(256));
    ck_assert_uint_eq(read_cart(console.lynx, RCART0), 0xFF);
    test_console_free(console);
}
END_TEST

START_TEST(audin_selects_the_second_set_of_banks_only_if_declared)
{
    bool declared = _i;
    size_t size = make_lnx(256, 256, (size_t)4 * SMALL_BANK);
    image[LNX_AUDIN] = declared;
    struct test_console console = console_of(image, size);
    ck_assert_uint_eq(first_byte_of(console.lynx, RCART0, 0), pattern_at(0));
    for (unsigned level = 0; level <= 1; level++) {
        size_t base = declared && level ? 2 * SMALL_BANK : 0;
        drive_audin(console.lynx, level);
        ck_assert_uint_eq(first_byte_of(console.lynx, RCART0, 0), pattern_at(base));
        ck_assert_uint_eq(first_byte_of(console.lynx, RCART1, 0), pattern_at(base + SMALL_BANK));
    }
    test_console_free(console);
}
END_TEST

START_TEST(ram_takes_the_place_of_bank_1_until_power_off)
{
    struct test_console console = console_of(image, make_lnx(1024, _i ? 1024 : 0, 100));
    ml_lynx *lynx = console.lynx;
    select_block(lynx, 255);
    ml_lynx_poke(lynx, RCART1, 0x42);
    uint8_t *state = test_state(lynx);
    ck_assert_uint_eq(first_byte_of(lynx, RCART1, 254), 0xFF);
    ck_assert_uint_eq(first_byte_of(lynx, RCART1, 255), 0x42);

    ml_lynx_reset(lynx);
    ck_assert_uint_eq(first_byte_of(lynx, RCART1, 255), 0xFF);
    ck_assert(ml_lynx_load_state(lynx, state, ml_lynx_state_size(lynx), NULL));
    ck_assert_uint_eq(first_byte_of(lynx, RCART1, 255), 0x42);
    free(state);
    test_console_free(console);
}
END_TEST

static const struct {
    bool header;
    unsigned banks, block_size;
} unmarked[] = {{true, 1, 256}, {false, 1, 256}, {false, 1, 2048}, {false, 2, 2048}};

START_TEST(audin_banking_can_be_asked_for)
{
    size_t set = (size_t)unmarked[_i].banks * BLOCKS * unmarked[_i].block_size;
    size_t size = make_lnx(unmarked[_i].block_size, 0, 2 * set);
    size_t start = unmarked[_i].header ? 0 : LNX_HEADER;
    ml_cart *cart = ml_cart_new(image + start, size - start, NULL);
    ml_cart_set_audin_banking(cart, true);
    struct test_console console = {cart, ml_lynx_new(cart, ML_LYNX_2, NULL)};
    for (unsigned level = 0; level <= 1; level++) {
        drive_audin(console.lynx, level);
        ck_assert_uint_eq(first_byte_of(console.lynx, RCART0, 1),
                          pattern_at(level * set + unmarked[_i].block_size));
    }
    test_console_free(console);
}
END_TEST

/* The codes are those that new_bll's make_lnx2 writes. */
static struct test_console lnx2_console(const uint8_t banks[4], uint8_t eeprom, size_t size)
{
    size = make_lnx(0, 0, size);
    memcpy(image, (const char[]){'L', 'N', 'X', '2'}, 4);
    memcpy(image + 4, banks, 4);
    image[LNX_EEPROM] = eeprom;
    return console_of(image, size);
}

START_TEST(each_lnx2_bank_has_its_own_shape)
{
    /* 128 blocks of 1,024 bytes, 4 of 16, 2 of 2,048, and none */
    struct test_console console = lnx2_console((uint8_t[]){0xF6, 0xC8, 0xC7, 0}, 0, 140000);
    ml_lynx *lynx = console.lynx;
    size_t second = (size_t)128 * 1024, third = second + 64;
    ck_assert_uint_eq(first_byte_of(lynx, RCART0, 129), pattern_at(1024));
    ck_assert_uint_eq(first_byte_of(lynx, RCART1, 3), pattern_at(third + 2048));
    drive_audin(lynx, true);
    ck_assert_uint_eq(first_byte_of(lynx, RCART1, 3), pattern_at(third + 2048));
    select_block(lynx, 6);
    for (size_t i = 0; i < 20; i++)
        ck_assert_uint_eq(read_cart(lynx, RCART0), pattern_at(second + 32 + i % 16));
    ck_assert_ptr_null(ml_lynx_saved_memory(lynx, NULL));
    test_console_free(console);
}
END_TEST

START_TEST(an_undeclared_lnx2_bank_is_empty)
{
    struct test_console console = lnx2_console((uint8_t[]){0xFC, 0, 0, 0}, 0, SMALL_BANK);
    select_block(console.lynx, 0);
    ml_lynx_poke(console.lynx, RCART1, 0x42);
    ck_assert_uint_eq(first_byte_of(console.lynx, RCART1, 0), 0xFF);
    test_console_free(console);
}
END_TEST

START_TEST(only_saved_ram_outlasts_power_off)
{
    /* ROM, and then RAM and saved RAM of the largest size, beside a 93C46 */
    enum { RAM_BANK = BLOCKS * 2048, LAST_BLOCK = 255 * 2048, EEPROM = 128 };
    struct test_console console =
        lnx2_console((uint8_t[]){0xFC, 0, 0xBF, 0x7F}, 1, SMALL_BANK + 2 * RAM_BANK);
    ml_lynx *lynx = console.lynx;
    for (unsigned level = 0; level <= 1; level++) {
        drive_audin(lynx, level);
        ck_assert_uint_eq(first_byte_of(lynx, RCART1, 255),
                          pattern_at(SMALL_BANK + level * RAM_BANK + LAST_BLOCK));
        select_block(lynx, 255);
        ml_lynx_poke(lynx, RCART1, (uint8_t)(0xFD + level));
    }
    uint8_t *state = test_state(lynx);
    ml_lynx_reset(lynx);
    ck_assert_uint_eq(first_byte_of(lynx, RCART1, 255), pattern_at(SMALL_BANK + LAST_BLOCK));
    size_t size;
    uint8_t *saved = ml_lynx_saved_memory(lynx, &size);
    ck_assert_uint_eq(size, EEPROM + RAM_BANK);
    ck_assert_ptr_eq(saved, ml_lynx_eeprom(lynx, NULL));
    ck_assert_uint_eq(saved[EEPROM + LAST_BLOCK], 0xFE);

    saved[EEPROM + LAST_BLOCK] = 0;
    ck_assert(ml_lynx_load_state(lynx, state, ml_lynx_state_size(lynx), NULL));
    ck_assert_uint_eq(first_byte_of(lynx, RCART1, 255), 0xFE);
    drive_audin(lynx, false);
    ck_assert_uint_eq(first_byte_of(lynx, RCART1, 255), 0xFD);
    free(state);
    test_console_free(console);
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("banks");
    tcase_add_loop_test(tests, a_block_repeats_while_the_counter_runs_on, 0, 4);
    tcase_add_test(tests, the_banks_share_one_counter);
    tcase_add_test(tests, a_high_strobe_shifts_once_and_holds_the_counter);
    tcase_add_test(tests, bytes_past_an_unpadded_file_are_blank);
    tcase_add_loop_test(tests, audin_selects_the_second_set_of_banks_only_if_declared, 0, 2);
    tcase_add_loop_test(tests, ram_takes_the_place_of_bank_1_until_power_off, 0, 2);
    tcase_add_loop_test(tests, audin_banking_can_be_asked_for, 0, COUNT_OF(unmarked));
    tcase_add_test(tests, each_lnx2_bank_has_its_own_shape);
    tcase_add_test(tests, an_undeclared_lnx2_bank_is_empty);
    tcase_add_test(tests, only_saved_ram_outlasts_power_off);
    Suite *suite = suite_create("cart banks");
    suite_add_tcase(suite, tests);
    return suite;
}
