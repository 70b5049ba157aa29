/* Repeats the loop timings that 42Bastian took on a real Lynx (cycle_check in lynx_hacking, and
 * issue 67 of Felix), and passes each that comes within one count of his. A count is
 * one more or less by where the run starts in a period of the timer, on a console too. */
#include "lib.h"
#include <string.h>

#define TIM0BKUP REGISTER8(0xFD00)
#define PBKUP    REGISTER8(0xFD93)
#define SPRSYS   REGISTER8(0xFC92)

enum { TOLERANCE = 1, RATE_COUNT = 3, JMP = 0x4C, SIGNED_ACCUMULATING = 0xC0 };
enum { RUNS_PER_PASS = 512, PASSES_PER_KILO = 1024 / RUNS_PER_PASS };

/* In stopwatch.s. Jumps to `run_start` just after a vertical-blank interrupt, with A = $FF,
 * X = `passes` and carry set, and returns how many periods of 64 us that took. */
uint8_t time_run(uint8_t passes);
extern uint8_t run_start[];
/* The code that follows each pass. It is part of his counts: up to two of them. */
extern const uint8_t pass_ends[], pass_ends_end[];

static const struct rate {
    const char *name;
    uint8_t line_backup, pbkup;
} rates[RATE_COUNT] = {{"75 Hz", 0x7E, 0x20}, {"60 Hz", 0x9E, 0x29}, {"50 Hz", 0xBD, 0x31}};

/* stz D, sta C, stz B, sta A, bit SPRSYS, bmi */
#define MULTIPLY "\x9C\x52\xFC\x8D\x53\xFC\x9C\x54\xFC\x8D\x55\xFC\x2C\x92\xFC\x30\xFB"

static const struct loop {
    const char *name, *code;
    uint8_t length, kilo_runs;
    uint8_t measured[RATE_COUNT]; /* 0 where he gives none */
    uint8_t sprsys;
} loops[] = {
    {"$03", "\x03", 1, 32, {152, 148, 145}},
    {"$0B", "\x0B", 1, 32, {152, 148, 145}},
    {"nop", "\xEA", 1, 16, {152, 147, 144}},
    {"$02", "\x02\x00", 2, 16, {152}},
    {"adc immediate", "\x69\x00", 2, 16, {152}},
    {"pha", "\x48", 1, 8, {131, 0, 124}},
    {"pla", "\x68", 1, 8, {177}},
    {"adc zp", "\x65\x00", 2, 8, {130}},
    {"adc abs", "\x6D\x00\x02", 3, 8, {169, 163, 160}},
    {"lda zp,x", "\xB5\x00", 2, 8, {169, 163, 160}},
    {"jmp", "\x4C\x00\x00", 3, 8, {122}},
    {"bra", "\x80\x00", 2, 8, {122}},
    {"branch taken", "\xB0\x00", 2, 8, {122}},
    {"branch not taken", "\x90\x00", 2, 8, {76}},
    {"$DC", "\xDC\x00\x02", 3, 8, {169}},
    {"$FC", "\xFC\x00\x02", 3, 8, {169}},
    {"$5C", "\x5C\x00\x02", 3, 4, {177}},
    {"inc abs", "\xEE\x00\x00", 3, 4, {130}},
    {"inc zp", "\xE6\x00", 2, 4, {111}},
    {"multiply", MULTIPLY, 17, 1, {154}},
    {"signed accumulating multiply", MULTIPLY, 17, 1, {160}, SIGNED_ACCUMULATING},
    /* Nobody has published a console's counts for these. */
    {"dex", "\xCA", 1, 16},
    {"branch over a byte", "\x80\x01\x03", 3, 8},
    {"bit SPRSYS", "\x2C\x92\xFC", 3, 4},
    {"lda MATHH", "\xAD\x60\xFC", 3, 4},
};

static void unroll(const struct loop *loop)
{
    uint8_t *end = run_start + loop->length * RUNS_PER_PASS, *at;
    memcpy(run_start, loop->code, loop->length);
    for (at = run_start + loop->length; at < end; at += at - run_start)
        memcpy(at, run_start, at - run_start);
    if (run_start[0] == JMP)
        for (at = run_start; at < end; at += 3)
            *(uint8_t **)(at + 1) = at + 3;
    memcpy(end, pass_ends, pass_ends_end - pass_ends);
}

static void check(const struct loop *loop, const struct rate *rate, uint8_t measured)
{
    static char name[TEXT_COLUMNS + 1];
    uint8_t count;
    TIM0BKUP = rate->line_backup;
    PBKUP = rate->pbkup;
    SPRSYS = loop->sprsys;
    count = time_run(loop->kilo_runs * PASSES_PER_KILO);

    strcat(strcat(strcpy(name, loop->name), " at "), rate->name);
    if (measured)
        tap_check(count <= measured + TOLERANCE && count + TOLERANCE >= measured, name);
    print_to = measured ? TO_SERIAL : TO_SERIAL | TO_SCREEN;
    if (!measured)
        screen_put('\n');
    print("# ");
    print(name);
    print(": counted ");
    print_decimal(count);
    if (measured) {
        print(", a console ");
        print_decimal(measured);
    }
    print_to = TO_SERIAL;
    print_newline();
}

void main(void)
{
    const struct loop *loop;
    uint8_t rate;
    tap_heading("Loop timings");
    for (loop = loops; loop < loops + sizeof loops / sizeof loops[0]; loop++) {
        unroll(loop);
        for (rate = 0; rate < RATE_COUNT; rate++)
            if (rate == 0 || loop->measured[rate])
                check(loop, &rates[rate], loop->measured[rate]);
    }
    tap_done();
}
