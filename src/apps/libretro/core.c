/* The libretro core: one cart in one console. */
#include "apps/libretro/frontend.h"
#include "apps/libretro/joypad.h"
#include "apps/libretro/options.h"
#include "apps/libretro/screen.h"
#include "core/cart/slot.h"
#include "support/media/rotation.h"
#include "support/os/plain_open.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum { SOUND_BATCH = 2048 }; /* pairs: more than the longest frame holds */
enum { PATH_SIZE = 4096 };

static ml_cart *cart;
static ml_lynx *lynx;
static struct core_screen screen;
static unsigned warnings_told;

unsigned retro_api_version(void)
{
    return RETRO_API_VERSION;
}

void retro_get_system_info(struct retro_system_info *info)
{
    *info = (struct retro_system_info){.library_name = "Mathland",
                                       .library_version = ml_version(),
                                       .valid_extensions = "lnx|lyx|o|bll|bin|rom"};
}

void retro_get_system_av_info(struct retro_system_av_info *info)
{
    *info = screen_describe(&screen);
}

unsigned retro_get_region(void)
{
    return RETRO_REGION_NTSC; /* the API has no value for a console with its own screen */
}

void retro_set_environment(retro_environment_t callback)
{
    frontend.environment = callback;
    options_declare();
}

void retro_init(void)
{
}

void retro_deinit(void)
{
    retro_unload_game();
}

/* Loading */

/* A boot ROM that cannot be used is reported, and the built-in one stays. */
static void load_user_boot_rom(void)
{
    const char *folder = NULL;
    if (!frontend.environment(RETRO_ENVIRONMENT_GET_SYSTEM_DIRECTORY, &folder) || !folder)
        folder = ".";
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/lynxboot.img", folder);
    FILE *file = plain_open(path);
    if (!file) {
        frontend_complain("%s: %s; using the built-in boot ROM", path, strerror(errno));
        return;
    }
    uint8_t rom[ML_BOOT_ROM_SIZE + 1];
    size_t size = fread(rom, 1, sizeof rom, file);
    fclose(file);
    if (size != ML_BOOT_ROM_SIZE || !ml_lynx_set_boot_rom(lynx, rom, size, NULL))
        frontend_complain("%s: not a boot ROM of %d bytes; using the built-in one", path,
                          ML_BOOT_ROM_SIZE);
}

/* All 64 KB are RAM, even where registers and ROM overlay it. The save is on no bus, and follows
 * it. libretro.h wants each length to be a power of two, and front ends want it to divide the
 * start, so the save goes in pieces, the largest first. */
static void describe_memory(void)
{
    enum { LARGEST_SAVE = EEPROM_LARGEST_SIZE + CART_LARGEST_RAM, SMALLER_PIECES = 16 };
    static struct retro_memory_descriptor areas[1 + LARGEST_SAVE / ML_RAM_SIZE + SMALLER_PIECES];
    size_t save_size = 0;
    uint8_t *save = ml_lynx_saved_memory(lynx, &save_size);
    unsigned count = 0;
    areas[count++] = (struct retro_memory_descriptor){
        .flags = RETRO_MEMDESC_SYSTEM_RAM, .ptr = ml_lynx_ram(lynx), .len = ML_RAM_SIZE};
    for (size_t offset = 0, length = ML_RAM_SIZE; offset < save_size; offset += length) {
        while (length > save_size - offset)
            length /= 2;
        areas[count++] = (struct retro_memory_descriptor){.flags = RETRO_MEMDESC_SAVE_RAM,
                                                          .ptr = save,
                                                          .offset = offset,
                                                          .start = ML_RAM_SIZE + offset,
                                                          .len = length};
    }
    frontend.environment(RETRO_ENVIRONMENT_SET_MEMORY_MAPS,
                         &(struct retro_memory_map){areas, count});
    frontend.environment(RETRO_ENVIRONMENT_SET_SUPPORT_ACHIEVEMENTS, &(bool){true});
}

static const char *name_of(const struct retro_game_info *game)
{
    if (!game->path)
        return "cart";
    const char *name = game->path;
    for (const char *slash; (slash = strpbrk(name, "/\\"));)
        name = slash + 1;
    return name;
}

bool retro_load_game(const struct retro_game_info *game)
{
    retro_unload_game();
    if (!game || (!game->data && game->size))
        return frontend_complain("no cart was given; load a .lnx, .lyx or .o file");

    ml_error error;
    cart = ml_cart_new(game->data ? game->data : "", game->size, &error);
    if (cart && (options_want_user_boot_rom() || ml_cart_check(cart, &error)))
        lynx = options_make_console(cart, &error);
    if (!lynx) {
        retro_unload_game();
        return frontend_complain("%s: %s", name_of(game), error.message);
    }
    if (!screen_open(&screen, options_rotation(cart))) {
        retro_unload_game();
        return frontend_complain("this front end cannot show XRGB8888 pictures");
    }
    options_apply_assumptions(lynx);
    ml_lynx_reset(lynx); /* for the assumption about power-on values */
    if (options_want_user_boot_rom())
        load_user_boot_rom();
    warnings_told = 0;
    joypad_describe();
    describe_memory();
    return true;
}

bool retro_load_game_special(unsigned type, const struct retro_game_info *games, size_t count)
{
    (void)type, (void)games, (void)count;
    return false;
}

void retro_unload_game(void)
{
    ml_lynx_free(lynx);
    ml_cart_free(cart);
    lynx = NULL;
    cart = NULL;
}

/* Running */

void retro_reset(void)
{
    if (!lynx)
        return;
    options_apply_assumptions(lynx); /* no frame may have run since they were changed */
    ml_lynx_reset(lynx);
}

static void deliver_sound(void)
{
    int16_t pairs[2 * SOUND_BATCH];
    size_t count = ml_lynx_read_sound(lynx, pairs, SOUND_BATCH);
    /* A front end may take a batch in parts. */
    for (size_t sent = 0, taken = 1; sent < count && taken; sent += taken)
        taken = frontend.audio(pairs + 2 * sent, count - sent);
}

void retro_run(void)
{
    if (!lynx)
        return;
    if (options_changed()) {
        screen_rotate(&screen, options_rotation(cart));
        options_apply_assumptions(lynx);
    }
    ml_lynx_set_buttons(lynx, console_buttons(joypad_read(), screen.rotation));
    screen_run_frame(&screen, lynx);
    deliver_sound();
    for (ml_warning warning; ml_lynx_warning(lynx, warnings_told, &warning); warnings_told++)
        frontend_warn(warning.message);
}

/* States and memory. A state is the console's own, and then the screen's pace. */

size_t retro_serialize_size(void)
{
    if (!lynx)
        return 0;
    struct archive measure = {.position = ml_lynx_state_size(lynx)};
    screen_archive(&screen, lynx, &measure);
    return measure.position;
}

bool retro_serialize(void *data, size_t size)
{
    if (size < retro_serialize_size() || !lynx || !ml_lynx_save_state(lynx, data, size, NULL))
        return false;
    screen_archive(
        &screen, lynx,
        &(struct archive){.target = data, .size = size, .position = ml_lynx_state_size(lynx)});
    return true;
}

bool retro_unserialize(const void *data, size_t size)
{
    enum { SIZE_FIELD = 12 }; /* of the console's state, which another release may have made */
    if (!lynx)
        return false;
    ml_error error;
    if (!ml_lynx_load_state(lynx, data, size, &error))
        return frontend_complain("%s", error.message);
    struct archive archive = {.source = data, .size = size, .position = SIZE_FIELD};
    uint32_t console_size = 0;
    archive_u32(&archive, &console_size);
    archive.position = console_size;
    screen_archive(&screen, lynx, &archive);
    return true;
}

static uint8_t *memory_area(unsigned id, size_t *size)
{
    *size = 0;
    if (lynx && id == RETRO_MEMORY_SAVE_RAM)
        return ml_lynx_saved_memory(lynx, size);
    if (!lynx || id != RETRO_MEMORY_SYSTEM_RAM)
        return NULL;
    *size = ML_RAM_SIZE;
    return ml_lynx_ram(lynx);
}

void *retro_get_memory_data(unsigned id)
{
    size_t size;
    return memory_area(id, &size);
}

size_t retro_get_memory_size(unsigned id)
{
    size_t size;
    return memory_area(id, &size) ? size : 0;
}

/* The Lynx has no format of cheat codes. Front ends poke RAM through the memory map. */

void retro_cheat_reset(void)
{
}

void retro_cheat_set(unsigned index, bool enabled, const char *code)
{
    (void)index, (void)enabled, (void)code;
}
