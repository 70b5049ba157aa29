/* Random programs that never wait, against the three things that make those fast: bursts that are
 * counted in batches, the shortcuts to registers, and painting in strokes. They rewrite their own
 * operands and opcodes, draw on the line being shown, and change the palette in mid-line. */
#include "core/base/compiler.h"
#include "core/lynx/observer.h"
#include "harness/console.h"
#include "harness/suite.h"
#include <mathland/suzy_math.h>
#include <zlib.h>

enum { PROGRAM_COUNT = 48, RUN_TICKS = 1000000, PIECES = 160, POINTER = 0xF0, SPRITE = 0x1800 };

struct program {
    uint8_t code[4096];
    unsigned size;
    uint64_t seed;
    uint8_t screen_page;
};

static uint8_t pick(struct program *program, unsigned count)
{
    return (uint8_t)((test_random(&program->seed) >> 16) % count);
}

#define PICK_FROM(program, text) (uint8_t)(text)[pick(program, sizeof(text) - 1)]

/* C leaves the order of a list's values open, so none of them may call `pick`. */
#define EMIT(program, ...)                                                                         \
    emit(program, (const unsigned[]){__VA_ARGS__}, COUNT_OF(((const unsigned[]){__VA_ARGS__})))

static void emit(struct program *program, const unsigned *bytes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        program->code[program->size++] = (uint8_t)bytes[i];
}

static void emit_poke(struct program *program, unsigned address, unsigned value)
{
    EMIT(program, 0xA9, value, 0x8D, address, address >> 8);
}

static void emit_computing(struct program *program)
{
    unsigned kind = pick(program, 5), byte = pick(program, 256);
    unsigned implied = PICK_FROM(program, "\x0A\x2A\x4A\x6A\xE8\xC8\xAA\xA8\x8A\x18\x38\xEA\x03");
    unsigned immediate = PICK_FROM(program, "\x69\xE9\x49\xC9\x89\xA2\xA0");
    unsigned zero_page = PICK_FROM(program, "\x65\xE5\x85\x45\xE6\x26\x24\x75\xB1");
    unsigned branch = PICK_FROM(program, "\x10\x30\x50\x70\x90\xB0\xD0\xF0");
    if (kind == 0)
        EMIT(program, implied);
    else if (kind == 1)
        EMIT(program, immediate, byte);
    else if (kind == 2)
        EMIT(program, zero_page, zero_page == 0xB1 ? POINTER : byte % 128);
    else if (kind == 3)
        EMIT(program, branch, 1, implied);
    else /* sed / adc MATHH / sbc #n / cld / php / plp */
        EMIT(program, 0xF8, 0x6D, 0x60, 0xFC, 0xE9, byte, 0xD8, 0x08, 0x28);
}

static void emit_rewriting(struct program *program)
{
    unsigned here = TEST_ORIGIN + program->size, kind = pick(program, 3);
    if (kind == 0) /* sta *+4 / adc #n */
        EMIT(program, 0x8D, here + 4, (here + 4) >> 8, 0x69, 0);
    else if (kind == 1) /* turns the next instruction from `inc $E8` into `nop / inx`, and back */
        EMIT(program, 0xAD, here + 8, (here + 8) >> 8, 0x49, 0x0C, 0x8D, here + 8, (here + 8) >> 8,
             0xE6, 0xE8);
    else /* inc *+4 / eor table,x */
        EMIT(program, 0xEE, here + 4, (here + 4) >> 8, 0x5D, 0, TEST_ORIGIN >> 8);
}

/* Sixteen bytes of the page that is being shown, found from TIM2CNT. */
static void emit_drawing(struct program *program)
{
    /* lda #101 / sec / sbc TIM2CNT / and #$7F / sta MATHD / lda #80 / sta MATHB / stz MATHA */
    EMIT(program, 0xA9, 101, 0x38, 0xED, 0x0A, 0xFD, 0x29, 0x7F, 0x8D, 0x52, 0xFC, 0x9C, 0x92, 0xFC,
         0xA9, 80, 0x8D, 0x54, 0xFC, 0x9C, 0x55, 0xFC);
    /* lda MATHH / sta pointer / lda MATHG / and #$1F / cmp #$1F / bne +1 / dec / ora #screen */
    EMIT(program, 0xAD, 0x60, 0xFC, 0x85, POINTER, 0xAD, 0x61, 0xFC, 0x29, 0x1F, 0xC9, 0x1F, 0xD0,
         1, 0x3A, 0x09, program->screen_page, 0x85, POINTER + 1);
    /* ldy #75 / again: adc count / sta (pointer),y / five of dey / bpl again */
    EMIT(program, 0xA0, 75, 0x65, 0xE8, 0x91, POINTER, 0x88, 0x88, 0x88, 0x88, 0x88, 0x10, 0xF5);
}

static void emit_hardware(struct program *program)
{
    unsigned kind = pick(program, 8), colour = 0xA0U + pick(program, 32);
    unsigned letter = PICK_FROM(program, "\x52\x53\x54\x55\x56\x57\x60\x61\x62\x63\x6C");
    unsigned starter = PICK_FROM(program, "\x55\x63"), poll = PICK_FROM(program, "\x2C\xAD");
    unsigned modes = pick(program, 4) * 0x40U, counter = PICK_FROM(program, "\x02\x0A\x1A");
    unsigned other = PICK_FROM(program, "\x22\x1A\x81");
    if (kind < 2)
        EMIT(program, kind ? 0x8D : 0xEE, colour, 0xFD);
    else if (kind == 2)
        EMIT(program, 0x8D, letter, 0xFC, 0x4D, letter ^ 1, 0xFC);
    else if (kind == 3) /* starts an operation, and waits for it */
        EMIT(program, 0x8E, starter, 0xFC, poll, 0x92, 0xFC, 0x30, 0xFB);
    else if (kind == 4)
        EMIT(program, 0xA2, modes, 0x8E, 0x92, 0xFC);
    else if (kind == 5) /* adc of a count, or inc TIM6CNT,x with all its waits */
        EMIT(program, 0xA2, 0, counter == 0x1A && modes ? 0xFE : 0x6D, counter, 0xFD);
    else if (kind == 6) /* AUD0OUT, TIM6CNT or INTSET */
        EMIT(program, 0x29, 0x41, 0x8D, other, 0xFD);
    else /* draws the sprite at SPRITE, one pixel further on */
        EMIT(program, 0x08, 0x78, 0xEE, SPRITE + 7, SPRITE >> 8, 0x9C, 0x10, 0xFC, 0xA2,
             SPRITE >> 8, 0x8E, 0x11, 0xFC, 0xA2, 1, 0x8E, 0x91, 0xFC, 0x9C, 0x90, 0xFD, 0x9C, 0x91,
             0xFD, 0x28);
}

/* The lines leave much or little time before their bursts, or are too short for them all. */
static void emit_setting_up(struct program *program, unsigned number)
{
    static const uint8_t line_lengths[] = {158, 126, 189, 158, 120, 100, 160, 144};
    unsigned handler = TEST_ORIGIN + 2;
    EMIT(program, 0x80, 12);
    /* pha / lda INTSET / sta INTRST / inc BLUERED0 / pla / rti */
    EMIT(program, 0x48, 0xAD, 0x81, 0xFD, 0x8D, 0x80, 0xFD, 0xEE, 0xB0, 0xFD, 0x68, 0x40);
    emit_poke(program, 0xFFFE, handler);
    emit_poke(program, 0xFFFF, handler >> 8);
    emit_poke(program, 0xFFF9, number % 11 == 10 ? 0x8C : 0x0C);
    emit_poke(program, 0xFD00, line_lengths[number % COUNT_OF(line_lengths)]);
    emit_poke(program, 0xFD01, number % 3 == 0 ? 0x98 : 0x18);
    emit_poke(program, 0xFD18, 40U + pick(program, 200));
    emit_poke(program, 0xFD19, number % 5 == 0 ? 0x99 : 0x18);
    emit_poke(program, 0xFD92, number % 13 == 12 ? 0x0F : 0x0D);
    emit_poke(program, 0xFD95, program->screen_page);
    emit_poke(program, POINTER + 1, program->screen_page);
    emit_poke(program, 0xFC09, program->screen_page);
    emit_poke(program, 0xFC90, 1);
    EMIT(program, number % 9 == 3 ? 0x78 : 0x58); /* a masked interrupt stays pending */
}

static struct test_console busy_console(unsigned number)
{
    /* The high screen ends under the chips, so those are hidden while it is drawn on. */
    bool high = number % 7 == 6;
    struct program program = {.seed = number + 1, .screen_page = high ? 0xE0 : 0x20};
    emit_setting_up(&program, number);
    unsigned start = TEST_ORIGIN + program.size;
    for (unsigned i = 0; i < PIECES; i++) {
        unsigned kind = pick(&program, 32), address = 0xFC00U + 3U * pick(&program, 256);
        if (kind == 0 && high) /* php / sei / MAPCTL / inc address / MAPCTL / plp */
            EMIT(&program, 0x08, 0x78, 0xA2, 0x0F, 0x8E, 0xF9, 0xFF, 0xEE, address, address >> 8,
                 0xA2, 0x0C, 0x8E, 0xF9, 0xFF, 0x28);
        else if (kind < 3 && !high)
            emit_drawing(&program);
        else if (kind < 3)
            EMIT(&program, 0x9D, address, 0xFE, 0x99, address, 0xFA);
        else if (kind < 7)
            emit_rewriting(&program);
        else if (kind < 7 + number % 4 * 4)
            emit_hardware(&program);
        else
            emit_computing(&program);
    }
    EMIT(&program, 0x4C, start, start >> 8);

    /* An SCB and its data: one pixel, enlarged to two by three. */
    static const uint8_t sprite[] = {0x05, 0x90, 0, 0, 0, 16,   SPRITE >> 8, 0,    0, 50,
                                     0,    0,    2, 0, 3, 0x07, 2,           0x80, 0};
    struct test_console console = test_console_new(program.code, program.size, ML_LYNX_2);
    memcpy(ml_lynx_ram(console.lynx) + SPRITE, sprite, sizeof sprite);
    return console;
}

static uint32_t add_to_checksum(uint32_t sum, uint64_t value, unsigned bytes)
{
    uint8_t ordered[sizeof value];
    for (unsigned i = 0; i < bytes; i++)
        ordered[i] = (uint8_t)(value >> 8 * i);
    return (uint32_t)crc32(sum, ordered, bytes);
}

/* Runs in slices of so many ticks, and sums the time, the picture and the RAM of every frame. */
static uint32_t run_and_sum(ml_lynx *lynx, uint64_t slice)
{
    uint32_t sum = 0;
    while (ml_lynx_ticks(lynx) < RUN_TICKS) {
        uint64_t until = ml_lynx_ticks(lynx) + slice;
        if (ml_lynx_run(lynx, until < RUN_TICKS ? until : RUN_TICKS) != ML_STOP_FRAME)
            continue;
        sum = add_to_checksum(sum, ml_lynx_ticks(lynx), 8);
        for (unsigned pixel = 0; pixel < ML_SCREEN_WIDTH * ML_SCREEN_HEIGHT; pixel++)
            sum = add_to_checksum(sum, ml_lynx_picture(lynx)[pixel], 4);
        sum = (uint32_t)crc32(sum, ml_lynx_ram(lynx), ML_RAM_SIZE);
    }
    return sum;
}

static void expect_same(unsigned program, const char *what, uint64_t one, uint64_t other)
{
    ck_assert_msg(one == other, "program %u: %s differ: %llu and %llu", program, what,
                  (unsigned long long)one, (unsigned long long)other);
}

/* Slices of one tick leave no room for a batch or a shortcut. */
START_TEST(running_equals_stepping)
{
    struct test_console run = busy_console((unsigned)_i), stepped = busy_console((unsigned)_i);
    uint64_t slice = _i % 2 ? RUN_TICKS : 777;
    expect_same((unsigned)_i, "the frames", run_and_sum(run.lynx, slice),
                run_and_sum(stepped.lynx, 1));
    ck_assert_msg(test_same_state(run.lynx, stepped.lynx), "program %d: the states differ", _i);
    test_console_free(run);
    test_console_free(stepped);
}
END_TEST

static void sum_access(void *sum, const struct bus_access *access)
{
    *(uint64_t *)sum = *(uint64_t *)sum * 31 + access->tick + access->address + access->value;
}

/* The odd ones watch only what the light loop serves. */
START_TEST(observers_hear_the_same_ticks)
{
    static uint8_t map[ML_RAM_SIZE];
    size_t first = _i % 2 ? CPU_DECODED_START : 0;
    memset(map, 0, sizeof map);
    memset(map + first, CPU_CYCLE_READ | CPU_CYCLE_WRITE | (first ? 0 : CPU_CYCLE_OPCODE),
           sizeof map - first);
    uint64_t heard[2] = {0};
    uint32_t sums[2];
    for (unsigned i = 0; i < 2; i++) {
        struct test_console console = busy_console((unsigned)_i);
        struct observer observer = {.context = &heard[i],
                                    .watched = map,
                                    .access = sum_access,
                                    .before_suzy_access = _i % 4 < 2 ? sum_access : NULL};
        observer_add(console.lynx, &observer);
        sums[i] = run_and_sum(console.lynx, i ? 1 : RUN_TICKS);
        test_console_free(console);
    }
    ck_assert_msg(heard[0] != 0, "program %d: nothing was heard", _i);
    expect_same((unsigned)_i, "the accesses", heard[0], heard[1]);
    expect_same((unsigned)_i, "the frames", sums[0], sums[1]);
}
END_TEST

struct hearing {
    const ml_lynx *lynx;
    uint64_t sum; /* of all but the reads of SPRSYS that find the block busy */
    unsigned waits;
};

static void hear_access(void *context, const struct bus_access *access)
{
    struct hearing *hearing = context;
    if (access->address == ML_SPRSYS && access->kind == CPU_CYCLE_READ &&
        ml_lynx_peek(hearing->lynx, ML_SPRSYS) & ML_SPRSYS_BUSY)
        hearing->waits++;
    else
        sum_access(&hearing->sum, access);
}

static void hear_arrival(void *context, uint16_t address)
{
    struct hearing *hearing = context;
    hearing->sum = hearing->sum * 31 + address + ml_lynx_ticks(hearing->lynx);
}

/* With no watch, then with a breakpoint on each BMI, and then with a watch on SPRSYS. */
START_TEST(only_unwanted_math_waits_go_unheard)
{
    enum { BMI = 0x30, PROGRAMS = 4 };
    static uint8_t map[ML_RAM_SIZE];
    struct hearing heard[2] = {{0}, {0}};
    uint32_t sums[2] = {0};
    for (unsigned run = 0; run < 2 * PROGRAMS; run++) {
        unsigned stepped = run % 2;
        struct test_console console = busy_console(run / 2);
        const uint8_t *ram = ml_lynx_ram(console.lynx);
        for (size_t address = 0; address < ML_RAM_SIZE; address++)
            map[address] = _i == 1 && ram[address] == BMI ? CPU_WATCH_ARRIVAL : 0;
        map[ML_SPRSYS] = _i == 2 ? CPU_CYCLE_READ : 0;
        struct observer observer = {.context = &heard[stepped],
                                    .watched = map,
                                    .arrival = hear_arrival,
                                    .before_suzy_access = hear_access,
                                    .ignores_math_waits = true};
        heard[stepped].lynx = console.lynx;
        observer_add(console.lynx, &observer);
        sums[stepped] = run_and_sum(console.lynx, stepped ? 1 : RUN_TICKS);
        test_console_free(console);
        if (stepped) {
            expect_same(run / 2, "the frames", sums[0], sums[1]);
            expect_same(run / 2, "the accesses", heard[0].sum, heard[1].sum);
        }
        if (stepped && _i != 0)
            expect_same(run / 2, "the waits", heard[0].waits, heard[1].waits);
    }
    ck_assert_msg(_i != 0 || heard[0].waits < heard[1].waits,
                  "programs 0 to %d: every wait was heard", PROGRAMS - 1);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("Busy programs");
    TCase *tests = tcase_create("all");
    tcase_add_loop_test(tests, running_equals_stepping, 0, PROGRAM_COUNT);
    tcase_add_loop_test(tests, observers_hear_the_same_ticks, 0, 8);
    tcase_add_loop_test(tests, only_unwanted_math_waits_go_unheard, 0, 3);
    suite_add_tcase(suite, tests);
    return suite;
}
