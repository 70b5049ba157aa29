/* A test bench for SNES math code: a 65C816, the math units, and only what such code and its tests
 * need around them. It makes no picture and no sound. */
#ifndef SNES_BENCH_BENCH_H
#define SNES_BENCH_BENCH_H

#include "core/snes/units.h"
#include "tools/snes-bench/beam.h"
#include "tools/snes-bench/cpu.h"
#include "tools/snes-bench/pads.h"
#include "tools/snes-bench/polling.h"
#include "tools/snes-bench/rom.h"
#include "tools/snes-bench/sound.h"
#include "tools/snes-bench/video.h"

enum { SNES_WORK_RAM_SIZE = 0x20000, SNES_THREADS = 16, SNES_DMA_CHANNELS = 8 };

/* The main program is a thread, and so is each run of an NMI or IRQ handler. */
struct snes_thread {
    uint64_t serial; /* from 1; 0 for a free slot */
    enum cpu816_vector entered_by;
    uint64_t cycles;  /* its own, without those of the threads that interrupted it */
    uint32_t traffic; /* a running hash of what it has read from RAM and written there */
    uint32_t resumes_at;
    uint16_t resumes_with_stack;
};

enum snes_event_kind {
    SNES_INSTRUCTION, /* is about to run */
    SNES_INTERRUPT,   /* has made a new thread, and is about to be entered */
    SNES_REFRESH,
    SNES_MATH_READ, /* these two come after the access */
    SNES_MATH_WRITE,
    SNES_CYCLE, /* has ended */
};

enum snes_access { SNES_INTERNAL, SNES_FETCH, SNES_READ, SNES_WRITE };

struct snes_event {
    enum snes_event_kind kind;
    uint32_t address;
    uint8_t value;
    enum snes_access access; /* of a cycle, as is the next */
    unsigned clocks;
    bool was_busy; /* the 5A22's unit, as a write or a refresh came */
};

struct snes_bench;

/* An observer looks at the bench, and changes nothing. */
struct snes_observer {
    unsigned kinds; /* 1 << kind for each that it wants */
    void (*notify)(void *context, const struct snes_bench *bench, const struct snes_event *event);
    void *context;
    struct snes_observer *next;
};

struct snes_dma {
    uint8_t registers[SNES_DMA_CHANNELS][16];
    uint8_t requested;  /* MDMAEN */
    uint64_t starts_at; /* a cycle */
    uint8_t hdma_enabled, hdma_ended, hdma_transfers;
    uint32_t hdma_enabled_at; /* the instruction that wrote HDMAEN */
    bool in_hdma;
};

struct snes_bench {
    struct cpu816 cpu;
    uint64_t cycle;      /* the CPU's, from 0 at the first instruction */
    uint32_t place;      /* of the latest instruction */
    bool has_bare_stack; /* bare code has not moved its stack up */
    ml_snes_math math;
    struct snes_beam beam;
    struct snes_dma dma;
    struct snes_pads pads;
    struct snes_sound sound;
    struct snes_rom rom;
    uint8_t *save_ram;
    uint8_t floating, ppu_floating; /* the last bytes on the data bus, and from the counters */
    uint8_t io_port;
    bool fast_rom;
    uint32_t work_ram_port;

    struct snes_thread threads[SNES_THREADS], *thread;
    uint64_t thread_count;
    struct snes_polling polling;
    struct snes_observer *observers;
    unsigned observed_kinds;

    struct snes_video video;
    uint8_t work_ram[SNES_WORK_RAM_SIZE];
};

enum snes_end {
    SNES_RUNNING,
    SNES_TIME_UP,
    SNES_ARRIVED,
    SNES_STOPPED,    /* by STP */
    SNES_CODE_ENDED, /* bare code ran to its end, or returned */
    SNES_IDLE,       /* in a loop or a WAI that nothing can end */
    SNES_POLLING,    /* for hardware that the bench lacks: see polling.stuck */
    SNES_NO_HANDLER, /* for a BRK, a COP or an interrupt */
    SNES_NO_CODE,    /* where the program went */
};

/* The ROM's bytes must outlive the bench. */
struct snes_bench *snes_bench_new(const struct snes_rom *rom);
void snes_bench_free(struct snes_bench *bench);
/* The observer must outlive the bench's runs. */
void snes_bench_observe(struct snes_bench *bench, struct snes_observer *observer);
/* Runs until the master clock reaches `clock`, and then returns SNES_RUNNING; or until the program
 * ends, or comes to any mirror of `*until`. That may be NULL. */
enum snes_end snes_bench_run(struct snes_bench *bench, uint64_t clock, const uint32_t *until);
/* How a run ends that is given no more time: SNES_TIME_UP or SNES_POLLING. */
enum snes_end snes_bench_give_up(struct snes_bench *bench);
static inline double snes_seconds(const struct snes_bench *bench)
{
    return (double)bench->beam.clock / SNES_CLOCKS_PER_SECOND;
}

/* A byte of memory, or a result of the math units. False if the address holds neither. */
bool snes_bench_peek(const struct snes_bench *bench, uint32_t address, uint8_t *value);

#endif
