/* A number that an interrupt changes between the reads of its bytes. It counts only if both bytes
 * changed, since the program then has a value that the number never had. */
#include "core/cpu/disassemble.h"
#include "tools/check/program_rules.h"
#include <string.h>

/* The main program's own time between two reads that belong together. */
enum { SAME_NUMBER_TICKS = 200, CENTRE = WIDEST_NUMBER - 1 };

void torn_see_flow(struct program_check *program, enum cpu_flow kind)
{
    struct torn_watch *torn = &program->memory.torn;
    uint64_t now = program->machine->cpu.now;
    unsigned level = program->check->memory.level;
    program->follower.state.watched_everywhere = level != 0 ? TOUCH_WRITE : 0;

    if (kind == CPU_FLOW_RTI && level == 0 && torn->interrupted_at) {
        for (size_t i = 0; i < COUNT_OF(torn->reads); i++)
            torn->reads[i].tick += now - torn->interrupted_at;
        torn->interrupted_at = 0;
        torn->has_returned = true;
    } else if (kind != CPU_FLOW_RTI && level == 1 &&
               now - torn->reads[0].tick < SAME_NUMBER_TICKS) {
        torn->interrupted_at = now;
        for (unsigned i = 0; i < sizeof torn->before && !torn->has_returned; i++)
            torn->before[i] =
                program->machine->ram[(uint16_t)(torn->reads[0].address - CENTRE + i)];
    }
}

void torn_see_handler_write(struct program_check *program, uint16_t address)
{
    if (address == program->memory.torn.reads[0].address)
        program->memory.torn.writer = present_place(program);
    /* A high byte may be read before its first change. */
    program->follower.state.watched[address] |= TOUCH_READ;
    program->follower.state.watched[(uint16_t)(address + 1)] |= TOUCH_READ;
}

static int change_at(const struct program_check *program, uint16_t address)
{
    const struct torn_watch *torn = &program->memory.torn;
    return program->machine->ram[address] - torn->before[address - torn->reads[0].address + CENTRE];
}

/* By its size; or, without symbols, by a carry or a borrow between the two. */
static bool is_one_number(const struct program_check *program, uint16_t low, uint16_t high)
{
    const struct symbol *symbol = symbols_nearest(program->check->symbols, low);
    enum mode mode = cpu_mode_of(present_opcode(program));
    if (symbol && symbol->size != 0 && high >= symbol->address + symbol->size)
        return false;
    if (symbol && symbol->size != 0 && symbol->size <= WIDEST_NUMBER)
        return mode != ABSOLUTE_X && mode != ABSOLUTE_Y && mode != ZERO_PAGE_X;
    int carry = (change_at(program, high) + 0x180) % 0x100 - 0x80;
    return high == low + 1 && (carry == 1 || carry == -1) &&
           carry * change_at(program, low) < -0x40;
}

/* A program that reads a byte twice is comparing the two. */
static bool is_read_twice(const struct program_check *program)
{
    const struct shared_read *reads = program->memory.torn.reads;
    for (size_t i = 1; i < COUNT_OF(program->memory.torn.reads); i++)
        if (reads[i].address == reads[0].address && reads[i].place != reads[0].place &&
            reads[0].tick - reads[i].tick < SAME_NUMBER_TICKS)
            return true;
    return soon_names(program, present_place(program), reads[0].address, reads[0].address, false);
}

static void judge_read(struct program_check *program, uint16_t address)
{
    const struct torn_watch *torn = &program->memory.torn;
    uint16_t first = torn->reads[0].address;
    uint16_t low = first < address ? first : address, high = first < address ? address : first;
    if (low == high || high - low >= WIDEST_NUMBER ||
        program->machine->cpu.now - torn->reads[0].tick >= SAME_NUMBER_TICKS ||
        !change_at(program, low) || !change_at(program, high) ||
        !is_one_number(program, low, high) || is_read_twice(program))
        return;
    hazard_found(program->check, NO_LETTER,
                 (struct hazard_finding){HAZARD_TORN_READ, .place = present_place(program),
                                         "changed", torn->writer},
                 "an interrupt changed %s between the reads of its bytes",
                 address_words(program->check->symbols, low).text);
}

void torn_see_read(struct program_check *program, uint16_t address)
{
    struct torn_watch *torn = &program->memory.torn;
    if (torn->has_returned)
        judge_read(program, address);
    torn->has_returned = false;
    torn->interrupted_at = 0;
    memmove(torn->reads + 1, torn->reads, sizeof torn->reads - sizeof *torn->reads);
    torn->reads[0] =
        (struct shared_read){address, present_place(program), program->machine->cpu.now};
}
