/* The life of the check of memory and hardware. It hands each event to the rules that want it. */
#include "core/cart/cart.h"
#include "program/symbols/flow.h"
#include "support/os/memory.h"
#include "tools/check/program_rules.h"
#include <stdlib.h>
#include <string.h>

enum { OPCODE_PLP = 0x28, OPCODE_CLI = 0x58, OPCODE_TXS = 0x9A, OPCODE_LDX_IMMEDIATE = 0xA2 };
enum { ROM_LOAD_FRAME = 0xFE4A, FRAME_END_POINTER = 0x05 }; /* of the boot ROM's contract */

static bool is_absolute_store(uint8_t opcode)
{
    static const uint8_t stores[] = {0x8C, 0x8D, 0x8E, 0x99, 0x9C, 0x9D, 0x9E, 0x0C, 0x1C};
    return memchr(stores, opcode, sizeof stores);
}

bool soon_names(const struct program_check *program, uint16_t place, uint16_t first, uint16_t last,
                bool only_stores)
{
    enum { LOOK_AHEAD = 12 };
    for (unsigned i = 0; i <= LOOK_AHEAD; i++) {
        uint8_t code[CPU_LONGEST_INSTRUCTION];
        for (unsigned n = 0; n < sizeof code; n++)
            code[n] = ml_lynx_peek(program->check->lynx, (uint16_t)(place + n));
        struct instruction_flow flow = instruction_flow(code, place);
        enum mode mode = cpu_mode_of(code[0]);
        unsigned named = mode == ZERO_PAGE ? code[1] : word_at(code + 1);
        if (i > 0 && (mode == ZERO_PAGE || mode == ABSOLUTE || mode == ABSOLUTE_X) &&
            named >= first && named <= last && (!only_stores || is_absolute_store(code[0])))
            return true;
        if (!flow.goes_on)
            break;
        place = (uint16_t)flow.next;
    }
    return false;
}

/* The boot ROM has decrypted a frame. */
static void leave_loader(struct program_check *program)
{
    if (program->memory.is_booting)
        unset_after_boot(program, PROGRAM_START,
                         ram_word(program->machine->ram, FRAME_END_POINTER));
    else
        unset_scratch(program);
    for (size_t address = 0; address < ML_RAM_SIZE; address++) /* the ROM runs some of RAM */
        program->follower.state.watched[address] |= TOUCH_RUN;
    program->memory.is_booting = program->memory.is_in_loader = false;
}

/* An instruction is seen once, and again if it has been replaced. */
static void see_run(struct program_check *program, uint16_t address)
{
    const struct machine *machine = program->machine;
    uint8_t *seen = &program->memory.seen[address];
    uint8_t *watched = &program->follower.state.watched[address];
    uint8_t opcode = present_opcode(program);

    if (opcode == OPCODE_CLI || opcode == OPCODE_PLP)
        torn_see_invitation(program);
    else if (address != PROGRAM_START && address != ROM_LOAD_FRAME && opcode != OPCODE_TXS)
        *watched &= (uint8_t)~TOUCH_RUN;
    if (machine_reaches_rom(machine, address)) {
        program->memory.is_in_loader |= address == ROM_LOAD_FRAME;
        return;
    }
    if (program->memory.is_in_loader && address != PROGRAM_START)
        return;
    if (program->memory.is_in_loader)
        leave_loader(program);
    if (opcode == OPCODE_TXS && machine->ram[(uint16_t)(address - 2)] == OPCODE_LDX_IMMEDIATE) {
        stacks_begin_cpu(program);
        program->memory.cart_read_at = 0;
    }
    if (*seen & SEEN_RUN)
        return;
    if (*seen & SEEN_DAMAGED)
        stray_see_damaged_run(program);
    program->memory.instructions += !(*seen & SEEN_COUNTED);
    *seen = (uint8_t)((*seen & ~SEEN_DAMAGED) | SEEN_RUN | SEEN_COUNTED);
    *watched |= TOUCH_WRITE;
    hardware_see_instruction(program, opcode);
}

static void see_write(struct program_check *program, uint16_t address)
{
    uint8_t *seen = &program->memory.seen[address];
    if (program->check->layout->bytes[address] & (LAID_CODE | LAID_CONSTANT))
        stray_see_write(program, address);
    if (*seen & SEEN_RUN) {
        *seen &= (uint8_t)~SEEN_RUN;
        program->follower.state.watched[address] |= TOUCH_RUN;
    }
    if (program->check->memory.level != 0)
        torn_see_handler_write(program, address);
    else if (*seen & SEEN_BY_HANDLER)
        torn_see_invitation(program);
}

static void see_touch(void *context, enum touch_kind touch, uint16_t address)
{
    struct program_check *program = context;
    if (touch == TOUCH_RUN)
        see_run(program, address);
    else if (touch == TOUCH_PUSH)
        stacks_see_first_push(program, address);
    else if (!is_plain_ram(program->machine, address))
        hardware_see_touch(program, touch, address);
    else if (touch & TOUCH_WRITE)
        see_write(program, address);
    else if (program->check->memory.level == 0)
        torn_see_read(program, address);
    else
        torn_see_handler_read(program, address);
}

static void see_flow(void *context, enum cpu_flow kind, uint16_t from)
{
    enum { JSR_LENGTH = 3 };
    struct program_check *program = context;
    const struct cpu *cpu = &program->machine->cpu;
    calls_follow(&program->memory.calls, kind, from, cpu);
    if (kind != CPU_FLOW_CALL && kind != CPU_FLOW_RETURN)
        torn_see_flow(program, kind);
    else if (program->check->layout->has_c_stack && program->check->memory.level == 0)
        stacks_follow_c(program, kind == CPU_FLOW_CALL ? from : (uint16_t)(cpu->pc - JSR_LENGTH));
}

static void see_scb(struct program_check *program, uint16_t address)
{
    enum { CONTROL_BYTES = 2, LINK_HIGH_BYTE = 4 };
    struct scb scb = scb_decode(program->machine->ram, address);
    /* The pens and the collision number may well not matter. */
    for (unsigned i = 0; i < SCB_HEADER_BYTES + 2 * scb.word_count; i++)
        if (i >= LINK_HIGH_BYTE || i == 1 || (i < CONTROL_BYTES && scb.word_count))
            unset_see_sprite_read(program, (uint16_t)(address + i));
    hardware_see_scb(program, address, &scb);
}

static void see_sprite_access(void *context, uint16_t address, unsigned count, bool write)
{
    struct program_check *program = context;
    const uint16_t *registers = program->machine->suzy.math.cells;
    if (write)
        stray_see_sprite_write(program, address, count);
    else if (count == 1 && address == registers[SPR_SPRDLINE])
        unset_see_sprite_read(program, address);
    else if (address == registers[SPR_SCBADR] &&
             (uint16_t)(address + count) == registers[SPR_TMPADR])
        see_scb(program, address);
}

void program_check_follow_layout(struct program_check *program)
{
    for (size_t address = 0; address < ML_RAM_SIZE; address++)
        if (program->check->layout->bytes[address] & (LAID_CODE | LAID_CONSTANT))
            program->follower.state.watched[address] |= TOUCH_WRITE;
}

void program_check_begin(struct program_check *program)
{
    const struct machine *machine = program->machine;
    const ml_cart *cart = inspect_cart(program->check->lynx);
    struct followed *state = &program->follower.state;
    memset(state, 0, sizeof *state);
    memset(&program->memory, 0, sizeof program->memory);
    memset(state->watched, TOUCH_RUN, sizeof state->watched);
    program_check_follow_layout(program);
    stacks_begin_cpu(program);
    hardware_begin(program);

    if (machine_reaches_rom(machine, machine->cpu.pc) && machine->cpu.now == 0)
        program->memory.is_booting = program->memory.is_in_loader = true;
    else if (machine->cpu.now == 0)
        unset_after_boot(program, cart->load_address, cart->load_address + cart->program.size);
    else
        calls_guess(&program->memory.calls, machine->ram, machine->cpu.s);
}

struct program_check *program_check_new(struct hazard_check *check)
{
    struct program_check *program = allocate(1, sizeof *program);
    program->check = check;
    program->machine = inspect_machine(check->lynx);
    program->follower.rule = KEEP_GREATEST;
    program->follower.context = program;
    program->follower.used = unset_see_use;
    program->follower.touched = see_touch;
    program->observer = (struct observer){
        .context = program,
        .watched = program->timers_watched,
        .access = hardware_see_timer_write,
        .flow = see_flow,
        .sprite_access = see_sprite_access,
    };
    program_check_begin(program);
    follower_start(&program->follower, check->lynx);
    observer_add(check->lynx, &program->observer);
    return program;
}

void program_check_free(struct program_check *program)
{
    if (!program)
        return;
    observer_remove(program->check->lynx, &program->observer);
    follower_stop(&program->follower);
    free(program);
}

const struct calls *program_check_calls(const struct program_check *program)
{
    return &program->memory.calls;
}

void *hazard_check_program_memory(struct hazard_check *check, size_t *size)
{
    *size = sizeof(struct program_check) - offsetof(struct program_check, follower.state);
    return check && check->program ? &check->program->follower.state : NULL;
}

void hazard_check_see_edit(struct hazard_check *check, const uint8_t *ram_before)
{
    struct program_check *program = check->program;
    check->memory.has_crashed = false;
    if (!program)
        return;
    program->follower.state.cpu = (struct cpu_tags){0};
    for (size_t address = 0; address < ML_RAM_SIZE; address++)
        if (program->machine->ram[address] != ram_before[address])
            program->follower.state.ram[address] = 0;
}

struct check_extent hazard_check_extent(const struct hazard_check *check)
{
    struct check_extent extent = {.operations = check->memory.operations};
    const struct memory_layout *layout = check->layout;
    extent.knows_layout = layout && layout->is_known;
    if (layout && layout->has_c_stack) {
        extent.c_top = layout->c_top;
        extent.c_stack_size = layout->c_size;
        extent.c_pointer = ram_word(inspect_machine(check->lynx)->ram, layout->c_pointer);
    }
    if (!check->program)
        return extent;
    const struct program_memory *memory = &check->program->memory;
    extent.is_whole = true;
    extent.instructions = memory->instructions;
    extent.cpu_stack = memory->most_stack;
    extent.has_c_stack = memory->c_top != 0;
    extent.c_stack = (uint16_t)(memory->c_top - memory->c_lowest);
    return extent;
}
