/* What `mathland snes --trace` prints: a line of text or of JSON for each event. */
#include "apps/cli/snes/snes.h"

#include "support/text/json.h"
#include "tools/snes-bench/disassemble.h"
#include <inttypes.h>

static void begin_text(const struct snes_bench *bench, const char *type)
{
    printf("%8" PRIu64 "  %-5s ", bench->cycle, type);
}

static void print_json(const struct snes_bench *bench, const char *type, json_t *fields)
{
    json_t *line = json_pack("{ss sI}", "type", type, "cycle", (json_int_t)bench->cycle);
    json_object_update_new(line, fields);
    json_print_line(line);
}

static const char *name_address(const void *context, uint32_t address)
{
    const struct snes_run *run = context;
    return snes_decode(&run->bench->rom, address).region == SNES_REGISTERS
               ? snes_register_name((uint16_t)address)
               : symbols_name_at(run->symbols, address);
}

static void trace_instruction(const struct snes_run *run, const struct snes_bench *bench)
{
    const struct cpu816 *cpu = &bench->cpu;
    uint8_t bytes[CPU816_LONGEST_INSTRUCTION] = {0};
    char text[PLACE_SIZE], place[PLACE_SIZE];
    for (unsigned i = 0; i < sizeof bytes; i++)
        snes_bench_peek(bench, (bench->place & 0xFF0000) | (uint16_t)(cpu->pc + i), &bytes[i]);
    cpu816_disassemble(bytes, cpu, name_address, run, text, sizeof text);
    if (run->json) {
        print_json(bench, "cpu",
                   json_pack("{si so so so}", "pc", (int)bench->place, "symbol",
                             snes_symbol_json(run, bench->place), "instruction",
                             json_safe_text(text), "registers", snes_registers_json(cpu)));
        return;
    }
    char flags[] = "nvmxdizc";
    for (unsigned i = 0; i < 8; i++)
        if (cpu->p << i & 0x80)
            flags[i] = "NVMXDIZC"[i];
    begin_text(bench, "cpu");
    printf("%-20s %-16s A=%04X X=%04X Y=%04X S=%04X D=%04X B=%02X %s%s\n",
           place_text(run->symbols, bench->place, place), text, cpu->a, cpu->x, cpu->y, cpu->s,
           cpu->d, cpu->data_bank, flags, cpu->emulation ? " E" : "");
}

static void trace_interrupt(const struct snes_run *run, const struct snes_bench *bench)
{
    const char *name = bench->thread->entered_by == VECTOR816_NMI ? "NMI" : "IRQ";
    if (run->json) {
        print_json(bench, "interrupt",
                   json_pack("{ss si}", "interrupt", name, "line", (int)bench->beam.v));
        return;
    }
    begin_text(bench, "cpu");
    printf("%s on line %u\n", name, bench->beam.v);
}

static void describe_access(const struct snes_bench *bench, const struct snes_event *event,
                            char *text, size_t size)
{
    const struct snes_alu *alu = &bench->math.alu;
    uint16_t address = (uint16_t)event->address;
    if (snes_starts_operation(address) && event->was_busy)
        snprintf(text, size, "the unit is busy, so nothing starts");
    else if (address == ML_SNES_WRMPYB)
        snprintf(text, size, "starts %u x %u", alu->wrmpya, event->value);
    else if (address == ML_SNES_WRDIVB)
        snprintf(text, size, "starts %u / %u", alu->wrdiv, event->value);
    else if (snes_is_alu_result(address) && alu->steps_left > 0)
        snprintf(text, size, "the unit is busy for %u more cycle%s", alu->steps_left,
                 alu->steps_left == 1 ? "" : "s");
    else if (address == ML_SNES_M7A)
        snprintf(text, size, "M7A is now $%04X", bench->math.ppu.a);
    else if (snes_is_ppu_result(address) && bench->math.ppu.drawing)
        snprintf(text, size, "Mode 7 is being drawn");
    else if (snes_is_ppu_result(address))
        snprintf(text, size, "%d x %d = %" PRId32, (int16_t)bench->math.ppu.a,
                 (int8_t)(bench->math.ppu.b >> 8), (int32_t)snes_ppu_product(&bench->math.ppu));
}

static void trace_access(const struct snes_run *run, const struct snes_bench *bench,
                         const struct snes_event *event)
{
    const char *access = event->kind == SNES_MATH_READ ? "read" : "write";
    const char *name = snes_register_name((uint16_t)event->address);
    uint32_t place = bench->dma.in_hdma ? bench->dma.hdma_enabled_at : bench->place;
    char effect[64] = "", where[PLACE_SIZE];
    describe_access(bench, event, effect, sizeof effect);
    if (run->json) {
        print_json(bench, "math",
                   json_pack("{si so sb ss ss si ss?}", "pc", (int)place, "symbol",
                             snes_symbol_json(run, place), "hdma", bench->dma.in_hdma, "access",
                             access, "register", name, "value", event->value, "effect",
                             *effect ? effect : NULL));
        return;
    }
    begin_text(bench, "math");
    printf("%-20s %s %s $%02X%s%s\n",
           bench->dma.in_hdma ? "HDMA" : place_text(run->symbols, place, where), access, name,
           event->value, *effect ? ": " : "", effect);
}

static void trace_refresh(const struct snes_run *run, const struct snes_bench *bench)
{
    if (run->json) {
        print_json(bench, "refresh", json_pack("{si}", "clocks", SNES_REFRESH_CLOCKS));
        return;
    }
    begin_text(bench, "pause");
    printf("DRAM refresh, in which the unit takes up to %d steps\n", SNES_REFRESH_STEPS);
}

/* The results as the cycle leaves them. */
static void trace_step(const struct snes_run *run, const struct snes_bench *bench)
{
    struct snes_alu alu = bench->math.alu;
    unsigned steps = alu.dividing ? SNES_DIVIDE_STEPS : SNES_MULTIPLY_STEPS;
    snes_alu_advance(&alu, bench->cycle + 1);
    unsigned step = steps - alu.steps_left;
    if (bench->cycle >= alu.done_at || step == 0)
        return;
    if (run->json) {
        print_json(bench, "step",
                   json_pack("{si si si si}", "step", (int)step, "steps", (int)steps, "rddiv",
                             alu.rddiv, "rdmpy", alu.rdmpy));
        return;
    }
    begin_text(bench, "step");
    printf("%2u of %-14u RDDIV=%04X RDMPY=%04X\n", step, steps, alu.rddiv, alu.rdmpy);
}

static void trace_bus(const struct snes_run *run, const struct snes_bench *bench,
                      const struct snes_event *event)
{
    static const char *const names[] = {"internal", "fetch", "read", "write"};
    bool is_internal = event->access == SNES_INTERNAL;
    if (run->json) {
        json_t *fields =
            json_pack("{ss si}", "access", names[event->access], "clocks", (int)event->clocks);
        if (!is_internal)
            json_object_update_new(fields, json_pack("{si si}", "address", (int)event->address,
                                                     "value", event->value));
        print_json(bench, "bus", fields);
        return;
    }
    begin_text(bench, "bus");
    if (is_internal)
        printf("%-20s %u clocks\n", names[event->access], event->clocks);
    else
        printf("%-5s $%06X $%02X    %u clocks\n", names[event->access], (unsigned)event->address,
               event->value, event->clocks);
}

static void notify(void *context, const struct snes_bench *bench, const struct snes_event *event)
{
    const struct snes_run *run = context;
    switch (event->kind) {
    case SNES_INSTRUCTION:
        trace_instruction(run, bench);
        break;
    case SNES_INTERRUPT:
        trace_interrupt(run, bench);
        break;
    case SNES_REFRESH:
        if (run->trace_plan.kinds & TRACE_BUS || event->was_busy)
            trace_refresh(run, bench);
        break;
    case SNES_CYCLE:
        if (run->trace_plan.kinds & TRACE_BUS)
            trace_bus(run, bench, event);
        if (run->trace_plan.kinds & TRACE_MATH)
            trace_step(run, bench);
        break;
    default:
        trace_access(run, bench, event);
        break;
    }
}

void snes_trace_start(struct snes_run *run)
{
    unsigned kinds = 0;
    if (run->trace_plan.kinds & TRACE_CPU)
        kinds |= 1U << SNES_INSTRUCTION | 1U << SNES_INTERRUPT;
    if (run->trace_plan.kinds & TRACE_MATH)
        kinds |= 1U << SNES_MATH_READ | 1U << SNES_MATH_WRITE;
    if (run->trace_plan.kinds & (TRACE_MATH | TRACE_BUS))
        kinds |= 1U << SNES_CYCLE | 1U << SNES_REFRESH;
    run->tracer = (struct snes_observer){.kinds = kinds, .notify = notify, .context = run};
    snes_bench_observe(run->bench, &run->tracer);
}
