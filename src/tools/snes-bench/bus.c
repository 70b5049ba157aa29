/* The 5A22's bus: how long each cycle takes, and what answers it. */
#include "tools/snes-bench/bus.h"

enum { FAST = 6, SLOW = 8, JOYPAD_SLOW = 12 }; /* master clocks in a cycle */
enum { READ_LEAD = 4 };                        /* a register is read this long before the end */
enum { LATCH_PIN = 0x80, PPU1_VERSION = 1 };

/* Registers */

static uint8_t read_math(struct snes_bench *bench, uint16_t address)
{
    if (snes_video_shows_mode7(&bench->video) && !snes_beam_in_vblank(&bench->beam))
        ml_snes_math_draw_mode7(&bench->math, (int)bench->beam.h / 2 + SNES_FIRST_HALF_DOT,
                                bench->beam.v);
    else
        ml_snes_math_end_mode7(&bench->math);
    uint8_t value = ml_snes_math_read(&bench->math, address, bench->cycle);
    snes_notify(bench,
                (struct snes_event){.kind = SNES_MATH_READ, .address = address, .value = value});
    return value;
}

static void write_math(struct snes_bench *bench, uint16_t address, uint8_t value)
{
    bool was_busy = bench->cycle < ml_snes_math_done_at(&bench->math);
    ml_snes_math_write(&bench->math, address, value, bench->cycle);
    if (snes_starts_operation(address))
        snes_polling_note_work(&bench->polling, bench);
    snes_notify(bench, (struct snes_event){.kind = SNES_MATH_WRITE,
                                           .address = address,
                                           .value = value,
                                           .was_busy = was_busy});
}

static uint8_t *next_port_byte(struct snes_bench *bench)
{
    return &bench->work_ram[bench->work_ram_port++ % SNES_WORK_RAM_SIZE];
}

static uint8_t *dma_register(struct snes_bench *bench, uint16_t address)
{
    if (address < SNES_DMA_FIRST || address > SNES_DMA_LAST)
        return NULL;
    return &bench->dma.registers[address >> 4 & 7][address & 0xF];
}

static uint8_t read_absent(struct snes_bench *bench, uint32_t address, uint8_t value)
{
    snes_polling_note_read(&bench->polling, bench, address);
    return value;
}

static uint8_t read_register(struct snes_bench *bench, uint16_t address)
{
    if (snes_is_alu_result(address) || snes_is_ppu_result(address))
        return read_math(bench, address);
    if (snes_is_sound_port(address))
        return read_absent(bench, address,
                           snes_sound_read(&bench->sound, address, bench->beam.clock));
    if (snes_is_pad_port(address)) {
        uint8_t value = snes_pads_read(&bench->pads, address, bench->floating);
        return bench->pads.are_scripted ? value : read_absent(bench, address, value);
    }
    switch (address) {
    case SNES_SLHV:
        if (bench->io_port & LATCH_PIN)
            snes_beam_latch(&bench->beam);
        return bench->floating;
    case SNES_VMDATALREAD:
    case SNES_VMDATAHREAD:
        return snes_video_read(&bench->video, address);
    case SNES_OPHCT:
    case SNES_OPVCT:
    case SNES_STAT78:
        return bench->ppu_floating = snes_beam_read(&bench->beam, address, bench->ppu_floating);
    case SNES_RDNMI:
    case SNES_TIMEUP:
    case SNES_HVBJOY:
        return snes_beam_read(&bench->beam, address, bench->floating);
    case SNES_WMDATA:
        return *next_port_byte(bench);
    case SNES_STAT77:
        return read_absent(bench, address, PPU1_VERSION);
    case SNES_RDIO:
        return bench->io_port;
    default:
        if (dma_register(bench, address))
            return *dma_register(bench, address);
        return read_absent(bench, address, snes_register_lack(address) ? 0 : bench->floating);
    }
}

static void write_register(struct snes_bench *bench, uint16_t address, uint8_t value)
{
    if (snes_is_alu_input(address) || snes_uses_mode7_latch(address) || address == ML_SNES_M7SEL)
        write_math(bench, address, value);
    if (address >= SNES_INIDISP && address <= SNES_SETINI)
        snes_video_write(&bench->video, address, value);
    if (address == SNES_SETINI || address == SNES_NMITIMEN ||
        (address >= SNES_HTIMEL && address <= SNES_VTIMEH)) {
        snes_beam_write(&bench->beam, address, value);
    } else if (snes_is_sound_port(address) && !bench->dma.in_hdma) { /* a stream wants no answer */
        snes_sound_write(&bench->sound, address, value);
        snes_polling_note_work(&bench->polling, bench);
    } else if (address == SNES_JOYSER0) {
        snes_pads_latch(&bench->pads, value);
    } else if (address == SNES_WMDATA) {
        *next_port_byte(bench) = value;
    } else if (address >= SNES_WMADDL && address <= SNES_WMADDH) {
        unsigned shift = 8 * (address - (unsigned)SNES_WMADDL);
        bench->work_ram_port = (bench->work_ram_port & ~(0xFFU << shift)) | (uint32_t)value
                                                                                << shift;
    } else if (address == SNES_WRIO) {
        if (bench->io_port & ~value & LATCH_PIN)
            snes_beam_latch(&bench->beam);
        bench->io_port = value;
    } else if (address == SNES_MDMAEN) {
        bench->dma.requested = value;
        bench->dma.starts_at = bench->cycle + 2; /* the CPU gets one more cycle first */
    } else if (address == SNES_HDMAEN) {
        bench->dma.hdma_enabled = value;
        bench->dma.hdma_enabled_at = bench->place;
    } else if (address == SNES_MEMSEL) {
        bench->fast_rom = value & 1;
    } else if (dma_register(bench, address)) {
        *dma_register(bench, address) = value;
    }
}

/* Memory */

static bool is_ram(struct snes_cell cell)
{
    return cell.region == SNES_WORK_RAM || cell.region == SNES_SAVE_RAM;
}

static uint8_t memory_byte(const struct snes_bench *bench, struct snes_cell cell)
{
    if (cell.region == SNES_ROM)
        return bench->rom.bytes[cell.offset];
    return (cell.region == SNES_WORK_RAM ? bench->work_ram : bench->save_ram)[cell.offset];
}

static uint8_t read_cell(struct snes_bench *bench, struct snes_cell cell, uint32_t address)
{
    if (cell.region == SNES_REGISTERS)
        return bench->floating = read_register(bench, (uint16_t)address);
    if (cell.region == SNES_NOTHING)
        return read_absent(bench, address, bench->floating);
    return bench->floating = memory_byte(bench, cell);
}

static void write_cell(struct snes_bench *bench, struct snes_cell cell, uint8_t value)
{
    bench->floating = value;
    if (cell.region == SNES_REGISTERS)
        write_register(bench, (uint16_t)cell.offset, value);
    else if (is_ram(cell))
        (cell.region == SNES_WORK_RAM ? bench->work_ram : bench->save_ram)[cell.offset] = value;
}

uint8_t snes_bus_read(struct snes_bench *bench, uint32_t address)
{
    return read_cell(bench, snes_decode(&bench->rom, address), address);
}

void snes_bus_write(struct snes_bench *bench, uint32_t address, uint8_t value)
{
    write_cell(bench, snes_decode(&bench->rom, address), value);
}

bool snes_bench_peek(const struct snes_bench *bench, uint32_t address, uint8_t *value)
{
    struct snes_cell cell = snes_decode(&bench->rom, address);
    uint16_t low = (uint16_t)address;
    if (is_ram(cell) || cell.region == SNES_ROM)
        *value = memory_byte(bench, cell);
    else if (cell.region == SNES_REGISTERS && (snes_is_alu_result(low) || snes_is_ppu_result(low)))
        *value = ml_snes_math_peek(&bench->math, low, bench->cycle);
    else
        return false;
    return true;
}

/* The CPU's cycles */

static unsigned clocks_at(const struct snes_bench *bench, uint32_t address)
{
    unsigned low = address & 0xFFFF;
    if (address & 0x408000)
        return address & 0x800000 && bench->fast_rom ? FAST : SLOW;
    if (low < 0x2000 || low >= 0x6000)
        return SLOW;
    return low >= 0x4000 && low < 0x4200 ? JOYPAD_SLOW : FAST;
}

void snes_bus_refresh(struct snes_bench *bench)
{
    if (!(bench->beam.due & SNES_DUE_REFRESH))
        return;
    bench->beam.due &= ~(unsigned)SNES_DUE_REFRESH;
    bool was_busy = bench->cycle < ml_snes_math_done_at(&bench->math);
    ml_snes_math_refresh(&bench->math, bench->cycle);
    snes_notify(bench, (struct snes_event){.kind = SNES_REFRESH, .was_busy = was_busy});
    snes_beam_advance(&bench->beam, SNES_REFRESH_CLOCKS);
}

static void begin_cycle(struct snes_bench *bench, unsigned clocks)
{
    if (bench->beam.due || bench->dma.requested) {
        if (bench->beam.due & SNES_DUE_JOYPADS)
            snes_pads_auto_read(&bench->pads);
        bench->beam.due &= ~(unsigned)SNES_DUE_JOYPADS;
        snes_bus_refresh(bench);
        snes_dma_serve(bench, clocks);
    }
}

static void end_cycle(struct snes_bench *bench, enum snes_access access, uint32_t address,
                      uint8_t value, unsigned clocks)
{
    snes_notify(bench, (struct snes_event){.kind = SNES_CYCLE,
                                           .address = address,
                                           .value = value,
                                           .access = access,
                                           .clocks = clocks});
    bench->cycle++;
    bench->thread->cycles++;
    bench->cpu.irq = bench->beam.irq_flag;
    bench->cpu.nmi |= bench->beam.nmi_edge;
    bench->beam.nmi_edge = false;
}

static void note_traffic(struct snes_bench *bench, struct snes_cell cell, uint8_t value)
{
    uint32_t mixed = (cell.offset << 8 | value) * UINT32_C(0x9E3779B1);
    if (is_ram(cell))
        bench->thread->traffic += mixed ^ mixed >> 15;
}

static uint8_t read_cycle(struct snes_bench *bench, enum snes_access access, uint32_t address)
{
    struct snes_cell cell = snes_decode(&bench->rom, address);
    unsigned clocks = clocks_at(bench, address);
    begin_cycle(bench, clocks);
    snes_beam_advance(&bench->beam, clocks - READ_LEAD);
    uint8_t value = read_cell(bench, cell, address);
    snes_beam_advance(&bench->beam, READ_LEAD);
    if (access == SNES_READ)
        note_traffic(bench, cell, value);
    end_cycle(bench, access, address, value, clocks);
    return value;
}

static uint8_t cpu_fetch(void *context, uint32_t address)
{
    return read_cycle(context, SNES_FETCH, address);
}

static uint8_t cpu_read(void *context, uint32_t address)
{
    return read_cycle(context, SNES_READ, address);
}

static void cpu_write(void *context, uint32_t address, uint8_t value)
{
    struct snes_bench *bench = context;
    struct snes_cell cell = snes_decode(&bench->rom, address);
    unsigned clocks = clocks_at(bench, address);
    begin_cycle(bench, clocks);
    snes_beam_advance(&bench->beam, clocks);
    write_cell(bench, cell, value);
    note_traffic(bench, cell, value);
    end_cycle(bench, SNES_WRITE, address, value, clocks);
}

static void cpu_idle(void *context)
{
    struct snes_bench *bench = context;
    begin_cycle(bench, FAST);
    snes_beam_advance(&bench->beam, FAST);
    end_cycle(bench, SNES_INTERNAL, 0, 0, FAST);
}

struct cpu816_bus snes_cpu_bus(struct snes_bench *bench)
{
    return (struct cpu816_bus){cpu_fetch, cpu_read, cpu_write, cpu_idle, bench};
}
