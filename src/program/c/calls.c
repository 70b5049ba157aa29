#include "program/c/calls.h"

#include "core/lynx/inspect.h"
#include "program/symbols/flow.h"
#include <string.h>

/* The stack wraps, and starts near its bottom after a boot, so S is compared by distance. */
enum { LARGEST_FRAME = 160 };

static bool is_in_progress(const struct call *call, uint8_t stack)
{
    uint8_t used = (uint8_t)(call->stack - stack);
    return used > 0 && used <= LARGEST_FRAME;
}

unsigned calls_depth(const struct calls *calls, uint8_t stack)
{
    unsigned depth = calls->count;
    while (depth > 0 && !is_in_progress(&calls->items[depth - 1], stack))
        depth--;
    return depth;
}

unsigned calls_interrupt_depth(const struct calls *calls, uint8_t stack)
{
    unsigned interrupts = 0;
    for (unsigned i = calls_depth(calls, stack); i > 0; i--)
        interrupts += flow_is_interrupt(calls->items[i - 1].kind);
    return interrupts;
}

static void push(struct calls *calls, struct call call)
{
    if (calls->count == CALL_LIMIT)
        memmove(calls->items, calls->items + 1, --calls->count * sizeof call);
    calls->items[calls->count++] = call;
}

void calls_note_jump(struct calls *calls, uint8_t stack)
{
    calls->has_jump = true;
    calls->jump_stack = stack;
    calls->jump_depth = calls_depth(calls, stack);
}

/* An RTS that only takes what the routine has pushed since the jump is a jump itself. */
static bool ends_jump(const struct calls *calls, uint8_t stack)
{
    return calls->has_jump && calls->count <= calls->jump_depth &&
           (int8_t)(stack - calls->jump_stack) > 0;
}

static enum call_news follow_return(struct calls *calls, enum cpu_flow kind, uint8_t stack)
{
    unsigned depth = calls_depth(calls, stack);
    const struct call *ended = depth < calls->count ? &calls->items[depth] : NULL;
    bool has_caller =
        ended && ended->stack == stack && (ended->kind == CPU_FLOW_CALL) == (kind != CPU_FLOW_RTI);
    bool stray = ends_jump(calls, stack) && !has_caller;
    calls->has_jump &= !ends_jump(calls, stack);
    calls->count = depth;
    return stray                                     ? NEWS_STRAY_RETURN
           : ended && flow_is_interrupt(ended->kind) ? NEWS_RESUMED
                                                     : NEWS_NONE;
}

enum call_news calls_follow(struct calls *calls, enum cpu_flow kind, uint16_t from,
                            const struct cpu *cpu)
{
    if (kind == CPU_FLOW_RETURN || kind == CPU_FLOW_RTI)
        return follow_return(calls, kind, cpu->s);
    uint8_t stack = (uint8_t)(cpu->s + (kind == CPU_FLOW_CALL ? CALL_PUSHES : INTERRUPT_PUSHES));
    calls->count = calls_depth(calls, stack);
    push(calls, (struct call){from, cpu->pc, stack, (uint8_t)kind, .began = cpu->now});
    return NEWS_NONE;
}

void calls_guess(struct calls *calls, const uint8_t *ram, uint8_t stack)
{
    calls->count = 0;
    for (int top = UINT8_MAX; top >= stack + CALL_PUSHES; top--) {
        uint16_t from = (uint16_t)(ram_word(ram, (unsigned)(CPU_STACK_PAGE + top - 1)) - 2);
        if (ram[from] == OPCODE_JSR)
            push(calls, (struct call){from, ram_word(ram, from + 1U), (uint8_t)top--,
                                      .kind = CPU_FLOW_CALL});
    }
}
