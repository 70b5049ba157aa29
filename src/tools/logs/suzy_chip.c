/* Suzy's math block as a log addresses it. A place is a run of bytes, lowest address first. */
#include "core/suzy/math.h"
#include "support/text/number.h"
#include "tools/logs/chip.h"

#include <string.h>

enum {
    SUZY_PAGE = 0xFC00,
    SPRSYS_STOP_REQUEST = 0x02,
    SPRSYS_READS_BACK = 0x1A, /* Vstretch, Lefthand and the stop request */
    TIMING_ASSUMPTIONS = 1 << ASSUME_EARLY_READ | 1 << ASSUME_QBERT | 1 << ASSUME_MODE_TICKS,
};

struct suzy_replay {
    struct ml_suzy_math math;
    uint64_t now;
    uint8_t sprsys; /* as written */
    unsigned in_play;
    bool has_seed; /* so that random contents are known ones, and explain only themselves */

    /* The rest is for random contents without a seed. CD's sign then has just two values, so a twin
     * with the other one shows what it can explain. The twin's tags say what could be anything. */
    struct ml_suzy_math twin;
    bool used_arbitrary; /* an operation's length or an operand's sign came from such contents */
    bool replaced_arbitrary; /* the latest operation's results took the place of some */
};

/* Names */

static const struct named_place {
    const char *name;
    uint16_t address;
    uint8_t bytes;
} named_places[] = {
    {"AB", ML_MATHB, 2},   {"CD", ML_MATHD, 2},
    {"EFGH", ML_MATHH, 4}, {"SPRSYS", ML_SPRSYS, 1},
    {"JKLM", ML_MATHM, 4}, {"ABCD", ML_MATHD, 4},
    {"NP", ML_MATHP, 2},   {"LM", ML_MATHM, 2},
    {"A", ML_MATHA, 1},    {"B", ML_MATHB, 1},
    {"C", ML_MATHC, 1},    {"D", ML_MATHD, 1},
    {"E", ML_MATHE, 1},    {"F", ML_MATHF, 1},
    {"G", ML_MATHG, 1},    {"H", ML_MATHH, 1},
    {"J", ML_MATHJ, 1},    {"K", ML_MATHK, 1},
    {"L", ML_MATHL, 1},    {"M", ML_MATHM, 1},
    {"N", ML_MATHN, 1},    {"P", ML_MATHP, 1},
    {"EF", ML_MATHF, 2},   {"GH", ML_MATHH, 2},
    {"JK", ML_MATHK, 2},   {"SPRGO", SUZY_PLACE_SPRGO, 1},
};

static bool is_cell(uint64_t address)
{
    return address - SUZY_PAGE < MATH_END && address % MATH_MIRROR < SUZY_CELL_BYTES;
}

static bool find(const char *name, unsigned digits, struct chip_place *place, ml_error *error)
{
    (void)digits;
    const char *letters = strncmp(name, "MATH", 4) == 0 ? name + 4 : name;
    for (size_t i = 0; i < COUNT_OF(named_places); i++) {
        const struct named_place *named = &named_places[i];
        if (letters[0] == named->name[0] && strcmp(letters, named->name) == 0) {
            *place = (struct chip_place){.address = named->address, .bits = 8U * named->bytes};
            return true;
        }
    }
    uint64_t address;
    if (parse_hex(name, 16, &address, NULL) &&
        (is_cell(address) || address == ML_SPRSYS || address == SUZY_PLACE_SPRGO)) {
        *place = (struct chip_place){.address = (uint32_t)address, .bits = 8};
        return true;
    }
    return error_set(error,
                     "unknown register '%.40s'; suzy has the letters A-H, J-N and P, the groups "
                     "AB CD NP ABCD EFGH JKLM LM, SPRSYS, SPRGO, and the addresses FC00-FC2F "
                     "and FC40-FC6F",
                     name);
}

/* Steps */

static bool contents_are_open(const struct suzy_replay *suzy)
{
    return suzy->math.assumed[ASSUME_POWER_ON] == POWER_ON_RANDOM && !suzy->has_seed;
}

static void power_on(void *state)
{
    struct suzy_replay *suzy = state;
    math_power_on(&suzy->math);
    suzy->now = 0;
    suzy->sprsys = 0;
    suzy->in_play = 0;
    suzy->used_arbitrary = suzy->replaced_arbitrary = false;
    if (contents_are_open(suzy)) {
        suzy->twin = suzy->math;
        math_set_sign(&suzy->twin, MATH_CD, !math_sign(&suzy->math, MATH_CD).negative);
        suzy->twin.tracking.rests_on[PART_CD_SIGN] = 0;
    }
}

static bool is_arbitrary(const struct suzy_replay *suzy, unsigned address, unsigned count)
{
    unsigned basis = 0;
    while (count--)
        basis |= ml_suzy_math_rests_on(&suzy->twin, (uint16_t)address++, 0xFF, suzy->now);
    return basis & 1 << ASSUME_POWER_ON;
}

static void follow_arbitrary(struct suzy_replay *suzy, uint16_t address)
{
    bool takes_sign =
        suzy->sprsys & ML_SPRSYS_SIGNED && (address == ML_MATHA || address == ML_MATHC);
    if (takes_sign)
        suzy->used_arbitrary |= is_arbitrary(suzy, address - 1U, 1);
    if (address == ML_MATHE)
        suzy->used_arbitrary |= is_arbitrary(suzy, ML_MATHP, 2);
    if (address == ML_MATHA || address == ML_MATHE)
        suzy->replaced_arbitrary =
            is_arbitrary(suzy, address == ML_MATHA ? ML_MATHH : ML_MATHD, 4) ||
            (address == ML_MATHE && is_arbitrary(suzy, ML_MATHM, 4));
}

static bool write_place(void *state, const struct chip_place *place, uint64_t value,
                        ml_error *error)
{
    (void)error;
    struct suzy_replay *suzy = state;
    if (place->address == SUZY_PLACE_SPRGO) {
        suzy->sprsys &= (uint8_t)~SPRSYS_STOP_REQUEST;
        if (value & SPRGO_START)
            ml_suzy_math_sprites_drawn(&suzy->math, suzy->now);
        if (value & SPRGO_START && contents_are_open(suzy))
            ml_suzy_math_sprites_drawn(&suzy->twin, suzy->now);
        return true;
    }
    if (place->address == ML_SPRSYS)
        suzy->sprsys = (uint8_t)value;
    for (unsigned shift = 0; shift < place->bits; shift += 8) {
        uint16_t address = (uint16_t)(place->address + shift / 8);
        if (contents_are_open(suzy)) {
            follow_arbitrary(suzy, address);
            ml_suzy_math_write(&suzy->twin, address, (uint8_t)(value >> shift), suzy->now);
        }
        ml_suzy_math_write(&suzy->math, address, (uint8_t)(value >> shift), suzy->now);
    }
    return true;
}

static uint8_t arbitrary_bits(const struct suzy_replay *suzy, uint16_t address, unsigned basis)
{
    bool shows_old =
        basis & 1 << ASSUME_EARLY_READ && suzy->math.assumed[ASSUME_EARLY_READ] == EARLY_READ_STALE;
    bool may_be_affected = basis & (1 << ASSUME_POWER_ON | TIMING_ASSUMPTIONS);
    if ((suzy->used_arbitrary && may_be_affected) ||
        (suzy->replaced_arbitrary && shows_old && address != ML_SPRSYS))
        return 0xFF;
    uint8_t bits = 0;
    for (unsigned bit = 1; bit <= 0x80; bit <<= 1)
        if (ml_suzy_math_rests_on(&suzy->twin, address, (uint8_t)bit, suzy->now) &
            1 << ASSUME_POWER_ON)
            bits |= (uint8_t)bit;
    return bits;
}

static bool read_place(void *state, const struct chip_place *place, uint64_t mask,
                       struct chip_reading *reading, ml_error *error)
{
    struct suzy_replay *suzy = state;
    if (place->address == SUZY_PLACE_SPRGO)
        return error_set(error, "SPRGO can only be written");
    for (unsigned shift = 0; shift < place->bits; shift += 8) {
        uint16_t address = (uint16_t)(place->address + shift / 8);
        uint8_t bits = (uint8_t)(mask >> shift);
        unsigned basis = bits ? ml_suzy_math_rests_on(&suzy->math, address, bits, suzy->now) : 0;
        reading->rests_on |= basis;
        uint64_t arbitrary = contents_are_open(suzy) ? arbitrary_bits(suzy, address, basis) : 0;
        uint64_t value = ml_suzy_math_read(&suzy->math, address, suzy->now);
        if (contents_are_open(suzy))
            reading->flips |= (value ^ ml_suzy_math_read(&suzy->twin, address, suzy->now)) << shift;
        reading->arbitrary |= arbitrary << shift;
        reading->value |= value << shift;
    }
    /* An operation that is caught unfinished can show anything that went before it. */
    bool unfinished = reading->rests_on & TIMING_ASSUMPTIONS || math_busy(&suzy->math, suzy->now);
    suzy->in_play |= unfinished ? (1U << ASSUMPTION_COUNT) - 1 : reading->rests_on;
    if (place->address == ML_SPRSYS)
        reading->value |= suzy->sprsys & SPRSYS_READS_BACK;
    return true;
}

static void wait_ticks(void *state, uint32_t count)
{
    ((struct suzy_replay *)state)->now += count;
}

static void wait_done(void *state)
{
    struct suzy_replay *suzy = state;
    if (math_busy(&suzy->math, suzy->now))
        suzy->now = ml_suzy_math_done_at(&suzy->math);
}

/* Assumptions */

static unsigned in_play(const void *state)
{
    return ((const struct suzy_replay *)state)->in_play;
}

static bool assume(void *state, const char *setting, ml_error *error)
{
    struct suzy_replay *suzy = state;
    char message[sizeof error->message];
    if (!ml_suzy_math_assume(&suzy->math, setting, message, sizeof message))
        return error_set(error, "%s", message);
    suzy->has_seed |= strchr(setting, ':') != NULL;
    return true;
}

const struct chip suzy_chip = {
    .name = "suzy",
    .state_size = sizeof(struct suzy_replay),
    .assumption = ml_suzy_math_assumption,
    .assume = assume,
    .in_play = in_play,
    .power_on = power_on,
    .find = find,
    .write = write_place,
    .read = read_place,
    .wait = wait_ticks,
    .wait_done = wait_done,
};
