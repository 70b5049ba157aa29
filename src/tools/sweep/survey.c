/* What is learnt before a sweep, by calling the routine on a small sample and by letting the
 * program run on: which memory is scratch, which parts of objects are inputs, what interrupts
 * do, and whether the C stack's place matters. */
#include "tools/sweep/trial.h"

#include "core/cart/cart.h"
#include "core/suzy/math_flow.h"
#include "support/os/memory.h"
#include <stdlib.h>

enum {
    SURVEY_CALLS = 1024,
    SURVEY_DRAWS = 1 << 18, /* since --where may leave out most */
    SURVEY_TICKS = ML_TICKS_PER_SECOND / 2,
    LOOKAHEAD_TICKS = ML_TICKS_PER_SECOND,
    LOOKS = 50, /* at RAM, in that time */
    /* A small sweep spends about this many calls on fills. */
    FILLED_CALLS = 1 << 18,
};

/* The program's future */

struct lookahead {
    struct sweep_plan *plan;
    bool in_handler;
};

static void see_flow(void *context, enum cpu_flow kind, uint16_t from)
{
    struct lookahead *lookahead = context;
    (void)from;
    if (kind == CPU_FLOW_IRQ || kind == CPU_FLOW_NMI || kind == CPU_FLOW_RTI)
        lookahead->in_handler = kind != CPU_FLOW_RTI;
}

static void see_suzy(void *context, const struct bus_access *access)
{
    struct lookahead *lookahead = context;
    uint8_t offset = (uint8_t)access->address;
    bool disturbs_math = offset == SUZY_SPRSYS || offset == SUZY_SPRGO ||
                         math_parts_read(offset, UINT8_MAX) & PARTS_LETTERS;
    if (lookahead->in_handler && access->kind == CPU_CYCLE_WRITE && disturbs_math &&
        !lookahead->plan->handler_uses_block) {
        lookahead->plan->handler_uses_block = true;
        lookahead->plan->handler_place = access->instruction;
    }
}

static void look_ahead(struct sweep_plan *plan)
{
    const struct machine *now = inspect_machine(plan->origin);
    ml_lynx *lynx = ml_lynx_new(inspect_cart(plan->origin), now->model, NULL);
    struct lookahead lookahead = {plan, false};
    struct observer observer = {.context = &lookahead,
                                .before_suzy_access = see_suzy,
                                .ignores_math_waits = true,
                                .flow = see_flow};
    if (!lynx)
        out_of_memory();
    inspect_restore(lynx, now);
    observer_add(lynx, &observer);
    const uint8_t *ram = inspect_machine(lynx)->ram;
    while (ml_lynx_ticks(lynx) < now->cpu.now + LOOKAHEAD_TICKS) {
        ml_lynx_run(lynx, ml_lynx_ticks(lynx) + LOOKAHEAD_TICKS / LOOKS);
        for (unsigned address = 0; address < CPU_DECODED_START; address++)
            plan->layout.roles[address] |= ram[address] != now->ram[address] ? ROLE_SET_LATER : 0;
    }
    ml_lynx_free(lynx);
}

/* The sample */

/* The objects hold zeros or random bytes, since their parts are not yet inputs. */
static struct variant object_filler(const struct sweep_layout *layout)
{
    struct variant variant = {0};
    for (size_t i = 0; i < layout->scratch.count; i++) {
        if (!(layout->roles[layout->scratch.items[i]] & ROLE_IN_OBJECT))
            continue;
        variant.first_byte = variant.choices[FACTOR_MEMORY] ? variant.first_byte : i;
        variant.end_byte = i + 1;
        variant.choices[FACTOR_MEMORY] = 1;
    }
    return variant;
}

/* Gives its inputs in turn, and again if they are few. Its user counts the ticks, and frees it. */
struct survey_sample {
    const struct sweep_plan *plan;
    struct inputs inputs;
    struct input input;
    uint64_t draws, calls, ticks;
};

static struct survey_sample *sample_new(const struct sweep_plan *plan)
{
    struct survey_sample *sample = allocate(1, sizeof *sample);
    sample->plan = plan;
    sample->inputs = plan->inputs;
    inputs_sample(&sample->inputs, SURVEY_CALLS, 0);
    return sample;
}

static bool sample_next(struct survey_sample *sample)
{
    while (sample->draws < SURVEY_DRAWS && sample->ticks < SURVEY_TICKS) {
        struct expression_fault fault = {0};
        inputs_find(&sample->inputs, sample->draws % sample->inputs.combinations, &sample->input);
        sample->input.number = sample->draws++;
        if (plan_wants(sample->plan, &sample->input, &fault))
            return sample->calls++ < SURVEY_CALLS;
    }
    return false;
}

static void survey_routine(struct sweep_plan *plan, const struct call_frame *frame, uint8_t *uses)
{
    struct caller *caller = caller_new(plan, frame, CALLER_FOLLOWS);
    struct survey_sample *sample = sample_new(plan);
    struct variant variant = object_filler(&plan->layout);
    while (sample_next(sample)) {
        variant.fill = (unsigned)(scramble(sample->calls) % 4);
        sample->ticks += caller_call(caller, &sample->input, &variant, true).ticks;
    }
    free(sample);
    const struct footprint *footprint = paths_footprint(caller->paths);
    bool has_seen_several = plan->inputs.count > 1 || plan->inputs.parameter_count == 0;
    for (unsigned address = 0; address < ML_RAM_SIZE; address++) {
        uses[address] |= footprint->uses[address];
        if (has_seen_several && footprint->paths &&
            footprint->writing_paths[address] == footprint->paths)
            layout_mark(&plan->layout, address, 1, ROLE_ALWAYS_WRITTEN);
    }
    caller_free(caller);
}

/* Puts the end of a page at each of the arguments' bytes, and at the first locals. Nearly every C
 * routine uses the pointer, so to try this on every input would make a sweep many times slower. */
static bool find_harmful_c_stack(struct sweep_plan *plan)
{
    enum { LOCALS = 8 };
    const struct call_frame *frame = &plan->routine.frame;
    uint16_t page = (uint16_t)((frame->c_stack_before - CPU_PAGE_SIZE / 2) & -CPU_PAGE_SIZE);
    if (!frame->prototype->has_c_stack ||
        !(plan->layout.roles[(uint16_t)(page - CPU_PAGE_SIZE)] & ROLE_STACK))
        return false;
    struct trial *trial = trial_new(plan, false);
    struct survey_sample *sample = sample_new(plan);
    bool found = false;
    while (!found && sample_next(sample) && trial_take(trial, &sample->input)) {
        struct attempt usual, moved;
        plan->other_c_stack =
            (uint16_t)(page + sample->calls % (frame->prototype->c_stack_bytes + LOCALS));
        trial_attempt(trial, &sample->input, NULL, &usual);
        trial_attempt(trial, &sample->input, &(struct variant){.choices[FACTOR_C_STACK] = 1},
                      &moved);
        found = usual.verdict == INPUT_PASSES && moved.verdict != INPUT_PASSES;
        sample->ticks += usual.call.ticks;
    }
    free(sample);
    trial_free(trial);
    return found;
}

/* Inputs */

/* Adds each part that has a scratch byte; with `uses`, only if one was read. */
static bool add_parts(struct sweep_plan *plan, const struct sweep_variable *whole,
                      const uint8_t *uses, ml_error *error)
{
    struct sweep_variables parts = {0};
    bool added = true;
    variable_parts(whole, &parts);
    for (const struct sweep_variable *part = parts.items; added && part < parts.items + parts.count;
         part++) {
        bool wanted = false;
        for (unsigned byte = 0; byte < part->type->size; byte++) {
            uint16_t address = (uint16_t)(part->address + byte);
            wanted |= (plan->layout.roles[address] & (ROLE_SCRATCH | ROLE_INPUT)) == ROLE_SCRATCH &&
                      (!uses || uses[address] & BYTE_READ_FIRST);
        }
        added = !wanted || inputs_add(&plan->inputs, &plan->layout, part, error);
    }
    free(parts.items);
    layout_list(&plan->layout);
    return added;
}

static bool add_named(struct sweep_plan *plan, ml_error *error)
{
    const struct sweep_variables *named = &plan->layout.named;
    layout_list(&plan->layout);
    for (size_t i = 0; i < named->count; i++)
        if (!add_parts(plan, &named->items[i], NULL, error))
            return false;
    return true;
}

/* What one call writes, the next may find. */
static void mark_written(struct sweep_plan *plan, const uint8_t *uses)
{
    struct sweep_layout *layout = &plan->layout;
    for (unsigned address = 0; address < CPU_DECODED_START; address++) {
        if (uses[address] & BYTE_PUSHED)
            layout_mark(layout, address, 1, ROLE_STACK | ROLE_TEMPORARY);
        if (!(uses[address] & BYTE_WRITTEN))
            continue;
        bool is_compared = plan->has_twin && !(layout->roles[address] & ROLE_TEMPORARY);
        layout_mark(layout, address, 1, ROLE_SCRATCH | (is_compared ? ROLE_OBSERVED : 0));
    }
}

bool plan_survey(struct sweep_plan *plan, ml_error *error)
{
    const struct sweep_variable *objects = plan->layout.objects;
    uint8_t *uses = allocate(ML_RAM_SIZE, 1);
    look_ahead(plan);
    bool good = add_named(plan, error);
    survey_routine(plan, &plan->routine.frame, uses);
    if (plan->has_twin)
        survey_routine(plan, &plan->twin.frame, uses);
    mark_written(plan, uses);
    good = good && add_named(plan, error);
    for (size_t i = 0; good && i < COUNT_OF(plan->layout.objects); i++)
        good = !objects[i].type || add_parts(plan, &objects[i], uses, error);
    free(uses);
    plan->varied =
        ((plan->any_console ? CONSOLE_FACTORS : 0) | (plan->checks_entry ? ENTRY_FACTORS : 0)) &
        ~plan->given;
    if (inspect_cart(plan->origin)->wants_lynx_2 &&
        inspect_machine(plan->origin)->model == ML_LYNX_2)
        plan->varied &= ~FACTOR(FACTOR_MODEL);
    if (!good || !plan->checks_entry || !find_harmful_c_stack(plan))
        plan->varied &= ~FACTOR(FACTOR_C_STACK);
    return good;
}

void plan_choose_fills(struct sweep_plan *plan)
{
    uint64_t fills = 2 + FILLED_CALLS / (plan->inputs.count ? plan->inputs.count : 1);
    plan->fills = fills < FEWEST_FILLS ? FEWEST_FILLS
                  : fills > MOST_FILLS ? MOST_FILLS
                                       : (unsigned)fills;
}
