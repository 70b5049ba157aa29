/* A small libretro front end. It loads the built core, keeps what the core tells it, and fails
 * the test if the core breaks a rule of libretro.h. */
#ifndef LIBRETRO_RETRO_HOST_H
#define LIBRETRO_RETRO_HOST_H

#include <libretro.h>
#include <mathland/lynx.h>

struct retro_host {
    /* What it offers. Set these before host_start. */
    unsigned options_version;
    const char *system_folder; /* or NULL for one without a boot ROM */
    bool rotates, has_bitmasks;
    unsigned pad; /* bit N is RetroPad button N */

    /* What it has been told. */
    struct retro_system_av_info av;
    unsigned av_changes, rotation, option_count, described_buttons;
    struct retro_memory_map map;
    char message[1024];
    unsigned width, height;
    uint32_t picture[ML_SCREEN_WIDTH * ML_SCREEN_HEIGHT];
    uint64_t samples;
    int loudest;
};

extern struct retro_host host;

void *core_function(const char *name);
#define CORE(name) (*(__typeof__(&retro_##name) *)core_function("retro_" #name))

void host_start(void);
void host_stop(void);
/* The strings must last. The core must have declared the option. */
void host_set_option(const char *key, const char *value);
bool host_load(const void *image, size_t size);
void host_run(unsigned frames);

#endif
