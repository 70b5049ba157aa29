/* Reading values, taking them apart and changing them. */
#include "program/c/model.h"

#include "core/base/error.h"
#include "support/os/memory.h"
#include <ctype.h>
#include <inttypes.h>

enum { LONGEST_NUMBER = 4 };

static unsigned width_of(const struct typed_value *value)
{
    return value->bit_count ? value->bit_count : 8 * value->bytes;
}

int64_t value_as_signed(const struct typed_value *value)
{
    return number_narrow(value->number, width_of(value), true);
}

bool value_may_be_negative(const struct typed_value *value)
{
    return value->type && c_plain(value->type)->may_be_signed && value->number > INT8_MAX;
}

bool value_is_u64(const struct typed_value *value)
{
    return c_plain(value->type) == c_integer(sizeof value->number, false);
}

static bool is_compound(const struct typed_value *value)
{
    return c_is(value->type, C_ARRAY) || c_is(value->type, C_STRUCT);
}

bool value_is_number(const struct typed_value *value)
{
    return !value->unknown && !is_compound(value) && !c_is(value->type, C_VOID);
}

bool value_is_array(const struct typed_value *value)
{
    return c_is(value->type, C_ARRAY);
}

uint8_t value_byte(const struct typed_value *value, unsigned offset, const struct scope *scope)
{
    if (value->copy)
        return value->copy[offset];
    return ml_lynx_peek(scope->lynx, (uint16_t)(value->address + offset));
}

static uint64_t read_bytes(const struct typed_value *value, const struct scope *scope)
{
    uint64_t bits = 0;
    for (unsigned i = value->bytes; i-- > 0;)
        bits = bits << 8 | value_byte(value, i, scope);
    return bits;
}

static void load(struct typed_value *value, const struct scope *scope)
{
    if (is_compound(value) || value->bytes > LONGEST_NUMBER)
        value->number = value->address;
    else if (value->home == HOME_MEMORY || value->copy)
        value->number =
            number_narrow((int64_t)(read_bytes(value, scope) >> value->first_bit), width_of(value),
                          value->type && c_plain(value->type)->is_signed);
}

void value_refresh(struct typed_value *value, const struct scope *scope)
{
    if (value->home == HOME_MEMORY)
        value->copy = NULL;
    load(value, scope);
}

void value_from_bytes(struct typed_value *value, const uint8_t *bytes)
{
    value->copy = bytes;
    load(value, &(struct scope){0});
}

void value_take_type(struct typed_value *value, const struct c_type *type,
                     const struct scope *scope)
{
    value->type = type;
    value->bytes = c_size(type);
    value->first_bit = value->bit_count = 0;
    load(value, scope);
}

struct typed_value value_at(uint16_t address, const struct c_type *type, const struct scope *scope)
{
    struct typed_value value = {.home = HOME_MEMORY, .address = address};
    value_take_type(&value, type, scope);
    return value;
}

static struct typed_value part_of(const struct typed_value *whole, int64_t offset,
                                  const struct c_type *type)
{
    struct typed_value part = *whole;
    part.type = type;
    part.bytes = c_size(type);
    part.address = (uint16_t)(whole->address + offset);
    part.name = whole->unknown ? whole->name : NULL;
    if (whole->copy)
        part.copy =
            offset >= 0 && offset + part.bytes <= whole->bytes ? whole->copy + offset : NULL;
    if (c_is(type, C_OPAQUE) && !part.unknown)
        part.unknown = "its type is not known";
    return part;
}

struct typed_value value_member(const struct typed_value *whole, const struct c_member *member,
                                const struct scope *scope)
{
    const struct c_type *byte = c_integer(1, false);
    struct typed_value part =
        part_of(whole, member->offset, member->bit_count ? byte : member->type);
    part.name = member->name;
    if (member->bit_count) {
        part.type = member->type;
        part.first_bit = member->first_bit;
        part.bit_count = member->bit_count;
        part.bytes = (member->first_bit + member->bit_count + 7U) / 8;
    }
    load(&part, scope);
    return part;
}

struct typed_value value_element(const struct typed_value *array, int64_t index,
                                 const struct scope *scope)
{
    const struct c_type *type = c_plain(array->type)->target;
    int64_t offset = number_narrow(index, 17, true) * c_size(type);
    if (!value_is_array(array))
        return value_at((uint16_t)(array->number + offset), type, scope);
    struct typed_value part = part_of(array, offset, type);
    load(&part, scope);
    return part;
}

/* Children */

/* What its children are the members or elements of; or what its one child is. */
static const struct c_type *inside_of(const struct typed_value *value)
{
    const struct c_type *type = value->unknown ? NULL : c_plain(value->type);
    if (!type || type->kind != C_POINTER)
        return is_compound(value) ? type : NULL;
    type = c_plain(type->target);
    return value->number != 0 && type->size > 0 && type->kind != C_OPAQUE ? type : NULL;
}

static const struct c_member *member_at(const struct c_type *type, size_t index)
{
    const struct c_member *member = type->members;
    while (index-- > 0)
        member = member->next;
    return member;
}

size_t value_child_count(const struct typed_value *value)
{
    const struct c_type *inside = inside_of(value);
    if (!inside)
        return 0;
    return inside->kind == C_STRUCT || value_is_array(value) ? inside->count : 1;
}

struct typed_value value_child(const struct typed_value *value, size_t index,
                               const struct scope *scope)
{
    if (value_is_array(value) || !c_is(inside_of(value), C_STRUCT))
        return value_element(value, (int64_t)index, scope);
    struct typed_value whole =
        c_is(value->type, C_POINTER) ? value_element(value, 0, scope) : *value;
    return value_member(&whole, member_at(c_plain(whole.type), index), scope);
}

static bool binds_tightly(const char *text)
{
    int depth = 0;
    for (const char *at = text; *at; at++) {
        depth += (*at == '[') - (*at == ']');
        if (at[0] == '-' && at[1] == '>')
            at++;
        else if (depth == 0 && !isalnum((unsigned char)*at) && *at != '_' && *at != '.' &&
                 *at != ':' && *at != ']')
            return false;
    }
    return true;
}

char *value_child_expression(const struct typed_value *value, size_t index, const char *parent)
{
    const char *open = binds_tightly(parent) ? "" : "(", *close = *open ? ")" : "";
    if (value_is_array(value))
        return allocate_text("%s%s%s[%u]", open, parent, close, (unsigned)index);
    if (!c_is(inside_of(value), C_STRUCT))
        return allocate_text("*%s%s%s", open, parent, close);
    return allocate_text("%s%s%s%s%s", open, parent, close,
                         c_is(value->type, C_POINTER) ? "->" : ".",
                         member_at(inside_of(value), index)->name);
}

/* Changing */

static void add_write(struct assignment *assignment, struct target target, int64_t number)
{
    assignment->writes[assignment->count].target = target;
    assignment->writes[assignment->count++].number = number;
}

static void write_argument(const struct typed_value *value, uint64_t bits,
                           const struct scope *scope, struct assignment *assignment)
{
    uint16_t high_word = (uint16_t)(scope->program->stack_pointer + C_SREG_OFFSET);
    add_write(assignment, (struct target){variable_find("A"), 0, 1}, (uint8_t)bits);
    if (value->bytes > 1)
        add_write(assignment, (struct target){variable_find("X"), 0, 1}, (uint8_t)(bits >> 8));
    if (value->bytes > 2)
        add_write(assignment, (struct target){NULL, high_word, 2}, (uint16_t)(bits >> 16));
}

bool value_assignment(const struct typed_value *value, int64_t number, const struct scope *scope,
                      struct assignment *assignment, ml_error *error)
{
    unsigned width = width_of(value);
    *assignment = (struct assignment){0};
    if (value->unknown)
        return error_set(error, "%s", value->unknown);
    if (!value_is_number(value))
        return error_set(error, "an array or a structure can only be set one part at a time");
    if (value->home == HOME_NONE)
        return error_set(error, "only a variable, a register or memory can be set");
    if (value->home == HOME_SAVED)
        return error_set(error, "it cannot be set from here, because the routine that its function "
                                "has called is keeping it; use 'finish' first");
    if (width > 0 && number_narrow(number, width, true) != number &&
        number_narrow(number, width, false) != number)
        return error_set(error, "%" PRId64 " does not fit in %u bit%s", number, width,
                         width == 1 ? "" : "s");

    if (value->bit_count) {
        uint64_t mask = ((UINT64_C(1) << width) - 1) << value->first_bit;
        number = (int64_t)((read_bytes(value, scope) & ~mask) |
                           ((uint64_t)number << value->first_bit & mask));
    }
    if (value->home == HOME_ARGUMENT)
        write_argument(value, (uint64_t)number, scope, assignment);
    else
        add_write(assignment, (struct target){value->variable, value->address, value->bytes},
                  number);
    return true;
}
