#include "tools/snes-bench/polling.h"

#include "tools/snes-bench/bench.h"

enum { STUCK_FRAMES = 10, QUICK_ROUND_CYCLES = 100 };
/* In either of these the sound processor's stand-in has tried all its answers. */
enum { STUCK_SOUND_FRAMES = 300, MANY_ROUNDS = 5000 };

static void list_lack(struct snes_polling *polling, uint32_t address)
{
    const char *lack = snes_register_lack(address);
    for (unsigned i = 0; lack && i < SNES_LACKS; i++) {
        if (!polling->lacks[i])
            polling->lacks[i] = (uint16_t)address;
        if (snes_register_lack(polling->lacks[i]) == lack)
            return;
    }
}

/* The instruction's poll, which takes the place of the stalest if it is new. */
static struct snes_poll *find_poll(struct snes_polling *polling, uint32_t place, uint32_t address)
{
    struct snes_poll *stalest = polling->polls;
    for (struct snes_poll *poll = polling->polls; poll < polling->polls + SNES_POLLS; poll++) {
        if (poll->place == place && poll->address == address)
            return poll;
        if (poll->clock < stalest->clock)
            stalest = poll;
    }
    *stalest = (struct snes_poll){.place = place, .address = address};
    return stalest;
}

void snes_polling_note_read(struct snes_polling *polling, const struct snes_bench *bench,
                            uint32_t address)
{
    if (polling->stuck || bench->dma.in_hdma)
        return;
    list_lack(polling, address);
    const struct cpu816 *cpu = &bench->cpu;
    const struct snes_thread *thread = bench->thread;
    struct snes_poll *poll = find_poll(polling, bench->place, address);
    if (poll->thread == thread->serial && poll->cycles == thread->cycles)
        return; /* DMA is reading */
    uint64_t registers =
        (uint64_t)cpu->a << 48 | (uint64_t)cpu->x << 32 | (uint64_t)cpu->y << 16 | cpu->s;
    uint32_t round = thread->traffic - poll->traffic;
    bool again = poll->thread == thread->serial;
    if (!again || registers != poll->registers || round != poll->round)
        poll->alike_since = bench->beam.clock;
    bool quick = again && thread->cycles - poll->cycles < QUICK_ROUND_CYCLES;
    poll->quick_rounds = quick ? poll->quick_rounds + (poll->quick_rounds < MANY_ROUNDS) : 0;
    poll->thread = thread->serial;
    poll->clock = bench->beam.clock;
    poll->cycles = thread->cycles;
    poll->registers = registers;
    poll->traffic = thread->traffic;
    poll->round = round;
    uint64_t frames = (poll->clock - poll->alike_since) / SNES_FRAME_CLOCKS;
    if (frames >= (snes_is_sound_port(address) ? STUCK_SOUND_FRAMES : STUCK_FRAMES))
        polling->stuck = poll;
}

void snes_polling_note_work(struct snes_polling *polling, const struct snes_bench *bench)
{
    for (struct snes_poll *poll = polling->polls; poll < polling->polls + SNES_POLLS; poll++) {
        poll->alike_since = bench->beam.clock;
        if (poll->thread == bench->thread->serial)
            poll->quick_rounds = 0;
    }
}

void snes_polling_give_up(struct snes_polling *polling, const struct snes_bench *bench)
{
    for (unsigned i = 0; i < SNES_POLLS && !polling->stuck; i++) {
        const struct snes_poll *poll = &polling->polls[i];
        for (unsigned slot = 0; slot < SNES_THREADS; slot++)
            if (poll->quick_rounds == MANY_ROUNDS && bench->threads[slot].serial == poll->thread &&
                bench->threads[slot].cycles - poll->cycles < QUICK_ROUND_CYCLES)
                polling->stuck = poll;
    }
}
