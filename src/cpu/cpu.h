/* The 65SC02 cell inside Mikey, with Mikey's page-mode timing.
 *
 * A cycle takes 5 ticks. One that reads the instruction stream straight after another that did
 * takes 4, unless its address ends in $0 or MAPCTL forbids it. The CPU reads and writes plain RAM
 * itself, and hands every access from CPU_DECODED_START up to the console.
 *
 * Not modelled: the side effects and wait states of fetching code from hardware registers. */
#ifndef CPU_CPU_H
#define CPU_CPU_H

#include "base/archive.h"
#include <mathland/lynx.h>

enum {
    CPU_DECODED_START = 0xFC00,
    CPU_NMI_VECTOR = 0xFFFA,
    CPU_RESET_VECTOR = 0xFFFC,
    CPU_IRQ_VECTOR = 0xFFFE,
    CPU_END_OF_CALL = 0xFFF8, /* a reserved byte, where no program has code */
    CPU_STACK_PAGE = 0x0100,
    CPU_PAGE_SIZE = 256,
    CPU_PAGE_COUNT = 256,
    CPU_FIRST_TRAPPED_PAGE = 2,
    CPU_NORMAL_CYCLE_TICKS = 5, /* specified: Epyx 4.1.3 */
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
    uint64_t now; /* the console's clock */
    uint16_t pc;
    uint8_t a, x, y, s, p;
    bool has_bit_instructions; /* RMB, SMB, BBR and BBS: Lynx II only */
    bool page_mode;            /* allowed by MAPCTL */
    bool stream_open;          /* the last bus cycle read the instruction stream */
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

/* The CPU's surroundings. Callbacks find the clock in `now`, and add their wait states to it. */
struct cpu_bus {
    uint8_t *ram;
    uint64_t deadline;  /* cpu_run returns after the instruction that reaches it */
    uint64_t attention; /* the deadline, or an earlier tick at which `yield` is due */
    bool irq_asserted;
    uint8_t (*read)(void *context, uint16_t address);
    void (*write)(void *context, uint16_t address, uint8_t value);
    /* The three code bytes from `address` on, lowest first. */
    uint32_t (*code)(void *context, uint16_t address);
    /* Lends the bus to its other masters, and moves `attention` on. */
    void (*yield)(void *context);
    void *context;
    /* Set for a tool's call of a routine: the CPU then stops at CPU_END_OF_CALL, and at a BRK. */
    bool in_call, met_brk;
    /* Pages of RAM whose writes go to `write`; never the zero page or the stack. */
    bool trapped[CPU_PAGE_COUNT];

    /* Used only while `watched` is set. In each callback the clock is up to date, and so are the
     * registers, except at fetches and dummy cycles. `read` and `write` find A and S current. */
    const uint8_t *watched;
    bool watched_lightly; /* a promise that the map has only cpu_light_watches: a faster loop */
    uint16_t instruction_address;
    bool (*arrival)(void *context); /* false stops before the instruction */
    void (*cycle)(void *context, enum cpu_cycle kind, uint16_t address, uint8_t value, uint8_t old);
    void (*flow)(void *context, enum cpu_flow kind);
};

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
/* Runs one instruction, then more until the deadline. */
void cpu_run(struct cpu *cpu, struct cpu_bus *bus);
/* Whether the CPU, between two instructions, would take an interrupt that is waiting. */
bool cpu_accepts_interrupt(const struct cpu *cpu, bool nmi);
void cpu_interrupt(struct cpu *cpu, struct cpu_bus *bus, bool nmi);
void cpu_archive(struct cpu *cpu, struct archive *archive);

#endif
