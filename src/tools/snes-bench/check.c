/* Hands each event to the unit's rules, and keeps the findings. */
#include "tools/snes-bench/check_state.h"

#include "support/os/memory.h"
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name, *remedy;
} kinds[SNES_FINDING_KINDS] = {
    {"early-read", "add the missing cycles before the read; a NOP takes 2"},
    {"restart", "add the missing cycles before the write; a NOP takes 2"},
    {"overwritten", "read the results of one operation before starting the next"},
    {"interrupted", "keep the handler or HDMA away from this unit, or hold it off until the read"},
    {"spoiled-latch", "write both bytes of M7A, with no scroll or Mode 7 write between them"},
    {"mode7-read", "multiply during vertical or forced blank, or use the 5A22's multiplier"},
    {"long-wait", "take the spare cycles out, or do useful work in them"},
};

const char *snes_finding_name(enum snes_finding_kind kind)
{
    return kinds[kind].name;
}

const char *snes_finding_remedy(enum snes_finding_kind kind)
{
    return kinds[kind].remedy;
}

/* Findings */

struct code_site *check_site(struct snes_check *check, uint32_t place)
{
    struct code_site **page = &check->sites[place >> 8];
    if (!*page)
        *page = allocate(0x100, sizeof **page);
    return *page + (place & 0xFF);
}

static struct finding_record *find_record(struct snes_check *check, enum snes_finding_kind kind,
                                          uint32_t place)
{
    size_t *number = &check_site(check, place)->findings[kind];
    if (*number)
        return &check->records[*number - 1];
    if (check->record_count == check->record_capacity) {
        check->record_capacity = 2 * check->record_capacity + 16;
        check->records = reallocate(check->records, check->record_capacity, sizeof *check->records);
    }
    *number = ++check->record_count;
    uint64_t cycle = check->read_count > 0 ? check->reads[0].cycle : check->bench->cycle;
    check->records[*number - 1] =
        (struct finding_record){.finding = {.kind = kind, .place = place, .first_cycle = cycle}};
    return &check->records[*number - 1];
}

struct finding_record *check_count(struct snes_check *check, enum snes_finding_kind kind,
                                   uint32_t place, enum snes_outcome outcome, unsigned cycles)
{
    struct finding_record *record = find_record(check, kind, place);
    struct snes_finding *finding = &record->finding;
    if (finding->count > 0 && record->instruction == check->instructions)
        return NULL;
    bool is_worse = cycles == finding->cycles
                        ? outcome > record->worst
                        : (cycles > finding->cycles) == (kind != SNES_FOUND_LONG_WAIT);
    record->instruction = check->instructions;
    finding->outcomes[outcome]++;
    if (finding->count++ > 0 && !is_worse)
        return NULL;
    record->worst = outcome;
    finding->cycles = cycles;
    return record;
}

void check_describe(struct finding_record *record, const char *cause_role, uint32_t cause,
                    const char *format, ...)
{
    if (!record)
        return;
    record->finding.cause_role = cause_role;
    record->finding.cause = cause;
    va_list values;
    va_start(values, format);
    vsnprintf(record->finding.message, sizeof record->finding.message, format, values);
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
    if (bench->dma.in_hdma)
        return (struct register_write){HDMA_THREAD, bench->dma.hdma_enabled_at, address,
                                       (uint16_t)value};
    return (struct register_write){bench->thread->serial, bench->place, address, (uint16_t)value};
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
    check_describe(check_count(check, SNES_FOUND_INTERRUPTED, check->bench->place, SNES_WRONG, 0),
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
        (snes_is_alu_result(address) ? check_alu_read : check_ppu_read)(check, event);
        break;
    default:
        (snes_is_alu_input(address) ? check_alu_write : check_ppu_write)(check, event);
        break;
    }
}

struct snes_check *snes_check_new(struct snes_bench *bench, bool trusts_small_factors)
{
    struct snes_check *check = allocate(1, sizeof *check);
    check->bench = bench;
    check->trusts_small_factors = trusts_small_factors;
    check->observer =
        (struct snes_observer){.kinds = ~(1U << SNES_CYCLE), .notify = notify, .context = check};
    snes_bench_observe(bench, &check->observer);
    return check;
}

/* The end of the run */

/* Padding may also serve another wait, on another path or for another caller, with less to spare.
 */
static void conclude_long_wait(struct snes_check *check, struct finding_record *record)
{
    struct snes_finding *finding = &record->finding;
    for (size_t i = 0; i < record->padding_count; i++) {
        unsigned slack = check_site(check, record->padding[i])->least_slack;
        finding->cycles = slack < finding->cycles ? slack : finding->cycles;
    }
    free(record->padding);
    snprintf(finding->message, sizeof finding->message,
             "the wait is %u cycle%s longer than it need be", finding->cycles,
             finding->cycles == 1 ? "" : "s");
    memset(finding->outcomes, 0, sizeof finding->outcomes);
    if (finding->cycles == 0)
        finding->count = 0;
}

static void conclude(struct snes_check *check, struct finding_record *record)
{
    struct snes_finding *finding = &record->finding;
    if (finding->kind == SNES_FOUND_LONG_WAIT) {
        conclude_long_wait(check, record);
    } else if (record->is_doubtful && check_site(check, finding->cause)->result_was_read) {
        size_t length = strlen(finding->message);
        snprintf(finding->message + length, sizeof finding->message - length,
                 "; at other times it is read, so it may have been dropped on purpose");
    } else {
        finding->is_hazard = !check->trusts_small_factors ||
                             finding->outcomes[SNES_BY_SMALL_FACTOR] < finding->count;
    }
}

struct snes_findings snes_check_finish(struct snes_check *check)
{
    check_alu_settle(check);
    for (unsigned slot = 0; slot < SNES_THREADS; slot++)
        check_alu_close(check, &check->threads[slot]);
    struct snes_findings findings = {.items =
                                         allocate(check->record_count + 1, sizeof *findings.items),
                                     .operations = check->operations};
    for (size_t i = 0; i < check->record_count; i++) {
        conclude(check, &check->records[i]);
        if (check->records[i].finding.is_hazard)
            findings.items[findings.count++] = check->records[i].finding;
    }
    findings.hazards = findings.count;
    for (size_t i = 0; i < check->record_count; i++)
        if (!check->records[i].finding.is_hazard && check->records[i].finding.count > 0)
            findings.items[findings.count++] = check->records[i].finding;

    for (size_t page = 0; page < COUNT_OF(check->sites); page++)
        free(check->sites[page]);
    free(check->records);
    free(check);
    return findings;
}
