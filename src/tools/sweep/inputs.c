#include "tools/sweep/inputs.h"

#include "core/base/error.h"
#include <inttypes.h>
#include <stdio.h>

/* The ends of a range, 0, 1 and -1: a small sample spends all that it has on these. */
enum { CHIEF_EDGES = 5, SHUFFLE_ROUNDS = 4 };

struct value_words value_words(int64_t value, bool is_unsigned)
{
    struct value_words words;
    snprintf(words.text, sizeof words.text, is_unsigned ? "%" PRIu64 : "%" PRId64, value);
    return words;
}

/* One short, for all the values of 64 bits. */
static uint64_t range_size(const struct input_range *range)
{
    uint64_t span = (uint64_t)range->last - (uint64_t)range->first;
    return span + (span < UINT64_MAX);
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

static int64_t most_of(const struct c_type *type)
{
    return is_u64(type) ? (int64_t)UINT64_MAX : c_most(type);
}

static struct input_range whole_range(const struct sweep_variable *variable, int parameter)
{
    return (struct input_range){*variable, parameter, .first = c_least(variable->type),
                                .last = most_of(variable->type)};
}

void inputs_start(struct inputs *inputs, const struct prototype *prototype,
                  const struct sweep_layout *layout)
{
    *inputs = (struct inputs){0};
    for (unsigned i = 0; i < prototype->parameter_count; i++) {
        struct sweep_variable variable = {.type = &prototype->parameters[i].type};
        snprintf(variable.name, sizeof variable.name, "%.63s", prototype->parameters[i].name);
        if (!layout->objects[i].type)
            inputs->ranges[inputs->parameter_count++] = whole_range(&variable, (int)i);
    }
    count_combinations(inputs);
}

const struct input_range *inputs_of_parameter(const struct inputs *inputs, int parameter)
{
    for (unsigned i = 0; parameter >= 0 && i < inputs->parameter_count; i++)
        if (inputs->ranges[i].parameter == parameter)
            return &inputs->ranges[i];
    return NULL;
}

struct input_range *inputs_add(struct inputs *inputs, struct sweep_layout *layout,
                               const struct sweep_variable *part, ml_error *error)
{
    unsigned size = part->type->size, place = inputs->parameter_count;
    for (unsigned address = part->address; address < part->address + size; address++) {
        if (!(layout->roles[(uint16_t)address] & ROLE_INPUT))
            continue;
        struct input_range *other = &inputs->ranges[layout->input_at[(uint16_t)address]];
        if (other->variable.address == part->address && other->variable.type->size == size)
            return other;
        error_set(error, "'%s' overlaps the input '%s'", part->name, other->variable.name);
        return NULL;
    }
    if (place == MOST_ARGUMENTS) {
        error_set(error,
                  "with '%s' there would be more than the limit of %d inputs; hold some still with "
                  "--given",
                  part->name, MOST_ARGUMENTS);
        return NULL;
    }
    for (; place > 0 && inputs->ranges[place - 1].variable.address > part->address; place--)
        inputs->ranges[place] = inputs->ranges[place - 1];
    inputs->ranges[place] = whole_range(part, IN_MEMORY);
    inputs->parameter_count++;
    layout_mark(layout, part->address, size, ROLE_INPUT);
    for (unsigned i = place; i < inputs->parameter_count; i++) {
        const struct sweep_variable *moved = &inputs->ranges[i].variable;
        for (unsigned byte = 0; byte < moved->type->size; byte++)
            layout->input_at[(uint16_t)(moved->address + byte)] = (uint8_t)i;
    }
    count_combinations(inputs);
    return &inputs->ranges[place];
}

/* Ranges */

static bool parse_bound(struct lexer *lexer, const struct sweep_variable *variable, int64_t *bound)
{
    int64_t least = c_least(variable->type), most = most_of(variable->type);
    lexer_peek(lexer);
    size_t start = lexer->at;
    bool negative = !lexer_take(lexer, "+") && lexer_take(lexer, "-");
    uint64_t magnitude;
    if (!lexer_integer(lexer, &magnitude))
        return false;
    if (magnitude > (negative ? -(uint64_t)least : (uint64_t)most))
        return lexer_fail(lexer, start, "the type of '%.60s' holds only %" PRId64 "..%" PRIu64,
                          variable->name, least, (uint64_t)most);
    *bound = (int64_t)(negative ? -magnitude : magnitude);
    return true;
}

bool inputs_narrow(struct inputs *inputs, const struct input_range *range, struct lexer *lexer)
{
    struct input_range *narrowed = &inputs->ranges[range - inputs->ranges];
    size_t start = lexer->at;
    if (range->given)
        return lexer_fail(lexer, 0, "'%.60s' has a range already; give only one",
                          range->variable.name);
    if (!parse_bound(lexer, &range->variable, &narrowed->first))
        return false;
    narrowed->last = range->first;
    narrowed->given = true;
    bool has_last = lexer_take(lexer, "..");
    if (has_last && !parse_bound(lexer, &range->variable, &narrowed->last))
        return false;
    if (lexer_peek(lexer))
        return lexer_expected(lexer, has_last ? "the end of the range" : "'..'");
    if (is_below(range->last, range->first, is_u64(range->variable.type)))
        return lexer_fail(lexer, start, "the range is empty; put the lower number first");
    count_combinations(inputs);
    return true;
}

/* Edge values */

static int edge_index(const struct input_range *range, unsigned count, int64_t value)
{
    for (unsigned i = 0; i < count; i++)
        if (range->edges[i] == value)
            return (int)i;
    return -1;
}

static void offer_edge(struct input_range *range, uint64_t bits)
{
    int64_t value = (int64_t)bits;
    if (bits - (uint64_t)range->first <= (uint64_t)range->last - (uint64_t)range->first &&
        edge_index(range, range->edge_count, value) < 0 && range->edge_count < MOST_EDGE_VALUES)
        range->edges[range->edge_count++] = value;
}

static void offer_power_of_two(struct input_range *range, unsigned exponent)
{
    uint64_t power = UINT64_C(1) << exponent;
    const uint64_t nearby[] = {power, power - 1, power + 1};
    for (size_t i = 0; i < COUNT_OF(nearby); i++) {
        offer_edge(range, nearby[i]);
        offer_edge(range, -nearby[i]);
    }
}

/* Bytes' signs and carries are where 6502 code goes wrong, so their powers of two come first. */
static void list_edges(struct input_range *range)
{
    static const unsigned telling_exponents[] = {31, 15, 8, 7, 16, 24, 23, 32, 47, 48, 63};
    uint64_t first = (uint64_t)range->first, last = (uint64_t)range->last;
    const uint64_t chief[] = {first, last, 0, 1, UINT64_MAX, first + 1, last - 1};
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
        inputs->ranges[i].combined_edges =
            inputs->ranges[i].edge_count < each ? inputs->ranges[i].edge_count : each;
    inputs->edge_combinations = count_edge_combinations(inputs, each);
}

static void find_edges(const struct inputs *inputs, uint64_t number, int64_t *arguments)
{
    for (unsigned i = inputs->parameter_count; i-- > 0;) {
        const struct input_range *range = &inputs->ranges[i];
        arguments[i] = range->edges[number % range->combined_edges];
        number /= range->combined_edges;
    }
}

/* The reverse of find_edges. False unless every argument is an edge value. */
static bool number_edges(const struct inputs *inputs, const int64_t *arguments, uint64_t *number)
{
    *number = 0;
    for (unsigned i = 0; i < inputs->parameter_count; i++) {
        int index = edge_index(&inputs->ranges[i], inputs->ranges[i].combined_edges, arguments[i]);
        if (index < 0)
            return false;
        *number = *number * inputs->ranges[i].combined_edges + (unsigned)index;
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
        arguments[i] = (int64_t)((uint64_t)inputs->ranges[i].first + number % size);
        number /= size;
    }
}

/* With many arguments, few combinations of edges fit in a sample. So in every other draw, each
 * argument has an even chance of an edge value, and half of those are among the chief ones. */
static int64_t draw_argument(const struct input_range *range, uint64_t random, bool likes_edges)
{
    if (!likes_edges || random & 1)
        return (int64_t)((uint64_t)range->first + scramble(random) % range_size(range));
    bool chief = random & 2 && range->edge_count > CHIEF_EDGES;
    return range->edges[(random >> 2) % (chief ? CHIEF_EDGES : range->edge_count)];
}

static void find_at_random(const struct inputs *inputs, uint64_t draw, int64_t *arguments)
{
    if (inputs->combinations == MOST_INPUTS) { /* too many to number, or to meet twice */
        uint64_t random = scramble(inputs->seed) + draw;
        for (unsigned i = 0; i < inputs->parameter_count; i++) {
            random = scramble(random);
            arguments[i] =
                draw_argument(&inputs->ranges[i], random,
                              draw % 2 && inputs->ranges[i].combined_edges < CHIEF_EDGES);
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
    input->number = number;
    if (!inputs->sampled)
        find_in_order(inputs, number, input->arguments);
    else if (number < inputs->edge_combinations)
        find_edges(inputs, number, input->arguments);
    else if (number < inputs->combinations)
        find_at_random(inputs, number - inputs->edge_combinations, input->arguments);
}
