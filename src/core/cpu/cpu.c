#include "core/cpu/cpu.h"

#include "core/base/ticks.h"
#include "core/cpu/operations.h"

/* Inferred: 42Bastian's microloader finds S = 3, and the boot ROM adds 4. */
enum { POWER_ON_STACK_POINTER = 0xFF };

void cpu_power_on(struct cpu *cpu, struct cpu_bus *bus, bool has_bit_instructions)
{
    *cpu = (struct cpu){
        .s = POWER_ON_STACK_POINTER,
        .p = CPU_FLAG_UNUSED | CPU_FLAG_B | CPU_FLAG_I,
        .has_bit_instructions = has_bit_instructions,
        .page_mode = true,
    };
    cpu->pc = (uint16_t)bus->code(bus->context, CPU_RESET_VECTOR);
}

void cpu_page_fill(struct cpu_page *page, cpu_read *read, cpu_write *write)
{
    for (unsigned offset = 0; offset < CPU_PAGE_SIZE; offset++) {
        page->read[offset] = read;
        page->write[offset] = write;
    }
}

static void price_stream(struct cpu_bus *bus, enum cpu_pricing pricing, unsigned start)
{
    unsigned open = 0;
    for (unsigned cycle = 0; cycle < MOST_OPENINGS; cycle++) {
        if (pricing != PRICED_WITHOUT_PAGE_MODE &&
            bus_leaves_page_open(start + cycle, cycle == 0, pricing == PRICED_FOR_IRQ))
            open |= 1U << cycle;
        bus->prices[pricing].rows[cycle][start] = bus->clock.prices[cycle][open];
    }
}

void cpu_bus_open(struct cpu_bus *bus, const struct cpu_page *decoded)
{
    for (unsigned page = CPU_FIRST_DECODED_PAGE; page < CPU_PAGE_COUNT; page++)
        bus->pages[page] = decoded;
    clock_make_tables(&bus->clock);
    for (enum cpu_pricing pricing = 0; pricing < PRICING_COUNT; pricing++)
        for (unsigned start = 0; start < CPU_PAGE_SIZE; start++)
            price_stream(bus, pricing, start);
}

bool cpu_run(struct cpu *cpu, struct cpu_bus *bus)
{
    enum loop_end end;
    do
        end = bus->hooks == NO_HOOKS      ? cpu_loop_plain(cpu, bus)
              : bus->hooks == LIGHT_HOOKS ? cpu_loop_light(cpu, bus)
                                          : cpu_loop_full(cpu, bus);
    while (end == LOOP_HANDED_OVER);
    return end == LOOP_STOPPED;
}

void cpu_tell_look(const struct cpu_bus *bus, enum cpu_cycle kind, uint16_t address)
{
    if (!(bus->watched[address] & kind))
        return;
    uint8_t value =
        address < CPU_DECODED_START ? bus->ram[address] : (uint8_t)bus->code(bus->context, address);
    bus->cycle(bus->context, kind, address, value, 0);
}

bool cpu_accepts_interrupt(const struct cpu *cpu, bool nmi)
{
    if (cpu->poll == CPU_POLL_NONE)
        return false;
    return nmi || cpu->poll == CPU_POLL_UNMASKED ||
           (cpu->poll == CPU_POLL_AS_FLAGGED && !(cpu->p & CPU_FLAG_I));
}

void cpu_interrupt(struct cpu *cpu, struct cpu_bus *bus, bool nmi)
{
    struct core c = load_core(cpu, bus, ALL_HOOKS);
    bus->instruction_address = cpu->pc;
    begin_stream(&c);
    idle_on_next_byte(&c);
    idle_on_next_byte(&c);
    enter_handler(&c, nmi ? CPU_NMI_VECTOR : CPU_IRQ_VECTOR, nmi ? CPU_FLOW_NMI : CPU_FLOW_IRQ);
    store_registers(&c);
    bus->clock.ticks = c.ticks;
}

void cpu_archive(struct cpu *cpu, struct archive *archive)
{
    cpu->p |= CPU_FLAG_UNUSED | CPU_FLAG_B;
    archive_tick(archive, &cpu->now);
    archive_require(archive, cpu->now < NEVER / 2);
    archive_u16(archive, &cpu->pc);
    archive_u8(archive, &cpu->a);
    archive_u8(archive, &cpu->x);
    archive_u8(archive, &cpu->y);
    archive_u8(archive, &cpu->s);
    archive_u8(archive, &cpu->p);
    archive_bool(archive, &cpu->page_open);
    cpu->poll = (uint8_t)archive_choice(archive, cpu->poll, CPU_POLL_NONE + 1);
}
