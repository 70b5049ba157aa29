#include "core/lynx/decoder.h"

#include "core/lynx/console.h"

static bool is_buttons(uint8_t offset)
{
    return offset == SUZY_JOYSTICK || offset == SUZY_SWITCHES;
}

/* Measured (lynx-tests' page-mode guide): a Lynx II sets bits 4-6 and inverts bit 7. */
static uint8_t read_mapctl(const struct machine *m)
{
    return m->model == ML_LYNX_2 ? (m->mapctl | 0x70) ^ MAPCTL_NO_PAGE_MODE : m->mapctl;
}

static uint8_t read_iodat(const ml_lynx *lynx)
{
    const struct machine *m = &lynx->machine;
    bool audin = slot_audin(&m->slot, lynx->cart, m->mikey.port.audin_idle, m->cpu.now);
    return io_port_read(&m->mikey.port, display_rest(&m->mikey.display), audin);
}

void console_drive_cart_pins(ml_lynx *lynx)
{
    struct machine *m = &lynx->machine;
    const struct io_port *port = &m->mikey.port;
    bool audin_driven = port->direction & IO_AUDIN;
    struct cart_pins pins = {
        .strobe = port->sysctl1 & SYSCTL1_CART_STROBE,
        .address_data = port->data & IO_CART_ADDRESS,
        .audin_driven = audin_driven,
        .audin = audin_driven ? port->data & IO_AUDIN : port->audin_idle,
    };
    slot_set_pins(&m->slot, lynx->cart, pins, m->cpu.now);
}

uint8_t decoder_peek_memory(const ml_lynx *lynx, uint16_t address)
{
    const struct machine *m = &lynx->machine;
    if (machine_reaches_rom(m, address))
        return lynx->boot_rom[address - ROM_START];
    return address == MAPCTL_ADDRESS ? read_mapctl(m) : m->ram[address];
}

uint8_t ml_lynx_peek(const ml_lynx *lynx, uint16_t address)
{
    if (!lynx)
        return 0;
    const struct machine *m = &lynx->machine;
    uint8_t offset = (uint8_t)address;
    if (machine_reaches_suzy(m, address)) {
        if (is_cart_port(offset))
            return slot_peek(&m->slot, lynx->cart, offset - SUZY_RCART0);
        return offset == SUZY_HOWIE ? m->howie_reply : suzy_peek(&m->suzy, offset, m->cpu.now);
    }
    if (machine_reaches_mikey(m, address))
        return offset == MIKEY_IODAT ? read_iodat(lynx) : mikey_peek(&m->mikey, offset, m->cpu.now);
    return decoder_peek_memory(lynx, address);
}

bool decoder_is_hardware(const ml_lynx *lynx, uint16_t address)
{
    return machine_reaches_suzy(&lynx->machine, address) ||
           machine_reaches_mikey(&lynx->machine, address);
}

struct read_forecast decoder_forecast_read(const ml_lynx *lynx, uint16_t address)
{
    const struct machine *m = &lynx->machine;
    uint8_t offset = (uint8_t)address;
    if (machine_reaches_mikey(m, address))
        return (struct read_forecast){mikey_steady_until(&m->mikey, offset, m->cpu.now), 0,
                                      offset < MIKEY_AUDIO_CHANNELS_END};
    if (machine_reaches_suzy(m, address))
        return (struct read_forecast){is_buttons(offset) ? NEVER : 0,
                                      bus_suzy_wait_ticks(offset, m->cpu.now), false};
    return (struct read_forecast){NEVER, 0, false};
}

uint32_t decoder_read_code(void *context, uint16_t address)
{
    const ml_lynx *lynx = context;
    if (address >= ROM_START && address < RESERVED_ADDRESS - 2) {
        const uint8_t *bytes = machine_reaches_rom(&lynx->machine, address)
                                   ? lynx->boot_rom + (address - ROM_START)
                                   : lynx->machine.ram + address;
        return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16;
    }
    return ml_lynx_peek(lynx, address) | (uint32_t)ml_lynx_peek(lynx, address + 1) << 8 |
           (uint32_t)ml_lynx_peek(lynx, address + 2) << 16;
}

static void tell_suzy_access(ml_lynx *lynx, enum cpu_cycle kind, uint16_t address, uint8_t value)
{
    if (lynx->suzy_observed)
        observers_tell_suzy_access(lynx, kind, address, value);
}

uint8_t decoder_read_suzy(ml_lynx *lynx, uint16_t address)
{
    struct machine *m = &lynx->machine;
    uint8_t offset = (uint8_t)address;
    m->cpu.now += bus_suzy_wait_ticks(offset, m->cpu.now);
    if (!is_buttons(offset))
        tell_suzy_access(lynx, CPU_CYCLE_READ, address, 0);
    if (offset < MATH_END)
        return suzy_read_cell(&m->suzy, offset, m->cpu.now);
    if (is_cart_port(offset))
        return slot_read(&m->slot, lynx->cart, offset - SUZY_RCART0, m->cpu.now);
    return offset == SUZY_HOWIE ? m->howie_reply : suzy_read_control(&m->suzy, offset, m->cpu.now);
}

static void write_suzy(ml_lynx *lynx, uint8_t offset, uint8_t value)
{
    struct machine *m = &lynx->machine;
    if (offset < MATH_END)
        suzy_write_cell(&m->suzy, offset, value, m->cpu.now);
    else if (is_cart_port(offset))
        slot_write(&m->slot, lynx->cart, offset - SUZY_RCART0, value, m->cpu.now);
    else if (offset == SUZY_HOWIE && lynx->howie.handler)
        lynx->howie.handler(lynx->howie.context, value);
    else
        suzy_write_control(&m->suzy, offset, value);
}

void decoder_write_suzy(ml_lynx *lynx, uint16_t address, uint8_t value)
{
    tell_suzy_access(lynx, CPU_CYCLE_WRITE, address, value);
    write_suzy(lynx, (uint8_t)address, value);
}

static void wait_for_mikey(ml_lynx *lynx, uint8_t offset)
{
    lynx->machine.cpu.now += bus_mikey_wait_ticks(offset, lynx->machine.cpu.now);
    console_handle_events(lynx);
}

uint8_t decoder_read_mikey(ml_lynx *lynx, uint8_t offset)
{
    struct machine *m = &lynx->machine;
    uint8_t value =
        offset == MIKEY_IODAT ? read_iodat(lynx) : mikey_read(&m->mikey, offset, m->cpu.now);
    console_update_bus(lynx);
    return value;
}

void decoder_write_mikey(ml_lynx *lynx, uint8_t offset, uint8_t value)
{
    struct machine *m = &lynx->machine;
    if (offset == MIKEY_CPUSLEEP) {
        sleep_request(lynx);
    } else if (offset == MIKEY_SDONEACK) {
        sleep_acknowledge(lynx);
    } else if (lynx->debug_port.handler && offset >= (uint8_t)DEBUG_PORT_FIRST &&
               offset <= (uint8_t)DEBUG_PORT_LAST) {
        lynx->debug_port.handler(lynx->debug_port.context, MIKEY_PAGE << 8 | offset, value);
    } else {
        mikey_write(&m->mikey, m->ram, offset, value, m->cpu.now);
        if (offset == MIKEY_SYSCTL1 || offset == MIKEY_IODIR || offset == MIKEY_IODAT)
            console_drive_cart_pins(lynx);
        console_update_bus(lynx);
    }
}

void ml_lynx_poke(ml_lynx *lynx, uint16_t address, uint8_t value)
{
    if (!lynx)
        return;
    struct machine *m = &lynx->machine;
    if (machine_reaches_suzy(m, address)) {
        write_suzy(lynx, (uint8_t)address, value);
    } else if (machine_reaches_mikey(m, address)) {
        decoder_write_mikey(lynx, (uint8_t)address, value);
    } else if (address == MAPCTL_ADDRESS) {
        m->mapctl = value;
        m->cpu.page_mode = !(value & MAPCTL_NO_PAGE_MODE);
        m->cpu.page_open = false;
        shortcuts_choose(lynx);
    } else {
        /* Inferred: writes go to the RAM under the ROM, where programs put their vectors. */
        m->ram[address] = value;
    }
}

/* The general way: the CPU's clock ends, and everything is brought up to date. */

static void begin_access(ml_lynx *lynx)
{
    lynx->beyond_math = true;
    lynx->bus.clock.ticks = clock_access_start(&lynx->bus.clock);
    console_lend_bus(lynx, false);
    lynx->machine.cpu.now += BUS_NORMAL_TICKS;
}

/* Anything may have changed, so the rest of the instruction has the console's attention. */
static void end_access(ml_lynx *lynx)
{
    clock_start(&lynx->bus.clock, lynx->machine.cpu.now, 0);
}

uint8_t decoder_read(void *context, uint16_t address)
{
    ml_lynx *lynx = context;
    uint8_t value;
    begin_access(lynx);
    if (machine_reaches_suzy(&lynx->machine, address)) {
        value = decoder_read_suzy(lynx, address);
    } else if (machine_reaches_mikey(&lynx->machine, address)) {
        wait_for_mikey(lynx, (uint8_t)address);
        value = decoder_read_mikey(lynx, (uint8_t)address);
    } else {
        value = decoder_peek_memory(lynx, address);
    }
    end_access(lynx);
    return value;
}

void decoder_write(void *context, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = context;
    begin_access(lynx);
    if (machine_reaches_mikey(&lynx->machine, address))
        wait_for_mikey(lynx, (uint8_t)address);
    else if (machine_reaches_suzy(&lynx->machine, address))
        tell_suzy_access(lynx, CPU_CYCLE_WRITE, address, value);
    ml_lynx_poke(lynx, address, value);
    end_access(lynx);
}
