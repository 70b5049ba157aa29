/* Running forwards. */
#include "tools/debug/engine.h"

/* Well above any instruction with its wait states and the display's bursts. */
enum { LONGEST_INSTRUCTION_TICKS = 256 };

/* A run ends at the first of these. */
struct goal {
    uint64_t tick;
    uint64_t frames;         /* still to go */
    const struct step *step; /* or NULL */
};

static void set_buttons(struct debugger *debugger)
{
    unsigned held = debugger->pressed | debugger->player_buttons;
    if (held == debugger->knowledge.user_buttons)
        return;
    debugger->knowledge.user_buttons = held;
    triggers_press_buttons(debugger);
    history_record(debugger->history, EDIT_BUTTONS);
}

void debugger_press(struct debugger *debugger, unsigned buttons)
{
    debugger->pressed = buttons;
    set_buttons(debugger);
}

/* The recorded buttons rule until the recording ends, or the player takes over. */
static void end_frame(struct debugger *debugger)
{
    const struct debug_host *host = &debugger->settings.host;
    unsigned held = host->frame ? host->frame(host->context) : 0;
    bool player_moved = held != debugger->player_buttons;
    debugger->player_buttons = held;
    debugger->frame_began = now_of(debugger);
    if (player_moved || position_of(debugger) >= debugger->history->furthest)
        set_buttons(debugger);
    cart_lines_tend(debugger->cart_lines);
    session_tend(debugger->session);
}

static uint8_t pull(const struct debugger *debugger, ml_registers *cpu)
{
    return machine_of(debugger)->ram[CPU_STACK_PAGE + ++cpu->s];
}

/* Returns from the handler before its first instruction. */
static void undo_brk(struct debugger *debugger)
{
    ml_registers cpu = ml_lynx_registers(debugger->session->lynx);
    cpu.p = pull(debugger, &cpu);
    cpu.pc = pull(debugger, &cpu);
    cpu.pc |= (uint16_t)(pull(debugger, &cpu) << 8);
    ml_lynx_set_registers(debugger->session->lynx, cpu);
    triggers_rebase(debugger);
    replay_record_edit(debugger, EDIT_OF_REGISTERS);
}

/* Returns whether a frame ended, with or without a picture. */
static bool run_slice(struct debugger *debugger, uint64_t until)
{
    uint64_t from = position_of(debugger), frames = ml_lynx_frames(debugger->session->lynx);
    uint64_t frame_due = earlier(debugger->frame_began, now_of(debugger)) + ML_LONGEST_FRAME_TICKS;
    triggers_run_slice(debugger, earlier(earlier(until, frame_due), replay_next_duty(debugger)));

    enum edit edit = replay_keep_up(debugger, from);
    debugger->stop.replayed_edit |= edit == EDIT_BY_USER || edit == EDIT_OF_MATH;
    if (debugger->skipped_brk && (edit == EDIT_NONE || edit == EDIT_BUTTONS))
        undo_brk(debugger);
    if (ml_lynx_frames(debugger->session->lynx) == frames && now_of(debugger) < frame_due)
        return false;
    end_frame(debugger);
    return true;
}

static bool display_stands_still(const struct debugger *debugger)
{
    return debugger->knowledge.booted_at != NEVER &&
           timers_borrows(&machine_of(debugger)->mikey.timers, FRAME_TIMER, now_of(debugger))
                   .first >= NEVER;
}

static void arm(struct debugger *debugger, bool narrating)
{
    replay_follow_hazards(debugger);
    triggers_arm(debugger, LISTEN_LIVE, narrating);
}

static enum stop_reason pursue(struct debugger *debugger, struct goal goal)
{
    const ml_lynx *lynx = debugger->session->lynx;
    uint64_t limit = debugger->give_up_at, blank_frames = 0;
    while (now_of(debugger) < goal.tick && goal.frames > blank_frames) {
        if (host_interrupted(debugger))
            return STOP_INTERRUPTED;
        if (debugger->breakpoints_lent)
            arm(debugger, debugger->narrating);
        if (now_of(debugger) >= limit)
            return STOP_RUN_LIMIT;
        uint64_t horizon = goal.step ? step_horizon(debugger) : NEVER;
        uint64_t pictures = ml_lynx_frames(lynx);
        bool frame_ended = run_slice(debugger, earlier(earlier(goal.tick, limit), horizon));
        if (ml_lynx_frames(lynx) != pictures) {
            goal.frames--;
            blank_frames = 0;
        } else {
            blank_frames += frame_ended && display_stands_still(debugger);
        }
        if (debugger->news == NEWS_STRAY_RETURN && goal.step && goal.step->rule.out)
            return STOP_NO_CALLER;
        if (debugger->stop.hit_count > 0 || debugger->stop.returned || debugger->at_goal_address ||
            (goal.step && step_ends_here(debugger, goal.step)))
            break;
    }
    return STOP_ARRIVED;
}

static void begin(struct debugger *debugger, bool narrating)
{
    uint64_t run_limit = debugger->settings.run_limit;
    calling_resume(debugger);
    begin_move(debugger);
    debugger->give_up_at = run_limit ? now_of(debugger) + run_limit : NEVER;
    debugger->frame_began = earlier(debugger->frame_began, now_of(debugger));
    arm(debugger, narrating);
}

/* The next run passes over the breakpoints where this one ends, so they are tested now. */
static const struct stop *conclude(struct debugger *debugger, enum stop_reason reason)
{
    hits_offer_writes(debugger, true);
    if (reason == STOP_NO_CALLER)
        backward_undo_instruction(debugger);
    else
        triggers_check_arrival(debugger);
    if (reason != STOP_ARRIVED || debugger->stop.hit_count > 0)
        cart_lines_flush(debugger->cart_lines);
    return hits_conclude(debugger, reason);
}

static const struct stop *run(struct debugger *debugger, struct goal goal)
{
    begin(debugger, false);
    return conclude(debugger, pursue(debugger, goal));
}

const struct stop *debugger_continue(struct debugger *debugger)
{
    return run(debugger, (struct goal){NEVER, NEVER, NULL});
}

const struct stop *debugger_run_until(struct debugger *debugger, uint64_t tick)
{
    return run(debugger, (struct goal){tick, NEVER, NULL});
}

const struct stop *debugger_run_frames(struct debugger *debugger, uint64_t count)
{
    return run(debugger, (struct goal){NEVER, count, NULL});
}

const struct stop *debugger_step(struct debugger *debugger, struct step_rule rule, uint64_t count)
{
    enum stop_reason reason = STOP_ARRIVED;
    begin(debugger, !rule.out);
    while (count-- > 0 && reason == STOP_ARRIVED && debugger->stop.hit_count == 0 &&
           !debugger->stop.returned) {
        struct step step = step_begin(debugger, rule);
        reason = pursue(debugger, (struct goal){NEVER, NEVER, &step});
    }
    return conclude(debugger, reason);
}

const struct stop *debugger_run_to(struct debugger *debugger, struct code_place place)
{
    struct step step = step_begin(debugger, (struct step_rule){.out = true});
    debugger->goal_address = (uint16_t)place.address;
    debugger->goal_overlay = place.overlay;
    return run(debugger, (struct goal){NEVER, NEVER, &step});
}

/* Whether the next instruction, or the next tick of a sleep, is over by `tick`. */
static bool next_slice_fits(struct debugger *debugger, uint64_t tick)
{
    host_observe(debugger, false);
    uint64_t end = replay_preview(debugger, false);
    host_observe(debugger, true);
    triggers_arm(debugger, LISTEN_LIVE, true);
    return end <= tick;
}

const struct stop *debugger_tick(struct debugger *debugger, uint64_t ticks)
{
    uint64_t target = now_of(debugger) + debugger->ticks_ahead + ticks;
    uint64_t near = later(target, LONGEST_INSTRUCTION_TICKS) - LONGEST_INSTRUCTION_TICKS;
    const struct stop *stop = &debugger->stop;
    begin(debugger, true);
    enum stop_reason reason = pursue(debugger, (struct goal){near, NEVER, NULL});
    while (reason == STOP_ARRIVED && stop->hit_count == 0 && next_slice_fits(debugger, target))
        run_slice(debugger, 0);
    if (reason == STOP_ARRIVED && stop->hit_count == 0) {
        debugger->ticks_ahead = (unsigned)(target - now_of(debugger));
        triggers_check_done(debugger, target);
    }
    return conclude(debugger, reason);
}
