#include "program/call/call.h"

#include "core/base/error.h"
#include "program/symbols/place.h"
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { JSR_OPCODE = 0x20, JSR_BYTES = 3, LOWEST_C_STACK = 0x0200 };
/* If S is further up than this, a runaway has wrapped it round. */
enum { MOST_PULLED_BYTES = 8 };

static uint16_t c_stack(const struct prototype *prototype, const ml_lynx *lynx)
{
    return ram_word(inspect_machine(lynx)->ram, prototype->c_stack_pointer);
}

static void list_bytes(struct call_frame *frame, bool in_registers)
{
    const struct prototype *prototype = frame->prototype;
    unsigned c_stack_top = frame->c_stack_before - prototype->c_stack_bytes;
    for (unsigned i = 0; i < prototype->parameter_count; i++) {
        for (unsigned byte = 0; byte < prototype->parameters[i].type.size; byte++) {
            struct byte_place place = prototype->parameters[i].places[byte];
            unsigned address = place.address + (place.kind == BYTE_ON_C_STACK ? c_stack_top : 0);
            if ((place.kind < BYTE_IN_MEMORY) == in_registers)
                frame->bytes[frame->all_bytes++] =
                    (struct argument_byte){(uint16_t)(in_registers ? place.kind : address),
                                           (uint8_t)i, (uint8_t)(8 * byte)};
        }
    }
}

void call_put_c_stack(struct call_frame *frame, uint16_t top)
{
    frame->c_stack_before = top;
    frame->all_bytes = 0;
    list_bytes(frame, true);
    frame->register_bytes = frame->all_bytes;
    list_bytes(frame, false);
}

bool call_prepare(struct call_frame *frame, const ml_lynx *lynx, const struct prototype *prototype,
                  uint16_t return_address, ml_error *error)
{
    *frame = (struct call_frame){
        .prototype = prototype,
        .return_address = return_address,
        .before = ml_lynx_registers(lynx),
    };
    call_put_c_stack(frame, prototype->has_c_stack ? c_stack(prototype, lynx) : 0);
    if (prototype->c_stack_bytes &&
        frame->c_stack_before < LOWEST_C_STACK + prototype->c_stack_bytes)
        return error_set(error,
                         "the C stack is not set up yet (its pointer is $%04X); let the program "
                         "run as far as main first",
                         frame->c_stack_before);
    return true;
}

typedef void poke_function(void *console, uint16_t address, uint8_t value);

/* Returns the registers with which the routine starts. */
ALWAYS_INLINE ml_registers place_arguments(const struct call_frame *frame, const int64_t *arguments,
                                           poke_function *poke, void *console)
{
    const struct prototype *prototype = frame->prototype;
    ml_registers cpu = frame->before;
    uint16_t c_stack_top = (uint16_t)(frame->c_stack_before - prototype->c_stack_bytes);
    if (prototype->has_c_stack) {
        poke(console, prototype->c_stack_pointer, (uint8_t)c_stack_top);
        poke(console, (uint16_t)(prototype->c_stack_pointer + 1), (uint8_t)(c_stack_top >> 8));
    }

    uint8_t registers[] = {[BYTE_IN_A] = cpu.a,
                           [BYTE_IN_X] = cpu.x,
                           [BYTE_IN_Y] = cpu.y,
                           [BYTE_IN_CARRY] = cpu.p & CPU_FLAG_C};
    const struct argument_byte *byte = frame->bytes, *end = byte + frame->all_bytes;
    for (; byte < frame->bytes + frame->register_bytes; byte++)
        registers[byte->address] = (uint8_t)((uint64_t)arguments[byte->parameter] >> byte->shift);
    for (; byte < end; byte++)
        poke(console, byte->address,
             (uint8_t)((uint64_t)arguments[byte->parameter] >> byte->shift));

    unsigned last_byte_of_jsr = frame->return_address - 1U;
    poke(console, CPU_STACK_PAGE + cpu.s--, (uint8_t)(last_byte_of_jsr >> 8));
    poke(console, CPU_STACK_PAGE + cpu.s--, (uint8_t)last_byte_of_jsr);
    return (ml_registers){prototype->address,
                          registers[BYTE_IN_A],
                          registers[BYTE_IN_X],
                          registers[BYTE_IN_Y],
                          cpu.s,
                          (uint8_t)((cpu.p & ~(CPU_FLAG_D | CPU_FLAG_C)) | CPU_FLAG_I |
                                    (registers[BYTE_IN_CARRY] != 0))};
}

static void poke_console(void *lynx, uint16_t address, uint8_t value)
{
    ml_lynx_poke(lynx, address, value);
}

struct sandbox_ram {
    struct sandbox *sandbox;
    uint8_t *untrapped;
};

ALWAYS_INLINE void poke_sandbox(void *context, uint16_t address, uint8_t value)
{
    const struct sandbox_ram *ram = context;
    if (address < SANDBOX_UNTRAPPED_BYTES)
        ram->untrapped[address] = value;
    else
        sandbox_poke(ram->sandbox, address, value);
}

void call_enter(const struct call_frame *frame, ml_lynx *lynx, const int64_t *arguments)
{
    ml_lynx_set_registers(lynx, place_arguments(frame, arguments, poke_console, lynx));
}

ALWAYS_INLINE int64_t read_result(const struct routine_value *result, const ml_lynx *lynx)
{
    const struct cpu *cpu = &inspect_machine(lynx)->cpu;
    const uint8_t registers[] = {[BYTE_IN_A] = cpu->a,
                                 [BYTE_IN_X] = cpu->x,
                                 [BYTE_IN_Y] = cpu->y,
                                 [BYTE_IN_CARRY] = cpu->p & CPU_FLAG_C};
    uint64_t bits = 0;
    for (unsigned byte = result->type.size; byte-- > 0;) {
        struct byte_place place = result->places[byte];
        bits = bits << 8 | (place.kind == BYTE_IN_MEMORY ? ml_lynx_peek(lynx, place.address)
                                                         : registers[place.kind]);
    }
    return c_cut(&result->type, (int64_t)bits);
}

static int stack_excess(const struct call_frame *frame, const struct cpu *cpu)
{
    return (int)c_cut(c_integer(1, true), frame->before.s - cpu->s);
}

/* The outcome is built in one go, since copying it piecemeal cost a sweep a tenth of its time. */
ALWAYS_INLINE struct call_outcome judge_return(const struct call_frame *frame, const ml_lynx *lynx,
                                               uint64_t ticks)
{
    const struct prototype *prototype = frame->prototype;
    const struct cpu *cpu = &inspect_machine(lynx)->cpu;
    int64_t value = read_result(&prototype->result, lynx);
    enum call_end end = CALL_RETURNED;
    int excess = 0;
    if (cpu->s != frame->before.s) {
        end = CALL_UNBALANCED;
        excess = stack_excess(frame, cpu);
    } else if (prototype->has_c_stack && c_stack(prototype, lynx) != frame->c_stack_before) {
        end = CALL_C_STACK_UNBALANCED;
        excess = (int16_t)(frame->c_stack_before - c_stack(prototype, lynx));
    }
    return (struct call_outcome){end, value, ticks, cpu->pc, excess};
}

struct call_outcome call_returned(const struct call_frame *frame, const ml_lynx *lynx)
{
    return judge_return(frame, lynx, 0);
}

/* Whether the CPU has just come here by an RTS that no JSR had prepared. */
static bool returned_astray(const struct machine *machine)
{
    const struct cpu *cpu = &machine->cpu;
    unsigned popped = machine->ram[CPU_STACK_PAGE + (uint8_t)(cpu->s - 1)] |
                      (unsigned)machine->ram[CPU_STACK_PAGE + cpu->s] << 8;
    return popped + 1 == cpu->pc && machine->ram[(uint16_t)(cpu->pc - JSR_BYTES)] != JSR_OPCODE;
}

/* An unbalanced RTS goes anywhere, so it shows only later, as a BRK or an endless loop. */
static NOINLINE struct call_outcome explain_loss(const struct call_frame *frame,
                                                 const ml_lynx *lynx, bool hit_brk, uint64_t ticks)
{
    const struct machine *machine = inspect_machine(lynx);
    struct call_outcome outcome = {
        .end = hit_brk ? CALL_HIT_BRK : CALL_NO_RETURN, .ticks = ticks, .address = machine->cpu.pc};
    int excess = stack_excess(frame, &machine->cpu);
    if (hit_brk && returned_astray(machine)) {
        outcome.end = CALL_UNBALANCED;
        outcome.excess_bytes = excess;
    } else if (excess < 2 && excess >= -MOST_PULLED_BYTES &&
               machine->cpu.pc != frame->return_address) {
        outcome.end = CALL_UNBALANCED; /* its return address is no longer on the stack */
    }
    return outcome;
}

struct call_outcome call_run(const struct call_frame *frame, struct sandbox *sandbox,
                             const int64_t *arguments, uint64_t most_ticks)
{
    ml_lynx *lynx = sandbox_console(sandbox);
    struct sandbox_ram ram = {sandbox, ml_lynx_ram(lynx)};
    ml_registers start = place_arguments(frame, arguments, poke_sandbox, &ram);
    struct sandbox_outcome run = sandbox_run(sandbox, start, most_ticks);
    if (LIKELY(run.end == SANDBOX_RETURNED))
        return judge_return(frame, lynx, run.ticks);
    return explain_loss(frame, lynx, run.end == SANDBOX_BRK, run.ticks);
}

const char *call_describe_end(const struct call_outcome *outcome, const struct symbols *symbols,
                              char text[CALL_END_TEXT_SIZE])
{
    char place[PLACE_SIZE];
    int bytes = abs(outcome->excess_bytes);
    place_text(symbols, outcome->address, place);
    switch (outcome->end) {
    case CALL_RETURNED:
        snprintf(text, CALL_END_TEXT_SIZE, "returned %" PRId64, outcome->value);
        break;
    case CALL_NO_RETURN:
        snprintf(text, CALL_END_TEXT_SIZE,
                 "had not returned after %" PRIu64 " ticks, and was at %s", outcome->ticks, place);
        break;
    case CALL_HIT_BRK:
        snprintf(text, CALL_END_TEXT_SIZE, "hit BRK at %s", place);
        break;
    default:
        if (bytes == 0)
            snprintf(text, CALL_END_TEXT_SIZE, "unbalanced the stack, and strayed to %s", place);
        else
            snprintf(text, CALL_END_TEXT_SIZE, "unbalanced the %s: it %s %d byte%s too many",
                     outcome->end == CALL_UNBALANCED ? "stack" : "C stack",
                     outcome->excess_bytes > 0 ? "left" : "took", bytes, bytes == 1 ? "" : "s");
    }
    return text;
}
