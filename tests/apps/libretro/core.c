/* The libretro core, as a front end sees it. */
#include "apps/libretro/retro_host.h"
#include "harness/buttons_cart.h"
#include "harness/suite.h"
#include "support/os/file.h"

#include <stdlib.h>

#define PAD(name) (1U << RETRO_DEVICE_ID_JOYPAD_##name)

enum { BOOT_FRAMES = 15, LOADER_FRAMES = 90, RESPONSE_FRAMES = 4, LNX_ROTATION_OFFSET = 58 };

static struct bytes read_cart(const char *path)
{
    struct bytes image;
    ck_assert(file_read(test_path(path), MIB, &image, NULL));
    return image;
}

/* The image is freed at once: the core may not keep it. */
static void boot(void)
{
    struct bytes image = read_cart(BUTTONS_CART);
    ck_assert_msg(host_load(image.data, image.size), "%s", host.message);
    free(image.data);
    host_run(BOOT_FRAMES);
}

static uint32_t pixel(unsigned x, unsigned y)
{
    return host.picture[y * host.width + x] & 0xFFFFFF;
}

static uint32_t hold(unsigned pad)
{
    host.pad = pad;
    host_run(RESPONSE_FRAMES);
    return pixel(host.width / 2, host.height / 2);
}

static void press(unsigned pad)
{
    hold(pad);
    hold(0);
}

/* The front end paces frames by the announced rate, so the sound must fit it. */
static void expect_sound_in_step(void)
{
    enum { FRAMES = 60 };
    host.samples = 0;
    host_run(FRAMES);
    ck_assert_double_eq_tol((double)host.samples,
                            FRAMES * host.av.timing.sample_rate / host.av.timing.fps, 3);
}

START_TEST(every_button_reaches_the_cart)
{
    static const unsigned buttons[][2] = {
        {PAD(UP), SHOWS_UP},       {PAD(DOWN), SHOWS_DOWN},  {PAD(LEFT), SHOWS_LEFT},
        {PAD(RIGHT), SHOWS_RIGHT}, {PAD(A), SHOWS_A},        {PAD(B), SHOWS_B},
        {PAD(START), SHOWS_PAUSE}, {PAD(R), SHOWS_OPTION_2},
    };
    host.has_bitmasks = _i;
    host_start();
    boot();
    for (size_t i = 0; i < COUNT_OF(buttons); i++) {
        ck_assert_uint_eq(hold(buttons[i][0]), buttons[i][1]);
        ck_assert(host.described_buttons & buttons[i][0]);
    }
    ck_assert_uint_eq(hold(PAD(LEFT) | PAD(RIGHT)), SHOWS_NOTHING);
    CORE(set_controller_port_device)(0, RETRO_DEVICE_NONE);
    ck_assert_uint_eq(hold(PAD(UP)), SHOWS_NOTHING);
}

START_TEST(options_come_in_every_version)
{
    host.options_version = (unsigned)_i;
    host_start();
    boot();
    ck_assert_str_eq(host.message, "");
    host_set_option("mathland_rotation", "sideways");
    host_run(1);
    ck_assert_ptr_nonnull(strstr(host.message, "mathland_rotation cannot be \"sideways\""));
}

static uint8_t run_probe(void)
{
    enum { RESULT = 0xEA }; /* also a NOP, for a CPU that takes it for an opcode */
    static const uint8_t image[] = {
        0x80, 0x08,   0x02, 0x00, 0, 21, 'B', 'S', '9', '3', /* a .o header */
        0xAD, 0x6C,   0xFC,                                  /* lda MATHM */
        0x29, 0xF0,                                          /* and #$F0 */
        0x85, RESULT,                                        /* sta RESULT */
        0x87, RESULT,                                        /* smb0 RESULT, which a Lynx I lacks */
        0x80, 0xFE,                                          /* bra to itself */
    };
    ck_assert(host_load(image, sizeof image));
    host_run(BOOT_FRAMES);
    return ((const uint8_t *)CORE(get_memory_data)(RETRO_MEMORY_SYSTEM_RAM))[RESULT];
}

START_TEST(the_model_and_assumptions_reach_the_console)
{
    host_start();
    ck_assert_uint_eq(run_probe(), 0x01);
    CORE(unload_game)();
    host_set_option("mathland_assume_power_on", "ones");
    host_set_option("mathland_model", "lynx1");
    ck_assert_uint_eq(run_probe(), 0xF0);
}

START_TEST(the_front_end_rotates_if_it_can)
{
    host.rotates = true;
    host_start();
    boot();
    ck_assert_float_eq(host.av.geometry.aspect_ratio, 160.0F / 102);
    host_set_option("mathland_rotation", "right");
    ck_assert_uint_eq(hold(PAD(UP)), SHOWS_RIGHT);
    ck_assert_uint_eq(host.rotation, 1);
    ck_assert_uint_eq(pixel(0, 0), shows_presses(0));
    ck_assert_float_eq(host.av.geometry.aspect_ratio, 102.0F / 160);
    host_set_option("mathland_rotation", "left");
    ck_assert_uint_eq(hold(PAD(UP)), SHOWS_LEFT);
    ck_assert_uint_eq(host.rotation, 3);
}

START_TEST(otherwise_the_core_rotates)
{
    host_start();
    host_set_option("mathland_rotation", "right");
    boot();
    ck_assert_uint_eq(host.width, 102);
    ck_assert_uint_eq(pixel(0, 159), shows_presses(0));
    host_set_option("mathland_rotation", "left");
    host_run(1);
    ck_assert_uint_eq(pixel(101, 0), shows_presses(0));
    host_set_option("mathland_rotation", "half");
    ck_assert_uint_eq(hold(PAD(UP)), SHOWS_DOWN);
    ck_assert_uint_eq(pixel(159, 101), shows_presses(0));
}

START_TEST(the_header_gives_the_rotation)
{
    host_start();
    struct bytes image = read_cart("tests/carts/demo/buttons.lnx");
    image.data[LNX_ROTATION_OFFSET] = 1;
    ck_assert(host_load(image.data, image.size));
    free(image.data);
    /* As Handy and Gearlynx show it. */
    host_run(LOADER_FRAMES);
    ck_assert_uint_eq(hold(PAD(UP)), SHOWS_LEFT);
    ck_assert_uint_eq(pixel(101, 0), shows_presses(0));
}

START_TEST(a_new_refresh_rate_is_announced_once)
{
    host_start();
    boot();
    ck_assert_double_eq_tol(host.av.timing.fps, 1e6 / (105 * 159), 1e-6);
    expect_sound_in_step();
    ck_assert_int_gt(host.loudest, 0);
    press(PAD(R));
    host_run(30);
    ck_assert_double_eq_tol(host.av.timing.fps, 1e6 / (105 * 127), 1e-6);
    expect_sound_in_step();
    ck_assert_uint_eq(host.av_changes, 1);
}

START_TEST(time_goes_on_while_the_display_stands_still)
{
    host_start();
    boot();
    press(PAD(L));
    expect_sound_in_step();
    ck_assert_uint_eq(host.av_changes, 0);
}

START_TEST(a_state_repeats_its_future)
{
    host_start();
    boot();
    size_t size = CORE(serialize_size)();
    uint8_t *start = malloc(size + 100), *first = malloc(size), *second = malloc(size);
    ck_assert(!CORE(serialize)(start, size - 1));
    ck_assert(CORE(serialize)(start, size + 100));
    press(PAD(A));
    ck_assert_uint_eq(CORE(serialize_size)(), size);
    ck_assert(CORE(serialize)(first, size));

    ck_assert(CORE(unserialize)(start, size + 100));
    press(PAD(A));
    ck_assert_uint_eq(pixel(0, 0), shows_presses(1));
    ck_assert(CORE(serialize)(second, size));
    ck_assert(memcmp(first, second, size) == 0);

    ck_assert(!CORE(unserialize)(start, size / 2));
    ck_assert_str_ne(host.message, "");
    host_run(1);
    ck_assert_uint_eq(pixel(0, 0), shows_presses(1));
    free(start);
    free(first);
    free(second);
}

static uint64_t samples_of(unsigned frames)
{
    host.samples = 0;
    host_run(frames);
    return host.samples;
}

/* The state is taken while a new rate is settling, or after the display has then stopped. */
START_TEST(another_instance_repeats_the_future)
{
    host_start();
    boot();
    press(PAD(R));
    if (_i) {
        host_run(30);
        press(PAD(L));
    }
    size_t size = CORE(serialize_size)();
    uint8_t *start = malloc(size), *first = malloc(size), *second = malloc(size);
    ck_assert(CORE(serialize)(start, size));
    uint64_t samples = samples_of(12);
    double fps = host.av.timing.fps;
    ck_assert(CORE(serialize)(first, size));

    host_stop();
    host_start();
    boot();
    ck_assert(CORE(unserialize)(start, size));
    ck_assert_uint_eq(samples_of(12), samples);
    ck_assert_double_eq(host.av.timing.fps, fps);
    ck_assert(CORE(serialize)(second, size) && memcmp(first, second, size) == 0);
    free(start);
    free(first);
    free(second);
}

/* The first release saved only that, perhaps with zeros after it. */
START_TEST(the_consoles_state_alone_loads)
{
    enum { PACE_SIZE = 16 };
    host_start();
    boot();
    press(PAD(R));
    size_t size = CORE(serialize_size)();
    uint8_t *state = malloc(size);
    ck_assert(CORE(serialize)(state, size));
    memset(state + size - PACE_SIZE, 0, PACE_SIZE);
    boot();
    ck_assert(CORE(unserialize)(state, _i ? size : size - PACE_SIZE));
    host_run(1);
    ck_assert_double_eq_tol(host.av.timing.fps, 1e6 / (105 * 127), 1e-6);
    free(state);
}

START_TEST(a_warning_is_shown_once)
{
    enum { LNX_EEPROM_OFFSET = 60, SD_CARD = 0x40 };
    host_start();
    struct bytes image = read_cart("tests/carts/demo/buttons.lnx");
    image.data[LNX_EEPROM_OFFSET] = SD_CARD;
    ck_assert(host_load(image.data, image.size));
    free(image.data);
    host_run(1);
    ck_assert_ptr_nonnull(strstr(host.message, "SD card"));
    *host.message = '\0';
    host_run(1);
    ck_assert_str_eq(host.message, "");
}

START_TEST(memory_is_offered_and_outlasts_a_reset)
{
    host_start();
    host_set_option("mathland_eeprom", "93c46");
    boot();
    uint8_t *save = CORE(get_memory_data)(RETRO_MEMORY_SAVE_RAM);
    ck_assert_uint_eq(CORE(get_memory_size)(RETRO_MEMORY_SAVE_RAM), 128);
    ck_assert_uint_eq(CORE(get_memory_size)(RETRO_MEMORY_SYSTEM_RAM), 65536);
    ck_assert_uint_eq(CORE(get_memory_size)(RETRO_MEMORY_VIDEO_RAM), 0);
    press(PAD(A));
    press(PAD(A));
    CORE(reset)();
    host_run(BOOT_FRAMES);
    ck_assert_uint_eq(pixel(0, 0), shows_presses(0));
    ck_assert_mem_eq(save, "\x02\x00\xFF\xFF", 4);

    ck_assert_uint_eq(host.map.num_descriptors, 2);
    ck_assert_ptr_eq(host.map.descriptors[0].ptr, CORE(get_memory_data)(RETRO_MEMORY_SYSTEM_RAM));
    ck_assert_ptr_eq(host.map.descriptors[1].ptr, save);
}

START_TEST(the_map_covers_an_eeprom_and_saved_ram)
{
    /* LNX2: its ROM bank, saved RAM of 512 KB, and a 93C46 */
    enum { BANK_CODES = 4, EEPROM_CODE = 60, SAVE_SIZE = 512 * KIB + 128 };
    struct bytes image = read_cart("lynxrom/demo/demo.lnx");
    unsigned block_code = 0;
    while (16U << block_code < (unsigned)(image.data[BANK_CODES] | image.data[BANK_CODES + 1] << 8))
        block_code++;
    memcpy(image.data, (uint8_t[]){'L', 'N', 'X', '2', (uint8_t)(0xF8 | block_code), 0, 0x7F, 0},
           8);
    image.data[EEPROM_CODE] = 1;
    host_start();
    ck_assert_msg(host_load(image.data, image.size), "%s", host.message);
    free(image.data);
    ck_assert_uint_eq(CORE(get_memory_size)(RETRO_MEMORY_SAVE_RAM), SAVE_SIZE);
    size_t covered = 0;
    for (unsigned i = 1; i < host.map.num_descriptors; i++) {
        const struct retro_memory_descriptor *area = &host.map.descriptors[i];
        ck_assert_ptr_eq(area->ptr, CORE(get_memory_data)(RETRO_MEMORY_SAVE_RAM));
        ck_assert_uint_eq(area->offset, covered);
        ck_assert_uint_eq(area->start, 0x10000 + covered);
        covered += area->len;
    }
    ck_assert_uint_eq(covered, SAVE_SIZE);
}

START_TEST(what_is_no_cart_is_refused_with_a_reason)
{
    static const char text[1024] = "not a cart";
    host_start();
    ck_assert(!CORE(load_game)(NULL));
    ck_assert(!host_load(text, 0));
    ck_assert(!host_load(text, sizeof text));
    ck_assert_msg(strstr(host.message, "cart.lnx: "), "%s", host.message);
    ck_assert_uint_eq(CORE(serialize_size)(), 0);
    ck_assert_ptr_null(CORE(get_memory_data)(RETRO_MEMORY_SYSTEM_RAM));
    boot();
    ck_assert_ptr_null(CORE(get_memory_data)(RETRO_MEMORY_SAVE_RAM));
}

START_TEST(a_missing_boot_rom_leaves_the_built_in_one)
{
    host_start();
    host_set_option("mathland_boot_rom", "user");
    boot();
    ck_assert_ptr_nonnull(strstr(host.message, "lynxboot.img"));
    ck_assert_uint_eq(pixel(0, 0), shows_presses(0));
}

/* tests/platforms/windows.sh opens such a path on Windows. */
START_TEST(a_boot_rom_is_read_from_a_folder_of_any_name)
{
    /* STA $80 with A = $5A, for ever; every vector leads to its start at $FE00 */
    uint8_t rom[ML_BOOT_ROM_SIZE] = {0xA9, 0x5A, 0x85, 0x80, 0x80, 0xFA};
    rom[0x1FB] = rom[0x1FD] = rom[0x1FF] = 0xFE;
    static const char path[] = "tests/apps/libretro/システム/lynxboot.img";
    folder_make_for(path);
    ck_assert(file_write(path, rom, sizeof rom, NULL));
    host.system_folder = "tests/apps/libretro/システム";
    host_start();
    host_set_option("mathland_boot_rom", "user");
    struct bytes image = read_cart("lynxrom/demo/demo.lnx");
    ck_assert(host_load(image.data, image.size));
    free(image.data);
    host_run(1);
    remove(path);
    remove(host.system_folder);
    ck_assert_str_eq(host.message, "");
    ck_assert_uint_eq(((uint8_t *)CORE(get_memory_data)(RETRO_MEMORY_SYSTEM_RAM))[0x80], 0x5A);
}

START_TEST(the_released_keys_are_declared)
{
    static const char *const keys[] = {"mathland_model",    "mathland_rotation",
                                       "mathland_eeprom",   "mathland_audin",
                                       "mathland_boot_rom", "mathland_assume_early_read"};
    static const char *const values[] = {"lynx1", "half", "93c86x8", "on", "built-in", "stale"};
    host_start();
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        host_set_option(keys[i], values[i]);
    struct bytes image = read_cart(BUTTONS_CART);
    ck_assert(host_load(image.data, image.size));
    free(image.data);
    ck_assert_str_eq(host.message, "");
    ck_assert_uint_eq(CORE(get_memory_size)(RETRO_MEMORY_SAVE_RAM), 2048);
}

Suite *test_suite(void)
{
    Suite *suite = suite_create("libretro core");
    TCase *cases = tcase_create("core");
    tcase_add_checked_fixture(cases, NULL, host_stop);
    tcase_add_loop_test(cases, every_button_reaches_the_cart, 0, 2);
    tcase_add_loop_test(cases, options_come_in_every_version, 0, 3);
    tcase_add_test(cases, the_model_and_assumptions_reach_the_console);
    tcase_add_test(cases, the_front_end_rotates_if_it_can);
    tcase_add_test(cases, otherwise_the_core_rotates);
    tcase_add_test(cases, the_header_gives_the_rotation);
    tcase_add_test(cases, a_new_refresh_rate_is_announced_once);
    tcase_add_test(cases, time_goes_on_while_the_display_stands_still);
    tcase_add_test(cases, a_state_repeats_its_future);
    tcase_add_loop_test(cases, another_instance_repeats_the_future, 0, 2);
    tcase_add_loop_test(cases, the_consoles_state_alone_loads, 0, 2);
    tcase_add_test(cases, a_warning_is_shown_once);
    tcase_add_test(cases, memory_is_offered_and_outlasts_a_reset);
    tcase_add_test(cases, what_is_no_cart_is_refused_with_a_reason);
    tcase_add_test(cases, a_missing_boot_rom_leaves_the_built_in_one);
    tcase_add_test(cases, the_map_covers_an_eeprom_and_saved_ram);
    tcase_add_test(cases, a_boot_rom_is_read_from_a_folder_of_any_name);
    tcase_add_test(cases, the_released_keys_are_declared);
    suite_add_tcase(suite, cases);
    return suite;
}
