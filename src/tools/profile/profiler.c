/* Follows the CPU, and tells the ledger what it is doing. */
#include "tools/profile/profiler.h"

#include "core/lynx/inspect.h"
#include "program/symbols/flow.h"
#include "support/os/memory.h"
#include "tools/profile/game_frames.h"
#include "tools/profile/ledger.h"
#include <stdlib.h>

enum {
    SPRGO_ADDRESS = SUZY_PAGE << 8 | SUZY_SPRGO,
    DISPADR_ADDRESS = MIKEY_PAGE << 8 | MIKEY_DISPADRL,
    BUFFER_MASK = 0xFFFC,
    /* A program that has not looked again this long after the end was not waiting for it. */
    LONGEST_POLL_TICKS = 80,
    POLL_READ_TICKS = 18,       /* from the start of a `bit SPRSYS` to the end of its read */
    INTERRUPT_ENTRY_TICKS = 34, /* which have passed when it is announced */
    ON_GUARD = 0x400,           /* in no spot's key */
};

enum jump { NO_JUMP, PLAIN_JUMP, COMPUTED_JUMP };

struct profiler {
    /* The instruction being timed */
    const struct machine *machine;
    uint64_t began;
    uint64_t *work; /* of its spot, or `idle` */
    unsigned key;   /* SPOT_PLAIN; or ON_GUARD, if every instruction must be looked at */

    ml_lynx *lynx;
    struct profile_plan plan;
    struct observer observer;
    struct step_hook former;
    cpu_step *steps[UINT8_MAX + 1];
    uint8_t watched[ML_RAM_SIZE];

    bool counting, polling, has_just_polled;
    uint64_t idle; /* never read */
    enum jump jump;
    struct spot *jump_site, *drawing_site;
    uint16_t buffer;
    bool is_setting_up;          /* the program has yet to choose a buffer */
    uint64_t latch_at_frame_end; /* which reading of DISPADR it was shown by, from 1 */
    uint64_t first_picture, parts_before_frame[PART_COUNT];
    struct calls calls;
    struct profile profile;
    struct ledger ledger;
    struct waits waits;
    struct places places;
};

static void charge_instruction(struct profiler *profiler, uint64_t now, uint64_t *next)
{
    *profiler->work += now - profiler->began;
    profiler->began = now;
    profiler->work = next;
}

static void start_doing(struct profiler *profiler, enum doing doing, uint64_t now)
{
    if (profiler->ledger.doing != doing)
        ledger_do(&profiler->ledger, doing, now);
}

static void end_frame(struct profiler *profiler, uint64_t now)
{
    char name[32];
    ledger_balance(&profiler->ledger, now);
    const struct game_frame *frame =
        game_frames_end(&profiler->profile, &profiler->places, profiler->parts_before_frame, now);
    if (!profiler->plan.timeline)
        return;
    snprintf(name, sizeof name, "frame %zu", profiler->profile.frames.count);
    trace_events_add(&profiler->ledger.events, TRACK_FRAMES, name, frame->first_tick, now);
}

/* Calls */

/* Ends the calls that are deeper. */
static void unwind(struct profiler *profiler, unsigned depth, enum ending ending, uint64_t now)
{
    struct ledger *ledger = &profiler->ledger;
    while (ledger->top->depth > depth) {
        if (ledger->top->is_interrupt) {
            profiler->waits.path = ledger->top->interrupted_round;
            profiler->key = ON_GUARD;
        }
        ledger_leave(ledger, ending, now);
    }
}

/* After a return or a jump: ends the calls that the stack has passed, and says if there were any.
 * They have returned only if the way was computed, and the stack is as it was before them. */
static bool follow_stack(struct profiler *profiler, uint8_t stack, enum jump jump, uint64_t now)
{
    struct calls *calls = &profiler->calls;
    unsigned depth = calls_depth(calls, stack);
    if (depth == calls->count)
        return false;
    bool has_returned = jump == COMPUTED_JUMP && calls->items[depth].stack == stack;
    calls->count = depth;
    unwind(profiler, depth, has_returned ? RETURNED_FROM : ABANDONED, now);
    return true;
}

/* Whether the innermost activation is this one, or follows from it by tail calls. */
static bool has_jumped(const struct ledger *ledger, const struct activation *call)
{
    return call->depth == ledger->top->depth;
}

/* A tail call; or the way back from one. The outermost code never returns, so it only moves on. */
static void go_on_in(struct profiler *profiler, struct account *account, uint64_t now)
{
    struct ledger *ledger = &profiler->ledger;
    unsigned depth = ledger->top->depth;
    for (size_t i = ledger->stack.count; i-- > 0 && has_jumped(ledger, &ledger->stack.items[i]);) {
        if (ledger->stack.items[i].account == account) {
            while (ledger->stack.count > i + 1)
                ledger_leave(ledger, RETURNED_FROM, now);
            return;
        }
    }
    if (depth > 0) {
        ledger_enter(ledger, account, false, depth, profiler->jump ? profiler->jump_site : NULL,
                     now);
    } else {
        ledger_leave(ledger, ABANDONED, now);
        ledger_resume(ledger, account, false, 0, NULL, now);
    }
}

static struct account *find_jump(struct profiler *profiler, uint16_t address)
{
    const struct ledger *ledger = &profiler->ledger;
    for (size_t i = ledger->stack.count; i-- > 0 && has_jumped(ledger, &ledger->stack.items[i]);)
        if (places_holds(&profiler->places, ledger->stack.items[i].account, address))
            return ledger->stack.items[i].account;
    return places_jump(&profiler->places, address, ledger->top->account,
                       profiler->jump == COMPUTED_JUMP);
}

static void follow_function(struct profiler *profiler, struct spot *spot, uint16_t address,
                            uint8_t stack)
{
    uint64_t now = profiler->began;
    if (profiler->jump)
        follow_stack(profiler, stack, profiler->jump, now);
    struct account *running = profiler->ledger.top->account, *account = running;
    if (spot->traits & SPOT_START) {
        account =
            spot->function == running ? running : places_call(&profiler->places, address, running);
    } else if (profiler->jump) {
        if (spot->jumper != running ||
            (spot->overlay && spot->overlay != running->function.place.overlay &&
             !symbols_overlay_is_loaded(profiler->plan.symbols, spot->overlay))) {
            struct account *found = find_jump(profiler, address);
            spot->function = spot->jumper || spot->work ? spot->function : found;
            spot->jumped_to = found;
            spot->jumper = running;
        }
        account = spot->jumped_to;
    } else if (!running->function.name && profiler->ledger.top->depth == 0) {
        account = spot->function = places_jump(&profiler->places, address, NULL, false);
    }
    if (account != running)
        go_on_in(profiler, account, now);
    profiler->jump = NO_JUMP;
}

static void see_flow(void *context, enum cpu_flow kind, uint16_t from)
{
    struct profiler *profiler = context;
    struct ledger *ledger = &profiler->ledger;
    const struct cpu *cpu = &profiler->machine->cpu;
    uint64_t now = cpu->now;
    if (!profiler->counting)
        return;
    if (kind == CPU_FLOW_RETURN || kind == CPU_FLOW_RTI) {
        if (!follow_stack(profiler, cpu->s, COMPUTED_JUMP, now)) {
            profiler->jump = COMPUTED_JUMP; /* to an address that was pushed for the purpose */
            profiler->jump_site = &profiler->places.spots[from];
            profiler->key = ON_GUARD;
        }
        return;
    }
    bool is_interrupt = flow_is_interrupt(kind);
    if (is_interrupt) {
        now = later(now - INTERRUPT_ENTRY_TICKS, later(profiler->began, ledger->settled));
        charge_instruction(profiler, now, &profiler->places.spots[cpu->pc].work);
        if (profiler->jump) /* it has yet to arrive */
            follow_function(profiler, places_reach(&profiler->places, from, ledger->top->account),
                            from, (uint8_t)(cpu->s + INTERRUPT_PUSHES));
        waits_give_up(&profiler->waits, false);
        profiler->polling = false;
        start_doing(profiler, DOING_WORK, now);
    }
    calls_follow(&profiler->calls, kind, from, cpu);
    unsigned depth = profiler->calls.count;
    unwind(profiler, depth - 1, ABANDONED, now);
    ledger_enter(ledger, places_call(&profiler->places, cpu->pc, ledger->top->account),
                 is_interrupt, depth, is_interrupt ? NULL : &profiler->places.spots[from], now);
    if (is_interrupt) {
        ledger->top->interrupted_round = profiler->waits.path;
        profiler->waits.path = (struct wait_path){0};
    }
}

static void start_counting(struct profiler *profiler, uint16_t pc)
{
    const struct calls *calls = &profiler->calls;
    struct ledger *ledger = &profiler->ledger;
    struct places *places = &profiler->places;
    uint64_t now = profiler->began = profiler->machine->cpu.now;
    unsigned depth = profiler->calls.count = calls_depth(calls, profiler->machine->cpu.s);
    profiler->counting = true;
    profiler->is_setting_up = now == 0 || pc == PROGRAM_START;
    profiler->buffer = profiler->machine->mikey.display.dispadr & BUFFER_MASK;
    profiler->first_picture = profiler->machine->mikey.display.frames;
    profiler->work = &places->spots[pc].work;
    ledger_start(ledger, now);
    for (unsigned i = 0; i <= depth; i++) {
        uint16_t inside = i < depth ? calls->items[i].from : pc;
        const struct call *call = i ? &calls->items[i - 1] : NULL;
        struct account *account = call ? places_call(places, call->to, NULL) : NULL;
        if (account)
            ledger_resume(ledger, account, flow_is_interrupt(call->kind), i,
                          places_reach(places, call->from, ledger->top->account), now);
        if (account && places_holds(places, account, inside))
            continue;
        struct account *home = places_jump(places, inside, account, false);
        if (home != account)
            ledger_resume(ledger, home, false, i, NULL, now);
    }
    if (profiler->machine->sleep.suzy_has_bus)
        ledger_do(ledger, DOING_SPRITES, now);
}

/* Instructions */

/* A poll that finds the block busy starts a wait, which the first to find it idle ends. */
static bool waits_for_math(struct profiler *profiler, const struct spot *spot)
{
    const struct ml_suzy_math *math = &profiler->machine->suzy.math;
    uint64_t now = profiler->began;
    profiler->polling &= profiler->has_just_polled
                             ? math_busy(math, now - 1)
                             : now < math->operation.done_at + LONGEST_POLL_TICKS;
    profiler->has_just_polled = spot->traits & SPOT_POLL && (uint8_t)spot->key != OPCODE_NOP;
    if (profiler->has_just_polled)
        profiler->polling |= math_busy(math, now + POLL_READ_TICKS);
    else if (spot->traits & SPOT_POLL)
        return profiler->polling || math_busy(math, now);
    return profiler->polling;
}

static bool waits_idly(struct profiler *profiler, struct spot *spot, uint16_t address,
                       uint32_t registers)
{
    struct waits *waits = &profiler->waits;
    if (waits->tried)
        waits_try(waits, profiler->machine, address, registers);
    if (waits->path.end && waits_go_on(waits, address))
        return true;
    if (!(spot->traits & SPOT_LOOP))
        return false;
    if (!spot->loop)
        spot->loop = allocate(1, sizeof *spot->loop);
    return waits_begin_round(waits, profiler->machine, spot->loop, address, registers);
}

static NOINLINE void look_closer(struct profiler *profiler, uint8_t opcode, uint16_t address,
                                 uint32_t registers)
{
    struct spot *spot = &profiler->places.spots[address];
    if (!profiler->counting) {
        profiler->work = &profiler->idle;
        if (address != PROGRAM_START)
            return;
        start_counting(profiler, address);
    }
    if (!spot->key || (uint8_t)spot->key != opcode)
        places_learn(&profiler->places, address, profiler->ledger.top->account);
    if (spot->traits & SPOT_MARK) /* a step may be announced a tick into its instruction */
        end_frame(profiler, later(profiler->began - 1, profiler->ledger.settled));
    if (profiler->jump || spot->traits & (SPOT_START | SPOT_LABEL))
        follow_function(profiler, spot, address, profiler->machine->cpu.s);
    if (spot->traits & SPOT_JUMP) {
        profiler->jump = opcode == OPCODE_JMP ? PLAIN_JUMP : COMPUTED_JUMP;
        profiler->jump_site = spot;
    }
    bool is_idle = waits_idly(profiler, spot, address, registers);
    enum doing doing =
        (profiler->polling || spot->traits & SPOT_POLL) && waits_for_math(profiler, spot)
            ? DOING_MATH
        : is_idle ? DOING_NOTHING
                  : DOING_WORK;
    start_doing(profiler, doing, profiler->began);
    if (doing == DOING_NOTHING)
        profiler->work = &profiler->idle;
    profiler->key =
        doing != DOING_WORK || profiler->jump || profiler->waits.tried ? ON_GUARD : SPOT_PLAIN;
}

/* The usual reasons for a closer look turn out to be none: the start of the function that has just
 * been called, a loop that goes on counting, and a wait that keeps to its path. */
static NOINLINE void glance(struct profiler *profiler, const uint8_t *code, size_t pc, unsigned a,
                            unsigned x, unsigned y)
{
    struct spot *spot = &profiler->places.spots[pc];
    uint32_t registers = a | x << 8 | y << 16;
    if (profiler->key == SPOT_PLAIN && spot->key == (*code | SPOT_SPECIAL)) {
        if (spot->traits == SPOT_START && spot->function == profiler->ledger.top->account)
            return;
        if (spot->traits == SPOT_LOOP && spot->loop && waits_pass_over(spot->loop, registers))
            return;
    } else if (spot->key == (*code | SPOT_PLAIN) && !profiler->jump &&
               profiler->ledger.doing == DOING_NOTHING &&
               waits_go_on(&profiler->waits, (uint16_t)pc)) {
        profiler->work = &profiler->idle;
        return;
    }
    look_closer(profiler, *code, (uint16_t)pc, registers);
}

static void see_step(void *context, const uint8_t *code, size_t pc, unsigned a, unsigned x,
                     unsigned y)
{
    struct profiler *profiler = context;
    struct spot *spot = &profiler->places.spots[pc];
    charge_instruction(profiler, profiler->machine->cpu.now, &spot->work);
    if (spot->key != (*code | profiler->key))
        glance(profiler, code, pc, a, x, y);
}

static void see_and_pass_on_step(void *context, const uint8_t *code, size_t pc, unsigned a,
                                 unsigned x, unsigned y)
{
    const struct step_hook *former = &((struct profiler *)context)->former;
    see_step(context, code, pc, a, x, y);
    former->steps[*code](former->context, code, pc, a, x, y);
}

/* The hardware */

/* With late lines, a frame that has lost its opening burst is shifted by one. */
static bool is_on_display(const struct mikey *mikey, uint16_t buffer)
{
    int shift = abs((int16_t)(buffer - mikey->display.frame_address));
    return shift == 0 || (shift == BURST_BYTES &&
                          mikey->timers.counter[LINE_TIMER].borrows.period == LATE_LINE_TICKS);
}

/* A frame ends when the program turns from a buffer that the display has taken over since the last
 * one ended. So a picture ends at most one. The boot ROM's buffer ends none. */
static void see_write(void *context, const struct bus_access *access)
{
    struct profiler *profiler = context;
    const struct display *display = &profiler->machine->mikey.display;
    uint16_t former = profiler->buffer;
    if (!profiler->counting)
        return;
    if (access->address == SPRGO_ADDRESS) {
        if (access->value & 1 && machine_reaches_suzy(profiler->machine, SPRGO_ADDRESS)) {
            ledger_start_drawing(&profiler->ledger);
            profiler->drawing_site = &profiler->places.spots[access->instruction];
        }
        return;
    }
    profiler->buffer = display->dispadr & BUFFER_MASK;
    if (profiler->buffer == former)
        return;
    uint64_t latch = 1 + display->frames + (display->line >= BLANK_LINES - 1);
    if (is_on_display(&profiler->machine->mikey, former) && latch != profiler->latch_at_frame_end &&
        display->control & DISPCTL_DMA && !profiler->is_setting_up) {
        profiler->latch_at_frame_end = latch;
        end_frame(profiler, access->tick);
    }
    profiler->is_setting_up = false;
}

static void see_bus_owner(void *context, bool suzy_owns)
{
    struct profiler *profiler = context;
    uint64_t now = profiler->machine->cpu.now;
    if (!profiler->counting)
        return;
    charge_instruction(profiler, now,
                       profiler->drawing_site ? &profiler->drawing_site->work : profiler->work);
    waits_give_up(&profiler->waits, true);
    start_doing(profiler, suzy_owns ? DOING_SPRITES : DOING_WORK, now);
}

struct profiler *profiler_new(ml_lynx *lynx, const struct profile_plan *plan)
{
    const struct machine *machine = inspect_machine(lynx);
    struct profiler *profiler = allocate(1, sizeof *profiler);
    profiler->machine = profiler->ledger.machine = machine;
    profiler->places.lynx = profiler->lynx = lynx;
    profiler->plan = *plan;
    profiler->places.plan = &profiler->plan;
    profiler->ledger.profile = &profiler->profile;
    profiler->ledger.events.stream = plan->timeline;
    profiler->work = &profiler->idle;
    profiler->key = ON_GUARD;
    trace_events_begin(&profiler->ledger.events);
    if (plan->calls)
        profiler->calls = *plan->calls;
    else if (machine->cpu.now > 0)
        calls_guess(&profiler->calls, machine->ram, machine->cpu.s);
    if (!is_about_to_boot(&machine->cpu))
        start_counting(profiler, machine->cpu.pc);

    profiler->watched[SPRGO_ADDRESS] = CPU_CYCLE_WRITE;
    if (!plan->mark)
        profiler->watched[DISPADR_ADDRESS] = profiler->watched[DISPADR_ADDRESS + 1] =
            CPU_CYCLE_WRITE;
    profiler->observer = (struct observer){profiler, profiler->watched, .access = see_write,
                                           .flow = see_flow, .sprites_own_bus = see_bus_owner};
    observer_add(lynx, &profiler->observer);
    profiler->former = inspect_step_hook(lynx);
    for (size_t i = 0; i < COUNT_OF(profiler->steps); i++)
        profiler->steps[i] = profiler->former.steps ? see_and_pass_on_step : see_step;
    inspect_on_steps(lynx, profiler->steps, profiler);
    return profiler;
}

struct profile profiler_finish(struct profiler *profiler)
{
    const struct machine *machine = profiler->machine;
    inspect_on_steps(profiler->lynx, profiler->former.steps, profiler->former.context);
    observer_remove(profiler->lynx, &profiler->observer);
    if (profiler->counting) {
        uint64_t now = later(machine->cpu.now, profiler->began);
        charge_instruction(profiler, now, NULL);
        ledger_finish(&profiler->ledger, now);
        game_frames_finish(&profiler->profile, &profiler->places,
                           machine->mikey.display.frames - profiler->first_picture);
    }
    trace_events_end(&profiler->ledger.events);
    places_finish(&profiler->places, &profiler->profile);
    struct profile profile = profiler->profile;
    free(profiler);
    return profile;
}
