/* Images as people have them: what each is taken for, and why some are refused. */
#include "core/base/compiler.h"
#include "core/cart/cart.h"
#include "core/cart/images.h"
#include "harness/suite.h"
#include <stdlib.h>

enum { KIB = 1024, CC65_BANK = 256 * KIB };

static ml_error error;

static ml_cart *accept(const uint8_t *bytes, size_t size)
{
    ml_cart *cart = ml_cart_new(bytes, size, &error);
    ck_assert_msg(cart, "%s", error.message);
    return cart;
}

static void assert_refused(const void *bytes, size_t size, const char *cause)
{
    ml_cart *cart = ml_cart_new(bytes, size, &error);
    ck_assert(!cart || !ml_cart_check(cart, &error));
    assert_mentions(error.message, cause);
    ml_cart_free(cart);
}

static void assert_doubted(const uint8_t *bytes, size_t size, const char *cause)
{
    struct test_console console = console_of(bytes, size);
    ml_warning warning;
    ck_assert(ml_cart_check(console.cart, NULL) && ml_lynx_warning(console.lynx, 0, &warning));
    ck_assert_str_eq(warning.name, "maybe-truncated");
    assert_mentions(warning.message, cause);
    test_console_free(console);
}

static unsigned rom_block_size(const ml_cart *cart, unsigned bank)
{
    return cart->banks[bank][0].kind == BANK_ROM ? cart->banks[bank][0].block_size : 0;
}

START_TEST(header_fields_are_read)
{
    size_t size = make_lnx(512, 0, 1000);
    memcpy(image + 10, "A\x1B[2J name   ", 14);
    memset(image + 42, 'm', 16);
    image[LNX_ROTATION] = 2;
    image[LNX_EEPROM] = 0xC3;
    ml_cart *cart = accept(image, size);
    ck_assert_str_eq(cart->name, "A?[2J name");
    ck_assert_str_eq(cart->maker, "mmmmmmmmmmmmmmmm");
    ck_assert_int_eq(ml_cart_rotation(cart), ML_ROTATE_RIGHT);
    ck_assert_int_eq(cart->eeprom, ML_EEPROM_93C66);
    ck_assert(cart->wants_sd_card);
    ck_assert(cart->eeprom_byte_wide && !cart->repairs[CART_REPAIR_HEADER_FIELD_IGNORED]);
    ml_cart_free(cart);
}
END_TEST

START_TEST(impossible_header_fields_are_ignored)
{
    size_t size = make_lnx(1000, 77, (size_t)128 * KIB);
    memset(image + LNX_ROTATION, 0xFF, 6);
    ml_cart *cart = accept(image, size);
    ck_assert_uint_eq(rom_block_size(cart, 0), 512);
    ck_assert_uint_eq(rom_block_size(cart, 1), 0);
    ck_assert(!cart->rotation && !cart->audin_banking && !cart->eeprom && !cart->eeprom_byte_wide);
    ck_assert(cart->repairs[CART_REPAIR_HEADER_FIELD_IGNORED] && !cart->wants_sd_card);
    ml_cart_free(cart);
}
END_TEST

static const struct {
    size_t content_kib, stray_bytes;
    unsigned bank0, bank1;
} dumps[] = {
    {64, 0, 256, 0},   {128, 0, 512, 0},      {256, 0, 1024, 0},
    {512, 0, 2048, 0}, {1024, 0, 2048, 2048}, {128, 16, 512, 0},
    {20, 0, 1024, 0},  {200, 0, 1024, 0},     {300, 0, 2048, 0},
};

START_TEST(an_unknown_loader_leaves_the_block_size_to_the_file_size)
{
    size_t size = dumps[_i].content_kib * KIB + dumps[_i].stray_bytes;
    make_lnx(0, 0, size);
    ml_cart *cart = accept(image + LNX_HEADER, size);
    ck_assert_int_eq(cart->format, CART_FORMAT_HEADERLESS);
    ck_assert_uint_eq(rom_block_size(cart, 0), dumps[_i].bank0);
    ck_assert_uint_eq(rom_block_size(cart, 1), dumps[_i].bank1);
    ml_cart_free(cart);
}
END_TEST

START_TEST(a_rom_dumped_twice_over_is_one_rom)
{
    size_t size = (size_t)128 * KIB;
    make_lnx(0, 0, size);
    memcpy(image + LNX_HEADER + size, image + LNX_HEADER, size);
    ml_cart *cart = accept(image + LNX_HEADER, 2 * size);
    ck_assert_uint_eq(rom_block_size(cart, 0), 512);
    ck_assert_uint_eq(rom_block_size(cart, 1), 0);
    ml_cart_free(cart);
}
END_TEST

/* The cart has cc65's loader, with 1,024-byte blocks. */
static const struct {
    size_t padded_kib;
    bool header, declares_bank_1;
    uint8_t padding;
} packagings[] = {
    {0, false, false, 0},    {64, false, false, 0xFF},  {512, false, false, 0},
    {256, true, false, 0},   {1024, true, false, 0xFF}, {0, true, true, 0},
    {512, true, true, 0xFF},
};

START_TEST(every_packaging_gives_the_same_cart)
{
    size_t size = read_image("lynxrom/tests/math.lnx");
    ml_cart *clean = accept(image, size);
    memset(image + size, packagings[_i].padding, sizeof image - size);
    if (packagings[_i].padded_kib)
        size = LNX_HEADER + packagings[_i].padded_kib * KIB;
    image[7] = packagings[_i].declares_bank_1 ? 4 : 0;
    size_t start = packagings[_i].header ? 0 : LNX_HEADER;

    ml_cart *cart = accept(image + start, size - start);
    ck_assert(cart_recognise(image + start, size - start) && ml_cart_check(cart, NULL));
    ck_assert_uint_eq(rom_block_size(cart, 0), 1024);
    ck_assert_uint_eq(rom_block_size(cart, 1), 0);
    ck_assert_uint_eq(cart->fingerprint, clean->fingerprint);
    ck_assert_int_eq(cart->repairs[CART_REPAIR_BANK_1_ABSENT], packagings[_i].declares_bank_1);
    ck_assert_int_eq(cart->repairs[CART_REPAIR_EXCESS_IGNORED], size > LNX_HEADER + CC65_BANK);
    ml_cart_free(cart);
    ml_cart_free(clean);
}
END_TEST

START_TEST(another_program_has_another_fingerprint)
{
    size_t size = make_lnx(256, 0, 1000);
    ml_cart *first = accept(image, size);
    image[500]++;
    ml_cart *second = accept(image, size);
    ck_assert_uint_ne(first->fingerprint, second->fingerprint);
    ml_cart_free(first);
    ml_cart_free(second);
}
END_TEST

START_TEST(truncation_is_named_wherever_it_falls)
{
    size_t size = read_image("lynxrom/tests/math.lnx");
    assert_refused(image, 0, "empty");
    assert_refused(image, 30, "inside its .lnx header");
    assert_refused(image, LNX_HEADER, "truncated");
    assert_refused(image, 100, "truncated: its loader runs to byte 116");
    assert_doubted(image, 270, "truncated: its directory");
    assert_doubted(image, size - 100, "truncated: its program");
    assert_doubted(image + LNX_HEADER, size / 2, "truncated: its program");

    size = read_image("lynxrom/tests/math.o");
    assert_refused(image, 5, "truncated");
    assert_refused(image, size - 1, "truncated");
}
END_TEST

START_TEST(a_second_frame_can_be_truncated_too)
{
    /* The cube root of a number that decrypts to $4D and then JMP $FE4A. */
    uint8_t rom[100] = "\xFF\x75\x6D\x66\x61\x12\x00\x00\x00\x00\x00\x00\x00\xC7\x3F\xD6\x1B\x70";
    rom[52] = 0xFE;
    assert_doubted(rom, sizeof rom, "truncated: its loader seems to run to byte 155");
}
END_TEST

static const struct {
    uint8_t code[6];
    unsigned block_size;
} second_stages[] = {
    {{0xA9, 0xF8, 0x85, 0x2F, 0x7A, 0xFA}, 2048}, /* cc65 */
    {{0xA5, 0x38, 0xE9, 0x01, 0xA8, 0xC6}, 256},  /* Epyx */
    {{0x20, 0x00, 0xFE, 0xA2, 0x02, 0xAD}, 512},  /* BLL */
};

START_TEST(a_known_loader_gives_the_block_size)
{
    read_image("lynxrom/tests/math.lnx");
    memcpy(image + LNX_HEADER + 60, second_stages[_i].code, sizeof second_stages[_i].code);
    ml_cart *cart = accept(image + LNX_HEADER, 1000);
    ck_assert_uint_eq(rom_block_size(cart, 0), second_stages[_i].block_size);
    ml_cart_free(cart);
}
END_TEST

START_TEST(a_bad_loader_is_named)
{
    size_t size = read_image("lynxrom/tests/math.lnx");
    image[LNX_HEADER + 9] ^= 1;
    assert_refused(image, size, "cannot decrypt the loader: its block at offset 65");
    image[LNX_HEADER] = 0xFA;
    assert_refused(image, size, "offset 64 is $FA");
    assert_refused("Some text", 9, "not a Lynx cart");
}
END_TEST

START_TEST(null_is_an_error)
{
    ck_assert(!ml_cart_new(NULL, 100, &error) && !ml_cart_check(NULL, NULL));
    assert_mentions(error.message, "NULL");
    ml_cart_set_rotation(NULL, ML_ROTATE_HALF);
    ml_cart_set_eeprom(NULL, ML_EEPROM_93C46, false);
    ml_cart_set_audin_banking(NULL, true);
    ck_assert(!*ml_cart_name(NULL) && !ml_cart_crc(NULL) && !ml_cart_rotation(NULL));
}
END_TEST

START_TEST(the_size_limit_is_exact)
{
    uint8_t *bytes = calloc(CART_SIZE_LIMIT + 1, 1);
    ml_cart_free(accept(bytes, CART_SIZE_LIMIT));
    assert_refused(bytes, CART_SIZE_LIMIT + 1, "limit is 8 MiB");
    free(bytes);
}
END_TEST

START_TEST(a_bll_program_must_fit_its_header_and_ram)
{
    uint8_t file[24] = {0x80, 0x08, 0xFF, 0xFE, 0x00, 12, 'B', 'S', '9', '3', 0xEA, 0xEB};
    ml_cart *cart = accept(file, sizeof file);
    ck_assert_uint_eq(cart->load_address, 0xFFFE);
    ck_assert_uint_eq(cart->program.size, 2);
    ck_assert(cart->repairs[CART_REPAIR_EXCESS_IGNORED]);
    ml_cart_free(cart);

    file[5] = 13;
    assert_refused(file, 13, "does not fit in RAM");
    file[5] = 10;
    assert_refused(file, 12, "empty");
}
END_TEST

Suite *test_suite(void)
{
    TCase *tests = tcase_create("formats");
    tcase_add_test(tests, header_fields_are_read);
    tcase_add_test(tests, impossible_header_fields_are_ignored);
    tcase_add_loop_test(tests, an_unknown_loader_leaves_the_block_size_to_the_file_size, 0,
                        COUNT_OF(dumps));
    tcase_add_test(tests, a_rom_dumped_twice_over_is_one_rom);
    tcase_add_loop_test(tests, every_packaging_gives_the_same_cart, 0, COUNT_OF(packagings));
    tcase_add_test(tests, another_program_has_another_fingerprint);
    tcase_add_test(tests, truncation_is_named_wherever_it_falls);
    tcase_add_test(tests, a_second_frame_can_be_truncated_too);
    tcase_add_loop_test(tests, a_known_loader_gives_the_block_size, 0, COUNT_OF(second_stages));
    tcase_add_test(tests, a_bad_loader_is_named);
    tcase_add_test(tests, null_is_an_error);
    tcase_add_test(tests, the_size_limit_is_exact);
    tcase_add_test(tests, a_bll_program_must_fit_its_header_and_ram);
    Suite *suite = suite_create("cart formats");
    suite_add_tcase(suite, tests);
    return suite;
}
