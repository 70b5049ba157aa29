/* Times each kind of multiply, and divides with every number of leading zeros.
 *
 * The reads say what follows from the count for certain: busy at one tick, and done by another.
 * The count itself is in the case's name, where `compare --cart` checks it. */
#include "stopwatch.h"

/* The last busy cycle may end 4 ticks later than is known, and the next is a cycle on. A divide is
 * long enough to meet a DRAM refresh in every try, which costs up to a cycle more. */
enum { MULTIPLY_DOUBT = 4 + CYCLE_TICKS, DIVIDE_DOUBT = MULTIPLY_DOUBT + CYCLE_TICKS };

enum { CASES = 40 };

static struct operation operation;
static uint8_t plain_cycles;

static void log_bounds(uint8_t cycles)
{
    uint8_t doubt = operation.divides ? DIVIDE_DOUBT : MULTIPLY_DOUBT;
    int16_t extra = cycles - 1 - plain_cycles;
    int16_t last_busy = PLAIN_MULTIPLY_TICKS + (extra << 2) + extra; /* CYCLE_TICKS each */
    if (cycles != 0 && last_busy > 0) {
        print_wait(last_busy);
        print_flags(BUSY, BUSY);
    } else {
        doubt += last_busy;
    }
    if (cycles != MOST_IDLE_CYCLES) {
        print_wait(doubt);
        print_flags(0, BUSY);
    }
}

static void time_operation(uint32_t left, uint16_t right)
{
    uint8_t cycles;
    operation.left = left;
    operation.right = right;
    cycles = cycles_until_done(&operation);

    log_case();
    print_operands(&operation);
    log_text(", done after ");
    log_decimal(cycles);
    log_text(" idle cycles\n");
    print_start(&operation);
    log_bounds(cycles);
}

static void time_multiplies(uint8_t mode)
{
    operation.mode = mode;
    time_operation(0x0000, 0x0000);
    time_operation(0x0005, 0x0003);
    time_operation(0x0005, 0xFFFD);
    time_operation(0x7FFF, 0x7FFF);
    time_operation(0xFFFF, 0xFFFF);
}

static void time_divides(void)
{
    uint16_t divisor;
    operation.mode = MUL;
    operation.divides = 1;
    for (divisor = 0x8000; divisor != 0; divisor >>= 1)
        time_operation(0xFFFFFFFF, divisor);
    time_operation(0xFFFFFFFF, 0x0000);
    time_operation(0xFFFFFFFF, 0xFFFF);
    time_operation(0x00000000, 0x00FF);
    time_operation(0x00000001, 0x0001);
}

void main(void)
{
    probe_begin("probe-timing", CASES);
    plain_cycles = plain_multiply_cycles();
    time_multiplies(MUL);
    time_multiplies(SMUL);
    time_multiplies(MAC);
    time_multiplies(SMAC);
    time_divides();
    probe_end();
}
