/* A player.ini of the first release keeps its meaning. */
#include "apps/sdl/settings.h"
#include "apps/sdl/keyboard.h"
#include "harness/suite.h"
#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

static void refuse_warning(void *context, const char *message)
{
    (void)context;
    ck_abort_msg("%s", message);
}

static const struct binding_list *list_of(const struct bindings *bindings, const char *name)
{
    size_t control = 0;
    while (strcmp(controls[control].name, name) != 0)
        control++;
    return &bindings->of[control];
}

START_TEST(version_1_is_read_whole)
{
    setenv("SDL_VIDEODRIVER", "dummy", true);
    ck_assert(library_load(NULL) && SDL_Init(SDL_INIT_VIDEO) == 0);
    char *path = allocate_text("%s/tests/apps/sdl/version-1/player.ini", getenv("SRCDIR"));
    struct player_settings settings;
    ck_assert(settings_read(&settings, path, refuse_warning, NULL, NULL));
    free(path);
    SDL_Quit();

    ck_assert(settings.scale == 4 && settings.fast_forward_speed == 8);
    ck_assert(settings.with_panel && settings.muted && !settings.full_screen);
    static const struct {
        const char *control;
        int keys[4];
    } expected[] = {
        {"up", {SDL_SCANCODE_W, SDL_SCANCODE_UP}},
        {"left", {SDL_SCANCODE_A, SDL_SCANCODE_LEFT}},
        {"a", {SDL_SCANCODE_SEMICOLON}},
        {"b", {SDL_SCANCODE_LSHIFT, SDL_SCANCODE_SEMICOLON, SDL_SCANCODE_COMMA}},
        {"option2", {SDL_SCANCODE_EQUALS}},
        {"reset", {0}},
    };
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        const struct binding_list *list = list_of(&settings.keys, expected[i].control);
        for (unsigned k = 0; k < COUNT_OF(expected[i].keys); k++)
            ck_assert_int_eq(k < list->count ? list->items[k].code : 0, expected[i].keys[k]);
    }
    const struct binding *stick = list_of(&settings.pad, "save-state")->items;
    ck_assert(stick->code == SDL_CONTROLLER_AXIS_RIGHTY && stick->sign < 0);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("settings");
    TCase *all = tcase_create("all");
    tcase_add_test(all, version_1_is_read_whole);
    suite_add_tcase(suite, all);
    return suite;
}
