/* Settles each of the math block's assumptions, in a log and on one screen.
 *
 * Every value read goes on the screen, in order. src/tools/logs/read/probe_cases.c has the same
 * cases, to turn a typed screen back into this log: a change to them needs a new screen number. */
#include "stopwatch.h"

enum { CASES = 13 };
enum { ROWS = 6, ROW_BYTES = 4, LABEL_COLUMN = 12, VALUE_COLUMN = 19, TOP_ROW = 1 };

static uint8_t values[ROWS * ROW_BYTES];
static uint8_t value_count;

static void keep(uint32_t value, uint8_t size)
{
    while (size != 0)
        values[value_count++] = byte_of(value, --size);
}

static void probe_power_on(void)
{
    print_case("power-on");
    print("# A menu or a loader that draws sprites has changed this value.\n");
    keep(log_read(EFGH), 4);
}

static void probe_remainder(const char *name, uint32_t dividend, uint16_t divisor)
{
    print_case(name);
    log_write(SPRSYS, MUL);
    log_write(NP, divisor);
    log_write(EFGH, dividend);
    log_wait_done();
    keep(log_read(LM), 2);
}

/* The quotient has no bit set until the last 3 of 32 steps, so the exact tick does not matter. */
static void probe_early_read(void)
{
    static const struct operation slow = {MUL, 1, 7, 1, 0};
    uint32_t seen;
    print_case("quotient read while busy");
    log_write(SPRSYS, MUL);
    log_write(CD, 0x5A5A);
    log_write(AB, 0x5A5A);
    log_wait_done();

    steady_clock();
    seen = divide_and_peek(prepare(&slow));
    normal_clock();
    wait_done();
    print_start(&slow);
    print_wait(30);
    print_read(ABCD, seen);
    keep(seen, 4);
}

/* The product so far is the same from the first of 16 steps until the last. */
static void probe_qbert(void)
{
    static const struct operation multiply = {MUL, 0, 0x8001, 0x1234, 0};
    print_case("E written during a multiply");
    log_write(NP, 0x0010);

    steady_clock();
    multiply_and_divide(prepare(&multiply));
    normal_clock();
    print_start(&multiply);
    print_wait(20);
    print_write(E, 0);
    log_wait_done();
    keep(log_read(ABCD), 4);
}

static void start_overflow_case(const char *name)
{
    static const struct operation overflow = {MAC, 0, 1, 1, 0xFFFFFFFF};
    print_case(name);
    log_operation(&overflow);
}

static void probe_overflow_loss(void)
{
    start_overflow_case("overflow left alone");
    keep(log_flags(OVERFLOW), 1);

    start_overflow_case("overflow after an SCB access");
    log_write(HOFF, 0);
    keep(log_flags(OVERFLOW), 1);

    aim_at_sprite();
    start_overflow_case("overflow after drawing");
    draw_sprite();
    print_write(SPRGO, 1);
    keep(log_flags(OVERFLOW), 1);

    start_overflow_case("overflow after another multiply");
    log_write(AB, 1);
    log_wait_done();
    keep(log_flags(OVERFLOW), 1);
}

/* The rivals are 44, 49 and 54 ticks: one cycle apart, so each is done at a cycle of its own. */
static void probe_mode_ticks(const char *name, uint8_t mode, uint8_t plain_cycles)
{
    static struct operation multiply = {MUL, 0, 5, 3, 0};
    uint8_t extra, ticks = PLAIN_MULTIPLY_TICKS, busy;
    multiply.mode = mode;
    for (extra = 0; extra < 2; ++extra, ticks += CYCLE_TICKS) {
        busy = busy_after(&multiply, plain_cycles + extra);
        log_case();
        log_text(name);
        log_text(" after ");
        log_decimal(ticks);
        log_text(" ticks\n");
        print_start(&multiply);
        print_wait(ticks);
        print_flags(busy, BUSY);
        keep(busy, 1);
    }
}

/* CRC-16/CCITT-FALSE. */
static uint16_t checksum(void)
{
    uint16_t crc = 0xFFFF;
    uint8_t i, bit;
    for (i = 0; i < sizeof values; ++i) {
        crc ^= values[i] << 8;
        for (bit = 0; bit < 8; ++bit)
            crc = crc & 0x8000 ? crc << 1 ^ 0x1021 : crc << 1;
    }
    return crc;
}

static void show_label(const char *label)
{
    screen_row += 2;
    screen_column = LABEL_COLUMN;
    screen_pen = PEN_YELLOW;
    print(label);
    screen_column = VALUE_COLUMN;
    screen_pen = PEN_WHITE;
}

static void show_screen(void)
{
    static const char *const labels[ROWS] = {"POWER", "REM", "EARLY", "QBERT", "LOSS", "TICKS"};
    const uint8_t *value = values;
    uint8_t row, i;
    screen_clear();
    screen_row = TOP_ROW;
    screen_column = LABEL_COLUMN;
    screen_pen = PEN_GREEN;
    print("MATHLAND SCREEN 1");
    for (row = 0; row < ROWS; ++row) {
        show_label(labels[row]);
        for (i = 0; i < ROW_BYTES; ++i) {
            print_hex8(*value++);
            screen_column += i & 1;
        }
    }
    show_label("SUM");
    print_hex16(checksum());
}

void main(void)
{
    uint8_t plain_cycles;
    probe_begin("probe-assume", CASES);
    probe_power_on();
    probe_remainder("small remainder", 0x10000, 10);
    probe_remainder("large remainder", 0x1C341, 0xFFF1);
    probe_early_read();
    probe_qbert();
    probe_overflow_loss();
    plain_cycles = plain_multiply_cycles();
    probe_mode_ticks("smul", SMUL, plain_cycles);
    probe_mode_ticks("mac", MAC, plain_cycles);
    probe_end();
    show_screen();
}
