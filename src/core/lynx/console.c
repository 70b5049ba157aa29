/* Making and resetting a console, and what the host can see and set of it. */
#include "core/lynx/console.h"

#include "config.h"
#include "core/base/error.h"
#include "core/lynx/boot.h"
#include <stdlib.h>
#include <string.h>

ml_lynx *ml_lynx_new(const ml_cart *cart, ml_model model, ml_error *error)
{
    if (!cart || (model != ML_LYNX_1 && model != ML_LYNX_2)) {
        error_set(error, "a console needs a cart, and ML_LYNX_1 or ML_LYNX_2 as its model");
        return NULL;
    }
    ml_lynx *lynx = calloc(1, sizeof *lynx);
    if (!lynx) {
        error_set(error, "out of memory");
        return NULL;
    }
    lynx->cart = cart;
    lynx->machine.model = model;
    /* Inferred: EEPROM drivers wait for AUDIN to rise, and do not hang on carts without one. */
    lynx->machine.mikey.port.audin_idle = true;
    /* Inferred: BLL's handy.inc says that a Lynx II always reads 1. */
    lynx->machine.mikey.port.external_power = model == ML_LYNX_2;
    memcpy(lynx->boot_rom, builtin_boot_rom, sizeof lynx->boot_rom);
    slot_insert(&lynx->machine.slot, cart);
    shortcuts_connect(lynx);
    observers_connect(lynx);
    polling_connect(lynx);
    ml_lynx_reset(lynx);
    lynx->state_size = state_measure(lynx);
    return lynx;
}

void ml_lynx_free(ml_lynx *lynx)
{
    free(lynx);
}

void console_adopt_machine(ml_lynx *lynx)
{
    lynx->stop_requested = lynx->frame_completed = false;
    lynx->announced_at = NEVER;
    lynx->polling = (struct polling){0};
    lynx->sound_advanced_at = lynx->machine.cpu.now;
    shortcuts_choose(lynx);
    console_update_bus(lynx);
}

void ml_lynx_reset(ml_lynx *lynx)
{
    if (!lynx)
        return;
    struct machine *m = &lynx->machine;
    m->mapctl = 0;
    m->nmi_pending = false;
    m->sleep = (struct sleep){0};
    memset(m->ram, 0, sizeof m->ram);
    suzy_power_on(&m->suzy);
    mikey_power_on(&m->mikey, m->model == ML_LYNX_2);
    slot_power_on(&m->slot, lynx->cart);
    cpu_power_on(&m->cpu, &lynx->bus, m->model == ML_LYNX_2);
    console_drive_cart_pins(lynx);
    boot_ram_program(lynx);
    console_adopt_machine(lynx);
}

bool ml_lynx_set_boot_rom(ml_lynx *lynx, const void *rom, size_t size, ml_error *error)
{
    if (!lynx || !rom)
        return error_null(error, lynx ? "boot ROM" : "console");
    if (size != sizeof lynx->boot_rom)
        return error_set(error, "a Lynx boot ROM has %d bytes, and this has %zu", ML_BOOT_ROM_SIZE,
                         size);
    memcpy(lynx->boot_rom, rom, size);
    ml_lynx_reset(lynx);
    return true;
}

bool ml_lynx_assume(ml_lynx *lynx, const char *setting, ml_error *error)
{
    if (!lynx || !setting)
        return error_null(error, lynx ? "assumption" : "console");
    ml_error ignored;
    if (!error)
        error = &ignored;
    return ml_suzy_math_assume(&lynx->machine.suzy.math, setting, error->message,
                               sizeof error->message);
}

uint64_t ml_lynx_ticks(const ml_lynx *lynx)
{
    return lynx ? lynx->machine.cpu.now : 0;
}

uint64_t ml_lynx_frames(const ml_lynx *lynx)
{
    return lynx ? lynx->machine.mikey.display.frames : 0;
}

const uint32_t *ml_lynx_picture(const ml_lynx *lynx)
{
    if (!lynx)
        return NULL;
    const struct display *display = &lynx->machine.mikey.display;
    return display->pictures[display->front];
}

uint64_t ml_lynx_frame_ticks(const ml_lynx *lynx)
{
    if (!lynx)
        return 0;
    struct pulses frames =
        timers_borrows(&lynx->machine.mikey.timers, FRAME_TIMER, lynx->machine.cpu.now);
    return frames.period == NEVER ? 0 : frames.period;
}

size_t ml_lynx_read_sound(ml_lynx *lynx, int16_t *pairs, size_t capacity)
{
    if (!lynx || !pairs)
        return 0;
    return audio_take_samples(&lynx->machine.mikey.audio, lynx->machine.cpu.now, pairs, capacity);
}

void ml_lynx_set_buttons(ml_lynx *lynx, unsigned held)
{
    if (lynx)
        lynx->machine.suzy.buttons = (uint16_t)(held & (2 * ML_BUTTON_PAUSE - 1));
}

ml_registers ml_lynx_registers(const ml_lynx *lynx)
{
    return lynx ? cpu_registers(&lynx->machine.cpu) : (ml_registers){0};
}

void ml_lynx_set_registers(ml_lynx *lynx, ml_registers registers)
{
    if (lynx)
        cpu_set_registers(&lynx->machine.cpu, registers);
}

uint8_t *ml_lynx_ram(ml_lynx *lynx)
{
    return lynx ? lynx->machine.ram : NULL;
}

uint8_t *ml_lynx_eeprom(ml_lynx *lynx, size_t *size)
{
    size_t ignored;
    if (!size)
        size = &ignored;
    *size = 0;
    return lynx ? slot_eeprom(&lynx->machine.slot, lynx->cart, size) : NULL;
}

void ml_lynx_on_serial(ml_lynx *lynx, ml_byte_handler *handler, void *context)
{
    if (lynx)
        lynx->serial = (struct byte_listener){handler, context};
}

size_t ml_lynx_send_serial(ml_lynx *lynx, const void *bytes, size_t count)
{
    if (!lynx || !bytes)
        return 0;
    size_t taken = uart_queue(&lynx->machine.mikey.uart, bytes, count, lynx->machine.cpu.now);
    console_reschedule(lynx);
    return taken;
}

const char *ml_version(void)
{
    return PACKAGE_VERSION;
}
