/* --fit runs each case under only the assumptions in play. Here it must agree with replaying
 * random logs under every combination in turn. */
#include "harness/suite.h"
#include "support/os/memory.h"
#include "tools/logs/outcome.h"

#include <mathland/suzy_math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ASSUMPTIONS = 6, POWER_ON = 5, LOGS = 16, SET_UP_CASES = 4, QUICK_LOGS = 200 };

struct choice {
    unsigned values[ASSUMPTIONS];
    char texts[ASSUMPTIONS][64];
    const char *list[ASSUMPTIONS];
};

static unsigned value_count(unsigned assumption)
{
    unsigned count = 1; /* the default */
    while (ml_suzy_math_assumption(assumption)->values[count])
        count++;
    return count;
}

/* The values are the digits of `number`. Returns what is left of it. */
static uint64_t choose(struct choice *choice, unsigned count, uint64_t number)
{
    for (unsigned i = 0; i < count; number /= value_count(i++)) {
        const ml_assumption *assumption = ml_suzy_math_assumption(i);
        choice->values[i] = (unsigned)(number % value_count(i));
        snprintf(choice->texts[i], sizeof choice->texts[i], "%s=%s", assumption->name,
                 assumption->values[choice->values[i]]);
        choice->list[i] = choice->texts[i];
    }
    return number;
}

/* A faulty console gets a bit wrong in some of its reads. */
static void random_step(FILE *log, ml_suzy_math *math, bool faulty, uint64_t *now, uint64_t *seed)
{
    static const uint16_t addresses[] = {
        ML_MATHA, ML_MATHA, ML_MATHB, ML_MATHC, ML_MATHD,  ML_MATHE,  ML_MATHE,  ML_MATHH,
        ML_MATHM, ML_MATHJ, ML_MATHN, ML_MATHP, ML_SPRSYS, ML_SPRSYS, ML_SPRSYS, 0xFC04};
    static const unsigned waits[] = {10, 45, 50, 200, 500, 500};
    uint16_t address = addresses[test_random(seed) % COUNT_OF(addresses)];
    unsigned kind = test_random(seed) % 8, wait = waits[test_random(seed) % COUNT_OF(waits)];
    uint8_t value = (uint8_t)(test_random(seed) % 4 ? test_random(seed) : 0xFF);
    if (test_random(seed) % 16 == 0) {
        ml_suzy_math_sprites_drawn(math, *now);
        fputs("write SPRGO 01\n", log);
    } else if (kind < 4) {
        value &= address == ML_SPRSYS ? 0xC4 : 0xFF;
        ml_suzy_math_write(math, address, value, *now);
        fprintf(log, "write %X %02X\n", address, value);
    } else if (kind < 6) {
        *now += wait;
        fprintf(log, "wait %u\n", wait);
    } else {
        unsigned fault = faulty && test_random(seed) % 8 == 0 ? 0x80U >> value % 3 : 0;
        fprintf(log, "read %X %02X\n", address, ml_suzy_math_read(math, address, *now) ^ fault);
    }
}

/* Through the sprite addresses, which start nothing. */
static void write_operands(FILE *log, ml_suzy_math *math, uint64_t *seed)
{
    enum { FIRST = 0xFC12, LAST = 0xFC2F };
    for (unsigned address = FIRST; address <= LAST; address++) {
        uint8_t value = (uint8_t)test_random(seed);
        ml_suzy_math_write(math, (uint16_t)address, value, 0);
        fprintf(log, "write %X %02X\n", address, value);
    }
}

/* What a block with these assumptions would give. The caller frees it. */
static char *random_log(const struct choice *truth, bool faulty, unsigned cases, unsigned steps,
                        uint64_t *seed)
{
    struct memory_stream stream;
    FILE *log = memory_stream_open(&stream);
    ml_suzy_math *math = ml_suzy_math_new();
    for (unsigned i = 0; i < ASSUMPTIONS; i++)
        ck_assert(ml_suzy_math_assume(math, truth->list[i], NULL, 0));
    fputs("chip suzy\n", log);
    for (unsigned i = 0; i < cases; i++) {
        uint64_t now = 0;
        ml_suzy_math_reset(math);
        fputs("case\nread SPRSYS 00\n", log);
        if (i < SET_UP_CASES)
            write_operands(log, math, seed);
        for (unsigned step = 0; step < steps; step++)
            random_step(log, math, faulty, &now, seed);
    }
    ml_suzy_math_free(math);
    return memory_stream_close(&stream);
}

START_TEST(agrees_with_trying_everything)
{
    uint64_t seed = (uint64_t)_i;
    struct choice truth;
    choose(&truth, ASSUMPTIONS, test_random(&seed));
    char *log = random_log(&truth, false, 2, 25, &seed);

    /* An open value has no list of combinations to try, so power-on is held. */
    bool possible[ASSUMPTIONS][CHIP_MAX_RIVALS] = {0};
    struct choice trial = {.list[POWER_ON] = truth.list[POWER_ON]};
    for (uint64_t number = 0; choose(&trial, POWER_ON, number) == 0; number++)
        if (!outcome_of(log, strlen(log),
                        &(struct replay_options){.settings = {trial.list, ASSUMPTIONS}})
                 .tally.mismatches)
            for (unsigned i = 0; i < POWER_ON; i++)
                possible[i][trial.values[i]] = true;

    struct fit_verdict verdict =
        outcome_of(log, strlen(log),
                   &(struct replay_options){{&truth.list[POWER_ON], 1}, .fit = true})
            .verdict;
    for (unsigned i = 0; i < POWER_ON; i++)
        for (unsigned value = 0; value < value_count(i); value++)
            ck_assert_int_eq(verdict.assumptions[i].values[value].fits, possible[i][value]);
    free(log);
}
END_TEST

/* The first log has a case too long to hold back. */
START_TEST(never_rules_out_the_truth)
{
    uint64_t seed = LOGS + (uint64_t)_i;
    struct choice truth;
    choose(&truth, ASSUMPTIONS, test_random(&seed));
    char *log =
        _i ? random_log(&truth, false, 24, 25, &seed) : random_log(&truth, false, 1, 1100, &seed);
    struct fit_verdict verdict =
        outcome_of(log, strlen(log), &(struct replay_options){.fit = true, .skip_damaged = true})
            .verdict;
    ck_assert_msg(!verdict.unexplained, "line %lu", verdict.first_unexplained.line);
    for (unsigned i = 0; i < ASSUMPTIONS; i++)
        ck_assert_msg(verdict.assumptions[i].values[truth.values[i]].fits, "%s", truth.list[i]);
    free(log);
}
END_TEST

START_TEST(equals_a_plain_replay_under_the_best_fit)
{
    uint64_t seed = 2 * LOGS + (uint64_t)_i;
    struct choice truth, best;
    choose(&truth, ASSUMPTIONS, test_random(&seed));
    char *log = random_log(&truth, _i % 2, SET_UP_CASES + 1, 25, &seed);
    struct outcome fitted =
        outcome_of(log, strlen(log), &(struct replay_options){.fit = true, .skip_damaged = true});
    for (unsigned i = 0; i < ASSUMPTIONS; i++) {
        const struct assumption_verdict *assumption = &fitted.verdict.assumptions[i];
        snprintf(best.texts[i], sizeof best.texts[i], "%s=%s", assumption->name, assumption->best);
        best.list[i] = best.texts[i];
    }
    struct outcome plain = outcome_of(
        log, strlen(log), &(struct replay_options){{best.list, ASSUMPTIONS}, .skip_damaged = true});
    ck_assert_uint_eq(fitted.verdict.unexplained, plain.tally.mismatches);
    ck_assert_uint_eq(fitted.digest, plain.digest);
    for (unsigned i = 0; i < ASSUMPTIONS; i++)
        ck_assert(!(plain.blamed >> i & 1 && fitted.verdict.assumptions[i].fitting));
    free(log);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("fit");
    TCase *tests = tcase_create("random logs");
    tcase_add_loop_test(tests, agrees_with_trying_everything, 0, LOGS);
    tcase_add_loop_test(tests, never_rules_out_the_truth, 0, LOGS);
    tcase_add_loop_test(tests, equals_a_plain_replay_under_the_best_fit, 0, QUICK_LOGS);
    suite_add_tcase(suite, tests);
    return suite;
}
