/* A number that an interrupt changes between the reads of its bytes. It counts only if both bytes
 * changed, since the program then has a value that the number never had.
 *
 * A run can fall into step with the display, so that no interrupt ever hits that one gap. So one
 * that comes just after the second read counts too, unless the program has only then let it in, or
 * has changed something that the handler reads, such as a flag that holds it off. */
#include "core/cpu/disassemble.h"
#include "tools/check/program_rules.h"
#include <string.h>

/* The main program's own time between two reads of one number, and two reads that it compares. */
enum { SAME_NUMBER_TICKS = 200, COMPARED_TICKS = 500, CENTRE = WIDEST_NUMBER - 1 };

void torn_see_handler_write(struct program_check *program, uint16_t address)
{
    if (address == program->memory.torn.centre)
        program->memory.torn.writer = present_place(program);
    /* A high byte may be read before its first change. */
    program->follower.state.watched[address] |= TOUCH_READ;
    program->follower.state.watched[(uint16_t)(address + 1)] |= TOUCH_READ;
}

void torn_see_handler_read(struct program_check *program, uint16_t address)
{
    program->memory.seen[address] |= SEEN_BY_HANDLER;
    program->follower.state.watched[address] |= TOUCH_WRITE;
}

static int change_at(const struct program_check *program, uint16_t address)
{
    const struct torn_watch *torn = &program->memory.torn;
    return program->machine->ram[address] - torn->before[address - torn->centre + CENTRE];
}

/* By its size; or, without symbols, by a carry or a borrow between the two. */
static bool is_one_number(const struct program_check *program, uint16_t low, uint16_t high)
{
    const struct symbol *symbol = symbols_nearest(program->check->symbols, low);
    enum mode mode =
        cpu_mode_of(ml_lynx_peek(program->check->lynx, program->memory.torn.reads[0].place));
    if (symbol && symbol->size != 0 && high >= symbol->address + symbol->size)
        return false;
    if (symbol && symbol->size != 0 && symbol->size <= WIDEST_NUMBER)
        return mode != ABSOLUTE_X && mode != ABSOLUTE_Y && mode != ZERO_PAGE_X;
    int carry = (change_at(program, high) + 0x180) % 0x100 - 0x80;
    return high == low + 1 && (carry == 1 || carry == -1) &&
           carry * change_at(program, low) < -0x40;
}

static bool is_same_byte_elsewhere(const struct shared_read *one, const struct shared_read *other)
{
    return one->address == other->address &&
           (one->place != other->place || one->call_site != other->call_site);
}

/* A program that reads a byte twice is comparing the two. It may be a byte of the number, or of
 * something else that the handler changes; and one function may make both reads. */
static bool is_read_twice(const struct program_check *program)
{
    const struct shared_read *reads = program->memory.torn.reads;
    for (size_t i = 1;
         i < COUNT_OF(program->memory.torn.reads) && reads[1].tick - reads[i].tick < COMPARED_TICKS;
         i++)
        if (is_same_byte_elsewhere(&reads[i], &reads[0]) ||
            is_same_byte_elsewhere(&reads[i], &reads[1]) ||
            soon_names(program, reads[0].place, reads[i].address, reads[i].address, false))
            return true;
    return reads[0].call_site &&
           soon_names(program, reads[0].call_site, reads[0].function, reads[0].function, false);
}

static void judge_last_reads(struct program_check *program, const char *by_luck)
{
    const struct shared_read *reads = program->memory.torn.reads;
    uint16_t low = (uint16_t)earlier(reads[0].address, reads[1].address);
    uint16_t high = (uint16_t)later(reads[0].address, reads[1].address);
    if (low == high || high - low >= WIDEST_NUMBER ||
        reads[0].tick - reads[1].tick >= SAME_NUMBER_TICKS || !change_at(program, low) ||
        !change_at(program, high) || !is_one_number(program, low, high) || is_read_twice(program))
        return;
    hazard_found(program->check, NO_LETTER,
                 (struct hazard_finding){HAZARD_TORN_READ, .place = reads[0].place, "changed",
                                         program->memory.torn.writer},
                 "an interrupt changed %s%s between the reads of its bytes",
                 address_words(program->check->symbols, low).text, by_luck);
}

void torn_see_flow(struct program_check *program, enum cpu_flow kind)
{
    struct torn_watch *torn = &program->memory.torn;
    uint64_t now = program->machine->cpu.now;
    unsigned level = program->check->memory.level;
    program->follower.state.watched_everywhere = level != 0 ? TOUCH_READ | TOUCH_WRITE : 0;

    if (kind == CPU_FLOW_RTI && level == 0 && torn->interrupted_at) {
        for (size_t i = 0; i < COUNT_OF(torn->reads); i++)
            torn->reads[i].tick += now - torn->interrupted_at;
        torn->interrupted_at = 0;
        torn->has_returned = true;
        if (torn->open_reads >= 2)
            judge_last_reads(program, ", and only just missed coming");
    } else if (kind != CPU_FLOW_RTI && level == 1 &&
               now - torn->reads[0].tick < SAME_NUMBER_TICKS) {
        if (kind == CPU_FLOW_BRK)
            torn_see_invitation(program);
        torn->interrupted_at = now;
        torn->centre = torn->reads[0].address;
        for (unsigned i = 0; i < sizeof torn->before && !torn->has_returned; i++)
            torn->before[i] = program->machine->ram[(uint16_t)(torn->centre - CENTRE + i)];
    }
}

void torn_see_invitation(struct program_check *program)
{
    program->memory.torn.open_reads = 0;
}

void torn_see_read(struct program_check *program, uint16_t address)
{
    struct torn_watch *torn = &program->memory.torn;
    memmove(torn->reads + 1, torn->reads, sizeof torn->reads - sizeof *torn->reads);
    torn->reads[0] =
        (struct shared_read){address, present_place(program), .tick = program->machine->cpu.now};
    unsigned depth = calls_depth(&program->memory.calls, program->machine->cpu.s);
    if (depth) {
        torn->reads[0].call_site = program->memory.calls.items[depth - 1].from;
        torn->reads[0].function = program->memory.calls.items[depth - 1].to;
    }
    torn->open_reads++;
    if (torn->has_returned)
        judge_last_reads(program, "");
    torn->has_returned = false;
    torn->interrupted_at = 0;
}
