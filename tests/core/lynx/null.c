/* No NULL makes a function of <mathland/lynx.h> crash. */
#include "harness/console.h"
#include "harness/suite.h"

static ml_error error;

/* The call fails, and says why. */
#define EXPECT_REFUSAL(call) (error.message[0] = '\0', expect_refusal(!(call), #call))

static void expect_refusal(bool failed, const char *call)
{
    ck_assert_msg(failed && error.message[0], "%s", call);
}

START_TEST(without_a_cart)
{
    EXPECT_REFUSAL(ml_cart_new(NULL, 1024, &error));
    EXPECT_REFUSAL(ml_cart_check(NULL, &error));
    EXPECT_REFUSAL(ml_lynx_new(NULL, ML_LYNX_2, &error));
    ck_assert_str_eq(ml_cart_name(NULL), "");
    ck_assert_uint_eq(ml_cart_crc(NULL), 0);
    ck_assert_int_eq(ml_cart_rotation(NULL), ML_ROTATE_NONE);
    ml_cart_set_rotation(NULL, ML_ROTATE_LEFT);
    ml_cart_set_eeprom(NULL, ML_EEPROM_93C46, false);
    ml_cart_set_audin_banking(NULL, true);
    ml_cart_free(NULL);
}
END_TEST

START_TEST(without_a_console)
{
    uint8_t bytes[ML_BOOT_ROM_SIZE] = {0};
    int16_t pair[2];
    size_t size = 1;
    ml_warning warning;
    EXPECT_REFUSAL(ml_lynx_set_boot_rom(NULL, bytes, sizeof bytes, &error));
    EXPECT_REFUSAL(ml_lynx_assume(NULL, "remainder=exact", &error));
    EXPECT_REFUSAL(ml_lynx_save_state(NULL, bytes, sizeof bytes, &error));
    EXPECT_REFUSAL(ml_lynx_load_state(NULL, bytes, sizeof bytes, &error));
    ck_assert(ml_lynx_run(NULL, 1) == ML_STOP_REQUESTED &&
              ml_lynx_run_frame(NULL) == ML_STOP_REQUESTED &&
              ml_lynx_step(NULL) == ML_STOP_REQUESTED);
    ck_assert(!ml_lynx_ticks(NULL) && !ml_lynx_frames(NULL) && !ml_lynx_frame_ticks(NULL) &&
              !ml_lynx_state_size(NULL) && !ml_lynx_peek(NULL, 0) && !ml_lynx_registers(NULL).p);
    ck_assert(!ml_lynx_picture(NULL) && !ml_lynx_ram(NULL) && !ml_lynx_eeprom(NULL, &size) &&
              !ml_lynx_saved_memory(NULL, &size) && size == 0);
    ck_assert(!ml_lynx_read_sound(NULL, pair, 1) && !ml_lynx_send_serial(NULL, bytes, 1) &&
              !ml_lynx_pin(NULL, ML_PIN_POWER) && !ml_lynx_parallel_send(NULL, 0) &&
              !ml_lynx_parallel_receive(NULL, bytes) && !ml_lynx_warning(NULL, 0, &warning));
    ml_lynx_reset(NULL);
    ml_lynx_stop(NULL);
    ml_lynx_set_buttons(NULL, 0);
    ml_lynx_set_registers(NULL, (ml_registers){0});
    ml_lynx_poke(NULL, 0, 0);
    ml_lynx_on_serial(NULL, NULL, NULL);
    ml_lynx_set_pin(NULL, ML_PIN_NMI, true);
    ml_lynx_on_howie(NULL, NULL, NULL);
    ml_lynx_set_howie_reply(NULL, 0);
    ml_lynx_free(NULL);
}
END_TEST

START_TEST(without_the_other_pointers)
{
    struct test_console console = test_console_idle();
    ml_lynx *lynx = console.lynx;
    ml_cable *cable = ml_cable_new();
    test_run_for(lynx, 100000);
    EXPECT_REFUSAL(ml_lynx_set_boot_rom(lynx, NULL, ML_BOOT_ROM_SIZE, &error));
    EXPECT_REFUSAL(ml_lynx_assume(lynx, NULL, &error));
    EXPECT_REFUSAL(ml_lynx_save_state(lynx, NULL, ml_lynx_state_size(lynx), &error));
    EXPECT_REFUSAL(ml_lynx_load_state(lynx, NULL, ml_lynx_state_size(lynx), &error));
    EXPECT_REFUSAL(ml_cable_attach(NULL, lynx, &error));
    EXPECT_REFUSAL(ml_cable_attach(cable, NULL, &error));
    ck_assert(!ml_lynx_assume(lynx, NULL, NULL) && !ml_lynx_assume(lynx, "none=such", NULL));
    ck_assert(!ml_lynx_read_sound(lynx, NULL, 1) && !ml_lynx_send_serial(lynx, NULL, 1) &&
              !ml_lynx_parallel_receive(lynx, NULL) && !ml_lynx_warning(lynx, 0, NULL));
    ck_assert(!ml_lynx_eeprom(lynx, NULL) && !ml_lynx_saved_memory(lynx, NULL));
    ck_assert_int_eq(ml_cable_run(NULL, 1), ML_STOP_REQUESTED);
    ml_cable_free(NULL);
    ml_cable_free(cable);
    test_console_free(console);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("NULL");
    TCase *tests = tcase_create("all");
    tcase_add_test(tests, without_a_cart);
    tcase_add_test(tests, without_a_console);
    tcase_add_test(tests, without_the_other_pointers);
    suite_add_tcase(suite, tests);
    return suite;
}
