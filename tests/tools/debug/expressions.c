#include "core/lynx/inspect.h"
#include "harness/console.h"
#include "harness/suite.h"
#include "program/symbols/symbols.h"
#include "tools/debug/location.h"
#include <stdlib.h>
#include <string.h>

static struct test_console console;
static struct symbols *symbols;
static struct scope scope;

static void set_up(void)
{
    static const char labels[] = "al 300 ._count\nal 400 .x\nal 500 .face\nal 600 .main@loop\n";
    console = test_console_idle();
    symbols = symbols_parse(NULL, labels, strlen(labels), "labels", NULL);
    scope = (struct scope){.lynx = console.lynx, .now = 1000, .symbols = symbols};
    struct machine *machine = malloc(sizeof *machine);
    *machine = *inspect_machine(console.lynx);
    machine->cpu.a = 0xFE, machine->cpu.x = 2, machine->cpu.p = CPU_FLAG_C;
    machine->cpu.now = scope.now;
    inspect_restore(console.lynx, machine);
    free(machine);
    memcpy(ml_lynx_ram(console.lynx) + 0x300, "\x34\x12\x00\x80", 4);
    ml_lynx_poke(console.lynx, ML_MATHD, 7);
    ml_lynx_poke(console.lynx, ML_MATHB, 6);
    ml_lynx_poke(console.lynx, ML_MATHA, 1);
}

static void tear_down(void)
{
    symbols_free(symbols);
    test_console_free(console);
}

static const struct {
    const char *text;
    int64_t value;
} values[] = {
    {"10", 10},
    {"$10", 16},
    {"0x1f", 31},
    {"0200", 0x200},
    {"1F", 31},
    {"FC52", 0xFC52},
    {"%101", 5},
    {"'A'", 65},
    {"#$05", 5},
    {"0", 0},
    {"1 + 2 * 3", 7},
    {"(1 + 2) * 3", 9},
    {"10 - 3 - 2", 5},
    {"7 % 4", 3},
    {"7 %10", 7},
    {"-7 / 2", -3},
    {"1 << 4 | 1", 17},
    {"6 & 3 ^ 1", 3},
    {"1 < 2 == 2 >= 2", 1},
    {"~0", -1},
    {"!5", 0},
    {"0 && 1 / 0", 0},
    {"2 || 1 / 0", 1},
    {"1 && 2", 1},
    {"<$1234", 0x34},
    {">$1234", 0x12},
    {"1 << 64", 0},
    {"-8 >> 99", -1},
    {"(1 << 63) / -1", INT64_MIN},
    {"A", 0xFE},
    {"$a", 0xFE},
    {"$A", 10},
    {"signed(A)", -2},
    {"C + Z", 1},
    {"$pc", 0x200},
    {"x", 0x400},
    {"X", 2},
    {"$x", 2},
    {"count", 0x300},
    {"_count+1", 0x301},
    {"face", 0x500},
    {"@loop", 0x600},
    {"[count]", 0x34},
    {"*300", 0x34},
    {"[count + X + 1]", 0x80},
    {"{count}", 0x1234},
    {"{2F6 + 10}", 0x1234},
    {"signed(long(count))", -0x7FFFEDCC},
    {"AB", 262},
    {"cd", 7},
    {"ABCD", 0x01060007},
    {"$ABCD", 0xABCD},
    {"EFGH", 262 * 7},
    {"MATHB", 6},
    {"&MATHB", 0xFC54},
    {"[MATHB]", 6},
    {"{EFGH}", 262 * 7},
    {"busy", 1},
    {"ticks", 1000},
    {"count->$200", 0x2FE},
    {"C?count:x", 0x300},
    {"Z?1 / 0:main@loop", 0x600},
    {"&[count + 1]", 0x301},
    {"'\\n' + 5u", 15},
};

START_TEST(an_expression_has_its_value)
{
    ml_error error;
    struct typed_value value;
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        ck_assert_msg(evaluate_number(values[i].text, &scope, &value, &error), "%s: %s",
                      values[i].text, error.message);
        ck_assert_msg(value.number == values[i].value, "%s gave %lld", values[i].text,
                      (long long)value.number);
    }
}
END_TEST

static void expect_refusal(const char *text, const char *message)
{
    ml_error error;
    struct typed_value value;
    ck_assert_msg(!evaluate_number(text, &scope, &value, &error), "%.40s", text);
    ck_assert_msg(strstr(error.message, message), "%.40s: %s", text, error.message);
}

START_TEST(a_bad_expression_is_explained)
{
    expect_refusal("", "expected a number or a name, but the text ends");
    expect_refusal("(1", "expected ')'");
    expect_refusal("[1}", "expected ']', but found '}'");
    expect_refusal("1 2", "expected an operator, but found '2'");
    expect_refusal("A = 1", "compare with ==");
    expect_refusal("cuont", "did you mean 'count'");
    expect_refusal("beef", "write $beef");
    expect_refusal("$q", "neither");
    expect_refusal("%2", "binary");
    expect_refusal("99999999999999999999", "too large");
    expect_refusal("count->x", "not known to be a pointer");
    expect_refusal("&X", "no address");
    expect_refusal("[C ? 1 : 2]", "cannot start with a condition");
    expect_refusal("1 % 0", "divides by zero");
    expect_refusal("[$10000]", "not an address");
    expect_refusal("value", "only in a watchpoint");
}
END_TEST

static char *repeat(const char *part, size_t count)
{
    size_t length = strlen(part);
    char *text = calloc(count * length + 2, 1);
    for (size_t i = 0; i < count * length; i++)
        text[i] = part[i % length];
    text[count * length] = '1';
    return text;
}

START_TEST(limits_hold)
{
    static const char *const cases[][2] = {
        {"(", "nested deeper"}, {"-", "nested deeper"}, {"1+", "terms"}, {"z", "longer than"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text = repeat(cases[i][0], 100000);
        expect_refusal(text, cases[i][1]);
        free(text);
    }
    struct typed_value value;
    char *text = repeat("-", EXPRESSION_DEPTH_LIMIT);
    ck_assert(evaluate_number(text, &scope, &value, NULL));
    free(text);
}
END_TEST

START_TEST(a_range_starts_in_hexadecimal)
{
    static const struct {
        const char *text;
        unsigned first, last;
    } ranges[] = {{"200", 0x200, 0x200},
                  {"beef:16", 0xBEEF, 0xBEFE},
                  {"80..8F", 0x80, 0x8F},
                  {"count+10:2", 0x30A, 0x30B},
                  {"count..x", 0x300, 0x400},
                  {"EFGH", 0xFC60, 0xFC63},
                  {"MATHD..MATHA", 0xFC52, 0xFC55},
                  {"0:65536", 0, 0xFFFF}};
    struct address_range range;
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        ck_assert_msg(location_of_memory(ranges[i].text, &scope, &range, NULL), "%s",
                      ranges[i].text);
        ck_assert_uint_eq(range.first, ranges[i].first);
        ck_assert_uint_eq(range.last, ranges[i].last);
    }
    ck_assert(!location_of_memory("FFFF:2", &scope, &range, NULL));
    ck_assert(!location_of_memory("90..80", &scope, &range, NULL));
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("expressions");
    TCase *cases = tcase_create("all");
    tcase_add_checked_fixture(cases, set_up, tear_down);
    tcase_add_test(cases, an_expression_has_its_value);
    tcase_add_test(cases, a_bad_expression_is_explained);
    tcase_add_test(cases, limits_hold);
    tcase_add_test(cases, a_range_starts_in_hexadecimal);
    suite_add_tcase(suite, cases);
    return suite;
}
