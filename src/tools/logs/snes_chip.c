/* The SNES's math units in a log. Each read or write takes one CPU cycle, whatever its width. */
#include "tools/logs/chip.h"

#include "core/snes/units.h"
#include "support/text/number.h"
#include "support/text/text.h"
#include <string.h>

enum direction { WRITTEN, READ };

struct snes_state {
    ml_snes_math math;
    uint64_t cycle;
    struct chip_hazard latest;  /* of the access being made */
    struct chip_hazard restart; /* that spoilt the 5A22's latest operation */
};

/* The bytes come first, so that an address finds one of them. */
static const struct snes_register {
    const char *name;
    uint16_t address;
    unsigned bytes;
    enum direction direction;
} registers[] = {
    {"WRMPYA", ML_SNES_WRMPYA, 1, WRITTEN},  {"WRMPYB", ML_SNES_WRMPYB, 1, WRITTEN},
    {"WRDIVL", ML_SNES_WRDIVL, 1, WRITTEN},  {"WRDIVH", ML_SNES_WRDIVH, 1, WRITTEN},
    {"WRDIVB", ML_SNES_WRDIVB, 1, WRITTEN},  {"RDDIVL", ML_SNES_RDDIVL, 1, READ},
    {"RDDIVH", ML_SNES_RDDIVH, 1, READ},     {"RDMPYL", ML_SNES_RDMPYL, 1, READ},
    {"RDMPYH", ML_SNES_RDMPYH, 1, READ},     {"M7A", ML_SNES_M7A, 1, WRITTEN},
    {"M7B", ML_SNES_M7B, 1, WRITTEN},        {"M7C", ML_SNES_M7C, 1, WRITTEN},
    {"M7D", ML_SNES_M7D, 1, WRITTEN},        {"M7X", ML_SNES_M7X, 1, WRITTEN},
    {"M7Y", ML_SNES_M7Y, 1, WRITTEN},        {"M7HOFS", ML_SNES_M7HOFS, 1, WRITTEN},
    {"M7VOFS", ML_SNES_M7VOFS, 1, WRITTEN},  {"BG1HOFS", ML_SNES_M7HOFS, 1, WRITTEN},
    {"BG1VOFS", ML_SNES_M7VOFS, 1, WRITTEN}, {"M7SEL", ML_SNES_M7SEL, 1, WRITTEN},
    {"MPYL", ML_SNES_MPYL, 1, READ},         {"MPYM", ML_SNES_MPYM, 1, READ},
    {"MPYH", ML_SNES_MPYH, 1, READ},         {"WRDIV", ML_SNES_WRDIVL, 2, WRITTEN},
    {"RDDIV", ML_SNES_RDDIVL, 2, READ},      {"RDMPY", ML_SNES_RDMPYL, 2, READ},
    {"MPY", ML_SNES_MPYL, 3, READ},
};

static void keep_hazard(void *state, const ml_snes_hazard *hazard)
{
    ((struct snes_state *)state)->latest = (struct chip_hazard){hazard->name, hazard->effect};
}

static void power_on(void *state)
{
    struct snes_state *snes = state;
    ml_snes_math_reset(&snes->math);
    ml_snes_math_on_hazard(&snes->math, keep_hazard, snes);
    snes->cycle = 0;
    snes->restart = (struct chip_hazard){0};
}

static bool refuse_name(const char *name, ml_error *error)
{
    struct suggestion suggestion = {.typed = name};
    for (size_t i = 0; i < COUNT_OF(registers); i++)
        suggestion_offer(&suggestion, registers[i].name);
    if (suggestion.best)
        return error_set(error, "unknown register '%.40s' on the SNES; did you mean %s?", name,
                         suggestion.best);
    return error_set(error,
                     "unknown register '%.40s' on the SNES; use WRMPYA, WRMPYB, WRDIV, WRDIVB, "
                     "RDDIV, RDMPY, M7A, M7B, MPY, one of their bytes, or its address",
                     name);
}

static bool find(const char *name, unsigned digits, struct chip_place *place, ml_error *error)
{
    (void)digits;
    uint64_t address = 0;
    bool by_address = hex_digits(name) && parse_hex(name, 16, &address, NULL);
    for (uint32_t i = 0; i < COUNT_OF(registers); i++) {
        const struct snes_register *known = &registers[i];
        if (by_address ? address == known->address : strcmp(name, known->name) == 0) {
            *place = (struct chip_place){i, known->address, 8 * known->bytes};
            return true;
        }
    }
    return refuse_name(name, error);
}

static bool write_place(void *state, const struct chip_place *place, uint64_t value,
                        ml_error *error)
{
    struct snes_state *snes = state;
    const struct snes_register *target = &registers[place->kind];
    if (target->direction != WRITTEN)
        return error_set(error, "%s can only be read; did you mean 'read'?", target->name);
    snes->latest = (struct chip_hazard){0};
    for (unsigned i = 0; i < target->bytes; i++)
        ml_snes_math_write(&snes->math, (uint16_t)(target->address + i), (uint8_t)(value >> 8 * i),
                           snes->cycle);
    if (target->address == ML_SNES_WRMPYB || target->address == ML_SNES_WRDIVB)
        snes->restart = snes->latest;
    snes->cycle++;
    return true;
}

static bool read_place(void *state, const struct chip_place *place, uint64_t mask,
                       struct chip_reading *reading, ml_error *error)
{
    (void)mask;
    struct snes_state *snes = state;
    const struct snes_register *source = &registers[place->kind];
    if (source->direction != READ)
        return error_set(error, "%s can only be written; the results are RDDIV, RDMPY and MPY",
                         source->name);
    snes->latest = (struct chip_hazard){0};
    for (unsigned i = source->bytes; i-- > 0;)
        reading->value =
            reading->value << 8 |
            ml_snes_math_read(&snes->math, (uint16_t)(source->address + i), snes->cycle);
    bool is_spoilt = snes->restart.name && source->address >= ML_SNES_RDDIVL;
    reading->hazard = is_spoilt ? snes->restart : snes->latest;
    snes->cycle++;
    return true;
}

static void wait_cycles(void *state, uint32_t count)
{
    ((struct snes_state *)state)->cycle += count;
}

static void wait_done(void *state)
{
    struct snes_state *snes = state;
    if (snes->cycle < ml_snes_math_done_at(&snes->math))
        snes->cycle = ml_snes_math_done_at(&snes->math);
}

const struct chip snes_chip = {
    .name = "snes",
    .state_size = sizeof(struct snes_state),
    .power_on = power_on,
    .find = find,
    .write = write_place,
    .read = read_place,
    .wait = wait_cycles,
    .wait_done = wait_done,
};
