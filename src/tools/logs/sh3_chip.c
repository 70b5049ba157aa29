/* The SH-3's multiply unit in a log. */
#include "tools/logs/chip.h"

#include "support/text/number.h"
#include "tools/logs/sh3_bench.h"
#include "tools/logs/sh3_syntax.h"
#include <stdio.h>
#include <string.h>

enum kind { GENERAL, MACH, MACL, MAC, S_BIT, MEMORY };

enum { WORD_DIGITS = 4, LONG_DIGITS = 8 };

static bool assume(void *state, const char *setting, ml_error *error)
{
    return ml_sh3_mac_assume(&((struct sh3_bench *)state)->unit, setting,
                             error ? error->message : NULL, sizeof error->message);
}

static unsigned in_play(const void *state)
{
    return ((const struct sh3_bench *)state)->mac_rests_on ? (1U << SH3_ASSUMPTION_COUNT) - 1 : 0;
}

static void power_on(void *state)
{
    sh3_bench_clear(state);
}

static bool find_memory(const char *name, unsigned digits, struct chip_place *place,
                        ml_error *error)
{
    char inside[sizeof error->message];
    uint64_t address;
    snprintf(inside, sizeof inside, "%.*s", (int)strlen(name) - 2, name + 1);
    if (!parse_hex(inside, 32, &address, error))
        return false;
    if (digits != WORD_DIGITS && digits != LONG_DIGITS)
        return error_set(
            error, "a value in memory needs 4 digits for a word or 8 for a long, not %u", digits);
    if (address % (digits / 2))
        return error_set(error, "%.40s is misaligned; this value needs a multiple of %u", name,
                         digits / 2);
    *place = (struct chip_place){MEMORY, (uint32_t)address, 4 * digits};
    return true;
}

static bool find(const char *name, unsigned digits, struct chip_place *place, ml_error *error)
{
    static const struct {
        const char *name;
        struct chip_place place;
    } named[] = {{"MACH", {MACH, 0, 32}},
                 {"MACL", {MACL, 0, 32}},
                 {"MAC", {MAC, 0, 64}},
                 {"S", {S_BIT, 0, 1}}};
    if (name[0] == '[' && name[strlen(name) - 1] == ']')
        return find_memory(name, digits, place, error);
    for (size_t i = 0; i < COUNT_OF(named); i++) {
        if (strcmp(name, named[i].name) == 0) {
            *place = named[i].place;
            return true;
        }
    }
    unsigned number = 0;
    const char *end = name[0] == 'R' ? sh3_register_number(name + 1, &number) : NULL;
    *place = (struct chip_place){GENERAL, number, 32};
    return (end && !*end) ||
           error_set(error,
                     "unknown register '%.40s' on the SH-3; use R0 to R15, MACH, MACL, MAC, S or "
                     "[ADDRESS]",
                     name);
}

static bool write_place(void *state, const struct chip_place *place, uint64_t value,
                        ml_error *error)
{
    struct sh3_bench *bench = state;
    struct sh3_registers *registers = &bench->registers;
    if (place->kind == MEMORY)
        return sh3_bench_store(bench, place->address, place->bits / 8, (uint32_t)value, error);
    if (place->kind == GENERAL)
        registers->r[place->address] = (uint32_t)value;
    if (place->kind == MACH || place->kind == MAC)
        registers->mach = (uint32_t)(place->kind == MAC ? value >> 32 : value);
    if (place->kind == MACL || place->kind == MAC)
        registers->macl = (uint32_t)value;
    if (place->kind == S_BIT)
        registers->sr = value ? ML_SH3_SR_S : 0;
    return true;
}

static struct chip_reading reading_of(const struct sh3_bench *bench, const struct chip_place *place)
{
    const struct sh3_registers *registers = &bench->registers;
    unsigned in_mac = bench->mac_rests_on, in_copies = bench->copies_rest_on;
    switch ((enum kind)place->kind) {
    case GENERAL:
        return (struct chip_reading){.value = registers->r[place->address], .rests_on = in_copies};
    case MACH:
        return (struct chip_reading){.value = registers->mach, .rests_on = in_mac};
    case MACL:
        return (struct chip_reading){.value = registers->macl,
                                     .rests_on = in_mac & ~(1U << SH3_MAC_W_OVERFLOW)};
    case MAC:
        return (struct chip_reading){.value = sh3_mac_of(registers), .rests_on = in_mac};
    case S_BIT:
        return (struct chip_reading){.value = registers->sr != 0};
    case MEMORY:
        break;
    }
    return (struct chip_reading){.value = sh3_bench_load(bench, place->address, place->bits / 8),
                                 .rests_on = in_copies};
}

static bool read_place(void *state, const struct chip_place *place, uint64_t mask,
                       struct chip_reading *reading, ml_error *error)
{
    (void)mask;
    (void)error;
    *reading = reading_of(state, place);
    return true;
}

static bool execute(void *state, uint32_t opcode, ml_error *error)
{
    return sh3_bench_execute(state, (uint16_t)opcode, error);
}

const struct chip sh3_chip = {
    .name = "sh3",
    .state_size = sizeof(struct sh3_bench),
    .assumption = ml_sh3_mac_assumption,
    .assume = assume,
    .in_play = in_play,
    .power_on = power_on,
    .find = find,
    .write = write_place,
    .read = read_place,
    .assemble = sh3_assemble,
    .execute = execute,
};
