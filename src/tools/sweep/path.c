#include "tools/sweep/path.h"

#include "core/cpu/disassemble.h"
#include "support/os/memory.h"
#include "tools/check/hazards.h"
#include "tools/sweep/running.h"
#include <stdlib.h>

enum { KNOWN_PATH_BITS = 14, OPCODE_CLI = 0x58, OPCODE_TXS = 0x9A };
/* From an instruction's start to an access in Suzy's page, there are at least four cycles. */
enum { SOONEST_ACCESS_TICKS = 4 * BUS_PAGE_MODE_TICKS };

/* More tags: on the I flag, that an interrupt may come; and on values, that they give a doubt. */
#define UNMASKED       FACTOR(FACTOR_COUNT)
#define DOUBT_TAG(why) FACTOR(FACTOR_COUNT + 1 + (why))
_Static_assert(FACTOR_COUNT + 1 + DOUBT_COUNT <= 32, "they must fit in a tag");

/* Beside the footprint's bits, for one call. */
enum { BYTE_IS_ARGUMENT = 1 << 3 };

struct known_path {
    uint64_t signature;
    struct path path;
};

struct paths {
    const struct sweep_plan *plan;
    const struct call_frame *frame;
    struct sandbox *sandbox;
    struct hazard_check *check;
    const struct machine *machine;
    struct observer observer;
    uint64_t block_signature, signature;
    struct known_path known[1 << KNOWN_PATH_BITS];

    /* The call that is being followed */
    struct path path;
    bool is_usual, is_repeatable, is_patched;
    uint16_t instruction;
    uint8_t opcode;
    struct running_math running;
    struct addresses used;
    uint8_t uses[ML_RAM_SIZE];

    struct cpu_tags at_entry;
    struct footprint footprint;
    struct follower follower;
};

/* Telling paths apart */

static uint64_t block_state(const struct ml_suzy_math *math, uint64_t tick)
{
    return math->modes | (unsigned)math_busy(math, tick);
}

static void sign_access(void *context, const struct bus_access *access)
{
    struct paths *paths = context;
    paths->block_signature = cpu_path_with(paths->block_signature,
                                           block_state(&paths->machine->suzy.math, access->tick));
}

static struct known_path *slot_of(struct paths *paths)
{
    return &paths->known[paths->signature >> (64 - KNOWN_PATH_BITS)];
}

const struct path *paths_find(struct paths *paths, bool is_usual)
{
    const struct machine *machine = paths->machine;
    uint64_t ending = block_state(&machine->suzy.math, machine->cpu.now) << 1 | is_usual;
    paths->signature =
        cpu_path_with(cpu_path_with(sandbox_path(paths->sandbox), ending), paths->block_signature) |
        1;
    paths->block_signature = 0;
    paths->is_usual = is_usual;
    const struct known_path *known = slot_of(paths);
    return known->signature == paths->signature ? &known->path : NULL;
}

/* The math block */

/* The access comes `delay` ticks from now, or later. */
static void see_block(struct paths *paths, enum touch_kind touch, uint16_t address, unsigned delay)
{
    const struct ml_suzy_math *math = &paths->machine->suzy.math;
    bool busy = math_busy(math, paths->machine->cpu.now + delay);
    paths->path.noticed |= running_see_access(&paths->running, paths->follower.state.cpu.math,
                                              touch, address, math->modes, busy);
    if (paths->follower.state.cpu.i & UNMASKED && (address != ML_SPRSYS || busy) &&
        !paths->path.can_be_interrupted) {
        paths->path.can_be_interrupted = true;
        paths->path.unmasked_place = paths->instruction;
    }
}

static bool is_in_block(const struct machine *machine, uint16_t address)
{
    return machine_reaches_suzy(machine, address) &&
           (math_is_cell((uint8_t)address) || address == ML_SPRSYS);
}

/* The follower's callbacks */

static void see_write(struct paths *paths, uint16_t address)
{
    struct path *path = &paths->path;
    unsigned operand = ram_word(paths->machine->ram, paths->instruction + 1U);
    struct ram_write write = {
        address, paths->instruction,
        (uint16_t)(cpu_instruction_length(paths->opcode, true) == 2 ? operand & 0xFF : operand),
        (uint8_t)cpu_mode_of(paths->opcode), paths->is_patched};
    enum write_verdict verdict = write_judge(paths->plan, &write);
    if (layout_is_in_bank(&paths->plan->layout, address))
        path->noticed |= FACTOR(FACTOR_BANK); /* it may put back only some values */
    if (verdict == WRITE_UNBOUNDED)
        path->noticed |= DOUBT_TAG(DOUBT_BOUNDS);
    if (verdict == WRITE_STRAY && !path->strays) {
        path->strays = true;
        path->stray = write;
    }
}

static void see_first_read(struct paths *paths, uint16_t address)
{
    const struct sweep_layout *layout = &paths->plan->layout;
    if (layout->roles[address] & ROLE_SET_LATER && layout_is_unaccounted(layout, address))
        paths->follower.state.ram[address] = byte_tag_of(DOUBT_TAG(DOUBT_VARIABLE), UINT8_MAX);
    paths->uses[address] |= BYTE_READ_FIRST;
}

static void see_hardware(struct paths *paths, enum touch_kind touch, uint16_t address)
{
    /* Each call with a hazard is followed, so that each gets its report. */
    if (paths->check &&
        hazard_check_see_hardware(paths->check, address, touch & TOUCH_READ, touch & TOUCH_WRITE))
        paths->is_repeatable = false;
    if (is_in_block(paths->machine, address)) {
        see_block(paths, touch, address, SOONEST_ACCESS_TICKS);
        return;
    }
    /* The rest of it is not followed or compared, and drawing uses the block's registers. */
    bool draws = address == (SUZY_PAGE << 8 | SUZY_SPRGO);
    paths->path.noticed |= FACTOR(FACTOR_MODEL) | (draws ? SUZY_LEFTOVERS : 0);
    if (draws || (paths->plan->has_twin && touch & TOUCH_WRITE))
        paths->path.noticed |= DOUBT_TAG(DOUBT_HARDWARE);
    paths->is_repeatable &= !(touch & TOUCH_WRITE);
}

static void see_instruction(struct paths *paths, uint16_t address)
{
    if (paths->opcode == OPCODE_CLI)
        paths->follower.state.cpu.i = UNMASKED;
    paths->instruction = address;
    paths->opcode = ml_lynx_peek(sandbox_console(paths->sandbox), address);
    if (is_bit_instruction(paths->opcode))
        paths->path.noticed |= FACTOR(FACTOR_MODEL);

    /* A signature covers neither the stack's pointer nor the code itself. */
    paths->is_patched = false;
    for (unsigned i = cpu_instruction_length(paths->opcode, true); i-- > 0;) {
        uint16_t byte = (uint16_t)(address + i);
        paths->is_patched |= paths->uses[byte] & (BYTE_WRITTEN | BYTE_IS_ARGUMENT) ||
                             paths->plan->layout.roles[byte] & (ROLE_SCRATCH | ROLE_INPUT);
    }
    paths->is_repeatable &= paths->opcode != OPCODE_TXS && !paths->is_patched;
}

static void see_touch(void *context, enum touch_kind touch, uint16_t address)
{
    struct paths *paths = context;
    uint8_t *uses = &paths->uses[address];
    if (touch == TOUCH_RUN) {
        see_instruction(paths, address);
        return;
    }
    if (!(*uses & ~BYTE_IS_ARGUMENT))
        *array_add(&paths->used) = address;
    if (touch & (TOUCH_READ | TOUCH_PULL) && !(*uses & BYTE_WRITTEN))
        see_first_read(paths, address);
    if (touch & (TOUCH_WRITE | TOUCH_PUSH))
        *uses |= touch == TOUCH_PUSH ? BYTE_WRITTEN | BYTE_PUSHED : BYTE_WRITTEN;

    if (!is_plain_ram(paths->machine, address))
        see_hardware(paths, touch, address);
    else if (touch & TOUCH_WRITE && !(*uses & BYTE_PUSHED))
        see_write(paths, address);
}

static void see_use(void *context, enum tag_use use, value_tag tag, uint16_t address)
{
    struct paths *paths = context;
    if (use != USE_HARDWARE || !math_is_cell((uint8_t)address) ||
        !is_in_block(paths->machine, address))
        paths->path.noticed |= tag;
}

static byte_tag see_hardware_read(void *context, uint16_t address, byte_tag tag)
{
    const struct paths *paths = context;
    return is_in_block(paths->machine, address) ? tag
                                                : byte_tag_of(DOUBT_TAG(DOUBT_HARDWARE), UINT8_MAX);
}

/* One call that is followed */

static byte_tag tag_at_entry(const struct paths *paths, uint16_t address)
{
    const struct sweep_layout *layout = &paths->plan->layout;
    if (!(layout->roles[address] & ROLE_SCRATCH) || paths->uses[address] & BYTE_IS_ARGUMENT)
        return 0;
    bool in_bank = layout_is_in_bank(layout, address);
    return byte_tag_of(FACTOR(FACTOR_MEMORY) | (in_bank ? FACTOR(FACTOR_BANK) : 0), UINT8_MAX);
}

/* An argument that is put into the block does what the CPU's write would. */
static void place_in_block(struct paths *paths, uint16_t address)
{
    see_block(paths, TOUCH_WRITE, address, 0);
    paths->path.noticed |=
        math_tags_write(paths->follower.state.cpu.math, (uint8_t)address, 0, MATH_SMAC, KEEP_ALL);
    if (address == ML_MATHA || address == ML_MATHE)
        paths->path.noticed |= SUZY_LEFTOVERS | FACTOR(ASSUME_EARLY_READ);
}

void paths_begin_following(struct paths *paths)
{
    const struct call_frame *frame = paths->frame;
    const struct inputs *inputs = &paths->plan->inputs;
    paths->path = (struct path){0};
    paths->running = (struct running_math){0};
    paths->is_repeatable = true;
    paths->opcode = 0;
    paths->instruction = frame->prototype->address;
    paths->follower.state.cpu = paths->at_entry;
    for (unsigned i = 0; i < inputs->parameter_count; i++)
        if (inputs->ranges[i].variable.address >= CPU_DECODED_START)
            paths->path.noticed |= SUZY_LEFTOVERS;
    for (unsigned i = frame->register_bytes; i < frame->all_bytes; i++)
        if (is_in_block(paths->machine, frame->bytes[i].address))
            place_in_block(paths, frame->bytes[i].address);
    follower_pause(&paths->follower, false);
}

static void notice_memory(struct paths *paths, uint16_t address)
{
    const struct followed *state = &paths->follower.state;
    if (is_in_block(paths->machine, address)) {
        see_block(paths, TOUCH_READ, address, 0);
        paths->path.noticed |=
            tags_of(state->cpu.math, math_parts_read((uint8_t)address, UINT8_MAX), KEEP_ALL);
    } else if (!is_plain_ram(paths->machine, address)) {
        paths->path.noticed |= DOUBT_TAG(DOUBT_HARDWARE);
    } else {
        paths->path.noticed |= (value_tag)state->ram[address];
    }
}

static void notice_outcome(struct paths *paths)
{
    const struct prototype *prototype = paths->frame->prototype;
    const struct addresses *observed = &paths->plan->layout.observed;
    const struct cpu_tags *cpu = &paths->follower.state.cpu;
    const byte_tag registers[] = {
        [BYTE_IN_A] = cpu->a, [BYTE_IN_X] = cpu->x, [BYTE_IN_Y] = cpu->y, [BYTE_IN_CARRY] = cpu->c};
    paths->path.noticed |= running_catch_up(&paths->running, paths->follower.state.cpu.math);
    for (unsigned byte = 0; byte < prototype->result.type.size; byte++) {
        struct byte_place place = prototype->result.places[byte];
        if (place.kind == BYTE_IN_MEMORY)
            notice_memory(paths, place.address);
        else
            paths->path.noticed |= (value_tag)registers[place.kind];
    }
    for (size_t i = 0; i < observed->count; i++)
        notice_memory(paths, observed->items[i]);
    for (size_t i = 0; paths->plan->has_twin && i < paths->used.count; i++) {
        uint16_t address = paths->used.items[i];
        if (paths->uses[address] & BYTE_WRITTEN &&
            !(paths->plan->layout.roles[address] & ROLE_TEMPORARY))
            paths->path.noticed |= (value_tag)paths->follower.state.ram[address];
    }
    for (unsigned i = 0; prototype->has_c_stack && i < 2; i++)
        notice_memory(paths, (uint16_t)(prototype->c_stack_pointer + i));
    paths->path.leaves_masked =
        paths->at_entry.i && !(cpu->i & UNMASKED) && paths->machine->cpu.p & CPU_FLAG_I;
    paths->path.noticed |= cpu->d | (prototype->widens_result ? (value_tag)cpu->x : 0);
}

const struct path *paths_end_following(struct paths *paths, bool returned)
{
    struct footprint *footprint = &paths->footprint;
    bool counts = returned && paths->is_usual;
    follower_pause(&paths->follower, true);
    notice_outcome(paths);
    paths->path.doubts = (uint8_t)(paths->path.noticed >> (FACTOR_COUNT + 1));
    paths->path.noticed &= FACTORS(0, FACTOR_MEMORY);
    paths->block_signature = 0;

    footprint->paths += counts;
    for (size_t i = 0; i < paths->used.count; i++) {
        uint16_t address = paths->used.items[i];
        uint8_t *uses = &paths->uses[address];
        if (counts) {
            footprint->uses[address] |= *uses & (*uses & BYTE_IS_ARGUMENT ? BYTE_WRITTEN : 0xFF);
            footprint->writing_paths[address] += (*uses & BYTE_WRITTEN) != 0;
        }
        *uses &= BYTE_IS_ARGUMENT;
        paths->follower.state.ram[address] = tag_at_entry(paths, address);
    }
    paths->used.count = 0;
    if (paths->is_repeatable && returned)
        *slot_of(paths) = (struct known_path){paths->signature, paths->path};
    return &paths->path;
}

const struct footprint *paths_footprint(const struct paths *paths)
{
    return &paths->footprint;
}

/* Setting up */

static void note_arguments(struct paths *paths)
{
    const struct call_frame *frame = paths->frame;
    struct cpu_tags *cpu = &paths->at_entry;
    byte_tag *const registers[] = {
        [BYTE_IN_A] = &cpu->a, [BYTE_IN_X] = &cpu->x, [BYTE_IN_Y] = &cpu->y};
    for (unsigned i = 0; i < frame->all_bytes; i++) {
        uint16_t address = frame->bytes[i].address;
        if (i >= frame->register_bytes)
            paths->uses[address] = BYTE_IS_ARGUMENT;
        else if (address == BYTE_IN_CARRY)
            cpu->c = 0;
        else
            *registers[address] = 0;
    }
    for (unsigned pushed = 0; pushed < 2; pushed++)
        paths->uses[CPU_STACK_PAGE + (uint8_t)(frame->before.s - pushed)] = BYTE_IS_ARGUMENT;
}

static void tag_entry(struct paths *paths)
{
    const struct sweep_plan *plan = paths->plan;
    struct cpu_tags *cpu = &paths->at_entry;
    *cpu = (struct cpu_tags){
        .a = byte_tag_of(FACTOR(FACTOR_A), UINT8_MAX),
        .x = byte_tag_of(FACTOR(FACTOR_X), UINT8_MAX),
        .y = byte_tag_of(FACTOR(FACTOR_Y), UINT8_MAX),
        .n = FACTOR(FACTOR_N),
        .z = FACTOR(FACTOR_Z),
        .c = FACTOR(FACTOR_C),
        .v = FACTOR(FACTOR_V),
        .i = plan->caller_masks ? 0 : UNMASKED,
    };
    tags_give(cpu->math, PARTS(0, SUZY_CELL_BYTES), DOUBT_TAG(DOUBT_HARDWARE));
    for (unsigned factor = 0; factor < FACTOR_COUNT; factor++)
        tags_give(cpu->math, factor_parts(factor), FACTOR(factor));
    note_arguments(paths);
    for (size_t i = 0; i < plan->layout.scratch.count; i++) {
        uint16_t address = plan->layout.scratch.items[i];
        paths->follower.state.ram[address] = tag_at_entry(paths, address);
    }
}

struct paths *paths_new(const struct sweep_plan *plan, const struct call_frame *frame,
                        struct sandbox *sandbox, struct hazard_check *check)
{
    struct paths *paths = allocate(1, sizeof *paths);
    ml_lynx *lynx = sandbox_console(sandbox);
    paths->plan = plan;
    paths->frame = frame;
    paths->sandbox = sandbox;
    paths->check = check;
    paths->machine = inspect_machine(lynx);
    tag_entry(paths);

    struct follower *follower = &paths->follower;
    follower->rule = KEEP_ALL;
    follower->context = paths;
    follower->used = see_use;
    follower->touched = see_touch;
    follower->hardware_read = see_hardware_read;
    follower->ignores_data = true;
    follower->state.watched_everywhere = TOUCH_MODIFY | TOUCH_PULL | TOUCH_PUSH | TOUCH_RUN;
    follower_start(follower, lynx);
    follower_pause(follower, true);
    paths->observer = (struct observer){
        .context = paths, .before_suzy_access = sign_access, .ignores_math_waits = true};
    observer_add(lynx, &paths->observer);
    return paths;
}

void paths_free(struct paths *paths)
{
    if (!paths)
        return;
    observer_remove(sandbox_console(paths->sandbox), &paths->observer);
    follower_stop(&paths->follower);
    free(paths->used.items);
    free(paths);
}
