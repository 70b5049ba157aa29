#include "program/call/places.h"

/* cc65's convention: arguments are pushed on the C stack from left to right, and the routine takes
 * them off. The last one (unless it is cdecl) and the result are in sreg:X:A. */

static bool check_c_type(const struct symbols *symbols, struct lexer *lexer,
                         const struct routine_value *value)
{
    enum toolchain toolchain = symbols_toolchain(symbols);
    unsigned size = value->type.size;
    if (size > 0 && toolchain != TOOLCHAIN_CC65 && toolchain != TOOLCHAIN_UNKNOWN)
        return lexer_fail(lexer, value->at,
                          "cc65 did not build this program, so its convention does not apply; give "
                          "each value's place with @, as in u8 f(const u8 *p @%s) @A",
                          toolchain == TOOLCHAIN_LLVM_MOS ? "__rc2" : "X:A");
    return (size != 3 && size <= 4) ||
           lexer_fail(lexer, value->at, "cc65 has no %u-bit type; give each value's place with @",
                      8 * size);
}

static bool place_in_c_registers(const struct symbols *symbols, struct lexer *lexer,
                                 struct routine_value *value)
{
    uint16_t sreg = 0;
    if (value->type.size > 2 && !symbols_find_exact(symbols, "sreg", &sreg))
        return lexer_fail(lexer, value->at,
                          "the symbols lack sreg, where cc65 keeps the top of a long; load the "
                          "linker's symbols, or give the place with @");
    value->places[0] = (struct byte_place){.kind = BYTE_IN_A};
    value->places[1] = (struct byte_place){.kind = BYTE_IN_X};
    value->places[2] = (struct byte_place){BYTE_IN_MEMORY, sreg};
    value->places[3] = (struct byte_place){BYTE_IN_MEMORY, (uint16_t)(sreg + 1)};
    return true;
}

static bool place_c_parameters(const struct symbols *symbols, struct lexer *lexer,
                               struct prototype *prototype)
{
    prototype->has_c_stack = symbols_toolchain(symbols) == TOOLCHAIN_CC65 &&
                             symbols_c_stack(symbols, &prototype->c_stack_pointer) &&
                             prototype->c_stack_pointer < UINT8_MAX;
    for (unsigned i = prototype->parameter_count; i-- > 0;) {
        struct routine_value *parameter = &prototype->parameters[i];
        if (!check_c_type(symbols, lexer, parameter))
            return false;
        if (i + 1 == prototype->parameter_count && !prototype->is_cdecl) {
            if (!place_in_c_registers(symbols, lexer, parameter))
                return false;
            continue;
        }
        if (!prototype->has_c_stack)
            return lexer_fail(lexer, parameter->at,
                              "the symbols lack cc65's stack pointer, sp or c_sp; load the "
                              "linker's symbols, or give each value's place with @");
        for (unsigned byte = 0; byte < parameter->type.size; byte++)
            parameter->places[byte] =
                (struct byte_place){BYTE_ON_C_STACK, (uint16_t)prototype->c_stack_bytes++};
    }
    return true;
}

bool places_as_cc65(struct prototype *prototype, const struct c_program *program,
                    struct lexer *lexer)
{
    const struct symbols *symbols = c_program_symbols(program);
    struct routine_value *result = &prototype->result;
    prototype->is_cdecl |=
        c_was_compiled_cdecl(program, (struct code_place){prototype->address, prototype->overlay});
    prototype->widens_result =
        !result->has_place && result->type.size == 1 && result->type.kind == C_INTEGER;
    return place_c_parameters(symbols, lexer, prototype) &&
           (result->has_place ||
            (check_c_type(symbols, lexer, result) && place_in_c_registers(symbols, lexer, result)));
}

/* Assembly */

static bool overlaps(const struct routine_value *value, unsigned bytes, struct byte_place place)
{
    for (unsigned i = 0; i < bytes; i++)
        if (value->places[i].kind == place.kind && value->places[i].address == place.address)
            return true;
    return false;
}

bool places_check(const struct prototype *prototype, struct lexer *lexer)
{
    for (unsigned i = 0; i < prototype->parameter_count; i++) {
        const struct routine_value *parameter = &prototype->parameters[i];
        size_t at = parameter->at;
        if (!parameter->has_place)
            return lexer_fail(lexer, at,
                              "'%.60s' has no place; give one with @ for every parameter, or for "
                              "none",
                              parameter->name);
        for (unsigned byte = 0; byte < parameter->type.size; byte++) {
            if (parameter->places[byte].kind == BYTE_IN_CARRY && !parameter->type.is_bool)
                return lexer_fail(lexer, at,
                                  "the carry holds one bit, so the type of '%.60s' must be bool",
                                  parameter->name);
            for (unsigned j = 0; j <= i; j++) {
                const struct routine_value *other = &prototype->parameters[j];
                if (overlaps(other, j < i ? other->type.size : byte, parameter->places[byte]))
                    return lexer_fail(lexer, at,
                                      "a byte of '%.60s' has the same place as a byte of '%.60s'",
                                      parameter->name, other->name);
            }
        }
    }
    return prototype->result.has_place || prototype->result.type.size == 0 ||
           lexer_fail(lexer, lexer->at, "the result has no place; add one, such as @A or @X:A");
}
