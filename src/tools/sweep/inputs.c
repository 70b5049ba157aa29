#include "tools/sweep/inputs.h"

#include "program/expression/lexer.h"
#include <inttypes.h>

/* The ends of a range, 0, 1 and -1: a small sample spends all that it has on these. */
enum { CHIEF_EDGES = 5, SHUFFLE_ROUNDS = 4 };

static uint64_t range_size(const struct input_range *range)
{
    return (uint64_t)(range->last - range->first) + 1;
}

static uint64_t capped_product(uint64_t a, uint64_t b)
{
    return a > MOST_INPUTS / b ? MOST_INPUTS : a * b;
}

static void count_combinations(struct inputs *inputs)
{
    inputs->combinations = 1;
    for (unsigned i = 0; i < inputs->parameter_count; i++)
        inputs->combinations = capped_product(inputs->combinations, range_size(&inputs->ranges[i]));
    inputs->count = inputs->combinations;
}

void inputs_start(struct inputs *inputs, const struct prototype *prototype)
{
    *inputs = (struct inputs){.parameter_count = prototype->parameter_count};
    for (unsigned i = 0; i < inputs->parameter_count; i++) {
        inputs->ranges[i].first = c_least(&prototype->parameters[i].type);
        inputs->ranges[i].last = c_most(&prototype->parameters[i].type);
    }
    count_combinations(inputs);
}

/* Ranges */

static bool parse_bound(struct lexer *lexer, const struct routine_value *parameter, int64_t *bound)
{
    int64_t least = c_least(&parameter->type), most = c_most(&parameter->type);
    lexer_peek(lexer);
    size_t start = lexer->at;
    bool negative = !lexer_take(lexer, "+") && lexer_take(lexer, "-");
    uint64_t magnitude;
    if (!lexer_integer(lexer, &magnitude))
        return false;
    if (magnitude > (uint64_t)(negative ? -least : most))
        return lexer_fail(lexer, start, "the type of '%.60s' holds only %" PRId64 "..%" PRId64,
                          parameter->name, least, most);
    *bound = negative ? -(int64_t)magnitude : (int64_t)magnitude;
    return true;
}

static bool parse_range(struct lexer *lexer, struct inputs *inputs,
                        const struct prototype *prototype)
{
    char name[LEXER_NAME_SIZE];
    if (!lexer_take_name(lexer, name))
        return lexer_expected(lexer, "NAME=FIRST..LAST");
    int index = prototype_find_parameter(prototype, name);
    if (index < 0)
        return lexer_fail(lexer, 0, "the prototype has no parameter '%.60s'", name);
    struct input_range *range = &inputs->ranges[index];
    if (range->given)
        return lexer_fail(lexer, 0, "'%.60s' has a range already; give only one", name);
    if (!lexer_take(lexer, "="))
        return lexer_expected(lexer, "'='");

    size_t start = lexer->at;
    if (!parse_bound(lexer, &prototype->parameters[index], &range->first))
        return false;
    range->last = range->first;
    range->given = true;
    bool has_last = lexer_take(lexer, "..");
    if (has_last && !parse_bound(lexer, &prototype->parameters[index], &range->last))
        return false;
    if (lexer_peek(lexer))
        return lexer_expected(lexer, has_last ? "the end of the range" : "'..'");
    return range->first <= range->last ||
           lexer_fail(lexer, start, "the range is empty; put the lower number first");
}

bool inputs_narrow(struct inputs *inputs, const struct prototype *prototype, const char *text,
                   size_t *fault_at, ml_error *error)
{
    struct lexer lexer = {.text = text, .error = error};
    bool parsed = parse_range(&lexer, inputs, prototype);
    *fault_at = lexer.at;
    if (parsed)
        count_combinations(inputs);
    return parsed;
}

/* Edge values */

static int edge_index(const struct input_range *range, int64_t value)
{
    for (unsigned i = 0; i < range->edge_count; i++)
        if (range->edges[i] == value)
            return (int)i;
    return -1;
}

static void offer_edge(struct input_range *range, int64_t value)
{
    if (value >= range->first && value <= range->last && edge_index(range, value) < 0 &&
        range->edge_count < MOST_EDGE_VALUES)
        range->edges[range->edge_count++] = value;
}

static void offer_power_of_two(struct input_range *range, unsigned exponent)
{
    static const int nearby[] = {0, -1, 1};
    for (size_t i = 0; i < COUNT_OF(nearby); i++) {
        offer_edge(range, (INT64_C(1) << exponent) + nearby[i]);
        offer_edge(range, -(INT64_C(1) << exponent) - nearby[i]);
    }
}

/* Bytes' signs and carries are where 6502 code goes wrong, so their powers of two come first. */
static void list_edges(struct input_range *range)
{
    static const unsigned telling_exponents[] = {31, 15, 8, 7, 16, 24, 23};
    const int64_t chief[] = {range->first,     range->last,    0, 1, -1,
                             range->first + 1, range->last - 1};
    for (size_t i = 0; i < COUNT_OF(chief); i++)
        offer_edge(range, chief[i]);
    for (size_t i = 0; i < COUNT_OF(telling_exponents); i++)
        offer_power_of_two(range, telling_exponents[i]);
    for (unsigned exponent = 1; exponent < 31; exponent++)
        offer_power_of_two(range, exponent);
}

static uint64_t count_edge_combinations(const struct inputs *inputs, unsigned most_each)
{
    uint64_t count = 1;
    for (unsigned i = 0; i < inputs->parameter_count; i++) {
        unsigned edges = inputs->ranges[i].edge_count;
        count = capped_product(count, edges < most_each ? edges : most_each);
    }
    return count;
}

void inputs_sample(struct inputs *inputs, uint64_t count, uint64_t seed)
{
    if (count >= inputs->combinations)
        return;
    inputs->sampled = true;
    inputs->count = count;
    inputs->seed = seed;
    for (unsigned i = 0; i < inputs->parameter_count; i++)
        list_edges(&inputs->ranges[i]);

    unsigned each = 1;
    while (each < MOST_EDGE_VALUES &&
           count_edge_combinations(inputs, each + 1) <= (each < CHIEF_EDGES ? count : count / 2))
        each++;
    for (unsigned i = 0; i < inputs->parameter_count; i++)
        if (inputs->ranges[i].edge_count > each)
            inputs->ranges[i].edge_count = each;
    inputs->edge_combinations = count_edge_combinations(inputs, each);
}

static void find_edges(const struct inputs *inputs, uint64_t number, int64_t *arguments)
{
    for (unsigned i = inputs->parameter_count; i-- > 0;) {
        const struct input_range *range = &inputs->ranges[i];
        arguments[i] = range->edges[number % range->edge_count];
        number /= range->edge_count;
    }
}

/* The reverse of find_edges. False unless every argument is an edge value. */
static bool number_edges(const struct inputs *inputs, const int64_t *arguments, uint64_t *number)
{
    *number = 0;
    for (unsigned i = 0; i < inputs->parameter_count; i++) {
        int index = edge_index(&inputs->ranges[i], arguments[i]);
        if (index < 0)
            return false;
        *number = *number * inputs->ranges[i].edge_count + (unsigned)index;
    }
    return true;
}

/* Finding an input */

/* The output step of Steele, Lea and Flood's SplitMix64. */
uint64_t scramble(uint64_t number)
{
    number += UINT64_C(0x9E3779B97F4A7C15);
    number = (number ^ number >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    number = (number ^ number >> 27) * UINT64_C(0x94D049BB133111EB);
    return number ^ number >> 31;
}

/* A Feistel network shuffles the next power of four; going round again until the number is in
 * range makes that a shuffle of the combinations. */
static uint64_t shuffle(const struct inputs *inputs, uint64_t number)
{
    unsigned half = (unsigned)(65 - __builtin_clzll(inputs->combinations - 1)) / 2;
    uint64_t mask = (UINT64_C(1) << half) - 1, key = scramble(inputs->seed);
    do {
        for (uint64_t round = 0; round < SHUFFLE_ROUNDS; round++) {
            uint64_t low = number & mask;
            number = low << half | ((number >> half ^ scramble(key + (round << 32) + low)) & mask);
        }
    } while (number >= inputs->combinations);
    return number;
}

static void find_in_order(const struct inputs *inputs, uint64_t number, int64_t *arguments)
{
    for (unsigned i = inputs->parameter_count; i-- > 0;) {
        uint64_t size = range_size(&inputs->ranges[i]);
        arguments[i] = inputs->ranges[i].first + (int64_t)(number % size);
        number /= size;
    }
}

static void find_at_random(const struct inputs *inputs, uint64_t draw, int64_t *arguments)
{
    if (inputs->combinations == MOST_INPUTS) { /* too many to number, or to meet twice */
        uint64_t random = scramble(inputs->seed) + draw;
        for (unsigned i = 0; i < inputs->parameter_count; i++) {
            random = scramble(random);
            arguments[i] =
                inputs->ranges[i].first + (int64_t)(random % range_size(&inputs->ranges[i]));
        }
        return;
    }
    /* A draw that meets an edge combination takes a spare from the end of the shuffle. */
    for (uint64_t edges;; draw = inputs->combinations - 1 - edges) {
        find_in_order(inputs, shuffle(inputs, draw), arguments);
        if (!number_edges(inputs, arguments, &edges))
            return;
    }
}

void inputs_find(const struct inputs *inputs, uint64_t number, struct input *input)
{
    *input = (struct input){.number = number};
    if (!inputs->sampled)
        find_in_order(inputs, number, input->arguments);
    else if (number < inputs->edge_combinations)
        find_edges(inputs, number, input->arguments);
    else if (number < inputs->combinations)
        find_at_random(inputs, number - inputs->edge_combinations, input->arguments);
}
