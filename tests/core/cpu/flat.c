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

static bool keep_bus(void *context, bool page_open)
{
    struct flat *flat = context;
    clock_end(&flat->bus.clock, page_open, &flat->cpu.now);
    clock_start(&flat->bus.clock, flat->cpu.now, flat->bus.deadline);
    return flat->cpu.now < flat->bus.deadline;
}

void flat_start(struct flat *flat, uint16_t pc, bool has_bit_instructions)
{
    /* The tests start it again for every instruction. */
    if (flat->bus.context != flat) {
        flat->bus = (struct cpu_bus){
            .ram = flat->ram, .code = read_code, .yield = keep_bus, .context = flat};
        cpu_page_fill(&flat->top_page, read_ram, write_ram);
        cpu_bus_open(&flat->bus, &flat->top_page);
    }
    cpu_power_on(&flat->cpu, &flat->bus, has_bit_instructions);
    flat->cpu.pc = pc;
}

unsigned flat_run(struct flat *flat, unsigned ticks)
{
    uint64_t start = flat->cpu.now;
    cpu_bus_set_page_mode(&flat->bus, flat->cpu.page_mode);
    flat->bus.deadline = start + ticks;
    clock_start(&flat->bus.clock, start, flat->bus.deadline);
    cpu_run(&flat->cpu, &flat->bus);
    return (unsigned)(flat->cpu.now - start);
}
