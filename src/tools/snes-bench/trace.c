#include "tools/snes-bench/trace.h"

#include "program/symbols/place.h"
#include "tools/snes-bench/disassemble.h"
#include "tools/trace/writer.h"
#include <inttypes.h>

static const char *name_address(const void *context, uint32_t address)
{
    const struct snes_trace *trace = context;
    return snes_decode(&trace->bench->rom, address).region == SNES_REGISTERS
               ? snes_register_name((uint16_t)address)
               : symbols_name_at(trace->plan.symbols, address);
}

static void trace_instruction(const struct snes_trace *trace, const struct snes_bench *bench)
{
    const struct trace_plan *plan = &trace->plan;
    const struct cpu816 *cpu = &bench->cpu;
    uint8_t bytes[CPU816_LONGEST_INSTRUCTION] = {0};
    char text[PLACE_SIZE], flags[] = "nvmxdizc";
    for (unsigned i = 0; i < sizeof bytes; i++)
        snes_bench_peek(bench, (bench->place & 0xFF0000) | (uint16_t)(cpu->pc + i), &bytes[i]);
    cpu816_disassemble(bytes, cpu, name_address, trace, text, sizeof text);
    for (unsigned i = 0; i < 8; i++)
        if (cpu->p << i & 0x80)
            flags[i] = "NVMXDIZC"[i];

    trace_begin(plan, bench->cycle, "cpu", "cpu");
    trace_place(plan, bench->place);
    trace_text_field(plan, "instruction", text);
    trace_fields(plan,
                 "\"registers\":{\"a\":%u,\"x\":%u,\"y\":%u,\"s\":%u,\"d\":%u,\"b\":%u,\"p\":%u,"
                 "\"emulation\":%s}",
                 cpu->a, cpu->x, cpu->y, cpu->s, cpu->d, cpu->data_bank, cpu->p,
                 cpu->emulation ? "true" : "false");
    trace_words(plan, "%-16s A=%04X X=%04X Y=%04X S=%04X D=%04X B=%02X %s%s", text, cpu->a, cpu->x,
                cpu->y, cpu->s, cpu->d, cpu->data_bank, flags, cpu->emulation ? " E" : "");
    trace_end(plan);
}

static void trace_interrupt(const struct trace_plan *plan, const struct snes_bench *bench)
{
    const char *name = bench->thread->entered_by == VECTOR816_NMI ? "NMI" : "IRQ";
    trace_begin(plan, bench->cycle, "interrupt", "cpu");
    trace_fields(plan, "\"interrupt\":\"%s\",\"line\":%u", name, bench->beam.v);
    trace_words(plan, "%s on line %u", name, bench->beam.v);
    trace_end(plan);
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

static void trace_access(const struct trace_plan *plan, const struct snes_bench *bench,
                         const struct snes_event *event)
{
    const char *access = event->kind == SNES_MATH_READ ? "read" : "write";
    const char *name = snes_register_name((uint16_t)event->address);
    bool by_hdma = bench->dma.in_hdma;
    char effect[64] = "";
    describe_access(bench, event, effect, sizeof effect);
    trace_begin(plan, bench->cycle, "math", "math");
    if (by_hdma && plan->format == TRACE_AS_TEXT)
        trace_words(plan, "%-20s ", "HDMA");
    else
        trace_place(plan, by_hdma ? bench->dma.hdma_enabled_at : bench->place);
    trace_fields(plan, "\"hdma\":%s,\"access\":\"%s\",\"register\":\"%s\",\"value\":%u",
                 by_hdma ? "true" : "false", access, name, event->value);
    trace_text_field(plan, "effect", effect);
    trace_words(plan, "%s %s $%02X%s%s", access, name, event->value, *effect ? ": " : "", effect);
    trace_end(plan);
}

static void trace_refresh(const struct trace_plan *plan, const struct snes_bench *bench)
{
    trace_begin(plan, bench->cycle, "refresh", "pause");
    trace_fields(plan, "\"clocks\":%d", SNES_REFRESH_CLOCKS);
    trace_words(plan, "DRAM refresh, in which the unit takes up to %d steps", SNES_REFRESH_STEPS);
    trace_end(plan);
}

/* The results as the cycle leaves them. */
static void trace_step(const struct trace_plan *plan, const struct snes_bench *bench)
{
    struct snes_alu alu = bench->math.alu;
    unsigned steps = alu.dividing ? SNES_DIVIDE_STEPS : SNES_MULTIPLY_STEPS;
    snes_alu_advance(&alu, bench->cycle + 1);
    unsigned step = steps - alu.steps_left;
    if (bench->cycle >= alu.done_at || step == 0)
        return;
    trace_begin(plan, bench->cycle, "step", "step");
    trace_fields(plan, "\"step\":%u,\"steps\":%u,\"rddiv\":%u,\"rdmpy\":%u", step, steps, alu.rddiv,
                 alu.rdmpy);
    trace_words(plan, "%2u of %-14u RDDIV=%04X RDMPY=%04X", step, steps, alu.rddiv, alu.rdmpy);
    trace_end(plan);
}

static void trace_bus(const struct trace_plan *plan, const struct snes_bench *bench,
                      const struct snes_event *event)
{
    static const char *const names[] = {"internal", "fetch", "read", "write"};
    const char *name = names[event->access];
    trace_begin(plan, bench->cycle, "bus", "bus");
    trace_fields(plan, "\"access\":\"%s\",\"clocks\":%u", name, event->clocks);
    if (event->access == SNES_INTERNAL) {
        trace_words(plan, "%-20s %u clocks", name, event->clocks);
    } else {
        trace_fields(plan, "\"address\":%" PRIu32 ",\"value\":%u", event->address, event->value);
        trace_words(plan, "%-5s $%06" PRIX32 " $%02X    %u clocks", name, event->address,
                    event->value, event->clocks);
    }
    trace_end(plan);
}

static void notify(void *context, const struct snes_bench *bench, const struct snes_event *event)
{
    const struct snes_trace *trace = context;
    const struct trace_plan *plan = &trace->plan;
    switch (event->kind) {
    case SNES_INSTRUCTION:
        trace_instruction(trace, bench);
        break;
    case SNES_INTERRUPT:
        trace_interrupt(plan, bench);
        break;
    case SNES_REFRESH:
        if (plan->kinds & TRACE_BUS || event->was_busy)
            trace_refresh(plan, bench);
        break;
    case SNES_CYCLE:
        if (plan->kinds & TRACE_BUS)
            trace_bus(plan, bench, event);
        if (plan->kinds & TRACE_MATH)
            trace_step(plan, bench);
        break;
    default:
        trace_access(plan, bench, event);
        break;
    }
}

void snes_trace_start(struct snes_trace *trace, struct snes_bench *bench)
{
    const struct trace_plan *plan = &trace->plan;
    unsigned kinds = 0;
    if (plan->kinds & TRACE_CPU)
        kinds |= 1U << SNES_INSTRUCTION | 1U << SNES_INTERRUPT;
    if (plan->kinds & TRACE_MATH)
        kinds |= 1U << SNES_MATH_READ | 1U << SNES_MATH_WRITE;
    if (plan->kinds & (TRACE_MATH | TRACE_BUS))
        kinds |= 1U << SNES_CYCLE | 1U << SNES_REFRESH;
    trace->bench = bench;
    trace->observer = (struct snes_observer){.kinds = kinds, .notify = notify, .context = trace};
    snes_bench_observe(bench, &trace->observer);
}
