#include "ui/panel/recorder.h"

#include "core/base/ticks.h"
#include "core/lynx/inspect.h"

static void note_operation(void *context, uint16_t place, const struct math_record *record)
{
    struct recorder *recorder = context;
    math_history_add(&recorder->history, place, record);
    timeline_add(&recorder->math, record->started, record->started + record->ticks);
    for (unsigned cell = 0; cell < SUZY_CELL_COUNT; cell++)
        if (math_writes_cell(&inspect_machine(recorder->lynx)->suzy.math.operation, cell))
            recorder->drawn_cells &= ~(UINT32_C(1) << cell);
}

static void note_suzy_access(void *context, const struct bus_access *access)
{
    struct recorder *recorder = context;
    unsigned offset = access->address & 0xFF, cell = offset % MATH_MIRROR / 2;
    if (access->kind == CPU_CYCLE_WRITE && offset < MATH_END)
        recorder->drawn_cells &= ~(UINT32_C(1) << cell);
}

static void note_bus_owner(void *context, bool sprites_own_it)
{
    struct recorder *recorder = context;
    uint64_t now = ml_lynx_ticks(recorder->lynx);
    if (sprites_own_it) {
        timeline_add(&recorder->sprites, now, NEVER);
        recorder->drawn_cells = UINT32_MAX;
    } else {
        timeline_cut(&recorder->sprites, now);
    }
}

static void note_hazard(void *context, const struct hazard_report *report)
{
    struct recorder *recorder = context;
    if (report->accesses == 0) /* another byte of an access that has been noted */
        return;
    for (size_t i = 0; i < recorder->finding_count; i++) {
        struct hazard_report *finding = &recorder->findings[i];
        if (finding->hazard == report->hazard && finding->place == report->place &&
            finding->overlay == report->overlay) {
            finding->count++;
            return;
        }
    }
    if (recorder->finding_count == MOST_FINDINGS) {
        recorder->has_more_findings = true;
        return;
    }
    recorder->findings[recorder->finding_count] = *report;
    recorder->findings[recorder->finding_count++].count = 1;
}

static void start_afresh(struct recorder *recorder)
{
    recorder->attached_at = ml_lynx_ticks(recorder->lynx);
    recorder->history.total = recorder->math.total = recorder->sprites.total = 0;
    recorder->drawn_cells = 0;
    if (inspect_machine(recorder->lynx)->sleep.suzy_has_bus)
        note_bus_owner(recorder, true);
}

void recorder_attach(struct recorder *recorder, ml_lynx *lynx, const struct symbols *symbols)
{
    bool same_cart = recorder->cart_crc == ml_cart_crc(inspect_cart(lynx));
    bool in_place = !recorder->lynx && same_cart && recorder->detached_at == ml_lynx_ticks(lynx);
    recorder_detach(recorder);
    if (!same_cart) {
        recorder->cart_crc = ml_cart_crc(inspect_cart(lynx));
        recorder->finding_count = 0;
        recorder->has_more_findings = false;
    }
    recorder->lynx = lynx;
    if (!in_place)
        start_afresh(recorder);

    recorder->operations = operation_watch_new(lynx, note_operation, recorder);
    recorder->check = hazard_check_new(lynx, note_hazard, recorder);
    hazard_check_use_symbols(recorder->check, symbols);
    recorder->observer = (struct observer){.context = recorder,
                                           .before_suzy_access = note_suzy_access,
                                           .sprites_own_bus = note_bus_owner};
    observer_add(lynx, &recorder->observer);
}

void recorder_detach(struct recorder *recorder)
{
    if (!recorder->lynx)
        return;
    observer_remove(recorder->lynx, &recorder->observer);
    hazard_check_free(recorder->check);
    operation_watch_free(recorder->operations);
    recorder->detached_at = ml_lynx_ticks(recorder->lynx);
    recorder->lynx = NULL;
}

void recorder_end_frame(struct recorder *recorder)
{
    if (recorder->lynx)
        recorder->frame_start = ml_lynx_ticks(recorder->lynx);
}

struct math_snapshot recorder_math(const struct recorder *recorder)
{
    return math_snapshot(&inspect_machine(recorder->lynx)->suzy.math,
                         ml_lynx_ticks(recorder->lynx) + recorder->ticks_ahead);
}
