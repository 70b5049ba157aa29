/* Writes by the CPU into code or constants, and by Suzy over what is not hers. Lynx programs modify
 * and replace their code all the time, so only what looks like no plan is reported. */
#include "core/cpu/disassemble.h"
#include "tools/check/program_rules.h"
#include <string.h>

/* The CPU */

static bool share_a_segment(const struct symbols *symbols, uint16_t one, uint16_t other)
{
    struct segment_view segment;
    return layout_segment_at(symbols, one, &segment) && other - segment.start < segment.size;
}

/* A store that names its target means it, and so does one that loads from the cart. */
static bool is_deliberate(const struct program_check *program, uint16_t address)
{
    enum { LOADING_TICKS = ML_TICKS_PER_SECOND / 1000 }; /* after a read of the cart, to unpack */
    const struct hazard_check *check = program->check;
    uint64_t read_at = program->memory.cart_read_at;
    uint16_t place = present_place(program);
    enum mode mode = cpu_mode_of(present_opcode(program));
    if (!(check->layout->bytes[place] & LAID_SEGMENT) || program->memory.is_in_loader ||
        (read_at && program->machine->cpu.now - read_at < LOADING_TICKS))
        return true;
    if (mode == ABSOLUTE_X || mode == ABSOLUTE_Y)
        return share_a_segment(check->symbols, address,
                               ram_word(program->machine->ram, place + 1U));
    return mode != INDIRECT && mode != INDIRECT_Y && mode != X_INDIRECT;
}

void stray_see_write(struct program_check *program, uint16_t address)
{
    struct hazard_check *check = program->check;
    uint8_t *seen = &program->memory.seen[address];
    unsigned laid = check->layout->bytes[address];
    *seen &= (uint8_t)~SEEN_DAMAGED;
    if (is_deliberate(program, address))
        return;
    if (laid & LAID_CONSTANT) {
        hazard_found(check, NO_LETTER,
                     (struct hazard_finding){HAZARD_STRAY_WRITE, .place = present_place(program)},
                     "a write through a pointer or an index lands in %s, at %s",
                     laid & LAID_CODE ? "code" : "constants",
                     address_words(check->symbols, address).text);
    } else {
        /* It may be a variable, an operand, or code that has done its work. */
        *seen |= SEEN_DAMAGED;
        program->memory.stray_writer = present_place(program);
    }
}

void stray_see_damaged_run(struct program_check *program)
{
    struct hazard_check *check = program->check;
    hazard_found(check, NO_LETTER,
                 (struct hazard_finding){HAZARD_STRAY_WRITE, .place = program->memory.stray_writer,
                                         "run", present_place(program)},
                 "a write through a pointer or an index has replaced the opcode at %s",
                 address_words(check->symbols, present_place(program)).text);
}

/* Suzy */

/* Whether the address is in the variable that holds `anchor`, no further than `reach` from its
 * start. */
static bool is_in_same_variable(const struct symbols *symbols, uint16_t address, uint16_t anchor,
                                unsigned reach)
{
    const struct symbol *variable = symbols_nearest(symbols, address);
    return variable && variable == symbols_nearest(symbols, anchor) &&
           anchor - variable->address <= reach;
}

/* A program may declare its buffers and its collision bytes, as variables or among its code. */
static bool is_suzys(const struct program_check *program, uint16_t address, enum sprite_register by)
{
    const struct hazard_check *check = program->check;
    uint16_t anchor = program->machine->suzy.math.cells[by];
    unsigned laid = check->layout->bytes[address];
    if (laid & LAID_VARIABLE)
        return is_in_same_variable(check->symbols, address, anchor,
                                   by == SPR_COLLBAS ? CPU_PAGE_SIZE : ML_RAM_SIZE);
    if (laid & LAID_CODE)
        return !(laid & LAID_CONSTANT);
    return !(laid & LAID_CONSTANT) || share_a_segment(check->symbols, address, anchor);
}

/* The register that her write counts from. */
static enum sprite_register find_anchor(const struct machine *machine, uint16_t first)
{
    const uint16_t *registers = machine->suzy.math.cells;
    if (machine->suzy.sprites.phase == SPRITES_BETWEEN)
        return SPR_SCBADR;
    return (uint16_t)(first - registers[SPR_VIDADR]) < SPRITE_LINE_BYTES ? SPR_VIDBAS : SPR_COLLBAS;
}

static NOINLINE void see_guarded_write(struct program_check *program, uint16_t first,
                                       unsigned count)
{
    struct hazard_check *check = program->check;
    enum sprite_register anchor = find_anchor(program->machine, first);
    for (unsigned i = 0; i < count; i++) {
        uint16_t address = (uint16_t)(first + i);
        /* The answer is the same for all of a row that lies in one variable. */
        bool is_edge =
            i == 0 || i == count - 1 ||
            check->layout->bytes[address] != check->layout->bytes[(uint16_t)(address - 1)];
        if (!is_edge || is_suzys(program, address, anchor))
            continue;
        hazard_found(
            check, NO_LETTER,
            (struct hazard_finding){HAZARD_SUZY_OVERWRITE, .place = check->memory.sprgo_place},
            "Suzy writes %s over %s, for the sprite at %s",
            anchor == SPR_SCBADR   ? "a collision"
            : anchor == SPR_VIDBAS ? "pixels"
                                   : "the collision buffer",
            address_words(check->symbols, address).text,
            address_words(check->symbols, program->machine->suzy.math.cells[SPR_SCBADR]).text);
        return;
    }
}

void stray_see_sprite_write(struct program_check *program, uint16_t first, unsigned count)
{
    const struct program_memory *memory = &program->memory;
    const uint8_t *pages = program->check->layout->pages;
    byte_tag *tags = program->follower.state.ram;
    size_t end = first + count;
    if (end > ML_RAM_SIZE) {
        stray_see_sprite_write(program, 0, (unsigned)(end - ML_RAM_SIZE));
        end = ML_RAM_SIZE;
    }
    memset(tags + first, 0, (end - first) * sizeof *tags);
    if ((pages[first >> 8] | pages[(uint8_t)((end - 1) >> 8)]) & LAID_GUARDED)
        see_guarded_write(program, first, (unsigned)(end - first));
    /* cc65's usual configuration has the stack in the collision buffer. That harms only what is
     * used again. */
    for (size_t address = (size_t)later(first, memory->c_last);
         address < earlier(end, memory->c_top); address++)
        tags[address] = story_tag(STORY_DRAWN, program->check->memory.sprgo_place);
}
