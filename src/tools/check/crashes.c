/* Crashes. They are found from the console's alarms, and explained from what is still to be seen
 * then, so that looking for them costs a run nothing. Only the first is reported. */
#include "program/symbols/flow.h"
#include "tools/check/hazard_rules.h"
#include "tools/check/layout.h"

enum { OPCODE_BRK = 0x00 };

static bool is_in_chips(const struct machine *machine, uint16_t address)
{
    return machine_reaches_suzy(machine, address) || machine_reaches_mikey(machine, address);
}

static bool is_blank(const ml_lynx *lynx, uint16_t address)
{
    for (unsigned i = 0; i < CPU_LONGEST_INSTRUCTION; i++)
        if (ml_lynx_peek(lynx, (uint16_t)(address + i)) != OPCODE_BRK)
            return false;
    return true;
}

/* Programs copy code to the oddest places, so this is asked only where there is a BRK. */
static bool holds_no_code(const struct hazard_check *check, uint16_t address)
{
    const struct memory_layout *layout = check->layout;
    unsigned laid = layout->bytes[address];
    bool is_data = laid & (LAID_EMPTY | LAID_VARIABLE) ||
                   (laid & (LAID_CODE | LAID_CONSTANT)) == LAID_CONSTANT;
    return address == 0 || is_in_chips(inspect_machine(check->lynx), address) ||
           is_blank(check->lynx, address) || is_data || (layout->c_top && !(laid & LAID_SEGMENT));
}

static bool has_handler(const ml_lynx *lynx)
{
    const struct machine *machine = inspect_machine(lynx);
    uint16_t handler = ram_word(machine->ram, CPU_IRQ_VECTOR);
    return !machine_reaches_rom(machine, CPU_IRQ_VECTOR) &&
           !machine_reaches_rom(machine, handler) && !is_in_chips(machine, handler) &&
           machine->ram[handler] != OPCODE_BRK;
}

/* C calls through a pointer by way of a routine that only jumps. The call is then what went astray.
 */
static uint16_t blame_leap(const struct hazard_check *check, struct cpu_leap leap)
{
    enum { LONGEST_TRAMPOLINE = 4 };
    const struct machine *machine = inspect_machine(check->lynx);
    uint16_t call = (uint16_t)(ram_word(machine->ram, CPU_STACK_PAGE + machine->cpu.s + 1U) - 2);
    uint8_t opcode = machine->ram[leap.from];
    return opcode != OPCODE_JSR && opcode != OPCODE_RTS && machine->ram[call] == OPCODE_JSR &&
                   (uint16_t)(leap.from - ram_word(machine->ram, call + 1U)) <= LONGEST_TRAMPOLINE
               ? call
               : leap.from;
}

static void report_no_code(struct hazard_check *check, uint16_t address)
{
    struct cpu_leap leap = inspect_last_leap(check->lynx);
    bool leapt_there = leap.from != leap.to && holds_no_code(check, leap.to);
    uint16_t place = leapt_there ? blame_leap(check, leap) : address;
    uint8_t opcode = ml_lynx_peek(check->lynx, place);
    if (leapt_there)
        hazard_found(check, NO_LETTER, (struct hazard_finding){HAZARD_NO_CODE, .place = place},
                     "this %s leads to %s, which holds no code",
                     opcode == OPCODE_JSR                           ? "call"
                     : opcode == OPCODE_RTS || opcode == OPCODE_RTI ? "return"
                                                                    : "jump",
                     address_words(leap.to ? check->symbols : NULL, leap.to).text);
    else
        hazard_found(
            check, NO_LETTER,
            (struct hazard_finding){HAZARD_NO_CODE, .place = place, "the last jump was", leap.from},
            "the program has run into memory that holds no code");
}

static void see_odd_code(struct hazard_check *check, uint16_t address)
{
    const struct machine *machine = inspect_machine(check->lynx);
    struct cpu_leap leap = inspect_last_leap(check->lynx);
    if (!is_in_chips(machine, address) && ml_lynx_peek(check->lynx, address) != OPCODE_BRK)
        return;
    bool is_after_null = leap.to == 0 && leap.from != 0 && address < CPU_PAGE_SIZE;
    if (holds_no_code(check, address) || is_after_null)
        report_no_code(check, address);
    else if (!has_handler(check->lynx))
        hazard_found(check, NO_LETTER,
                     (struct hazard_finding){HAZARD_STRAY_BRK, .place = address,
                                             leap.from != leap.to ? "the last jump was" : NULL,
                                             leap.from},
                     "a BRK is run, and the program has no handler for it");
}

/* Sprites */

static uint16_t next_scb(const uint8_t *ram, uint16_t scb)
{
    enum { LINK_OFFSET = 3 };
    return scb_ends_chain(scb) ? 0 : ram_word(ram, scb + (unsigned)LINK_OFFSET);
}

/* By Floyd's method. Gives the SCB of the loop that lies highest, or 0 if the chain ends. */
static uint16_t find_loop(const uint8_t *ram, uint16_t first, unsigned *length)
{
    uint16_t slow = first, fast = first;
    do {
        slow = next_scb(ram, slow);
        fast = next_scb(ram, next_scb(ram, fast));
    } while (slow != fast);
    uint16_t highest = slow;
    for (*length = 1; (fast = next_scb(ram, fast)) != slow; ++*length)
        highest = fast > highest ? fast : highest;
    return highest;
}

/* A handler may yet break the loop, or stop the engine, so it has to last. */
static void see_drawing(struct hazard_check *check)
{
    enum { PATIENCE_TICKS = ML_TICKS_PER_SECOND / 2, SLEEP_STORE_LENGTH = 3 };
    const struct machine *machine = inspect_machine(check->lynx);
    struct hazard_memory *memory = &check->memory;
    uint64_t now = machine->cpu.now;
    unsigned length;
    if (!machine->sleep.asleep)
        return;
    uint16_t scb = find_loop(machine->ram, machine->suzy.math.cells[SPR_SCBNEXT], &length);
    if (!scb)
        return;
    if (now - memory->loop_seen_at > 2 * ML_LONGEST_FRAME_TICKS || !memory->loop_began_at)
        memory->loop_began_at = now;
    memory->loop_seen_at = now;
    if (now - memory->loop_began_at >= PATIENCE_TICKS)
        hazard_found(
            check, NO_LETTER,
            (struct hazard_finding){HAZARD_ENDLESS_CHAIN,
                                    .place = (uint16_t)(machine->cpu.pc - SLEEP_STORE_LENGTH)},
            "the sprite chain has no end: %s links to %s, in a loop of %u",
            address_words(check->symbols, scb).text,
            address_words(check->symbols, next_scb(machine->ram, scb)).text, length);
}

void hazard_see_alarm(void *context, enum alarm alarm, uint16_t address)
{
    struct hazard_check *check = context;
    if (check->memory.has_crashed)
        return;
    if (alarm == ALARM_ODD_CODE)
        see_odd_code(check, address);
    else
        see_drawing(check);
}
