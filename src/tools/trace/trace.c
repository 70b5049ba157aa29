#include "tools/trace/trace.h"

#include "core/base/error.h"
#include "core/cpu/disassemble.h"
#include "core/lynx/inspect.h"
#include "program/symbols/place.h"
#include "support/os/memory.h"
#include "support/text/text.h"
#include "tools/history/operations.h"
#include "tools/trace/math_print.h"
#include "tools/trace/vcd.h"
#include "tools/trace/writer.h"
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct trace {
    ml_lynx *lynx;
    struct trace_plan plan;
    struct operation_watch *operations;
    struct observer observer;
    uint8_t watched[ML_RAM_SIZE];
    struct bus_watch bus;
    struct vcd_writer vcd;
};

/* Options */

static const char *const kind_names[] = {"math", "cpu", "bus", NULL};
static const char *const format_names[] = {"text", "json", "log", "vcd", NULL};

static bool find_name(const char *const *names, const char *word, size_t length, unsigned *index)
{
    for (*index = 0; names[*index]; ++*index)
        if (strlen(names[*index]) == length && strncasecmp(names[*index], word, length) == 0)
            return true;
    return false;
}

bool trace_parse(const char *kinds, const char *format, struct trace_plan *plan, ml_error *error)
{
    char shown[40];
    unsigned index = TRACE_AS_TEXT;
    if (format && !find_name(format_names, format, strlen(format), &index))
        return error_set(error, "'%s' is no format of trace; choose text, json, log or vcd",
                         text_safe(shown, sizeof shown, format));
    plan->format = index;

    plan->kinds = 0;
    do {
        size_t length = strcspn(kinds, ",");
        if (!find_name(kind_names, kinds, length, &index))
            return error_set(error,
                             "cannot trace '%s'; choose from math, cpu and bus, as in math,cpu",
                             text_safe_bytes(shown, sizeof shown, kinds, length));
        plan->kinds |= 1U << index;
        kinds += length;
    } while (*kinds++);

    if (plan->format == TRACE_AS_LOG && plan->kinds != TRACE_MATH)
        return error_set(error, "a log holds only math; trace cpu and bus as text or json");
    if (plan->format == TRACE_AS_VCD && plan->kinds != TRACE_BUS)
        return error_set(error, "a VCD holds only the bus; trace math and cpu as text or json");
    return true;
}

/* What every line has */

static void begin_line(const struct trace *trace, const char *type, uint64_t tick, uint16_t place)
{
    trace_begin(&trace->plan, tick, type, type);
    trace_place(&trace->plan, place);
}

static void end_line(const struct trace *trace)
{
    if (!trace_end(&trace->plan))
        ml_lynx_stop(trace->lynx);
}

/* A register's name, or a label that is exactly at the address, or NULL. */
static const char *name_address(void *context, uint16_t address)
{
    const struct trace *trace = context;
    const char *name = hardware_register_name(address);
    if (name && !machine_hides_register(inspect_machine(trace->lynx), address))
        return name;
    return symbols_name_at(trace->plan.symbols, address);
}

/* Math */

static void begin_log(const struct trace *trace)
{
    FILE *stream = trace->plan.stream;
    char text[MATH_TEXT_SIZE];
    fprintf(stream, "chip suzy\nsource Emulator output, not from a console: Mathland %s\n# cart: ",
            ml_version());
    text_print(stream, trace->plan.cart_name ? trace->plan.cart_name : "unnamed");
    fprintf(
        stream, "\n# assumed: %s\n",
        math_format_assumptions(&inspect_machine(trace->lynx)->suzy.math, EVERY_ASSUMPTION, text));
}

static void trace_operation(void *context, uint16_t address, const struct math_record *record)
{
    const struct trace *trace = context;
    FILE *stream = trace->plan.stream;

    if (trace->plan.format == TRACE_AS_LOG) {
        char text[MATH_TEXT_SIZE], place[PLACE_SIZE];
        fprintf(stream, "case %s at tick %" PRIu64 ", %s\n", math_format_record(record, text),
                record->started, place_text(trace->plan.symbols, address, place));
        math_print_log(stream, record);
    } else {
        begin_line(trace, "math", record->started, address);
        if (trace->plan.format == TRACE_AS_JSON) {
            fputc(',', stream);
            math_print_json(stream, record);
        } else {
            math_print_text(stream, record);
        }
    }
    end_line(trace);
}

/* The CPU */

static const char *flag_letters(uint8_t p, char text[sizeof "NVDIZC"])
{
    static const uint8_t flags[] = {CPU_FLAG_N, CPU_FLAG_V, CPU_FLAG_D,
                                    CPU_FLAG_I, CPU_FLAG_Z, CPU_FLAG_C};
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        text[i] = (p & flags[i] ? "NVDIZC" : "......")[i];
    text[COUNT_OF(flags)] = '\0';
    return text;
}

static void trace_instruction(void *context, uint16_t address)
{
    const struct trace *trace = context;
    const struct cpu *cpu = &inspect_machine(trace->lynx)->cpu;
    uint8_t bytes[CPU_LONGEST_INSTRUCTION];
    char text[2 * SYMBOL_PLACE_SIZE], hex[2 * CPU_LONGEST_INSTRUCTION + 1], flags[sizeof "NVDIZC"];

    for (unsigned i = 0; i < CPU_LONGEST_INSTRUCTION; i++)
        bytes[i] = ml_lynx_peek(trace->lynx, (uint16_t)(address + i));
    unsigned length = cpu_disassemble(bytes, address, cpu->has_bit_instructions, name_address,
                                      context, text, sizeof text);
    snprintf(hex, sizeof hex, "%02X%02X%02X", bytes[0], bytes[1], bytes[2]);
    hex[2 * length] = '\0';

    begin_line(trace, "cpu", cpu->now, address);
    trace_fields(&trace->plan, "\"bytes\":\"%s\"", hex);
    trace_text_field(&trace->plan, "instruction", text);
    trace_fields(&trace->plan, "\"a\":%u,\"x\":%u,\"y\":%u,\"s\":%u,\"p\":%u", cpu->a, cpu->x,
                 cpu->y, cpu->s, cpu->p);
    trace_words(&trace->plan, "%-6s  %-20s A=%02X X=%02X Y=%02X S=%02X %s", hex, text, cpu->a,
                cpu->x, cpu->y, cpu->s, flag_letters(cpu->p, flags));
    end_line(trace);
}

static void trace_event(const struct trace *trace, const char *type, const char *event,
                        uint16_t place)
{
    begin_line(trace, type, ml_lynx_ticks(trace->lynx), place);
    trace_text_field(&trace->plan, "event", event);
    trace_words(&trace->plan, "%s", event);
    end_line(trace);
}

static void trace_interrupt(void *context, enum cpu_flow kind, uint16_t from)
{
    if (kind == CPU_FLOW_IRQ || kind == CPU_FLOW_NMI)
        trace_event(context, "cpu", kind == CPU_FLOW_IRQ ? "irq" : "nmi", from);
}

/* The bus */

static const char *cycle_name(enum cpu_cycle kind)
{
    switch (kind) {
    case CPU_CYCLE_OPCODE:
        return "opcode";
    case CPU_CYCLE_OPERAND:
        return "operand";
    case CPU_CYCLE_READ:
        return "read";
    case CPU_CYCLE_WRITE:
        return "write";
    default:
        return "dummy";
    }
}

static void trace_access(struct trace *trace, const struct bus_access *access)
{
    bool is_data = access->kind & (CPU_CYCLE_READ | CPU_CYCLE_WRITE);
    const char *name = is_data ? name_address(trace, access->address) : NULL;

    begin_line(trace, "bus", access->tick, access->instruction);
    trace_fields(&trace->plan, "\"cycle\":\"%s\",\"address\":%u,\"value\":%u",
                 cycle_name(access->kind), access->address, access->value);
    trace_words(&trace->plan, "%-7s $%04X %02X%s%s", cycle_name(access->kind), access->address,
                access->value, name ? "  " : "", name ? name : "");
    end_line(trace);
}

static void trace_cycle(void *context, const struct bus_cycle *cycle,
                        const struct bus_access *access)
{
    struct trace *trace = context;
    if (trace->plan.format == TRACE_AS_VCD) {
        vcd_draw(&trace->vcd, cycle);
        if (ferror(trace->plan.stream))
            ml_lynx_stop(trace->lynx);
    } else if (access) {
        trace_access(trace, access);
    } else {
        begin_line(trace, "bus", cycle->end, inspect_instruction_address(trace->lynx));
        cycle_describe(&trace->plan, cycle);
        end_line(trace);
    }
}

static void trace_sprites(void *context, bool owning)
{
    const struct trace *trace = context;
    trace_event(trace, "bus", owning ? "sprites-take-bus" : "sprites-release-bus",
                inspect_machine(trace->lynx)->cpu.pc);
}

struct trace *trace_new(ml_lynx *lynx, const struct trace_plan *plan)
{
    struct trace *trace = allocate(1, sizeof *trace);
    bool cpu = plan->kinds & TRACE_CPU, bus = plan->kinds & TRACE_BUS;

    trace->lynx = lynx;
    trace->plan = *plan;
    memset(trace->watched, cpu ? CPU_WATCH_ARRIVAL : 0, ML_RAM_SIZE);
    trace->observer = (struct observer){
        .context = trace,
        .watched = trace->watched,
        .arrival = trace_instruction,
        .flow = cpu ? trace_interrupt : NULL,
        .sprites_own_bus = bus && plan->format != TRACE_AS_VCD ? trace_sprites : NULL,
    };
    observer_add(lynx, &trace->observer);
    if (bus) {
        trace->bus.handler = trace_cycle;
        trace->bus.context = trace;
        bus_watch_start(&trace->bus, lynx);
    }
    if (plan->format == TRACE_AS_VCD)
        vcd_begin(&trace->vcd, plan->stream);
    if (plan->kinds & TRACE_MATH)
        trace->operations = operation_watch_new(lynx, trace_operation, trace);
    if (plan->format == TRACE_AS_LOG)
        begin_log(trace);
    return trace;
}

void trace_free(struct trace *trace)
{
    if (!trace)
        return;
    if (trace->plan.format == TRACE_AS_VCD)
        vcd_end(&trace->vcd);
    if (trace->plan.kinds & TRACE_BUS)
        bus_watch_stop(&trace->bus);
    operation_watch_free(trace->operations);
    observer_remove(trace->lynx, &trace->observer);
    free(trace);
}
