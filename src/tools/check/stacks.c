/* The CPU's stack and cc65's: how deep they go, and what they run into. */
#include "tools/check/program_rules.h"
#include <stdlib.h>

/* The CPU's. Each byte is watched until its first push. */

void stacks_begin_cpu(struct program_check *program)
{
    program->memory.stack_used = 0;
    for (size_t offset = 0; offset < CPU_PAGE_SIZE; offset++)
        program->follower.state.watched[CPU_STACK_PAGE + offset] |= TOUCH_PUSH;
}

void stacks_see_first_push(struct program_check *program, uint16_t address)
{
    struct hazard_check *check = program->check;
    struct program_memory *memory = &program->memory;
    struct hazard_finding finding = {HAZARD_STACK_OVERFLOW, .place = present_place(program)};
    program->follower.state.watched[address] &= (uint8_t)~TOUCH_PUSH;
    if (memory->is_booting || check->memory.has_crashed)
        return;
    if (++memory->stack_used > memory->most_stack)
        memory->most_stack = memory->stack_used;

    bool is_taken = check->layout->bytes[address] & LAID_GUARDED;
    if (is_taken && !(check->layout->bytes[address + 1] & LAID_GUARDED))
        hazard_found(check, NO_LETTER, finding, "the CPU's stack runs into %s",
                     address_words(check->symbols, address).text);
    else if (memory->stack_used == CPU_PAGE_SIZE &&
             calls_depth(&memory->calls, program->machine->cpu.s) > 0)
        hazard_found(check, NO_LETTER, finding,
                     "the CPU's stack has filled its 256 bytes, and wraps round over the oldest "
                     "return addresses");
}

/* cc65's. Its pointer moves a byte at a time, but is whole at each call and return. */

/* The highest address from `low` to before `high` that belongs to something else; or 0. */
static uint16_t find_obstacle(const struct program_check *program, uint16_t low, uint16_t high)
{
    const struct memory_layout *layout = program->check->layout;
    uint16_t heap_end =
        layout->heap_pointer ? ram_word(program->machine->ram, layout->heap_pointer) : 0;
    /* A program may keep the stack in a segment of its own. */
    if (layout->bytes[program->memory.c_top - 1] & LAID_SEGMENT)
        return 0;
    for (uint16_t address = high; address-- > low;)
        if (layout->bytes[address] & LAID_SEGMENT || address + 1 == heap_end)
            return address;
    return 0;
}

/* The library's variables have no names, so it names the first of the program's in the way. */
static void report_overflow(struct program_check *program, uint16_t place, uint16_t pointer,
                            uint16_t obstacle)
{
    struct hazard_check *check = program->check;
    const uint8_t *laid = check->layout->bytes;
    struct segment_view segment;
    bool is_named = layout_segment_at(check->symbols, obstacle, &segment);
    uint16_t address = pointer < obstacle && laid[pointer] & LAID_SEGMENT ? pointer : obstacle;
    while (is_named && address > segment.start && !symbols_nearest(check->symbols, address))
        address--;
    const struct symbol *variable = is_named ? symbols_nearest(check->symbols, address) : NULL;
    hazard_found(check, NO_LETTER, (struct hazard_finding){HAZARD_C_STACK_OVERFLOW, .place = place},
                 "the C stack, %d bytes deep, runs into %s at $%04X%s%s",
                 program->memory.c_top - pointer,
                 is_named         ? segment.name
                 : laid[obstacle] ? "an overlay"
                                  : "the heap",
                 obstacle, variable ? ", which holds " : "", variable ? variable->name : "");
}

static void see_growth(struct program_check *program, uint16_t place, uint16_t pointer)
{
    struct program_memory *memory = &program->memory;
    byte_tag *tags = program->follower.state.ram;
    for (size_t address = pointer; address < memory->c_last; address++)
        if (tags[address] == story_tag(STORY_C_STACK, 0))
            tags[address] = story_tag(STORY_LOCAL, place);
    if (pointer >= memory->c_lowest)
        return;

    for (size_t address = pointer; address < memory->c_lowest; address++)
        if (tags[address] == story_tag(STORY_CLEARED, address))
            tags[address] = story_tag(STORY_LOCAL, place);
    uint16_t obstacle = memory->c_floor ? 0 : find_obstacle(program, pointer, memory->c_lowest);
    memory->c_lowest = pointer;
    if (!obstacle)
        return;
    memory->c_floor = obstacle + 1;
    report_overflow(program, place, pointer, obstacle);
}

/* Start-up code sets the pointer, perhaps after a loader has used its place. */
static void find_top(struct program_check *program, uint16_t place, uint16_t pointer)
{
    const struct memory_layout *layout = program->check->layout;
    const byte_tag *tags = program->follower.state.ram + layout->c_pointer;
    if (program->memory.is_booting || tags[0] || tags[1] || pointer < PROGRAM_START ||
        !(layout->bytes[place] & LAID_SEGMENT))
        return;
    bool is_as_linked = (uint16_t)(layout->c_top - pointer) <= layout->c_size;
    program->memory.c_top = is_as_linked ? layout->c_top : pointer;
    program->memory.c_last = program->memory.c_lowest = pointer;
}

void stacks_follow_c(struct program_check *program, uint16_t place)
{
    enum { LARGEST_FRAME = 0x1000 }; /* a longer move is one to another stack */
    struct program_memory *memory = &program->memory;
    uint16_t pointer = ram_word(program->machine->ram, program->check->layout->c_pointer);
    if (LIKELY(pointer == memory->c_last))
        return;
    if (!memory->c_top || abs(pointer - memory->c_last) > LARGEST_FRAME) {
        find_top(program, place, pointer);
        return;
    }
    if (pointer < memory->c_last)
        see_growth(program, place, pointer);
    if (pointer > memory->c_top) /* it was first seen in a loaded state */
        memory->c_top = pointer;
    for (size_t address = (size_t)later(memory->c_last, memory->c_floor); address < pointer;
         address++)
        program->follower.state.ram[address] = story_tag(STORY_C_STACK, 0);
    memory->c_last = pointer;
}
