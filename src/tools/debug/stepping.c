/* Where a step ends. Going forwards takes the first such place, and going back the last. */
#include "tools/debug/engine.h"

#include <string.h>

struct step step_begin(struct debugger *debugger, struct step_rule rule)
{
    struct step step = {rule, depth_of(debugger), interrupts_of(debugger),
                        .pc = machine_of(debugger)->cpu.pc};
    symbols_line_at(debugger->session->symbols, step.pc, &step.line);
    step.rule.by_line &= step.line.is_c; /* assembly goes by instructions, even in a macro */
    debugger->pause_depth = rule.out          ? (int)step.depth - 1
                            : rule.over_calls ? (int)step.depth
                                              : CALL_LIMIT;
    return step;
}

uint64_t step_horizon(const struct debugger *debugger)
{
    bool passing = (int)depth_of(debugger) > debugger->pause_depth;
    return passing || machine_of(debugger)->sleep.asleep ? NEVER : now_of(debugger);
}

/* As in gdb, code without lines is passed over, unless a return has led into it. */
static bool at_new_line(const struct debugger *debugger, const struct step *step, unsigned depth)
{
    struct source_line line;
    uint16_t pc = machine_of(debugger)->cpu.pc;
    if (interrupts_of(debugger) > step->interrupts)
        return false;
    if (!symbols_line_at(debugger->session->symbols, pc, &line))
        return depth < step->depth;
    bool same = depth == step->depth && step->line.file && line.number == step->line.number &&
                strcmp(line.file, step->line.file) == 0;
    return pc == line.start && !same;
}

bool step_ends_here(const struct debugger *debugger, const struct step *step)
{
    const struct machine *machine = machine_of(debugger);
    const struct step_rule *rule = &step->rule;
    unsigned depth = depth_of(debugger);
    if (machine->sleep.asleep || (int)depth > debugger->pause_depth)
        return false;
    if (rule->onwards && depth == step->depth && machine->cpu.pc <= step->pc)
        return false;
    /* Back from an interrupt that the step passes over, it stands where it stood before. */
    if (debugger->news == NEWS_RESUMED && depth >= step->depth &&
        (rule->over_calls || rule->by_line))
        return false;
    return !rule->by_line || at_new_line(debugger, step, depth);
}
