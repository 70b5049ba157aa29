/* The table of settings, whose lists must keep in step with the core's enums and with each other.
 */
#include "tools/session/settings.h"
#include "core/cart/cart.h"
#include "harness/console.h"
#include "harness/suite.h"
#include "support/text/option_json.h"

static struct session *open_with(const char *json, ml_error *error)
{
    json_t *object = json_loads(json, 0, NULL);
    struct session_options options = {.without_save = true};
    struct session *session =
        settings_from_json(object, OF_ANY, &options, error)
            ? session_open(test_path("lynxrom/demo/demo.lnx"), &options, error)
            : NULL;
    json_decref(object);
    return session;
}

START_TEST(each_choice_of_a_menu_has_a_label)
{
    const struct setting *setting = &console_settings[_i];
    ck_assert_int_eq(!setting->title, !setting->labels);
    for (size_t i = 0; setting->labels && (setting->labels[i] || setting->option.choices[i]); i++)
        ck_assert(setting->labels[i] && setting->option.choices[i]);
}

/* The sizes are the data sheets': 1 to 16 kilobits. */
static const struct {
    const char *json;
    size_t size;
    bool byte_wide;
} chips[] = {
    {"{\"eeprom\": \"none\"}", 0, false},     {"{\"eeprom\": \"93C46\"}", 128, false},
    {"{\"eeprom\": \"93c86\"}", 2048, false}, {"{\"eeprom\": \"93c66X16\"}", 512, false},
    {"{\"eeprom\": \"93c46x8\"}", 128, true}, {"{\"eeprom\": \"93c76x8\"}", 1024, true},
};

START_TEST(a_chip_is_the_one_named)
{
    struct session *session = open_with(chips[_i].json, NULL);
    size_t size = 0;
    ck_assert(session);
    ml_lynx_eeprom(session->lynx, &size);
    ck_assert_uint_eq(size, chips[_i].size);
    ck_assert_int_eq(session->cart->eeprom_byte_wide, chips[_i].byte_wide);
    session_close(session);
}

static const char *const refusals[][2] = {
    {"{\"eeprom\": \"93c46x8x16\"}", "eeprom: '93c46x8x16' is not a choice; use none, 93c46, "},
    {"{\"model\": 2}", "'model' must be text"},
    {"{\"noSave\": \"yes\"}", "'noSave' must be true or false"},
    {"{\"assume\": [1]}", "'assume' must be a list"},
    {"{\"assume\": \"qbert=maybe\"}", "assume: "},
};

START_TEST(a_refusal_names_the_setting)
{
    ml_error error;
    ck_assert(!open_with(refusals[_i][0], &error));
    ck_assert_msg(strstr(error.message, refusals[_i][1]), "%s", error.message);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("the console's settings");
    TCase *cases = tcase_create("settings");
    tcase_add_loop_test(cases, each_choice_of_a_menu_has_a_label, 0, SETTING_COUNT);
    tcase_add_loop_test(cases, a_chip_is_the_one_named, 0, COUNT_OF(chips));
    tcase_add_loop_test(cases, a_refusal_names_the_setting, 0, COUNT_OF(refusals));
    suite_add_tcase(suite, cases);
    return suite;
}
