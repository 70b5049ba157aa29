#include "tools/history/rewind.h"

#include "core/lynx/inspect.h"
#include "support/os/memory.h"
#include <stdlib.h>

/* Two frames at 50 or 60 Hz, three at 75. */
enum { STEP_POSITIONS = POSITIONS_PER_TICK * ML_TICKS_PER_SECOND / 32 };

static void note_operation(void *history, uint16_t place, const struct math_record *record)
{
    (void)record;
    history_note_operation(history, place);
}

void rewind_attach(struct rewind *rewind)
{
    history_attach(rewind->history);
    rewind->watch =
        operation_watch_new(rewind->history->session->lynx, note_operation, rewind->history);
}

void rewind_detach(struct rewind *rewind)
{
    history_detach(rewind->history);
    operation_watch_free(rewind->watch);
    rewind->watch = NULL;
}

struct rewind *rewind_new(struct session *session, size_t limit)
{
    struct rewind *rewind = allocate(1, sizeof *rewind);
    rewind->history = history_new(session, limit, NULL, 0);
    rewind_attach(rewind);
    history_watch(rewind->history);
    return rewind;
}

void rewind_free(struct rewind *rewind)
{
    if (!rewind)
        return;
    operation_watch_free(rewind->watch);
    history_free(rewind->history);
    free(rewind);
}

static void run_frame(struct history *history)
{
    ml_lynx_run_frame(history->session->lynx);
    history_note_stop(history);
}

void rewind_run_frame(struct rewind *rewind, unsigned buttons)
{
    struct history *history = rewind->history;
    const struct machine *machine = inspect_machine(history->session->lynx);
    unsigned before = machine->suzy.buttons;
    ml_lynx_set_buttons(history->session->lynx, buttons);
    if (machine->suzy.buttons != before)
        history_record(history, EDIT_BUTTONS);
    else if (history_position(history) >= history_due(history))
        history_record(history, EDIT_NONE);
    snapshots_pack(history->snapshots);
    run_frame(history);
}

static bool restore_before(struct history *history, uint64_t position)
{
    size_t count = position ? snapshots_count_until(history->snapshots, position - 1) : 0;
    if (count)
        history_restore(history, count - 1, false);
    return count > 0;
}

bool rewind_step(struct rewind *rewind)
{
    struct history *history = rewind->history;
    uint64_t present = history_position(history);
    if (!restore_before(history, present))
        return false;
    /* The stretch is run once, with a snapshot for each step that will follow. */
    uint64_t step = history_position(history);
    for (uint64_t here = step; here + STEP_POSITIONS < present;) {
        run_frame(history);
        here = history_position(history);
        if (here >= step + STEP_POSITIONS && here + STEP_POSITIONS <= present) {
            history_record(history, EDIT_NONE);
            step = here;
        }
    }
    restore_before(history, step + 1);
    history_record(history, EDIT_NONE);
    return true;
}
