/* Sweeps every operation over the operands at which a carry, a sign or a remainder changes, and
 * logs all results and flags. The rule for last carry rests on eight results so far. */
#include "probe.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static const uint16_t factors[] = {0x0000, 0x0001, 0x0003, 0x7FFF, 0x8000, 0x8001, 0xFFFF};
static const uint16_t divisors[] = {0x0000, 0x0001, 0x0002, 0x0003, 0x000A, 0x00FF,
                                    0x4001, 0x7FFF, 0x8000, 0x8001, 0xFFF1, 0xFFFF};
static const uint32_t dividends[] = {0x00000000, 0x00000001, 0x00007FFF, 0x0000FFFE, 0x00010000,
                                     0x0001C341, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF};

enum { CASES = 407 };

static struct operation operation;

static void log_results(void)
{
    log_operation(&operation);
    log_flags(OVERFLOW | LAST_CARRY | UNSAFE);
    log_read(operation.divides ? ABCD : EFGH);
    log_read(JKLM);
}

static void start_case(const char *prefix)
{
    log_case();
    log_text(prefix);
    print_operands(&operation);
    log_char('\n');
}

static void sweep_multiplies(uint8_t mode, uint32_t jklm)
{
    uint8_t left, right;
    operation.mode = mode;
    operation.jklm = jklm;
    for (left = 0; left < COUNT_OF(factors); ++left)
        for (right = 0; right < COUNT_OF(factors); ++right) {
            operation.left = factors[left];
            operation.right = factors[right];
            start_case("");
            log_results();
        }
}

static void sweep_divides(void)
{
    uint8_t left, right;
    operation.mode = MUL;
    operation.divides = 1;
    for (left = 0; left < COUNT_OF(dividends); ++left)
        for (right = 0; right < COUNT_OF(divisors); ++right) {
            operation.left = dividends[left];
            operation.right = divisors[right];
            start_case("");
            log_results();
        }
}

/* Whether an operation without a carry clears the flag, or only fails to set it. */
static void follow_a_carry(uint8_t mode, uint8_t divides)
{
    static const struct operation carries = {SMUL, 0, 0xFFFD, 5, 0};
    operation.mode = mode;
    operation.divides = divides;
    operation.left = 6;
    operation.right = 3;
    operation.jklm = 0;
    start_case("after a carry, ");
    log_operation(&carries);
    log_flags(LAST_CARRY);
    log_results();
}

void main(void)
{
    probe_begin("probe-carry", CASES);
    sweep_multiplies(MUL, 0);
    sweep_multiplies(SMUL, 0);
    sweep_multiplies(MAC, 0x7FFFFFFF);
    sweep_multiplies(MAC, 0xFFFFFFFF);
    sweep_multiplies(SMAC, 0x00000001);
    sweep_multiplies(SMAC, 0xFFFFFFFF);
    sweep_divides();
    follow_a_carry(MUL, 0);
    follow_a_carry(SMUL, 0);
    follow_a_carry(MAC, 0);
    follow_a_carry(SMAC, 0);
    follow_a_carry(MUL, 1);
    probe_end();
}
