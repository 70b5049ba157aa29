#include "apps/libretro/joypad.h"

#include "apps/libretro/frontend.h"
#include <mathland/lynx.h>

/* The same layout as the other Lynx cores, so that players' habits carry over. */
static const struct {
    unsigned id, button;
    const char *name;
} bindings[] = {
    {RETRO_DEVICE_ID_JOYPAD_UP, ML_BUTTON_UP, "Up"},
    {RETRO_DEVICE_ID_JOYPAD_DOWN, ML_BUTTON_DOWN, "Down"},
    {RETRO_DEVICE_ID_JOYPAD_LEFT, ML_BUTTON_LEFT, "Left"},
    {RETRO_DEVICE_ID_JOYPAD_RIGHT, ML_BUTTON_RIGHT, "Right"},
    {RETRO_DEVICE_ID_JOYPAD_A, ML_BUTTON_A, "A"},
    {RETRO_DEVICE_ID_JOYPAD_B, ML_BUTTON_B, "B"},
    {RETRO_DEVICE_ID_JOYPAD_L, ML_BUTTON_OPTION_1, "Option 1"},
    {RETRO_DEVICE_ID_JOYPAD_R, ML_BUTTON_OPTION_2, "Option 2"},
    {RETRO_DEVICE_ID_JOYPAD_START, ML_BUTTON_PAUSE, "Pause"},
};

static bool has_bitmasks, unplugged;

void joypad_describe(void)
{
    static const struct retro_controller_description devices[] = {{"Lynx", RETRO_DEVICE_JOYPAD}};
    static struct retro_controller_info ports[] = {{devices, COUNT_OF(devices)}, {NULL, 0}};
    static struct retro_input_descriptor descriptors[COUNT_OF(bindings) + 1];
    for (size_t i = 0; i < COUNT_OF(bindings); i++)
        descriptors[i] = (struct retro_input_descriptor){
            .device = RETRO_DEVICE_JOYPAD, .id = bindings[i].id, .description = bindings[i].name};
    frontend.environment(RETRO_ENVIRONMENT_SET_INPUT_DESCRIPTORS, descriptors);
    frontend.environment(RETRO_ENVIRONMENT_SET_CONTROLLER_INFO, ports);

    /* Front ends answer by the return value; only some also fill in the flag. */
    has_bitmasks = frontend.environment(RETRO_ENVIRONMENT_GET_INPUT_BITMASKS, &(bool){false});
    unplugged = false;
}

void retro_set_controller_port_device(unsigned port, unsigned device)
{
    if (port == 0)
        unplugged = device == RETRO_DEVICE_NONE;
}

static unsigned query(unsigned id)
{
    return (uint16_t)frontend.input(0, RETRO_DEVICE_JOYPAD, 0, id);
}

unsigned joypad_read(void)
{
    frontend.poll_input();
    if (unplugged)
        return 0;
    unsigned mask = has_bitmasks ? query(RETRO_DEVICE_ID_JOYPAD_MASK) : 0, held = 0;
    for (size_t i = 0; i < COUNT_OF(bindings); i++)
        if (has_bitmasks ? mask >> bindings[i].id & 1 : query(bindings[i].id))
            held |= bindings[i].button;
    return held;
}
