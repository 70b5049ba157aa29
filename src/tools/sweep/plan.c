#include "tools/sweep/plan.h"

#include "support/os/memory.h"
#include <stdlib.h>
#include <zlib.h>

enum {
    /* A call that is a little too slow is let finish, so that its ticks can be told. */
    PATIENCE = 4,
    LEAST_GIVE_UP_TICKS = 10000,
    FEWEST_BLOCKS = 4096,
    /* A sample stops drawing after this many for each input wanted, and a few more. */
    MOST_DRAWS_EACH = 100,
    SPARE_DRAWS = 1 << 24,
};

uint64_t plan_give_up_ticks(const struct sweep_plan *plan)
{
    if (!plan->max_ticks)
        return USUAL_GIVE_UP_TICKS;
    uint64_t ticks = plan->max_ticks * PATIENCE;
    return ticks > LEAST_GIVE_UP_TICKS ? ticks : LEAST_GIVE_UP_TICKS;
}

void plan_finish(struct sweep_plan *plan)
{
    expression_free(plan->where.value);
    for (unsigned i = 0; i < plan->claim_count; i++) {
        expression_free(plan->claims[i].place);
        expression_free(plan->claims[i].value);
    }
    layout_free(&plan->layout);
}

struct sandbox *plan_sandbox(const struct sweep_plan *plan)
{
    struct sandbox *sandbox = sandbox_new(plan->origin);
    if (!sandbox)
        out_of_memory();
    return sandbox;
}

bool plan_wants(const struct sweep_plan *plan, const struct input *input,
                struct expression_fault *fault)
{
    struct formula_values values = {.plan = plan};
    struct evaluation evaluation = formula_evaluation(&values, input, fault);
    return !plan->where.value || term_integer(plan->where.value->root, &evaluation);
}

void plan_refill_sample(struct sweep_plan *plan)
{
    struct inputs *inputs = &plan->inputs;
    if (!inputs->sampled || !plan->where.value)
        return;
    uint64_t wanted = inputs->count, most = wanted * MOST_DRAWS_EACH + SPARE_DRAWS;
    struct expression_fault fault = {0}; /* ends the sample, whose sweep then reports it */
    struct input input;
    for (inputs->count = 0;
         wanted && inputs->count < most && inputs->count < inputs->combinations && !fault.reason;) {
        inputs_find(inputs, inputs->count++, &input);
        wanted -= plan_wants(plan, &input, &fault);
    }
}

static uLong add_number(uLong crc, uint32_t number)
{
    const Bytef bytes[] = {(Bytef)number, (Bytef)(number >> 8), (Bytef)(number >> 16),
                           (Bytef)(number >> 24)};
    return crc32(crc, bytes, sizeof bytes);
}

static uLong add_places(uLong crc, const struct routine_value *value)
{
    for (unsigned i = 0; i < value->type.size; i++)
        crc = add_number(crc, value->places[i].address);
    return crc;
}

/* A state ends in a CRC of its own, and the CRC of any such text is the same; so this is Adler's.
 */
static uint32_t state_checksum(const struct sweep_plan *plan)
{
    struct sandbox *copy = plan_sandbox(plan);
    size_t size = ml_lynx_state_size(plan->origin);
    uint8_t *state = allocate(size, 1);
    ml_lynx_save_state(sandbox_console(copy), state, size, NULL);
    uLong sum = adler32(1, state, (uInt)size);
    free(state);
    sandbox_free(copy);
    return (uint32_t)sum;
}

uint32_t plan_fingerprint(const struct sweep_plan *plan)
{
    const struct prototype *prototype = &plan->routine.prototype;
    const struct ml_suzy_math *math = &inspect_machine(plan->origin)->suzy.math;
    uLong crc = add_number(0, ml_cart_crc(inspect_cart(plan->origin)));
    crc = add_number(crc, state_checksum(plan));
    for (unsigned i = 0; i < ASSUMPTION_COUNT; i++)
        crc = add_number(crc, math->assumed[i]);
    crc = add_places(add_number(crc, prototype->address), &prototype->result);
    for (unsigned i = 0; i < prototype->parameter_count; i++)
        crc = add_places(crc, &prototype->parameters[i]);
    return (uint32_t)crc;
}

uint64_t block_size(uint64_t inputs)
{
    uint64_t size = inputs / FEWEST_BLOCKS;
    return size < 1 ? 1 : size > LARGEST_BLOCK ? LARGEST_BLOCK : size;
}

uint64_t shard_size(struct shard shard, uint64_t inputs)
{
    uint64_t size = block_size(inputs), full_blocks = inputs / size;
    uint64_t in_last_round = full_blocks % shard.count;
    return full_blocks / shard.count * size + (shard.number <= in_last_round       ? size
                                               : shard.number == in_last_round + 1 ? inputs % size
                                                                                   : 0);
}
