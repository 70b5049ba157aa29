/* Values that nothing has set: which they are after a boot, and the report when one matters. */
#include "tools/check/program_rules.h"

/* Where Atari's ROM and ours leave different values. See doc/carts.md. */
static bool is_scratch(size_t address)
{
    return address == 0x0F || (address >= 0x11 && address <= 0xDC) || address >> 8 == 0x50;
}

void unset_after_boot(struct program_check *program, size_t first, size_t end)
{
    /* Whatever starts a cart has the ROM decrypt its loader, which sets the first bytes. */
    enum { LOADERS_BYTES = 0x0C };
    size_t lowest = program->memory.is_booting ? LOADERS_BYTES : 0;
    for (size_t address = lowest; address < ML_RAM_SIZE; address++) {
        bool by_chance = is_scratch(address) || program->machine->ram[address] != 0;
        if (address < first || address >= end)
            program->follower.state.ram[address] =
                story_tag(by_chance ? STORY_UNSET : STORY_CLEARED, address);
    }
    stacks_begin_cpu(program);
}

void unset_scratch(struct program_check *program)
{
    for (size_t address = 0; address < ML_RAM_SIZE; address++)
        if (is_scratch(address))
            program->follower.state.ram[address] = story_tag(STORY_UNSET, address);
}

bool hazard_check_is_unset(const struct hazard_check *check, uint16_t address)
{
    return check->program &&
           check->program->follower.state.ram[address] == story_tag(STORY_UNSET, address);
}

/* One report is enough for a value, so the registers lose it. */
static void forget(struct cpu_tags *tags, value_tag tag)
{
    byte_tag *bytes[] = {&tags->a, &tags->x, &tags->y, &tags->s};
    value_tag *flags[] = {&tags->n, &tags->z, &tags->c, &tags->v};
    for (size_t i = 0; i < COUNT_OF(bytes); i++) {
        if ((value_tag)*bytes[i] == tag)
            *bytes[i] = 0;
        if (*flags[i] == tag)
            *flags[i] = 0;
    }
}

static void report_leftover(struct program_check *program, uint16_t place, value_tag tag,
                            const char *use)
{
    uint16_t origin = (uint16_t)tag;
    bool is_cleared = tag >> 16 == STORY_CLEARED;
    uint8_t *seen = &program->memory.seen[origin];
    struct hazard_finding finding = {is_cleared ? HAZARD_CLEARED_RAM : HAZARD_UNSET_VALUE,
                                     .place = place};
    if (hazard_is_ignored(program->check, finding))
        return;
    if (!(*seen & SEEN_REPORTED))
        hazard_found(program->check, NO_LETTER, finding, "%s comes from %s, which %s", use,
                     address_words(program->check->symbols, origin).text,
                     is_cleared ? "only the boot ROM has cleared" : "nothing has set");
    *seen |= SEEN_REPORTED;
    if ((value_tag)program->follower.state.ram[origin] == tag)
        program->follower.state.ram[origin] = 0;
}

static void report(struct program_check *program, uint16_t place, value_tag tag, const char *use)
{
    struct hazard_check *check = program->check;
    switch (tag >> 16) {
    case STORY_C_STACK:
        hazard_found(check, NO_LETTER, (struct hazard_finding){HAZARD_UNSET_VALUE, .place = place},
                     "%s comes from a part of the C stack that nothing has set, or that a function "
                     "had given up",
                     use);
        break;
    case STORY_LOCAL:
        hazard_found(
            check, NO_LETTER,
            (struct hazard_finding){HAZARD_UNSET_VALUE, .place = place, "allocated", (uint16_t)tag},
            "%s comes from a local variable that nothing has set", use);
        break;
    case STORY_DRAWN:
        hazard_found(check, NO_LETTER,
                     (struct hazard_finding){HAZARD_SUZY_OVERWRITE, .place = place,
                                             "drawing started", (uint16_t)tag},
                     "%s comes from a part of the C stack that Suzy has drawn over", use);
        break;
    default:
        report_leftover(program, place, tag, use);
    }
}

/* Two ignore the value. cc65's loader writes the other two from a byte that it has not set, which
 * consoles do not mind. */
static bool takes_any_value(uint16_t address)
{
    uint8_t offset = (uint8_t)address;
    return address >> 8 == MIKEY_PAGE && (offset == MIKEY_SDONEACK || offset == MIKEY_CPUSLEEP ||
                                          offset == MIKEY_SYSCTL1 || offset == MIKEY_IODAT);
}

void unset_see_use(void *context, enum tag_use use, value_tag tag, uint16_t address)
{
    static const char *const uses[] = {
        [USE_BRANCH] = "what decides a branch",
        [USE_ADDRESS] = "an address",
        [USE_JUMP] = "the target of a jump",
        [USE_OPCODE] = "an opcode",
        [USE_STACK] = "the stack pointer",
        [USE_HARDWARE] = "a value that is written to the hardware",
    };
    struct program_check *program = context;
    struct cpu_tags *tags = &program->follower.state.cpu;
    if (use == USE_MODE)
        return;
    /* The math block's own rules take over from here. */
    if (use == USE_HARDWARE && address >> 8 == SUZY_PAGE)
        tags_give(tags->math, PARTS(0, MATH_PART_COUNT), 0);
    if (use == USE_HARDWARE && takes_any_value(address))
        return;
    report(program, present_place(program), tag, uses[use]);
    forget(tags, tag);
}

void unset_see_sprite_read(struct program_check *program, uint16_t address)
{
    value_tag tag = (value_tag)program->follower.state.ram[address];
    if (tag)
        report(program, program->check->memory.sprgo_place, tag, "a part of a sprite");
}
