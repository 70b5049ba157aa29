#include "tools/sweep/layout.h"

#include "core/base/error.h"
#include "program/c/model.h"
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Of each stack's free room, this much is varied, and whatever else the routine writes. Some
     * programs keep tables at the bottom of the CPU's. */
    CPU_STACK_SCRATCH = 32,
    C_STACK_SCRATCH = 256,
    USUAL_C_STACK_SIZE = 2048,
    OVERREAD_BYTES = 8, /* after an object or the arguments, these are varied */
    FIRST_FREE_ADDRESS = 0x0200,
};

void layout_free(struct sweep_layout *layout)
{
    free(layout->named.items);
    free(layout->scratch.items);
    free(layout->observed.items);
    pool_free(&layout->pool);
}

void layout_mark(struct sweep_layout *layout, unsigned address, unsigned size, unsigned roles)
{
    for (unsigned end = address + size; address < end && address < ML_RAM_SIZE; address++)
        layout->roles[address] |= (uint16_t)roles;
}

void layout_list(struct sweep_layout *layout)
{
    layout->scratch.count = layout->observed.count = 0;
    for (unsigned address = 0; address < ML_RAM_SIZE; address++) {
        uint16_t *roles = &layout->roles[address];
        if (*roles & (ROLE_INPUT | ROLE_GIVEN) || address >= CPU_DECODED_START)
            *roles &= (uint16_t)~ROLE_SCRATCH;
        if (*roles & ROLE_SCRATCH)
            *array_add(&layout->scratch) = (uint16_t)address;
        if (*roles & ROLE_OBSERVED)
            *array_add(&layout->observed) = (uint16_t)address;
    }
}

/* Names */

const struct symbol *layout_label_over(const struct sweep_layout *layout, uint16_t address)
{
    const struct symbol *label = symbols_nearest(layout->symbols, address);
    return label && address - label->address < label->size ? label : NULL;
}

static const char *runtime_name(const struct sweep_layout *layout, uint16_t address,
                                uint16_t *start)
{
    static const struct {
        const char *name;
        unsigned size;
    } cells[] = {{"sp", 2},   {"sreg", 2}, {"regsave", 4}, {"ptr1", 2},
                 {"ptr2", 2}, {"ptr3", 2}, {"ptr4", 2},    {"tmp1", 1},
                 {"tmp2", 1}, {"tmp3", 1}, {"tmp4", 1},    {"regbank", C_REGISTER_BANK_SIZE}};
    unsigned first = layout->register_bank - (unsigned)C_REGISTER_BANK_OFFSET;
    for (size_t i = 0; layout->register_bank && i < COUNT_OF(cells); first += cells[i++].size) {
        *start = (uint16_t)first;
        if (address - first < cells[i].size)
            return cells[i].name;
    }
    return NULL;
}

/* A function's static variable, whose label the compiler made up; or NULL. */
static const struct c_variable *static_local_at(const struct c_program *program, unsigned address)
{
    for (size_t i = 0; program && i < program->function_count; i++)
        for (const struct c_variable *local = program->functions[i]->variables; local;
             local = local->next)
            if (local->storage == C_AT_ADDRESS && !local->is_extern && !local->no_type &&
                local->place.address == address)
                return local;
    return NULL;
}

bool layout_name(const struct sweep_layout *layout, uint16_t address, char name[VARIABLE_NAME_SIZE],
                 uint16_t *start)
{
    const char *found = runtime_name(layout, address, start);
    for (size_t i = 0; !found && i < COUNT_OF(layout->objects); i++) {
        const struct sweep_variable *object = &layout->objects[i];
        *start = object->address;
        if (object->type && (unsigned)(address - object->address) < c_size(object->type))
            found = object->name;
    }
    const struct symbol *label = symbols_nearest(layout->symbols, address);
    if (!found && address >= CPU_DECODED_START) {
        found = hardware_register_name(address);
        *start = address;
    } else if (!found && label &&
               address - label->address < (label->size ? label->size : CPU_PAGE_SIZE)) {
        bool is_c = symbols_toolchain(layout->symbols) == TOOLCHAIN_CC65 && label->name[0] == '_' &&
                    label->name[1] != '_';
        found = label->name + is_c;
        *start = (uint16_t)label->address;
        const struct c_variable *local = static_local_at(layout->program, label->address);
        if (local) {
            snprintf(name, VARIABLE_NAME_SIZE, "%.30s::%.30s", local->function->name, local->name);
            return true;
        }
    }
    if (found)
        snprintf(name, VARIABLE_NAME_SIZE, "%.*s", VARIABLE_NAME_SIZE - 1, found);
    return found;
}

const char *layout_byte_text(const struct sweep_layout *layout, uint16_t address,
                             char text[BYTE_TEXT_SIZE])
{
    char name[VARIABLE_NAME_SIZE];
    uint16_t start;
    if (!layout_name(layout, address, name, &start))
        snprintf(text, BYTE_TEXT_SIZE, "$%04X", address);
    else
        snprintf(text, BYTE_TEXT_SIZE, address == start ? "%s" : "%s+%d", name, address - start);
    return text;
}

/* The convention */

static void mark_unlabelled(struct sweep_layout *layout, unsigned first, unsigned size,
                            unsigned roles)
{
    for (unsigned address = first; address < first + size; address++)
        if (!layout_label_over(layout, (uint16_t)address))
            layout_mark(layout, address, 1, roles);
}

static void mark_places(struct sweep_layout *layout, const struct routine_value *value,
                        unsigned roles)
{
    for (unsigned i = 0; i < value->type.size; i++)
        if (value->places[i].kind == BYTE_IN_MEMORY)
            layout_mark(layout, value->places[i].address, 1, roles);
}

/* Downwards, as far as the first variable. */
static void mark_stack(struct sweep_layout *layout, unsigned top, unsigned room, unsigned scratch)
{
    for (unsigned depth = 1; depth <= room && depth <= top; depth++) {
        if (layout_label_over(layout, (uint16_t)(top - depth)))
            return;
        layout_mark(layout, top - depth, 1,
                    ROLE_STACK | ROLE_TEMPORARY | (depth <= scratch ? ROLE_SCRATCH : 0));
    }
}

static void mark_c_runtime(struct sweep_layout *layout, unsigned pointer, unsigned top,
                           unsigned bss_end)
{
    uint16_t room = USUAL_C_STACK_SIZE;
    symbols_find(layout->symbols, "__STACKSIZE__", &room);
    if (bss_end <= top && top - bss_end < room)
        room = (uint16_t)(top - bss_end);
    mark_stack(layout, top, room, C_STACK_SCRATCH);
    if (layout->roles[(uint16_t)(top - 1)] & ROLE_STACK)
        mark_unlabelled(layout, top, OVERREAD_BYTES, ROLE_OVERREAD | ROLE_SCRATCH);
    layout_mark(layout, pointer, C_POINTER_SIZE, ROLE_STACK | ROLE_TEMPORARY | ROLE_GIVEN);
    layout_mark(layout, pointer, C_REGISTER_BANK_OFFSET + C_REGISTER_BANK_SIZE,
                ROLE_TEMPORARY | ROLE_SCRATCH);
    layout->register_bank = (uint16_t)(pointer + C_REGISTER_BANK_OFFSET);
}

/* malloc's variables are only right together, so they keep their values. A library without debug
 * information does not name them, so they are known by what they hold. */
static bool mark_heap(struct sweep_layout *layout, const uint8_t *ram, unsigned bss_end)
{
    enum { ORIGIN = 0, TOP = 2, END = 4, FIRST_FREE = 6, LAST_FREE = 8, SIZE = 10 };
    for (unsigned at = FIRST_FREE_ADDRESS; at + SIZE <= bss_end && at + SIZE <= ML_RAM_SIZE; at++) {
        unsigned top = ram_word(ram, at + TOP), first_free = ram_word(ram, at + FIRST_FREE);
        unsigned last_free = ram_word(ram, at + LAST_FREE);
        if (ram_word(ram, at + ORIGIN) == bss_end && bss_end <= top &&
            top < ram_word(ram, at + END) && last_free < top &&
            (first_free ? bss_end <= first_free && first_free <= last_free : !last_free)) {
            layout_mark(layout, at, SIZE, ROLE_GIVEN | ROLE_WRITABLE);
            return true;
        }
    }
    return false;
}

void layout_add_routine(struct sweep_layout *layout, const struct call_frame *frame,
                        const uint8_t *ram)
{
    const struct prototype *prototype = frame->prototype;
    uint16_t bss = 0, bss_size = 0, pointer, main_address;
    if (symbols_find(layout->symbols, "__BSS_RUN__", &bss) &&
        symbols_find(layout->symbols, "__BSS_SIZE__", &bss_size) &&
        !mark_heap(layout, ram, (unsigned)bss + bss_size))
        mark_unlabelled(layout, (unsigned)bss + bss_size, CPU_PAGE_SIZE, ROLE_GUARD);
    /* A program that never set S may have its stack wrap round. */
    for (unsigned depth = 0; depth < CPU_STACK_SCRATCH; depth++)
        layout_mark(layout, CPU_STACK_PAGE + (uint8_t)(frame->before.s - depth), 1,
                    ROLE_STACK | ROLE_TEMPORARY | ROLE_SCRATCH);
    /* A C program's assembly routines share its runtime, however they are called. */
    if ((prototype->has_c_stack || symbols_find_exact(layout->symbols, "_main", &main_address)) &&
        symbols_toolchain(layout->symbols) == TOOLCHAIN_CC65 &&
        symbols_c_stack(layout->symbols, &pointer))
        mark_c_runtime(layout, pointer, ram_word(ram, pointer), (unsigned)bss + bss_size);
    mark_places(layout, &prototype->result, ROLE_TEMPORARY | ROLE_SCRATCH);
    for (unsigned i = 0; i < prototype->parameter_count; i++)
        mark_places(layout, &prototype->parameters[i], ROLE_TEMPORARY);
}

/* Objects */

/* The longest stretch of equal bytes that nothing is known to use. */
static unsigned find_free_ram(const struct sweep_layout *layout, const uint8_t *ram, unsigned *size)
{
    unsigned best = 0, start = FIRST_FREE_ADDRESS;
    *size = 0;
    for (unsigned address = start; address < CPU_DECODED_START; address++) {
        if (layout->roles[address] || layout_label_over(layout, (uint16_t)address))
            start = address + 1;
        else if (ram[address] != ram[start])
            start = address;
        if (address + 1 - start > *size) {
            best = start;
            *size = address + 1 - start;
        }
    }
    return best;
}

static unsigned room_for(const struct sweep_variable *object)
{
    return (c_size(object->type) / CPU_PAGE_SIZE + 2) * CPU_PAGE_SIZE;
}

/* Each lies across the end of a page, where pointer arithmetic goes wrong and indexing is slow. */
bool layout_add_objects(struct sweep_layout *layout, const struct prototype *prototype,
                        unsigned parameters, const uint8_t *ram, ml_error *error)
{
    unsigned needed = CPU_PAGE_SIZE, size;
    for (unsigned i = 0; i < prototype->parameter_count; i++) {
        const struct routine_value *pointer = &prototype->parameters[i];
        const struct c_type *target = pointer->type.target;
        struct sweep_variable *object = &layout->objects[i];
        if (!(parameters >> i & 1))
            continue;
        if (c_doubt(target) || c_size(target) == 0)
            return error_set(
                error, "what '%.60s' points to is not known%s%s; give it addresses with --over",
                pointer->name, c_doubt(target) ? ": " : "", c_doubt(target) ? c_doubt(target) : "");
        object->type = pointer->type.count ? c_array(&layout->pool, target, pointer->type.count)
                                           : c_plain(target);
        snprintf(object->name, sizeof object->name, "%s%.60s", pointer->type.count ? "" : "*",
                 pointer->name);
        needed += room_for(object);
    }
    if (!parameters)
        return true;
    unsigned start = find_free_ram(layout, ram, &size);
    if (size < needed)
        return error_set(error, "there is no unused RAM for what the pointers point to; give them "
                                "addresses with --over");
    unsigned page =
        (start + (size - needed) / 2 + CPU_PAGE_SIZE - 1) / CPU_PAGE_SIZE * CPU_PAGE_SIZE;
    for (struct sweep_variable *object = layout->objects;
         object < layout->objects + prototype->parameter_count; object++) {
        if (!object->type)
            continue;
        size = c_size(object->type);
        object->address = (uint16_t)(page + CPU_PAGE_SIZE - ((size / 2 | 1) % CPU_PAGE_SIZE));
        layout_mark(layout, page, room_for(object), ROLE_GUARD);
        layout_mark(layout, object->address, size, ROLE_IN_OBJECT | ROLE_WRITABLE | ROLE_SCRATCH);
        layout_mark(layout, object->address + size, OVERREAD_BYTES, ROLE_OVERREAD | ROLE_SCRATCH);
        page += room_for(object);
    }
    return true;
}

/* Parts */

struct sweep_variable variable_member(const struct sweep_variable *whole,
                                      const struct c_member *member)
{
    struct sweep_variable part = {"", (uint16_t)(whole->address + member->offset),
                                  c_plain(member->type)};
    bool pointed_to = whole->name[0] == '*';
    snprintf(part.name, sizeof part.name, "%.36s%s%.24s", whole->name + pointed_to,
             pointed_to ? "->" : ".", member->name ? member->name : "");
    return part;
}

struct sweep_variable variable_element(const struct sweep_variable *array, unsigned index)
{
    const struct c_type *type = c_plain(array->type->target);
    struct sweep_variable part = {"", (uint16_t)(array->address + index * c_size(type)), type};
    snprintf(part.name, sizeof part.name, "%.50s[%u]", array->name, index);
    return part;
}

/* A union gives its first member, and the bytes by which the others are longer. */
static void add_members(const struct sweep_variable *whole, struct sweep_variables *parts)
{
    const struct c_member *member = whole->type->members;
    for (unsigned offset = 0; offset < c_size(whole->type);) {
        while (member && (member->offset < offset || member->bit_count || !c_size(member->type)))
            member = member->next;
        struct sweep_variable part = {"", (uint16_t)(whole->address + offset), c_integer(1, false)};
        if (member && member->offset == offset)
            part = variable_member(whole, member);
        else
            snprintf(part.name, sizeof part.name, "[$%04X]", part.address);
        variable_parts(&part, parts);
        offset += c_size(part.type);
    }
}

void variable_parts(const struct sweep_variable *whole, struct sweep_variables *parts)
{
    if (whole->type->kind == C_STRUCT) {
        add_members(whole, parts);
    } else if (whole->type->kind == C_ARRAY) {
        for (unsigned i = 0; i < whole->type->count; i++) {
            struct sweep_variable element = variable_element(whole, i);
            variable_parts(&element, parts);
        }
    } else if (whole->type->kind == C_INTEGER || whole->type->kind == C_POINTER) {
        *array_add(parts) = *whole;
    }
}
