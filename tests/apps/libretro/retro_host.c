#include "apps/libretro/retro_host.h"

#include "harness/suite.h"

#include <dlfcn.h>
#include <stdio.h>

enum { MOST_OPTIONS = 64, LARGEST_BATCH = 500 };

struct retro_host host;

static void *core;
static struct retro_variable options[MOST_OPTIONS];
static bool options_changed, running;
static unsigned polls, pictures;

/* Returns the address of a pointer, since C cannot convert data pointers to function pointers. */
void *core_function(const char *name)
{
    static void *address;
    address = dlsym(core, name);
    ck_assert_msg(address, "the core lacks %s", name);
    return &address;
}

static struct retro_variable *find_option(const char *key)
{
    for (unsigned i = 0; i < host.option_count; i++)
        if (strcmp(options[i].key, key) == 0)
            return &options[i];
    ck_abort_msg("%s was not declared", key);
}

void host_set_option(const char *key, const char *value)
{
    find_option(key)->value = value;
    options_changed = true;
}

static void declare(const char *key, const char *value)
{
    ck_assert_uint_lt(host.option_count, MOST_OPTIONS);
    options[host.option_count++] = (struct retro_variable){key, value};
}

static bool take_options(unsigned command, const void *data)
{
    if (command == RETRO_ENVIRONMENT_SET_CORE_OPTIONS_V2) {
        ck_assert_uint_ge(host.options_version, 2);
        const struct retro_core_options_v2 *all = data;
        for (const struct retro_core_option_v2_definition *o = all->definitions; o->key; o++)
            declare(o->key, o->default_value);
    } else if (command == RETRO_ENVIRONMENT_SET_CORE_OPTIONS) {
        ck_assert_uint_ge(host.options_version, 1);
        for (const struct retro_core_option_definition *o = data; o->key; o++)
            declare(o->key, o->default_value);
    } else if (command == RETRO_ENVIRONMENT_SET_VARIABLES) {
        for (const struct retro_variable *o = data; o->key; o++) {
            ck_assert_msg(strstr(o->value, "; ") && strchr(o->value, '|'), "%s", o->value);
            declare(o->key, NULL);
        }
    } else {
        return false;
    }
    return true;
}

static bool environment(unsigned command, void *data)
{
    switch (command) {
    case RETRO_ENVIRONMENT_GET_CORE_OPTIONS_VERSION:
        *(unsigned *)data = host.options_version;
        return host.options_version > 0;
    case RETRO_ENVIRONMENT_GET_VARIABLE:
        *(struct retro_variable *)data = *find_option(((struct retro_variable *)data)->key);
        return true;
    case RETRO_ENVIRONMENT_GET_VARIABLE_UPDATE:
        *(bool *)data = options_changed;
        options_changed = false;
        return true;
    case RETRO_ENVIRONMENT_GET_INPUT_BITMASKS:
        return host.has_bitmasks;
    case RETRO_ENVIRONMENT_GET_SYSTEM_DIRECTORY:
        *(const char **)data =
            host.system_folder ? host.system_folder : test_path("tests/apps/libretro");
        return true;
    case RETRO_ENVIRONMENT_SET_PIXEL_FORMAT:
        ck_assert(!running);
        return *(enum retro_pixel_format *)data == RETRO_PIXEL_FORMAT_XRGB8888;
    case RETRO_ENVIRONMENT_SET_ROTATION:
        host.rotation = host.rotates ? *(unsigned *)data : 0;
        return host.rotates;
    case RETRO_ENVIRONMENT_SET_GEOMETRY:
        ck_assert(running);
        host.av.geometry = *(struct retro_game_geometry *)data;
        return true;
    case RETRO_ENVIRONMENT_SET_SYSTEM_AV_INFO:
        ck_assert(running);
        host.av = *(struct retro_system_av_info *)data;
        host.av_changes++;
        return true;
    case RETRO_ENVIRONMENT_SET_INPUT_DESCRIPTORS:
        for (const struct retro_input_descriptor *d = data; d->description; d++)
            host.described_buttons |= 1U << d->id;
        return true;
    case RETRO_ENVIRONMENT_SET_MEMORY_MAPS:
        ck_assert(!running);
        host.map = *(struct retro_memory_map *)data;
        for (unsigned i = 0; i < host.map.num_descriptors; i++) {
            const struct retro_memory_descriptor *area = &host.map.descriptors[i];
            ck_assert(area->select || (area->len && (area->len & (area->len - 1)) == 0 &&
                                       area->start % area->len == 0));
        }
        return true;
    case RETRO_ENVIRONMENT_SET_MESSAGE:
        snprintf(host.message, sizeof host.message, "%s", ((struct retro_message *)data)->msg);
        return true;
    default:
        return take_options(command, data);
    }
}

static void take_picture(const void *pixels, unsigned width, unsigned height, size_t pitch)
{
    const struct retro_game_geometry *geometry = &host.av.geometry;
    ck_assert(pixels && width == geometry->base_width && height == geometry->base_height &&
              width <= geometry->max_width && height <= geometry->max_height &&
              pitch * height == sizeof host.picture);
    memcpy(host.picture, pixels, sizeof host.picture);
    host.width = width;
    host.height = height;
    pictures++;
}

/* Takes a frame's sound in parts, as the API allows. */
static size_t take_sound(const int16_t *pairs, size_t count)
{
    count = count < LARGEST_BATCH ? count : LARGEST_BATCH;
    for (size_t i = 0; i < 2 * count; i++)
        if (pairs[i] > host.loudest)
            host.loudest = pairs[i];
    host.samples += count;
    return count;
}

static void poll_input(void)
{
    polls++;
}

static int16_t read_input(unsigned port, unsigned device, unsigned index, unsigned id)
{
    if (port != 0 || device != RETRO_DEVICE_JOYPAD || index != 0)
        return 0;
    if (id == RETRO_DEVICE_ID_JOYPAD_MASK)
        return (int16_t)(host.has_bitmasks ? host.pad : 0);
    return (int16_t)(host.pad >> id & 1);
}

void host_start(void)
{
    core = dlopen(test_path("mathland_libretro.so"), RTLD_NOW);
    ck_assert_msg(core, "%s", dlerror());
    ck_assert_uint_eq(CORE(api_version)(), RETRO_API_VERSION);
    CORE(set_environment)(environment);
    CORE(init)();
}

void host_stop(void)
{
    CORE(unload_game)();
    CORE(deinit)();
    dlclose(core);
    memset(&host, 0, sizeof host);
}

bool host_load(const void *image, size_t size)
{
    if (!CORE(load_game)(&(struct retro_game_info){"folder/cart.lnx", image, size, NULL}))
        return false;
    CORE(get_system_av_info)(&host.av);
    /* These are promised only for the first retro_run. */
    CORE(set_video_refresh)(take_picture);
    CORE(set_audio_sample)(NULL);
    CORE(set_audio_sample_batch)(take_sound);
    CORE(set_input_poll)(poll_input);
    CORE(set_input_state)(read_input);
    return true;
}

void host_run(unsigned frames)
{
    while (frames--) {
        polls = pictures = 0;
        running = true;
        CORE(run)();
        running = false;
        ck_assert(polls > 0 && pictures == 1);
    }
}
