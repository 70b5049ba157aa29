/* Starts a program, follows its threads, and sees when it has ended. */
#include "tools/snes-bench/bus.h"

#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

enum { RESET_CLOCKS = 132 }; /* before the reset sequence; the first opcode is fetched at 186 */
enum { BARE_STACK = 0x1FF };

struct snes_bench *snes_bench_new(const struct snes_rom *rom)
{
    struct snes_bench *bench = allocate(1, sizeof *bench);
    bench->rom = *rom;
    bench->save_ram = allocate(rom->save_ram_size + 1, 1);
    bench->io_port = UINT8_MAX;
    bench->thread = bench->threads;
    bench->thread->serial = ++bench->thread_count;
    memset(bench->dma.registers, UINT8_MAX, sizeof bench->dma.registers);
    ml_snes_math_reset(&bench->math);
    snes_video_power_on(&bench->video);
    snes_beam_power_on(&bench->beam);
    snes_beam_advance(&bench->beam, RESET_CLOCKS);

    bench->cpu.bus = snes_cpu_bus(bench);
    cpu816_reset(&bench->cpu);
    if (rom->layout == SNES_BARE) {
        bench->cpu.emulation = false;
        bench->cpu.pc = SNES_BARE_START;
        bench->has_bare_stack = true;
    }
    bench->place = cpu816_place(&bench->cpu);
    bench->cycle = bench->thread->cycles = 0;
    return bench;
}

void snes_bench_free(struct snes_bench *bench)
{
    if (bench)
        free(bench->save_ram);
    free(bench);
}

void snes_bench_observe(struct snes_bench *bench, struct snes_observer *observer)
{
    observer->next = bench->observers;
    bench->observers = observer;
    bench->observed_kinds |= observer->kinds;
}

/* Threads */

/* A handler that never returns leaves a thread behind, so the oldest gives way. */
static void enter_thread(struct snes_bench *bench)
{
    struct snes_thread *old = bench->thread, *oldest = NULL;
    old->resumes_at = cpu816_place(&bench->cpu);
    old->resumes_with_stack = bench->cpu.s;
    for (struct snes_thread *thread = bench->threads; thread < bench->threads + SNES_THREADS;
         thread++)
        if (thread != old && (!oldest || thread->serial < oldest->serial))
            oldest = thread;
    *oldest =
        (struct snes_thread){.serial = ++bench->thread_count, .entered_by = bench->cpu.pending};
    bench->thread = oldest;
}

/* An RTI may also end a BRK, serve as a jump, or switch tasks. Where it lands tells which. */
static void resume_thread(struct snes_bench *bench)
{
    struct snes_thread *newest = NULL;
    for (struct snes_thread *thread = bench->threads; thread < bench->threads + SNES_THREADS;
         thread++)
        if (thread != bench->thread && thread->serial > (newest ? newest->serial : 0) &&
            thread->resumes_at == cpu816_place(&bench->cpu) &&
            thread->resumes_with_stack == bench->cpu.s)
            newest = thread;
    if (newest) {
        bench->thread->serial = 0;
        bench->thread = newest;
    }
}

/* Running */

static bool can_be_interrupted(const struct snes_bench *bench)
{
    const struct cpu816 *cpu = &bench->cpu;
    bool heeds_irq = cpu->waiting || !(cpu->p & P816_NO_IRQ);
    return cpu->nmi || snes_beam_gives_nmi(&bench->beam) ||
           (heeds_irq && (cpu->irq || snes_beam_gives_irq(&bench->beam)));
}

/* An unused vector holds zeros or ones, and bare code has none. */
static enum snes_end check_handler(const struct snes_bench *bench)
{
    uint16_t handler = bench->cpu.pc;
    bool is_unset =
        handler == UINT16_MAX || (handler == 0 && bench->work_ram[0] == OP816_brk_SIGNATURE);
    return is_unset || bench->rom.layout == SNES_BARE ? SNES_NO_HANDLER : SNES_RUNNING;
}

static enum snes_end run_instruction(struct snes_bench *bench)
{
    struct cpu816 *cpu = &bench->cpu;
    uint16_t stack = cpu->s;
    bench->has_bare_stack &= stack <= BARE_STACK;
    bench->place = cpu816_place(cpu);
    snes_notify(bench, (struct snes_event){.kind = SNES_INSTRUCTION});
    cpu816_step(cpu);
    switch (cpu->opcode) {
    case OP816_stp_IMPLIED:
        return SNES_STOPPED;
    case OP816_wai_IMPLIED:
        return can_be_interrupted(bench) ? SNES_RUNNING : SNES_IDLE;
    case OP816_brk_SIGNATURE:
    case OP816_cop_SIGNATURE:
        return check_handler(bench);
    case OP816_rti_IMPLIED:
        resume_thread(bench);
        return SNES_RUNNING;
    case OP816_rts_IMPLIED:
    case OP816_rtl_IMPLIED: /* to a caller that bare code does not have */
        return bench->has_bare_stack && stack == BARE_STACK ? SNES_CODE_ENDED : SNES_RUNNING;
    case OP816_mvn_BANKS:
    case OP816_mvp_BANKS:
        return SNES_RUNNING;
    default: {
        bool jumps_to_itself = cpu816_place(cpu) == bench->place && cpu->s == stack;
        return jumps_to_itself && !can_be_interrupted(bench) ? SNES_IDLE : SNES_RUNNING;
    }
    }
}

static enum snes_end step(struct snes_bench *bench, const struct snes_cell *until)
{
    struct cpu816 *cpu = &bench->cpu;
    if (cpu->waiting) {
        cpu816_step(cpu);
        return SNES_RUNNING;
    }
    if (cpu->pending) {
        enter_thread(bench);
        snes_notify(bench, (struct snes_event){.kind = SNES_INTERRUPT});
        cpu816_step(cpu);
        return check_handler(bench);
    }
    struct snes_cell next = snes_decode(&bench->rom, cpu816_place(cpu));
    if (until && next.region == until->region && next.offset == until->offset)
        return SNES_ARRIVED;
    if (next.region != SNES_NOTHING)
        return run_instruction(bench);
    bool at_end = bench->rom.layout == SNES_BARE && cpu->pc == SNES_BARE_START + bench->rom.size;
    return at_end ? SNES_CODE_ENDED : SNES_NO_CODE;
}

enum snes_end snes_bench_run(struct snes_bench *bench, uint64_t clock, const uint32_t *until)
{
    struct snes_cell target = snes_decode(&bench->rom, until ? *until : 0);
    enum snes_end end = SNES_RUNNING;
    while (end == SNES_RUNNING && bench->beam.clock < clock)
        end = bench->polling.stuck ? SNES_POLLING : step(bench, until ? &target : NULL);
    return end;
}

enum snes_end snes_bench_give_up(struct snes_bench *bench)
{
    snes_polling_give_up(&bench->polling, bench);
    return bench->polling.stuck ? SNES_POLLING : SNES_TIME_UP;
}
