/* The console: the chips, wired together. For the files of src/core/lynx alone. */
#ifndef LYNX_CONSOLE_H
#define LYNX_CONSOLE_H

#ifdef OUTSIDE_THE_CONSOLE
#error "only src/core/lynx may include lynx/console.h; tools use lynx/inspect.h"
#endif

#include "core/lynx/inspect.h"
#include "core/lynx/observer.h"
#include "core/lynx/polling.h"

/* Sound is lazy, but its buffers are finite. */
enum { SOUND_BATCH_TICKS = ML_TICKS_PER_SECOND / 50 };

struct byte_listener {
    ml_byte_handler *handler;
    void *context;
};

struct write_listener {
    debug_port_handler *handler;
    void *context;
};

struct alarm_listener {
    alarm_handler *handler;
    void *context;
};

struct ml_lynx {
    struct machine machine; /* first, for inspect_machine */
    struct cpu_bus bus;
    struct cpu_bus rehearsal_bus; /* for lynx/polling.c */
    struct {
        struct cpu_page suzy, observed_suzy, mikey, memory, anything, screen_trap, rehearsal;
    } pages;

    const ml_cart *cart;
    uint8_t boot_rom[ML_BOOT_ROM_SIZE];
    struct byte_listener serial, howie;
    struct write_listener debug_port;
    struct alarm_listener alarm;
    bool stop_requested, frame_completed;
    uint64_t next_event;    /* the earlier of Mikey's next event and the CPU's deadline */
    uint64_t nap_until;     /* that deadline as it was before a sleep cut it short */
    uint64_t cycle_start;   /* of the CPU's latest cycle, if an IRQ is near; otherwise earlier */
    unsigned bursts_passed; /* of the line's ten, when the CPU's clock was started */
    uint64_t sound_advanced_at;
    size_t state_size;
    struct polling polling;
    struct sprite_bus sprite_bus;
    /* For a sandbox: a trapped page was written; more than RAM, CPU and Suzy may have changed. */
    bool trap_sprung, beyond_math;

    struct observer *observers;
    enum cpu_hooks hooks;     /* what they need */
    bool dma_observed;        /* one of them has `dma` */
    uint8_t refreshes_told;   /* stands in for Mikey's counter of rows */
    bool suzy_observed;       /* one of them has before_suzy_access */
    bool math_waits_observed; /* one of them may want every round of a wait for the math block */
    uint64_t announced_at;    /* the tick and address of the last arrival told to observers */
    uint16_t announced_address;
    uint8_t watched[ML_RAM_SIZE];            /* the union of their maps */
    uint8_t watched_and_writes[ML_RAM_SIZE]; /* what spoils a polling loop */
};

/* Follows a reset or a loaded state. */
void console_adopt_machine(ml_lynx *lynx);
void console_drive_cart_pins(ml_lynx *lynx);
size_t state_measure(ml_lynx *lynx);

/* Gives the CPU its bus callbacks. */
void shortcuts_connect(ml_lynx *lynx);
/* Follows a change of MAPCTL, or of the observers. */
void shortcuts_choose(ml_lynx *lynx);

void observers_connect(ml_lynx *lynx);
void observers_tell_sprite_step(const ml_lynx *lynx);
void observers_tell_sprites_own_bus(ml_lynx *lynx, bool owning);
/* For the request that was just served, from `start` on. */
void observers_tell_dma(ml_lynx *lynx, unsigned ticks, uint64_t start);
bool observers_want_sprite_accesses(const ml_lynx *lynx);
void observers_tell_sprite_access(ml_lynx *lynx, uint16_t address, unsigned count, bool write);

/* While the CPU's clock runs, the console's tick and the display's requests lag behind it. */
void console_start_clock(ml_lynx *lynx);
void console_end_clock(ml_lynx *lynx, bool page_open);
/* A CPU write to RAM that the display may be about to fetch. */
cpu_write console_store_ram;

/* Runs the CPU or Suzy, for at least one instruction and at most until `until`. */
void console_advance(ml_lynx *lynx, uint64_t until);
/* Runs the CPU until the bus's deadline. */
void console_run_cpu(ml_lynx *lynx);
/* The CPU's `yield` and `cut_in`. */
bool console_yield(void *context, bool page_open);
bool console_cut_in(void *context, bool page_open);
/* Handles Mikey's events and the display's bus requests up to now; the CPU waits for the latter. */
void console_catch_up(ml_lynx *lynx);
/* Handles Mikey's events alone. */
void console_handle_events(ml_lynx *lynx);
/* Tells the CPU of changes to the interrupt line and to what is due next. */
void console_update_bus(ml_lynx *lynx);
/* For use after the UART or a pin was changed from outside. */
void console_reschedule(ml_lynx *lynx);

static inline struct bus_access describe_access(const ml_lynx *lynx, enum cpu_cycle kind,
                                                uint16_t address, uint8_t value, uint8_t old)
{
    return (struct bus_access){kind,  address, lynx->bus.instruction_address,
                               value, old,     lynx->machine.cpu.now};
}

/* STA abs,x or abs,y, or STZ abs,x: the only read that these make is a dummy one. */
static inline bool is_in_indexed_store(const ml_lynx *lynx)
{
    uint16_t address = lynx->bus.instruction_address;
    uint8_t opcode = lynx->machine.ram[address];
    return (opcode == 0x9D || opcode == 0x99 || opcode == 0x9E) &&
           !machine_reaches_rom(&lynx->machine, address);
}

static inline void observers_tell_suzy_access(ml_lynx *lynx, enum cpu_cycle kind, uint16_t address,
                                              uint8_t value)
{
    if (kind == CPU_CYCLE_READ && is_in_indexed_store(lynx))
        return;
    struct bus_access access = describe_access(lynx, kind, address, value, 0);
    for (const struct observer *o = lynx->observers; o; o = o->next)
        if (o->before_suzy_access)
            o->before_suzy_access(o->context, &access);
}

static inline bool console_irq_is_low(const ml_lynx *lynx, uint64_t tick)
{
    const struct mikey *mikey = &lynx->machine.mikey;
    return mikey->interrupts && mikey->interrupt_since <= tick && !lynx->bus.in_call;
}

/* Performs the display's request that is due, at `now`, and returns the ticks that it takes. */
static inline unsigned console_serve_display(ml_lynx *lynx, uint64_t now)
{
    unsigned ticks = display_serve(&lynx->machine.mikey.display, lynx->machine.ram);
    if (UNLIKELY(lynx->dma_observed))
        observers_tell_dma(lynx, ticks, now);
    return lynx->bus.in_call ? 0 : ticks;
}

/* Between two cycles: ends the CPU's clock, and does all that is due. */
static inline void console_lend_bus(ml_lynx *lynx, bool page_open)
{
    console_end_clock(lynx, page_open);
    if (lynx->machine.cpu.now >= lynx->bus.attention)
        console_catch_up(lynx);
}

#endif
