#include "core/lynx/sandbox.h"

#include "core/lynx/console.h"
#include <stdlib.h>
#include <string.h>

/* The CPU's first write to a page of RAM springs that page's trap. Calls mostly write the same few
 * pages, so the traps stay open, and every rewind copies those pages. */
enum { MOST_OPEN_PAGES = 12 };

struct sandbox {
    ml_lynx *lynx;
    struct machine *mark;
    struct cpu_page trap;
    unsigned open_page_count;
    uint8_t open_pages[CPU_PAGE_COUNT], all_pages[CPU_PAGE_COUNT];
};

static void spring_trap(void *context, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = context;
    lynx->bus.pages[address / CPU_PAGE_SIZE] = NULL;
    lynx->trap_sprung = true;
    lynx->machine.ram[address] = value;
}

struct sandbox *sandbox_new(const ml_lynx *origin)
{
    struct sandbox *sandbox = calloc(1, sizeof *sandbox);
    if (!sandbox)
        return NULL;
    sandbox->lynx = ml_lynx_new(origin->cart, origin->machine.model, NULL);
    sandbox->mark = malloc(sizeof *sandbox->mark);
    if (!sandbox->lynx || !sandbox->mark) {
        sandbox_free(sandbox);
        return NULL;
    }
    memcpy(sandbox->lynx->boot_rom, origin->boot_rom, sizeof origin->boot_rom);
    for (unsigned page = 0; page < CPU_PAGE_COUNT; page++)
        sandbox->all_pages[page] = (uint8_t)page;
    cpu_page_fill(&sandbox->trap, NULL, spring_trap);
    sandbox->lynx->bus.in_call = true;
    inspect_restore(sandbox->lynx, &origin->machine);
    sandbox_mark(sandbox);
    return sandbox;
}

void sandbox_free(struct sandbox *sandbox)
{
    if (!sandbox)
        return;
    ml_lynx_free(sandbox->lynx);
    free(sandbox->mark);
    free(sandbox);
}

ml_lynx *sandbox_console(struct sandbox *sandbox)
{
    return sandbox->lynx;
}

static void list_open_pages(struct sandbox *sandbox)
{
    sandbox->open_page_count = 0;
    for (unsigned page = 0; page < CPU_PAGE_COUNT; page++)
        if (!sandbox->lynx->bus.pages[page])
            sandbox->open_pages[sandbox->open_page_count++] = (uint8_t)page;
    sandbox->lynx->trap_sprung = false;
}

static void set_traps(struct sandbox *sandbox)
{
    for (unsigned page = CPU_FIRST_TRAPPED_PAGE; page < CPU_FIRST_DECODED_PAGE; page++)
        sandbox->lynx->bus.pages[page] = &sandbox->trap;
    list_open_pages(sandbox);
}

void sandbox_mark(struct sandbox *sandbox)
{
    ml_lynx *lynx = sandbox->lynx;
    /* A CPU that sleeps could not be called. Suzy goes on if the routine gives her the bus. */
    lynx->machine.sleep.asleep = lynx->machine.sleep.suzy_has_bus = false;
    memcpy(sandbox->mark, &lynx->machine, inspect_machine_size(lynx));
    console_adopt_machine(lynx);
    lynx->beyond_math = false;
    set_traps(sandbox);
}

/* Given a known size, GCC copies with a string instruction, which is slow to start. */
static void copy(void *to, const void *from, volatile size_t size)
{
    memcpy(to, from, size);
}

void sandbox_rewind(struct sandbox *sandbox)
{
    ml_lynx *lynx = sandbox->lynx;
    const struct machine *mark = sandbox->mark;
    if (lynx->beyond_math) {
        inspect_restore(lynx, mark);
        lynx->beyond_math = false;
        return;
    }
    lynx->announced_at = NEVER;
    lynx->machine.cpu = mark->cpu;
    copy(&lynx->machine.suzy, &mark->suzy, sizeof mark->suzy);
    if (lynx->trap_sprung)
        list_open_pages(sandbox);
    copy(lynx->machine.ram, mark->ram, SANDBOX_UNTRAPPED_BYTES);
    for (unsigned i = CPU_FIRST_TRAPPED_PAGE; i < sandbox->open_page_count; i++) {
        size_t start = (size_t)sandbox->open_pages[i] * CPU_PAGE_SIZE;
        copy(lynx->machine.ram + start, mark->ram + start, CPU_PAGE_SIZE);
    }
    if (sandbox->open_page_count > MOST_OPEN_PAGES)
        set_traps(sandbox);
}

void sandbox_poke(struct sandbox *sandbox, uint16_t address, uint8_t value)
{
    ml_lynx *lynx = sandbox->lynx;
    if (address >= CPU_DECODED_START) {
        lynx->beyond_math |=
            !machine_reaches_suzy(&lynx->machine, address) || (uint8_t)address >= MATH_END;
        ml_lynx_poke(lynx, address, value);
    } else if (lynx->bus.pages[address / CPU_PAGE_SIZE]) {
        spring_trap(lynx, address, value);
    } else {
        lynx->machine.ram[address] = value;
    }
}

struct sandbox_outcome sandbox_run(struct sandbox *sandbox, ml_registers start, uint64_t max_ticks)
{
    ml_lynx *lynx = sandbox->lynx;
    struct cpu *cpu = &lynx->machine.cpu;
    struct cpu_bus *bus = &lynx->bus;
    uint64_t began = cpu->now, limit = began + earlier(max_ticks, NEVER / 2);
    cpu_set_registers(cpu, start);
    bus->path = 0;
    cpu->page_open = false;
    bus->met_brk = bus->irq_asserted = false;

    /* Mikey is left behind until the routine looks at him, or has run for long. */
    bus->deadline = bus->attention = lynx->next_event = earlier(limit, began + SOUND_BATCH_TICKS);
    console_run_cpu(lynx);
    lynx->beyond_math |= cpu->now >= bus->attention;
    while (cpu->pc != SANDBOX_RETURN_ADDRESS && !bus->met_brk && cpu->now < limit)
        console_advance(lynx, limit);

    bool returned = cpu->pc == SANDBOX_RETURN_ADDRESS && cpu->now <= limit;
    enum sandbox_end end = returned ? SANDBOX_RETURNED : SANDBOX_TIMED_OUT;
    return (struct sandbox_outcome){bus->met_brk ? SANDBOX_BRK : end, cpu->now - began};
}

uint64_t sandbox_path(const struct sandbox *sandbox)
{
    return sandbox->lynx->bus.path;
}

const uint8_t *sandbox_changed_pages(struct sandbox *sandbox, size_t *count)
{
    bool anywhere = sandbox->lynx->beyond_math;
    if (sandbox->lynx->trap_sprung)
        list_open_pages(sandbox);
    *count = anywhere ? CPU_PAGE_COUNT : sandbox->open_page_count;
    return anywhere ? sandbox->all_pages : sandbox->open_pages;
}
