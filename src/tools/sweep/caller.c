#include "tools/sweep/caller.h"

#include "support/os/memory.h"
#include <stdlib.h>
#include <string.h>

/* It fails anyway, and its start mostly shows what is to blame. */
enum { FOLLOWED_TICKS_OF_A_HANG = 10000 };

static void note_hazard(void *context, const struct occurrence *occurrence)
{
    struct caller *caller = context;
    struct call_hazards *hazards = &caller->hazards;
    /* What is given was set. Whatever else is unset is varied. */
    if (occurrence->kind == hazard_kind(HAZARD_UNSET) && caller->plan->given & SUZY_LEFTOVERS &&
        caller->plan->any_console)
        return;
    for (unsigned i = 0; i < hazards->count; i++)
        if (hazards->reports[i].kind == occurrence->kind &&
            (hazards->reports[i].place.address == occurrence->place.address ||
             occurrence->continues))
            return;
    if (hazards->count < KEPT_HAZARDS)
        hazards->reports[hazards->count++] = finding_of(occurrence);
}

static void watch_for_hazards(struct caller *caller)
{
    struct hazard_check *watch = caller->plan->watch;
    size_t *size = &caller->check_memory_size;
    caller->check = hazard_check_new(caller->lynx, note_hazard, caller);
    caller->check_memory = hazard_check_memory(caller->check, size);
    caller->check_memory_at_start = allocate(1, *size);
    memcpy(caller->check_memory_at_start, hazard_check_memory(watch ? watch : caller->check, size),
           *size);
}

static void change_model(ml_lynx *lynx)
{
    struct machine *machine = allocate(1, sizeof *machine);
    memcpy(machine, inspect_machine(lynx), inspect_machine_size(lynx));
    machine->model = machine->model == ML_LYNX_1 ? ML_LYNX_2 : ML_LYNX_1;
    machine->cpu.has_bit_instructions = machine->model == ML_LYNX_2;
    inspect_restore(lynx, machine);
    free(machine);
}

struct caller *caller_new(const struct sweep_plan *plan, const struct call_frame *frame,
                          unsigned abilities)
{
    static const struct path empty_path;
    struct sandbox *sandbox = plan_sandbox(plan);
    struct caller *caller = allocate(1, sizeof *caller);
    *caller = (struct caller){
        .plan = plan,
        .frame = frame,
        .give_up_ticks = plan_give_up_ticks(plan),
        .passes_inputs = plan->inputs.parameter_count == frame->prototype->parameter_count,
        .sandbox = sandbox,
        .lynx = sandbox_console(sandbox),
        .math = inspect_edit_math(sandbox_console(sandbox)),
        .path = &empty_path,
    };
    for (unsigned i = 0; i < plan->inputs.parameter_count; i++)
        caller->passes_inputs &= plan->inputs.ranges[i].parameter != IN_MEMORY;
    if (abilities & CALLER_HAS_OTHER_MODEL)
        change_model(caller->lynx);
    math_take_touched(caller->math);
    sandbox_mark(sandbox);
    if (abilities & CALLER_CHECKS)
        watch_for_hazards(caller);
    if (abilities & CALLER_FOLLOWS)
        caller->paths = paths_new(plan, frame, sandbox, caller->check);
    return caller;
}

void caller_free(struct caller *caller)
{
    if (!caller)
        return;
    hazard_check_free(caller->check);
    free(caller->check_memory_at_start);
    paths_free(caller->paths);
    sandbox_free(caller->sandbox);
    free(caller);
}

void plan_arguments(const struct sweep_plan *plan, const struct input *input,
                    int64_t arguments[PROTOTYPE_MOST_PARAMETERS])
{
    for (unsigned i = 0, next = 0; i < plan->routine.prototype.parameter_count; i++) {
        const struct sweep_variable *object = &plan->layout.objects[i];
        arguments[i] = object->type ? object->address : input->arguments[next++];
    }
}

static NOINLINE struct call_outcome call_in_full(struct caller *caller, const struct input *input,
                                                 const struct variant *variant, uint64_t most_ticks)
{
    const struct sweep_plan *plan = caller->plan;
    const struct sweep_layout *layout = &plan->layout;
    struct call_frame frame = *caller->frame;
    if (variant)
        variant_apply(variant, input, caller->math, &frame.before);
    if (variant && variant->choices[FACTOR_C_STACK])
        call_put_c_stack(&frame, plan->other_c_stack);
    if (variant && (variant->choices[FACTOR_MEMORY] || variant->choices[FACTOR_BANK]))
        for (size_t i = 0; i < layout->scratch.count; i++)
            if (variant_fills(variant, layout, i))
                sandbox_poke(caller->sandbox, layout->scratch.items[i],
                             variant_byte(variant, input, layout->scratch.items[i]));
    for (unsigned i = 0; i < plan->inputs.parameter_count; i++) {
        const struct input_range *range = &plan->inputs.ranges[i];
        for (unsigned byte = 0; range->parameter == IN_MEMORY && byte < range->variable.type->size;
             byte++)
            sandbox_poke(caller->sandbox, (uint16_t)(range->variable.address + byte),
                         (uint8_t)((uint64_t)input->arguments[i] >> 8 * byte));
    }
    int64_t arguments[PROTOTYPE_MOST_PARAMETERS];
    plan_arguments(plan, input, arguments);
    return call_run(&frame, caller->sandbox, arguments, most_ticks);
}

ALWAYS_INLINE struct call_outcome call_once(struct caller *caller, const struct input *input,
                                            const struct variant *variant, uint64_t most_ticks)
{
    sandbox_rewind(caller->sandbox);
    if (caller->check) {
        memcpy(caller->check_memory, caller->check_memory_at_start, caller->check_memory_size);
        caller->hazards.count = 0;
    }
    if (variant || !caller->passes_inputs)
        return call_in_full(caller, input, variant, most_ticks);
    return call_run(caller->frame, caller->sandbox, input->arguments, most_ticks);
}

static NOINLINE struct call_outcome call_and_follow(struct caller *caller,
                                                    const struct input *input,
                                                    const struct variant *variant, bool is_usual)
{
    struct call_outcome outcome = call_once(caller, input, variant, caller->give_up_ticks);
    caller->path = paths_find(caller->paths, is_usual);
    if (UNLIKELY(!caller->path)) {
        paths_begin_following(caller->paths);
        call_once(caller, input, variant,
                  outcome.end == CALL_NO_RETURN ? FOLLOWED_TICKS_OF_A_HANG : caller->give_up_ticks);
        caller->path = paths_end_following(caller->paths, outcome.end == CALL_RETURNED);
    }
    return outcome;
}

struct call_outcome caller_call(struct caller *caller, const struct input *input,
                                const struct variant *variant, bool is_usual)
{
    if (caller->paths)
        return call_and_follow(caller, input, variant, is_usual);
    return call_once(caller, input, variant, caller->give_up_ticks);
}

/* The block knows which assumptions had a say in its values. For two of them, the path also tells
 * whether those values mattered. */
factor_set caller_take_noticed(struct caller *caller)
{
    factor_set touched = math_take_touched(caller->math), noticed = caller->path->noticed;
    touched &= ~(FACTOR(ASSUME_REMAINDER) | FACTOR(ASSUME_EARLY_READ));
    return noticed | touched | FACTOR(FACTOR_C_STACK); /* varied only if it is known to matter */
}
