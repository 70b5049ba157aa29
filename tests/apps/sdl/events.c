/* What xdotool cannot do to the player: pads, dropped files and the close button. SDL's dummy
 * drivers stand in for the desktop, and its virtual joystick for a pad. */
#include "apps/sdl/library.h"
#include "apps/sdl/player.h"
#include "harness/buttons_cart.h"
#include "harness/suite.h"
#include "support/media/picture.h"
#include "support/os/file.h"
#include "support/os/memory.h"
#include "tools/input/recorder.h"
#include "tools/run/runner.h"

#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BOOT_FRAMES = 12, RESPONSE_FRAMES = 4 };

static char *folder;
static struct player *player;

static void play(unsigned frames)
{
    while (frames--)
        ck_assert(player_step(player));
}

static void send_key(SDL_Scancode key, Uint32 type)
{
    SDL_Event event = {.key = {.type = type, .state = type == SDL_KEYDOWN, .keysym.scancode = key}};
    ck_assert_int_eq(SDL_PushEvent(&event), 1);
}

static void tap(SDL_Scancode key)
{
    send_key(key, SDL_KEYDOWN);
    send_key(key, SDL_KEYUP);
}

static void drop(const char *path)
{
    SDL_PushEvent(&(SDL_Event){.drop = {.type = SDL_DROPFILE, .file = SDL_strdup(path)}});
    play(1); /* NOLINT(clang-analyzer-unix.Malloc): whoever takes the event frees the name */
}

/* Takes a screenshot, which must get the given name. */
static uint32_t pixel(const char *path, unsigned x, unsigned y)
{
    static struct picture picture;
    play(RESPONSE_FRAMES);
    tap(SDL_SCANCODE_F12);
    play(1);
    ml_error error;
    ck_assert_msg(picture_read(&picture, path, &error), "%s", error.message);
    unlink(path);
    return picture.pixels[y * picture.width + x];
}

static uint32_t middle(void)
{
    return pixel("first-1.png", 80, 50);
}

static void start(void)
{
    struct bytes image;
    ck_assert(file_read(test_path(BUTTONS_CART), MIB, &image, NULL));
    const char *temporary = getenv("TMPDIR");
    folder = allocate_text("%s/mathland-XXXXXX", temporary ? temporary : "/tmp");
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
    ck_assert(file_write("first.o", image.data, image.size, NULL));
    ck_assert(file_write("second.o", image.data, image.size, NULL));
    free(image.data);

    setenv("SDL_VIDEODRIVER", "dummy", true);
    setenv("SDL_AUDIODRIVER", "dummy", true);
    setenv("XDG_CONFIG_HOME", folder, true);
}

static void open_player(struct play_plan plan)
{
    plan.options.eeprom = "93c46";
    plan.window.scale = 1;
    ml_error error;
    player = player_open(&plan, &error);
    ck_assert_msg(player, "%s", error.message);
    play(BOOT_FRAMES);
}

static void close_player(void)
{
    ck_assert(player_close(player));
    player = NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void stop(void)
{
    if (player)
        player_close(player);
    nftw(folder, remove_entry, 2, FTW_DEPTH | FTW_PHYS);
    free(folder);
}

static void expect_saved_presses(const char *path, unsigned presses)
{
    struct bytes save;
    ck_assert(file_read(path, KIB, &save, NULL));
    ck_assert_uint_eq(save.data[0], presses);
    free(save.data);
}

START_TEST(a_pad_may_come_and_go)
{
    open_player((struct play_plan){.path = "first.o"});
    int device = SDL_JoystickAttachVirtual(SDL_JOYSTICK_TYPE_GAMECONTROLLER,
                                           SDL_CONTROLLER_AXIS_MAX, SDL_CONTROLLER_BUTTON_MAX, 0);
    SDL_Joystick *pad = SDL_JoystickOpen(device);
    ck_assert_msg(pad, "%s", SDL_GetError());
    SDL_JoystickSetVirtualAxis(pad, SDL_CONTROLLER_AXIS_TRIGGERLEFT, SDL_JOYSTICK_AXIS_MIN);
    SDL_JoystickSetVirtualAxis(pad, SDL_CONTROLLER_AXIS_TRIGGERRIGHT, SDL_JOYSTICK_AXIS_MIN);
    play(1);
    SDL_JoystickSetVirtualButton(pad, SDL_CONTROLLER_BUTTON_A, SDL_PRESSED);
    SDL_JoystickSetVirtualAxis(pad, SDL_CONTROLLER_AXIS_LEFTX, SDL_JOYSTICK_AXIS_MIN);
    SDL_JoystickSetVirtualAxis(pad, SDL_CONTROLLER_AXIS_LEFTY, SDL_JOYSTICK_AXIS_MAX / 8);
    ck_assert_uint_eq(middle(), SHOWS_A | SHOWS_LEFT);
    SDL_JoystickClose(pad);
    SDL_JoystickDetachVirtual(device);
    ck_assert_uint_eq(middle(), SHOWS_NOTHING);
}

START_TEST(a_dropped_cart_takes_over_and_any_other_file_does_not)
{
    open_player((struct play_plan){.path = "first.o"});
    tap(SDL_SCANCODE_X);
    ck_assert(file_write("notes.txt", "no cart", 7, NULL));
    drop("notes.txt");
    drop("missing.lnx");
    ck_assert_uint_eq(pixel("first-1.png", 0, 0), shows_presses(1));
    drop("second.o");
    play(BOOT_FRAMES);
    ck_assert_uint_eq(pixel("second-1.png", 0, 0), shows_presses(0));
    expect_saved_presses("first.sav", 1);
}

START_TEST(the_close_button_saves_the_eeprom)
{
    open_player((struct play_plan){.path = "first.o"});
    tap(SDL_SCANCODE_X);
    play(RESPONSE_FRAMES);
    SDL_PushEvent(&(SDL_Event){.type = SDL_QUIT});
    ck_assert(!player_step(player));
    close_player();
    expect_saved_presses("first.sav", 1);
}

START_TEST(without_a_cart_the_player_waits_for_one)
{
    open_player((struct play_plan){0});
    for (SDL_Scancode key = SDL_SCANCODE_A; key <= SDL_SCANCODE_UP; key++)
        if (key != SDL_SCANCODE_RETURN)
            tap(key);
    tap(SDL_SCANCODE_ESCAPE);
    drop("missing.lnx");
    drop("first.o");
    play(BOOT_FRAMES);
    tap(SDL_SCANCODE_X);
    play(RESPONSE_FRAMES);
    close_player();
    expect_saved_presses("first.sav", 1);
}

START_TEST(the_settings_move_keys)
{
    static const char settings[] = "[keys]\na = Left Ctrl, Space\nleft = x\n";
    folder_make_for("mathland/player.ini");
    ck_assert(file_write("mathland/player.ini", settings, strlen(settings), NULL));
    open_player((struct play_plan){.path = "first.o"});
    send_key(SDL_SCANCODE_LCTRL, SDL_KEYDOWN);
    SDL_PushEvent(&(SDL_Event){.key = {.type = SDL_KEYDOWN,
                                       .state = SDL_PRESSED,
                                       .keysym = {.scancode = SDL_SCANCODE_X, .mod = KMOD_LCTRL}}});
    send_key(SDL_SCANCODE_LEFT, SDL_KEYDOWN);
    ck_assert_uint_eq(middle(), SHOWS_A | SHOWS_LEFT);
    send_key(SDL_SCANCODE_X, SDL_KEYUP);
    ck_assert_uint_eq(middle(), SHOWS_A);
}

static void hold(SDL_Scancode key, unsigned frames)
{
    send_key(key, SDL_KEYDOWN);
    play(frames);
    send_key(key, SDL_KEYUP);
    play(2);
}

/* Plays a little, and ends paused, with the console's state in a slot. */
static void play_a_take(SDL_Scancode slot)
{
    hold(SDL_SCANCODE_X, 3);
    hold(SDL_SCANCODE_UP, 2);
    hold(SDL_SCANCODE_X, 8);
    hold(SDL_SCANCODE_BACKSPACE, 2);
    send_key(SDL_SCANCODE_LEFT, SDL_KEYDOWN);
    hold(SDL_SCANCODE_X, 1);
    tap(SDL_SCANCODE_P);
    tap(SDL_SCANCODE_N);
    tap(slot);
    tap(SDL_SCANCODE_F5);
    send_key(SDL_SCANCODE_LEFT, SDL_KEYUP);
    play(1);
}

static void expect_same_files(const char *path, const char *other)
{
    struct bytes a, b;
    ck_assert(file_read(path, MIB, &a, NULL) && file_read(other, MIB, &b, NULL));
    ck_assert_msg(a.size == b.size && memcmp(a.data, b.data, a.size) == 0, "%s differs", other);
    free(a.data);
    free(b.data);
}

static void expect_replay(const char *path, const char *state)
{
    ml_error error;
    struct session *session = session_open(
        "first.o", &(struct session_options){.eeprom = "93c46", .rotate = "left"}, &error);
    struct input_script *script = session ? input_script_open(path, &session, 1, &error) : NULL;
    ck_assert_msg(script, "%s", error.message);
    struct input_player input = input_player_start(script, session->lynx);
    run_console(
        &(struct run_plan){&session, 1, .ticks = 1, .input = &input, .finishes_input = true});
    ck_assert(session_save_state(session, "replayed", NULL));
    expect_same_files("replayed", state);
    input_script_free(script);
    session_close(session);
}

START_TEST(a_recording_replays_to_the_same_state)
{
    open_player((struct play_plan){"first.o", {.rotate = "left"}, .record = "take.txt"});
    play_a_take(SDL_SCANCODE_1);
    tap(SDL_SCANCODE_F2); /* with a save that is no longer blank */
    tap(SDL_SCANCODE_R);
    tap(SDL_SCANCODE_P);
    play(BOOT_FRAMES);
    play_a_take(SDL_SCANCODE_2);
    tap(SDL_SCANCODE_1);
    tap(SDL_SCANCODE_F9);
    tap(SDL_SCANCODE_P);
    play_a_take(SDL_SCANCODE_3);
    close_player();

    uint64_t save_stamp = file_look("first.sav").stamp;
    expect_replay("take.txt", "first.state1");
    expect_replay("take-2.txt", "first.state2");
    expect_replay("take-3.txt", "first.state3");
    ck_assert(save_stamp != 0 && file_look("first.sav").stamp == save_stamp);
}

START_TEST(a_state_and_rewinding_keep_the_save_that_they_replace)
{
    open_player((struct play_plan){.path = "first.o"});
    hold(SDL_SCANCODE_X, 3);
    tap(SDL_SCANCODE_F5);
    play(1);
    for (int presses = 0; presses < 3; presses++)
        hold(SDL_SCANCODE_X, 3);
    tap(SDL_SCANCODE_F9);
    play(BOOT_FRAMES);
    for (int presses = 0; presses < 2; presses++)
        hold(SDL_SCANCODE_X, 3);
    hold(SDL_SCANCODE_BACKSPACE, 6);
    close_player();
    expect_saved_presses("first.kept1.sav", 4);
    expect_saved_presses("first.rewound1.sav", 3);
    expect_saved_presses("first.sav", 1);
    ck_assert(!file_exists("first.rewound2.sav"));
}

START_TEST(a_recording_leaves_another_players_file_alone)
{
    struct session *session = session_open("first.o", &(struct session_options){0}, NULL);
    struct input_recorder *recorders[2];
    for (size_t i = 0; i < 2; i++) {
        recorders[i] = input_recorder_new("take.txt");
        ck_assert(input_recorder_begin(recorders[i], session, i ? "second" : "first", NULL));
        ck_assert(input_recorder_write(recorders[i], session, NULL));
    }
    uint64_t stamp = file_look("take.txt").stamp;
    ck_assert(input_recorder_write(recorders[0], session, NULL));
    ck_assert_uint_eq(file_look("take.txt").stamp, stamp);
    expect_same_files("take.kept1.txt", "take-2.txt");
    input_recorder_free(recorders[0]);
    input_recorder_free(recorders[1]);
    session_close(session);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("the player's events");
    TCase *cases = tcase_create("events");
    tcase_add_checked_fixture(cases, start, stop);
    tcase_add_test(cases, a_pad_may_come_and_go);
    tcase_add_test(cases, a_dropped_cart_takes_over_and_any_other_file_does_not);
    tcase_add_test(cases, the_close_button_saves_the_eeprom);
    tcase_add_test(cases, without_a_cart_the_player_waits_for_one);
    tcase_add_test(cases, the_settings_move_keys);
    tcase_add_test(cases, a_recording_replays_to_the_same_state);
    tcase_add_test(cases, a_state_and_rewinding_keep_the_save_that_they_replace);
    tcase_add_test(cases, a_recording_leaves_another_players_file_alone);
    suite_add_tcase(suite, cases);
    return suite;
}
