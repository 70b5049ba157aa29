/* A session without files, as a web page has. */
#include "tools/session/session.h"
#include "harness/suite.h"
#include "program/symbols/symbols.h"
#include "support/media/rotation.h"
#include "support/os/file.h"
#include <stdlib.h>
#include <string.h>

static struct bytes cart_bytes, symbol_bytes;
static struct memory_file cart, symbols;

static void read_files(void)
{
    ck_assert(file_read(test_path("tests/carts/cli/puppet.o"), MIB, &cart_bytes, NULL));
    ck_assert(file_read(test_path("tests/carts/cli/puppet.sym"), MIB, &symbol_bytes, NULL));
    cart = (struct memory_file){"dropped.o", cart_bytes.data, cart_bytes.size};
    symbols = (struct memory_file){"dropped.sym", symbol_bytes.data, symbol_bytes.size};
}

static void free_files(void)
{
    free(cart_bytes.data);
    free(symbol_bytes.data);
}

START_TEST(a_cart_and_its_symbols_open_from_memory)
{
    ml_error error;
    struct session *session =
        session_open_memory(&cart, &symbols, &(struct session_options){0}, &error);
    ck_assert_msg(session, "%s", error.message);
    memset(cart_bytes.data, 0, cart_bytes.size);
    for (unsigned frame = 0; frame < 10; frame++)
        ml_lynx_run_frame(session->lynx);
    uint16_t result;
    ck_assert(symbols_find(session->symbols, "result", &result));
    ck_assert_uint_eq(ml_lynx_peek(session->lynx, result), 0x34);
    ck_assert(!session_cart_changed(session) && !session_reload(session, &error));
    ck_assert(session_close(session));
}

START_TEST(errors_name_the_file_or_the_option_and_no_flag)
{
    ml_error error;
    ck_assert(!session_open_memory(&symbols, NULL, &(struct session_options){0}, &error));
    ck_assert_ptr_eq(strstr(error.message, "dropped.sym: "), error.message);
    ck_assert(!session_open_memory(&cart, NULL, &(struct session_options){.model = "3"}, &error));
    ck_assert_ptr_eq(strstr(error.message, "model: '3'"), error.message);
}

START_TEST(a_half_turn_swaps_opposite_corners)
{
    enum { PIXELS = ML_SCREEN_WIDTH * ML_SCREEN_HEIGHT };
    static uint32_t picture[PIXELS] = {1, [ML_SCREEN_WIDTH - 1] = 2}, scratch[PIXELS];
    const uint32_t *turned = upright_picture(picture, ML_ROTATE_HALF, scratch);
    ck_assert_uint_eq(upright_width(ML_ROTATE_HALF), ML_SCREEN_WIDTH);
    ck_assert_uint_eq(turned[PIXELS - 1], 1);
    ck_assert_uint_eq(turned[PIXELS - ML_SCREEN_WIDTH], 2);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("session");
    TCase *all = tcase_create("all");
    tcase_add_checked_fixture(all, read_files, free_files);
    tcase_add_test(all, a_cart_and_its_symbols_open_from_memory);
    tcase_add_test(all, errors_name_the_file_or_the_option_and_no_flag);
    tcase_add_test(all, a_half_turn_swaps_opposite_corners);
    suite_add_tcase(suite, all);
    return suite;
}
