#include "core/cpu/cpu.h"

#include "core/base/ticks.h"
#include "core/cpu/operations.h"

/* Inferred: 42Bastian's microloader finds S = 3, and the boot ROM adds 4. */
enum { POWER_ON_STACK_POINTER = 0xFF };
enum { PAGE_MODE_SPAN = 16 };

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

void cpu_bus_open(struct cpu_bus *bus, const struct cpu_page *decoded)
{
    for (unsigned page = CPU_FIRST_DECODED_PAGE; page < CPU_PAGE_COUNT; page++)
        bus->pages[page] = decoded;
    clock_make_tables(&bus->clock);
    bus->priced_for_page_mode = false;
    cpu_bus_set_page_mode(bus, true);
}

/* Specified: Epyx 4.1.3. Measured (lynx-tests' page-mode guide): page mode does not reach across
 * 16 bytes. */
void cpu_bus_set_page_mode(struct cpu_bus *bus, bool page_mode)
{
    struct stream_costs *costs = &bus->costs;
    if (bus->priced_for_page_mode == page_mode)
        return;
    for (unsigned address = 0; address < COUNT_OF(costs->surcharge); address++)
        costs->surcharge[address] = !page_mode || address % PAGE_MODE_SPAN == 0;
    for (unsigned start = 0; start < CPU_PAGE_SIZE; start++) {
        costs->run[0][start] = CPU_PAGE_MODE_CYCLE_TICKS;
        for (unsigned i = 1; i < LONGEST_STREAM; i++)
            costs->run[i][start] =
                costs->run[i - 1][start] + CPU_PAGE_MODE_CYCLE_TICKS + costs->surcharge[start + i];
    }
    bus->priced_for_page_mode = page_mode;
}

bool cpu_run(struct cpu *cpu, struct cpu_bus *bus)
{
    if (!bus->watched)
        return cpu_loop_plain(cpu, bus);
    return bus->watched_lightly ? cpu_loop_light(cpu, bus) : cpu_loop_full(cpu, bus);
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
    struct core c = load_core(cpu, bus, bus->watched ? ALL_HOOKS : NO_HOOKS);
    bus->instruction_address = cpu->pc;
    idle_on_next_byte(&c);
    idle_on_next_byte(&c);
    enter_handler(&c, nmi ? CPU_NMI_VECTOR : CPU_IRQ_VECTOR, nmi ? CPU_FLOW_NMI : CPU_FLOW_IRQ);
    store_core(&c);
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
    archive_bool(archive, &cpu->stream_open);
    cpu->poll = (uint8_t)archive_choice(archive, cpu->poll, CPU_POLL_NONE + 1);
}
