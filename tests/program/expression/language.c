#include "harness/suite.h"
#include "program/expression/expression.h"
#include "support/os/memory.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* Numbers */

enum { REFUSED = -1 };

static const struct {
    const char *text;
    int64_t strict, monitor, address, in_c;
} numbers[] = {
    {"10", 10, 10, 16, 10},
    {"0", 0, 0, 0, 0},
    {"10UL", 10, 10, 16, 10},
    {"0x1f", 31, 31, 31, 31},
    {"$1F", 31, 31, 31, REFUSED},
    {"%101", 5, 5, 5, REFUSED},
    {"010", REFUSED, 16, 16, 8},
    {"1F", REFUSED, 31, 31, REFUSED},
    {"1E3", REFUSED, 0x1E3, 0x1E3, REFUSED},
    {"1e3", REFUSED, REFUSED, 0x1E3, REFUSED},
    {"0b11", 3, 3, 0xB11, 3},
    {"0B11", REFUSED, REFUSED, 0xB11, 3},
    {"0B12", REFUSED, 0xB12, 0xB12, REFUSED},
    {"0b12", REFUSED, REFUSED, 0xB12, REFUSED},
    {"0b10000", 16, 16, 16, 16},
    {"'\\x41'", 65, 65, 65, 65},
    {"'ab'", REFUSED, REFUSED, REFUSED, REFUSED},
    {"09", REFUSED, 9, 9, REFUSED},
    {"$10000000000000000", REFUSED, REFUSED, REFUSED, REFUSED},
};

START_TEST(reads_a_number_in_each_notation)
{
    const int64_t expected[] = {numbers[_i].strict, numbers[_i].monitor, numbers[_i].address,
                                numbers[_i].in_c};
    for (enum notation notation = 0; notation <= NOTATION_C_SOURCE; notation++) {
        struct token token = lexer_next(&(struct lexer){numbers[_i].text, .notation = notation});
        bool is_whole = token.kind == TOKEN_NUMBER && token.length == strlen(numbers[_i].text);
        ck_assert_msg((is_whole ? (int64_t)token.number : REFUSED) == expected[notation],
                      "%s in notation %d", numbers[_i].text, notation);
    }
}
END_TEST

/* A caller that makes every place an input: p->x and p->y, or p[0] and p[1], and after() of them */

enum { PARTS = 2 };
static const int64_t inputs[2 * PARTS] = {-7, 3, 100, 200};

static struct term *read_name(struct parser *parser, const char *name, size_t at)
{
    if (strcmp(name, "p") == 0)
        return parser_add(parser, (struct term){TERM_NAME, .is_typed = true});
    if (strcmp(name, "after") != 0 || !lexer_take(&parser->lexer, "("))
        return parser_has_builtin(parser, name) ? parser_read_builtin(parser, name, at)
                                                : parser_refuse(parser, at, "no such name");
    struct term *place = parser_read(parser);
    if (!place || !lexer_require(&parser->lexer, ")"))
        return NULL;
    place->number += PARTS;
    return place;
}

static bool admit(struct parser *parser, struct term *term)
{
    (void)parser;
    term->number = term->kind == TERM_MEMBER  ? term->name[0] - 'x'
                   : term->kind == TERM_INDEX ? term->operands[1]->number
                                              : 0;
    term->kind = TERM_INPUT;
    term->is_typed = false;
    return true;
}

static struct expression *parse(const char *text, bool is_real, ml_error *error)
{
    static const struct names names = {read_name, .admit = admit};
    return expression_parse(&(struct parser){{text, .error = error}, &names, .is_real = is_real});
}

START_TEST(lets_its_caller_make_places_into_inputs)
{
    struct expression_fault fault = {0};
    struct evaluation evaluation = {inputs, .fault = &fault};
    struct expression *whole = parse("p->x * p[1] + *p + after(p->y)", false, NULL);
    struct expression *real = parse("after(*p) / 8 + p.y", true, NULL);
    ck_assert_int_eq(term_integer(whole->root, &evaluation), -21 - 7 + 200);
    ck_assert_double_eq(term_real(real->root, &evaluation), 15.5);
    expression_free(whole);
    expression_free(real);
}
END_TEST

START_TEST(refuses_operators_of_other_languages)
{
    static const char *const texts[] = {"8 >>> 1", "1 <> 2", "1 < 2 < 3", "1 =< 2", "7 // 2"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        ck_assert_msg(!parse(texts[i], false, NULL), "%s", texts[i]);
}
END_TEST

/* Random expressions. Each is built from the bottom up, its value by the host's own operators, and
 * its text with only the brackets that the table of the C standard's section 6.5 calls for. */

enum { CHOICE_LEVEL = 0, ORDER_LEVEL = 7, UNARY_LEVEL = 11 };

struct sample {
    char *text;
    int64_t value;
    bool is_void; /* it divides by zero, or shifts by a negative count */
    unsigned level;
};

static uint64_t draw(uint64_t *seed, uint64_t range)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return (*seed >> 24) % range;
}

static struct sample make(uint64_t *seed, unsigned depth);

static struct sample make_operand(uint64_t *seed, unsigned depth, unsigned least_level)
{
    struct sample sample = make(seed, depth - 1);
    char *bare = sample.text;
    sample.text = allocate_text(sample.level < least_level ? "(%s)" : "%s", bare);
    free(bare);
    return sample;
}

static struct sample make_leaf(uint64_t *seed)
{
    uint64_t part = draw(seed, 3 * (uint64_t)PARTS), value = draw(seed, 9);
    if (part < PARTS)
        return (struct sample){allocate_text("p[%d]", (int)part), inputs[part], false, UNARY_LEVEL};
    if (draw(seed, 4) == 0)
        value = (value << draw(seed, 64)) - draw(seed, 2);
    uint64_t form = draw(seed, 3);
    char *text = form == 0   ? allocate_text("%" PRIu64, value)
                 : form == 1 ? allocate_text("$%" PRIX64, value)
                             : allocate_text("0x%" PRIx64 "UL", value);
    return (struct sample){text, (int64_t)value, false, UNARY_LEVEL};
}

static struct sample make_unary(uint64_t *seed, unsigned depth)
{
    struct sample operand = make_operand(seed, depth, UNARY_LEVEL);
    uint64_t u = (uint64_t)operand.value, which = draw(seed, 6);
    const uint64_t values[] = {0 - u, ~u, !u, u, u % 256, u / 256 % 256};
    struct sample sample = {allocate_text("%c %s", "-~!+<>"[which], operand.text),
                            (int64_t)values[which], operand.is_void, UNARY_LEVEL};
    free(operand.text);
    return sample;
}

static struct sample make_binary(uint64_t *seed, unsigned depth)
{
    static const struct {
        const char *mark;
        unsigned level;
    } marks[] = {{"||", 1}, {"&&", 2}, {"/", 10}, {"%", 10}, {"<<", 8}, {">>", 8},
                 {"*", 10}, {"+", 9},  {"-", 9},  {"<", 7},  {">", 7},  {"<=", 7},
                 {">=", 7}, {"==", 6}, {"!=", 6}, {"&", 5},  {"^", 4},  {"|", 3}};
    uint64_t which = draw(seed, COUNT_OF(marks));
    unsigned level = marks[which].level;
    struct sample left = make_operand(seed, depth, level + (level == ORDER_LEVEL));
    struct sample right = make_operand(seed, depth, level + 1);
    int64_t a = left.value, b = right.value, product, sum, difference;
    __builtin_mul_overflow(a, b, &product);
    __builtin_add_overflow(a, b, &sum);
    __builtin_sub_overflow(a, b, &difference);
    int64_t divisor = b == 0 || (a == INT64_MIN && b == -1) ? 1 : b, doubled = a, halved = a;
    for (int64_t i = 0; i < b && i < 64; i++) {
        __builtin_add_overflow(doubled, doubled, &doubled);
        halved = halved / 2 - (halved % 2 < 0);
    }
    const int64_t values[] = {a || b,  a && b, a / divisor, a % divisor, doubled, halved,
                              product, sum,    difference,  (a < b),     (a > b), (a <= b),
                              a >= b,  a == b, a != b,      (a & b),     (a ^ b), (a | b)};
    bool skips_right = which < 2 && (a != 0) == (which == 0);
    bool has_no_value = ((which == 2 || which == 3) && b == 0) || (level == 8 && b < 0);
    struct sample sample = {allocate_text("%s %s %s", left.text, marks[which].mark, right.text),
                            values[which],
                            left.is_void || (right.is_void && !skips_right) || has_no_value, level};
    free(left.text);
    free(right.text);
    return sample;
}

static struct sample make_choice(uint64_t *seed, unsigned depth)
{
    struct sample condition = make_operand(seed, depth, CHOICE_LEVEL + 1);
    struct sample yes = make(seed, depth - 1), no = make(seed, depth - 1);
    struct sample sample = condition.value ? yes : no;
    sample.text = allocate_text("%s?%s:%s", condition.text, yes.text, no.text);
    sample.is_void |= condition.is_void;
    sample.level = CHOICE_LEVEL;
    free(condition.text);
    free(yes.text);
    free(no.text);
    return sample;
}

static struct sample make(uint64_t *seed, unsigned depth)
{
    uint64_t shape = depth == 0 ? 0 : draw(seed, 10);
    if (shape < 2)
        return make_leaf(seed);
    return (shape == 2 ? make_unary : shape == 3 ? make_choice : make_binary)(seed, depth);
}

START_TEST(agrees_with_the_host_on_random_expressions)
{
    enum { ROUNDS = 5000 };
    uint64_t seed = 1;
    unsigned with_value = 0;
    for (unsigned round = 0; round < ROUNDS; round++) {
        struct sample sample = make(&seed, 4);
        struct expression_fault fault = {0};
        ml_error error;
        struct expression *expression = parse(sample.text, false, &error);
        if (!expression)
            ck_abort_msg("%s: %s", sample.text, error.message);
        int64_t value =
            term_integer(expression->root, &(struct evaluation){inputs, .fault = &fault});
        if (sample.is_void != (fault.reason != NULL) || (!sample.is_void && value != sample.value))
            ck_abort_msg("%s gave %" PRId64 ", not %" PRId64, sample.text, value, sample.value);
        with_value += !sample.is_void;
        expression_free(expression);
        free(sample.text);
    }
    ck_assert_uint_gt(with_value, ROUNDS / 2);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("the language of expressions");
    TCase *cases = tcase_create("all");
    tcase_add_loop_test(cases, reads_a_number_in_each_notation, 0, COUNT_OF(numbers));
    tcase_add_test(cases, lets_its_caller_make_places_into_inputs);
    tcase_add_test(cases, refuses_operators_of_other_languages);
    tcase_add_test(cases, agrees_with_the_host_on_random_expressions);
    suite_add_tcase(suite, cases);
    return suite;
}
