/* Hands each event to the unit's rules, and keeps the findings. */
#include "tools/snes-bench/check_state.h"

#include "support/os/memory.h"
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define KIND(name, remedy, weight)                                                                 \
    {                                                                                              \
        name, remedy, NULL, NULL, weight, FINDING_IN_CYCLES, NULL                                  \
    }

static const struct finding_kind kinds[] = {
    KIND("early-read", "add the missing cycles before the read; a NOP takes 2", FINDING_HAZARD),
    KIND("restart", "add the missing cycles before the write; a NOP takes 2", FINDING_HAZARD),
    KIND("unset-operand",
         "write every byte of the operands first; on the 5A22, WRMPYB or WRDIVB comes last",
         FINDING_HAZARD),
    KIND("overwritten", "read the results of one operation before starting the next",
         FINDING_HAZARD),
    KIND("interrupted",
         "keep the handler or HDMA away from this unit, or hold it off until the read",
         FINDING_HAZARD),
    KIND("spoiled-latch", "write both bytes of M7A, with no scroll or Mode 7 write between them",
         FINDING_HAZARD),
    KIND("mode7-read", "multiply during vertical or forced blank, or use the 5A22's multiplier",
         FINDING_HAZARD),
    KIND("long-wait", "take the spare cycles out, or do useful work in them", FINDING_NOTE),
};

/* Findings */

struct code_site *check_site(struct snes_check *check, uint32_t place)
{
    struct code_site **page = &check->sites[place >> 8];
    if (!*page)
        *page = allocate(0x100, sizeof **page);
    return *page + (place & 0xFF);
}

struct finding_record *check_count(struct snes_check *check, enum snes_finding_kind kind,
                                   uint32_t place, enum finding_outcome outcome, unsigned cycles)
{
    struct finding *finding =
        findings_reach(check->findings, &kinds[kind], (struct code_place){.address = place});
    if (!finding)
        return NULL;
    if (finding->count == 0) {
        finding->time = check->read_count > 0 ? check->reads[0].cycle : check->bench->cycle;
        *array_add(&check->records) = (struct finding_record){0};
    }
    struct finding_record *record = &check->records.items[finding - check->findings->items];
    record->finding = finding;
    if (finding->count > 0 && record->instruction == check->instructions)
        return NULL;
    bool is_worse = cycles == finding->margin
                        ? outcome > record->worst
                        : (cycles > finding->margin) == (kind != SNES_FOUND_LONG_WAIT);
    record->instruction = check->instructions;
    finding->outcomes[outcome]++;
    if (finding->count++ > 0 && !is_worse)
        return NULL;
    record->worst = outcome;
    finding->margin = cycles;
    return record;
}

void check_describe(struct finding_record *record, const char *cause_role, uint32_t cause,
                    const char *format, ...)
{
    if (!record)
        return;
    record->finding->cause_role = cause_role;
    record->finding->cause.address = cause;
    va_list values;
    va_start(values, format);
    vsnprintf(record->finding->message, sizeof record->finding->message, format, values);
    va_end(values);
}

/* Operands, which both units can lose to another thread */

unsigned check_slot(const struct snes_check *check)
{
    const struct snes_bench *bench = check->bench;
    return bench->dma.in_hdma ? HDMA_SLOT : (unsigned)(bench->thread - bench->threads);
}

struct register_write check_write(const struct snes_check *check, uint16_t address, unsigned value)
{
    const struct snes_bench *bench = check->bench;
    bool by_hdma = bench->dma.in_hdma;
    return (struct register_write){.thread = by_hdma ? HDMA_THREAD : bench->thread->serial,
                                   .place = by_hdma ? bench->dma.hdma_enabled_at : bench->place,
                                   .address = address,
                                   .value = (uint16_t)value};
}

const char *check_writer_role(const struct register_write *write)
{
    return write->thread == HDMA_THREAD ? "HDMA was enabled" : "that write is";
}

void check_set_input(struct snes_check *check, enum math_input input, uint16_t address,
                     unsigned value)
{
    check->threads[check_slot(check)].inputs[input] = check->inputs[input] =
        check_write(check, address, value);
}

/* A handler that puts the old value back does no harm. */
bool check_input_was_changed(struct snes_check *check, enum math_input input)
{
    const struct register_write *own = &check->threads[check_slot(check)].inputs[input];
    const struct register_write *last = &check->inputs[input];
    if (!own->thread || own->value == last->value)
        return false;
    check_describe(
        check_count(check, SNES_FOUND_INTERRUPTED, check->bench->place, OUTCOME_WRONG, 0),
        check_writer_role(last), last->place, "%s has changed %s from $%02X to $%02X",
        last->thread == HDMA_THREAD ? "HDMA" : "an interrupt handler",
        snes_register_name(last->address), own->value, last->value);
    return true;
}

/* Events */

static void notify(void *context, const struct snes_bench *bench, const struct snes_event *event)
{
    struct snes_check *check = context;
    struct thread_state *thread = &check->threads[check_slot(check)];
    uint16_t address = (uint16_t)event->address;
    switch (event->kind) {
    case SNES_INSTRUCTION:
        check_alu_settle(check);
        check->instructions++;
        snes_wait_add(&thread->wait, bench);
        check_alu_follow(check, thread);
        break;
    case SNES_INTERRUPT:
        check_alu_settle(check);
        check_alu_close(check, thread);
        memset(thread, 0, sizeof *thread);
        break;
    case SNES_REFRESH:
        check->latest.met_refresh = true;
        check->threads[check->latest.slot].own.met_refresh = true;
        break;
    case SNES_MATH_READ:
        check->result_was_read = true;
        (snes_is_alu_result(address) ? check_alu_read : check_ppu_read)(check, event);
        break;
    default:
        (snes_is_alu_input(address) ? check_alu_write : check_ppu_write)(check, event);
        break;
    }
}

struct snes_check *snes_check_new(struct snes_bench *bench, struct findings *findings,
                                  bool trusts_small_factors)
{
    struct snes_check *check = allocate(1, sizeof *check);
    check->bench = bench;
    check->findings = findings;
    check->trusts_small_factors = trusts_small_factors;
    check->observer =
        (struct snes_observer){.kinds = ~(1U << SNES_CYCLE), .notify = notify, .context = check};
    snes_bench_observe(bench, &check->observer);
    return check;
}

/* The end of the run */

/* Padding may also serve another wait, on another path or for another caller, with less to spare.
 */
static void conclude_long_wait(struct snes_check *check, struct finding *finding,
                               struct finding_record *record)
{
    for (size_t i = 0; i < record->padding.count; i++) {
        unsigned slack = check_site(check, record->padding.items[i])->least_slack;
        finding->margin = slack < finding->margin ? slack : finding->margin;
    }
    free(record->padding.items);
    snprintf(finding->message, sizeof finding->message,
             "the wait is %u cycle%s longer than it need be", finding->margin,
             finding->margin == 1 ? "" : "s");
    memset(finding->outcomes, 0, sizeof finding->outcomes);
    if (finding->margin == 0)
        finding->count = 0;
}

static void conclude(struct snes_check *check, struct finding *finding,
                     struct finding_record *record)
{
    if (finding->kind == &kinds[SNES_FOUND_LONG_WAIT]) {
        conclude_long_wait(check, finding, record);
    } else if (finding->kind == &kinds[SNES_FOUND_UNSET_OPERAND]) {
        const struct code_site *write = check_site(check, finding->cause.address);
        if (record->is_doubtful && write->excuse >= write->needs)
            finding->count = 0;
    } else if (record->is_doubtful && check_site(check, finding->cause.address)->may_drop) {
        size_t length = strlen(finding->message);
        snprintf(finding->message + length, sizeof finding->message - length,
                 "; it may have been dropped on purpose");
        finding->weight = FINDING_NOTE;
    } else if (check->trusts_small_factors &&
               finding->outcomes[OUTCOME_BY_SMALL_FACTOR] == finding->count) {
        finding->weight = FINDING_NOTE;
    }
}

uint64_t snes_check_finish(struct snes_check *check)
{
    check_alu_settle(check);
    for (unsigned slot = 0; slot < SNES_THREADS; slot++)
        check_alu_close(check, &check->threads[slot]);
    for (size_t i = 0; i < check->records.count; i++)
        conclude(check, &check->findings->items[i], &check->records.items[i]);

    bool has_judged = check->result_was_read || findings_distinct(check->findings, FINDING_HAZARD);
    uint64_t operations = has_judged ? check->operations : 0;
    for (size_t page = 0; page < COUNT_OF(check->sites); page++)
        free(check->sites[page]);
    free(check->records.items);
    free(check);
    return operations;
}
