/* What chapter 3 of Epyx's specification forbids, and instructions that a Lynx I lacks.
 *
 * Its rule about the 12 ticks after a write to the cart needs no check. The next instruction cannot
 * reach Suzy in fewer than 17, and one that does so itself is a double access. */
#include "core/cart/cart.h"
#include "core/cpu/disassemble.h"
#include "tools/check/program_rules.h"

enum { SUZY_START = SUZY_PAGE << 8, MIKEY_START = MIKEY_PAGE << 8, SUZY_SPRCTL0 = 0x80 };

static bool is_write_only(uint16_t address)
{
    uint8_t offset = (uint8_t)address;
    if (address < MIKEY_START)
        return (offset >= SUZY_SPRCTL0 && offset <= SUZY_SPRINIT) || offset == SUZY_BUSEN ||
               offset == SUZY_SPRGO;
    return offset == MIKEY_SYSCTL1 || offset == MIKEY_IODIR ||
           (offset >= MIKEY_SDONEACK && offset <= MIKEY_DISPADRH);
}

void hardware_begin(struct program_check *program)
{
    uint8_t *watched = program->follower.state.watched;
    for (unsigned address = SUZY_START; address < ROM_START; address++)
        if (address < MIKEY_START)
            watched[address] |= TOUCH_READ | ((uint8_t)address <= SUZY_SPRINIT ? TOUCH_WRITE : 0);
        else if (is_write_only((uint16_t)address))
            watched[address] |= TOUCH_READ;
    watched[MIKEY_START + MIKEY_INTSET] |= TOUCH_WRITE;
    watched[MIKEY_START + MIKEY_SERCTL] |= TOUCH_WRITE;
    for (unsigned timer = 0; timer < TIMER_COUNT; timer++) {
        for (unsigned which = TIMER_CTLA; which <= TIMER_CNT; which++) {
            watched[MIKEY_START + 4 * timer + which] |= TOUCH_WRITE;
            program->timers_watched[MIKEY_START + 4 * timer + which] = CPU_CYCLE_WRITE;
        }
    }
}

static NOINLINE bool found(struct hazard_check *check, enum hazard hazard, uint16_t address,
                           const char *story)
{
    const char *name = hardware_register_name(address);
    hazard_found(check, NO_LETTER,
                 (struct hazard_finding){hazard, .place = inspect_instruction_address(check->lynx)},
                 "%s %s", name ? name : address_words(NULL, address).text, story);
    return true;
}

/* BIT is also a way to skip two bytes. */
static bool only_looks(uint8_t opcode)
{
    enum { BIT_ABSOLUTE = 0x2C, NOP_ABSOLUTE = 0xDC, NOP_ABSOLUTE_TOO = 0xFC };
    return opcode == BIT_ABSOLUTE || opcode == NOP_ABSOLUTE || opcode == NOP_ABSOLUTE_TOO;
}

/* An indexed store also reaches Suzy twice, since it first reads its target. That is measured to do
 * no harm: lynx-tests' memio fills her registers so, and cc65 starts every program so. */
bool hazard_check_see_hardware(struct hazard_check *check, uint16_t address, bool reads,
                               bool writes)
{
    uint8_t offset = (uint8_t)address;
    uint8_t opcode = ml_lynx_peek(check->lynx, inspect_instruction_address(check->lynx));
    enum mode mode = cpu_mode_of(opcode);
    bool is_suzy = address < MIKEY_START;
    if (is_suzy && reads && writes)
        return found(check, HAZARD_DOUBLE_ACCESS, address,
                     "is read and written by one instruction, in cycles that follow each other");
    if (is_suzy && (mode == JUMP_INDIRECT || mode == JUMP_X_INDIRECT) && offset % 2 == 0)
        return found(check, HAZARD_DOUBLE_ACCESS, address,
                     "and its neighbour are read by a jump, in cycles that follow each other");
    if (reads && is_write_only(address) && !only_looks(opcode))
        return found(check, HAZARD_WRITE_ONLY, address, "is read, but can only be written");
    /* The letters have a rule of their own. */
    return is_suzy && inspect_machine(check->lynx)->suzy.sprites.working &&
           offset <= SUZY_SPRINIT && !(offset < MATH_END && math_registers[offset].letter) &&
           found(check, HAZARD_SPRITE_REGISTER, address,
                 writes ? "is written while the sprite engine is at work"
                        : "is read while the sprite engine is at work");
}

void hardware_see_touch(struct program_check *program, enum touch_kind touch, uint16_t address)
{
    hazard_check_see_hardware(program->check, address, touch & TOUCH_READ, touch & TOUCH_WRITE);
    if (address >= MIKEY_START && touch & TOUCH_WRITE && program->check->memory.level == 0)
        torn_see_invitation(program);
    if (address >= MIKEY_START && address < MIKEY_START + MIKEY_AUDIO_FIRST)
        program->memory.timer_was_done =
            ml_lynx_peek(program->check->lynx, address | TIMER_CTLB) & CTLB_DONE;
    if (address == SUZY_START + SUZY_RCART0 || address == SUZY_START + SUZY_RCART1)
        program->memory.cart_read_at = program->machine->cpu.now;
}

static bool is_one_shot(uint8_t control)
{
    return (control & (CTLA_COUNT | CTLA_RELOAD | CTLA_RESET_DONE)) == CTLA_COUNT;
}

void hardware_see_timer_write(void *context, const struct bus_access *access)
{
    struct program_check *program = context;
    const struct timers *timers = &program->machine->mikey.timers;
    unsigned timer = (uint8_t)access->address / 4;
    uint16_t ctla = (uint16_t)(MIKEY_START + 4 * timer + TIMER_CTLA);
    uint16_t ctlb = (uint16_t)(MIKEY_START + 4 * timer + TIMER_CTLB);
    uint8_t control = timers->counter[timer].control;
    if (!machine_reaches_mikey(program->machine, access->address))
        return;

    bool starts = access->address == ctla ? !(access->old & CTLA_COUNT) : access->value != 0;
    if (starts && is_one_shot(control) && program->memory.timer_was_done &&
        !soon_names(program, access->instruction, ctlb, ctlb, true) &&
        !soon_names(program, access->instruction, ctla, ctla, true))
        found(program->check, HAZARD_TIMER_DONE, access->address,
              "starts a timer that does not reload, but its done bit is set, so it will not count");
    if (access->address == ctla && control & CTLA_RESET_DONE && control & CTLA_INTERRUPT)
        found(program->check, HAZARD_RESET_DONE, ctla,
              "has RESET_DONE together with its interrupt, which may then never cease");
}

void hardware_see_scb(struct program_check *program, uint16_t address, const struct scb *scb)
{
    if (scb->pen_count == 0 || scb->pen_count == SPRITE_PEN_COUNT ||
        scb_bits_per_pen(scb->sprctl0) < 4)
        return;
    const uint8_t *kept = program->machine->suzy.sprites.palette + scb->pen_count;
    unsigned meant = ram_word(program->machine->ram, address + scb->length);
    if (meant != (unsigned)(kept[0] << 4 | kept[1] | kept[2] << 12 | kept[3] << 8))
        hazard_found(
            program->check, NO_LETTER,
            (struct hazard_finding){HAZARD_PALETTE_PAGE,
                                    .place = program->check->memory.sprgo_place},
            "the palette of the sprite at %s starts at $xxFA, so pens C to F are not loaded",
            address_words(program->check->symbols, address).text);
}

void hardware_see_instruction(struct program_check *program, uint8_t opcode)
{
    static const char *const names[2][2] = {{"RMB", "SMB"}, {"BBR", "BBS"}};
    if (is_bit_instruction(opcode) && !inspect_cart(program->check->lynx)->wants_lynx_2)
        hazard_found(program->check, NO_LETTER,
                     (struct hazard_finding){HAZARD_LYNX_2_ONLY, .place = present_place(program)},
                     "a Lynx I has no %s%u, and runs its operands as code",
                     names[opcode >> 3 & 1][opcode >> 7], bit_of_instruction(opcode));
}
