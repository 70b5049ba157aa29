#include "core/cpu/flat.h"

static uint8_t read_ram(void *context, uint16_t address)
{
    return ((struct flat *)context)->ram[address];
}

static void write_ram(void *context, uint16_t address, uint8_t value)
{
    ((struct flat *)context)->ram[address] = value;
}

static uint32_t read_code(void *context, uint16_t address)
{
    return read_ram(context, address) | (uint32_t)read_ram(context, address + 1) << 8 |
           (uint32_t)read_ram(context, address + 2) << 16;
}

static bool cut_in(void *context, bool page_open)
{
    struct flat *flat = context;
    struct cpu_clock *clock = &flat->bus.clock;
    flat->cpu.now = clock_tick(clock, clock->ticks, clock->ticks);
    clock_start(clock, flat->cpu.now, flat->bus.deadline);
    return page_open;
}

static bool keep_bus(void *context, bool page_open)
{
    struct flat *flat = context;
    flat->cpu.page_open = cut_in(flat, page_open);
    return flat->cpu.now < flat->bus.deadline;
}

static void ignore_flow(void *context, enum cpu_flow kind)
{
    (void)context, (void)kind;
}

void flat_start(struct flat *flat, uint16_t pc, bool has_bit_instructions)
{
    static const uint8_t unwatched[FLAT_RAM_SIZE];
    /* The tests start it again for every instruction. */
    if (flat->bus.context != flat) {
        flat->bus = (struct cpu_bus){.ram = flat->ram,
                                     .code = read_code,
                                     .watched = unwatched,
                                     .flow = ignore_flow,
                                     .yield = keep_bus,
                                     .cut_in = cut_in,
                                     .context = flat};
        cpu_page_fill(&flat->top_page, read_ram, write_ram);
        cpu_bus_open(&flat->bus, &flat->top_page);
    }
    cpu_power_on(&flat->cpu, &flat->bus, has_bit_instructions);
    flat->cpu.pc = pc;
    flat->bus.hooks = NO_HOOKS;
    clock_start(&flat->bus.clock, 0, 0);
}

unsigned flat_run(struct flat *flat, unsigned ticks)
{
    uint64_t start = flat->cpu.now;
    flat->bus.deadline = start + ticks;
    clock_start(&flat->bus.clock, start, flat->bus.deadline);
    cpu_run(&flat->cpu, &flat->bus);
    return (unsigned)(flat->cpu.now - start);
}
