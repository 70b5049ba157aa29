/* The 65SC02 cell inside Mikey, with Mikey's page-mode timing.
 *
 * base/bus_rules.h says what a cycle takes. The CPU reads and writes plain RAM itself, and hands
 * every access from CPU_DECODED_START up to the console.
 *
 * Not modelled: the side effects and wait states of fetching code from hardware registers. */
#ifndef CPU_CPU_H
#define CPU_CPU_H

#include "core/base/archive.h"
#include "core/cpu/clock.h"
#include <mathland/lynx.h>

enum {
    CPU_DECODED_START = 0xFC00,
    CPU_CHIPS_END = 0xFE00,
    CPU_NMI_VECTOR = 0xFFFA,
    CPU_RESET_VECTOR = 0xFFFC,
    CPU_IRQ_VECTOR = 0xFFFE,
    CPU_END_OF_CALL = 0xFFF8, /* a reserved byte, where no program has code */
    CPU_STACK_PAGE = 0x0100,
    CPU_PAGE_SIZE = 256,
    CPU_PAGE_COUNT = 256,
    CPU_FIRST_TRAPPED_PAGE = 2, /* the zero page and the stack cannot be trapped */
    CPU_FIRST_DECODED_PAGE = CPU_DECODED_START / CPU_PAGE_SIZE,
};

enum {
    CPU_FLAG_C = 0x01,
    CPU_FLAG_Z = 0x02,
    CPU_FLAG_I = 0x04,
    CPU_FLAG_D = 0x08,
    CPU_FLAG_B = 0x10,
    CPU_FLAG_UNUSED = 0x20,
    CPU_FLAG_V = 0x40,
    CPU_FLAG_N = 0x80,
};

/* How the last instruction looked for interrupts. */
enum cpu_poll { CPU_POLL_AS_FLAGGED, CPU_POLL_MASKED, CPU_POLL_UNMASKED, CPU_POLL_NONE };

struct cpu {
    uint64_t now; /* the console's tick; while the CPU runs, see cpu/clock.h */
    uint16_t pc;
    uint8_t a, x, y, s, p;
    bool has_bit_instructions; /* RMB, SMB, BBR and BBS: Lynx II only */
    bool page_mode;            /* allowed by MAPCTL */
    bool page_open;            /* the next cycle will be in page mode */
    uint8_t poll;              /* an `enum cpu_poll` */
};

/* What watchers are told of. The low bits of a 64K watch map select these by address. */
enum cpu_cycle {
    CPU_CYCLE_OPCODE = 1 << 0,
    CPU_CYCLE_OPERAND = 1 << 1,
    CPU_CYCLE_READ = 1 << 2,
    CPU_CYCLE_WRITE = 1 << 3,
    CPU_CYCLE_DUMMY = 1 << 4,
};
enum { CPU_WATCH_ARRIVAL = 1 << 5 };

/* What is cheap to watch: any arrival, and the accesses that leave the CPU's loop anyway. */
static inline unsigned cpu_light_watches(size_t address)
{
    return CPU_WATCH_ARRIVAL |
           (address >= CPU_DECODED_START ? CPU_CYCLE_READ | CPU_CYCLE_WRITE : 0);
}

enum cpu_flow {
    CPU_FLOW_CALL,
    CPU_FLOW_RETURN,
    CPU_FLOW_BRK,
    CPU_FLOW_IRQ,
    CPU_FLOW_NMI,
    CPU_FLOW_RTI
};

/* Which of the watchers' hooks a loop has. The one with all of them also goes cycle by cycle, and
 * so is the only one in which anything but the clock's bursts can come inside an instruction. */
enum cpu_hooks { NO_HOOKS, LIGHT_HOOKS, ALL_HOOKS };

/* The other two loops price the cycles that read on from an opcode all at once. These are the rows
 * of the clock's `prices` that apply, by the low byte of the opcode's address. */
struct stream_prices {
    const uint8_t *rows[MOST_OPENINGS][CPU_PAGE_SIZE];
};
enum cpu_pricing { PRICED_FREELY, PRICED_FOR_IRQ, PRICED_WITHOUT_PAGE_MODE, PRICING_COUNT };

/* These find the time in the bus's clock, and add their wait states to it. */
typedef uint8_t cpu_read(void *context, uint16_t address);
typedef void cpu_write(void *context, uint16_t address, uint8_t value);

/* A page that is not plain RAM, with a callback for each address. */
struct cpu_page {
    cpu_read *read[CPU_PAGE_SIZE];
    cpu_write *write[CPU_PAGE_SIZE];
    bool
        inert[CPU_PAGE_SIZE]; /* a read has no effect and no wait, so a dummy one may be left out */
};

/* Before an instruction, with its bytes and the registers. The tick and S are in the `cpu`. */
typedef void cpu_step(void *context, const uint8_t *code, size_t pc, unsigned a, unsigned x,
                      unsigned y);

/* A JMP, JSR, RTS or RTI. */
struct cpu_leap {
    uint16_t from, to;
};

/* The CPU's surroundings. */
struct cpu_bus {
    uint8_t *ram;
    void *context;
    uint64_t deadline;  /* cpu_run returns after the instruction that reaches it */
    uint64_t attention; /* the deadline, or an earlier tick at which something else is due */
    bool irq_asserted;
    uint16_t instruction_address; /* current in `read` and `yield`, and whenever watched */
    /* Set for a tool's call of a routine: the CPU then stops at CPU_END_OF_CALL, and at a BRK. */
    bool in_call, met_brk;
    /* The three code bytes from `address` on, lowest first. */
    uint32_t (*code)(void *context, uint16_t address);
    /* Called after an instruction that reaches the clock's limit. It ends the clock, lends the bus
     * to its other masters, and starts the clock again; or returns false to end the run. */
    bool (*yield)(void *context, bool page_open);
    /* Likewise before a cycle, with ALL_HOOKS. Returns whether the page is still open. */
    bool (*cut_in)(void *context, bool page_open);
    /* These two may change in either. */
    enum cpu_hooks hooks;
    bool irq_seen; /* the IRQ line was low when the cycle before the present one started */
    /* Before a BRK, or an instruction in the chips' pages; the registers are current. May be NULL.
     */
    void (*alarm)(void *context, uint16_t address);
    struct cpu_leap last_leap;

    /* Used only with hooks. In each callback the clock is up to date, and so are the registers,
     * except at fetches and dummy cycles. `read` and `write` find A and S current. */
    const uint8_t *watched;         /* LIGHT_HOOKS heed only cpu_light_watches */
    bool (*arrival)(void *context); /* false stops before the instruction */
    void (*cycle)(void *context, enum cpu_cycle kind, uint16_t address, uint8_t value, uint8_t old);
    void (*flow)(void *context, enum cpu_flow kind);
    cpu_step *const *steps; /* one for each opcode; or NULL */
    void *step_context;

    /* While watched: a hash of each jump that is taken, and each address that is worked out. */
    uint64_t path;

    /* NULL for plain RAM. Below CPU_DECODED_START a page is a trap, and gets only the writes. */
    const struct cpu_page *pages[CPU_PAGE_COUNT];

    /* The CPU's own. */
    struct cpu_clock clock;
    struct stream_prices prices[PRICING_COUNT];
    const void *opcodes[ALL_HOOKS + 1][256]; /* each loop's labels: here they need no register */
};

/* One more step of a hash of a path. */
static inline uint64_t cpu_path_with(uint64_t path, uint64_t step)
{
    return ((path << 23 | path >> 41) ^ step) * UINT64_C(0x9E3779B97F4A7C15);
}

/* Gives every address the same two callbacks. */
void cpu_page_fill(struct cpu_page *page, cpu_read *read, cpu_write *write);
/* Once, before the bus is used. Puts one page at all the decoded addresses. */
void cpu_bus_open(struct cpu_bus *bus, const struct cpu_page *decoded);

static inline const struct stream_prices *cpu_prices(const struct cpu *cpu,
                                                     const struct cpu_bus *bus)
{
    return &bus->prices[!cpu->page_mode ? PRICED_WITHOUT_PAGE_MODE
                        : bus->irq_seen ? PRICED_FOR_IRQ
                                        : PRICED_FREELY];
}

/* From within a `read`: whether the instruction is a BIT or LDA of an absolute address, to which a
 * BMI in the same page leads straight back. */
static inline bool cpu_is_in_bmi_loop(const struct cpu_bus *bus)
{
    enum { BIT_ABSOLUTE = 0x2C, LDA_ABSOLUTE = 0xAD, BMI = 0x30, LENGTH = 5 };
    size_t start = bus->instruction_address;
    const uint8_t *code = bus->ram + start;
    return start < CPU_DECODED_START && start % CPU_PAGE_SIZE < CPU_PAGE_SIZE - LENGTH &&
           code[3] == BMI && code[4] == (uint8_t)-LENGTH &&
           (code[0] == BIT_ABSOLUTE || code[0] == LDA_ABSOLUTE);
}

/* The clock's `ticks` after three cycles that read on from `address`, and find the page closed. */
static inline size_t cpu_after_three_fetches(const struct stream_prices *prices, uint8_t address,
                                             size_t ticks)
{
    return ticks + BUS_NORMAL_TICKS + prices->rows[1][address][ticks + 1];
}

/* Makes the present instruction the run's last. */
static inline void cpu_end_run(struct cpu_bus *bus)
{
    bus->deadline = bus->attention = 0;
    bus->clock.limit = 0;
}

static inline ml_registers cpu_registers(const struct cpu *cpu)
{
    return (ml_registers){cpu->pc, cpu->a, cpu->x, cpu->y, cpu->s, cpu->p};
}

static inline void cpu_set_registers(struct cpu *cpu, ml_registers registers)
{
    cpu->pc = registers.pc;
    cpu->a = registers.a;
    cpu->x = registers.x;
    cpu->y = registers.y;
    cpu->s = registers.s;
    cpu->p = registers.p | CPU_FLAG_UNUSED | CPU_FLAG_B;
}

void cpu_power_on(struct cpu *cpu, struct cpu_bus *bus, bool has_bit_instructions);
/* Runs one instruction, then more until `yield` says no. The clock must have been started. Returns
 * true if the clock is still running, because a watcher or the end of a call stopped the CPU. */
bool cpu_run(struct cpu *cpu, struct cpu_bus *bus);
/* Whether the CPU, between two instructions, would take an interrupt that is waiting. */
bool cpu_accepts_interrupt(const struct cpu *cpu, bool nmi);
/* Goes cycle by cycle. The clock must have been started, and is left running. */
void cpu_interrupt(struct cpu *cpu, struct cpu_bus *bus, bool nmi);
void cpu_archive(struct cpu *cpu, struct archive *archive);

#endif
