/* Formulas, the numbering of inputs, and exact sums. */
#include "harness/suite.h"
#include "tools/sweep/exact_sum.h"
#include "tools/sweep/plan.h"
#include <math.h>
#include <stdio.h>
#include <string.h>

static struct sweep_plan plan;

static void start_plan(const char *prototype)
{
    ml_error error;
    ck_assert_msg(prototype_parse(prototype, NULL, &plan.routine.prototype, NULL, &error), "%s",
                  error.message);
    inputs_start(&plan.inputs, &plan.routine.prototype, &plan.layout);
}

/* Formulas */

static const struct input example = {.arguments = {-7, 3}};

static struct expression *parse(const char *text, enum formula_kind kind, size_t *at,
                                ml_error *error)
{
    start_plan("void 0(s8 a @A, u8 b @X)");
    return formula_parse(text, kind, &plan, at, error);
}

static double value_of(const char *text, enum formula_kind kind, struct expression_fault *fault)
{
    size_t at;
    ml_error error;
    struct expression *formula = parse(text, kind, &at, &error);
    ck_assert_msg(formula, "%s: %s", text, error.message);
    *fault = (struct expression_fault){0};
    struct evaluation evaluation = formula_evaluation(NULL, &example, fault);
    double value = kind == FORMULA_REAL ? term_real(formula->root, &evaluation)
                                        : (double)term_integer(formula->root, &evaluation);
    expression_free(formula);
    return value;
}

static const struct {
    const char *text;
    enum formula_kind kind;
    double value;
} values[] = {
    {"a * b >> 2", FORMULA_INTEGER, -6},
    {"1 + 2 * 3 << 1 & 12 | 1 ^ 3", FORMULA_INTEGER, 14},
    {"a / 2 * 10 + a % b", FORMULA_INTEGER, -31},
    {"10 - 3 - 2", FORMULA_INTEGER, 5},
    {"$10 + 0x10 + %11 + 0b1 + 10UL", FORMULA_INTEGER, 46},
    {"17 %10", FORMULA_INTEGER, 7},
    {"(u8)a + (signed char)200 + (long)(b)", FORMULA_INTEGER, 196},
    {"a < 0 == b >= 3 && !0 && ~a == 6", FORMULA_INTEGER, 1},
    {"b == 3 ? 1 : 1 / 0", FORMULA_INTEGER, 1},
    {"0 && 1 / 0 || 0 ? 1 : a ? 2 : 3", FORMULA_INTEGER, 2},
    {"$FFFFFFFF * $FFFFFFFF >> 32", FORMULA_INTEGER, 0xFFFFFFFE},
    {"((u64)a >> 60) + (b - 4 >> 60) + isqrt((u64)-1) - (b * a < 0)", FORMULA_INTEGER,
     4294967308.0},
    {"(1 << 63) / -1 == 1 << 63", FORMULA_INTEGER, 1},
    {"(a >> 100) + (b << 64)", FORMULA_INTEGER, -1},
    {"min(a, b) + max(a, b) + abs(a) + isqrt(99) + isqrt(1 << 62)", FORMULA_INTEGER, 2147483660.0},
    {"a / 2", FORMULA_REAL, -3.5},
    {"floor(a / 2) + round(-2.5) + ceil(.1) + 1e2", FORMULA_REAL, 94},
    {"sqrt(pow(b, 2) + 16) + log(exp(2))", FORMULA_REAL, 7},
    {"sin(pi / 6) + cos(pi) + atan2(1, -1) / pi", FORMULA_REAL, 0.25},
    {"atan2(-0, -1) / pi", FORMULA_REAL, 1},
    {"(a * b >> 2) + (int)2.9 + (0.5 < 0.6) + 5.5 % 2", FORMULA_REAL, -1.5},
};

START_TEST(works_formulas_out_as_c_does)
{
    struct expression_fault fault;
    ck_assert_double_eq_tol(value_of(values[_i].text, values[_i].kind, &fault), values[_i].value,
                            1e-9);
    ck_assert_ptr_null(fault.reason);
}
END_TEST

/* The fault is where `rest` begins. Some show in parsing, and some only for these arguments. */
static const struct {
    const char *start, *rest, *message;
    enum formula_kind kind;
} faults[] = {
    {"a * ", "", "the text ends", FORMULA_INTEGER},
    {"a * ", "* b", "only arithmetic", FORMULA_INTEGER},
    {"(a + b", "", "')'", FORMULA_INTEGER},
    {"a ", "= b", "an operator", FORMULA_INTEGER},
    {"a + ", "c", "has a, b", FORMULA_INTEGER},
    {"a * ", "0.5", "in integers", FORMULA_INTEGER},
    {"", "sqrt(b)", "isqrt", FORMULA_INTEGER},
    {"a & ", "FF", "no parameter 'FF'", FORMULA_INTEGER},
    {"a & ", "7F", "before hexadecimal", FORMULA_INTEGER},
    {"", "99999999999999999999", "64 bits", FORMULA_INTEGER},
    {"0 < a ", "< 5", "do not chain", FORMULA_INTEGER},
    {"a", "^2", "pow", FORMULA_REAL},
    {"", "sqr(b)", "did you mean 'sqrt'", FORMULA_REAL},
    {"atan2(a", ")", "','", FORMULA_REAL},
    {"a ", "% (b - 3)", "divides by zero", FORMULA_INTEGER},
    {"b ", "<< a", "negative count", FORMULA_INTEGER},
    {"1 + ", "sqrt(a)", "no finite value", FORMULA_REAL},
    {"", "log(b - 3)", "no finite value", FORMULA_REAL},
    {"a / 2 ", ">> 1", "whole number", FORMULA_REAL},
};

START_TEST(points_at_a_formula_s_fault)
{
    char text[100];
    ml_error error;
    struct expression_fault fault = {.reason = error.message};
    snprintf(text, sizeof text, "%s%s", faults[_i].start, faults[_i].rest);
    struct expression *formula = parse(text, faults[_i].kind, &fault.at, &error);
    if (formula)
        value_of(text, faults[_i].kind, &fault);
    expression_free(formula);
    ck_assert_msg(fault.reason && strstr(fault.reason, faults[_i].message), "%s: %s", text,
                  fault.reason);
    ck_assert_uint_eq(fault.at, strlen(faults[_i].start));
}
END_TEST

START_TEST(refuses_a_formula_that_is_too_deep)
{
    char text[2000] = {0};
    size_t at;
    ml_error error;
    memset(text, '(', sizeof text - 1);
    ck_assert_ptr_null(parse(text, FORMULA_INTEGER, &at, &error));
    ck_assert_ptr_nonnull(strstr(error.message, "nested deeper"));
}
END_TEST

/* Inputs */

/* The range is that of the second parameter. */
static struct inputs inputs_of(const char *prototype, const char *range)
{
    start_plan(prototype);
    ck_assert(!range ||
              inputs_narrow(&plan.inputs, &plan.inputs.ranges[1], &(struct lexer){.text = range}));
    return plan.inputs;
}

START_TEST(numbers_inputs_with_the_last_changing_fastest)
{
    struct inputs inputs = inputs_of("void 0(s8 a @A, u8 b @X)", "3..5");
    struct input walked = {0}, found = {0};
    ck_assert_uint_eq(inputs.count, 768);
    inputs_find(&inputs, 0, &walked);
    for (int a = -128; a < 128; a++) {
        for (int b = 3; b <= 5; b++, inputs_advance(&inputs, &walked)) {
            inputs_find(&inputs, walked.number, &found);
            ck_assert(walked.arguments[0] == a && walked.arguments[1] == b);
            ck_assert_mem_eq(&found, &walked, sizeof found);
        }
    }
}
END_TEST

START_TEST(a_sample_drawn_to_its_end_has_every_input_once)
{
    static const uint64_t sizes[] = {1, 9, 500, 2815};
    struct inputs inputs = inputs_of("void 0(s8 a @A, u8 b @X)", "10..20");
    bool seen[256][11] = {0};
    inputs_sample(&inputs, sizes[_i], (uint64_t)_i);
    for (uint64_t number = 0; number < 256 * 11; number++) {
        struct input input;
        inputs_find(&inputs, number, &input);
        bool *was_seen = &seen[input.arguments[0] + 128][input.arguments[1] - 10];
        ck_assert(!*was_seen);
        *was_seen = true;
    }
}
END_TEST

START_TEST(a_wide_sample_has_the_edges_and_then_spreads_out)
{
    static const int64_t edges[] = {INT32_MIN, INT32_MAX, 0, 1, -1};
    struct inputs inputs = inputs_of("void 0(s32 a @0, s32 b @4)", NULL);
    unsigned edge_pairs = 0, quadrants[4] = {0};
    inputs_sample(&inputs, 2000, 0);
    for (uint64_t number = 0; number < 2000; number++) {
        struct input input;
        inputs_find(&inputs, number, &input);
        for (unsigned i = 0; i < 25; i++)
            edge_pairs += input.arguments[0] == edges[i / 5] && input.arguments[1] == edges[i % 5];
        if (number >= 1000)
            quadrants[(input.arguments[0] < 0) * 2 + (input.arguments[1] < 0)]++;
    }
    ck_assert_uint_eq(edge_pairs, 25);
    for (unsigned i = 0; i < 4; i++)
        ck_assert_uint_gt(quadrants[i], 200);
}
END_TEST

START_TEST(shards_share_out_every_input)
{
    static const uint64_t totals[] = {1, 5, 4095, 8193, 458752, (UINT64_C(1) << 32) + 1};
    for (uint64_t count = 1; count < 12; count++) {
        uint64_t sum = 0;
        for (uint64_t number = 1; number <= count; number++)
            sum += shard_size((struct shard){number, count}, totals[_i]);
        ck_assert_uint_eq(sum, totals[_i]);
    }
}
END_TEST

/* Sums */

START_TEST(a_sum_does_not_depend_on_its_order)
{
    struct exact_sum forwards = {0}, halves[2] = {0}, read;
    char text[EXACT_SUM_TEXT_SIZE];
    double terms[1000];
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(terms); i++) {
        terms[i] = ldexp((double)test_random(&seed), (int)(test_random(&seed) % 300) - 200);
        exact_sum_add(&forwards, terms[i]);
    }
    for (size_t i = COUNT_OF(terms); i-- > 0;)
        exact_sum_add(&halves[i % 2], terms[i]);
    exact_sum_merge(&halves[0], &halves[1]);
    ck_assert(exact_sum_parse(&read, exact_sum_text(&halves[0], text)));
    ck_assert_mem_eq(&read, &forwards, sizeof read);

    struct exact_sum small_ones = {0};
    exact_sum_add(&small_ones, 0x1p53);
    for (int i = 0; i < 8; i++)
        exact_sum_add(&small_ones, 0.25);
    ck_assert(exact_sum_value(&small_ones) == 0x1p53 + 2);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("sweep parts");
    TCase *cases = tcase_create("all");
    tcase_add_loop_test(cases, works_formulas_out_as_c_does, 0, (int)COUNT_OF(values));
    tcase_add_loop_test(cases, points_at_a_formula_s_fault, 0, (int)COUNT_OF(faults));
    tcase_add_test(cases, refuses_a_formula_that_is_too_deep);
    tcase_add_test(cases, numbers_inputs_with_the_last_changing_fastest);
    tcase_add_loop_test(cases, a_sample_drawn_to_its_end_has_every_input_once, 0, 4);
    tcase_add_test(cases, a_wide_sample_has_the_edges_and_then_spreads_out);
    tcase_add_loop_test(cases, shards_share_out_every_input, 0, 6);
    tcase_add_test(cases, a_sum_does_not_depend_on_its_order);
    suite_add_tcase(suite, cases);
    return suite;
}
