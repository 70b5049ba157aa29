/* A sweep varies only what a call can have noticed, and follows only the first call along each
 * path. On random routines, its verdicts must be those of brute force, which does neither. */
#include "harness/console.h"
#include "harness/suite.h"
#include "tools/sweep/trial.h"
#include <stdlib.h>
#include <string.h>

enum { ROUTINES = 160, INPUTS = 12, START = 0x1000, SCRATCH = 0x80, TABLE = 0x20, PIECES = 14 };
/* With Suzy there are millions of combinations, so brute force draws some. */
enum { DRAWN_VARIANTS = 300, FILLS = 4 };

struct writer {
    uint8_t *next;
    uint64_t seed;
};

static unsigned pick(struct writer *writer, unsigned count)
{
    return (unsigned)(test_random(&writer->seed) % count);
}

#define PICK(writer, ...)                                                                          \
    ((const uint8_t[]){__VA_ARGS__})[pick(writer, sizeof(uint8_t[]){__VA_ARGS__})]
#define EMIT(writer, ...)                                                                          \
    emit(writer, (const uint8_t[]){__VA_ARGS__}, sizeof(uint8_t[]){__VA_ARGS__})

static void emit(struct writer *writer, const uint8_t *bytes, size_t count)
{
    memcpy(writer->next, bytes, count);
    writer->next += count;
}

static void write_cpu_piece(struct writer *w)
{
    unsigned kind = pick(w, 12);
    uint8_t cell = (uint8_t)(SCRATCH + pick(w, 3)), constant = PICK(w, 0, 1, 3, 0x0F, 0x80, 0xFF);
    uint8_t opcode;
    if (kind < 3) { /* on A, X, Y or the carry */
        opcode = PICK(w, 0x0A, 0x2A, 0x4A, 0x6A, 0x18, 0x38, 0xAA, 0xA8, 0x8A, 0x98, 0xE8, 0x1A);
        EMIT(w, opcode);
    } else if (kind < 5) {
        opcode = PICK(w, 0x29, 0x09, 0x49, 0x69, 0xC9, 0xA2, 0xA0, 0xE0);
        EMIT(w, opcode, constant);
    } else if (kind < 9) {
        opcode = PICK(w, 0x85, 0x85, 0x86, 0x64, 0xA5, 0x25, 0x05, 0x65, 0x26, 0x46, 0x24, 0xC5,
                      0x14, 0x87);
        EMIT(w, opcode, cell);
    } else if (kind == 9) { /* and #3, tax, and then a byte of a table */
        opcode = PICK(w, 0x9D, 0xBD, 0x3D);
        EMIT(w, 0x29, 3, 0xAA, opcode, 0, TABLE);
    } else if (kind == 10) { /* A becomes the operand of an AND with the cell */
        uint16_t operand = (uint16_t)(START + (uintptr_t)w->next % 256 + 6);
        EMIT(w, 0x8D, (uint8_t)operand, START >> 8, 0xA5, cell, 0x29, 0);
    } else {
        EMIT(w, 0x08, 0x68); /* php, pla */
    }
}

static void write_suzy_piece(struct writer *w)
{
    unsigned kind = pick(w, 10);
    uint8_t letter = PICK(w, 0x52, 0x53, 0x54, 0x55, 0x56, 0x60, 0x61, 0x63, 0x6C, 0x6E, 0x92);
    uint8_t store = PICK(w, 0x8D, 0x8D, 0x9C);
    if (kind < 2)
        EMIT(w, 0x8D, 0x52, 0xFC, 0x8D, 0x54, 0xFC, store, 0x55, 0xFC); /* a multiply */
    else if (kind < 3)
        EMIT(w, 0x8D, 0x56, 0xFC, 0x8D, 0x60, 0xFC, 0x9C, 0x62, 0xFC, store, 0x63,
             0xFC); /* a divide */
    else if (kind < 5)
        EMIT(w, 0x2C, 0x92, 0xFC, 0x30, 0xFB); /* a wait */
    else if (kind < 7)
        EMIT(w, store, letter, 0xFC);
    else
        EMIT(w, 0xAD, letter, 0xFC);
}

static void write_routine(uint8_t *ram, uint64_t seed, bool uses_suzy)
{
    _Alignas(256) uint8_t code[256] = {0};
    struct writer writer = {code, seed}, *w = &writer;
    if (uses_suzy && pick(w, 3))
        EMIT(w, 0x9C, 0x92, 0xFC);
    for (unsigned pieces = 2 + pick(w, PIECES - 1); pieces > 0; pieces--) {
        uint8_t *branch = pick(w, 4) ? NULL : w->next;
        uint8_t opcode = PICK(w, 0x10, 0x30, 0x50, 0x90, 0xB0, 0xD0, 0xF0);
        if (branch)
            EMIT(w, opcode, 0);
        (uses_suzy && pick(w, 3) ? write_suzy_piece : write_cpu_piece)(w);
        if (branch)
            branch[1] = (uint8_t)(w->next - branch - 2);
    }
    EMIT(w, 0x60);
    memcpy(ram + START, code, sizeof code);
}

static struct variant nth_variant(const struct sweep_plan *plan, unsigned number, uint64_t *seed,
                                  bool uses_suzy)
{
    struct variant variant = {.end_byte = plan->layout.scratch.count};
    unsigned fill = number % (FILLS + 1), flags = number / (FILLS + 1);
    for (unsigned factor = 0; factor < FACTOR_COUNT; factor++) {
        if (FACTOR(factor) & WIDE_FACTORS)
            variant.choices[factor] = fill > 0;
        else if (factor >= FACTOR_C && factor <= FACTOR_V)
            variant.choices[factor] = flags >> (factor - FACTOR_C) & 1;
        else if (uses_suzy && factor != FACTOR_MODEL && factor != FACTOR_C_STACK)
            variant.choices[factor] = (uint8_t)(test_random(seed) % factor_choices(factor));
    }
    variant.fill = fill ? fill - 1 : 0;
    return variant;
}

static bool differs(struct caller *caller, const struct input *input, const struct variant *variant,
                    const struct call_outcome *usual)
{
    struct call_outcome outcome = caller_call(caller, input, variant, false);
    return outcome.end != usual->end || outcome.value != usual->value;
}

static struct sweep_plan *plan_new(const ml_lynx *origin)
{
    struct sweep_plan *plan = calloc(1, sizeof *plan);
    ck_assert_ptr_nonnull(plan);
    plan->origin = origin;
    plan->any_console = plan->checks_entry = true;
    plan->fills = FILLS;
    ck_assert(prototype_parse("u8 $1000(u8 a @A) @A", NULL, &plan->routine.prototype, NULL, NULL));
    call_prepare(&plan->routine.frame, origin, &plan->routine.prototype, CALL_RETURN_ADDRESS, NULL);
    layout_add_routine(&plan->layout, &plan->routine.frame, inspect_machine(origin)->ram);
    inputs_start(&plan->inputs, &plan->routine.prototype, &plan->layout);
    ck_assert(plan_survey(plan, NULL));
    return plan;
}

/* Returns how many of the inputs pass. */
static unsigned compare_verdicts(const struct sweep_plan *plan, uint64_t seed, bool uses_suzy)
{
    struct trial *trial = trial_new(plan, false);
    struct caller *plain = caller_new(plan, &plan->routine.frame, 0);
    struct caller *other = caller_new(plan, &plan->routine.frame, CALLER_HAS_OTHER_MODEL);
    unsigned passes = 0, routine = (unsigned)seed;
    for (unsigned i = 0; i < INPUTS; i++) {
        struct input input = {i, {i < 4 ? i : (uint8_t)test_random(&seed)}};
        struct attempt attempt;
        struct variant_findings findings;
        trial_take(trial, &input);
        trial_attempt(trial, &input, NULL, &attempt);
        ck_assert_int_eq(attempt.verdict, INPUT_PASSES);
        trial_vary(trial, &input, &attempt, &findings);

        bool fails = differs(other, &input, NULL, &attempt.call);
        for (unsigned n = 0; n < (uses_suzy ? DRAWN_VARIANTS : 16 * (FILLS + 1)) && !fails; n++) {
            struct variant variant = nth_variant(plan, n, &seed, uses_suzy);
            fails = differs(plain, &input, &variant, &attempt.call);
        }
        if (uses_suzy && findings.any_blamed && !fails)
            fails = differs(plain, &input, &findings.first_blamed, &attempt.call);
        if (fails != (attempt.verdict != INPUT_PASSES))
            ck_abort_msg("routine %u, input %d: brute force %s", routine, (int)input.arguments[0],
                         fails ? "fails" : "passes");
        passes += !fails;
    }
    caller_free(plain);
    caller_free(other);
    trial_free(trial);
    return passes;
}

START_TEST(short_cuts_change_no_verdict)
{
    const char *asked = getenv("SWEEP_ROUTINES"); /* for a longer run by hand */
    unsigned routines = asked ? (unsigned)strtoul(asked, NULL, 10) : ROUTINES, passes = 0;
    struct test_console console = test_console_idle();
    for (unsigned seed = 0; seed < routines; seed++) {
        write_routine(ml_lynx_ram(console.lynx), seed, _i);
        struct sweep_plan *plan = plan_new(console.lynx);
        passes += compare_verdicts(plan, seed, _i);
        plan_finish(plan);
        free(plan);
    }
    test_console_free(console);
    ck_assert_uint_gt(passes, routines * INPUTS / 5);
    ck_assert_uint_lt(passes, routines * INPUTS * 4 / 5);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sweep short cuts");
    TCase *cases = tcase_create("all");
    tcase_set_timeout(cases, 300);
    tcase_add_loop_test(cases, short_cuts_change_no_verdict, 0, 2);
    suite_add_tcase(suite, cases);
    return suite;
}
