#include "program/expression/builtin_names.h"

#include "core/base/error.h"
#include "core/lynx/inspect.h"
#include "program/expression/lexer.h"
#include "support/os/memory.h"
#include "support/text/number.h"
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum source {
    REGISTER,
    PROGRAM_COUNTER,
    FLAG,
    GROUP,
    AB_SIGN,
    CD_SIGN,
    MATH_MODE,
    MATH_FLAG,
    /* Read-only from here on */
    MATH_STATUS,
    TICKS,
    FRAMES,
    TOUCHED_ADDRESS,
    OLD_VALUE,
    NEW_VALUE,
};

static const struct variable variables[] = {
    {"A", REGISTER, offsetof(ml_registers, a), 1, USES_STATE},
    {"X", REGISTER, offsetof(ml_registers, x), 1, USES_STATE},
    {"Y", REGISTER, offsetof(ml_registers, y), 1, USES_STATE},
    {"S", REGISTER, offsetof(ml_registers, s), 1, USES_STATE},
    {"SP", REGISTER, offsetof(ml_registers, s), 1, USES_STATE},
    {"P", REGISTER, offsetof(ml_registers, p), 1, USES_STATE},
    {"PC", PROGRAM_COUNTER, 0, 2, USES_STATE},
    {"N", FLAG, CPU_FLAG_N, 0, USES_STATE},
    {"V", FLAG, CPU_FLAG_V, 0, USES_STATE},
    {"D", FLAG, CPU_FLAG_D, 0, USES_STATE},
    {"I", FLAG, CPU_FLAG_I, 0, USES_STATE},
    {"Z", FLAG, CPU_FLAG_Z, 0, USES_STATE},
    {"C", FLAG, CPU_FLAG_C, 0, USES_STATE},
    {"ABCD", GROUP, ML_MATHD, 4, USES_MATH},
    {"EFGH", GROUP, ML_MATHH, 4, USES_MATH},
    {"JKLM", GROUP, ML_MATHM, 4, USES_MATH},
    {"AB", GROUP, ML_MATHB, 2, USES_MATH},
    {"CD", GROUP, ML_MATHD, 2, USES_MATH},
    {"EF", GROUP, ML_MATHF, 2, USES_MATH},
    {"GH", GROUP, ML_MATHH, 2, USES_MATH},
    {"JK", GROUP, ML_MATHK, 2, USES_MATH},
    {"LM", GROUP, ML_MATHM, 2, USES_MATH},
    {"NP", GROUP, ML_MATHP, 2, USES_MATH},
    {"ab_negative", AB_SIGN, 0, 0, USES_MATH},
    {"cd_negative", CD_SIGN, 0, 0, USES_MATH},
    {"busy", MATH_STATUS, ML_SPRSYS_BUSY, 0, USES_STATE},
    {"signed_mode", MATH_MODE, ML_SPRSYS_SIGNED, 0, USES_MATH},
    {"accumulate", MATH_MODE, ML_SPRSYS_ACCUMULATE, 0, USES_MATH},
    {"unsafe", MATH_FLAG, ML_SPRSYS_UNSAFE, 0, USES_MATH},
    {"overflow", MATH_FLAG, ML_SPRSYS_MATHBIT, 0, USES_MATH},
    {"last_carry", MATH_FLAG, ML_SPRSYS_LAST_CARRY, 0, USES_MATH},
    {"ticks", TICKS, 0, 0, USES_STATE},
    {"frames", FRAMES, 0, 0, USES_STATE},
    {"address", TOUCHED_ADDRESS, 0, 2, USES_TOUCH},
    {"old", OLD_VALUE, 0, 0, USES_TOUCH},
    {"value", NEW_VALUE, 0, 0, USES_TOUCH},
};

const struct variable *variable_item(size_t index)
{
    return index < COUNT_OF(variables) ? &variables[index] : NULL;
}

const struct variable *variable_find(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        if (strcasecmp(variables[i].name, name) == 0)
            return &variables[i];
    return NULL;
}

const struct variable *variable_find_dollar(const char *name)
{
    bool is_number = hex_digits(name) && strcmp(name, "$a") != 0;
    return name[0] != '$' || is_number ? NULL : variable_find(name + 1);
}

uint16_t variable_address(const struct variable *variable)
{
    return variable->source == GROUP ? (uint16_t)variable->which : 0;
}

/* Asks the block itself, so that a group is seen even while MAPCTL hides Suzy. */
static uint32_t read_group(const struct variable *group, const struct scope *scope)
{
    const struct ml_suzy_math *math = &inspect_machine(scope->lynx)->suzy.math;
    uint32_t value = 0;
    for (unsigned i = group->bytes; i-- > 0;)
        value = value << 8 | math_peek_cell(math, (uint8_t)(group->which + i), scope->now);
    return value;
}

int64_t variable_read(const struct variable *variable, const struct scope *scope)
{
    const struct cpu *now = &inspect_machine(scope->lynx)->cpu;
    ml_registers cpu = {now->pc, now->a, now->x, now->y, now->s, now->p};
    const struct ml_suzy_math *math = &inspect_machine(scope->lynx)->suzy.math;
    switch ((enum source)variable->source) {
    case REGISTER:
        return ((const uint8_t *)&cpu)[variable->which];
    case PROGRAM_COUNTER:
        return cpu.pc;
    case FLAG:
        return (cpu.p & variable->which) != 0;
    case GROUP:
        return read_group(variable, scope);
    case AB_SIGN:
        return math_sign(math, MATH_AB).negative;
    case CD_SIGN:
        return math_sign(math, MATH_CD).negative;
    case MATH_MODE:
        return (math->modes & variable->which) != 0;
    case MATH_FLAG:
    case MATH_STATUS:
        return (math_status(math, scope->now) & variable->which) != 0;
    case TICKS:
        return (int64_t)scope->now;
    case FRAMES:
        return (int64_t)ml_lynx_frames(scope->lynx);
    case TOUCHED_ADDRESS:
        return scope->touch->address;
    case OLD_VALUE:
        return scope->touch->old;
    case NEW_VALUE:
        return scope->touch->value;
    }
    return 0;
}

static void write_group(const struct variable *group, struct ml_suzy_math *math, uint32_t value)
{
    unsigned first = group->which % MATH_MIRROR / 2;
    for (unsigned cell = first; cell < first + group->bytes / 2; cell++, value >>= 16)
        math_set_cell(math, cell, (uint16_t)value);
}

static void write_bit(uint8_t *bits, const struct variable *variable, uint32_t value)
{
    *bits = (uint8_t)(value ? *bits | variable->which : *bits & ~variable->which);
}

static void write_register(const struct variable *variable, ml_lynx *lynx, uint32_t value)
{
    ml_registers cpu = ml_lynx_registers(lynx);
    if (variable->source == REGISTER)
        ((uint8_t *)&cpu)[variable->which] = (uint8_t)value;
    else if (variable->source == PROGRAM_COUNTER)
        cpu.pc = (uint16_t)value;
    else
        write_bit(&cpu.p, variable, value);
    ml_lynx_set_registers(lynx, cpu);
}

bool variable_is_writable(const struct variable *variable)
{
    return variable->source < MATH_STATUS;
}

void variable_write(const struct variable *variable, ml_lynx *lynx, uint32_t value)
{
    if (variable->source == GROUP)
        write_group(variable, inspect_edit_math(lynx), value);
    else if (variable->source == AB_SIGN || variable->source == CD_SIGN)
        math_set_sign(inspect_edit_math(lynx), variable->source == AB_SIGN ? MATH_AB : MATH_CD,
                      value != 0);
    else if (variable->source == MATH_MODE)
        write_bit(&inspect_edit_math(lynx)->modes, variable, value);
    else if (variable->source == MATH_FLAG)
        write_bit(&inspect_edit_math(lynx)->flags, variable, value);
    else if (variable_is_writable(variable))
        write_register(variable, lynx, value);
}

/* The user's own */

const struct own_variable *own_variable_find(const struct own_variable *list, const char *name)
{
    while (list && strcmp(list->name, name) != 0)
        list = list->next;
    return list;
}

static bool check_own_name(const char *name, ml_error *error)
{
    char word[LEXER_NAME_SIZE];
    if (lexer_next(&(struct lexer){.text = name}).kind == TOKEN_NUMBER)
        return error_set(error,
                         "%.40s is a hexadecimal number; for the memory there, write [%.40s]; for "
                         "a variable of your own, choose a name such as $my_%.40s",
                         name, name, name + 1);
    return (lexer_take_name(&(struct lexer){.text = name + 1}, word) &&
            strcmp(word, name + 1) == 0 && strlen(name) < sizeof word) ||
           error_set(error, "'%.40s' is not a name for a variable, such as $start", name);
}

bool own_variable_set(struct own_variable **list, const char *name, int64_t number, unsigned bytes,
                      ml_error *error)
{
    if (!check_own_name(name, error))
        return false;
    while (*list && strcmp((*list)->name, name) != 0)
        list = &(*list)->next;
    if (!*list) {
        *list = allocate(1, sizeof **list + strlen(name) + 1);
        memcpy((*list)->name, name, strlen(name) + 1);
    }
    (*list)->number = number;
    (*list)->bytes = bytes;
    return true;
}

void own_variables_free(struct own_variable *list)
{
    for (struct own_variable *next; list; list = next) {
        next = list->next;
        free(list);
    }
}
