#include "tools/sweep/summary.h"

#include "support/os/memory.h"
#include "support/text/json.h"
#include <stdlib.h>
#include <string.h>

const char *verdict_kind_name(enum verdict_kind kind)
{
    static const char *const names[] = {
        [INPUT_PASSES] = "pass",
        [INPUT_NO_RETURN] = "no_return",
        [INPUT_BRK] = "brk",
        [INPUT_UNBALANCED] = "unbalanced",
        [INPUT_WRONG] = "wrong",
        [INPUT_TOO_SLOW] = "too_slow",
        [INPUT_HAZARD] = "hazard",
        [INPUT_OTHER_CONSOLE] = "other_console",
        [INPUT_CONVENTION] = "convention",
        [INPUT_STRAY_WRITE] = "stray_write",
        [INPUT_ENTRY_STATE] = "entry_state",
    };
    return names[kind];
}

const char *summary_keep(struct sweep_summary *summary, const char *text)
{
    json_t *copy = json_safe_text(text);
    return json_array_append_new(summary->storage, copy) == 0 ? json_string_value(copy) : "";
}

void summary_free(struct sweep_summary *summary)
{
    json_decref(summary->storage);
    free(summary->memory.items);
    summary->storage = NULL;
    summary->memory.items = NULL;
}

/* Findings */

static int compare_findings(const void *left, const void *right)
{
    const struct sweep_finding *a = left, *b = right;
    return a->inputs != b->inputs ? (a->inputs > b->inputs ? -1 : 1) : strcmp(a->name, b->name);
}

void summary_add_finding(struct sweep_summary *summary, struct sweep_finding finding)
{
    unsigned i = 0;
    while (i < summary->finding_count && strcmp(summary->findings[i].name, finding.name) != 0)
        i++;
    if (i < summary->finding_count)
        summary->findings[i].inputs += finding.inputs;
    else if (i < MOST_FINDINGS)
        summary->findings[summary->finding_count++] = finding;
    qsort(summary->findings, summary->finding_count, sizeof finding, compare_findings);
}

static void list_finding(struct sweep_summary *summary, const struct sweep_plan *plan,
                         unsigned factor, unsigned choice, uint64_t inputs)
{
    char name[FINDING_NAME_SIZE], text[FINDING_TEXT_SIZE];
    if (inputs == 0)
        return;
    factor_describe(factor, choice, inspect_machine(plan->origin), &plan->layout, name, text);
    summary_add_finding(summary, (struct sweep_finding){summary_keep(summary, name),
                                                        summary_keep(summary, text), inputs,
                                                        FACTOR(factor) & ENTRY_FACTORS});
}

static void list_findings(struct sweep_summary *summary, const struct sweep_plan *plan)
{
    const struct tally *tally = &summary->tally;
    for (unsigned factor = 0; factor < FACTOR_MEMORY; factor++)
        for (unsigned choice = 1; choice < MOST_CHOICES; choice++)
            list_finding(summary, plan, factor, choice, tally->blamed[factor][choice]);
    for (unsigned i = 0; i < tally->kept_bytes; i++)
        list_finding(summary, plan, FACTOR_MEMORY, tally->blamed_bytes[i].address,
                     tally->blamed_bytes[i].inputs);
}

/* Memory */

static long stretch_key(const struct used_stretch *stretch)
{
    return ((long)stretch->use * ML_RAM_SIZE + stretch->start) * 2 + !*stretch->name;
}

void summary_add_stretch(struct sweep_summary *summary, struct used_stretch stretch)
{
    size_t place = summary->memory.count;
    while (place > 0 && stretch_key(&summary->memory.items[place - 1]) > stretch_key(&stretch))
        place--;
    struct used_stretch *before = place ? &summary->memory.items[place - 1] : NULL;
    if (before && stretch_key(before) == stretch_key(&stretch)) {
        before->first = stretch.first < before->first ? stretch.first : before->first;
        before->last = stretch.last > before->last ? stretch.last : before->last;
        return;
    }
    *array_add(&summary->memory) = stretch;
    struct used_stretch *items = summary->memory.items;
    memmove(items + place + 1, items + place, (summary->memory.count - 1 - place) * sizeof stretch);
    items[place] = stretch;
}

static void list_byte(struct sweep_summary *summary, const struct sweep_layout *layout,
                      enum stretch_use use, uint16_t address)
{
    char name[VARIABLE_NAME_SIZE] = "";
    uint16_t start;
    if (address >> 8 == SUZY_PAGE && math_registers[address % MATH_END].letter &&
        (uint8_t)address < MATH_END) {
        snprintf(name, sizeof name, "the math registers");
        start = address = ML_MATHD;
    } else if (!layout_name(layout, address, name, &start)) {
        start = address / CPU_PAGE_SIZE * CPU_PAGE_SIZE;
    }
    summary_add_stretch(
        summary, (struct used_stretch){use, summary_keep(summary, name), start, address, address});
}

static void list_memory(struct sweep_summary *summary, const struct sweep_layout *layout,
                        const uint8_t *uses)
{
    for (unsigned address = 0; address < ML_RAM_SIZE; address++) {
        if (layout->roles[address] & ROLE_STACK || uses[address] & BYTE_PUSHED)
            continue;
        if (uses[address] & BYTE_READ_FIRST)
            list_byte(summary, layout, STRETCH_READ, (uint16_t)address);
        if (uses[address] & BYTE_WRITTEN)
            list_byte(summary, layout, STRETCH_WRITTEN, (uint16_t)address);
        if (uses[address] & BYTE_WRITTEN && address < CPU_DECODED_START &&
            layout_is_unaccounted(layout, (uint16_t)address))
            list_byte(summary, layout, STRETCH_UNFORESEEN, (uint16_t)address);
    }
}

const struct used_stretch *summary_unvaried(const struct sweep_summary *summary)
{
    const struct used_stretch *items = summary->memory.items;
    for (size_t late = 0; summary->subject.checks_entry && late < summary->memory.count; late++)
        for (size_t read = 0;
             items[late].use == STRETCH_UNFORESEEN && items[read].use == STRETCH_READ; read++)
            if (items[read].first <= items[late].last && items[late].first <= items[read].last)
                return &items[late];
    return NULL;
}

/* The whole */

void summary_describe_plan(struct sweep_subject *subject, const struct sweep_plan *plan)
{
    subject->routine = plan->routine.prototype.name;
    subject->version = ml_version();
    subject->parameter_count = plan->inputs.parameter_count;
    for (unsigned i = 0; i < subject->parameter_count; i++) {
        const struct input_range *range = &plan->inputs.ranges[i];
        subject->parameters[i] =
            (struct swept_parameter){range->variable.name, range->first, range->last,
                                     range->parameter == IN_MEMORY, is_u64(range->variable.type)};
    }
    subject->inputs = plan->inputs.count;
    subject->sampled = plan->inputs.sampled && plan->inputs.count < plan->inputs.combinations;
    subject->seed = plan->inputs.seed;
    subject->max_ticks = plan->max_ticks;
    subject->tolerance = plan->tolerance;
    subject->any_console = plan->any_console;
    subject->check = plan->check;
    subject->checks_entry = plan->checks_entry;
    subject->modulo = plan->modulo;
    subject->fingerprint = plan_fingerprint(plan);
}

void summary_make(struct sweep_summary *summary, const struct sweep_subject *subject,
                  const struct sweep_plan *plan, const struct sweep_result *result,
                  command_writer *write_command, void *context)
{
    *summary = (struct sweep_summary){
        .subject = *subject,
        .shard = plan->shard,
        .complete = result->complete,
        .first_untried = result->first_untried,
        .tally = result->tally,
        .storage = json_array(),
    };
    list_findings(summary, plan);
    list_memory(summary, &plan->layout, result->uses);
    for (unsigned i = 0; i < summary->tally.kept_failures; i++) {
        const struct input *input = &summary->tally.first_failures[i];
        struct variant variant;
        summary_explain(summary, plan, input, &summary->failures[i], &variant);
        char *command = write_command(context, input, &variant);
        summary->failures[i].command = summary_keep(summary, command);
        free(command);
    }
}
