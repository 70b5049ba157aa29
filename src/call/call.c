#include "call/call.h"

#include "base/error.h"
#include "lynx/inspect.h"
#include "symbols/symbols.h"
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { LOWEST_C_STACK = 0x0200 };

static uint16_t c_stack(const struct prototype *prototype, const ml_lynx *lynx)
{
    const uint8_t *ram = inspect_machine(lynx)->ram;
    return (uint16_t)(ram[prototype->c_stack_pointer] |
                      ram[(uint16_t)(prototype->c_stack_pointer + 1)] << 8);
}

bool call_prepare(struct call_frame *frame, const ml_lynx *lynx, const struct prototype *prototype,
                  uint16_t return_address, ml_error *error)
{
    *frame = (struct call_frame){
        .prototype = prototype,
        .return_address = return_address,
        .before = ml_lynx_registers(lynx),
        .c_stack_before = prototype->has_c_stack ? c_stack(prototype, lynx) : 0,
    };
    if (prototype->c_stack_bytes &&
        frame->c_stack_before < LOWEST_C_STACK + prototype->c_stack_bytes)
        return error_set(error,
                         "the C stack is not set up yet (its pointer is $%04X); let the program "
                         "run as far as main first",
                         frame->c_stack_before);
    return true;
}

static void poke_word(ml_lynx *lynx, uint16_t address, unsigned value)
{
    ml_lynx_poke(lynx, address, (uint8_t)value);
    ml_lynx_poke(lynx, (uint16_t)(address + 1), (uint8_t)(value >> 8));
}

void call_enter(const struct call_frame *frame, ml_lynx *lynx, const int64_t *arguments)
{
    const struct prototype *prototype = frame->prototype;
    ml_registers cpu = frame->before;
    uint8_t registers[] = {[BYTE_IN_A] = cpu.a, [BYTE_IN_X] = cpu.x, [BYTE_IN_Y] = cpu.y};
    uint16_t c_stack_top = (uint16_t)(frame->c_stack_before - prototype->c_stack_bytes);
    if (prototype->c_stack_bytes)
        poke_word(lynx, prototype->c_stack_pointer, c_stack_top);

    for (unsigned i = 0; i < prototype->parameter_count; i++) {
        const struct routine_value *parameter = &prototype->parameters[i];
        uint64_t bits = (uint64_t)arguments[i];
        for (unsigned byte = 0; byte < parameter->type.bytes; byte++, bits >>= 8) {
            struct byte_place place = parameter->places[byte];
            if (place.kind == BYTE_ON_C_STACK)
                ml_lynx_poke(lynx, (uint16_t)(c_stack_top + place.address), (uint8_t)bits);
            else if (place.kind == BYTE_IN_MEMORY)
                ml_lynx_poke(lynx, place.address, (uint8_t)bits);
            else
                registers[place.kind] = (uint8_t)bits;
        }
    }

    unsigned last_byte_of_jsr = frame->return_address - 1U;
    ml_lynx_poke(lynx, CPU_STACK_PAGE + cpu.s--, (uint8_t)(last_byte_of_jsr >> 8));
    ml_lynx_poke(lynx, CPU_STACK_PAGE + cpu.s--, (uint8_t)last_byte_of_jsr);
    cpu.pc = prototype->address;
    cpu.a = registers[BYTE_IN_A];
    cpu.x = registers[BYTE_IN_X];
    cpu.y = registers[BYTE_IN_Y];
    cpu.p = (uint8_t)((cpu.p | CPU_FLAG_I) & ~CPU_FLAG_D);
    ml_lynx_set_registers(lynx, cpu);
}

static int64_t read_result(const struct routine_value *result, const ml_lynx *lynx)
{
    const struct cpu *cpu = &inspect_machine(lynx)->cpu;
    const uint8_t registers[] = {[BYTE_IN_A] = cpu->a, [BYTE_IN_X] = cpu->x, [BYTE_IN_Y] = cpu->y};
    int64_t bits = 0;
    for (unsigned byte = result->type.bytes; byte-- > 0;) {
        struct byte_place place = result->places[byte];
        bits = bits << 8 | (place.kind == BYTE_IN_MEMORY ? ml_lynx_peek(lynx, place.address)
                                                         : registers[place.kind]);
    }
    return integer_type_cut(result->type, bits);
}

struct call_outcome call_returned(const struct call_frame *frame, const ml_lynx *lynx)
{
    const struct prototype *prototype = frame->prototype;
    const struct cpu *cpu = &inspect_machine(lynx)->cpu;
    struct call_outcome outcome = {
        .end = CALL_RETURNED, .value = read_result(&prototype->result, lynx), .address = cpu->pc};
    if (cpu->s != frame->before.s) {
        outcome.end = CALL_UNBALANCED;
        outcome.excess_bytes = (int8_t)(frame->before.s - cpu->s) + 0;
    } else if (prototype->has_c_stack && c_stack(prototype, lynx) != frame->c_stack_before) {
        outcome.end = CALL_C_STACK_UNBALANCED;
        outcome.excess_bytes = (int16_t)(frame->c_stack_before - c_stack(prototype, lynx));
    }
    return outcome;
}

static const char *describe_address(uint16_t address, const struct symbols *symbols, char *text,
                                    size_t size)
{
    char place[SYMBOL_PLACE_SIZE];
    symbols_place(symbols, address, place, sizeof place);
    snprintf(text, size, *place ? "$%04X (%s)" : "$%04X%s", address, place);
    return text;
}

const char *call_describe_end(const struct call_outcome *outcome, const struct symbols *symbols,
                              char text[CALL_END_TEXT_SIZE])
{
    char place[SYMBOL_PLACE_SIZE + 16];
    int bytes = abs(outcome->excess_bytes);
    describe_address(outcome->address, symbols, place, sizeof place);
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
        snprintf(text, CALL_END_TEXT_SIZE, "unbalanced the %s: it %s %d byte%s too many%s",
                 outcome->end == CALL_UNBALANCED ? "stack" : "C stack",
                 outcome->excess_bytes > 0 ? "left" : "took off", bytes, bytes == 1 ? "" : "s",
                 outcome->excess_bytes > 0 ? " on it" : "");
    }
    return text;
}
